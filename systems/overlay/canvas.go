package overlay

import (
	"image"
	"image/color"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/nav"
)

// batchQuads is how many quads are handed over at a time: few enough to stay in the cache.
const batchQuads = 4096

// target is where a frame goes: the screen, or a test's record of it.
type target interface {
	// drawQuads draws from the atlas. Each quad is four vertices in order round its edge.
	drawQuads(vertices []ebiten.Vertex)
	drawPicture(picture *image.RGBA, place ebiten.GeoM)
}

// canvas turns shapes into batches of quads, and drops those that cannot be seen. Its methods take
// points on the screen, so that lines and text keep their size at any zoom.
type canvas struct {
	target   target
	camera   ebiten.GeoM
	lo, hi   nav.Vec // the screen's corners
	zoom     float64 // pixels to a world unit, as a mean over both axes
	vertices []ebiten.Vertex
}

func (c *canvas) begin(t target, screen image.Rectangle, camera ebiten.GeoM) {
	c.target, c.camera = t, camera
	c.lo = nav.Vec{X: float64(screen.Min.X), Y: float64(screen.Min.Y)}
	c.hi = nav.Vec{X: float64(screen.Max.X), Y: float64(screen.Max.Y)}
	c.zoom = math.Sqrt(math.Abs(c.turn(nav.Vec{X: 1}).Cross(c.turn(nav.Vec{Y: 1}))))
	if c.vertices == nil {
		c.vertices = make([]ebiten.Vertex, 0, 4*batchQuads)
	}
}

func (c *canvas) flush() {
	if len(c.vertices) > 0 {
		c.target.drawQuads(c.vertices)
		c.vertices = c.vertices[:0]
	}
}

// project returns where a point of the world lies on the screen.
func (c *canvas) project(p nav.Vec) nav.Vec {
	x, y := c.camera.Apply(p.X, p.Y)
	return nav.Vec{X: x, Y: y}
}

// turn is project for a direction.
func (c *canvas) turn(d nav.Vec) nav.Vec { return c.project(d).Sub(c.project(nav.Vec{})) }

// seesWorld reports false for a camera that squashes the world flat or holds a NaN.
func (c *canvas) seesWorld() bool { return c.zoom > 0 && c.project(nav.Vec{X: c.zoom}).Finite() }

// cellsInView returns the cells of a grid under the screen's bounding box.
func (c *canvas) cellsInView(grid *nav.Grid) nav.Rect {
	inverse := c.camera
	if !inverse.IsInvertible() {
		return nav.Rect{}
	}
	inverse.Invert()
	lo, hi := nav.Vec{X: math.Inf(1), Y: math.Inf(1)}, nav.Vec{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, corner := range [...]nav.Vec{c.lo, c.hi, {X: c.lo.X, Y: c.hi.Y}, {X: c.hi.X, Y: c.lo.Y}} {
		x, y := inverse.Apply(corner.X, corner.Y)
		lo, hi = nav.Vec{X: min(lo.X, x), Y: min(lo.Y, y)}, nav.Vec{X: max(hi.X, x), Y: max(hi.Y, y)}
	}
	return grid.CellsIn(lo, hi)
}

// shows reports whether p is on the screen or within margin of it. A NaN is not.
func (c *canvas) shows(p nav.Vec, margin float64) bool {
	return p.X >= c.lo.X-margin && p.X <= c.hi.X+margin && p.Y >= c.lo.Y-margin && p.Y <= c.hi.Y+margin
}

// quad adds the parallelogram with a corner at p and the sides u and v.
func (c *canvas) quad(p, u, v nav.Vec, s sprite, ink color.NRGBA) {
	if len(c.vertices) == cap(c.vertices) {
		c.flush()
	}
	n := len(c.vertices)
	c.vertices = c.vertices[:n+4]
	corners := (*[4]ebiten.Vertex)(c.vertices[n:])
	const unit = 1.0 / 255
	r, g, b, a := float32(ink.R)*unit, float32(ink.G)*unit, float32(ink.B)*unit, float32(ink.A)*unit
	set := func(to *ebiten.Vertex, at nav.Vec, srcX, srcY float32) {
		to.DstX, to.DstY, to.SrcX, to.SrcY = float32(at.X), float32(at.Y), srcX, srcY
		to.ColorR, to.ColorG, to.ColorB, to.ColorA = r, g, b, a
	}
	set(&corners[0], p, s.left, s.top)
	set(&corners[1], p.Add(u), s.right, s.top)
	set(&corners[2], p.Add(u).Add(v), s.right, s.bottom)
	set(&corners[3], p.Add(v), s.left, s.bottom)
}

func (c *canvas) box(topLeft nav.Vec, width, height float64, ink color.NRGBA) {
	c.quad(topLeft, nav.Vec{X: width}, nav.Vec{Y: height}, solidSprite(), ink)
}

// diamond marks a point.
func (c *canvas) diamond(p nav.Vec, radius float64, ink color.NRGBA) {
	if c.shows(p, radius) {
		side := nav.Vec{X: radius, Y: radius}
		c.quad(p.Sub(nav.Vec{Y: radius}), side, side.Perp(), solidSprite(), ink)
	}
}

// ring outlines a disc whose radius is in world units. However small, it stays a visible dot.
func (c *canvas) ring(p nav.Vec, radius float64, ink color.NRGBA) {
	const least = 1.5
	radius = max(radius, least/c.zoom)
	u, v := c.turn(nav.Vec{X: radius}), c.turn(nav.Vec{Y: radius})
	if reach := u.Len() + v.Len(); reach < math.MaxFloat32 && c.shows(p, reach) {
		c.quad(p.Sub(u).Sub(v), u.Scale(2), v.Scale(2), ringSprite(2*radius*c.zoom), ink)
	}
}

func (c *canvas) line(a, b nav.Vec, width float64, ink color.NRGBA) {
	if !c.shows(a, width) || !c.shows(b, width) {
		var visible bool
		if a, b, visible = c.clip(a, b, width); !visible {
			return
		}
	}
	along := b.Sub(a)
	if length := along.Len(); length > 0 {
		across := along.Perp().Scale(width / length)
		c.quad(a.Sub(across.Scale(0.5)), along, across, solidSprite(), ink)
	}
}

// clip cuts a line to the screen, for a far end would lose its precision as a float32.
func (c *canvas) clip(a, b nav.Vec, margin float64) (from, to nav.Vec, visible bool) {
	enter, leave := 0.0, 1.0
	axis := func(start, delta, lo, hi float64) {
		if delta != 0 {
			first, second := (lo-start)/delta, (hi-start)/delta
			enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
		} else if !(start >= lo && start <= hi) {
			leave = 0
		}
	}
	axis(a.X, b.X-a.X, c.lo.X-margin, c.hi.X+margin)
	axis(a.Y, b.Y-a.Y, c.lo.Y-margin, c.hi.Y+margin)
	return a.Lerp(b, enter), a.Lerp(b, leave), enter < leave
}

func (c *canvas) arrow(from, to nav.Vec, width float64, ink color.NRGBA) {
	const longestBarb = 8
	back := from.Sub(to).Scale(0.35).Limit(longestBarb)
	spread := back.Perp().Scale(0.6)
	c.line(from, to, width, ink)
	c.line(to, to.Add(back).Add(spread), width, ink)
	c.line(to, to.Add(back).Sub(spread), width, ink)
}

// text writes one line of ASCII, on whole pixels so that it is sharp.
func (c *canvas) text(topLeft nav.Vec, line []byte, ink color.NRGBA) {
	p := nav.Vec{X: math.Round(topLeft.X), Y: math.Round(topLeft.Y)}
	for _, char := range line {
		if char != ' ' && c.shows(p, glyphHeight) {
			c.quad(p, nav.Vec{X: glyphWidth}, nav.Vec{Y: glyphHeight}, glyphSprite(char), ink)
		}
		p.X += glyphWidth
	}
}

// label is text round a centre, with a shadow that keeps it readable on any ground.
func (c *canvas) label(center nav.Vec, line []byte, ink color.NRGBA) {
	topLeft := center.Sub(nav.Vec{X: float64(len(line)) * glyphWidth / 2, Y: glyphHeight / 2})
	c.text(topLeft.Add(nav.Vec{X: 1, Y: 1}), line, color.NRGBA{A: 255})
	c.text(topLeft, line, ink)
}
