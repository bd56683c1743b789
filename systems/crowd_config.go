package systems

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
)

// CrowdConfig tunes how agents move. The zero value works for agents of any size and speed.
type CrowdConfig struct {
	// Method is how agents steer round each other. With avoid.None only walls stop them.
	Method avoid.Method
	// Horizon and Neighbors are those of avoid.Config.
	Horizon   float64
	Neighbors int

	// Collide lists sets of kinds whose agents are solid to each other, each on its own grid: teams, say,
	// of which a gate lets one through. Sets that share a kind count as one.
	Collide []components.KindSet
	// TerrainSpeed divides each agent's speed by the cost of the cell that it is on, so that roads are
	// faster and the cheapest route is the quickest.
	TerrainSpeed bool

	// OwnPhysics leaves it to the game to move each agent by its Velocity. The systems then
	// write a position only when an agent comes off a link.
	OwnPhysics bool
	// LinkSeconds says how long an agent takes to cross a link. With a negative time it waits
	// until the game sets Agent.Crossing.Progress to 1. Nil means that every link takes one tick.
	// Several goroutines may call it at once.
	LinkSeconds func(nav.Link) float64
}
