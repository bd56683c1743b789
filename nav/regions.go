package nav

import (
	"math/rand/v2"

	"github.com/archenav/arche-nav/nav/internal/region"
)

// Regions returns how many parts of the grid are cut off from each other on foot, links and ledges aside.
func (g *Grid) Regions() int { return g.space(1).regions.Count() }

// Region returns the number of a cell's region, counted from 0, or −1 if the cell is blocked.
// An edit may renumber the regions.
func (g *Grid) Region(c Cell) int {
	if g.Blocked(c) {
		return -1
	}
	return g.space(1).region(c)
}

// Reachable reports, with no search, whether an agent of the given radius has a route, links and ledges included.
func (g *Grid) Reachable(from, to Cell, radius float64) bool {
	cs, ok := g.spaceAt(from, radius)
	if !ok || !cs.open(to) {
		return false
	}
	start, goal := cs.region(from), cs.region(to)
	if start == goal || cs.regions.Group(start) != cs.regions.Group(goal) {
		return start == goal
	}
	g.tables.lock.Lock()
	defer g.tables.lock.Unlock()
	return g.reachFrom(cs, from).Has(goal)
}

// RandomReachable returns one of the cells that an agent of the given radius can reach, each with the
// same chance. It reports false if the agent has no room at from.
func (g *Grid) RandomReachable(from Cell, radius float64, rng *rand.Rand) (Cell, bool) {
	if rng == nil {
		panic("nav: RandomReachable needs a source of chance, such as rand.New(rand.NewPCG(seed, 0))")
	}
	cs, ok := g.spaceAt(from, radius)
	if !ok {
		return from, false
	}
	g.tables.lock.Lock()
	defer g.tables.lock.Unlock()
	reach := g.reachFrom(cs, from)
	// A few blind draws settle most calls; counting cells off takes longer but always ends.
	for range 8 {
		if c := (Cell{rng.IntN(g.Width()), rng.IntN(g.Height())}); reach.Has(cs.region(c)) {
			return c, true
		}
	}
	return Cell(reach.Nth(rng.IntN(reach.Size()))), true
}

// spaceAt returns the configSpace for a radius, and whether such an agent has room at c.
func (g *Grid) spaceAt(c Cell, radius float64) (*configSpace, bool) {
	shape, ok := g.footprintOf(radius)
	if !ok {
		return nil, false
	}
	cs := g.space(shape.size)
	return cs, cs.open(c)
}

// reachFrom needs the lock held for as long as its result is used.
func (g *Grid) reachFrom(cs *configSpace, from Cell) *region.Reach {
	reach := &g.tables.reach
	reach.Reset(cs.regions)
	reach.Add(cs.region(from))
	return reach
}
