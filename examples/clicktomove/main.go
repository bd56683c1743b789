// Clicktomove is the smallest Ebiten game with navigation: click, and the hero walks there.
// A right click builds or removes a wall, and Tab shows the search behind the route.
package main

import (
	"log"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"
	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
	"github.com/archenav/arche-nav/systems/overlay"
)

// The world is measured in pixels, so it needs no camera.
const columns, rows, tile = 20, 15, 32

type game struct {
	world   ecs.World
	grid    *nav.Grid
	plugin  *systems.Plugin
	overlay *overlay.Overlay
	hero    ecs.Entity
}

func newGame() (*game, error) {
	grid, err := nav.NewGrid(nav.GridConfig{Width: columns, Height: rows, CellSize: tile})
	if err != nil {
		return nil, err
	}
	wall := nav.Rect{Min: nav.Cell{X: 9, Y: 2}, Max: nav.Cell{X: 11, Y: 12}}
	if err := grid.SetBlockedRect(wall, true); err != nil {
		return nil, err
	}

	g := &game{world: ecs.NewWorld(), grid: grid, plugin: systems.New(grid, systems.Config{})}
	g.plugin.Initialize(&g.world)
	g.overlay = overlay.New(g.plugin)
	agents := generic.NewMap2[components.Position, components.Agent](&g.world)
	g.hero = agents.NewWith(&components.Position{X: 80, Y: 240}, &components.Agent{Radius: 12, MaxSpeed: 160})
	return g, nil
}

func (g *game) Update() error {
	x, y := ebiten.CursorPosition()
	cursor := nav.Vec{X: float64(x), Y: float64(y)}
	if inpututil.IsMouseButtonJustPressed(ebiten.MouseButtonLeft) {
		g.plugin.Request(g.hero, components.PathRequest{Goal: cursor, Partial: true})
	}
	if cell, ok := g.grid.CellAt(cursor); ok && inpututil.IsMouseButtonJustPressed(ebiten.MouseButtonRight) {
		if err := g.grid.SetBlocked(cell, !g.grid.Blocked(cell)); err != nil {
			return err
		}
	}
	if inpututil.IsKeyJustPressed(ebiten.KeyTab) {
		g.overlay.Layers ^= overlay.Search | overlay.JumpPoints
	}
	g.plugin.Update(&g.world)
	return nil
}

func (g *game) Draw(screen *ebiten.Image) { g.overlay.Draw(screen, &g.world, ebiten.GeoM{}) }

func (g *game) Layout(int, int) (int, int) { return columns * tile, rows * tile }

func main() {
	g, err := newGame()
	if err != nil {
		log.Fatal(err)
	}
	ebiten.SetWindowTitle("Left click: walk. Right click: wall. Tab: search.")
	if err := ebiten.RunGame(g); err != nil {
		log.Fatal(err)
	}
}
