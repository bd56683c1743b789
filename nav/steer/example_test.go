package steer_test

import (
	"fmt"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

// A vehicle drives to a goal, and swerving round a rock comes first.
func Example() {
	rocks := []steer.Body{{Position: nav.Vec{X: 5}, Radius: 1}}
	goal := nav.Vec{X: 10}

	v := steer.Vehicle{Body: steer.Body{Radius: 0.3}, MaxSpeed: 4}
	for range 300 {
		wish := v.Prioritize(v.AvoidObstacles(rocks, 3), v.Arrive(goal, 0))
		v = v.Step(wish, 1.0/60)
	}
	fmt.Printf("%.1f from the goal\n", v.Position.Dist(goal))
	// Output: 0.0 from the goal
}

// Food lies to both sides and a wolf guards the better half. A blend would go nowhere.
func ExampleContext() {
	v := steer.Vehicle{MaxSpeed: 10}
	east, west := nav.Vec{X: 1}, nav.Vec{X: -1}

	var c steer.Context
	c.Want(east, 1)
	c.Want(west, 0.8)
	c.Shun(east, 1)
	fmt.Printf("%.0f\n", c.Choose(v).X)
	// Output: -8
}
