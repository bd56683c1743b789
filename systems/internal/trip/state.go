package trip

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/systems/internal/formation"
)

// State is what a save holds of a Book. It shares the book's memory, so write it out at once.
type State struct {
	Tick   int      `json:",omitempty"`
	Solo   []*Trip  `json:",omitempty"`
	Groups []*Group `json:",omitempty"`
}

// State returns the book's state.
func (b *Book) State() State {
	return State{b.tick, slices.DeleteFunc(slices.Clone(b.solo), func(t *Trip) bool { return t.ended }), b.groups}
}

// Restore replaces all trips with saved ones, less those that make no sense or whose entity is not alive.
func (b *Book) Restore(state State, alive func(ecs.Entity) bool) {
	*b = Book{Scene: b.Scene, tick: max(state.Tick, 0)}
	for _, t := range state.Solo {
		if t != nil && alive(t.Entity) && t.holds(t.Cursor) && t.Passed <= len(t.Stops) {
			b.enter(t)
			b.solo = append(b.solo, t)
		}
	}
	for _, g := range state.Groups {
		if g == nil || !g.sound() {
			continue
		}
		for i, t := range g.Members {
			if g.Members[i] = nil; t == nil || !alive(t.Entity) {
				continue
			}
			if k := slices.IndexFunc(g.Stages, func(s *stage) bool { return s.Step == t.Step }); k >= 0 {
				b.enter(t)
				g.Members[i], t.group, t.index, t.stage, t.Cursor = t, g, i, g.Stages[k], g.Stages[k].Cursor
				t.Station = max(min(t.Station, len(t.stage.Corridor.Stations)-1), 0)
			}
		}
		b.groups = append(b.groups, g)
	}
}

func (c *Course) holds(at Cursor) bool { return at.Leg >= 0 && at.Leg < len(c.Stops) }

// sound reports whether a loaded group's parts fit together.
func (g *Group) sound() bool {
	n := len(g.Members)
	unsound := func(s *stage) bool {
		return s == nil || !g.holds(s.Cursor) || len(s.Offsets) != len(s.Places) || len(s.Places) != n && (s.Ready || s.Filing || len(s.Places) > 0) ||
			len(s.Draft) != n && len(s.Draft) > 0
	}
	return g.Shape <= formation.Wedge && (len(g.Kept) == 0 || len(g.Kept) == n) && len(g.Stages) > 0 && !slices.ContainsFunc(g.Stages, unsound)
}
