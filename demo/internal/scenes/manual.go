package scenes

import "github.com/archenav/arche-nav/demo/internal/ui"

// manual is a scene's page of help.
type manual struct {
	title, about string
	controls     []control
}

type control struct{ keys, effect string }

func commonControls() []control {
	return []control{
		{"Space, N", "Pause; step by one tick"},
		{"F", "Fast forward"},
		{"Tab", "Next scene"},
		{"H, F1", "This help"},
	}
}

func cameraControls() []control {
	return []control{{"Right drag, WASD", "Pan; the arrow keys too"}, {"Wheel, Q, E", "Zoom"}}
}

func (m manual) draw(s ui.Screen, view ui.Box, dismiss func()) {
	const rowHeight, keysWidth, aboutHeight = 26, 140, 120
	rows := (len(m.controls) + 1) / 2
	page := view.Centered(880, 110+aboutHeight+rowHeight*float64(rows))
	s.Rect(view, ui.Night.Faded(0.6))
	s.RoundRect(page, 14, ui.Slate)
	s.Catch(view, dismiss)

	title, rest := page.Inset(28).CutTop(44)
	about, table := rest.CutTop(aboutHeight)
	s.Text(m.title, title.X, title.Y+14, ui.Heading)
	s.Paragraph(m.about, about, ui.Body)
	for i, c := range m.controls {
		x, y := table.X+float64(i/rows)*table.W/2, table.Y+rowHeight*(float64(i%rows)+0.5)
		s.Text(c.keys, x, y, ui.Strong.In(ui.Gold))
		s.Text(c.effect, x+keysWidth, y, ui.Body.In(ui.Mist))
	}
}
