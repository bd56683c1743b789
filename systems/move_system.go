package systems

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/walk"
)

// MoveSystem moves each agent by its Velocity. It also lands agents that have crossed a link, and
// moves those that a wall was built on to the nearest free place.
type MoveSystem struct {
	system
	avoidance *AvoidSystem
	roster    roster
	job       pool.Job
	due       []bool // by place in the roster: it has come to the end of a link
	landed    []landing
}

// landing is the place that an agent has taken in this tick.
type landing struct {
	at     nav.Vec
	radius float64
	kind   components.Kind
}

func newMoveSystem(e *env, avoidance *AvoidSystem) *MoveSystem {
	s := &MoveSystem{avoidance: avoidance}
	s.system, s.job = newSystem(e, "movement", s), s.move
	return s
}

func (s *MoveSystem) bind() { s.roster.bind(s.env) }

func (s *MoveSystem) step() {
	n := s.roster.call(s.env)
	s.due, s.landed = slices.Grow(s.due[:0], n)[:n], s.landed[:0]
	s.env.pool.Run(n, 4*agentGrain, s.job)
	for i, due := range s.due {
		if due {
			s.land(s.roster.entities[i])
		}
	}
}

func (s *MoveSystem) move(_, lo, hi int) {
	e := s.env
	for i := lo; i < hi; i++ {
		entity := s.roster.entities[i]
		agent, from := e.agent(entity), e.position.of(entity)
		grid := e.grid(agent.Kind)
		s.due[i] = false
		switch {
		case agent.Pinned || !walk.Valid(agent, from, grid):
		case agent.State == components.OnLink:
			s.due[i] = agent.Crossing.Progress >= 1
		case !e.config.Crowd.OwnPhysics && agent.Velocity.Finite():
			if to := walk.Rescue(from.Add(agent.Velocity.Scale(e.dt)), walk.Radius(agent, grid), grid); to != from {
				e.position.set(entity, to)
			}
		}
	}
}

func (s *MoveSystem) land(entity ecs.Entity) {
	agent := s.env.agent(entity)
	grid := s.env.grid(agent.Kind)
	vacant := func(at nav.Vec, radius float64) bool { return s.vacant(landing{at, radius, agent.Kind}) }
	if at, ok := walk.Land(agent, grid, vacant); ok {
		s.env.position.set(entity, at)
		s.landed = append(s.landed, landing{at, walk.Radius(agent, grid), agent.Kind})
	}
}

func (s *MoveSystem) vacant(place landing) bool {
	for _, other := range s.landed {
		if other.kind == place.kind && other.at.Dist(place.at) < other.radius+place.radius {
			return false
		}
	}
	// Where avoidance is not run, nobody is known to be in the way.
	return s.avoidance.epoch != s.epoch || s.avoidance.throngs[place.kind].Vacant(place.at, place.radius)
}
