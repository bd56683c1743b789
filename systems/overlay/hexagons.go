package overlay

import (
	"image/color"

	"github.com/archenav/arche-nav/nav"
)

// hexagonsFrom is the size of a hexagon, in pixels, below which it is drawn as a box.
const hexagonsFrom = 6

// drawHexagons draws each pixel of the raster, which must have one to a cell, as that cell's hexagon.
func (f *frame) drawHexagons() {
	// Corners are taken from the centre, and alike for all, so neighbours meet but for rounding.
	var corners [6]nav.Vec
	k, first := 0, f.view.Min
	for side := range f.grid.Sides(first) {
		corners[k], k = f.turn(side.A.Sub(f.grid.Center(first))), k+1
	}
	reach := corners[0].Len() + corners[1].Len() + corners[2].Len()
	for i, cell := range f.raster.all {
		ink := f.raster.ink(i)
		if ink.A == 0 {
			continue
		}
		if p := f.center(cell); f.shows(p, reach) {
			f.fill(p.Add(corners[0]), p.Add(corners[1]), p.Add(corners[2]), p.Add(corners[3]), ink)
			f.fill(p.Add(corners[3]), p.Add(corners[4]), p.Add(corners[5]), p.Add(corners[0]), ink)
		}
	}
}

// fill adds any convex quadrilateral.
func (c *canvas) fill(p, q, r, s nav.Vec, ink color.NRGBA) {
	c.quad(p, q.Sub(p), s.Sub(p), solidSprite(), ink)
	third := &c.vertices[len(c.vertices)-2]
	third.DstX, third.DstY = float32(r.X), float32(r.Y)
}
