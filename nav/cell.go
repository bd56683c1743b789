package nav

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Cell is a square or a hexagon of a grid, counted from (0, 0) at the top left.
type Cell struct{ X, Y int }

// Rect is the cells from Min up to, but not including, Max, as in package image.
type Rect struct{ Min, Max Cell }

// Empty reports whether r holds no cell.
func (r Rect) Empty() bool { return r.Min.X >= r.Max.X || r.Min.Y >= r.Max.Y }

// Contains reports whether c is one of the cells of r.
func (r Rect) Contains(c Cell) bool {
	return c.X >= r.Min.X && c.X < r.Max.X && c.Y >= r.Min.Y && c.Y < r.Max.Y
}

// Intersect returns the cells that r and s share.
func (r Rect) Intersect(s Rect) Rect {
	return Rect{
		Cell{max(r.Min.X, s.Min.X), max(r.Min.Y, s.Min.Y)},
		Cell{min(r.Max.X, s.Max.X), min(r.Max.Y, s.Max.Y)},
	}
}

func (c Cell) rect() Rect { return Rect{c, Cell{c.X + 1, c.Y + 1}} }

// chebyshev returns the number of eight-way steps to another cell on open ground.
func (c Cell) chebyshev(to Cell) int { return max(abs(to.X-c.X), abs(to.Y-c.Y)) }

// cells yields the cells of r in reading order.
func (r Rect) cells(yield func(Cell) bool) {
	for y := r.Min.Y; y < r.Max.Y && r.Min.X < r.Max.X; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			if !yield(Cell{x, y}) {
				return
			}
		}
	}
}

func (c Cell) point() image.Point { return image.Point(c) }

func (r Rect) image() image.Rectangle { return image.Rectangle{Min: r.Min.point(), Max: r.Max.point()} }

// square returns the footprint of the given size at c.
func (c Cell) square(size int) Rect {
	corner := Cell{c.X - size/2, c.Y - size/2}
	return Rect{corner, Cell{corner.X + size, corner.Y + size}}
}

// direction returns the direction of the step to a cell that touches c.
func (c Cell) direction(to Cell) graph.Dir { return graph.Toward(to.X-c.X, to.Y-c.Y) }

func (r Rect) area() int { return max(r.Max.X-r.Min.X, 0) * max(r.Max.Y-r.Min.Y, 0) }

func (r Rect) grown(by int) Rect {
	return Rect{Cell{r.Min.X - by, r.Min.Y - by}, Cell{r.Max.X + by, r.Max.Y + by}}
}

// union returns the least rectangle that holds r and s.
func (r Rect) union(s Rect) Rect {
	switch {
	case s.Empty():
		return r
	case r.Empty():
		return s
	}
	return Rect{Cell{min(r.Min.X, s.Min.X), min(r.Min.Y, s.Min.Y)}, Cell{max(r.Max.X, s.Max.X), max(r.Max.Y, s.Max.Y)}}
}

// gap returns the fewest eight-way steps from a cell of r to one of s.
func (r Rect) gap(s Rect) int {
	return max(s.Min.X-r.Max.X, r.Min.X-s.Max.X, s.Min.Y-r.Max.Y, r.Min.Y-s.Max.Y, -1) + 1
}
