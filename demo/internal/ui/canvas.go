// Package ui is what the demo's scenes draw and listen with: a batching [Canvas] for shapes,
// sprites and text, the [Pointer] and its widgets, a [Camera], and a level's [Backdrop].
//
// Screen positions are in device-independent pixels.
package ui

import (
	"image"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/demo/internal/art"
	"github.com/archenav/arche-nav/nav"
)

// Canvas gathers shapes, sprites and text, and draws them in one batch.
type Canvas struct {
	screen, target *ebiten.Image
	scale          float64 // device pixels to one of ours
	atlas          *atlas
	vertices       []ebiten.Vertex
	indices        []uint32
}

// NewCanvas returns a canvas.
func NewCanvas() (*Canvas, error) {
	c := &Canvas{scale: 1}
	var err error
	c.atlas, err = newAtlas(c.Flush)
	return c, err
}

// Begin starts a frame on a screen that has scale device pixels to one of the canvas's.
func (c *Canvas) Begin(screen *ebiten.Image, scale float64) {
	c.screen, c.target, c.scale = screen, screen, scale
}

// Flush draws what has been gathered.
func (c *Canvas) Flush() { c.flushFrom(c.atlas.image) }

func (c *Canvas) flushFrom(source *ebiten.Image) {
	if len(c.indices) > 0 {
		options := ebiten.DrawTrianglesOptions{Filter: ebiten.FilterLinear, DisableMipmaps: true}
		c.target.DrawTriangles32(c.vertices, c.indices, source, &options)
	}
	c.vertices, c.indices = c.vertices[:0], c.indices[:0]
}

// Clipped keeps what draw draws within a box.
func (c *Canvas) Clipped(b Box, draw func()) {
	c.Flush()
	c.target = c.screen.SubImage(image.Rect(
		int(b.X*c.scale), int(b.Y*c.scale), int(b.Right()*c.scale), int(b.Bottom()*c.scale))).(*ebiten.Image)
	draw()
	c.Flush()
	c.target = c.screen
}

// Direct returns the image being drawn on, and the transform from a camera's world to it.
func (c *Canvas) Direct(camera *Camera) (*ebiten.Image, ebiten.GeoM) {
	c.Flush()
	var m ebiten.GeoM
	origin := camera.ToScreen(nav.Vec{})
	m.Scale(camera.Zoom, camera.Zoom)
	m.Translate(origin.X, origin.Y)
	m.Scale(c.scale, c.scale)
	return c.target, m
}

// Scale returns the number of device pixels to one of the canvas's.
func (c *Canvas) Scale() float64 { return c.scale }

// Image stretches an image over a box.
func (c *Canvas) Image(img *ebiten.Image, b Box, filter ebiten.Filter) {
	c.Flush()
	size := img.Bounds().Size()
	x, y := math.Round(b.X*c.scale), math.Round(b.Y*c.scale)
	options := ebiten.DrawImageOptions{Filter: filter, DisableMipmaps: true}
	options.GeoM.Scale((math.Round(b.Right()*c.scale)-x)/float64(size.X), (math.Round(b.Bottom()*c.scale)-y)/float64(size.Y))
	options.GeoM.Translate(x, y)
	c.target.DrawImage(img, &options)
}

// quad maps a part of the atlas to the parallelogram with a corner and two sides.
func (c *Canvas) quad(source image.Rectangle, corner, across, down nav.Vec, color Color) {
	first := uint32(len(c.vertices))
	c.indices = append(c.indices, first, first+1, first+2, first+1, first+3, first+2)
	r, g, b, a := color.parts()
	for n := range 4 {
		p := corner.Add(across.Scale(float64(n & 1))).Add(down.Scale(float64(n >> 1))).Scale(c.scale)
		c.vertices = append(c.vertices, ebiten.Vertex{
			DstX: float32(p.X), DstY: float32(p.Y),
			SrcX: float32(source.Min.X + n&1*source.Dx()), SrcY: float32(source.Min.Y + n>>1*source.Dy()),
			ColorR: r, ColorG: g, ColorB: b, ColorA: a,
		})
	}
}

func (c *Canvas) stretch(source image.Rectangle, b Box, color Color) {
	c.quad(source, nav.Vec{X: b.X, Y: b.Y}, nav.Vec{X: b.W}, nav.Vec{Y: b.H}, color)
}

// Rect fills a box.
func (c *Canvas) Rect(b Box, color Color) { c.stretch(c.atlas.sprite(art.Disc, 8).Inset(3), b, color) }

// RoundRect fills a box with rounded corners.
func (c *Canvas) RoundRect(b Box, radius float64, color Color) {
	radius = min(radius, b.W/2, b.H/2)
	disc := c.atlas.sprite(art.Disc, 2*radius*c.scale)
	half := disc.Dx() / 2
	cuts := [4]int{0, half, half, 2 * half}
	xs := [4]float64{b.X, b.X + radius, b.Right() - radius, b.Right()}
	ys := [4]float64{b.Y, b.Y + radius, b.Bottom() - radius, b.Bottom()}
	for n := range 9 {
		i, j := n%3, n/3
		part := Box{xs[i], ys[j], xs[i+1] - xs[i], ys[j+1] - ys[j]}
		if i == 1 || j == 1 {
			c.Rect(part, color)
		} else {
			c.stretch(image.Rect(cuts[i], cuts[j], cuts[i+1], cuts[j+1]).Add(disc.Min), part, color)
		}
	}
}

// Frame outlines a box on its inside.
func (c *Canvas) Frame(b Box, width float64, color Color) {
	c.Rect(Box{b.X, b.Y, b.W, width}, color)
	c.Rect(Box{b.X, b.Bottom() - width, b.W, width}, color)
	c.Rect(Box{b.X, b.Y + width, width, b.H - 2*width}, color)
	c.Rect(Box{b.Right() - width, b.Y + width, width, b.H - 2*width}, color)
}

// Line draws a line with smooth edges.
func (c *Canvas) Line(from, to nav.Vec, width float64, color Color) {
	disc := c.atlas.sprite(art.Disc, width*c.scale)
	middle := disc.Min.X + disc.Dx()/2
	section := image.Rect(middle, disc.Min.Y-1, middle, disc.Max.Y+1)
	along := to.Sub(from)
	side := along.Unit().Perp().Scale(width * float64(section.Dy()) / float64(disc.Dy()))
	c.quad(section, from.Sub(side.Scale(0.5)), along, side, color)
}

// Circle outlines a circle with dashes.
func (c *Canvas) Circle(center nav.Vec, radius, width float64, color Color) {
	dashes := min(max(int(radius/2), 8), 120)
	at := func(turns float64) nav.Vec {
		sin, cos := math.Sincos(2 * math.Pi * turns / float64(dashes))
		return center.Add(nav.Vec{X: cos, Y: sin}.Scale(radius))
	}
	for i := range dashes {
		c.Line(at(float64(i)), at(float64(i)+0.55), width, color)
	}
}

// Sprite draws a sprite round a point. A negative size mirrors it.
func (c *Canvas) Sprite(s art.Sprite, center nav.Vec, size float64, tint Color) {
	height := math.Abs(size)
	c.stretch(c.atlas.sprite(s, height*c.scale), Box{center.X - size/2, center.Y - height/2, size, height}, tint)
}

// Standing draws a sprite with its feet on a point.
func (c *Canvas) Standing(s art.Sprite, feet nav.Vec, size float64, tint Color) {
	c.Sprite(s, nav.Vec{X: feet.X, Y: feet.Y - (art.Feet-0.5)*math.Abs(size)}, size, tint)
}

// Turned draws a sprite round a point, with its right side towards a unit vector.
func (c *Canvas) Turned(s art.Sprite, center, heading nav.Vec, size float64, tint Color) {
	across := heading.Scale(size)
	corner := center.Sub(across.Add(across.Perp()).Scale(0.5))
	c.quad(c.atlas.sprite(s, size*c.scale), corner, across, across.Perp(), tint)
}
