package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

const (
	// maxWalls bounds the wall faces and corners that one agent heeds.
	maxWalls = 64
	// maxStride is the longest step, in cells, that an agent takes on a grid.
	maxStride = 32
	// squeeze is how far, in cells, an agent that is held up may press into a wall. It lets an
	// agent into a gap of exactly its own width.
	squeeze = 0.008
	// squeezingStrain is the strain from which it does.
	squeezingStrain = 0.5
	// tooNarrow is the width, in radii, of a passage in which two cannot quite pass.
	tooNarrow = 3.9
)

// walls is a grid with its measures at hand.
type walls struct {
	grid         *nav.Grid
	origin, cell nav.Vec
	perUnit      nav.Vec // cells per unit of length
	size         nav.Vec // in cells
	unit         float64 // the shorter side of a cell
	hex, fenced  bool
	version      uint64
	unedited     uint8 // the steps since it was found changed
	measured     bool
}

// measure starts a step.
func (w *walls) measure() {
	if w.grid == nil || w.measured && w.version == w.grid.Version() {
		w.unedited = min(w.unedited+1, lookEvery)
		return
	}
	w.measured, w.version, w.unedited = true, w.grid.Version(), 0
	config := w.grid.Config()
	w.origin, w.cell = config.Origin, nav.Vec{X: config.CellSize, Y: config.CellHeight}
	w.perUnit = nav.Vec{X: 1 / w.cell.X, Y: 1 / w.cell.Y}
	w.size = nav.Vec{X: float64(config.Width), Y: float64(config.Height)}
	w.unit, w.hex, w.fenced = w.grid.CellSize(), w.grid.Hex(), w.grid.Fenced(w.grid.Bounds())
}

// clearOf reports whether only the cost of the ground can bound a step within a distance of a point.
func (w *walls) clearOf(p nav.Vec, within float64) bool {
	return !w.hex && !w.fenced && !w.grid.FourWay() && within < w.unit*maxStride/lookEvery && w.grid.Fits(p, within+float64(2*squeeze*w.unit))
}

// stillClear reports whether nothing on the grid can bound the step of a body that coasts.
func (w *walls) stillClear(m *Memory, b *body) bool {
	return m.Cleared && m.Steps <= w.unedited && (b.MaxCost <= 0 || int(b.MaxCost) >= w.grid.CostBound())
}

// span returns the first and last of n columns or rows, and the ring outside them, that an
// interval touches.
func span(from, to, n float64) (first, last int) {
	if from >= 0 && to < n {
		return int(from), int(to)
	}
	return int(max(0, min(from, n+1)+1)) - 1, int(max(-1, min(to, n)+1)) - 1
}

// constrainByWalls adds a limit for each wall face and corner within a step.
func (s *Solver) constrainByWalls() {
	w, me := s.walls, s.me
	if w.grid == nil {
		return
	}
	s.maxSpeed = min(s.maxSpeed, maxStride*w.unit/s.dt)
	radius := max(min(me.Radius, nav.MaxRadius*w.unit), 2*squeeze*w.unit)
	if w.hex {
		radius = w.grid.Clearance(radius)
	}
	reach := radius + float64(s.maxSpeed*s.dt)
	if s.memory.Strain > squeezingStrain {
		radius -= float64(squeeze * w.unit)
	}
	if s.memory.InOpen = true; w.hex || w.fenced {
		if s.constrainByBarriers(radius, reach); w.hex {
			own, _ := w.grid.CellAt(me.Position) // no side faces one who is inside a wall
			s.memory.InOpen = s.memory.InOpen && !w.grid.Blocked(own)
			return
		}
	}
	p := me.Position.Sub(w.origin)
	left, right := span((p.X-reach)*w.perUnit.X, (p.X+reach)*w.perUnit.X, w.size.X)
	top, bottom := span((p.Y-reach)*w.perUnit.Y, (p.Y+reach)*w.perUnit.Y, w.size.Y)
	for y := top; y <= bottom; y++ {
		for x := left; x <= right; x++ {
			if cell := (nav.Cell{X: x, Y: y}); w.grid.Blocked(cell) {
				s.memory.InOpen = false
				s.constrainByCell(cell, p, radius)
			}
		}
	}
}

// constrainByCell keeps a disc at p, relative to the grid's origin, out of one blocked cell.
func (s *Solver) constrainByCell(cell nav.Cell, p nav.Vec, radius float64) {
	w := s.walls
	dx, sideX := outside(p.X, cell.X, w.cell.X)
	dy, sideY := outside(p.Y, cell.Y, w.cell.Y)
	// A cell behind another adds nothing, and its corner would snag an agent sliding along a wall.
	if sideX != 0 && w.grid.Blocked(nav.Cell{X: cell.X + sideX, Y: cell.Y}) ||
		sideY != 0 && w.grid.Blocked(nav.Cell{X: cell.X, Y: cell.Y + sideY}) {
		return
	}
	if dist := math.Sqrt(float64(dx*dx) + float64(dy*dy)); dist > 0 {
		s.keepFrom(nav.Vec{X: dx / dist, Y: dy / dist}, dist-radius)
	}
}

// outside returns how far x lies beyond a column or row of cells, and on which side.
func outside(x float64, cell int, size float64) (float64, int) {
	if before := x - float64(float64(cell)*size); before < 0 {
		return before, -1
	}
	if after := x - float64(float64(cell+1)*size); after > 0 {
		return after, 1
	}
	return 0, 0
}

// hemIn reports whether walls on both sides leave an agent too little room to pass another.
func (w *walls) hemIn(me *body) bool {
	grid := w.grid
	if grid == nil {
		return false
	}
	room := tooNarrow * me.Radius
	for _, side := range [...]nav.Vec{me.heading.Perp(), me.heading.Perp().Scale(-1)} {
		hit, ok := grid.Raycast(me.Position, me.Position.Add(side.Scale(room)))
		if !ok {
			return false
		}
		room -= hit.Point.Dist(me.Position)
	}
	return true
}
