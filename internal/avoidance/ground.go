package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// verge is how far, in cells, an agent's centre keeps from dear ground, so that rounding never puts it there.
const verge = 1e-3

// costAt returns the cost of the cell at a point, and 0 off the grid.
func (w *walls) costAt(p nav.Vec) int {
	c, _ := w.grid.CellAt(p)
	return w.grid.Cost(c)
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
	p, margin := me.Position.Sub(w.origin), float64(verge*w.unit)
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
			cost := w.grid.Cost(nav.Cell{X: x, Y: y})
			if cost <= int(me.MaxCost) || cost <= w.costAt(me.Position) || s.clips(x, y, p, margin) {
				continue
			}
			dx, _ := outside(p.X, x, w.cell.X)
			dy, _ := outside(p.Y, y, w.cell.Y)
			dist := math.Sqrt(float64(dx*dx) + float64(dy*dy))
			if dist > 0 && s.planeCount < maxWalls {
				s.add(halfPlane{nav.Vec{X: dx / dist, Y: dy / dist}, -max(0, dist-margin) / s.dt})
			}
		}
	}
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

// clips reports whether the agent's wish only grazes or clips a dear cell, and leads on to cheap ground.
func (s *Solver) clips(x, y int, p nav.Vec, margin float64) bool {
	w, way := s.walls, s.me.Preferred.Unit()
	enter, leave := 0.0, math.Inf(1)
	for _, axis := range [...]struct{ at, way, cell, size float64 }{{p.X, way.X, float64(x), w.cell.X}, {p.Y, way.Y, float64(y), w.cell.Y}} {
		first := float64(axis.cell*axis.size) - float64(2*margin) - axis.at
		if math.Abs(axis.way) < verge {
			// An agent that is an even number of cells wide walks along their borders.
			return math.Abs(first+float64(2*margin)) < margin/2 || math.Abs(first+float64(2*margin)+axis.size) < margin/2
		}
		lo, hi := first/axis.way, (first+axis.size+float64(4*margin))/axis.way
		enter, leave = max(enter, min(lo, hi)), min(leave, max(lo, hi))
	}
	return enter < leave && leave-enter < s.clipAllowed(x, y, p)*w.unit && w.costAt(s.me.Position.Add(way.Scale(leave+margin))) <= int(s.me.MaxCost)
}
