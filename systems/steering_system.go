package systems

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
	"github.com/archenav/arche-nav/systems/internal/behavior"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// steeringGrain is the number of agents that a worker steers at a time.
const steeringGrain = 64

// SteeringSystem changes the Preferred velocity of each agent that has a components.Steering by
// its behaviours. An Idle agent that they set going is Moving.
type SteeringSystem struct {
	system
	steered  selection
	entities []ecs.Entity
	scene    behavior.Scene
	drivers  []behavior.Driver // by worker
	job      pool.Job
}

func newSteeringSystem(e *env) *SteeringSystem {
	e.config.Steering.check()
	s := &SteeringSystem{drivers: make([]behavior.Driver, e.pool.Workers())}
	s.system, s.job = newSystem(e, "steering", s), s.steer
	s.scene = behavior.Scene{DT: e.dt, Tracks: e.config.Steering.Tracks, Body: s.target, Fields: e.fields, Solids: e.solids, Custom: s.custom}
	for i := range s.drivers {
		s.drivers[i].Scene = &s.scene
	}
	return s
}

func (s *SteeringSystem) bind() {
	e := s.env
	s.steered = selecting(e.ids.steering, e.ids.agent, e.position.id)
}

func (s *SteeringSystem) step() {
	var needAgents, needStanding bool
	s.entities = s.entities[:0]
	for _, entity := range s.steered.gather(s.env.world) {
		s.entities = append(s.entities, entity)
		agents, standing := behavior.Needs((*components.Steering)(s.env.world.GetUnchecked(entity, s.env.ids.steering)))
		needAgents, needStanding = needAgents || agents, needStanding || standing
	}
	if needAgents || needStanding {
		s.listMembers(needAgents)
	}
	s.env.pool.Run(len(s.entities), steeringGrain, s.job)
}

// listMembers notes where the standing agents are, and all others too if asked.
func (s *SteeringSystem) listMembers(all bool) {
	e, scene := s.env, &s.scene
	scene.Agents.Clear()
	scene.Standing.Clear()
	agents := e.agentsNow()
	for _, i := range e.roster.byID {
		listed := &agents[i]
		entity, agent, at := listed.Entity, listed.Agent, listed.At
		grid, standing := e.board.Grids.Of(agent.Kind), body.Fixed(agent)
		if !all && !standing || body.Away(agent) || !body.Valid(agent, at, grid) || !agent.Velocity.Finite() {
			continue
		}
		member := behavior.Member{Entity: entity, Kind: e.solids.Lowest(agent.Kind)}
		member.Body = steer.Body{Position: at, Velocity: agent.Velocity, Radius: body.Radius(agent, grid)}
		if steering := (*components.Steering)(s.env.world.GetUnchecked(entity, s.env.ids.steering)); steering != nil {
			member.Steers, member.Flock = true, steering.Flock
		}
		if all {
			scene.Agents.Add(member)
		}
		if standing {
			scene.Standing.Add(member)
		}
	}
	scene.Agents.Sort()
	scene.Standing.Sort()
}

func (s *SteeringSystem) steer(worker, lo, hi int) {
	e := s.env
	for _, entity := range s.entities[lo:hi] {
		agent, steering := e.agent(entity), (*components.Steering)(e.world.GetUnchecked(entity, s.env.ids.steering))
		s.drivers[worker].Steer(entity, agent, steering, e.position.of(entity), e.board.Grids.Of(agent.Kind))
	}
}

// target returns any entity as a target. One with no Agent is a point that stands still.
func (s *SteeringSystem) target(entity ecs.Entity) (steer.Body, bool) {
	e := s.env
	at, ok := e.position.find(entity)
	if !ok || !e.world.HasUnchecked(entity, e.ids.agent) {
		return steer.Body{Position: at}, ok
	}
	agent := e.agent(entity)
	return steer.Body{Position: at, Velocity: agent.Velocity, Radius: body.Radius(agent, e.board.Grids.Of(agent.Kind))}, true
}

func (s *SteeringSystem) custom(d *behavior.Driver, b *components.Behavior) (nav.Vec, bool) {
	customs := s.env.config.Steering.Custom
	if b.Index < 0 || b.Index >= len(customs) {
		return nav.Vec{}, false
	}
	situation := Situation{Entity: d.Self.Entity, Vehicle: d.Vehicle, Grid: d.Grid, Behavior: *b, Target: d.Target}
	situation.Behavior.Range = d.Range(b)
	situation.Neighbors = d.Neighbors(situation.Behavior.Range)
	return customs[b.Index](situation), true
}
