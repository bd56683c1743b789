package plan

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

const (
	// A route to an entity is replanned once that has moved by this share of the way still
	// to go, so a far chase costs few searches, and by at least so many cells.
	driftShare, driftCells = 0.1, 0.25
	// The least time in seconds between costly retries of one path.
	retryPause = 0.5
)

// Sound reports whether the Path of an entity with a position needs no attention in this tick. Most are so.
func (p *Planner) Sound(entity ecs.Entity, path *components.Path) bool {
	p.Routes.reserve(entity)
	return path.Serial != 0 && !needsReview(path) && p.Routes.holds(entity, path) && !p.Routes.fresh(entity) && !p.nearEdit(entity, path)
}

func needsReview(path *components.Path) bool {
	return path.Status != nav.Found || path.Replan != components.NoReplan || !path.Destination.IsZero()
}

// nearEdit reports whether the cells that have closed in this tick may spoil a path.
func (p *Planner) nearEdit(entity ecs.Entity, path *components.Path) bool {
	return p.anyClosed && p.nearClosure(entity, path)
}

func (p *Planner) nearClosure(entity ecs.Entity, path *components.Path) bool {
	return p.closed.touches(p.Routes.bounds(entity)) && path.Walkable() && path.Next < len(path.Points) ||
		path.Status == nav.Found && len(path.Points) > 0 && p.mustSee(&path.Request)
}

// watch queues the requests, keeps the memory of every Path alive, and queues the Paths that need a search.
func (p *Planner) watch(clients []Client) {
	p.suspects, p.crossed = slices.Grow(p.suspects[:0], cap(clients)), slices.Grow(p.crossed[:0], cap(clients)) // now, and not in the tick of the first edit
	p.repeated, p.unsettled = p.repeated[:0], p.unsettled[:0]
	readsFields := !p.long.entity.IsZero()
	for i := range clients {
		c := &clients[i]
		path := c.Path
		if path != nil && (!p.Routes.holds(c.Entity, path) || path.Serial == 0 && handMade(path)) {
			p.describe(c)
			p.Routes.Adopt(c.Entity, path)
		}
		readsFields = readsFields || c.Request != nil && c.Request.Penalty != 0 || path != nil && path.Request.Penalty != 0
		queued := p.queueRequest(c)
		if path == nil || queued && !path.Walkable() {
			continue
		}
		switch {
		case queued:
		case !c.Placed:
			// No search can start from nowhere, but what happens meanwhile must not be missed.
			queued, p.queue.record(c.Entity).Stale = true, true
		case needsReview(path):
			p.unsettled = append(p.unsettled, c)
		}
		if p.nearEdit(c.Entity, path) {
			p.suspects = append(p.suspects, suspect{Client: c, queued: queued})
		}
	}
	p.checkSuspects()
	if readsFields || p.scene.Busy() == Tables { // neither is read before here
		p.scene.Await()
	}
	for _, c := range p.unsettled {
		p.review(c)
	}
	p.replanBroken()
	p.queueRefreshes(clients)
}

// queueRequest queues a client's request, or its group's. It reports whether its Path needs no other search.
func (p *Planner) queueRequest(c *Client) bool {
	switch {
	case c.Scout != nil:
		p.queue.add(c, c.Scout.Request.Priority, scout)
	case c.Held:
	case c.Request == nil:
		return false
	case p.repeats(c):
		p.repeated = append(p.repeated, c)
		return false
	default:
		p.queue.add(c, c.Request.Priority, newRequest)
	}
	if c.Path != nil && c.Request != nil && !c.Leg {
		supersede(c.Path)
	}
	return true
}

// handMade reports whether a path is one of the game's own that describe has yet to see.
func handMade(path *components.Path) bool {
	return len(path.Points) > 0 && path.Serial == 0 && path.Request == (components.PathRequest{})
}

// describe gives a path of the game's own making the request that would have led to it, for edits to be
// checked and replans made by.
func (p *Planner) describe(c *Client) {
	if !handMade(c.Path) {
		return
	}
	request := &c.Path.Request
	request.Goal = c.Path.Points[len(c.Path.Points)-1]
	if c.Agent != nil {
		request.Kind, request.Radius = c.Agent.Kind, body.Radius(c.Agent, p.Grids.Of(c.Agent.Kind))
	}
}

// supersede stops a path whose entity has a new request. If that is withdrawn, the old one resumes.
func supersede(path *components.Path) {
	if path.Status != nav.Pending && path.Status != nav.Invalid {
		halt(path)
	}
}

// halt stops followers until the path has been replanned.
func halt(path *components.Path) {
	path.Status, path.Replan = nav.Pending, max(path.Replan, components.ReplanDirect)
}

// review queues a path if it needs a search for any reason but an edit that broke it.
func (p *Planner) review(c *Client) {
	path := c.Path
	if path.Status == nav.Invalid {
		path.Replan = components.NoReplan // its request was not kept whole
		return
	}
	if !path.Destination.IsZero() {
		p.track(c)
	}
	why := replan
	switch {
	case path.Replan == components.ReplanAround:
		why = replanAround
	case path.Replan != components.NoReplan:
	case path.Status == nav.TargetLost && claiming(&path.Request):
		return // queueClaims sees to it
	case path.Status != nav.Found && path.Status != nav.Pending && p.worthRetrying(c):
		why = retry
	default:
		return
	}
	p.queue.add(c, path.Request.Priority, why)
}

// track asks for a replan if the entity that a path leads to has moved, and ends it if that is gone.
func (p *Planner) track(c *Client) {
	path := c.Path
	request := &path.Request
	place, ok := p.scene.Place(path.Destination)
	now := place.Center
	switch {
	case request.Target.IsZero() && (!ok || p.scene.Group(path.Destination) != request.Nearest):
		path.Destination = ecs.Entity{}
		halt(path)
	case !ok:
		path.Status, path.Replan, path.Destination = nav.TargetLost, components.NoReplan, ecs.Entity{}
		path.Points, path.Links, path.Next, path.Cost = path.Points[:0], path.Links[:0], 0, 0
		path.Serial++
	case closing(c.Agent):
	case now != request.Goal && p.Grids.Of(request.Kind) != nil:
		way := p.position(c).Dist(request.Goal) - request.Within
		slack := max(driftShare*way, driftCells*p.Grids.Of(request.Kind).CellSize())
		if !now.Finite() || now.Dist(request.Goal) > slack {
			path.Replan = max(path.Replan, components.ReplanDirect)
		}
	}
}

// closing reports whether an agent is on the last leg of its path, where it heads for its target as that
// moves, and asks for a route itself if it loses it.
func closing(agent *components.Agent) bool {
	if agent == nil {
		return false
	}
	m := memory.Open(&agent.Memory)
	return m.Lead == memory.Path && m.Phase.LastLeg() && !m.Goal.Entity.IsZero()
}

// worthRetrying reports whether a failed or partial path may fare better now.
func (p *Planner) worthRetrying(c *Client) bool {
	path := c.Path
	request := &path.Request
	grid := p.Grids.Of(request.Kind)
	if grid == nil || path.Status == nav.TargetLost && !request.Target.IsZero() {
		return false
	}
	r, opened := p.queue.record(c.Entity), p.edits[request.Kind].opened
	ground := p.groundOf(c, request.Kind)
	start := startCell(&ground, p.position(c), request.Radius)
	r.Stale = r.Stale || opened || !path.Walkable() && start != r.Start ||
		request.Nearest != 0 && p.destinations.changed
	if !r.Stale {
		return false
	}
	// A plain request fails without a search. The others wait their turn unless success is sure.
	if !request.Partial && request.Within == 0 || r.Retried == 0 || p.tick-r.Retried >= body.Ticks(retryPause, p.Second) {
		return true
	}
	if goal, ok := grid.CellFor(request.Goal, request.Radius); ok && opened && grid.Baked(request.Radius) && grid.Reachable(start, goal, request.Radius) {
		r.Retried = 0
	}
	return r.Retried == 0
}
