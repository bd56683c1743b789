package memory

import (
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

// Steering is what the behaviours remember of an agent.
type Steering struct {
	// Travel is the Preferred velocity before steering, Swerve what was added, and Result what came of it.
	Travel, Swerve, Result nav.Vec
	Wanderer               steer.Wanderer
}
