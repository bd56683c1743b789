// Horde is one player against hundreds: the arrow keys or WASD walk, Space blasts the horde back, and Shift slows
// time. All hunt by one field, and the game runs at the display's own rate.
package main

import (
	"fmt"
	"image/color"
	"log"
	"math/rand/v2"
	"slices"
	"time"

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
	columns, rows, tile                    = 60, 40, 16
	hordeSize, radius                      = 400, 6
	speed, blastRange                      = 7 * tile, 7 * tile
	scent               components.FieldID = 1
)

type game struct {
	world   ecs.World
	grid    *nav.Grid
	plugin  *systems.Plugin
	overlay *overlay.Overlay
	agents  generic.Map[components.Agent]
	rng     *rand.Rand
	player  ecs.Entity
	horde   []ecs.Entity
	bitten  int // ticks
	last    time.Time
}

func newGame() *game {
	grid, err := nav.NewGrid(nav.GridConfig{Width: columns, Height: rows, CellSize: tile})
	for i := 0; i < 12 && err == nil; i++ {
		c := nav.Cell{X: 7 + i%4*14, Y: 6 + i/4*12}
		err = grid.SetBlockedRect(nav.Rect{Min: c, Max: nav.Cell{X: c.X + 2 + i%3*2, Y: c.Y + 6 - i%3*2}}, true)
	}
	if err != nil {
		log.Fatal(err)
	}
	g := &game{world: ecs.NewWorld(), grid: grid, rng: rand.New(rand.NewPCG(1, 1)), last: time.Now()}
	g.plugin = systems.New(grid, systems.Config{Fields: []systems.Field{systems.DistanceField{ID: scent}}, EachTick: g.tick})
	g.plugin.Initialize(&g.world)
	g.agents, g.overlay = generic.NewMap[components.Agent](&g.world), overlay.New(g.plugin)
	g.overlay.Layers = overlay.Walls
	players := generic.NewMap3[components.Position, components.Agent, components.FieldSource](&g.world)
	g.player = players.NewWith(&components.Position{X: 30 * tile, Y: 20 * tile},
		&components.Agent{Radius: radius, MaxSpeed: speed, MaxAccel: 8 * speed, Manual: true, Priority: 99}, &components.FieldSource{Fields: scent})
	return g
}

// tick is the game's part of each fixed tick.
func (g *game) tick(w *ecs.World) {
	if len(g.horde) < hordeSize {
		hunters := generic.NewMap3[components.Position, components.Agent, components.FieldFollower](w)
		at := components.Position(g.grid.Center(nav.Cell{X: g.rng.IntN(columns), Y: g.rng.IntN(2) * (rows - 1)}))
		agent := components.Agent{Radius: radius, MaxSpeed: float64(2*tile + g.rng.IntN(2*tile))}
		g.horde = append(g.horde, hunters.NewWith(&at, &agent, &components.FieldFollower{Field: scent}))
	}
	if slices.ContainsFunc(g.horde, func(e ecs.Entity) bool { return g.agents.Get(e).InRange }) {
		g.bitten++
	}
}

func (g *game) blast() {
	from, _ := g.plugin.Position(g.player)
	for _, e := range g.horde {
		if at, _ := g.plugin.Position(e); at.Dist(from) < blastRange && g.grid.LineOfSight(from, at, 0) {
			g.plugin.Push(e, at.Sub(from).Unit().Scale(blastRange-at.Dist(from)/2), 0.5)
		}
	}
}

func held(keys ...ebiten.Key) float64 {
	if slices.ContainsFunc(keys, ebiten.IsKeyPressed) {
		return 1
	}
	return 0
}

func (g *game) Update() error {
	g.agents.Get(g.player).Preferred = nav.Vec{
		X: held(ebiten.KeyD, ebiten.KeyArrowRight) - held(ebiten.KeyA, ebiten.KeyArrowLeft),
		Y: held(ebiten.KeyS, ebiten.KeyArrowDown) - held(ebiten.KeyW, ebiten.KeyArrowUp),
	}.Unit().Scale(speed)
	if inpututil.IsKeyJustPressed(ebiten.KeySpace) {
		g.blast()
	}
	frame := time.Since(g.last)
	g.last = g.last.Add(frame)
	g.plugin.Advance(&g.world, frame.Seconds()/(1+4*held(ebiten.KeyShift)))
	ebiten.SetWindowTitle(fmt.Sprintf("Arrows: walk. Space: blast. Shift: slow. Bitten for %d s.", g.bitten/60))
	return nil
}

func (g *game) Draw(screen *ebiten.Image) {
	g.overlay.Draw(screen, &g.world, ebiten.GeoM{})
	draw := func(e ecs.Entity, ink color.RGBA) {
		at, _ := g.plugin.DrawPosition(e)
		nose := at.Add(g.agents.Get(e).Facing.Scale(radius / 2))
		vector.FillCircle(screen, float32(at.X), float32(at.Y), radius, ink, false)
		vector.FillCircle(screen, float32(nose.X), float32(nose.Y), radius/3, color.Black, false)
	}
	for _, e := range g.horde {
		draw(e, color.RGBA{R: 110, G: 190, B: 90, A: 255})
	}
	draw(g.player, color.RGBA{R: 255, G: 210, B: 80, A: 255})
}

func (g *game) Layout(int, int) (int, int) { return columns * tile, rows * tile }

func main() {
	ebiten.SetTPS(ebiten.SyncWithFPS)
	ebiten.SetWindowSize(columns*tile, rows*tile)
	if err := ebiten.RunGame(newGame()); err != nil {
		log.Fatal(err)
	}
}
