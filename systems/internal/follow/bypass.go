package follow

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// A field knows nothing of agents who will not move, so a follower goes round them by a route: its bypass.
// It keeps to that until it is lower on the field than the place where it was barred, for from there the
// field cannot lead it back.
const (
	// The one who bars the way ends within so many cells, and so many of the follower's radii.
	barCells, barRadii = 2, 4
	// bypassLength is how many cells past that place the route leads, so that another door is worth taking.
	bypassLength = 48
)

// startBypass notes where the agent is barred, and has it look for a way round.
func (f *Follower) startBypass(cell nav.Cell) {
	m := f.memory
	if m.Phase != memory.Detouring {
		m.Beyond, m.Tries = f.guide.Ahead(f.grid, cell, barCells+int(barRadii*f.radius/f.cell)), 0
	}
	path := f.bypass()
	f.seekDetour(path)
	f.aimBypass(path)
}

// keepToBypass leads a follower that has been barred. It reports false if the field should lead.
func (f *Follower) keepToBypass(cell nav.Cell) bool {
	m, path := f.memory, f.bypass()
	defer f.aimBypass(path)
	switch {
	case m.Phase == memory.Backing:
		f.stepBack(path)
	case f.guide.Height(cell) <= f.guide.Height(m.Beyond),
		path.Walkable() && path.Next == len(path.Points)-1 && f.reached(path.Points[path.Next]):
		f.travelOn()
		return !f.look(cell)
	case !path.Walkable():
		return false
	default:
		if f.walk(path); f.blocked() {
			f.seekDetour(path)
		}
	}
	return true
}

func (f *Follower) aimBypass(path *components.Path) {
	if path.Replan != components.NoReplan {
		path.Request.Goal = f.point(f.guide.Ahead(f.grid, f.memory.Beyond, bypassLength))
	}
}
