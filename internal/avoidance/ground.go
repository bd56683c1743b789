package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// An agent's centre keeps verge cells from dear ground, so that rounding never puts it there. One who walks along its
// border keeps a hairline, and steps out to that from a nook behind a corner, at a share of its speed.
const verge, hairline, nook, stepOut = 1e-3, 1e-5, 0.25, 0.5

// tread returns the point whose cell's cost counts for the agent at a position.
func (s *Solver) tread(p nav.Vec) nav.Vec {
	if s.me.OnCorners {
		return p.Add(s.walls.cell.Scale(0.5))
	}
	return p
}

// costAt returns what the ground costs the agent at a position, and 0 off the grid.
func (s *Solver) costAt(p nav.Vec) int {
	c, _ := s.walls.grid.CellAt(s.tread(p))
	return s.walls.grid.Cost(c)
}

// constrainByGround adds a half-plane for each cell within a step that is too dear for the agent, and for
// each ledge that it does not mean to drop from.
func (s *Solver) constrainByGround() {
	w, me := s.walls, s.me
	if w.fenced {
		s.constrainByBrinks()
	}
	if w.grid == nil || me.MaxCost <= 0 || int(me.MaxCost) >= w.grid.CostBound() {
		return
	}
	p, margin := s.tread(me.Position).Sub(w.origin), float64(verge*w.unit)
	reach := float64(s.maxSpeed*s.dt) + margin
	if w.hex {
		s.constrainByHexagons(reach, margin)
		return
	}
	left, right := span((p.X-reach)*w.perUnit.X, (p.X+reach)*w.perUnit.X, w.size.X)
	top, bottom := span((p.Y-reach)*w.perUnit.Y, (p.Y+reach)*w.perUnit.Y, w.size.Y)
	if left == right && top == bottom {
		return
	}
	for y := top; y <= bottom; y++ {
		for x := left; x <= right; x++ {
			if cost := w.grid.Cost(nav.Cell{X: x, Y: y}); cost > int(me.MaxCost) && cost > s.costAt(me.Position) && s.planeCount+1 < maxWalls {
				s.constrainByDearCell(x, y, p, margin)
			}
		}
	}
}

// constrainByDearCell keeps an agent at p, relative to the grid's origin, off one cell.
func (s *Solver) constrainByDearCell(x, y int, p nav.Vec, margin float64) {
	w := s.walls
	away, gap, skirts := s.skirts(x, y, p)
	if !skirts || gap <= -margin/2 {
		if s.clips(x, y, p, margin) {
			return
		}
		dx, _ := outside(p.X, x, w.cell.X)
		dy, _ := outside(p.Y, y, w.cell.Y)
		if dist := math.Sqrt(float64(dx*dx) + float64(dy*dy)); dist > 0 {
			s.add(halfPlane{nav.Vec{X: dx / dist, Y: dy / dist}, -max(0, dist-margin) / s.dt})
		}
	}
	if skirts {
		s.add(halfPlane{away, min((float64(hairline*w.unit)-gap)*s.rate, stepOut*s.me.speed)})
	}
}

// skirts reports whether the agent's wish leads along a side of a cell that has cheap ground beyond. It returns the way
// off that side, and how far the agent is off its line. A point does not slide round a corner as a disc does, and a
// route may lie right on the border.
func (s *Solver) skirts(x, y int, p nav.Vec) (away nav.Vec, gap float64, ok bool) {
	w, way := s.walls, s.me.heading
	off := p.Sub(nav.Vec{X: (float64(x) + 0.5) * w.cell.X, Y: (float64(y) + 0.5) * w.cell.Y})
	away, gap = nav.Vec{X: math.Copysign(1, off.X)}, math.Abs(off.X)-float64(w.cell.X/2)
	if math.Abs(way.X) > math.Abs(way.Y) {
		away, gap = nav.Vec{Y: math.Copysign(1, off.Y)}, math.Abs(off.Y)-float64(w.cell.Y/2)
	}
	beyond := nav.Cell{X: x + int(away.X), Y: y + int(away.Y)}
	return away, gap, !s.me.idle && gap > -nook*w.unit && gap < verge*w.unit && way.Dot(away) > -verge &&
		(gap > -verge*w.unit/2 || way.Dot(off) < 0) && !w.grid.Blocked(beyond) && w.grid.Cost(beyond) <= int(s.me.MaxCost)
}

// A way may lead over the corner of a dear cell for longestClip cells without its walker having noted that. One that
// could slide round takes it only if that, with shortestClip added, costs no more than dearestClip.
const longestClip, shortestClip, dearestClip = 0.7, 0.1, 8

// clipAllowed returns how far, in cells, an agent at p, relative to the grid's origin, may walk over a dear cell's corner:
// where another meets it, so that their half-planes leave no way, or when nobody is near to push it farther in.
func (s *Solver) clipAllowed(x, y int, p nav.Vec) float64 {
	w := s.walls
	opposite := nav.Cell{X: x - 1 + 2*count(p.X*w.perUnit.X > float64(x)+0.5), Y: y - 1 + 2*count(p.Y*w.perUnit.Y > float64(y)+0.5)}
	switch {
	case w.grid.Cost(opposite) > int(s.me.MaxCost):
		return longestClip
	case s.coasting && s.memory.Alone > 0 && s.memory.Swerve == [2]float32{}, !s.coasting && s.closeCount == 0:
		return min(longestClip, dearestClip/float64(w.grid.Cost(nav.Cell{X: x, Y: y}))-shortestClip)
	}
	return 0
}

// clips reports whether the agent's wish only clips a dear cell, and leads on to cheap ground.
func (s *Solver) clips(x, y int, p nav.Vec, margin float64) bool {
	w, way := s.walls, s.me.Preferred.Unit()
	enter, leave := 0.0, math.Inf(1)
	for _, axis := range [...]struct{ at, way, cell, size float64 }{{p.X, way.X, float64(x), w.cell.X}, {p.Y, way.Y, float64(y), w.cell.Y}} {
		first := float64(axis.cell*axis.size) - float64(2*margin) - axis.at
		if math.Abs(axis.way) < verge {
			return false
		}
		lo, hi := first/axis.way, (first+axis.size+float64(4*margin))/axis.way
		enter, leave = max(enter, min(lo, hi)), min(leave, max(lo, hi))
	}
	return enter < leave && leave-enter < s.clipAllowed(x, y, p)*w.unit && s.costAt(s.me.Position.Add(way.Scale(leave+margin))) <= int(s.me.MaxCost)
}
