package plan

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// claims is who holds which destination. It is read from the Paths in every tick, so a claim ends with its
// Path, however that goes. Each claim depends on those before it, so one goroutine serves them in turn.
type claims struct {
	byID   []claim // of the destination
	tick   int
	digest body.Digest // of those held when the latest tick's searches began
	vacant map[components.Group]bool
}

type claim struct {
	destination, holder ecs.Entity
	tick                int
}

func claiming(r *components.PathRequest) bool { return r.Claim && r.Nearest != 0 && r.Target.IsZero() }

// claims reports whether a ticket may take a destination.
func (t *ticket) claims() bool { return t.reason != bypass && claiming(t.request()) }

// open reports whether a destination is free, or an entity's own.
func (c *claims) open(destination, to ecs.Entity) bool {
	if int(destination.ID()) >= len(c.byID) {
		return true
	}
	held := &c.byID[destination.ID()]
	return held.tick != c.tick || held.destination != destination || held.holder == to
}

func (c *claims) take(destination, holder ecs.Entity) {
	c.byID = buffer.Extend(c.byID, int(destination.ID())+1)
	c.byID[destination.ID()] = claim{destination, holder, c.tick}
}

// held returns the destination that a ticket's entity keeps through its search, if any.
func (t *ticket) held() ecs.Entity {
	if t.reason == newRequest || t.reason == retry {
		return ecs.Entity{}
	}
	return t.Path.Destination
}

// appendChoices appends the destinations among which a ticket chooses.
func (c *claims) appendChoices(dst, group []Destination, t *ticket) []Destination {
	own := t.held()
	for i := range group {
		if e := group[i].Entity; e == own || own.IsZero() && c.open(e, t.Entity) {
			dst = append(dst, group[i])
		}
	}
	return dst
}

// settle notes what a ticket has taken. What it has let go is free from the next tick.
func (c *claims) settle(t *ticket, r *result) {
	if !r.path.Destination.IsZero() {
		c.take(r.path.Destination, t.Entity)
	} else if !t.held().IsZero() {
		r.dated = true // there is no way to its own any more, but there may be one to another
	}
}

// queueClaims reads the claims, and queues those who lack one if they may fare better now.
func (p *Planner) queueClaims(clients []Client) {
	var digest body.Digest
	lacking := false
	p.claims.tick = p.tick
	for i := range clients {
		c := &clients[i]
		path := c.Path
		if path == nil || !claiming(&path.Request) || c.Request != nil && !path.Walkable() {
			continue
		}
		switch held := path.Destination; {
		case held.IsZero():
		case p.claims.open(held, c.Entity):
			p.claims.take(held, c.Entity)
			digest.Add(held, nav.Cell{})
		default: // the Path is a copy of another's, or has come back after a request that was withdrawn
			path.Destination = ecs.Entity{}
			halt(path)
		}
		lacking = lacking || path.Status != nav.Found
	}
	changed := digest != p.claims.digest
	if p.claims.digest = digest; !lacking {
		return
	}
	p.noteVacancies()
	for i := range clients {
		c := &clients[i]
		if c.Path == nil || c.Request != nil || !c.Placed || c.Held || !claiming(&c.Path.Request) {
			continue
		}
		switch r := p.queue.record(c.Entity); {
		case r.Seen == p.tick || c.Path.Status == nav.Found || !p.claims.vacant[c.Path.Request.Nearest]:
		case c.Path.Status == nav.TargetLost:
			p.queue.add(c, c.Path.Request.Priority, retry)
		case changed:
			r.Stale = true
		}
	}
}

// noteVacancies finds the groups that have a free destination.
func (p *Planner) noteVacancies() {
	if p.claims.vacant == nil {
		p.claims.vacant = map[components.Group]bool{}
	}
	clear(p.claims.vacant)
	for i := range p.destinations.all {
		if d := &p.destinations.all[i]; p.claims.open(d.Entity, ecs.Entity{}) {
			p.claims.vacant[d.Group] = true
		}
	}
}
