package systems

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/crowd"
	"github.com/archenav/arche-nav/systems/internal/follow"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// FollowSystem sets each agent's Preferred velocity from its Path or FieldFollower, and its State.
// It asks for a new route for an agent that has lost its own or is stuck.
type FollowSystem struct {
	system
	workers  []followWorker
	job      pool.Job
	agents   []crowd.Member
	outcomes []follow.Outcome // by place in agents
	eventful []int32          // the places with an outcome
	arrivals []ecs.Entity
	barred   []ecs.Entity // who need a bypass
}

type followWorker struct {
	follow.Follower
	orders follow.Orders
	memo   obstacle.Memo
	_      [64]byte // keeps the next worker off this cache line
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
	s.outcomes, s.arrivals, s.barred = buffer.Resize(s.outcomes, n), slices.Grow(s.arrivals[:0], n), s.barred[:0]
	e.pool.Run(n, agentGrain, s.job)
	e.resource.trips.KeepPace()
	e.roster.led = e.roster.shared
	s.eventful = buffer.Resize(s.eventful, n)[:0]
	for i, outcome := range s.outcomes {
		if outcome != (follow.Outcome{}) {
			s.eventful = append(s.eventful, int32(i))
		}
	}
	e.roster.sortByID(s.eventful)
	for _, i := range s.eventful {
		outcome := s.outcomes[i]
		if outcome.Arrived {
			s.arrivals = append(s.arrivals, s.agents[i].Entity)
		}
		if outcome.NeedsBypass {
			s.barred = append(s.barred, s.agents[i].Entity)
		}
	}
	e.planner.Bypasses.SetUsers(s.barred)
	e.stats.Arrivals += len(s.arrivals)
}

func (s *FollowSystem) lead(worker, lo, hi int) {
	e, w := s.env, &s.workers[worker]
	w.memo.Forget()
	for i := lo; i < hi; i++ {
		if follow.ReadsRoute(s.agents[i].Agent) {
			w.Prefetch(e.roster.orders[i].path)
		}
	}
	for i := lo; i < hi; i++ {
		entity, agent := s.agents[i].Entity, s.agents[i].Agent
		o, has := &w.orders, &e.roster.orders[i]
		o.Path, o.Follower, o.Field, o.Turn = has.path, nil, nil, body.Turn(entity, e.clock.Following)
		o.Requested, o.Steered, o.Bypass = has.request, has.steering, e.planner.Bypasses.Of(entity)
		if has.follower {
			o.Follower = e.follower(entity)
			o.Field = e.fields.Find(o.Follower.Field)
		}
		grid := e.board.Grids.Of(agent.Kind)
		s.outcomes[i] = w.Lead(agent, s.agents[i].At, grid, &w.orders)
		s.agents[i].Sleeps = crowd.MaySleep(agent, grid)
	}
}
