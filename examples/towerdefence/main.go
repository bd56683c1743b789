// Towerdefence is a maze of towers: click to build or sell one. Any number of creeps follow one field to the exit,
// and a tower that would seal the maze is refused.
package main

import (
	"fmt"
	"image/color"
	"log"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"
	"github.com/hajimehoshi/ebiten/v2/vector"
	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
	"github.com/archenav/arche-nav/systems/overlay"
)

const (
	columns, rows, tile                    = 21, 13, 40
	radius, reach                          = 11, 2 * tile // of a creep, and of a tower's fire
	toExit              components.FieldID = 1
)

var entry, exit = nav.Vec{X: tile / 2, Y: rows * tile / 2}, nav.Vec{X: (columns - 0.5) * tile, Y: rows * tile / 2}

type creep struct {
	entity ecs.Entity
	at     nav.Vec
	health int
}

type game struct {
	world                  ecs.World
	grid                   *nav.Grid
	plugin                 *systems.Plugin
	overlay                *overlay.Overlay
	towers                 map[nav.Cell]ecs.Entity
	creeps                 []creep
	ticks, killed, escaped int
}

func newGame() *game {
	grid, err := nav.NewGrid(nav.GridConfig{Width: columns, Height: rows, CellSize: tile})
	if err != nil {
		log.Fatal(err)
	}
	g := &game{world: ecs.NewWorld(), grid: grid, towers: map[nav.Cell]ecs.Entity{}}
	g.plugin = systems.New(grid, systems.Config{Fields: []systems.Field{systems.DistanceField{ID: toExit}}})
	g.plugin.Initialize(&g.world)
	g.overlay = overlay.New(g.plugin)
	g.overlay.Layers = overlay.Walls | overlay.Heat | overlay.Arrows | overlay.Agents
	sources := generic.NewMap2[components.Position, components.FieldSource](&g.world)
	sources.NewWith(&components.Position{X: exit.X, Y: exit.Y}, &components.FieldSource{Fields: toExit})
	return g
}

// mayBuild reports whether the entry and every creep would still have a way out.
func (g *game) mayBuild(c nav.Cell) bool {
	from := []nav.Vec{entry}
	for _, creep := range g.creeps {
		from = append(from, creep.at)
	}
	site := nav.Rect{Min: c, Max: nav.Cell{X: c.X + 1, Y: c.Y + 1}}
	return !g.grid.Blocked(c) && g.plugin.StaysJoined(site, components.PathRequest{Goal: exit, Radius: radius}, from...)
}

func (g *game) buildOrSell(c nav.Cell) {
	if tower, ok := g.towers[c]; ok {
		g.world.RemoveEntity(tower)
		delete(g.towers, c)
	} else if g.mayBuild(c) {
		towers, at := generic.NewMap2[components.Position, components.Obstacle](&g.world), components.Position(g.grid.Center(c))
		g.towers[c] = towers.NewWith(&at, &components.Obstacle{})
	}
}

func (g *game) tick() {
	creeps := generic.NewMap3[components.Position, components.Agent, components.FieldFollower](&g.world)
	if g.ticks++; g.ticks%30 == 1 {
		at, agent := components.Position(entry), components.Agent{Radius: radius, MaxSpeed: 2.5 * tile}
		g.creeps = append(g.creeps, creep{creeps.NewWith(&at, &agent, &components.FieldFollower{Field: toExit}), entry, 100 + g.ticks/20})
	}
	g.plugin.Update(&g.world)
	for c := range g.towers { // each burns the oldest creep in reach
		if i := slices.IndexFunc(g.creeps, func(k creep) bool { return k.at.Dist(g.grid.Center(c)) < reach }); i >= 0 {
			g.creeps[i].health -= 3
		}
	}
	left := g.creeps[:0]
	for _, k := range g.creeps {
		at, agent, _ := creeps.Get(k.entity)
		switch k.at = at.Vec(); {
		case k.health <= 0:
			g.killed++
		case agent.InRange:
			g.escaped++
		default:
			left = append(left, k)
			continue
		}
		g.world.RemoveEntity(k.entity)
	}
	g.creeps = left
}

func (g *game) hovered() nav.Cell {
	x, y := ebiten.CursorPosition()
	cell, _ := g.grid.CellAt(nav.Vec{X: float64(x), Y: float64(y)})
	return cell
}

func (g *game) Update() error {
	if inpututil.IsMouseButtonJustPressed(ebiten.MouseButtonLeft) {
		g.buildOrSell(g.hovered())
	}
	g.tick()
	ebiten.SetWindowTitle(fmt.Sprintf("Click to build or sell a tower. %d killed, %d escaped.", g.killed, g.escaped))
	return nil
}

func (g *game) Draw(screen *ebiten.Image) {
	g.overlay.Draw(screen, &g.world, ebiten.GeoM{})
	c, ink := g.hovered(), color.RGBA{R: 255, A: 255}
	if g.mayBuild(c) {
		ink = color.RGBA{G: 255, A: 255}
	}
	vector.StrokeRect(screen, float32(c.X*tile), float32(c.Y*tile), tile, tile, 3, ink, false)
}

func (g *game) Layout(int, int) (int, int) { return columns * tile, rows * tile }

func main() {
	ebiten.SetWindowSize(columns*tile, rows*tile)
	if err := ebiten.RunGame(newGame()); err != nil {
		log.Fatal(err)
	}
}
