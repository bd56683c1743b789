package avoid

import (
	"math"
	"slices"

	"github.com/archenav/arche-nav/nav"
)

// Crowd finds safe velocities for agents that share a grid. It holds only scratch memory, which
// it reuses: a step allocates nothing once the crowd has stopped growing. It is not safe for
// concurrent use.
type Crowd struct {
	config Config
	walls  walls

	agents []Agent // the caller's, during Solve
	dt     float64

	// Bodies are sorted by bin, so that neighbours in the world are neighbours in memory.
	bodies []body
	points []nav.Vec // their positions, packed for the neighbour search
	index  index

	binJob, loadJob, solveJob func(lo, hi int) // bound once, as binding allocates
}

// NewCrowd returns a crowd that keeps out of the grid's blocked cells, as they are at each step,
// and within its edges. A nil grid is an endless plain.
func NewCrowd(grid *nav.Grid, config Config) *Crowd {
	c := &Crowd{config: config.withDefaults(), walls: walls{grid: grid}}
	c.binJob, c.loadJob, c.solveJob = c.bin, c.load, c.solve
	return c
}

// Solve sets the Velocity and Memory of every agent for a step of dt seconds. It moves nobody:
// add Velocity × dt to each Position afterwards. It does nothing unless dt is positive and finite.
func (c *Crowd) Solve(agents []Agent, dt float64) {
	if !(dt > 0) || math.IsInf(dt, 0) {
		return
	}
	c.agents, c.dt = agents, dt
	c.walls.measure()
	c.index.plan(agents, &c.config, dt)
	c.config.Parallel(len(agents), c.binJob)
	n := c.index.sort()
	c.bodies, c.points = resized(c.bodies, n), resized(c.points, n)
	c.config.Parallel(n, c.loadJob)
	c.config.Parallel(n, c.solveJob)
	c.agents = nil
}

// Near calls visit with the index of each agent whose disc came within the given distance of p
// at the latest Solve, until visit returns false. Many goroutines may call it at once.
func (c *Crowd) Near(p nav.Vec, within float64, visit func(index int) bool) {
	if !p.Finite() || !(within >= 0) {
		return
	}
	for l := range c.index.layers {
		layer := &c.index.layers[l]
		for lo, hi := range layer.runs(p, within+layer.reach()) {
			for k := lo; k < hi; k++ {
				b := &c.bodies[k]
				if b.Position.Dist(p) <= within+b.Radius && !visit(int(b.index)) {
					return
				}
			}
		}
	}
}

func (c *Crowd) bin(lo, hi int) {
	for i := lo; i < hi; i++ {
		a := &c.agents[i]
		if !c.index.place(i, a, c.dt) {
			a.Velocity, a.Memory = nav.Vec{}, Memory{}
		}
	}
}

func (c *Crowd) load(lo, hi int) {
	// The agents lie scattered. Copied in a loop of their own, their cache misses overlap.
	for k := lo; k < hi; k++ {
		i := c.index.order[k]
		c.bodies[k].Agent, c.bodies[k].index = c.agents[i], i
	}
	for k := lo; k < hi; k++ {
		c.bodies[k].prepare(c.dt)
		c.points[k] = c.bodies[k].Position
	}
}

func (c *Crowd) solve(lo, hi int) {
	var s solver
	s.Crowd = c
	for k := lo; k < hi; k++ {
		velocity := s.step(int32(k))
		a := &c.agents[c.bodies[k].index]
		a.Velocity, a.Memory = velocity, Memory{s.memory}
	}
}

// resized returns s with length n and any content.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
