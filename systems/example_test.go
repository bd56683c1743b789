package systems_test

import (
	"fmt"
	"log"

	archeserde "github.com/mlange-42/arche-serde"
	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func exampleGrid(width, height int) *nav.Grid {
	grid, err := nav.NewGrid(nav.GridConfig{Width: width, Height: height})
	if err != nil {
		log.Fatal(err)
	}
	return grid
}

func ExampleNew() {
	world := ecs.NewWorld()
	plugin := systems.New(exampleGrid(64, 64), systems.Config{})
	plugin.Initialize(&world)
	defer plugin.Finalize(&world)

	agents := generic.NewMap3[components.Position, components.Agent, components.PathRequest](&world)
	walker := agents.NewWith(
		&components.Position{X: 1.5, Y: 1.5},
		&components.Agent{Radius: 0.3, MaxSpeed: 4},
		&components.PathRequest{Goal: nav.Vec{X: 40.5, Y: 9.5}},
	)
	for plugin.Stats().Arrivals == 0 {
		plugin.Update(&world)
	}
	at, _ := plugin.Position(walker)
	fmt.Printf("arrived at %.1f\n", at)
	// Output: arrived at {40.5 9.5}
}

func ExampleGridSystem() {
	world := ecs.NewWorld()
	plugin := systems.New(exampleGrid(9, 1), systems.Config{})
	plugin.Initialize(&world)

	doors := generic.NewMap2[components.Position, components.Obstacle](&world)
	door := doors.NewWith(&components.Position{X: 4.5, Y: 0.5}, &components.Obstacle{})
	askers := generic.NewMap2[components.Position, components.PathRequest](&world)
	asker := askers.NewWith(&components.Position{X: 0.5, Y: 0.5}, &components.PathRequest{Goal: nav.Vec{X: 8.5, Y: 0.5}})
	paths := generic.NewMap[components.Path](&world)

	plugin.Update(&world)
	fmt.Println(paths.Get(asker).Walkable())

	_, obstacle := doors.Get(door)
	obstacle.Open = true
	plugin.Update(&world)
	fmt.Println(paths.Get(asker).Walkable(), paths.Get(asker).Points)
	// Output:
	// false
	// true [{0.5 0.5} {8.5 0.5}]
}

func ExampleFieldSystem_Sample() {
	const (
		food components.FieldID = 1 << iota
		smell
	)
	world := ecs.NewWorld()
	plugin := systems.New(exampleGrid(16, 16), systems.Config{Fields: []systems.Field{
		systems.DistanceField{ID: food},
		systems.InfluenceField{ID: smell, Range: 8},
	}})
	plugin.Initialize(&world)

	sources := generic.NewMap2[components.Position, components.FieldSource](&world)
	sources.NewWith(&components.Position{X: 2.5, Y: 2.5}, &components.FieldSource{Fields: food | smell})
	plugin.Update(&world)

	here := nav.Vec{X: 8.5, Y: 2.5}
	fmt.Printf("%.0f cells away, smell %.2f\n", plugin.Fields.Sample(food, here), plugin.Fields.Sample(smell, here))
	// Output: 6 cells away, smell 0.25
}

func ExampleUsePosition() {
	type Transform struct{ X, Y, Angle float64 }
	world := ecs.NewWorld()
	plugin := systems.New(exampleGrid(16, 16), systems.Config{Position: systems.UsePosition(
		func(t *Transform) nav.Vec { return nav.Vec{X: t.X, Y: t.Y} },
		func(t *Transform, to nav.Vec) { t.X, t.Y = to.X, to.Y },
	)})
	plugin.Initialize(&world)

	agents := generic.NewMap2[Transform, components.Agent](&world)
	walker := agents.NewWith(&Transform{X: 1.5, Y: 1.5}, &components.Agent{MaxSpeed: 4})
	plugin.Request(walker, components.PathRequest{Goal: nav.Vec{X: 5.5, Y: 4.5}})
	for range 120 {
		plugin.Update(&world)
	}
	transform, _ := agents.Get(walker)
	fmt.Printf("%.1f %.1f\n", transform.X, transform.Y)
	// Output: 5.5 4.5
}

func ExampleNavResource() {
	world, grid := ecs.NewWorld(), exampleGrid(8, 8)
	systems.New(grid, systems.Config{}).Initialize(&world)
	if err := grid.SetBlocked(nav.Cell{X: 3, Y: 4}, true); err != nil {
		log.Fatal(err)
	}
	save, err := archeserde.Serialize(&world)
	if err != nil {
		log.Fatal(err)
	}

	// Later, set up the same way, and load after Initialize.
	world, grid = ecs.NewWorld(), exampleGrid(8, 8)
	systems.New(grid, systems.Config{}).Initialize(&world)
	if err := archeserde.Deserialize(save, &world); err != nil {
		log.Fatal(err)
	}
	fmt.Println(grid.Blocked(nav.Cell{X: 3, Y: 4}))
	// Output: true
}
