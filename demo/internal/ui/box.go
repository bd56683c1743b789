package ui

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// Box is a rectangle, given by its top left and its size.
type Box struct{ X, Y, W, H float64 }

// Between returns the box with two opposite corners, the top left first.
func Between(lo, hi nav.Vec) Box { return Box{lo.X, lo.Y, hi.X - lo.X, hi.Y - lo.Y} }

// Area returns the part of the world that some cells of a grid take up.
func Area(grid *nav.Grid, cells nav.Rect) Box {
	return Between(grid.Corner(cells.Min), grid.Corner(cells.Max))
}

// Right returns the right edge.
func (b Box) Right() float64 { return b.X + b.W }

// Bottom returns the bottom edge.
func (b Box) Bottom() float64 { return b.Y + b.H }

// At returns the point that lies the given shares of the way across and down.
func (b Box) At(across, down float64) nav.Vec { return nav.Vec{X: b.X + across*b.W, Y: b.Y + down*b.H} }

// Center returns the middle.
func (b Box) Center() nav.Vec { return b.At(0.5, 0.5) }

// Contains reports whether a point lies in the box.
func (b Box) Contains(p nav.Vec) bool {
	return p.X >= b.X && p.X < b.Right() && p.Y >= b.Y && p.Y < b.Bottom()
}

// Inset returns the box without a margin on every side.
func (b Box) Inset(margin float64) Box {
	return Box{b.X + margin, b.Y + margin, b.W - 2*margin, b.H - 2*margin}
}

// CutTop returns a strip off the top, and the rest.
func (b Box) CutTop(height float64) (strip, rest Box) {
	return Box{b.X, b.Y, b.W, height}, Box{b.X, b.Y + height, b.W, b.H - height}
}

// Centered returns a box of some size in the middle of this one.
func (b Box) Centered(width, height float64) Box {
	return Box{math.Round(b.X + (b.W-width)/2), math.Round(b.Y + (b.H-height)/2), width, height}
}

// Tile returns part i, row by row, of the box cut into columns and rows with gaps between.
func (b Box) Tile(i, columns, rows int, gap float64) Box {
	w, h := math.Floor((b.W+gap)/float64(columns)), math.Floor((b.H+gap)/float64(rows))
	return Box{b.X + float64(i%columns)*w, b.Y + float64(i/columns)*h, w - gap, h - gap}
}
