package systems_test

import (
	"fmt"
	"log"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// A guard circles a campfire by a behaviour of the game's own.
func ExampleSteeringConfig() {
	grid, err := nav.NewGrid(nav.GridConfig{Width: 32, Height: 32})
	if err != nil {
		log.Fatal(err)
	}
	orbit := func(s systems.Situation) nav.Vec {
		arm := s.Vehicle.Position.Sub(s.Target.Position).Unit()
		return s.Vehicle.Seek(s.Target.Position.Add(arm.Scale(s.Behavior.Range)).Add(arm.Perp()))
	}
	world := ecs.NewWorld()
	plugin := systems.New(grid, systems.Config{
		Steering: systems.SteeringConfig{Custom: []func(systems.Situation) nav.Vec{orbit}},
	})
	plugin.Initialize(&world)
	defer plugin.Finalize(&world)

	fire := nav.Vec{X: 16, Y: 16}
	guards := generic.NewMap3[components.Position, components.Agent, components.Steering](&world)
	guard := guards.NewWith(
		&components.Position{X: 2, Y: 2},
		&components.Agent{MaxSpeed: 4},
		&components.Steering{Behaviors: components.Behaviors{
			{Do: components.AvoidWalls},
			{Do: components.Custom, Index: 0, Point: fire, Range: 5},
		}},
	)
	for range 600 {
		plugin.Update(&world)
	}
	position, agent, _ := guards.Get(guard)
	fmt.Printf("%v, %.0f from the fire\n", agent.State, position.Vec().Dist(fire))
	// Output: Moving, 5 from the fire
}
