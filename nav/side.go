package nav

import (
	"iter"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Side is the border that a cell shares with a neighbour.
type Side struct {
	From, To Cell // To may lie outside the grid
	A, B     Vec  // its ends in the world, clockwise round From
}

// Sides yields the four or six sides of a cell, clockwise: its outline, and its neighbours.
func (g *Grid) Sides(c Cell) iter.Seq[Side] {
	return func(yield func(Side) bool) {
		if !g.Hex() {
			for d := graph.N; d < graph.Anywhere && yield(g.side(c, d)); {
				d += 2
			}
			return
		}
		for k, centre := 0, g.hex.center(c); k < len(g.hex.corners) && yield(g.hex.side(c, centre, k)); {
			k++
		}
	}
}

// side returns the side of a cell that a step in some direction crosses.
func (g *Grid) side(c Cell, d graph.Dir) Side {
	if g.Hex() {
		k := 0
		for g.rules.Course(c.point(), g.rules.Dir(graph.Heading(k))) != d {
			k++
		}
		return g.hex.side(c, g.hex.center(c), k)
	}
	end := func(d graph.Dir) Vec { return g.Corner(Cell{c.X + (d.DX()+1)/2, c.Y + (d.DY()+1)/2}) }
	return Side{From: c, To: c.step(d), A: end(d.Turn(-1)), B: end(d.Turn(1))}
}

// depth returns how far a point lies from the side's line, on the side of From; beyond it, that is negative.
func (s *Side) depth(p Vec) float64 { return s.B.Sub(s.A).Unit().Cross(p.Sub(s.A)) }

// segmentGap returns the distance between two segments.
func segmentGap(a, b, c, d Vec) float64 {
	parts := func(a, b, c, d Vec) bool { return (b.Sub(a).Cross(c.Sub(a)) < 0) != (b.Sub(a).Cross(d.Sub(a)) < 0) }
	// Segments in one line may seem to cross by rounding alone, but then they lie apart along it.
	overlap := c.Sub(a).Dot(b.Sub(a)) > 0 || d.Sub(a).Dot(b.Sub(a)) > 0
	if overlap = overlap && (c.Sub(b).Dot(a.Sub(b)) > 0 || d.Sub(b).Dot(a.Sub(b)) > 0); overlap && parts(a, b, c, d) && parts(c, d, a, b) {
		return 0
	}
	return min(a.OnSegment(c, d).Dist(a), b.OnSegment(c, d).Dist(b), c.OnSegment(a, b).Dist(c), d.OnSegment(a, b).Dist(d))
}
