package scenes

import (
	"fmt"

	"github.com/archenav/arche-nav/demo/internal/art"
	"github.com/archenav/arche-nav/demo/internal/siege"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/nav"
)

const (
	statusHeight = 58
	buttonHeight = 30
	sideWidth    = 164
)

func (g *gameScene) drawPanels(s ui.Screen, view ui.Box) {
	g.drawStatus(s, view)
	g.drawToolbar(s, view)
	g.drawLensPanel(s, view)
	g.drawMinimap(s, view)
	g.drawCrowdPanel(s, view)
	switch tally := g.game.Tally(); {
	case tally.Outcome != siege.Playing:
		g.drawOutcome(s, view)
	case tally.Ticks < 10*siege.TPS:
		drawNotice(s, view, fmt.Sprintf("Raiders are coming! Beat %d raids before %d villagers are carried off.",
			siege.Raids, tally.Bearable))
	case tally.NextRaid > 0 && tally.NextRaid-tally.Ticks < 4*siege.TPS:
		drawNotice(s, view, fmt.Sprintf("Raid %d is gathering at the ringed camps.", tally.Raid+1))
	}
}

func (g *gameScene) drawStatus(s ui.Screen, view ui.Box) {
	t := g.game.Tally()
	panel := ui.Box{X: view.X, Y: view.Y, W: 800, H: statusHeight}
	s.Panel(panel)
	x, upper, lower := panel.X+14, panel.Y+21, panel.Y+42
	figure := func(width float64, value, label string, color ui.Color) {
		s.Text(value, x, upper, ui.Heading.In(color))
		s.Text(label, x, lower, ui.Small)
		x += width
	}
	counter := func(icon art.Sprite, size float64, value int, label string) {
		s.Sprite(icon, nav.Vec{X: x + 14, Y: panel.Center().Y}, size, ui.White)
		x += 36
		figure(70, grouped(value), label, ui.Paper)
	}
	figure(88, grouped(int(t.Score)), "score", ui.Gold)
	counter(art.Coin, 22, int(t.Coins), "coins")
	counter(art.Villager+1, 38, t.Alive[siege.Villager], "villagers")
	counter(art.Guard, 38, t.Alive[siege.Guard], "guards")
	counter(art.Raider, 38, t.Alive[siege.Raider], "raiders")

	raid, next := fmt.Sprintf("Raid %d/%d", t.Raid, siege.Raids), "no more to come"
	if g.config.Endless {
		raid = fmt.Sprintf("Raid %d", t.Raid)
	}
	if t.NextRaid > 0 {
		next = "next in " + clock(t.NextRaid-t.Ticks)
	}
	figure(112, raid, next, ui.Paper)

	meter := ui.Box{X: x, Y: upper - 5, W: panel.Right() - 14 - x, H: 10}
	s.Meter(meter, float64(t.Lost+t.Captives)/float64(t.Bearable), ui.Gold)
	if meter.W *= min(float64(t.Lost)/float64(t.Bearable), 1); t.Lost > 0 {
		s.RoundRect(meter, 5, ui.Red)
	}
	s.Text(fmt.Sprintf("%d/%d lost, %d seized", t.Lost, t.Bearable, t.Captives), x, lower, ui.Small)
}

func (g *gameScene) drawToolbar(s ui.Screen, view ui.Box) {
	const width, height = 540, 68
	panel := view.Centered(width, height)
	panel.Y = view.Bottom() - height
	s.Panel(panel)
	row, hint := panel.Inset(10).CutTop(buttonHeight)
	s.Row(row, ui.Center, g.tools.buttons(g.game)...)
	s.Text(g.tools.hint(), hint.Center().X, hint.Y+14, ui.Small.Aligned(ui.Center))
}

func (g *gameScene) drawLensPanel(s ui.Screen, view ui.Box) {
	buttons := g.lenses.buttons()
	panel := ui.Box{X: view.Right() - sideWidth, Y: view.Y, W: sideWidth, H: 34 + 28*float64(len(buttons))}
	s.Panel(panel)
	title, list := panel.Inset(8).CutTop(21)
	s.Text("Debug overlay", title.X+4, title.Y+8, ui.Small)
	for i, button := range buttons {
		s.Button(list.Tile(i, 1, len(buttons), 3), button)
	}
}

func (g *gameScene) drawCrowdPanel(s ui.Screen, view ui.Box) {
	panel := ui.Box{X: view.X, Y: view.Bottom() - 68, W: 196, H: 68}
	s.Panel(panel)
	row, note := panel.Inset(10).CutTop(buttonHeight)
	s.Row(row, ui.Left, ui.Button{Label: "−", Click: func() { g.resize(-1) }})
	s.Row(row, ui.Right, ui.Button{Label: "+", Click: func() { g.resize(1) }})
	s.Text(grouped(g.game.Crowd())+" people", row.Center().X, row.Center().Y, ui.Strong.Aligned(ui.Center))
	text := brief(g.tickTime) + " a tick"
	if g.game.Crowd() < g.config.Agents {
		text = "all that fit; " + text
	}
	s.Text(text, note.Center().X, note.Y+14, ui.Small.Aligned(ui.Center))
}

// drawMinimap draws the whole level, with the fighters on it. A click there moves the camera.
func (g *gameScene) drawMinimap(s ui.Screen, view ui.Box) {
	grid := g.game.Grid
	world := ui.Area(grid, grid.Bounds())
	height := float64(int(min(max((sideWidth-12)*world.H/world.W, 40), sideWidth))) + 12
	panel := ui.Box{X: view.Right() - sideWidth, Y: view.Bottom() - height, W: sideWidth, H: height}
	camera := ui.Fit(grid, panel.Inset(6))
	s.Panel(panel)
	s.Catch(panel, func() { g.camera.Target = camera.ToWorld(s.Pointer.At) })
	s.Clipped(camera.View, func() {
		g.backdrop.DrawOverview(s.Canvas, &camera)
		s.Rect(camera.View, ui.Night.Faded(0.35))
		for _, camp := range g.painter.camps {
			s.Sprite(art.Tent, camera.ToScreen(camp.At), 12, ui.White)
		}
		for person := range g.game.People() {
			if person.Role != siege.Villager {
				s.Sprite(art.Disc, camera.ToScreen(person.At), 3.5, [...]ui.Color{siege.Guard: ui.Blue, siege.Raider: ui.Red}[person.Role])
			}
		}
		s.Frame(camera.Project(g.camera.Visible()), 1, ui.White)
	})
}

func drawNotice(s ui.Screen, view ui.Box, text string) {
	box := view.Centered(s.Width(text, ui.Strong)+36, 34)
	box.Y = view.Y + statusHeight + margin
	s.RoundRect(box, 17, 0x8f1f28e8)
	s.Text(text, box.Center().X, box.Center().Y, ui.Strong.Aligned(ui.Center))
}

func (g *gameScene) drawOutcome(s ui.Screen, view ui.Box) {
	t := g.game.Tally()
	title, color := "The town has fallen", ui.Red
	if t.Outcome == siege.Victory {
		title, color = "The town is saved", ui.Green
	}
	panel := view.Centered(460, 214)
	s.Panel(panel)
	x := panel.Center().X
	s.Text(title, x, panel.Y+46, ui.Title.In(color).Aligned(ui.Center))
	s.Text(fmt.Sprintf("Score %s   Best %s", grouped(int(t.Score)), grouped(g.best)), x, panel.Y+94, ui.Heading.Aligned(ui.Center))
	s.Text(fmt.Sprintf("%s raiders beaten, %s villagers lost", grouped(t.Defeated), grouped(t.Lost)),
		x, panel.Y+126, ui.Body.In(ui.Mist).Aligned(ui.Center))
	s.Row(ui.Box{X: panel.X, Y: panel.Y + 156, W: panel.W, H: 36}, ui.Center, ui.Button{Key: "R", Label: "Play again", On: true, Click: g.restart})
}
