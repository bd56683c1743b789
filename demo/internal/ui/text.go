package ui

import (
	"math"
	"strings"

	"github.com/archenav/arche-nav/nav"
)

// Align says which part of a text lies on the point that it is drawn at.
type Align uint8

// The alignments.
const (
	Left Align = iota
	Center
	Right
)

// Style is the look of a text.
type Style struct {
	Size  float64
	Bold  bool
	Color Color
	Align Align
}

// In returns the style in another colour.
func (s Style) In(color Color) Style { s.Color = color; return s }

// Aligned returns the style with another alignment.
func (s Style) Aligned(align Align) Style { s.Align = align; return s }

func (c *Canvas) face(style Style) *face {
	return c.atlas.face(faceKey{int(math.Round(style.Size * c.scale)), style.Bold})
}

// Width measures a line of text.
func (c *Canvas) Width(text string, style Style) float64 {
	f, width := c.face(style), 0.0
	for _, r := range text {
		width += c.atlas.glyph(f, r).advance
	}
	return width / c.scale
}

// Text draws a line of text with its middle at height y, and returns its width.
func (c *Canvas) Text(text string, x, y float64, style Style) float64 {
	const halfCapital = 0.36
	f, width := c.face(style), c.Width(text, style)
	pen := math.Round((x - width*float64(style.Align)/2) * c.scale)
	baseline := math.Round((y + halfCapital*style.Size) * c.scale)
	for _, r := range text {
		g := c.atlas.glyph(f, r)
		corner := nav.Vec{X: math.Round(pen) + float64(g.offset.X), Y: baseline + float64(g.offset.Y)}.Scale(1 / c.scale)
		c.stretch(g.source, Box{corner.X, corner.Y, float64(g.source.Dx()) / c.scale, float64(g.source.Dy()) / c.scale}, style.Color)
		pen += g.advance
	}
	return width
}

// Paragraph draws text from the top of a box, wrapped to its width, and returns the height taken.
func (c *Canvas) Paragraph(text string, b Box, style Style) float64 {
	lineHeight := math.Round(1.45 * style.Size)
	x, y := b.X, b.Y+lineHeight/2
	for word := range strings.SplitAfterSeq(text, " ") {
		if x > b.X && x+c.Width(word, style) > b.Right() {
			x, y = b.X, y+lineHeight
		}
		x += c.Text(word, x, y, style)
	}
	return y + lineHeight/2 - b.Y
}
