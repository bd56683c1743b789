// Package avoidance is the solver behind package avoid, whose documentation says what it does. The plugin
// uses it directly, to fill the agents in from components with no copy in between.
package avoidance

import (
	"math"
	"sync"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/internal/spatial"
	"github.com/archenav/arche-nav/nav"
)

const (
	// sizeSamples is about how many agents decide the size of the bins.
	sizeSamples = 64
	// leastSight is the narrowest bin, in reaches: an agent always looks as far as it could touch another.
	leastSight = 4
)

// Crowd is the agents of one step. Call Begin; fill in and Prepare every Agent; Sort; and have a Solver
// Step each. Different agents may be filled in, prepared or stepped at once.
type Crowd struct {
	config Config
	grids  []walls
	dt     float64
	rate   float64 // steps a second
	coasts bool
	tick   uint64

	bodies []body
	discs  []disc    // the same, packed for sorting
	points []nav.Vec // the positions in that order, packed for the neighbour search
	moves  []move    // likewise
	hash   spatial.Hash

	putJob, packJob               func(lo, hi int)
	summing                       sync.Mutex
	surprises                     int
	longestStride, shortestStride float64
	runArea                       float64 // about the ground under one run of bins, over π
}

// disc is what the hash needs of a body.
type disc struct {
	at    nav.Vec
	reach float64 // negative for an agent that is left out
	move
}

// move is what an agent is about to do.
type move struct {
	step   [2]float32 // if it coasts
	radius float32
	gait   gait
}

// NewCrowd is as avoid.NewCrowd, with a grid for each Agent.Grid.
func NewCrowd(config Config, grids ...*nav.Grid) *Crowd {
	c := &Crowd{config: config.withDefaults()}
	c.putJob, c.packJob = c.put, c.pack
	for _, grid := range grids {
		c.grids = append(c.grids, walls{grid: grid})
	}
	return c
}

// Begin starts a step of n agents and dt seconds, which must be positive and finite.
func (c *Crowd) Begin(n int, dt float64) {
	c.dt, c.bodies, c.discs = dt, buffer.Resize(c.bodies, n), buffer.Resize(c.discs, n)
	c.rate = 1 / dt
	for i := range c.grids {
		c.grids[i].measure()
	}
}

// AllowCoasting lets agents on a grid coast. tick counts the steps.
func (c *Crowd) AllowCoasting(tick uint64) { c.coasts, c.tick = true, tick }

// Agent returns agent i. Once it is prepared, it is only to be read.
func (c *Crowd) Agent(i int) *Agent { return &c.bodies[i].Agent }

// Prepare readies agent i, which has been filled in, and notes its last step in its memory. It reports whether
// the agent is valid, and takes part.
func (c *Crowd) Prepare(i int, m *Memory) bool {
	b, d := &c.bodies[i], &c.discs[i]
	if !b.valid() {
		*d, *m, b.reach = disc{reach: -1}, Memory{}, -1
		return false
	}
	b.prepare(m, c.dt)
	moved := b.Position.Sub(m.Position)
	d.at, d.reach, d.radius, d.gait = b.Position, b.reach, float32(b.Radius), free*gait(b.mayCoast(m))
	if b.surprises(m, moved) {
		d.gait, m.Grid = sudden, b.Grid
	}
	m.noteStep(b, moved)
	return true
}

// Sort makes the agents findable. byID lists them in order of ID, or is nil if they are in that order.
// No result then depends on the order in which they were filled in. parallel runs a job on the ranges of a count.
func (c *Crowd) Sort(byID []int32, parallel func(n int, job func(lo, hi int))) {
	c.sizeHash(byID)
	c.surprises, c.longestStride, c.shortestStride = 0, 0, math.Inf(1)
	parallel(len(c.discs), c.putJob)
	c.hash.Sort(byID)
	c.points, c.moves = buffer.Resize(c.points, len(c.hash.Order)), buffer.Resize(c.moves, len(c.hash.Order))
	parallel(len(c.points), c.packJob)
	c.endCoasting(c.surprises)
}

func (c *Crowd) put(lo, hi int) {
	var reaches spatial.Reaches
	surprises, longest, shortest := 0, 0.0, math.Inf(1)
	for i := lo; i < hi; i++ {
		d := &c.discs[i]
		if d.reach < 0 {
			c.hash.Skip(i)
			continue
		}
		c.hash.Put(i, d.at, d.reach, &reaches)
		surprises += count(d.gait == sudden)
		stride := d.reach - float64(d.radius)
		if stride > longest {
			longest = stride
		}
		if stride < shortest {
			shortest = stride
		}
	}
	c.summing.Lock()
	defer c.summing.Unlock()
	c.hash.Include(reaches)
	c.shortestStride = min(c.shortestStride, shortest)
	c.surprises, c.longestStride = c.surprises+surprises, max(c.longestStride, surprise*longest)
}

func (c *Crowd) pack(lo, hi int) {
	points, moves := c.points[lo:hi], c.moves[lo:hi]
	for k, i := range c.hash.Order[lo:hi] {
		points[k], moves[k] = c.discs[i].at, c.discs[i].move
	}
}

// Widest returns a radius that no agent exceeds.
func (c *Crowd) Widest() float64 { return max(c.hash.Levels[0].Reach(), c.hash.Levels[1].Reach()) }

// Slowest returns about the lowest of the agents' top speeds.
func (c *Crowd) Slowest() float64 { return max(c.shortestStride, 0) * c.rate }

// Order returns the valid agents as sorted. Those that stand near each other are near in it, so that
// stepping them in this order finds their neighbours in the cache.
func (c *Crowd) Order() []int32 { return c.hash.Order }

// sizeHash chooses the size of the bins from a sample of the agents.
func (c *Crowd) sizeHash(byID []int32) {
	var reach, sight, samples float64
	for k := 0; k < len(c.discs); k += 1 + len(c.discs)/sizeSamples {
		b := &c.bodies[k]
		if byID != nil {
			b = &c.bodies[byID[k]]
		}
		if b.reach >= 0 {
			reach, samples = reach+b.reach, samples+1
			if sight += float64(leastSight * b.reach); !b.idle && !b.feeling && b.past.Strain < pressingStrain {
				sight += max(0, c.config.sight(b.Radius)-float64(leastSight*b.reach))
			}
		}
	}
	if !(reach > 1e-30) || math.IsInf(sight, 0) {
		reach, sight, samples = 1, usualSight, 1
	}
	side := min(sight, usualSight*reach) / samples
	c.hash.Reset(len(c.discs), reach/samples, side)
	c.runArea = side * side
}

// Near is as avoid.Crowd.Near.
func (c *Crowd) Near(p nav.Vec, within float64, visit func(index int) bool) {
	if !p.Finite() || !(within >= 0) {
		return
	}
	for l := range c.hash.Levels {
		level := &c.hash.Levels[l]
		most := within + level.Reach()
		for lo, hi := range level.Runs(p, most) {
			for k := lo; k < hi; k++ {
				if way := c.points[k].Sub(p); way.Dot(way) > most*most*(1+1e-9) {
					continue
				}
				if i := c.hash.Order[k]; c.points[k].Dist(p) <= within+c.bodies[i].Radius && !visit(int(i)) {
					return
				}
			}
		}
	}
}
