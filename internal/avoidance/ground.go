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

// constrainByGround adds a half-plane for each cell within a step that is too dear for the agent.
func (s *Solver) constrainByGround() {
	w, me := s.walls, s.me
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
			if cost <= int(me.MaxCost) || cost <= w.costAt(me.Position) {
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
