package systems

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// savedInfluence is the cells of a field that are not zero, in reading order.
type savedInfluence []savedCell

// savedCell is x, y and the value, all of which a float32 holds exactly.
type savedCell [3]float32

// saveFading returns the fields that remember the past. All others follow from their sources.
func (s *FieldSystem) saveFading() map[components.FieldID]savedInfluence {
	fading := map[components.FieldID]savedInfluence{}
	for _, f := range s.fields {
		for y := 0; f.fading && y < f.grid.Height(); y++ {
			for x := range f.grid.Width() {
				if value := f.influence.At(nav.Cell{X: x, Y: y}); value != 0 {
					fading[f.id] = append(fading[f.id], savedCell{float32(x), float32(y), float32(value)})
				}
			}
		}
	}
	return fading
}

// loadFading fills empty fields. What a newer game no longer declares as fading is dropped.
func (s *FieldSystem) loadFading(fading map[components.FieldID]savedInfluence) {
	for _, f := range s.fields {
		c, ok := f.content.(*influenceContent)
		if !ok || c.HalfLife == 0 || len(fading[f.id]) == 0 {
			continue
		}
		c.past, f.fading = 1, true
		for _, cell := range fading[f.id] {
			f.influence.Set(nav.Cell{X: int(cell[0]), Y: int(cell[1])}, float64(cell[2]))
		}
	}
}
