// Ownposition is a game that keeps its own position type and moves its own entities.
// It uses the plugin for routes alone, so no entity has an Agent.
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"os"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

const (
	tile  = 16        // pixels
	speed = 96.0 / 60 // pixels a tick
)

// Transform is the game's own component, in pixels.
type Transform struct{ X, Y, Angle float64 }

func (t *Transform) point() nav.Vec { return nav.Vec{X: t.X, Y: t.Y} }

// advance moves a transform along its path by a distance.
func advance(t *Transform, path *components.Path, distance float64) {
	// A path that an edit has broken is not walkable until it has been replanned.
	for path.Walkable() && !path.Done() {
		way := path.Points[path.Next].Sub(t.point())
		step := way.Limit(distance)
		t.X, t.Y, t.Angle = t.X+step.X, t.Y+step.Y, math.Atan2(way.Y, way.X)
		if distance -= way.Len(); distance < 0 {
			return
		}
		path.Next++
	}
}

func run(out io.Writer) error {
	grid, err := nav.NewGrid(nav.GridConfig{Width: 20, Height: 12, CellSize: tile})
	if err != nil {
		return err
	}
	world := ecs.NewWorld()
	plugin := systems.New(grid, systems.Config{Position: systems.UsePosition((*Transform).point, nil)})
	plugin.Initialize(&world)
	defer plugin.Finalize(&world)

	carts := generic.NewMap2[Transform, components.PathRequest](&world)
	cart := carts.NewWith(
		&Transform{X: 24, Y: 88},
		&components.PathRequest{Goal: nav.Vec{X: 296, Y: 88}, Radius: 6, Smoothing: components.SmoothAlways},
	)
	barns := generic.NewMap2[Transform, components.Obstacle](&world)
	walkers := generic.NewMap2[Transform, components.Path](&world)

	for tick := range 600 {
		if tick == 30 {
			barns.NewWith(&Transform{X: 160, Y: 96}, &components.Obstacle{Width: 4 * tile, Height: 6 * tile})
			fmt.Fprintln(out, "a barn goes up in the cart's way")
		}
		plugin.Update(&world)

		transform, path := walkers.Get(cart)
		advance(transform, path, speed)
		if !grid.Fits(transform.point(), path.Request.Radius) {
			return errors.New("the cart hit a wall")
		}
		if path.Done() {
			fmt.Fprintf(out, "the cart is at %.0f after %d replan\n", transform.point(), path.Replans)
			return nil
		}
	}
	return errors.New("the cart never arrived")
}

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
