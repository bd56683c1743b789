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
	// Holds says that it is a valid traveller that only keeps to its aim in this tick.
	Holds bool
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

	movers    []obstacle.Item
	tracks    []track // for each mover and floor
	stirring  stirring
	sites     sites
	landed    []disc
	hasLanded bool // EndLanding has been called
	rescuer   rescuer

	loadJob, solveJob, surveyJob, tracksJob pool.Job
	parallel                                func(n int, job func(lo, hi int))
}

type worker struct {
	avoidance.Solver
	warned    []warned
	surveyors []int32  // the members that are due a survey
	fetched   float64  // keeps reading ahead from being optimised away
	_         [64]byte // keeps the next worker off this cache line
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
	slides                     // it is being knocked back
)

// New returns a crowd with no members.
func New(config Config) *Crowd {
	c := &Crowd{Config: config, solver: avoidance.NewCrowd(config.Avoidance, config.Grids...)}
	c.loadJob, c.solveJob, c.surveyJob, c.tracksJob, c.parallel = c.load, c.solve, c.surveyRange, c.lookAlong, c.Pool.Ranges(4*grain)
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
// are in that order. sleepers is how many of them sleep.
func (c *Crowd) Step(members []Member, byID []int32, sleepers int, movers []obstacle.Item, tick uint64) {
	c.members, c.tick = members, tick
	c.members, byID = c.takingPart(byID, sleepers, movers)
	n := len(c.members)
	c.roles, c.velocities = buffer.Resize(c.roles, n), buffer.Resize(c.velocities, n)
	c.solver.AllowCoasting(tick)
	c.solver.Begin(n, c.DT)
	c.Pool.Run(n, grain, c.loadJob)
	c.solver.Sort(byID, c.parallel)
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
	c.solveAll()
	c.slideOn()
	c.members = nil
}

// grid returns that of member i.
func (c *Crowd) grid(i int) *nav.Grid { return c.Grids[c.solver.Agent(i).Grid] }

// compare orders two members by ID.
func (c *Crowd) compare(i, j int) int {
	return cmp.Compare(c.members[i].Entity.ID(), c.members[j].Entity.ID())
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
