package follow

import (
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// This file is how a field's follower takes the steps that a route's line would spell out: on hexagons, and past corners.

// passage tells how the agent takes a step of its field.
func (f *Follower) passage(from, to nav.Cell) nav.Passage {
	passage, _ := f.stepBy(from, to)
	return passage
}

func (f *Follower) stepBy(from, to nav.Cell) (nav.Passage, nav.Vec) {
	// A field for points leads discs too.
	return (&nav.Ground{Grid: f.grid}).Passage(from, to, max(f.guide.Radius(), min(f.radius, f.cell/2)))
}

// aimRoundCorner moves an aim that a corner hides to the point beside that.
func (f *Follower) aimRoundCorner(from, to nav.Cell) {
	if passage, via := f.stepBy(from, to); passage == nav.Rounding && !f.sees(f.memory.Aim) {
		f.memory.Aim = via
	}
}

// dearestOn returns the highest cost of the cells that a step leads onto.
func (f *Follower) dearestOn(from, to nav.Cell) int {
	if passage, via := f.stepBy(from, to); passage == nav.Rounding {
		return max(f.grid.Cost(to), body.CostAt(f.grid, via))
	}
	return f.grid.Cost(to)
}

// aimAtCenter aims at the centre of the next hexagon, once the agent has come to that of its own, or sees it from a crowd.
func (f *Follower) aimAtCenter(cell nav.Cell) {
	t := &f.trail
	own, next := f.point(cell), f.point(t.cells[min(t.last, 1)])
	if f.at.Dist(own) > f.stride && (f.memory.Aim == own && !f.strained() || !f.sees(next)) {
		next = own
	}
	f.memory.Aim = next
}
