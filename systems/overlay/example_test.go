package overlay_test

import (
	"fmt"
	"log"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
	"github.com/archenav/arche-nav/systems/overlay"
)

func Example() {
	grid, err := nav.NewGrid(nav.GridConfig{Width: 40, Height: 30})
	if err != nil {
		log.Fatal(err)
	}
	world, plugin := ecs.NewWorld(), systems.New(grid, systems.Config{})
	plugin.Initialize(&world)

	debug := overlay.New(plugin)
	debug.Layers = overlay.Walls | overlay.Paths
	debug.Layers ^= overlay.JumpPoints // on a key press
	fmt.Println(debug.Layers)

	// In the game's Draw, with 16 pixels to a cell:
	screen := ebiten.NewImage(640, 480)
	var camera ebiten.GeoM
	camera.Scale(16, 16)
	debug.Draw(screen, &world, camera)
	// Output: Walls|JumpPoints|Paths
}
