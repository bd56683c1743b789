package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// This file is what stands along the sides of cells: fences, and the walls and dear ground of hexagons.

// nearSides is how many barriers one agent compares with each other. Any more are heeded all the same.
const nearSides = 16

// barrier is a side as a disc meets it.
type barrier struct {
	ends    [2]nav.Vec
	nearest nav.Vec // point
	away    nav.Vec // the unit vector from there to the disc
	dist    float64
	ledge   bool
}

func barrierAt(side nav.Side, p nav.Vec) barrier {
	b := barrier{ends: [2]nav.Vec{side.A, side.B}, nearest: p.OnSegment(side.A, side.B)}
	if b.dist, b.away = p.Dist(b.nearest), p.Sub(b.nearest).Unit(); b.dist < 1e-9*side.A.Dist(side.B) {
		b.away = side.B.Sub(side.A).Unit().Perp()
	}
	return b
}

// hides reports whether all of another barrier lies behind this one's half-plane. That one adds nothing, and its end
// would snag an agent sliding along this.
func (b *barrier) hides(other *barrier, slack float64) bool {
	return !b.ledge && other.ends[0].Sub(b.nearest).Dot(b.away) <= slack && other.ends[1].Sub(b.nearest).Dot(b.away) <= slack
}

// constrainByBarriers adds a limit for each barrier within reach.
func (s *Solver) constrainByBarriers(radius, reach float64) {
	var near [nearSides]barrier
	n, p := 0, s.me.Position
	for side := range s.walls.grid.Barriers(p, reach) {
		b := barrierAt(side, p)
		// A disc may pass a ledge's end along its line: it is only kept from coming nearer to that.
		if b.ledge = s.walls.grid.Fence(side.From, side.To) && !s.walls.grid.Fence(side.To, side.From) && !s.walls.grid.Blocked(side.To); b.ledge {
			b.away = side.B.Sub(side.A).Unit().Perp()
			// A long step could take it across that line beyond the end.
			if way := p.Sub(b.nearest); math.Abs(way.Cross(b.away)) < reach-radius {
				b.dist = min(b.dist, radius+float64(math.Abs(way.Dot(b.away))*0.9))
			}
			s.openPastEnd(&b, radius)
		}
		switch {
		case b.dist >= reach:
			continue
		case n == len(near):
			s.keepFrom(b.away, b.dist-radius)
		default:
			k := n
			for ; k > 0 && near[k-1].dist > b.dist; k-- {
				near[k] = near[k-1]
			}
			near[k], n = b, n+1
		}
		s.memory.InOpen = false
	}
	kept := 0
	for k := range n {
		hidden := false
		for j := range kept {
			hidden = hidden || near[j].hides(&near[k], 1e-6*s.walls.unit)
		}
		if !hidden {
			s.keepFrom(near[k].away, near[k].dist-radius)
			near[kept], kept = near[k], kept+1
		}
	}
}

// openPastEnd turns the half-plane of a ledge that the disc touches to lie along its wish, if that leads its centre clear
// past an end. The ledge's own would slide it back along the foot.
func (s *Solver) openPastEnd(b *barrier, radius float64) {
	const touch, near = 1.01, 2 // radii
	if b.dist > touch*radius {
		return
	}
	p, way := s.me.Position, s.me.Preferred.Unit()
	depth, closing := p.Sub(b.nearest).Dot(b.away), -way.Dot(b.away)
	first, second := way.Cross(b.ends[0].Sub(p)), way.Cross(b.ends[1].Sub(p))
	if closing <= 0 || depth > near*radius*closing || first*second <= 0 {
		return
	}
	if _, hit := s.walls.grid.Raycast(p, p.Add(way.Scale(depth/closing+float64(brink*s.walls.unit)))); !hit {
		b.away, b.dist = way.Perp().Scale(-math.Copysign(1, first)), min(b.dist, radius)
	}
}

// keepFrom limits a step towards a wall to the gap that is left.
func (s *Solver) keepFrom(away nav.Vec, gap float64) {
	switch speed := max(0, gap) / s.dt; {
	case speed >= s.maxSpeed:
	case s.planeCount == maxWalls:
		s.maxSpeed = speed // too slow to reach it
	default:
		s.add(halfPlane{away, -speed})
	}
}

// An agent's centre keeps brink cells from the top of a ledge, unless its wish leads over one within leap cells.
const brink, leap = 0.05, 1.5

// constrainByBrinks keeps an agent from being jostled over a ledge, from where there may be no way back.
func (s *Solver) constrainByBrinks() {
	grid, p, margin := s.walls.grid, s.me.Position, float64(brink*s.walls.unit)
	reach := nav.Vec{X: 1, Y: 1}.Scale(float64(s.maxSpeed*s.dt) + margin)
	for side := range grid.Fences(grid.CellsIn(p.Sub(reach), p.Add(reach))) {
		top := nav.Side{From: side.To, To: side.From, A: side.B, B: side.A}
		b := barrierAt(top, p)
		if b.dist >= reach.X || top.B.Sub(top.A).Cross(p.Sub(top.A)) <= 0 || grid.Fence(top.From, top.To) || s.planeCount >= maxWalls {
			continue
		}
		if (s.me.MaxCost <= 0 || s.me.Leaps) && s.leaps() {
			return
		}
		s.add(halfPlane{b.away, -max(0, b.dist-margin) / s.dt})
	}
}

// leaps reports whether the agent's wish leads over a ledge.
func (s *Solver) leaps() bool {
	grid, p := s.walls.grid, s.me.Position
	way := s.me.Preferred.Unit().Scale(max(leap*s.walls.unit, s.maxSpeed*s.dt))
	for side := range grid.Fences(grid.CellsIn(p.Sub(nav.Vec{X: way.Len(), Y: way.Len()}), p.Add(nav.Vec{X: way.Len(), Y: way.Len()}))) {
		along := side.B.Sub(side.A)
		if along.Cross(p.Sub(side.A)) < 0 && along.Cross(p.Add(way).Sub(side.A)) >= 0 && way.Cross(side.A.Sub(p))*way.Cross(side.B.Sub(p)) <= 0 &&
			!grid.Fence(side.To, side.From) {
			return true
		}
	}
	return false
}

// constrainByHexagons is constrainByGround on hexagons, for a step that keeps to the agent's cell and those round it.
func (s *Solver) constrainByHexagons(reach, margin float64) {
	grid, p := s.walls.grid, s.me.Position
	own, onGrid := grid.CellAt(p)
	if !onGrid {
		return
	}
	for side := range grid.Sides(own) {
		if grid.Cost(side.To) > max(int(s.me.MaxCost), grid.Cost(own)) && s.planeCount < maxWalls {
			if b := barrierAt(side, p); b.dist < reach {
				s.add(halfPlane{b.away, -max(0, b.dist-margin) / s.dt})
			}
		}
	}
}

// dropFencedOff takes from the candidates those behind a thin wall, whom the agent need neither avoid nor make room for.
// Level is the farthest that any of them reaches.
func (s *Solver) dropFencedOff(level float64) {
	grid, found, p := s.walls.grid, &s.found, s.me.Position
	sight := nav.Vec{X: 1, Y: 1}.Scale(math.Sqrt(found.limit))
	if found.n == 0 || !grid.Fenced(grid.CellsIn(p.Sub(sight), p.Add(sight))) {
		return
	}
	n := 0
	for k, slot := range found.slots[:found.n] {
		q := s.points[slot]
		if hit, _ := grid.Raycast(p, q); hit.Fence && !grid.LineOfSight(q, p, 0) {
			s.unseen = min(s.unseen, math.Sqrt(found.squares[k])-level) // it may yet come round
			continue
		}
		found.slots[n], found.squares[n], n = slot, found.squares[k], n+1
	}
	found.n = n
}
