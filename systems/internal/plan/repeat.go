package plan

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// RepeatSeconds is the longest pause in which an order that a game keeps giving still counts as one.
const RepeatSeconds = 1

// Same reports whether a path's Request is what the planner makes of a request.
func Same(planned, request *components.PathRequest) bool {
	asked := *request
	asked.Kind, asked.Radius = planned.Kind, planned.Radius
	if !asked.Target.IsZero() || asked.Nearest != 0 {
		asked.Goal = planned.Goal
	}
	return asked == *planned
}

// repeats reports whether a request is for the trip that its agent is on, which then goes on. That holds after
// the arrival too, but only if the game has been repeating itself: one that answers an arrival with the same
// errand is waiting for another.
func (p *Planner) repeats(c *Client) bool {
	agent, path, r := c.Agent, c.Path, p.queue.record(c.Entity)
	if agent == nil {
		return false
	}
	r.Repeats = r.Repeats && p.tick-r.Asked <= body.Ticks(RepeatSeconds, p.Second)
	r.Asked = p.tick
	if path == nil || !path.Walkable() || len(path.Points) == 0 || !c.Placed || c.Leg || c.Lane != nil || path.Via != c.Via || !Same(&path.Request, c.Request) {
		return false
	}
	m, grid := memory.Open(&agent.Memory), p.Grids.Of(agent.Kind)
	if m.Lead != memory.Path || m.Serial != path.Serial || agent.Kind != path.Request.Kind || body.Radius(agent, grid) != path.Request.Radius {
		return false
	}
	if r.Repeats = r.Repeats || !path.Done(); !r.Repeats {
		return false
	}
	switch {
	case m.Phase.AtPost():
		// It may have been put elsewhere since.
		return m.Aim.Dist(path.Points[len(path.Points)-1]) <= grid.CellSize() && path.Status == nav.Found || m.Aim == path.Points[len(path.Points)-1]
	case m.Phase == memory.Travelling && m.Advice == memory.Proceed && !claiming(c.Request):
		// Some games ask again to get the best route. At the very end, a new one might only lead back to the cell's middle.
		if p.position(c).Dist(path.Points[len(path.Points)-1]) > grid.CellSize() {
			path.Replan = max(path.Replan, components.ReplanDirect)
		}
	case m.Phase.LastLeg() && c.Request.Nearest != 0 && c.Request.Target.IsZero() && !c.Request.Claim:
		return p.stillNearest(c)
	}
	return true
}

// stillNearest reports whether no destination of its group is nearer to a client, as the crow flies, than its own.
func (p *Planner) stillNearest(c *Client) bool {
	own, ok := p.scene.Place(c.Path.Destination)
	at := p.position(c)
	for i := 0; ok && i < len(p.destinations.all); i++ {
		other := &p.destinations.all[i]
		ok = other.Group != c.Request.Nearest || other.Place.Center.Dist(at) >= own.Center.Dist(at)
	}
	return ok
}
