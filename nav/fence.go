package nav

import (
	"fmt"
	"image"
	"iter"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// SetFence closes or opens the step between two cells that share a side, in that direction. Closed both
// ways it is a thin wall, and one way a ledge. No diagonal step passes either end of it in that direction.
// Either cell may be blocked. After an error the grid is as it was.
func (g *Grid) SetFence(from, to Cell, closed bool) error {
	d, ok := g.sideBetween(from, to)
	switch {
	case !g.contains(from) || !g.contains(to):
		return fmt.Errorf("nav: fence from %v to %v: a cell lies outside the %d×%d grid", from, to, g.Width(), g.Height())
	case !ok:
		return fmt.Errorf("nav: fence from %v to %v: the cells share no side", from, to)
	case g.Fence(from, to) == closed:
		return nil
	}
	area := from.rect().union(to.rect())
	for g := range g.sharing {
		g.fences.Set(from.point(), g.fences.Closed(from.point())^d.Set())
		g.record(Change{Area: area, Closed: closed, Opened: !closed}, area, graph.Edit{})
	}
	return nil
}

// Fence reports whether [Grid.SetFence] has closed the step from one cell to another.
func (g *Grid) Fence(from, to Cell) bool {
	closed := g.fences.Closed(from.point())
	if closed == 0 {
		return false
	}
	d, ok := g.sideBetween(from, to)
	return ok && closed.Has(d)
}

// Fenced reports whether a fence closes any step from the given cells.
func (g *Grid) Fenced(cells Rect) bool { return g.fences.Count > 0 && g.anyFence(cells) }

// anyFence is apart so that Fenced is inlined, and costs nothing on a grid without fences.
//
//go:noinline
func (g *Grid) anyFence(cells Rect) bool { return cells == g.Bounds() || g.fences.Any(cells.image()) }

// Fences yields the closed steps from the given cells, in reading order. A thin wall is two of them.
func (g *Grid) Fences(cells Rect) iter.Seq[Side] {
	return func(yield func(Side) bool) {
		g.fences.In(cells.image(), func(p image.Point, closed graph.Dirs) bool {
			for ; closed != 0; closed = closed.Rest() {
				if !yield(g.side(Cell(p), closed.First())) {
					return false
				}
			}
			return true
		})
	}
}

// sideBetween returns the direction from one cell to another, if they share a side.
func (g *Grid) sideBetween(from, to Cell) (graph.Dir, bool) {
	if !g.contains(from) || !g.contains(to) || from.chebyshev(to) != 1 {
		return 0, false
	}
	d := from.direction(to)
	return d, g.rules.Sides(from.point()).Has(d)
}

// barred reports whether fences bar the step from a cell to one that touches it.
func (g *Grid) barred(from, to Cell) bool {
	return g.rules.Barred(from.point(), from.direction(to), g.fences.Closed)
}

// fencesFor returns the directions in which fences keep a footprint from moving: each of its cells must
// be free to take the step.
func (g *Grid) fencesFor(c Cell, size int) graph.Dirs {
	if size == 1 {
		return g.fences.Closed(c.point())
	}
	closed := g.fences.Across(c.square(size).image())
	for dirs := closed; dirs != 0; dirs = dirs.Rest() {
		if d := dirs.First(); !g.contains(c.step(d)) {
			closed &^= d.Set()
		}
	}
	return closed
}

// splits reports whether a thin wall runs through a footprint.
func (g *Grid) splits(c Cell, size int) bool {
	return g.fences.Count > 0 && size > 1 && g.fences.Splits(c.square(size).image())
}
