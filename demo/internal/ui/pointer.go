package ui

import (
	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"

	"github.com/archenav/arche-nav/nav"
)

// Pointer is the mouse, as of the latest tick.
type Pointer struct {
	At, Moved nav.Vec
	// Clicked says that the left button has just gone down on the scene, and Held that it has stayed down.
	Clicked, Held bool
	// Panning says that the right or the middle button is down.
	Panning bool
	// Covered says that a widget lies under the pointer.
	Covered bool
	Wheel   float64

	widgets []widget
}

// widget is a box that the latest frame drew in front of the scene.
type widget struct {
	box   Box
	click func() // or nil
}

// Update reads the mouse, and gives a click to the topmost widget under it.
func (p *Pointer) Update(scale float64) {
	x, y := ebiten.CursorPosition()
	at := nav.Vec{X: float64(x), Y: float64(y)}.Scale(1 / scale)
	wasPanning := p.Panning
	p.At, p.Moved = at, at.Sub(p.At)
	p.Panning = ebiten.IsMouseButtonPressed(ebiten.MouseButtonRight) || ebiten.IsMouseButtonPressed(ebiten.MouseButtonMiddle)
	if p.Panning && !wasPanning {
		p.Moved = nav.Vec{}
	}
	_, p.Wheel = ebiten.Wheel()

	var top widget
	p.Covered = false
	for _, w := range p.widgets {
		if w.box.Contains(at) {
			top, p.Covered = w, true
		}
	}
	pressed := inpututil.IsMouseButtonJustPressed(ebiten.MouseButtonLeft)
	p.Clicked = pressed && !p.Covered
	p.Held = p.Clicked || p.Held && ebiten.IsMouseButtonPressed(ebiten.MouseButtonLeft)
	if pressed && top.click != nil {
		top.click()
	}
}

// Pressed reports whether any of the keys has just gone down.
func Pressed(keys ...ebiten.Key) bool {
	for _, key := range keys {
		if inpututil.IsKeyJustPressed(key) {
			return true
		}
	}
	return false
}
