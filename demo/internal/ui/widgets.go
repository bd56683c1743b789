package ui

import "github.com/hajimehoshi/ebiten/v2"

// Screen is a Canvas with widgets. A widget is made by drawing it, and takes clicks until the next frame.
type Screen struct {
	*Canvas
	Pointer *Pointer
}

// Begin starts a frame: see [Canvas.Begin].
func (s Screen) Begin(screen *ebiten.Image, scale float64) {
	s.Canvas.Begin(screen, scale)
	s.Pointer.widgets = s.Pointer.widgets[:0]
}

// Catch keeps clicks in a box from what lies behind it, and calls click, unless nil, for each.
func (s Screen) Catch(b Box, click func()) {
	s.Pointer.widgets = append(s.Pointer.widgets, widget{b, click})
}

// Panel draws a backing for text and widgets.
func (s Screen) Panel(b Box) {
	s.RoundRect(b, 10, Slate.Faded(0.95))
	s.Catch(b, nil)
}

// Meter draws a bar that is filled to a share.
func (s Screen) Meter(b Box, share float64, color Color) {
	s.RoundRect(b, b.H/2, Steel)
	if b.W *= min(share, 1); b.W > 0 {
		s.RoundRect(b, b.H/2, color)
	}
}

// Button is a label to click, with the name of the key that does the same.
type Button struct {
	Key, Label string
	On         bool
	Click      func()
}

const buttonPadding, buttonGap = 10, 6

func (s Screen) buttonWidth(b Button) float64 {
	width := s.Width(b.Label, Body) + 2*buttonPadding
	if b.Key != "" {
		width += s.Width(b.Key, Strong) + 7
	}
	return float64(int(width))
}

// Button draws a button that fills a box.
func (s Screen) Button(box Box, b Button) {
	fill, key, label := Steel, Gold, Paper
	if b.On {
		fill, key, label = Gold, Night, Night
	} else if box.Contains(s.Pointer.At) {
		fill = Steel.Mix(Mist, 0.25)
	}
	s.RoundRect(box, 6, fill)
	x, y := box.X+buttonPadding, box.Center().Y
	if b.Key != "" {
		x += s.Text(b.Key, x, y, Strong.In(key)) + 7
	}
	s.Text(b.Label, x, y, Body.In(label))
	s.Catch(box, b.Click)
}

// RowWidth measures a row of buttons.
func (s Screen) RowWidth(buttons ...Button) float64 {
	width := float64(-buttonGap)
	for _, b := range buttons {
		width += s.buttonWidth(b) + buttonGap
	}
	return width
}

// Row draws buttons side by side in a box, and returns their width.
func (s Screen) Row(box Box, align Align, buttons ...Button) float64 {
	width := s.RowWidth(buttons...)
	box.X += float64(int((box.W - width) * float64(align) / 2))
	for _, b := range buttons {
		box.W = s.buttonWidth(b)
		s.Button(box, b)
		box.X += box.W + buttonGap
	}
	return width
}
