package systems

import (
	"slices"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
	"github.com/archenav/arche-nav/systems/internal/crowd"
)

// AvoidSystem turns each agent's Preferred velocity into a Velocity that keeps it out of walls
// and clear of the agents that it collides with. It also shares out the places round each goal.
type AvoidSystem struct {
	system
	byKind [][]crowd.Member
}

func newAvoidSystem(e *env) *AvoidSystem {
	if method := e.config.Crowd.Method; method > avoid.None {
		misuse("Config.Crowd.Method is %v; use one of the methods of package avoid", method)
	}
	s := &AvoidSystem{}
	s.system = newSystem(e, "avoidance", s)
	return s
}

func (s *AvoidSystem) bind() { s.byKind = make([][]crowd.Member, len(s.env.crowds)) }

func (s *AvoidSystem) step() {
	e := s.env
	e.clock.Avoidance++
	agents := e.agentsNow()
	if !e.roster.led {
		for i := range agents {
			agents[i].Sleeps, agents[i].Holds = crowd.MaySleep(agents[i].Agent, e.board.Grids.Of(agents[i].Agent.Kind)), false
		}
		e.roster.sleepers = crowd.Sleepers(agents)
	}
	if !slices.ContainsFunc(e.crowds[1:], func(c *crowd.Crowd) bool { return c != nil }) {
		e.crowds[0].Step(agents, e.roster.byID, e.roster.sleepers, e.tracker.Movers, e.clock.Avoidance)
		return
	}
	for kind := range s.byKind {
		s.byKind[kind] = s.byKind[kind][:0]
	}
	for _, i := range e.roster.byID {
		member := agents[i]
		agents[i].Sleeps = false // its crowd has only a copy to tell that in
		if kind := member.Agent.Kind; e.board.Grids.Of(kind) != nil {
			kind = e.solids.Lowest(kind)
			s.byKind[kind] = append(s.byKind[kind], member)
		} else {
			member.Agent.Velocity = nav.Vec{}
		}
	}
	for kind, c := range e.crowds {
		if c != nil {
			c.Step(s.byKind[kind], nil, crowd.Sleepers(s.byKind[kind]), e.tracker.Movers, e.clock.Avoidance)
		}
	}
}
