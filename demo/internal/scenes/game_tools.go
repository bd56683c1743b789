package scenes

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/demo/internal/siege"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/nav"
)

type tool int

const (
	orderTool tool = iota
	wallTool
	gateTool
	removeTool
)

// tools turns the player's clicks into orders and buildings.
type tools struct {
	chosen   tool
	dragging bool // a squad's banner
	squad    int
	last     nav.Vec // where the pointer was in the world, a tick ago
}

func (t *tools) buttons(game *siege.Game) []ui.Button {
	labels := []string{"Send guards", fmt.Sprintf("Wall (%d)", siege.WallPrice), fmt.Sprintf("Gate (%d)", siege.GatePrice), "Remove"}
	var buttons []ui.Button
	for i, label := range labels {
		buttons = append(buttons, ui.Button{
			Key: fmt.Sprint(i + 1), Label: label, On: t.chosen == tool(i), Click: func() { t.chosen = tool(i) },
		})
	}
	gates := ui.Button{Key: "G", Label: "Shut gates", Click: func() { game.SetGates(game.GatesShut()) }}
	if game.GatesShut() {
		gates.Label = "Open gates"
	}
	return append(buttons, gates)
}

func (t *tools) hint() string {
	return [...]string{
		orderTool:  "Click to send the nearest squad, or drag a banner. Click a gate to shut it.",
		wallTool:   "Drag to build. Raiders go round a wall or break it, whichever is shorter.",
		gateTool:   "Click a gap between walls to hang a gate, or a gate to open or shut it.",
		removeTool: "Drag over walls and gates. An unharmed wall is paid back.",
	}[t.chosen]
}

func (t *tools) control(game *siege.Game, camera *ui.Camera, pointer *ui.Pointer) {
	for i := range removeTool + 1 {
		if ui.Pressed(ebiten.KeyDigit1 + ebiten.Key(i)) {
			t.chosen = i
		}
	}
	if ui.Pressed(ebiten.KeyG) {
		game.SetGates(game.GatesShut())
	}
	at := camera.ToWorld(pointer.At)
	if pointer.Clicked {
		t.last = at
		t.click(game, at)
	}
	if t.dragging = t.dragging && pointer.Held; t.dragging {
		game.Order(t.squad, at)
	}
	if pointer.Held {
		t.drag(game, at)
	}
	t.last = at
}

// click and drag drop refusals, as the cursor already shows them.
func (t *tools) click(game *siege.Game, at nav.Vec) {
	cell, inside := game.Grid.CellAt(at)
	switch {
	case !inside || t.chosen == wallTool || t.chosen == removeTool || game.ToggleGate(cell):
	case t.chosen == gateTool:
		_ = game.BuildGate(cell)
	default:
		t.dragging, t.squad = true, game.NearestSquad(at)
	}
}

func (t *tools) drag(game *siege.Game, to nav.Vec) {
	for cell := range stroke(game.Grid, t.last, to) {
		switch t.chosen {
		case wallTool:
			_ = game.BuildWall(cell)
		case removeTool:
			game.Demolish(cell)
		}
	}
}

// stroke yields the cells of a grid along a line, with no gaps; some of them more than once.
func stroke(grid *nav.Grid, from, to nav.Vec) iter.Seq[nav.Cell] {
	return func(yield func(nav.Cell) bool) {
		steps := math.Ceil(from.Dist(to)/grid.CellSize()) + 1
		for i := range int(steps) + 1 {
			if cell, ok := grid.CellAt(from.Lerp(to, float64(i)/steps)); ok && !yield(cell) {
				return
			}
		}
	}
}

// drawCursor shows what a click would do.
func (t *tools) drawCursor(p *townPainter, pointer *ui.Pointer) {
	at := p.camera.ToWorld(pointer.At)
	cell, inside := p.game.Grid.CellAt(at)
	if !inside || pointer.Covered {
		return
	}
	var refusal error
	area, color := nav.Rect{Min: cell, Max: nav.Cell{X: cell.X + 1, Y: cell.Y + 1}}, ui.Green
	switch barrier := p.game.BarrierAt(cell); {
	case t.dragging:
		return
	case barrier != nil && (barrier.Gate && t.chosen != wallTool || t.chosen == removeTool):
		area, color = barrier.Area, ui.Gold
	case t.chosen == wallTool:
		area, refusal = p.game.PlanWall(cell)
	case t.chosen == gateTool:
		area, refusal = p.game.PlanGate(cell)
	case t.chosen == removeTool:
		color = ui.Mist
	default:
		if squad := p.game.NearestSquad(at); squad >= 0 {
			p.Line(p.camera.ToScreen(p.game.Squads()[squad].Banner), pointer.At, 1.5, ui.White.Faded(0.45))
			p.drawBanner(pointer.At, ui.White.Faded(0.5))
		}
		return
	}
	if refusal != nil {
		color = ui.Red
	}
	if refusal != nil && !errors.Is(refusal, siege.ErrTaken) { // which is plain to see
		label := ui.Box{X: pointer.At.X + 16, Y: pointer.At.Y + 12, W: p.Width(refusal.Error(), ui.Small) + 14, H: 22}
		p.RoundRect(label, 6, ui.Night.Faded(0.85))
		p.Text(refusal.Error(), label.X+7, label.Center().Y, ui.Small.In(ui.Paper))
	}
	box := p.camera.Project(ui.Area(p.game.Grid, area))
	p.Rect(box, color.Faded(0.35))
	p.Frame(box.Inset(-2), 2, color)
}
