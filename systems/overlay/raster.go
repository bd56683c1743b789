package overlay

import (
	"image"
	"image/color"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/nav"
)

// rasterSide bounds a raster, and with it the cost of a frame on a grid of any size.
const rasterSide = 640

// lattice is the cells in view, thinned to one in each square of stride × stride.
type lattice struct {
	area          nav.Rect
	stride        int
	columns, rows int
}

// newLattice starts on a multiple of the stride, so that panning does not change which cells are shown.
func newLattice(view nav.Rect, stride int) lattice {
	if view.Empty() {
		return lattice{stride: stride}
	}
	view.Min = nav.Cell{X: view.Min.X / stride * stride, Y: view.Min.Y / stride * stride}
	count := func(lo, hi int) int { return (hi - lo + stride - 1) / stride }
	return lattice{view, stride, count(view.Min.X, view.Max.X), count(view.Min.Y, view.Max.Y)}
}

// all yields the middle cell of each square with its index, row by row.
func (l *lattice) all(yield func(int, nav.Cell) bool) {
	for row := range l.rows {
		y := min(l.area.Min.Y+row*l.stride+l.stride/2, l.area.Max.Y-1)
		for column := range l.columns {
			x := min(l.area.Min.X+column*l.stride+l.stride/2, l.area.Max.X-1)
			if !yield(row*l.columns+column, nav.Cell{X: x, Y: y}) {
				return
			}
		}
	}
}

// index returns the square that holds a cell, or false if it is out of view.
func (l *lattice) index(c nav.Cell) (int, bool) {
	return (c.Y-l.area.Min.Y)/l.stride*l.columns + (c.X-l.area.Min.X)/l.stride, l.area.Contains(c)
}

// raster is a picture with one pixel to a cell, for the layers that fill whole cells.
type raster struct {
	lattice
	picture image.RGBA
}

// begin makes the raster clear and fits it to the cells in view.
func (r *raster) begin(view nav.Rect) {
	r.lattice = newLattice(view, 1)
	for max(r.columns, r.rows) > rasterSide {
		r.lattice = newLattice(view, r.stride+1)
	}
	r.picture.Pix = resized(r.picture.Pix, 4*r.columns*r.rows)
	r.picture.Stride, r.picture.Rect = 4*r.columns, image.Rect(0, 0, r.columns, r.rows)
	clear(r.picture.Pix)
}

// paint lays a colour over one pixel.
func (r *raster) paint(index int, ink color.NRGBA) {
	pixel, alpha := (*[4]uint8)(r.picture.Pix[4*index:]), uint32(ink.A)
	over := func(top, below uint8) uint8 { return uint8((uint32(top)*alpha + uint32(below)*(255-alpha)) / 255) }
	pixel[0], pixel[1] = over(ink.R, pixel[0]), over(ink.G, pixel[1])
	pixel[2], pixel[3] = over(ink.B, pixel[2]), over(255, pixel[3])
}

// ink returns the colour of one pixel.
func (r *raster) ink(index int) color.NRGBA {
	pixel := (*[4]uint8)(r.picture.Pix[4*index:])
	if pixel[3] == 0 {
		return color.NRGBA{}
	}
	straight := func(c uint8) uint8 { return uint8(min(255*uint32(c)/uint32(pixel[3]), 255)) }
	return color.NRGBA{straight(pixel[0]), straight(pixel[1]), straight(pixel[2]), pixel[3]}
}

// draw shows each cell as a box. Those of hexagons lie midway between the rows that are shifted and those that are not.
func (r *raster) draw(c *canvas, grid *nav.Grid) {
	if r.picture.Rect.Empty() {
		return
	}
	x, y := r.area.Min.X, r.area.Min.Y
	first := grid.Center(r.area.Min)
	pitch := grid.Center(nav.Cell{X: x + 2, Y: y + 2}).Sub(first).Scale(0.5)
	corner := first.Lerp(grid.Center(nav.Cell{X: x + 1, Y: y + 1}), 0.5).Sub(pitch)
	var place ebiten.GeoM
	place.Scale(pitch.X*float64(r.stride), pitch.Y*float64(r.stride))
	place.Translate(corner.X, corner.Y)
	place.Concat(c.camera)
	c.target.drawPicture(&r.picture, place)
}

// resized returns s with length n and any content.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
