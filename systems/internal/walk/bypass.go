package walk

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// Bypass is a field follower's route round agents who will not move, of whom its field knows
// nothing. The follower keeps to it until it is lower on the field than the place where it was
// barred, for from there the field cannot lead it back.
type Bypass struct {
	// Path is the route. While its Replan is set, the follower wants a new one that leads to Goal.
	Path components.Path
	Goal nav.Vec
	// beyond is a cell just past the agent that barred the way.
	beyond nav.Cell
}

// NeedsBypass reports whether an agent's Orders should have a Bypass from now on.
func NeedsBypass(agent *components.Agent) bool {
	m := memory.Open(&agent.Memory)
	return m.ByField && (m.Barred || m.Detour)
}

// goRound leads a follower that is, or has been, barred. It reports false if the field should lead.
func (w *Walker) goRound(guide *Guide, cell nav.Cell, step nav.Step, b *Bypass) bool {
	m := w.memory
	if b == nil || !m.Detour && !m.Barred {
		m.Detour = false
		return false
	}
	path := &b.Path
	if !m.Detour {
		*path, m.Retreats = components.Path{Points: path.Points[:0]}, 0
		b.beyond = guide.ahead(w.grid, cell, 2+int(4*w.radius/w.cell))
	} else if guide.height(cell) <= guide.height(b.beyond) || w.throughWith(path) {
		m.Detour, m.Retreats, m.Backing = false, 0, 0
		return false
	}
	if m.Backing > 0 {
		w.backOff(path)
	} else {
		w.press(guide, cell, step, path)
	}
	if path.Replan != components.NoReplan {
		b.Goal = w.grid.PointFor(guide.ahead(w.grid, b.beyond, surveyed), guide.radius())
	}
	return true
}

// press walks a bypass, or the field while there is none, and asks for another if that is barred.
func (w *Walker) press(guide *Guide, cell nav.Cell, step nav.Step, path *components.Path) {
	if path.Walkable() {
		w.advance(path)
		w.memory.ToGo = float32(w.at.Dist(path.Points[path.Next]))
		w.walkStretch(path)
	} else {
		w.descend(guide, cell, step)
	}
	if w.blocked() {
		w.seekDetour(path)
	}
}

// throughWith reports whether the agent has come to the end of a bypass.
func (w *Walker) throughWith(path *components.Path) bool {
	return path.Walkable() && path.Next == len(path.Points)-1 && w.reached(path.Points[path.Next])
}
