package systems

import (
	"cmp"
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/crowd"
)

// agentGrain is the number of agents that a worker takes at a time.
const agentGrain = 256

// roster lists the agents that have a position, in the order in which they lie in memory. What depends on
// order must go by byID. Within Plugin.Update nothing changes the world's structure after the requests are
// served, so the systems from there on share one list.
type roster struct {
	filter   ecs.Mask
	members  []crowd.Member
	orders   []orderComponents // by place in members
	byID     []int32           // the places in members, in order of ID
	ranks    []int32           // by ID: 1 + the place in byID, or 0
	shared   bool              // the list may be kept
	current  bool
	led      bool // following has set each member's Sleeps and Holds, and no game code has run since
	sleepers int
	job      pool.Job
}

// orderComponents says which components lead an agent. A query tells that far more cheaply than a lookup.
type orderComponents struct {
	// These are the member's. Read there, they would take memory from the cache of the worker that writes it.
	entity ecs.Entity
	agent  *components.Agent

	path              *components.Path
	follower          *components.FieldFollower
	position          *nav.Vec // nil if the game has its own
	request, steering bool
}

// agentsNow returns the agents that have a position.
func (e *env) agentsNow() []crowd.Member {
	r := &e.roster
	if r.current {
		return r.members
	}
	q := e.world.Query(&r.filter)
	strangers := q.Count() != len(r.members)
	r.resize(q.Count())
	for i := 0; q.Next(); i++ {
		// An Agent at the same address is in the same archetype, and so are the other components.
		has, entity, agent := &r.orders[i], q.Entity(), (*components.Agent)(q.Get(e.ids.agent))
		if has.entity == entity && has.agent == agent {
			continue
		}
		r.members[i] = crowd.Member{Entity: entity, Agent: agent}
		*has = orderComponents{entity: entity, agent: agent, path: (*components.Path)(q.Get(e.ids.path))}
		has.request, has.follower, has.steering = q.Has(e.ids.request), (*components.FieldFollower)(q.Get(e.ids.follower)), q.Has(e.ids.steering)
		if e.position.custom == nil {
			has.position = (*nav.Vec)(q.Get(e.position.id))
		}
		if id := int(entity.ID()); id < len(r.ranks) && r.ranks[id] != 0 {
			r.byID[r.ranks[id]-1] = int32(i)
		} else {
			strangers = true
		}
	}
	if strangers {
		r.sort()
	}
	e.pool.Run(len(r.members), 4*agentGrain, r.job) // the game's getter runs with no query open
	r.current = r.shared
	return r.members
}

// resize makes room for n members. Those that it adds are blank.
func (r *roster) resize(n int) {
	clear(r.members[min(n, len(r.members)):])
	clear(r.orders[min(n, len(r.orders)):])
	r.members, r.orders = buffer.Extend(r.members, n)[:n], buffer.Extend(r.orders, n)[:n]
}

// sort fills byID and ranks.
func (r *roster) sort() {
	clear(r.ranks)
	for i := range r.orders {
		id := int(r.orders[i].entity.ID())
		r.ranks = buffer.Extend(r.ranks, id+1)
		r.ranks[id] = int32(i + 1)
	}
	r.byID = slices.Grow(r.byID[:0], len(r.members))
	for id, place := range r.ranks {
		if place != 0 {
			r.byID = append(r.byID, place-1)
			r.ranks[id] = int32(len(r.byID))
		}
	}
}

// sortByID puts some places in members in order of ID.
func (r *roster) sortByID(places []int32) {
	slices.SortFunc(places, func(i, j int32) int { return cmp.Compare(r.members[i].Entity.ID(), r.members[j].Entity.ID()) })
}

// place moves the member at a place.
func (e *env) place(i int, to nav.Vec) {
	if at := e.roster.orders[i].position; at != nil {
		*at = to
	} else {
		e.position.set(e.roster.members[i].Entity, to)
	}
}

func (e *env) readPositions(_, lo, hi int) {
	for i := lo; i < hi; i++ {
		if member, at := &e.roster.members[i], e.roster.orders[i].position; at != nil {
			member.At = *at
		} else {
			member.At = e.position.of(member.Entity)
		}
	}
}

// shareRoster starts or ends a span in which no game code can add or remove components.
func (e *env) shareRoster(on bool) {
	e.roster.shared, e.roster.current, e.roster.led = on, false, false
}
