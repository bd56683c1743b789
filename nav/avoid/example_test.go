package avoid_test

import (
	"fmt"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
)

// Two agents swap places without touching.
func ExampleCrowd_Solve() {
	const dt = 1.0 / 60
	left, right := nav.Vec{X: 1, Y: 2}, nav.Vec{X: 9, Y: 2}
	goals := []nav.Vec{right, left}
	agents := []avoid.Agent{
		{Position: left, Radius: 0.4, MaxSpeed: 3},
		{Position: right, Radius: 0.4, MaxSpeed: 3},
	}
	crowd := avoid.NewCrowd(nil, avoid.Config{})
	touched := false
	for range 180 {
		for i := range agents {
			agents[i].Preferred = goals[i].Sub(agents[i].Position).Scale(1 / dt)
		}
		crowd.Solve(agents, dt)
		for i := range agents {
			agents[i].Position = agents[i].Position.Add(agents[i].Velocity.Scale(dt))
		}
		touched = touched || agents[0].Position.Dist(agents[1].Position) < 0.79
	}
	fmt.Printf("%.1f %.1f, touched: %v\n", agents[0].Position, agents[1].Position, touched)
	// Output: {9.0 2.0} {1.0 2.0}, touched: false
}
