package scenes

import (
	"slices"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/demo/internal/siege"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/overlay"
)

// gameScene shows a siege.Game.
type gameScene struct {
	config   siege.Config
	game     *siege.Game
	restarts bool        // a new game is wanted
	best     int         // score
	tally    siege.Tally // which stands still once the game has ended
	tickTime time.Duration

	camera   ui.Camera
	backdrop *ui.Backdrop
	painter  townPainter
	effects  effects
	tools    tools
	lenses   lenses
}

func newGameScene(config siege.Config, view ui.Box) (*gameScene, error) {
	g := &gameScene{config: config, backdrop: ui.NewBackdrop(config.Level)}
	if err := g.start(); err != nil {
		return nil, err
	}
	g.camera = firstLook(g.game.Grid, view)
	return g, nil
}

// firstLook shows the whole level. One with small cells fills the view instead, if that hides little of it.
func firstLook(grid *nav.Grid, view ui.Box) ui.Camera {
	const smallCell, largeCell = 7, 48 // pixels
	const mostHidden = 0.25            // of the level
	camera := ui.Fit(grid, ui.Box{W: view.W - 2*sideWidth, H: view.H}.Inset(2*margin))
	world := ui.Area(grid, grid.Bounds())
	across, down := view.W/world.W, view.H/world.H
	if camera.Zoom*grid.CellSize() < smallCell && min(across, down) > (1-mostHidden)*max(across, down) {
		camera.Zoom = max(across, down)
	}
	camera.View, camera.Zoom = view, min(camera.Zoom, largeCell/grid.CellSize())
	return camera
}

func (g *gameScene) start() error {
	game, err := siege.New(g.config)
	if err != nil {
		return err
	}
	if g.game != nil {
		g.game.Close()
	}
	g.game, g.restarts, g.effects, g.tools = game, false, effects{}, tools{}
	g.tally, g.lenses.overlay = game.Tally(), overlay.New(game.Plugin)
	return nil
}

func (g *gameScene) restart() { g.config.Seed, g.restarts = g.config.Seed+1, true }

// resize starts again with the next larger or smaller crowd.
func (g *gameScene) resize(step int) {
	sizes := []int{100, 250, 500, 1000, 2500, 5000, 10_000}
	i, listed := slices.BinarySearch(sizes, g.config.Agents)
	if !listed && step > 0 {
		i--
	}
	if i += step; i >= 0 && i < len(sizes) {
		g.config.Agents, g.restarts = sizes[i], true
	}
}

func (g *gameScene) control(view ui.Box, pointer *ui.Pointer) error {
	switch {
	case ui.Pressed(ebiten.KeyR):
		g.restart()
	case ui.Pressed(ebiten.KeyMinus, ebiten.KeyNumpadSubtract, ebiten.KeyBracketLeft):
		g.resize(-1)
	case ui.Pressed(ebiten.KeyEqual, ebiten.KeyNumpadAdd, ebiten.KeyBracketRight):
		g.resize(1)
	}
	g.camera.View = view
	g.camera.Steer(g.game.Grid, pointer)
	g.lenses.control()
	g.tools.control(g.game, &g.camera, pointer)
	if g.restarts {
		return g.start()
	}
	g.tally.Coins = g.game.Tally().Coins // they are spent while paused too
	return nil
}

func (g *gameScene) tick() {
	began := time.Now()
	g.game.Tick()
	const averaged = 60 // ticks, roughly
	g.tickTime += (time.Since(began) - g.tickTime) / time.Duration(min(g.game.Tally().Ticks, averaged))
	g.effects.update(g.game)
	if g.tally.Outcome == siege.Playing {
		g.tally = g.game.Tally()
	}
	g.best = max(g.best, int(g.tally.Score))
}

func (g *gameScene) draw(s ui.Screen, view ui.Box) {
	g.backdrop.Draw(s.Canvas, &g.camera)
	g.painter.begin(s.Canvas, &g.camera, g.game)
	g.painter.drawGround()
	g.lenses.draw(s.Canvas, &g.camera, g.game, groundLayers)
	g.painter.drawFigures()
	g.effects.draw(&g.painter)
	g.lenses.draw(s.Canvas, &g.camera, g.game, ^groundLayers)
	g.tools.drawCursor(&g.painter, s.Pointer)
	g.drawPanels(s, view.Inset(margin))
}

func (g *gameScene) help() manual {
	return manual{
		title: "Hold the town",
		about: "Beat seven raids before a fifth of the villagers are carried off to the raiders' camps. Villagers earn " +
			"points and coins by their errands, most of all at the farms, and run when raiders come near. Each squad of " +
			"guards meets raiders near its banner; a raider who falls lets the captive go. Walls and shut gates stop " +
			"everyone, and raiders go round them or break through, whichever is shorter. Everyone reroutes as you build.",
		controls: slices.Concat([]control{
			{"1, click", "Send a squad; or drag its banner"},
			{"2, drag", "Build a wall"},
			{"3, click", "Build a gate; open or shut one"},
			{"4, drag", "Remove walls and gates"},
			{"G", "Shut or open all gates"},
			{"R", "Restart"},
			{"−, +", "Restart with 100 to 10,000 people"},
			{"M", "Show the next field"},
			{"P, V, C", "Show paths, velocities, walls and costs"},
			{"J, X, T", "Show jumps, a search, times"},
		}, cameraControls(), commonControls()),
	}
}
