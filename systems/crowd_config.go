package systems

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// CrowdConfig tunes how agents move. The zero value works.
type CrowdConfig struct{}

// addCrowdSystems makes the systems that move agents, and returns them in the order of a tick.
func (p *Plugin) addCrowdSystems() []*system { return nil }

// agentRadius returns the radius that an agent plans and moves with.
func agentRadius(agent *components.Agent, _ *nav.Grid) float64 { return agent.Radius }
