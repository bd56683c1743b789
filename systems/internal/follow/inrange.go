package follow

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// endSlack is how far the end of a route may be from its goal while the two touch: in cells, and in radii.
const endSlack = 4

// FarFromGoal reports, from the agent alone, that it cannot be in range. It spares most agents InRange.
func FarFromGoal(agent *components.Agent, at nav.Vec, grid *nav.Grid) bool {
	m := memory.Open(&agent.Memory)
	switch {
	case m.Lead == memory.Field && !m.Goal.Wanted():
		return true
	case !m.Goal.Wanted() || !m.Goal.Entity.IsZero() || m.Phase.AtPost():
		return false
	}
	way, near := m.Goal.At.Sub(at), m.Goal.Within+float64(endSlack*(grid.CellSize()+body.Radius(agent, grid)))
	return way.Dot(way) > near*near
}

// InRange reports whether a valid agent is in the region of its goal: that of the field that leads it,
// or else what its Path was asked for, however that search ended.
func InRange(agent *components.Agent, at nav.Vec, ground nav.Ground, path *components.Path, locate obstacle.Locator) bool {
	m := memory.Open(&agent.Memory)
	goal := m.Goal
	switch {
	case m.Lead == memory.Field:
	case path == nil || path.Via || path.Status == nav.Invalid || path.Status == nav.TargetLost,
		path.Status == nav.Pending && path.Replan == components.NoReplan, path.Request.Nearest != 0 && path.Destination.IsZero():
		return false
	default:
		request := &path.Request
		goal = memory.Goal{Kind: memory.Sought, Entity: path.Destination, At: request.Goal, Within: request.Within, InSight: request.InSight}
	}
	if !goal.Wanted() {
		return false
	}
	var region obstacle.Region
	if !region.Locate(&goal, locate, agent.Kind, ground.Grid, body.Radius(agent, ground.Grid)) {
		return false
	}
	region.Own = ground.Own
	return region.Holds(ground.Grid, at)
}
