package systems

import (
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/crowd"
	"github.com/archenav/arche-nav/systems/internal/follow"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// MoveSystem moves each agent by its Velocity. It also lands agents that have crossed a link, moves
// those that a wall was built on to the nearest free place on their side, and sets Agent.InRange.
type MoveSystem struct {
	system
	agents            []crowd.Member
	chores            []chore // by place in agents
	ranging           []int32 // the places of those who may be in range
	misplaced         []int32 // and of those to land or rescue
	edited            bool    // some grid, so that those who sleep may be in a wall
	workers           []moveWorker
	moveJob, rangeJob pool.Job
}

type moveWorker struct {
	memo   obstacle.Memo
	locate obstacle.Locator
	_      [64]byte // keeps the next worker off this cache line
}

// chore is what is left to do for an agent when all have moved.
type chore uint8

const (
	land chore = 1 << iota
	rescue
	checkRange
)

func newMoveSystem(e *env) *MoveSystem {
	s := &MoveSystem{workers: make([]moveWorker, e.pool.Workers())}
	for i := range s.workers {
		w := &s.workers[i]
		w.memo.Source, w.locate = e.Place, w.memo.Locate
	}
	s.system, s.moveJob, s.rangeJob = newSystem(e, "movement", s), s.move, s.checkRanges
	return s
}

func (s *MoveSystem) bind() {}

func (s *MoveSystem) step() {
	e := s.env
	s.agents = e.agentsNow()
	s.chores, s.ranging = buffer.Resize(s.chores, len(s.agents)), buffer.Resize(s.ranging, len(s.agents))[:0]
	s.edited = slices.ContainsFunc(e.crowds, func(c *crowd.Crowd) bool { return c != nil && c.Edited() })
	e.pool.Run(len(s.agents), 4*agentGrain, s.moveJob)
	s.misplaced = buffer.Resize(s.misplaced, len(s.agents))[:0]
	for i, chore := range s.chores {
		if chore != 0 {
			if s.ranging = append(s.ranging, int32(i)); chore&(land|rescue) != 0 {
				s.misplaced = append(s.misplaced, int32(i))
			}
		}
	}
	e.roster.sortByID(s.misplaced)
	s.landAll()
	s.rescueAll()
	for _, c := range e.crowds {
		if c != nil {
			c.EndLanding()
		}
	}
	e.pool.Run(len(s.ranging), agentGrain, s.rangeJob)
}

func (s *MoveSystem) landAll() {
	e := s.env
	for _, i := range s.misplaced {
		if member := &s.agents[i]; s.chores[i]&land != 0 {
			if at, ok := e.crowdOf(member.Agent.Kind).Land(member.Agent, member.At); ok {
				e.position.set(member.Entity, at)
			}
		}
	}
}

// rescueAll rescues as many as a tick has time for. It starts elsewhere in each, so that those for whom
// there is no way out hold up nobody.
func (s *MoveSystem) rescueAll() {
	e, n := s.env, len(s.misplaced)
	atOnce := e.config.Budget == budget.Unlimited || e.clock.Avoidance <= 1
	for k := range n {
		i := s.misplaced[(uint64(k)+formula.Mix(e.clock.Avoidance)>>1)%uint64(n)]
		if member := &s.agents[i]; s.chores[i]&rescue != 0 {
			memory.Open(&member.Agent.Memory).Asleep = false
			if c := e.crowdOf(member.Agent.Kind); atOnce || !c.Exhausted() {
				e.position.set(member.Entity, c.Rescue(member.Agent, member.At))
			}
		}
	}
}

func (s *MoveSystem) move(_, lo, hi int) {
	e, turnShare := s.env, body.TurnShare(s.env.dt)
	members, chores, grids := s.agents[lo:hi], s.chores[lo:hi], e.board.Grids
	// Within Plugin.Update, nothing has changed since following and avoidance looked at the agents.
	unchanged := e.roster.led && !e.config.Crowd.OwnPhysics
	for k := range members {
		member, todo := &members[k], chore(0)
		agent, m := member.Agent, memory.Open(&member.Agent.Memory)
		if !s.edited && (member.Sleeps && e.roster.shared || m.Asleep && agent.Velocity == nav.Vec{}) {
			chores[k] = 0
			continue
		}
		grid := grids.Of(agent.Kind)
		switch {
		case member.Holds && unchanged && m.Crowd.InOpen:
			member.At = member.At.Add(agent.Velocity.Scale(e.dt))
			e.place(lo+k, member.At)
		case body.Valid(agent, member.At, grid):
			todo = s.moveAny(lo+k, grid)
		default:
			chores[k], m.Parked, agent.InRange = 0, false, false
			continue
		}
		if !(agent.TurnRate > 0) {
			body.Face(agent, member.At, turnShare)
		}
		if follow.FarFromGoal(agent, member.At, grid) {
			agent.InRange = false
		} else {
			todo |= checkRange
		}
		chores[k] = todo
	}
}

// moveAny moves the valid agent at a place, whatever it is doing.
func (s *MoveSystem) moveAny(i int, grid *nav.Grid) (todo chore) {
	e, member := s.env, &s.agents[i]
	agent, m := member.Agent, memory.Open(&member.Agent.Memory)
	switch {
	case agent.Pinned || m.Parked:
		m.Parked = false
	case agent.State == components.OnLink:
		if agent.Crossing.Progress >= 1 {
			todo = land
		}
	case !e.config.Crowd.OwnPhysics && agent.Velocity.Finite():
		to := member.At.Add(agent.Velocity.Scale(e.dt))
		if to != member.At {
			e.place(i, to)
		}
		if clearOfWalls := m.Crowd.InOpen && e.roster.shared; !clearOfWalls {
			var buried bool
			if to, buried = crowd.Buried(member.At, to, body.Radius(agent, grid), grid); buried {
				todo = rescue
			}
		}
		member.At = to
	}
	return todo
}

func (s *MoveSystem) checkRanges(worker, lo, hi int) {
	e, w := s.env, &s.workers[worker]
	w.memo.Forget()
	for _, i := range s.ranging[lo:hi] {
		entity, agent := s.agents[i].Entity, s.agents[i].Agent
		ground := nav.Ground{Grid: e.board.Grids.Of(agent.Kind), Own: e.board.Footprint(entity, agent.Kind)}
		agent.InRange = !e.roster.orders[i].request &&
			follow.InRange(agent, e.position.of(entity), ground, e.roster.orders[i].path, w.locate)
	}
}
