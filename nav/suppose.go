package nav

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// AppendStepsInto appends the cells from which a step would lead to a cell, if an agent of the given radius had room
// just where room says, whatever is blocked now. The grid's rules and fences hold, and links are left out. It reads
// no tables, so it suits a search through a map that is only supposed.
func (g *Grid) AppendStepsInto(dst []Cell, to Cell, radius float64, room func(Cell) bool) []Cell {
	shape, ok := g.footprintOf(radius)
	open := func(p image.Point) bool {
		return g.contains(Cell(p)) && room(Cell(p)) && !g.splits(Cell(p), shape.size)
	}
	if !ok || !open(to.point()) {
		return dst
	}
	for moves := g.moves(to, shape.size, graph.Backward, open); moves != 0; moves = moves.Rest() {
		dst = append(dst, to.step(moves.First()))
	}
	return dst
}
