// Package avoidance is the solver behind package avoid, whose documentation says what it does. The plugin
// uses it directly, to fill the agents in from components with no copy in between.
package avoidance

import (
	"math"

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
	coasts bool
	tick   uint64

	bodies   []body
	coasting []bool
	discs    []disc    // the same, packed for sorting
	slots    []int32   // each one's place in the hash's order
	points   []nav.Vec // the positions in that order, packed for the neighbour search
	hash     spatial.Hash

	longestStride float64
	runArea       float64 // about the ground under one run of bins, over π
}

// disc is what the hash needs of a body.
type disc struct {
	at                     nav.Vec
	radius, reach          float64 // reach is negative for an agent that is left out
	surprising, looksAhead bool
}

// NewCrowd is as avoid.NewCrowd, with a grid for each Agent.Grid.
func NewCrowd(config Config, grids ...*nav.Grid) *Crowd {
	c := &Crowd{config: config.withDefaults()}
	for _, grid := range grids {
		c.grids = append(c.grids, walls{grid: grid})
	}
	return c
}

// Begin starts a step of n agents and dt seconds, which must be positive and finite.
func (c *Crowd) Begin(n int, dt float64) {
	c.dt, c.bodies, c.discs, c.slots = dt, buffer.Resize(c.bodies, n), buffer.Resize(c.discs, n), buffer.Resize(c.slots, n)
	c.coasts, c.coasting = false, buffer.Resize(c.coasting, n)
	for i := range c.grids {
		c.grids[i].measure()
	}
}

// Coast lets agents on a grid coast in this step. tick counts the steps.
func (c *Crowd) Coast(tick uint64) { c.coasts, c.tick = true, tick }

// Expect says about how many calls of Near this step will have.
func (c *Crowd) Expect(calls int) { c.hash.Sparse = calls > len(c.bodies)/4 }

// Agent returns agent i. Once it is prepared, it is only to be read.
func (c *Crowd) Agent(i int) *Agent { return &c.bodies[i].Agent }

// Prepare readies the agents from lo up to hi, which have been filled in.
func (c *Crowd) Prepare(lo, hi int) {
	for i := lo; i < hi; i++ {
		if b, d := &c.bodies[i], &c.discs[i]; b.valid() {
			b.prepare(c.dt)
			d.at, d.radius, d.reach, d.surprising = b.Position, b.Radius, b.reach, b.surprises()
			d.looksAhead = !b.idle && !b.feeling && b.Memory.Strain < pressingStrain
		} else {
			*d, b.reach = disc{reach: -1}, -1
		}
		c.coasting[i] = c.bodies[i].reach >= 0 && c.bodies[i].Memory.Coasting > 0
	}
}

// Sort makes the agents findable. byID lists them in order of ID, or is nil if they are in that order.
// No result then depends on the order in which they were filled in.
func (c *Crowd) Sort(byID []int32) {
	c.sizeHash(byID)
	surprises, longest := 0, 0.0
	for i := range c.discs {
		d := &c.discs[i]
		if d.reach < 0 {
			c.hash.Skip(i)
			continue
		}
		c.hash.Put(i, d.at, d.reach)
		if surprises += count(d.surprising); d.reach-d.radius > longest {
			longest = d.reach - d.radius
		}
	}
	c.hash.Sort(byID)
	c.longestStride, c.points = longest, buffer.Resize(c.points, len(c.hash.Order))
	for k, i := range c.hash.Order {
		c.points[k], c.slots[i] = c.discs[i].at, int32(k)
	}
	c.endCoasting(surprises)
}

// Valid reports whether agent i, which is prepared, takes part.
func (c *Crowd) Valid(i int) bool { return c.bodies[i].reach >= 0 }

// Coasting reports whether agent i, which is prepared, need not look round. It can then be stepped before Sort,
// and must be again if it is no longer coasting after that.
func (c *Crowd) Coasting(i int) bool { return c.coasting[i] }

// Order returns the valid agents as sorted. Those that stand near each other are near in it, so that
// stepping them in this order finds their neighbours in the cache.
func (c *Crowd) Order() []int32 { return c.hash.Order }

// sizeHash chooses the size of the bins from a sample of the agents.
func (c *Crowd) sizeHash(byID []int32) {
	var reach, sight, samples float64
	for k := 0; k < len(c.discs); k += 1 + len(c.discs)/sizeSamples {
		d := &c.discs[k]
		if byID != nil {
			d = &c.discs[byID[k]]
		}
		if d.reach >= 0 {
			reach, samples = reach+d.reach, samples+1
			if sight += float64(leastSight * d.reach); d.looksAhead {
				sight += max(0, c.config.sight(d.radius)-float64(leastSight*d.reach))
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
				if i := c.hash.Order[k]; c.points[k].Dist(p) <= within+c.discs[i].radius && !visit(int(i)) {
					return
				}
			}
		}
	}
}
