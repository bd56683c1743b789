package nav

import "math"

// tolerance is the rounding error, in cells, that is forgiven: shapes that overlap by less only touch.
const tolerance = 1e-6

// CellAt returns the cell that holds a point. It reports false outside the grid and for NaN.
func (g *Grid) CellAt(p Vec) (Cell, bool) {
	if g.Hex() {
		return g.hexagonAt(p)
	}
	return g.cellOf(g.toCells(p))
}

func (g *Grid) hexagonAt(p Vec) (Cell, bool) {
	if p.Finite() {
		if c := g.hex.cellAt(p); g.contains(c) {
			return c, true
		}
	}
	return nowhere, false
}

// Center returns the middle of a cell in the world.
func (g *Grid) Center(c Cell) Vec {
	if g.Hex() {
		return g.hex.center(c)
	}
	return g.toWorld(c.middle())
}

// Corner returns the top-left corner of a cell in the world; of a hexagon, that of its bounding box.
// The cell may lie outside the grid.
func (g *Grid) Corner(c Cell) Vec {
	if g.Hex() {
		return g.hex.corner(c)
	}
	return g.toWorld(Vec{float64(c.X), float64(c.Y)})
}

// Box returns the corners of the least box in the world that holds some cells.
func (g *Grid) Box(cells Rect) (lo, hi Vec) {
	if g.Hex() {
		return g.hex.box(cells)
	}
	return g.Corner(cells.Min), g.Corner(cells.Max)
}

// CellsUnder returns the cells of the grid that an obstacle blocks, given its middle and its size. On squares those
// are the ones that it overlaps, and on hexagons those whose centres it holds, as nearly as a Rect can. Along an
// axis on which it has no size, it takes the cell that holds its middle.
func (g *Grid) CellsUnder(middle, size Vec) Rect {
	half := size.Scale(0.5)
	if !middle.Finite() || !half.Finite() || half.X < 0 || half.Y < 0 {
		return Rect{}
	}
	lo, hi := middle.Sub(half), middle.Add(half)
	if g.Hex() {
		return g.hex.under(middle, lo, hi).Intersect(g.Bounds())
	}
	if half.X == 0 {
		lo.X, hi.X = cellSpan(middle.X, g.config.Origin.X, g.config.CellSize)
	}
	if half.Y == 0 {
		lo.Y, hi.Y = cellSpan(middle.Y, g.config.Origin.Y, g.config.CellHeight)
	}
	return g.CellsIn(lo, hi)
}

// cellSpan returns, along one axis, the middle half of the square that holds x.
func cellSpan(x, origin, size float64) (lo, hi float64) {
	edge := origin + float64(math.Floor((x-origin)/size)*size)
	return edge + float64(size/4), edge + float64(size*3/4)
}

// CellsIn returns the cells of the grid that the box from lo to hi overlaps by more than rounding error.
// On hexagons it has a few more round those.
func (g *Grid) CellsIn(lo, hi Vec) Rect {
	if g.Hex() && lo.X <= hi.X && lo.Y <= hi.Y {
		return g.hex.cellsIn(lo, hi, tolerance).Intersect(g.Bounds())
	}
	lo, hi = g.toCells(lo), g.toCells(hi)
	if !(lo.X <= hi.X && lo.Y <= hi.Y) {
		return Rect{}
	}
	width, height := float64(g.config.Width), float64(g.config.Height)
	return Rect{
		Cell{int(clamp(lo.X+tolerance, 0, width)), int(clamp(lo.Y+tolerance, 0, height))},
		Cell{int(math.Ceil(clamp(hi.X-tolerance, 0, width))), int(math.Ceil(clamp(hi.Y-tolerance, 0, height)))},
	}
}

// toCells converts from the world to the space in which a cell is a unit square. Hexagons have none.
func (g *Grid) toCells(p Vec) Vec {
	return Vec{(p.X - g.config.Origin.X) / g.config.CellSize, (p.Y - g.config.Origin.Y) / g.config.CellHeight}
}

func (g *Grid) toWorld(p Vec) Vec {
	return Vec{g.config.Origin.X + float64(p.X*g.config.CellSize), g.config.Origin.Y + float64(p.Y*g.config.CellHeight)}
}

// toWorldOffset is toWorld for a direction, or a difference between points.
func (g *Grid) toWorldOffset(d Vec) Vec {
	return Vec{d.X * g.config.CellSize, d.Y * g.config.CellHeight}
}

func (g *Grid) cellOf(p Vec) (Cell, bool) {
	if p.X >= 0 && p.Y >= 0 && p.X < float64(g.config.Width) && p.Y < float64(g.config.Height) {
		return Cell{int(p.X), int(p.Y)}, true
	}
	return Cell{-1, -1}, false
}

func (c Cell) middle() Vec { return Vec{float64(c.X) + 0.5, float64(c.Y) + 0.5} }

// clamp is cheaper than min and max, which must mind NaN and the sign of zero.
func clamp(x, lo, hi float64) float64 {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}

func abs(x int) int { return max(x, -x) }

func sign(x int) int { return min(max(x, -1), 1) }
