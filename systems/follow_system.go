package systems

import (
	"cmp"
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/crowd"
	"github.com/archenav/arche-nav/systems/internal/follow"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// manyAgents is how many can look down a field in a few milliseconds.
const manyAgents = 1024

// FollowSystem sets each agent's Preferred velocity from its Path or FieldFollower, and its State.
// It asks for a new route for an agent that has lost its own or is stuck.
type FollowSystem struct {
	system
	workers  []followWorker
	job      pool.Job
	agents   []crowd.Member
	events   []event
	arrivals []ecs.Entity
	barred   []ecs.Entity // who need a bypass
}

type followWorker struct {
	follow.Follower
	orders   follow.Orders
	memo     obstacle.Memo
	events   []event
	sleepers int
	_        [64]byte // keeps the next worker off this cache line
}

// event is an outcome that leaves something to do.
type event struct {
	entity ecs.Entity
	follow.Outcome
}

func newFollowSystem(e *env) *FollowSystem {
	s := &FollowSystem{workers: make([]followWorker, e.pool.Workers())}
	s.system, s.job = newSystem(e, "following", s), s.lead
	for i := range s.workers {
		s.workers[i].memo.Source = e.Place
		s.workers[i].Follower = follow.Follower{DT: e.dt, LinkSeconds: e.config.Crowd.LinkSeconds, Locate: s.workers[i].memo.Locate}
		s.workers[i].TerrainSpeed = e.config.Crowd.TerrainSpeed
	}
	return s
}

// Arrivals returns the entities that arrived in the latest tick, or after [Plugin.Advance] in all of its ticks.
// The next tick overwrites it.
func (s *FollowSystem) Arrivals() []ecs.Entity { return s.arrivals }

func (s *FollowSystem) bind() { s.arrivals = s.arrivals[:0] }

func (s *FollowSystem) step() {
	e := s.env
	e.clock.Following++
	s.agents = e.agentsNow()
	n := len(s.agents)
	s.events, s.arrivals, s.barred = slices.Grow(s.events[:0], n), slices.Grow(s.arrivals[:0], n), s.barred[:0]
	for i := range s.workers {
		s.workers[i].events, s.workers[i].Many = slices.Grow(s.workers[i].events[:0], n), n > manyAgents
		s.workers[i].sleepers = 0
	}
	e.pool.Run(n, agentGrain, s.job)
	e.resource.trips.KeepPace()
	e.roster.led, e.roster.sleepers = e.roster.shared, 0
	for i := range s.workers {
		s.events, e.roster.sleepers = append(s.events, s.workers[i].events...), e.roster.sleepers+s.workers[i].sleepers
	}
	slices.SortFunc(s.events, func(a, b event) int { return cmp.Compare(a.entity.ID(), b.entity.ID()) })
	for _, event := range s.events {
		if event.Arrived {
			s.arrivals = append(s.arrivals, event.entity)
		}
		if event.NeedsBypass {
			s.barred = append(s.barred, event.entity)
		}
	}
	e.planner.Bypasses.SetUsers(s.barred)
	e.stats.Arrivals += len(s.arrivals)
}

func (s *FollowSystem) lead(worker, lo, hi int) {
	e, w := s.env, &s.workers[worker]
	w.memo.Forget()
	// Most need next to nothing. In a short loop of its own, the cache misses of the others overlap.
	awake := make([]int, 0, agentGrain)
	members, orders, grids := s.agents[lo:hi], e.roster.orders[lo:hi], e.board.Grids
	for k := range members {
		member, has := &members[k], &orders[k]
		switch member.Holds = false; {
		case has.request:
		case member.Sleeps:
			if !has.steering && has.follower == nil && follow.SleepsOn(member.Agent, member.At, has.path) && member.Agent.Velocity == (nav.Vec{}) {
				w.sleepers++
				continue
			}
		case w.HoldsAim(member.Agent, member.At, grids.Of(member.Agent.Kind), has.path, has.follower):
			member.Holds = true
			continue
		}
		awake = append(awake, lo+k)
	}
	for _, i := range awake {
		w.Prefetch(e.roster.orders[i].path)
	}
	for _, i := range awake {
		entity, agent := s.agents[i].Entity, s.agents[i].Agent
		o, has := &w.orders, &e.roster.orders[i]
		o.Path, o.Follower, o.Field, o.Turn = has.path, has.follower, nil, body.Turn(entity, e.clock.Following)
		o.Requested, o.Steered, o.Bypass = has.request, has.steering, e.planner.Bypasses.Of(entity)
		if o.Follower != nil {
			o.Field = e.fields.Find(o.Follower.Field)
		}
		grid := e.board.Grids.Of(agent.Kind)
		if outcome := w.Lead(agent, s.agents[i].At, grid, &w.orders); outcome != (follow.Outcome{}) {
			w.events = append(w.events, event{entity, outcome})
		}
		if s.agents[i].Sleeps = crowd.MaySleep(agent, grid); s.agents[i].Sleeps {
			w.sleepers++
		}
	}
}
