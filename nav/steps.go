package nav

import (
	"image"
	"iter"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Steps yields the legal steps from a cell for an agent of the given radius, clockwise from north and then
// its links, each with its cost. There are none where the agent has no room.
func (g *Grid) Steps(from Cell, radius float64) iter.Seq2[Step, float64] {
	return func(yield func(Step, float64) bool) {
		shape, ok := g.footprintOf(radius)
		if !ok || !g.contains(from) || !g.roomFor(from, shape.size) {
			return
		}
		for moves := (&Ground{Grid: g}).moves(from, shape.size, graph.Forward); moves != 0; moves = moves.Rest() {
			d := moves.First()
			if to := from.step(d); !yield(Step{Cell: to}, fromUnits(int64(g.rules.Price(d, g.Cost(from), g.Cost(to))))) {
				return
			}
		}
		for to, cost := range g.Exits(from) {
			if g.roomFor(to, shape.size) && !yield(Step{to, true}, cost) {
				return
			}
		}
	}
}

// StepCost returns what it costs an agent of the given radius to step from a cell to one that touches it,
// links aside. It reports false if that is no legal step.
func (g *Ground) StepCost(from, to Cell, radius float64) (float64, bool) {
	grid := g.Grid
	shape, ok := grid.footprintOf(radius)
	if !ok || !grid.contains(from) || !grid.contains(to) || from.chebyshev(to) != 1 || !g.roomFor(from, shape.size) {
		return 0, false
	}
	d := from.direction(to)
	return fromUnits(int64(grid.rules.Price(d, grid.Cost(from), grid.Cost(to)))), g.moves(from, shape.size, graph.Forward).Has(d)
}

// Distance returns the number of steps between two cells on open ground: the range of a bow or a spell.
func (g *Grid) Distance(a, b Cell) int { return g.rules.Steps(a.point(), b.point()) }

// moves returns the legal moves from a cell that has room. It reads no tables.
func (g *Ground) moves(c Cell, size int, way graph.Way) graph.Dirs {
	return g.Grid.moves(c, size, way, func(p image.Point) bool { return g.roomFor(Cell(p), size) })
}

// moves is [Ground.moves] among the given open cells.
func (g *Grid) moves(c Cell, size int, way graph.Way, open func(image.Point) bool) graph.Dirs {
	if g.fences.Count == 0 {
		return g.rules.MovesOn(c.point(), way, open, nil)
	}
	return g.rules.MovesOn(c.point(), way, open, func(p image.Point) graph.Dirs { return g.fencesFor(Cell(p), size) })
}

// Passage is how a disc takes a step.
type Passage uint8

// The passages. Only a diagonal step that cuts a corner has any but the first.
const (
	Direct   Passage = iota // in a straight line
	Rounding                // round the corner of a wall
	Squeeze                 // between two walls, where it has no room
)

// Passage tells how a disc takes a legal step between two cells, and for [Rounding], by which point.
func (g *Ground) Passage(from, to Cell, radius float64) (Passage, Vec) {
	if g.Grid.rules.Corners == graph.Keep {
		return Direct, Vec{}
	}
	shape, ok := g.Grid.footprintOf(radius)
	if !ok {
		return Direct, Vec{}
	}
	switch passage, flank := g.passage(from, to, shape.size); {
	case passage == Direct || g.LineOfSight(shape.standAt(g.Grid, from), shape.standAt(g.Grid, to), radius):
		return Direct, Vec{}
	case passage == Rounding:
		return Rounding, shape.rounding(g.Grid, from, to, flank)
	}
	return Squeeze, Vec{}
}

// passage also returns the open cell beside a step that rounds a corner.
func (g *Ground) passage(from, to Cell, size int) (Passage, Cell) {
	if g.Grid.rules.Corners == graph.Keep || from.X == to.X || from.Y == to.Y {
		return Direct, to
	}
	besideX, besideY := Cell{to.X, from.Y}, Cell{from.X, to.Y}
	switch roomX, roomY := g.roomFor(besideX, size), g.roomFor(besideY, size); {
	case roomX && roomY:
		return Direct, to
	case roomX:
		return Rounding, besideX
	case roomY:
		return Rounding, besideY
	}
	return Squeeze, to
}

// rounding returns the point of the open cell beside a diagonal step at which the agent is just clear of the corner.
func (f footprint) rounding(g *Grid, from, to, flank Cell) Vec {
	return f.toWorld(g, inside(flank, from.middle().Lerp(to.middle(), 0.5), min(f.inset+cornerMargin, 0.5)))
}
