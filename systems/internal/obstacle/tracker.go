package obstacle

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
)

// Sighting is where an obstacle was in the latest tick.
type Sighting struct {
	Entity ecs.Entity
	At     nav.Vec
}

// Tracker tells which obstacles move, from where they were a tick before.
type Tracker struct {
	// Movers are those of the latest Update.
	Movers []Item

	last, spare []Sighting // in order of ID
}

// Update compares items, in order of ID, with those of dt seconds before, and sets their Velocity.
// One that has gone farther than
// a leap was put there, and is not on its way anywhere.
func (t *Tracker) Update(items []Item, dt, leap float64) {
	old, now := t.last, t.spare[:0]
	t.Movers = t.Movers[:0]
	for i := range items {
		item := &items[i]
		for len(old) > 0 && old[0].Entity.ID() < item.Entity.ID() {
			old = old[1:]
		}
		at := item.Place.Center
		if !at.Finite() {
			continue
		}
		if len(old) > 0 && old[0].Entity == item.Entity && old[0].At != at {
			if step := at.Sub(old[0].At); step.Dot(step) > 0 && step.Dot(step) < leap*leap {
				item.Velocity = step.Scale(1 / dt)
				t.Movers = append(t.Movers, *item)
			}
		}
		now = append(now, Sighting{item.Entity, at})
	}
	t.last, t.spare = now, t.last
}

// State returns what a save holds of the tracker.
func (t *Tracker) State() []Sighting { return slices.Clone(t.last) }

// Restore gives the tracker a saved state.
func (t *Tracker) Restore(state []Sighting) { *t = Tracker{last: state} }
