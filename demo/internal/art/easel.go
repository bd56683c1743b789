package art

import (
	"image"
	"math"
)

// shape gives the distance from a point to an outline: negative inside. A sprite's square runs
// from -1 to 1 both ways.
type shape func(x, y float64) float64

func circle(cx, cy, radius float64) shape {
	return func(x, y float64) float64 { return math.Hypot(x-cx, y-cy) - radius }
}

func ellipse(cx, cy, rx, ry float64) shape {
	return func(x, y float64) float64 { return (math.Hypot((x-cx)/rx, (y-cy)/ry) - 1) * min(rx, ry) }
}

// stick is a line with round ends.
func stick(x0, y0, x1, y1, radius float64) shape {
	dx, dy := x1-x0, y1-y0
	return func(x, y float64) float64 {
		t := upTo(((x-x0)*dx+(y-y0)*dy)/(dx*dx+dy*dy), 1)
		return math.Hypot(x-x0-t*dx, y-y0-t*dy) - radius
	}
}

// polygon takes the x and y of each corner in turn.
func polygon(xy ...float64) shape {
	return func(x, y float64) float64 {
		distance, sign := math.Inf(1), 1.0
		for i := 0; i < len(xy); i += 2 {
			x0, y0, x1, y1 := xy[i], xy[i+1], xy[(i+2)%len(xy)], xy[(i+3)%len(xy)]
			distance = min(distance, stick(x0, y0, x1, y1, 0)(x, y))
			if (y0 > y) != (y1 > y) && x < x0+(y-y0)/(y1-y0)*(x1-x0) {
				sign = -sign
			}
		}
		return sign * distance
	}
}

func box(x0, y0, x1, y1 float64) shape { return polygon(x0, y0, x1, y0, x1, y1, x0, y1) }

func (s shape) grown(by float64) shape { return func(x, y float64) float64 { return s(x, y) - by } }

// above keeps the part above a height.
func (s shape) above(line float64) shape {
	return func(x, y float64) float64 { return max(s(x, y), y-line) }
}

// outline is a band along the shape's edge.
func (s shape) outline(halfWidth float64) shape {
	return func(x, y float64) float64 { return math.Abs(s(x, y)) - halfWidth }
}

// easel is a sprite being painted.
type easel struct {
	image *image.RGBA
	pixel float64
}

// wash lays on, at each point, a colour with an opacity.
func (e easel) wash(paint func(x, y float64) (rgb, float64)) {
	for row := range e.image.Rect.Dy() {
		for col := range e.image.Rect.Dx() {
			c, opacity := paint((float64(col)+0.5)*e.pixel-1, (float64(row)+0.5)*e.pixel-1)
			p := e.image.Pix[e.image.PixOffset(col, row):]
			under := rgb{float64(p[0]), float64(p[1]), float64(p[2])}
			under.mix(c, opacity).store(p, float64(p[3])+(255-float64(p[3]))*opacity)
		}
	}
}

func (e easel) inside(distance float64) float64 { return upTo(0.5-distance/e.pixel, 1) }

func (e easel) flat(s shape, color uint32, opacity float64) {
	e.wash(func(x, y float64) (rgb, float64) { return hex(color), opacity * e.inside(s(x, y)) })
}

// solid paints a shape with a dark outline, lit from the top left.
func (e easel) solid(s shape, color uint32) {
	const ink, line, bevel = 0x241c28, 0.06, 0.1
	e.flat(s.grown(line), ink, 0.92)
	e.wash(func(x, y float64) (rgb, float64) {
		opacity := e.inside(s(x, y))
		if opacity == 0 {
			return rgb{}, 0
		}
		return hex(color).shaded(0.22 * e.inside(-s(x+bevel, y+0.6*bevel))), opacity
	})
}
