// Package art paints the demo's pictures at any size, from formulas alone: the land of a level
// ([NewLand], [Land.Paint]) and the sprites ([Sprite.Paint]). It needs no display.
package art

import "math"

// rgb is a colour with parts from 0 to 255.
type rgb struct{ r, g, b float64 }

func hex(c uint32) rgb { return rgb{float64(c >> 16), float64(c >> 8 & 0xff), float64(c & 0xff)} }

func (c rgb) mix(d rgb, t float64) rgb {
	return rgb{c.r + (d.r-c.r)*t, c.g + (d.g-c.g)*t, c.b + (d.b-c.b)*t}
}

func (c rgb) lit(k float64) rgb { return rgb{c.r * k, c.g * k, c.b * k} }

// shaded darkens towards blue, as daylight shadows do.
func (c rgb) shaded(t float64) rgb { return rgb{c.r * (1 - t), c.g * (1 - 0.88*t), c.b * (1 - 0.6*t)} }

func (c rgb) store(pixel []uint8, alpha float64) {
	pixel[0], pixel[1], pixel[2] = uint8(upTo(c.r, alpha)), uint8(upTo(c.g, alpha)), uint8(upTo(c.b, alpha))
	pixel[3] = uint8(alpha)
}

// upTo keeps v between 0 and hi.
func upTo(v, hi float64) float64 {
	if v < 0 {
		return 0
	}
	if v > hi {
		return hi
	}
	return v
}

// ramp goes from 0 at v = from to 1 at v = to.
func ramp(from, to, v float64) float64 { return upTo((v-from)/(to-from), 1) }

// split returns the whole number below v, and the rest.
func split(v float64) (int, float64) {
	whole := math.Floor(v)
	return int(whole), v - whole
}

// chance returns a number from 0 to 1 that depends only on x and y.
func chance(x, y int) float64 {
	h := uint32(x)*0x9e3779b1 ^ uint32(y)*0x85ebca6b
	h = (h ^ h>>15) * 0x2c1b3c6d
	return float64((h^h>>13)*0x297a2d39>>16) / 0x10000
}

// noise varies smoothly from -0.5 to 0.5, about once in each unit of x and y.
func noise(x, y float64) float64 {
	i, u := split(x)
	j, v := split(y)
	u, v = u*u*(3-2*u), v*v*(3-2*v)
	return blend(chance(i, j), chance(i+1, j), chance(i, j+1), chance(i+1, j+1), u, v) - 0.5
}

// blend interpolates between the four corners of a square.
func blend(topLeft, topRight, bottomLeft, bottomRight, u, v float64) float64 {
	top, bottom := topLeft+(topRight-topLeft)*u, bottomLeft+(bottomRight-bottomLeft)*u
	return top + (bottom-top)*v
}
