package avoid

import (
	"math"

	"github.com/archenav/arche-nav/internal/avoidance"
	"github.com/archenav/arche-nav/nav"
)

// Crowd finds safe velocities for agents that share a grid. It holds only scratch memory, which
// it reuses: a step allocates nothing once the crowd has stopped growing. It is not safe for
// concurrent use.
type Crowd struct {
	config Config
	inner  *avoidance.Crowd
	agents []Agent // the caller's, during Solve

	loadJob, solveJob func(lo, hi int) // bound once, as binding allocates
}

// NewCrowd returns a crowd that keeps out of the grid's blocked cells, as they are at each step,
// and within its edges. A nil grid is an endless plain.
func NewCrowd(grid *nav.Grid, config Config) *Crowd {
	c := &Crowd{config: config.withDefaults()}
	c.inner = avoidance.NewCrowd(avoidance.Config{
		Method: avoidance.Method(config.Method), Horizon: config.Horizon, Range: config.Range, Neighbors: config.Neighbors,
	}, grid)
	c.loadJob, c.solveJob = c.load, c.solve
	return c
}

// Solve sets the Velocity and Memory of every agent for a step of dt seconds. It moves nobody:
// add Velocity × dt to each Position afterwards. It does nothing unless dt is positive and finite.
func (c *Crowd) Solve(agents []Agent, dt float64) {
	if !(dt > 0) || math.IsInf(dt, 0) {
		return
	}
	c.agents = agents
	c.inner.Begin(len(agents), dt)
	c.config.Parallel(len(agents), c.loadJob)
	c.inner.Sort(nil, c.config.Parallel)
	c.config.Parallel(len(c.inner.Order()), c.solveJob)
	c.agents = nil
}

// Near calls visit with the index of each agent whose disc came within the given distance of p
// at the latest Solve, until visit returns false. Many goroutines may call it at once.
func (c *Crowd) Near(p nav.Vec, within float64, visit func(index int) bool) {
	c.inner.Near(p, within, visit)
}

func (c *Crowd) load(lo, hi int) {
	for i := lo; i < hi; i++ {
		a, b := &c.agents[i], c.inner.Agent(i)
		b.Position, b.Velocity, b.Preferred = a.Position, a.Velocity, a.Preferred
		b.Radius, b.MaxSpeed, b.ToGo, b.Mass = a.Radius, a.MaxSpeed, a.ToGo, a.Mass
		b.ID, b.Priority, b.Pinned, b.Gentle = uint32(i), avoidance.Rank(a.Priority), a.Pinned, a.Gentle
		if !c.inner.Prepare(i, &a.Memory.past) {
			a.Velocity = nav.Vec{}
		}
	}
}

func (c *Crowd) solve(lo, hi int) {
	var s avoidance.Solver
	s.Crowd = c.inner
	var places [64]int32
	for lo < hi {
		for k := range places {
			places[k] = int32(lo + k)
		}
		n := s.Look(places[:min(hi-lo, len(places))])
		for k, i := range c.inner.Order()[lo : lo+n] {
			c.agents[i].Velocity = s.Step(k, &c.agents[i].Memory.past)
		}
		lo += n
	}
}
