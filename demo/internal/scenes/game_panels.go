package scenes

import (
	"fmt"

	"github.com/archenav/arche-nav/demo/internal/art"
	"github.com/archenav/arche-nav/demo/internal/siege"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/nav"
)

const (
	buttonHeight = 30
	crowdHeight  = 64
	sideWidth    = 156
)

func (g *gameScene) drawPanels(s ui.Screen, view ui.Box) {
	g.drawStatus(s, view)
	tools := g.tools.buttons(g.game)
	drawMenu(s, view.X, view.Bottom()-crowdHeight-8-menuHeight(tools), "Orders", tools)
	g.drawCrowdPanel(s, view)
	drawMenu(s, view.Right()-sideWidth, view.Y, "Debug overlay", g.lenses.buttons())
	g.drawMinimap(s, view)
	drawPill(s, view.At(0.5, 1).Sub(nav.Vec{Y: 6}), g.tools.hint(), ui.Small.In(ui.Paper), ui.Night.Faded(0.8))
	if g.tally.Outcome != siege.Playing {
		g.drawOutcome(s, view)
	} else if news := news(g.tally); news != "" {
		drawPill(s, view.At(0.5, 0).Add(nav.Vec{Y: 10}), news, ui.Strong, 0x8f1f28e8)
	}
}

func news(t siege.Tally) string {
	switch {
	case t.Ticks < 10*siege.TPS:
		return fmt.Sprintf("Raiders are coming! Beat %d raids before %d villagers are carried off.", siege.Raids, t.Bearable)
	case t.NextRaid > 0 && t.NextRaid-t.Ticks < 4*siege.TPS:
		return fmt.Sprintf("Raid %d is gathering at the ringed camps.", t.Raid+1)
	}
	return ""
}

func (g *gameScene) drawStatus(s ui.Screen, view ui.Box) {
	t := g.tally
	panel := ui.Box{X: view.X, Y: view.Y, W: sideWidth, H: 222}
	s.Panel(panel)
	left, right, y := panel.X+12, panel.Right()-12, panel.Y+22
	s.Text("Score", left, y+2, ui.Small)
	s.Text(grouped(int(t.Score)), right, y, ui.Heading.In(ui.Gold).Aligned(ui.Right))
	y += 4
	counter := func(icon art.Sprite, size float64, label string, value int) {
		y += 26
		s.Sprite(icon, nav.Vec{X: left + 10, Y: y}, size, ui.White)
		s.Text(label, left+28, y, ui.Small)
		s.Text(grouped(value), right, y, ui.Strong.Aligned(ui.Right))
	}
	counter(art.Coin, 17, "Coins", int(t.Coins))
	counter(art.Villager+1, 28, "Villagers", t.Alive[siege.Villager])
	counter(art.Guard, 28, "Guards", t.Alive[siege.Guard])
	counter(art.Raider, 28, "Raiders", t.Alive[siege.Raider])

	raid := fmt.Sprintf("Raid %d of %d", t.Raid, siege.Raids)
	if g.config.Endless {
		raid = fmt.Sprintf("Raid %d", t.Raid)
	}
	s.Text(raid, left, y+32, ui.Strong)
	if t.NextRaid > 0 {
		s.Text(clock(t.NextRaid-t.Ticks), right, y+32, ui.Body.In(ui.Mist).Aligned(ui.Right))
	}
	meter := ui.Box{X: left, Y: y + 48, W: right - left, H: 10}
	s.Meter(meter, float64(t.Lost+t.Captives)/float64(t.Bearable), ui.Gold)
	if meter.W *= min(float64(t.Lost)/float64(t.Bearable), 1); t.Lost > 0 {
		s.RoundRect(meter, 5, ui.Red)
	}
	s.Text(fmt.Sprintf("%d/%d lost", t.Lost, t.Bearable), left, y+73, ui.Small.In(ui.Red))
	s.Text(fmt.Sprintf("%d seized", t.Captives), right, y+73, ui.Small.In(ui.Gold).Aligned(ui.Right))
}

func menuHeight(buttons []ui.Button) float64 { return 34 + 28*float64(len(buttons)) }

// drawMenu draws a list of buttons under a title.
func drawMenu(s ui.Screen, x, y float64, title string, buttons []ui.Button) {
	panel := ui.Box{X: x, Y: y, W: sideWidth, H: menuHeight(buttons)}
	s.Panel(panel)
	top, list := panel.Inset(8).CutTop(21)
	s.Text(title, top.X+4, top.Y+8, ui.Small)
	for i, button := range buttons {
		s.Button(list.Tile(i, 1, len(buttons), 3), button)
	}
}

func (g *gameScene) drawCrowdPanel(s ui.Screen, view ui.Box) {
	panel := ui.Box{X: view.X, Y: view.Bottom() - crowdHeight, W: sideWidth, H: crowdHeight}
	s.Panel(panel)
	row, note := panel.Inset(8).CutTop(buttonHeight)
	s.Row(row, ui.Left, ui.Button{Label: "−", Click: func() { g.resize(-1) }})
	s.Row(row, ui.Right, ui.Button{Label: "+", Click: func() { g.resize(1) }})
	label := "people"
	if g.game.Crowd() < g.config.Agents {
		label = "fit this level"
	}
	s.Text(grouped(g.game.Crowd()), row.Center().X, row.Y+7, ui.Strong.Aligned(ui.Center))
	s.Text(label, row.Center().X, row.Y+22, ui.Small.Aligned(ui.Center))
	s.Text(brief(g.tickTime)+" a tick", note.Center().X, note.Y+13, ui.Small.Aligned(ui.Center))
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

// drawPill draws a line of text on a rounded backing, centred on a point.
func drawPill(s ui.Screen, at nav.Vec, text string, style ui.Style, backing ui.Color) {
	box := ui.Box{X: at.X, Y: at.Y}.Centered(s.Width(text, style)+2*style.Size, 2*style.Size)
	s.RoundRect(box, style.Size, backing)
	s.Text(text, at.X, at.Y, style.Aligned(ui.Center))
}

func (g *gameScene) drawOutcome(s ui.Screen, view ui.Box) {
	t := g.tally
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
