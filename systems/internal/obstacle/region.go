package obstacle

import (
	"math"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// Contact is the gap, in a mover's radii, within which it touches something. It is a little more than
// a target at a walk gains in a tick.
const Contact = 0.12

// leastContact is that gap, in cells, for a mover of no size, which on the goal's edge would be in its cells.
const leastContact = 0.01

// Region is where a mover has reached a goal: near enough to a point, an agent's body or an obstacle's
// box, or touching it. Routes, fields and Agent.InRange all go by it.
type Region struct {
	// Center is the goal's position.
	Center nav.Vec
	// Half is half the size of an obstacle's box, and Radius that of an agent's body. A point has neither.
	Half   nav.Vec
	Radius float64
	// Lo and Hi bound the cells that an obstacle blocks, which may reach past its box.
	Lo, Hi nav.Vec
	// Within is the range. With 0 the mover must touch the goal.
	Within float64
	// Mover is the radius of whoever goes there.
	Mover float64
	// InSight also asks for a clear line to the goal.
	InSight bool
	// Own is the mover's own footprint, if that is on the grid. It hides nothing.
	Own nav.Rect

	least float64 // leastContact in world units
}

// Region returns where a mover of some kind and radius is within a range of the place.
func (p *Place) Region(kind components.Kind, grid *nav.Grid, radius, within float64, inSight bool) Region {
	r := Region{Center: p.Center, Radius: p.Radius, Lo: p.Center, Hi: p.Center, Within: within, Mover: radius}
	r.least = leastContact * grid.CellSize()
	if cells := p.Footprint(kind, grid); !cells.Empty() {
		r.Lo, r.Hi = grid.Box(cells)
		r.Radius, r.Half = 0, nav.Vec{X: p.Obstacle.Width, Y: p.Obstacle.Height}.Scale(0.5)
	}
	r.InSight = inSight || TouchNeedsSight(grid, within) && r.Solid()
	return r
}

// TouchNeedsSight reports whether a mover must see a solid goal although it was not asked to: nobody touches
// anything through a fence.
func TouchNeedsSight(grid *nav.Grid, within float64) bool {
	return within == 0 && grid.Fenced(grid.Bounds())
}

// Solid reports whether the goal takes up room, so that movers stop at it and not on it.
func (r *Region) Solid() bool { return r.Radius > 0 || r.Lo != r.Hi }

// Nearest returns the point of the goal's cells, or else its centre, that is nearest to p.
func (r *Region) Nearest(p nav.Vec) nav.Vec { return clamp(p, r.Lo, r.Hi) }

// Gap returns the room between a mover at p and the goal. It is negative where they overlap.
func (r *Region) Gap(p nav.Vec) float64 { return p.Dist(r.Nearest(p)) - r.Radius - r.Mover }

// box returns the corners of the goal's box, or its centre twice.
func (r *Region) box() (lo, hi nav.Vec) {
	lo, hi = r.Center.Sub(r.Half), r.Center.Add(r.Half)
	if r.Half.X == 0 { // such a box is as wide as its cell
		lo.X, hi.X = r.Lo.X, r.Hi.X
	}
	if r.Half.Y == 0 {
		lo.Y, hi.Y = r.Lo.Y, r.Hi.Y
	}
	return lo, hi
}

// contact returns the gap within which the mover touches the goal.
func (r *Region) contact() float64 {
	if gap := float64(Contact * r.Mover); gap > r.least {
		return gap
	}
	return r.least
}

// Distance returns how far p is from the goal's point, body or box: what Within is measured in.
func (r *Region) Distance(p nav.Vec) float64 {
	lo, hi := r.box()
	return p.Dist(clamp(p, lo, hi)) - r.Radius
}

// Excess returns how much nearer a mover at p must come to be in range, sight aside. It is not
// positive in range. To touch a goal that is solid is always enough.
func (r *Region) Excess(p nav.Vec) float64 {
	if !(r.Within > 0) {
		return r.Gap(p) - r.contact()
	}
	// The terms are grouped as in a nav.Area, so that a route's end is in range to the last bit.
	lo, hi := r.box()
	excess := p.Dist(clamp(p, lo, hi)) - (r.Radius + r.Within)
	if !r.Solid() {
		return excess
	}
	return min(r.Gap(p)-r.contact(), excess)
}

// Sees reports whether no wall stands between p and the nearest point of the goal's cells, or of its box.
func (r *Region) Sees(grid *nav.Grid, p nav.Vec) bool {
	ground := nav.Ground{Grid: grid, Own: r.Own}
	if ground.Sees(p, nav.Area{Min: r.Lo, Max: r.Hi}) {
		return true
	}
	lo, hi := r.box()
	return (lo != r.Lo || hi != r.Hi) && ground.Sees(p, nav.Area{Min: lo, Max: hi})
}

// EndsOnGoal reports whether a route leads to the goal's very position: a point or an agent, with no range.
func (r *Region) EndsOnGoal() bool { return r.Within == 0 && r.Lo == r.Hi }

// AppendAreas appends the one or two areas that a route to the region may end in.
func (r *Region) AppendAreas(dst []nav.Area) []nav.Area {
	if r.EndsOnGoal() || !r.Solid() {
		return append(dst, nav.Area{Min: r.Center, Max: r.Center, Within: r.Within})
	}
	// A route ends halfway into contact, so that one who stops a little short still touches.
	touch := nav.Area{Min: r.Lo, Max: r.Hi, Within: r.Radius + r.Mover + float64(r.contact()/2)}
	lo, hi := r.box()
	near := nav.Area{Min: lo, Max: hi, Within: r.Radius + r.Within}
	switch overhang := max(r.Lo.Dist(lo), r.Hi.Dist(hi)) * math.Sqrt2; {
	case near.Within >= touch.Within+float64(overhang):
		return append(dst, near)
	case near.Within+float64(overhang) <= touch.Within || r.Within == 0:
		return append(dst, touch)
	}
	return append(dst, near, touch)
}

// Holds reports whether a mover at p is in the region.
func (r *Region) Holds(grid *nav.Grid, p nav.Vec) bool {
	return r.Excess(p) <= 0 && (!r.InSight || r.Sees(grid, p))
}

func clamp(p, lo, hi nav.Vec) nav.Vec {
	// The built-in min and max are several times slower, for NaN's sake.
	if p.X < lo.X {
		p.X = lo.X
	} else if p.X > hi.X {
		p.X = hi.X
	}
	if p.Y < lo.Y {
		p.Y = lo.Y
	} else if p.Y > hi.Y {
		p.Y = hi.Y
	}
	return p
}

// Source returns where an entity is, or false if it is dead or has no position. Workers may call it.
type Source func(ecs.Entity) (Place, bool)

// Locator is the same for one worker, with nil for false. The place holds until its next call; to copy
// it would cost more than most uses of it.
type Locator func(ecs.Entity) *Place

// Locate makes r the region of an agent's goal as it is now. It reports false if the goal's entity is gone.
func (r *Region) Locate(goal *memory.Goal, locate Locator, kind components.Kind, grid *nav.Grid, radius float64) bool {
	at, size := goal.At, 0.0
	if !goal.Entity.IsZero() {
		place := locate(goal.Entity)
		if place == nil || !place.Center.Finite() {
			return false
		}
		if !place.Obstacle.Open {
			*r = place.Region(kind, grid, radius, goal.Within, goal.InSight)
			return true
		}
		at, size = place.Center, place.Radius
	}
	// Field by field, since a copy of the whole costs more than all else here.
	r.Center, r.Lo, r.Hi, r.Half, r.Radius, r.Own = at, at, at, nav.Vec{}, size, nav.Rect{}
	r.Within, r.Mover, r.least = goal.Within, radius, leastContact*grid.CellSize()
	r.InSight = goal.InSight || size > 0 && TouchNeedsSight(grid, goal.Within)
	return true
}

// Spot reports whether the goal is a point to stand on, which has room for one.
func (r *Region) Spot() bool { return !r.Solid() && !(r.Within > 0) }

// depth is how far inside its range a mover stops, in its radii, so that a nudge leaves it there.
const depth = 0.4

// Depth returns how far below zero the Excess is where a mover should stop.
func (r *Region) Depth() float64 {
	switch {
	case r.Spot():
		return float64((1 + Contact) * r.Mover)
	case r.Solid():
		return max(float64(0.9*Contact*r.Mover), min(float64(depth*r.Mover), r.Within-r.Mover))
	}
	return min(float64(depth*r.Mover), float64(r.Within/2))
}

// Entry returns where a mover stops that goes straight from p to the goal.
func (r *Region) Entry(p nav.Vec) nav.Vec {
	if r.Spot() {
		return r.Center
	}
	way := r.Excess(p) + r.Depth()
	if r.Solid() {
		way = min(way, r.Gap(p))
	}
	return p.Add(r.Nearest(p).Sub(p).Limit(max(way, 0)))
}

// Memo is a Locator that remembers its latest answer, for many agents often share one goal. Each worker
// needs its own, and must Forget it whenever an entity may have moved.
type Memo struct {
	Source Source
	entity ecs.Entity
	place  Place
	found  bool
}

// Locate is a Locator.
func (m *Memo) Locate(entity ecs.Entity) *Place {
	if entity != m.entity {
		m.place, m.found = m.Source(entity)
		m.entity = entity
	}
	if !m.found {
		return nil
	}
	return &m.place
}

// Forget drops the answer.
func (m *Memo) Forget() { m.entity, m.found = ecs.Entity{}, false }
