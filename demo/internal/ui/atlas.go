package ui

import (
	"image"
	"image/draw"

	"github.com/hajimehoshi/ebiten/v2"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/archenav/arche-nav/demo/internal/art"
)

const atlasSide = 2048

// atlas holds sprites and glyphs in one image, so that they can be drawn in one batch. Each is
// painted when it is first needed, at the size that it is needed in.
type atlas struct {
	image         *ebiten.Image
	regular, bold *opentype.Font
	beforeWipe    func() // draws what refers to the atlas as it is

	next      image.Point // where the next picture goes
	rowHeight int
	sprites   [art.Sprites][spriteSizes]image.Rectangle
	faces     map[faceKey]*face
}

// spriteSizes is the number of sizes that sprites come in: see spriteSide.
const spriteSizes = 10

// spriteSide gives 8, 12, 16, 24, 32 and so on, up to 192.
func spriteSide(size int) int { return (8 + 4*(size%2)) << (size / 2) }

type faceKey struct {
	pixels int
	bold   bool
}

type face struct {
	font   font.Face
	glyphs map[rune]glyph
}

type glyph struct {
	source  image.Rectangle
	offset  image.Point // from the pen to the top left
	advance float64
}

func newAtlas(beforeWipe func()) (*atlas, error) {
	regular, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return nil, err
	}
	bold, err := opentype.Parse(gobold.TTF)
	if err != nil {
		return nil, err
	}
	return &atlas{
		image:   ebiten.NewImage(atlasSide, atlasSide),
		regular: regular, bold: bold, beforeWipe: beforeWipe, faces: map[faceKey]*face{},
	}, nil
}

// add stores a picture. A full atlas starts afresh.
func (a *atlas) add(picture *image.RGBA) image.Rectangle {
	const gap = 2
	size := picture.Rect.Size()
	if a.next.X+size.X > atlasSide {
		a.next, a.rowHeight = image.Pt(0, a.next.Y+a.rowHeight+gap), 0
	}
	if a.next.Y+size.Y > atlasSide {
		a.wipe()
	}
	place := image.Rectangle{a.next, a.next.Add(size)}
	a.next.X, a.rowHeight = place.Max.X+gap, max(a.rowHeight, size.Y)
	a.image.SubImage(place).(*ebiten.Image).WritePixels(picture.Pix)
	return place
}

func (a *atlas) wipe() {
	a.beforeWipe()
	a.image.Clear()
	a.next, a.rowHeight, a.sprites = image.Point{}, 0, [art.Sprites][spriteSizes]image.Rectangle{}
	for _, f := range a.faces {
		clear(f.glyphs)
	}
}

// sprite returns the smallest picture of a sprite that is at least so many pixels wide, or the largest.
func (a *atlas) sprite(s art.Sprite, pixels float64) image.Rectangle {
	size := 0
	for size < spriteSizes-1 && float64(spriteSide(size)) < pixels {
		size++
	}
	if a.sprites[s][size].Empty() {
		a.sprites[s][size] = a.add(s.Paint(spriteSide(size)))
	}
	return a.sprites[s][size]
}

func (a *atlas) face(key faceKey) *face {
	if a.faces[key] == nil {
		typeface := a.regular
		if key.bold {
			typeface = a.bold
		}
		// NewFace has no failure to report.
		sized, _ := opentype.NewFace(typeface, &opentype.FaceOptions{Size: float64(key.pixels), DPI: 72})
		a.faces[key] = &face{sized, map[rune]glyph{}}
	}
	return a.faces[key]
}

func (a *atlas) glyph(f *face, r rune) glyph {
	g, ok := f.glyphs[r]
	if ok {
		return g
	}
	bounds, mask, from, advance, _ := f.font.Glyph(fixed.Point26_6{}, r)
	g = glyph{offset: bounds.Min, advance: float64(advance) / 64}
	if r == ' ' {
		g.advance *= 1.15 // words stay apart although glyphs snap to pixels
	}
	if !bounds.Empty() {
		picture := image.NewRGBA(image.Rectangle{Max: bounds.Size()})
		draw.DrawMask(picture, picture.Rect, image.White, image.Point{}, mask, from, draw.Src)
		g.source = a.add(picture)
	}
	f.glyphs[r] = g
	return g
}
