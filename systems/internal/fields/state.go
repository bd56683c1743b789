package fields

import (
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/budget"
)

// State is what a save holds of a Set: the schedule, and the sources from which the values follow.
type State struct {
	Tick   int
	Fields []SavedField `json:",omitempty"`
}

// SavedField is a field as of its latest refresh.
type SavedField struct {
	ID      components.FieldID
	Refresh int
	Took    int      `json:",omitempty"`
	Sources []Source `json:",omitempty"`
	Digest  body.Digest
	Edited  bool     `json:",omitempty"` // its grid, since
	Flee    bool     `json:",omitempty"` // its flee map is kept
	Fading  bool     `json:",omitempty"`
	Past    float64  `json:",omitempty"`
	Next    *Refresh `json:",omitempty"` // one that has begun since
}

// Fading holds the values of the fields that remember the past: the cells that are not zero, in reading
// order, each as x, y and the value. A float32 holds all three exactly.
type Fading map[components.FieldID][][3]float32

// State returns the set's state.
func (s *Set) State() (State, Fading) {
	state, fading := State{Tick: s.tick}, Fading{}
	for _, f := range s.fields {
		saved := SavedField{
			ID: f.ID, Refresh: f.refresh, Took: f.took, Sources: slices.Clone(f.sources), Digest: f.was,
			Edited: f.edited(), Flee: f.Flee != nil, Fading: f.fading,
		}
		if c, ok := f.content.(*influenceContent); ok {
			saved.Past = c.past
		}
		if next := f.next; next.Phase != idle {
			next.Sources, next.Edited = slices.Clone(next.Sources), next.Edited || next.version != f.Grid.Version()
			saved.Next = &next
		}
		state.Fields = append(state.Fields, saved)
		for y := 0; f.fading && y < f.Grid.Height(); y++ {
			for x := range f.Grid.Width() {
				if value := f.Influence.At(nav.Cell{X: x, Y: y}); value != 0 {
					fading[f.ID] = append(fading[f.ID], [3]float32{float32(x), float32(y), float32(value)})
				}
			}
		}
	}
	return state, fading
}

// Restore rebuilds a set that has been Reset. A field that the state lacks is built on the next tick.
// What a newer game no longer declares, or no longer lets fade, is dropped.
func (s *Set) Restore(state State, fading Fading) {
	s.tick = max(state.Tick, 0)
	for _, f := range s.fields {
		saved := SavedField{Fading: len(fading[f.ID]) > 0, Past: 1}
		if i := slices.IndexFunc(state.Fields, func(saved SavedField) bool { return saved.ID == f.ID }); i >= 0 {
			saved = state.Fields[i]
		}
		if saved.Refresh > 0 {
			f.begin(Refresh{
				Tick: min(saved.Refresh, s.tick), Sources: slices.Clone(saved.Sources), Digest: saved.Digest, Fled: saved.Flee, Edited: saved.Edited,
			})
			f.advance(budget.Unlimited)
			f.publish()
		}
		f.fading, f.took = false, max(saved.Took, 0)
		if c, ok := f.content.(*influenceContent); ok && c.HalfLife > 0 && saved.Fading {
			c.past, f.fading = saved.Past, true
			f.Influence.Clear()
			for _, cell := range fading[f.ID] {
				if cell[0] >= 0 && cell[0] < nav.MaxSide && cell[1] >= 0 && cell[1] < nav.MaxSide {
					f.Influence.Set(nav.Cell{X: int(cell[0]), Y: int(cell[1])}, float64(cell[2]))
				}
			}
		}
	}
	for _, f := range s.fields {
		if i := slices.IndexFunc(state.Fields, func(saved SavedField) bool { return saved.ID == f.ID }); i >= 0 && f.refresh > 0 {
			f.resume(state.Fields[i].Next, s.tick)
		}
	}
}

// resume begins a saved refresh again, and takes it as far as it was.
func (f *Field) resume(saved *Refresh, tick int) {
	if saved == nil {
		return
	}
	next := *saved
	next.Tick, next.Seconds, next.Sources = min(max(next.Tick, 1), tick), max(next.Seconds, 0), slices.Clone(next.Sources)
	if f.begin(next); !f.runnable() {
		return
	}
	if saved.Phase == complete {
		f.advance(budget.Unlimited)
	} else {
		f.advance(saved.Work)
	}
}
