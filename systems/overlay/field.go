package overlay

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// arrowSpacing is the least distance between two arrows of a field, in pixels.
const arrowSpacing = 18

// shownField is a distance field, a flee map or an influence map.
type shownField interface {
	At(nav.Cell) float64
	Direction(nav.Vec) nav.Vec
}

// findField returns the field with an ID, or the first for zero, and the grid that it lies on.
func findField(fields *systems.FieldSystem, id components.FieldID, flee bool) (shownField, *nav.Grid) {
	for values := range fields.All() {
		switch {
		case id != 0 && values.ID != id:
		case flee && values.Flee != nil:
			return values.Flee, values.Grid
		case values.Distance != nil:
			return values.Distance, values.Grid
		case values.Influence != nil:
			return values.Influence, values.Grid
		}
	}
	return nil, nil
}

// paintHeat spreads a ramp over the values in view. Influence has one for each sign, and zero is clear.
func (f *frame) paintHeat(field shownField) {
	f.values = resized(f.values, f.raster.columns*f.raster.rows)
	lo, hi := math.Inf(1), math.Inf(-1)
	for i, cell := range f.raster.all {
		value := field.At(cell)
		if f.values[i] = value; !math.IsInf(value, 0) {
			lo, hi = min(lo, value), max(hi, value)
		}
	}
	_, signed := field.(*nav.Influence)
	scale, peak := 1/(hi-lo), 1/max(hi, -lo)
	for i, value := range f.values {
		switch {
		case math.IsInf(value, 0):
		case !signed:
			f.raster.paint(i, distanceRamp.at((value-lo)*scale))
		case value > 0:
			f.raster.paint(i, positiveRamp.at(value*peak))
		case value < 0:
			f.raster.paint(i, negativeRamp.at(-value*peak))
		}
	}
}

func (f *frame) drawArrows(field shownField) {
	cells := newLattice(f.view, int(math.Ceil(min(arrowSpacing/f.cellPixels, nav.MaxSide))))
	half := 0.33 * float64(cells.stride) * f.grid.CellSize()
	for _, cell := range cells.all {
		if f.grid.Blocked(cell) {
			continue
		}
		at := f.grid.Center(cell)
		way := field.Direction(at).Scale(half)
		f.arrow(f.project(at.Sub(way)), f.project(at.Add(way)), 1, arrowInk)
	}
}
