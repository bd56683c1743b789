package nav

import (
	"fmt"
	"math"
)

// footprint is the square of cells that an agent plans with. An odd one has the agent's cell in its
// middle. An even one has there the top-left corner of that cell, so that an agent two cells wide
// passes a door two cells wide.
type footprint struct {
	size  int     // cells a side
	shift float64 // from the middle of a cell to where the agent stands, up and to the left
	inset float64 // how far the agent must stay inside the open cells of its configSpace; at most half a cell
}

// footprintOf reports false for a radius that is negative, NaN or past the limit.
func (g *Grid) footprintOf(radius float64) (footprint, bool) {
	if radius == 0 {
		return footprint{size: 1}, true
	}
	cells := radius / g.CellSize()
	if !(cells >= 0 && cells <= MaxRadius) || g.Hex() && radius > g.MaxRadius() {
		return footprint{}, false
	}
	size := max(int(math.Ceil(float64(2*cells)-tolerance/8)), 1)
	return footprint{size, float64(float64(1-size%2) / 2), min(cells-float64(float64(size-1)/2), 0.5)}, true
}

func (g *Grid) radiusError(radius float64) error {
	if g.Hex() {
		return fmt.Errorf("nav: radius %g must be from 0 to %g: on hexagons an agent is no wider than a cell", radius, g.CellSize()/2)
	}
	return fmt.Errorf("nav: radius %g must be from 0 to %g (%d cells)", radius, MaxRadius*g.CellSize(), MaxRadius)
}

// radius returns the agent's radius in the world.
func (f footprint) radius(g *Grid) float64 {
	return (float64(float64(f.size-1)/2) + f.inset) * g.CellSize()
}

// toSpace converts from the world to the space in which the agent stands in the middle of its cell.
func (f footprint) toSpace(g *Grid, p Vec) Vec { return g.toCells(p).Add(Vec{f.shift, f.shift}) }

func (f footprint) toWorld(g *Grid, p Vec) Vec { return g.toWorld(p.Sub(Vec{f.shift, f.shift})) }

// standAt returns where the agent stands at a cell.
func (f footprint) standAt(g *Grid, c Cell) Vec {
	if g.Hex() {
		return g.hex.center(c)
	}
	return f.toWorld(g, c.middle())
}

// inside returns the point nearest to p that lies at least inset within cell c.
func inside(c Cell, p Vec, inset float64) Vec {
	x, y := float64(c.X), float64(c.Y)
	return Vec{clamp(p.X, x+inset, x+1-inset), clamp(p.Y, y+inset, y+1-inset)}
}

// roomFor reports whether the footprint of the given size at c is free.
func (g *Grid) roomFor(c Cell, size int) bool {
	x, y := c.X-size/2, c.Y-size/2
	if x < 0 || y < 0 || x+size > g.config.Width || y+size > g.config.Height {
		return false
	}
	for row := y; row < y+size; row++ {
		if g.solid.NextSet(x, x+size-1, row) < x+size {
			return false
		}
	}
	return !g.splits(c, size)
}

// PointFor returns where an agent of the given radius stands when it is at a cell: the middle, or, if it
// is an even number of cells wide, the top-left corner.
func (g *Grid) PointFor(c Cell, radius float64) Vec {
	shape, _ := g.footprintOf(radius)
	return shape.standAt(g, c)
}

// CellFor returns the cell to search from, or to, for an agent of the given radius at p. For an agent no
// wider than a cell, and for a point in a wall, that is the cell that holds p. A wider one that is
// pressed against a wall gets the nearest cell in sight where it has room.
// It reports false outside the grid and for a bad radius.
func (g *Grid) CellFor(p Vec, radius float64) (Cell, bool) {
	shape, ok := g.footprintOf(radius)
	if !ok {
		return Cell{-1, -1}, false
	}
	return g.cellFor(p, shape)
}

func (g *Grid) cellFor(p Vec, shape footprint) (Cell, bool) {
	if shape.size == 1 {
		return g.CellAt(p)
	}
	return (&Ground{Grid: g}).cellFor(p, shape)
}

func (g *Ground) cellFor(p Vec, shape footprint) (Cell, bool) {
	best, ok := g.Grid.CellAt(p)
	if shape.size == 1 || g.Grid.blockedBut(best, &g.Own) {
		return best, ok
	}
	at := shape.toSpace(g.Grid, p)
	own := Cell{int(at.X), int(at.Y)}
	if g.roomFor(own, shape.size) {
		return own, true
	}
	reach, nearest := shape.size/2+1, math.Inf(1)
	if g.Grid.contains(own) {
		best = own
	}
	for c := range (Rect{Cell{own.X - reach, own.Y - reach}, Cell{own.X + reach + 1, own.Y + reach + 1}}).cells {
		distance := c.middle().Dist(at)
		if distance < nearest && g.roomFor(c, shape.size) && g.LineOfSight(p, shape.toWorld(g.Grid, c.middle()), 0) {
			best, nearest = c, distance
		}
	}
	return best, true
}
