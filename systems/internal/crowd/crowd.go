// Package crowd is what agents that collide mean to each other: their velocities, places at a shared
// goal, room at a link's exit and before a moving obstacle, and a way out from under a new wall.
//
// It never changes an agent's phase. It leaves [memory.Advice], which package follow acts on in the next tick.
package crowd

import (
	"cmp"
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/avoidance"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// grain is the number of agents that a worker takes at a time.
const grain = 256

// insistentReturns is how often an agent asks for room on the way back to its post. After that it would
// only be undoing the return of others.
const insistentReturns = 2

// topPriority is that of an agent who is clearing the way: it has no choice.
const topPriority = 99

// Config is what a [Crowd] works with.
type Config struct {
	// Grids has the grid of each kind in the crowd, and nil for the others.
	Grids     body.Grids
	Avoidance avoidance.Config
	DT        float64
	Pool      *pool.Pool
	Locate    obstacle.Source
}

// Member is an agent and where it stands.
type Member struct {
	Entity ecs.Entity
	Agent  *components.Agent
	At     nav.Vec
	// Sleeps says that it is asleep, and may be left out. See [MaySleep]. Step clears it if it is not.
	Sleeps bool
}

func (m *Member) memory() *memory.Agent { return memory.Open(&m.Agent.Memory) }

// Crowd is the agents of one kind, or of several that collide.
type Crowd struct {
	Config
	solver *avoidance.Crowd
	floors []floor // one for each kind

	// Of the latest Step. While workers write to components, they read only the solver's agents and roles of each other.
	tick       uint64
	members    []Member
	velocities []nav.Vec
	waiting    []int // for room at a link's exit
	sliding    []int
	workers    []worker
	roles      []role

	movers    []obstacle.Mover
	tracks    []track // for each mover and floor
	stirring  stirring
	sites     sites
	landed    []disc
	hasLanded bool // EndLanding has been called
	rescuer   rescuer

	loadJob, solveJob, tracksJob pool.Job
}

type worker struct {
	avoidance.Solver
	warned  []warned
	fetched float64  // keeps reading ahead from being optimised away
	_       [64]byte // keeps the next worker off this cache line
}

// role is what a member is to the others in one step.
type role struct {
	phase memory.Phase
	flags flags
}

type flags uint8

const (
	absent   flags = 1 << iota // it is on a link, or invalid
	fixed                      // it never gives way
	asks                       // it is at a goal whose turn it is to share out places
	waits                      // for room at a link's exit
	shoved                     // it must clear such room
	keptAway                   // its post lies there
	stepped                    // load has given it its velocity
	slides                     // it is being knocked back
)

// New returns a crowd with no members.
func New(config Config) *Crowd {
	c := &Crowd{Config: config, solver: avoidance.NewCrowd(config.Avoidance, config.Grids...)}
	c.loadJob, c.solveJob, c.tracksJob = c.load, c.solve, c.lookAlong
	c.workers = make([]worker, c.Pool.Workers())
	for i := range c.workers {
		c.workers[i].Crowd = c.solver
	}
	c.sites.bind(c)
	for kind, grid := range config.Grids {
		if grid != nil {
			c.floors = append(c.floors, floor{kind: components.Kind(kind), grid: grid, version: grid.Version()})
		}
	}
	return c
}

// Step gives each member its Velocity and advice. byID lists the members in order of ID, or is nil if they
// are in that order.
func (c *Crowd) Step(members []Member, byID []int32, movers []obstacle.Mover, tick uint64) {
	c.members, c.tick = members, tick
	c.members, byID = c.takingPart(byID, movers)
	n := len(c.members)
	c.roles, c.velocities = buffer.Resize(c.roles, n), buffer.Resize(c.velocities, n)
	c.solver.Begin(n, c.DT)
	c.solver.Coast(tick)
	c.solver.Expect(len(movers))
	c.Pool.Run(n, grain, c.loadJob)
	c.solver.Sort(byID)
	c.sites.open()
	c.waiting, c.sliding = c.waiting[:0], c.sliding[:0]
	for i, r := range c.roles {
		switch {
		case r.flags&asks != 0:
			c.sites.ask(i)
		case r.flags&waits != 0:
			c.waiting = append(c.waiting, i)
		case r.flags&slides != 0:
			c.sliding = append(c.sliding, i)
		}
	}
	slices.SortFunc(c.waiting, c.compare)
	for _, i := range c.waiting {
		c.clearExit(i)
	}
	c.clearTracks(movers)
	c.sites.advise()
	c.Pool.Run(len(c.solver.Order()), grain, c.solveJob)
	c.slideOn()
	c.members = nil
}

// grid returns that of member i.
func (c *Crowd) grid(i int) *nav.Grid { return c.Grids[c.solver.Agent(i).Grid] }

// compare orders two members by ID.
func (c *Crowd) compare(i, j int) int {
	return cmp.Compare(c.members[i].Entity.ID(), c.members[j].Entity.ID())
}

// load hands members to the solver. Those that have nothing to do with others in this step are done with at
// once, while they are in the cache.
func (c *Crowd) load(worker, lo, hi int) {
	for i := lo; i < hi; i++ {
		member, b := &c.members[i], c.solver.Agent(i)
		agent, m := member.Agent, member.memory()
		grid := c.Grids.Of(agent.Kind)
		if !body.Valid(agent, member.At, grid) {
			*b, c.roles[i] = avoidance.Agent{Radius: -1}, role{m.Phase, absent | stepped}
			c.solver.Prepare(i, i+1)
			c.step(worker, i)
			continue
		}
		radius, r := body.Radius(agent, grid), role{phase: m.Phase}
		b.Position, b.Velocity, b.Preferred, b.Memory = member.At, agent.Velocity, agent.Preferred, m.Crowd
		b.ID, b.Grid = member.Entity.ID(), uint8(agent.Kind)
		b.Radius, b.MaxSpeed, b.ToGo, b.Mass = radius, body.Speed(agent), float64(m.ToGo), body.Mass(agent, radius, grid)
		b.Priority, b.Pinned, b.Manual, b.Chases = avoidance.Rank(agent.Priority), agent.Pinned || m.Parked, agent.Manual, 0
		b.Gentle = m.Shove == nav.Vec{} && (m.Phase.Settled() || m.Advice == memory.GoRound || m.Advice == memory.CloseUp ||
			m.Phase == memory.Returning && m.Tries > insistentReturns)
		if m.Shove != (nav.Vec{}) {
			b.Priority, b.Manual = topPriority, true
		}
		if m.Threading {
			b.Manual, m.Threading = true, false
		}
		b.MaxCost, b.Leaps, m.Leaping = body.MuchDearer*int16(m.Ground), m.Leaping, false
		if !m.Goal.Entity.IsZero() && m.Goal.Wanted() && (m.Phase.LastLeg() || m.Goal.Kind == memory.Sighted) {
			b.Chases = m.Goal.Entity.ID()
		}
		if m.Drag > 1 && agent.Manual {
			b.Preferred = b.Preferred.Scale(1 / float64(m.Drag))
		}
		if m.Slid {
			b.Velocity, m.Slid = nav.Vec{}, false
		}
		if body.Inert(agent) {
			keepMomentum(b)
		} else if m.Phase == memory.Holding && m.Time == 0 && b.Preferred == (nav.Vec{}) {
			b.Velocity, b.Pinned = nav.Vec{}, true // so that it is in range when it reports its arrival
		}
		switch {
		case agent.State == components.OnLink:
			b.Velocity, b.Preferred, b.Pinned = nav.Vec{}, nav.Vec{}, true
			if m.Tries > 0 {
				r.flags |= waits
			}
		case body.Fixed(agent):
			r.flags |= fixed
		case m.Sliding > 0:
			c.loadSlide(b, m)
			r.flags |= slides
		case m.Goal.Wanted() && wantsPlace(m, member.At, radius) && c.turnOf(&m.Goal, radius):
			r.flags |= asks
		}
		if body.Away(agent) {
			b.Radius, r.flags = -1, r.flags|absent
		}
		c.roles[i] = r
		c.solver.Prepare(i, i+1)
		if !c.solver.Valid(i) || c.solver.Coasting(i) && !maySurvey(m) && m.Shove == (nav.Vec{}) {
			c.step(worker, i)
			c.roles[i].flags |= stepped
		}
	}
}

func (c *Crowd) solve(worker, lo, hi int) {
	var rest [grain]int32
	n := 0
	for _, i := range c.solver.Order()[lo:hi] {
		if c.roles[i].flags&stepped == 0 || !c.solver.Coasting(int(i)) {
			rest[n], n = i, n+1
		}
	}
	for _, i := range rest[:n] {
		m := c.members[i].memory()
		c.workers[worker].fetched += c.solver.Prefetch(int(i)) + c.members[i].Agent.Velocity.X + m.Last.X + m.Shove.X + m.Crowd.Position.X + m.Crowd.Escape.Y
	}
	for _, i := range rest[:n] {
		member, r := &c.members[i], c.roles[i]
		m := member.memory()
		if c.step(worker, int(i)); r.flags&(absent|fixed) == 0 && m.Phase != memory.Crossing {
			c.survey(int(i), m, body.Turn(member.Entity, c.tick)%body.SurveyEvery == 0)
		}
	}
}

// step gives member i its velocity, and drops the advice that lasts one tick.
func (c *Crowd) step(worker, i int) {
	agent, m := c.members[i].Agent, c.members[i].memory()
	v := c.workers[worker].Step(i, &m.Crowd)
	if body.Inert(agent) && c.solver.Valid(i) && m.Sliding == 0 {
		v = c.drive(worker, &c.members[i], v)
	}
	if agent.Velocity, c.velocities[i] = v, v; v != (nav.Vec{}) {
		m.Asleep = false
	}
	if c.roles[i].flags&shoved == 0 {
		m.Shove = nav.Vec{}
	}
	if m.Advice == memory.Barred {
		m.Advice = memory.Proceed
	}
}

// reactionTime returns that of member i.
func (c *Crowd) reactionTime(i int) float64 {
	return formula.ReactionTime(c.solver.Agent(i).Radius, c.solver.Agent(i).MaxSpeed, c.DT)
}

// someone reports whether a test holds for some member whose disc comes within a distance of a point.
func (c *Crowd) someone(p nav.Vec, within float64, test func(j int) bool) (found bool) {
	c.solver.Near(p, within, func(j int) bool {
		found = test(j)
		return !found
	})
	return found
}
