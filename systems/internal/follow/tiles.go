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
		return max(f.grid.Cost(to), body.CostFor(f.agent, f.grid, via))
	}
	return f.grid.Cost(to)
}

// aimAtCenter aims at the centre of the next hexagon, once the agent has come to that of its own. One that is in a crowd or
// has inertia would miss that and turn back, and goes on once it sees the next.
func (f *Follower) aimAtCenter(cell nav.Cell) {
	t := &f.trail
	own, next := f.point(cell), f.point(t.cells[min(t.last, 1)])
	if f.at.Dist(own) > f.stride && (f.memory.Aim == own && !f.strained() && !body.Inert(f.agent) || !f.sees(next)) {
		next = own
	}
	f.memory.Aim = next
}

// leapsTo reports whether the agent means to drop from a ledge on its way to a point, or to stand on its brink.
// Only its route or field may ask for that, and no place in a crowd.
func (f *Follower) leapsTo(to nav.Vec) bool {
	const brink, ahead = 0.06, 8 // cells
	if m := f.memory; m.Phase.AtPost() || m.Phase.LastLeg() && f.advised() {
		return false
	}
	way := to.Sub(f.at)
	way = way.Add(way.Unit().Scale(brink * f.cell)).Limit(ahead * f.cell)
	if hit, stopped := f.grid.Raycast(f.at, f.at.Add(way)); stopped {
		if hit.Fence && hit.Point.Dist(f.at) < to.Dist(f.at) {
			return false // it would have to climb up again
		}
		way = hit.Point.Sub(f.at).Scale(0.99)
	}
	// The rays back go a hair too far and a hair to each side, for a way that begins on the very edge or passes its very end.
	hair := way.Unit().Scale(body.Exact * f.cell)
	for _, from := range [...]nav.Vec{f.at.Add(hair.Perp()), f.at.Sub(hair.Perp())} {
		if hit, _ := f.grid.Raycast(from.Add(way), from.Sub(hair)); hit.Fence {
			return true
		}
	}
	return false
}

// leadsBack reports whether no ledge keeps an agent that strays to a point from coming back to its route.
func (f *Follower) leadsBack(from, to nav.Vec) bool {
	return !f.grid.Fenced(f.grid.Bounds()) || f.grid.LineOfSight(from, to, 0)
}
