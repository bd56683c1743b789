package nav

import (
	"math"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Direction returns the way downhill at a point in the world, of length 1. It turns smoothly from cell
// to cell and does not lead into walls; on a four-way grid it keeps to the axes, and on hexagons it points at the next centre.
//
// It is zero at the bottom and where the field has no value. Where the next step is a link it points
// at the link's entrance: take the link with [Field.Next]. So too a step between two walls, where it points at their corner.
func (f *Field) Direction(p Vec) Vec {
	c := f.cellFor(p)
	if !f.canDescend(c) {
		return Vec{}
	}
	cs := f.space
	i := cs.index(c)
	best := f.descend(i)
	if best.to == i {
		return Vec{}
	}
	if f.grid.Hex() {
		if !best.link {
			c = c.step(best.dir)
		}
		return f.grid.Center(c).Sub(p).Unit()
	}
	offset := f.shape.toSpace(f.grid, p).Sub(c.middle())
	var way Vec
	switch {
	case best.link || math.Abs(offset.X) > 0.5 || math.Abs(offset.Y) > 0.5:
		way = offset.Scale(-1)
	case f.grid.FourWay():
		way = heading(best.dir)
	case cs.Corners != graph.Keep && best.dir&1 != 0 && !f.flanked(i, best.dir):
		way = f.pastCorner(c, best.dir).Sub(offset)
	default:
		way = f.blend(i, offset, best.dir)
	}
	return f.grid.toWorldOffset(way).Unit()
}

// flanked reports whether both straight moves beside a diagonal one are legal.
func (f *Field) flanked(i int, d graph.Dir) bool {
	moves := f.moves(i)
	return moves.Has(d.Turn(-1)) && moves.Has(d.Turn(1))
}

// pastCorner returns where to head for a step that cuts a corner, in cells from the middle of its first.
func (f *Field) pastCorner(c Cell, d graph.Dir) Vec {
	if passage, flank := (&Ground{Grid: f.grid}).passage(c, c.step(d), f.shape.size); passage == Rounding {
		return f.shape.toSpace(f.grid, f.shape.rounding(f.grid, c, c.step(d), flank)).Sub(c.middle())
	}
	return heading(d).Scale(0.5)
}

func heading(d graph.Dir) Vec { return Vec{float64(d.DX()), float64(d.DY())} }

// blend mixes the slope of cell i with those of the three cells on the side that offset points to.
func (f *Field) blend(i int, offset Vec, down graph.Dir) Vec {
	cs, own, moves := f.space, heading(down), f.moves(i)
	sideX, sideY, corner := quadrant(offset)
	tx, ty := math.Abs(offset.X), math.Abs(offset.Y)
	slope := f.slope(i)
	if slope.Dot(own) <= 0 {
		slope = own.Unit()
	}
	way := slope.Scale((1 - tx) * (1 - ty))
	for k, d := range [...]graph.Dir{sideX, sideY, corner} {
		// A neighbour across a ridge leads another way, and mixing the two would stall.
		if moves.Has(d) {
			if other := f.slope(i + cs.Step[d]); other.Dot(own) > 0 {
				way = way.Add(other.Scale([...]float64{tx * (1 - ty), (1 - tx) * ty, tx * ty}[k]))
			}
		}
	}
	// Never cross into a cell that is not downhill, be it a wall.
	leadsDown := func(d graph.Dir) bool { return moves.Has(d) && f.height(i+cs.Step[d]) > f.height(i) }
	toX, toY, toCorner := quadrant(way)
	if !leadsDown(toX) && !leadsDown(toCorner) && way.X*offset.X >= 0 {
		way.X = 0
	}
	if !leadsDown(toY) && !leadsDown(toCorner) && way.Y*offset.Y >= 0 {
		way.Y = 0
	}
	// If a wall lies diagonally ahead on the agent's side of the cell, steer back to the centre line, or a
	// wide agent would catch on its corner.
	if down&1 == 0 {
		side, ahead := own.Perp().Dot(offset), down.Turn(1)
		if side < 0 {
			ahead = down.Turn(-1)
		}
		if !moves.Has(ahead) {
			return own.Sub(own.Perp().Scale(2 * side))
		}
	}
	if way.Dot(own) <= 0 {
		return own
	}
	return way
}

// quadrant returns the two axes and the diagonal on the side that v points to.
func quadrant(v Vec) (x, y, corner graph.Dir) {
	switch {
	case v.X >= 0 && v.Y >= 0:
		return graph.E, graph.S, graph.SE
	case v.X >= 0:
		return graph.E, graph.N, graph.NE
	case v.Y >= 0:
		return graph.W, graph.S, graph.SW
	}
	return graph.W, graph.N, graph.NW
}

// slope returns the unit direction in which the field falls at cell i, from the lower neighbour on each axis.
func (f *Field) slope(i int) Vec {
	cs, here, moves := f.space, f.height(i), f.moves(i)
	fall := func(d graph.Dir) float64 {
		if !moves.Has(d) {
			return 0
		}
		return float64(max(f.height(i+cs.Step[d])-here, 0))
	}
	return Vec{upwind(fall(graph.E), fall(graph.W)), upwind(fall(graph.S), fall(graph.N))}.Unit()
}

// upwind returns the slope along an axis as the steeper of its two sides, negative if that is behind.
// Unlike a central difference, it does not vanish on a ridge.
func upwind(ahead, behind float64) float64 {
	if behind > ahead {
		return -behind
	}
	return ahead
}
