package systems

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

// SteeringConfig holds what a components.Behavior cannot, and refers to by its Index.
type SteeringConfig struct {
	// Tracks are for components.FollowTrack. Between ticks, the game may change the slice's elements.
	Tracks []steer.Track
	// Custom are the game's own behaviours, for components.Custom. Each returns the velocity that it
	// wishes for, or zero. Several goroutines call them at once: they may read the grid, fields and
	// the game's own components, may write only to the entity's own, and must not start a query.
	Custom []func(Situation) nav.Vec
}

// Situation is what a custom behaviour knows of the agent that it steers.
type Situation struct {
	Entity  ecs.Entity
	Vehicle steer.Vehicle
	Grid    *nav.Grid
	// Behavior is the one being run, with its Range filled in.
	Behavior components.Behavior
	// Target is the behaviour's Target, or else its Point.
	Target steer.Body
	// Neighbors are up to twelve agents within that Range, nearest first. They are valid during the call.
	Neighbors []steer.Body
}

func (c *SteeringConfig) check() {
	for i, custom := range c.Custom {
		if custom == nil {
			misuse("Config.Steering.Custom[%d] is nil; give it a function", i)
		}
	}
}
