package systems

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav/avoid"
	"github.com/archenav/arche-nav/systems/internal/walk"
)

// AvoidSystem turns each agent's Preferred velocity into a Velocity that keeps it out of walls
// and clear of the other agents of its kind.
type AvoidSystem struct {
	system
	roster  roster
	throngs []*walk.Throng // by kind; nil where a kind has no grid

	// The kind being worked on, and its entities.
	kind          components.Kind
	members, some []ecs.Entity

	loadJob, storeJob, relayJob pool.Job
	relayed                     func(lo, hi int)
}

func newAvoidSystem(e *env) *AvoidSystem {
	if method := e.config.Crowd.Method; method > avoid.None {
		misuse("Config.Crowd.Method is %v; use one of the methods of package avoid", method)
	}
	s := &AvoidSystem{}
	s.system, s.loadJob, s.storeJob = newSystem(e, "avoidance", s), s.load, s.store
	s.relayJob = func(_, lo, hi int) { s.relayed(lo, hi) }
	return s
}

func (s *AvoidSystem) bind() {
	e := s.env
	s.roster.bind(e)
	crowd := e.config.Crowd
	config := avoid.Config{Method: crowd.Method, Horizon: crowd.Horizon, Neighbors: crowd.Neighbors, Parallel: s.parallel}
	s.throngs = make([]*walk.Throng, len(e.grids))
	for kind, grid := range e.grids {
		if grid != nil {
			s.throngs[kind] = walk.NewThrong(grid, config, e.dt)
		}
	}
}

func (s *AvoidSystem) parallel(n int, job func(lo, hi int)) {
	s.relayed = job
	s.env.pool.Run(n, agentGrain, s.relayJob)
}

func (s *AvoidSystem) step() {
	s.roster.call(s.env)
	for kind, throng := range s.throngs {
		if throng == nil {
			continue
		}
		s.choose(components.Kind(kind))
		throng.Resize(len(s.members))
		s.env.pool.Run(len(s.members), agentGrain, s.loadJob)
		throng.Solve()
		s.env.pool.Run(len(s.members), agentGrain, s.storeJob)
	}
}

// choose picks the entities of a kind. With one grid that is left to the workers.
func (s *AvoidSystem) choose(kind components.Kind) {
	s.kind, s.members = kind, s.roster.entities
	if len(s.throngs) == 1 {
		return
	}
	s.some = s.some[:0]
	for _, entity := range s.roster.entities {
		if s.env.agent(entity).Kind == kind {
			s.some = append(s.some, entity)
		}
	}
	s.members = s.some
}

func (s *AvoidSystem) load(_, lo, hi int) {
	throng := s.throngs[s.kind]
	for i, entity := range s.members[lo:hi] {
		agent := s.env.agent(entity)
		throng.Load(lo+i, agent, s.env.position.of(entity), agent.Kind == s.kind)
	}
}

func (s *AvoidSystem) store(_, lo, hi int) {
	throng := s.throngs[s.kind]
	for i, entity := range s.members[lo:hi] {
		throng.Store(lo+i, s.env.agent(entity), s.roster.surveys(entity))
	}
}
