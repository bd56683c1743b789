package overlay

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/font/basicfont"
)

// Every shape is a quad cut from one picture, the atlas, so that a whole frame is one batch.
// Its first row holds the glyphs, and its second a solid patch and rings of doubling size.
const (
	glyphWidth, glyphHeight = 7, 13
	glyphCount              = '~' - ' ' + 1
	spriteTop               = 16
	smallestRing            = 4
	largestRing             = 256
)

// sprite is a box in the atlas.
type sprite struct{ left, top, right, bottom float32 }

func solidSprite() sprite { return sprite{2, spriteTop + 2, 2, spriteTop + 2} }

// glyphSprite returns the picture of a printable ASCII character, and of '?' for any other.
func glyphSprite(char byte) sprite {
	if char < ' ' || char > '~' {
		char = '?'
	}
	left := float32(char-' ') * (glyphWidth + 1)
	return sprite{left, 0, left + glyphWidth, glyphHeight}
}

// ringSprite returns the ring whose size in pixels is nearest to diameter, to keep its outline thin.
func ringSprite(diameter float64) sprite {
	size := smallestRing
	for size < largestRing && float64(size)*math.Sqrt2 < diameter {
		size *= 2
	}
	box := ringBox(size)
	return sprite{float32(box.Min.X), float32(box.Min.Y), float32(box.Max.X), float32(box.Max.Y)}
}

func ringBox(size int) image.Rectangle { return image.Rect(2*size, spriteTop, 3*size, spriteTop+size) }

func paintAtlas() *image.RGBA {
	atlas := image.NewRGBA(image.Rect(0, 0, max(3*largestRing, glyphCount*(glyphWidth+1)), spriteTop+largestRing))
	for i := range int(glyphCount) {
		box := image.Rect(0, 0, glyphWidth, glyphHeight).Add(image.Pt(i*(glyphWidth+1), 0))
		draw.DrawMask(atlas, box, image.White, image.Point{}, basicfont.Face7x13.Mask, image.Pt(0, i*glyphHeight), draw.Src)
	}
	draw.Draw(atlas, image.Rect(0, spriteTop, 4, spriteTop+4), image.White, image.Point{}, draw.Src)
	for size := smallestRing; size <= largestRing; size *= 2 {
		paintRing(atlas, ringBox(size))
	}
	return atlas
}

// paintRing draws an outline round a faint disc.
func paintRing(atlas *image.RGBA, box image.Rectangle) {
	const outline, fill = 1.5, 0.25
	radius := float64(box.Dx()) / 2
	for y := range box.Dy() {
		for x := range box.Dx() {
			depth := radius - math.Hypot(float64(x)+0.5-radius, float64(y)+0.5-radius)
			alpha := min(max(depth+0.5, 0), max(outline+0.5-depth, fill), 1)
			atlas.Set(box.Min.X+x, box.Min.Y+y, color.Alpha{A: uint8(255 * alpha)})
		}
	}
}
