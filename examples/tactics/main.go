// Tactics is a turn-based battle among forests, thin walls and ledges, on squares or, with -hex, on hexagons.
// Click a unit to see its range, point at a cell for the route, and click to move or strike. Space ends the turn.
// Goblins approach by a distance field, and when wounded run by a flee map. It needs package nav alone.
package main

import (
	"flag"
	"log"
	"math"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"

	"github.com/archenav/arche-nav/nav"
)

const ticksPerStep, statusHeight = 7, 22

type game struct {
	*battle
	selected *unit
	reached  []nav.Reached // of the selected unit
	waiting  []*unit       // the goblins who have yet to move

	// The move that is being shown.
	walker *unit
	walk   []nav.Cell
	ticks  int
}

func newGame(hexagons bool) (*game, error) {
	b, err := newBattle(hexagons)
	if err != nil {
		return nil, err
	}
	g := &game{battle: b}
	g.selectUnit(b.units[0])
	return g, nil
}

func (g *game) over() bool { return len(g.side(true)) == 0 || len(g.side(false)) == 0 }

func (g *game) playersTurn() bool { return g.walker == nil && len(g.waiting) == 0 && !g.over() }

func (g *game) selectUnit(u *unit) { g.selected, g.reached = u, g.moveRange(u) }

func (g *game) show(u *unit, walk []nav.Cell) {
	if len(walk) > 0 {
		g.walker, g.walk, g.ticks = u, walk, 0
	}
}

func (g *game) click(c nav.Cell) {
	switch target := g.unitAt(c); {
	case target == nil:
		g.show(g.selected, g.move(g.selected, c))
	case !target.enemy:
		g.selected = target
	case g.canStrike(g.selected, g.selected.cell, target):
		g.strike(g.selected, target)
	}
	g.selectUnit(g.selected)
}

func (g *game) endTurn() error {
	g.waiting = g.side(true)
	return g.beginTurn(true)
}

// tick shows a move, or lets the next goblin take its own.
func (g *game) tick() error {
	u := g.walker
	if u == nil && len(g.waiting) > 0 {
		g.show(g.waiting[0], g.move(g.waiting[0], g.choose(g.waiting[0])))
	}
	if g.ticks++; u == nil || g.ticks < ticksPerStep*len(g.walk) {
		return nil
	}
	if g.walker = nil; !u.enemy {
		return nil
	}
	if victim := g.victim(u, u.cell); victim != nil {
		g.strike(u, victim)
	}
	if g.waiting = g.waiting[1:]; len(g.waiting) > 0 || g.over() {
		return nil
	}
	err := g.beginTurn(false)
	g.selectUnit(g.side(false)[0])
	return err
}

func (g *game) hovered() nav.Cell {
	x, y := ebiten.CursorPosition()
	c, _ := g.grid.CellAt(nav.Vec{X: float64(x), Y: float64(y)})
	return c
}

func (g *game) Update() error {
	switch click := inpututil.IsMouseButtonJustPressed(ebiten.MouseButtonLeft); {
	case click && g.over():
		fresh, err := newGame(g.grid.Hex())
		if err != nil {
			return err
		}
		*g = *fresh
	case click && g.playersTurn():
		g.click(g.hovered())
	case inpututil.IsKeyJustPressed(ebiten.KeySpace) && g.playersTurn():
		return g.endTurn()
	}
	return g.tick()
}

func (g *game) Layout(int, int) (int, int) {
	_, size := g.grid.Box(g.grid.Bounds())
	return int(math.Ceil(size.X)), int(math.Ceil(size.Y)) + statusHeight
}

func main() {
	hexagons := flag.Bool("hex", false, "play on hexagons")
	flag.Parse()
	g, err := newGame(*hexagons)
	if err != nil {
		log.Fatal(err)
	}
	ebiten.SetWindowTitle("Tactics")
	ebiten.SetWindowSize(g.Layout(0, 0))
	if err := ebiten.RunGame(g); err != nil {
		log.Fatal(err)
	}
}
