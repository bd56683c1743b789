package nav

import "math"

// NearestWall returns the nearest point of a blocked cell, of a fence that is closed to p or of the grid's edge,
// if one lies within the given distance of p. For a p that is blocked, that is p.
func (g *Grid) NearestWall(p Vec, within float64) (Vec, bool) {
	c, _ := g.CellAt(p)
	if !p.Finite() || !(within >= 0) {
		return p, false
	}
	if g.Blocked(c) {
		return p, true
	}
	if g.onlySquareWalls() {
		return g.nearestSquare(c, p, within)
	}
	wall, found := p, false
	if !g.Hex() {
		if wall, found = g.nearestSquare(c, p, within); found {
			within = wall.Dist(p)
		}
	}
	if barrier, nearer := g.nearestBarrier(p, within); nearer {
		return barrier, true
	}
	return wall, found
}

// nearestSquare is NearestWall among blocked squares, from a point in open cell c.
func (g *Grid) nearestSquare(c Cell, p Vec, within float64) (Vec, bool) {
	columns := int(min(within/g.config.CellSize, MaxSide)) + 1
	first, last := max(c.X-columns, 0), min(c.X+columns, g.Width()-1)
	probe := nearestProbe{grid: g, from: g.toCells(p), squared: within * within}
	probe.scanRows(c.Y, -1, g.Height(), func(y int) {
		if y < 0 || y == g.Height() {
			probe.try(Cell{c.X, y})
			return
		}
		if x := g.solid.NextSet(c.X, last+1, y); x <= last+1 {
			probe.try(Cell{x, y})
		}
		if x := g.solid.PrevSet(c.X, first, y); x >= first || first == 0 {
			probe.try(Cell{x, y})
		}
	})
	if !probe.found {
		return p, false
	}
	return g.toWorld(probe.point), true
}

// NearestFree returns the nearest place where an agent of the given radius has room: p itself if it
// fits there. [Grid.CellFor] gives the cell. It reports false if there is no such place, and for NaN.
func (g *Grid) NearestFree(p Vec, radius float64) (Vec, bool) {
	shape, ok := g.footprintOf(radius)
	if !ok || !p.Finite() || len(g.costs) == 0 {
		return p, false
	}
	if g.Fits(p, radius) {
		return p, true
	}
	if g.Hex() {
		return g.nearestFreeHexagon(p, radius)
	}
	const far = 1e9
	at := shape.toSpace(g, p)
	at = Vec{clamp(at.X, -far, far), clamp(at.Y, -far, far)}
	probe := nearestProbe{grid: g, from: at, inset: max(shape.inset, 1e-3), squared: math.Inf(1)}
	probe.scanOpen(shape.size)
	if !probe.found {
		return p, false
	}
	// Beside a straight wall it is enough to move along one axis.
	free := shape.toWorld(g, probe.point)
	for _, candidate := range [...]Vec{{free.X, p.Y}, {p.X, free.Y}} {
		if radius > 0 && g.Fits(candidate, radius) {
			return candidate, true
		}
	}
	return free, true
}

// nearestProbe finds, among the cells offered to it, the point that is nearest in the world.
type nearestProbe struct {
	grid    *Grid
	from    Vec // in cells
	inset   float64
	point   Vec
	squared float64 // in world units
	found   bool
}

func (n *nearestProbe) try(c Cell) {
	point := inside(c, n.from, n.inset)
	gap := n.grid.toWorldOffset(point.Sub(n.from))
	if squared := gap.Dot(gap); squared < n.squared || squared == n.squared && !n.found {
		n.point, n.squared, n.found = point, squared, true
	}
}

// scanRows visits rows from top to bottom, outwards from start, while they can hold a nearer point.
func (n *nearestProbe) scanRows(start, top, bottom int, visit func(y int)) {
	near := func(y int) bool {
		gap := (clamp(n.from.Y, float64(y), float64(y+1)) - n.from.Y) * n.grid.config.CellHeight
		return y >= top && y <= bottom && gap*gap <= n.squared
	}
	for up, down := start, start+1; near(up) || near(down); up, down = up-1, down+1 {
		for _, y := range [...]int{up, down} {
			if near(y) {
				visit(y)
			}
		}
	}
}

// scanOpen tries the cells where a footprint of the given size has room. It needs no tables, so that an
// agent in a new wall does not make the grid bake.
func (n *nearestProbe) scanOpen(size int) {
	solid, last, bottom := &n.grid.solid, n.grid.Width()-1, n.grid.Height()-1
	column := int(clamp(n.from.X, 0, float64(last)))
	n.scanRows(int(clamp(n.from.Y, 0, float64(bottom))), 0, bottom, func(y int) {
		// No cell farther along the row than this can be nearer than the best so far.
		reach := int(min(math.Sqrt(n.squared)/n.grid.config.CellSize, MaxSide)) + 2
		right, left := min(column+reach, last), max(column-reach, 0)
		x := solid.NextClearGrown(column, right, y, size)
		for x <= right && n.grid.splits(Cell{x, y}, size) {
			x = solid.NextClearGrown(x+1, right, y, size)
		}
		if x <= right {
			n.try(Cell{x, y})
		}
		for x = solid.PrevClearGrown(column, left, y, size); x >= left && n.grid.splits(Cell{x, y}, size); {
			x = solid.PrevClearGrown(x-1, left, y, size)
		}
		if x >= left {
			n.try(Cell{x, y})
		}
	})
}
