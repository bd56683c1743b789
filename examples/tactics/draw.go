package main

import (
	"fmt"
	"image/color"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/ebitenutil"
	"github.com/hajimehoshi/ebiten/v2/vector"

	"github.com/archenav/arche-nav/nav"
)

var (
	grass, forest, rock = color.RGBA{96, 132, 78, 255}, color.RGBA{38, 84, 48, 255}, color.RGBA{70, 70, 78, 255}
	wood, cliff         = color.RGBA{120, 62, 20, 255}, color.RGBA{235, 190, 120, 255}
	soil                = color.RGBA{52, 72, 46, 255}
	inRange             = color.NRGBA{150, 200, 255, 110}
	ours, spent         = color.RGBA{40, 90, 210, 255}, color.RGBA{80, 90, 125, 255}
	theirs, fleeing     = color.RGBA{190, 50, 40, 255}, color.RGBA{200, 130, 30, 255}
	target              = color.RGBA{255, 240, 60, 255}
)

func (g *game) Draw(screen *ebiten.Image) {
	screen.Fill(soil)
	g.drawBoard(screen)
	status := "The goblins move."
	switch {
	case len(g.side(true)) == 0:
		status = "You have won. Click to play again."
	case len(g.side(false)) == 0:
		status = "You have lost. Click to play again."
	case len(g.waiting) == 0:
		status = fmt.Sprintf("Click a unit, a cell to move, or a ringed goblin to strike. Space ends the turn. Moves left: %g.", g.selected.points)
	}
	if g.playersTurn() {
		status += g.drawRange(screen)
	}
	g.drawFences(screen)
	for _, u := range g.units {
		g.drawUnit(screen, u)
	}
	ebitenutil.DebugPrintAt(screen, status, 6, screen.Bounds().Dy()-statusHeight+3)
}

func (g *game) drawBoard(screen *ebiten.Image) {
	for y := range g.grid.Height() {
		for x := range g.grid.Width() {
			c, ink := nav.Cell{X: x, Y: y}, grass
			if g.grid.Blocked(c) {
				ink = rock
			} else if g.grid.Cost(c) == forestCost {
				ink = forest
			}
			g.fill(screen, c, ink)
		}
	}
}

func (g *game) drawFences(screen *ebiten.Image) {
	for side := range g.grid.Fences(g.grid.Bounds()) {
		if g.grid.Fence(side.To, side.From) {
			line(screen, side.A, side.B, 6, wood)
			continue
		}
		line(screen, side.A, side.B, 3, cliff)
		for _, share := range []float64{0.25, 0.5, 0.75} { // hatches that point downhill
			p := side.A.Lerp(side.B, share)
			line(screen, p, p.Add(side.B.Sub(side.A).Unit().Perp().Scale(8)), 2, cliff)
		}
	}
}

// drawRange shows the move range and the route to the pointer, and returns what that costs in words.
func (g *game) drawRange(screen *ebiten.Image) string {
	for _, r := range g.reached {
		g.fill(screen, r.Cell, inRange)
	}
	route := g.finder.RouteTo(g.hovered())
	steps := route.AppendSteps(nil)
	if len(steps) < 2 {
		return ""
	}
	for i, c := range steps[1:] {
		line(screen, g.grid.Center(steps[i]), g.grid.Center(c), 3, color.White)
		disc(screen, g.grid.Center(c), 4, color.White)
	}
	return fmt.Sprintf(" This route costs %g.", route.Cost)
}

func (g *game) drawUnit(screen *ebiten.Image, u *unit) {
	at, ink, name := g.grid.Center(u.cell), ours, "K"
	if step := g.ticks / ticksPerStep; u == g.walker && step+1 < len(g.walk) {
		at = g.grid.Center(g.walk[step]).Lerp(g.grid.Center(g.walk[step+1]), float64(g.ticks%ticksPerStep)/ticksPerStep)
	}
	switch {
	case u.flees():
		ink, name = fleeing, "G"
	case u.enemy:
		ink, name = theirs, "G"
	case u.reach > 1:
		name = "A"
	}
	if u.struck && !u.enemy {
		ink = spent
	}
	if g.playersTurn() && u == g.selected {
		disc(screen, at, 19, color.White)
	} else if g.playersTurn() && g.canStrike(g.selected, g.selected.cell, u) {
		disc(screen, at, 20, target)
	}
	disc(screen, at, 16, ink)
	ebitenutil.DebugPrintAt(screen, fmt.Sprint(name, u.health), int(at.X)-7, int(at.Y)-8)
}

// fill draws a cell, square or hexagon, by its sides.
func (g *game) fill(screen *ebiten.Image, c nav.Cell, ink color.Color) {
	var outline vector.Path
	for side := range g.grid.Sides(c) {
		p := side.A.Lerp(g.grid.Center(c), 0.04)
		outline.LineTo(float32(p.X), float32(p.Y))
	}
	var options vector.DrawPathOptions
	options.ColorScale.ScaleWithColor(ink)
	vector.FillPath(screen, &outline, nil, &options)
}

func line(screen *ebiten.Image, a, b nav.Vec, width float32, ink color.Color) {
	vector.StrokeLine(screen, float32(a.X), float32(a.Y), float32(b.X), float32(b.Y), width, ink, false)
}

func disc(screen *ebiten.Image, p nav.Vec, radius float32, ink color.Color) {
	vector.FillCircle(screen, float32(p.X), float32(p.Y), radius, ink, true)
}
