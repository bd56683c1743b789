package scenes

import (
	"image"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/demo/internal/siege"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/systems/overlay"
)

// lenses lets the player switch the layers of the debug overlay.
type lenses struct {
	overlay *overlay.Overlay
	layers  overlay.Layer
	field   int // in fieldLenses
}

type layerLens struct {
	key    ebiten.Key
	label  string
	layers overlay.Layer
}

func layerLenses() []layerLens {
	return []layerLens{
		{ebiten.KeyP, "Paths", overlay.Paths},
		{ebiten.KeyV, "Velocities", overlay.Agents | overlay.Velocities},
		{ebiten.KeyC, "Walls, costs", overlay.Walls | overlay.Costs | overlay.Links},
		{ebiten.KeyJ, "Jump points", overlay.JumpPoints | overlay.JumpDistances},
		{ebiten.KeyX, "A search", overlay.Search},
		{ebiten.KeyT, "Times", overlay.Timings},
	}
}

type fieldLens struct {
	label string
	field components.FieldID
	flee  bool
}

func fieldLenses() []fieldLens {
	return []fieldLens{
		{label: "Fields"},
		{"Way to prey", siege.Prey, false},
		{"Flee map", siege.Threat, true},
		{"Way to camp", siege.Escape, false},
		{"Raiders' sway", siege.Menace, false},
		{"Guards' sway", siege.Watch, false},
		{"The front", siege.Front, false},
	}
}

func (l *lenses) nextField() { l.field = (l.field + 1) % len(fieldLenses()) }

func (l *lenses) control() {
	if ui.Pressed(ebiten.KeyM) {
		l.nextField()
	}
	for _, lens := range layerLenses() {
		if ui.Pressed(lens.key) {
			l.layers ^= lens.layers
		}
	}
}

func (l *lenses) buttons() []ui.Button {
	buttons := []ui.Button{{Key: "M", Label: fieldLenses()[l.field].label, On: l.field > 0, Click: l.nextField}}
	for _, lens := range layerLenses() {
		buttons = append(buttons, ui.Button{
			Key: lens.key.String(), Label: lens.label, On: l.layers&lens.layers != 0, Click: func() { l.layers ^= lens.layers },
		})
	}
	return buttons
}

// groundLayers are drawn beneath the people.
const groundLayers = overlay.Heat | overlay.Arrows | overlay.Paths

// draw draws those of some layers that are switched on.
func (l *lenses) draw(c *ui.Canvas, camera *ui.Camera, game *siege.Game, layers overlay.Layer) {
	lens, o := fieldLenses()[l.field], l.overlay
	o.Layers, o.Field, o.Flee = l.layers, lens.field, lens.flee
	if l.field > 0 {
		o.Layers |= overlay.Heat | overlay.Arrows
	}
	if o.Kind = 0; lens.field&(siege.Prey|siege.Escape) != 0 {
		o.Kind = siege.Breaching
	}
	if o.Layers &= layers; o.Layers == 0 {
		return
	}
	o.Panel = image.Pt(int((sideWidth+2*margin)*c.Scale()), int(margin*c.Scale()))
	if layers == groundLayers {
		o.Panel.Y = -3 * o.Panel.Y // its notes go to the bottom, clear of the times
	}
	screen, transform := c.Direct(camera)
	o.Draw(screen, &game.World, transform)
}
