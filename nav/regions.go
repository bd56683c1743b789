package nav

import (
	"math/rand/v2"

	"github.com/archenav/arche-nav/nav/internal/region"
)

// Regions returns how many parts of the grid are cut off from each other on foot, links aside.
func (g *Grid) Regions() int { return g.layer(1).regions.Count() }

// Region returns the number of a cell's region, counted from 0, or −1 if the cell is blocked.
// An edit may renumber the regions.
func (g *Grid) Region(c Cell) int {
	if g.Blocked(c) {
		return -1
	}
	return g.layer(1).region(c)
}

// Reachable reports, with no search, whether an agent of the given radius has a route, links included.
func (g *Grid) Reachable(from, to Cell, radius float64) bool {
	l, ok := g.layerAt(from, radius)
	if !ok || !l.open(to) {
		return false
	}
	start, goal := l.region(from), l.region(to)
	if start == goal || l.regions.Group(start) != l.regions.Group(goal) {
		return start == goal
	}
	g.tables.lock.Lock()
	defer g.tables.lock.Unlock()
	return g.reachFrom(l, from).Has(goal)
}

// RandomReachable returns one of the cells that an agent of the given radius can reach, each with the
// same chance. It reports false if the agent has no room at from.
func (g *Grid) RandomReachable(from Cell, radius float64, rng *rand.Rand) (Cell, bool) {
	if rng == nil {
		panic("nav: RandomReachable needs a source of chance, such as rand.New(rand.NewPCG(seed, 0))")
	}
	l, ok := g.layerAt(from, radius)
	if !ok {
		return from, false
	}
	g.tables.lock.Lock()
	defer g.tables.lock.Unlock()
	reach := g.reachFrom(l, from)
	// A few blind draws settle most calls; counting cells off takes longer but always ends.
	for range 8 {
		if c := (Cell{rng.IntN(g.Width()), rng.IntN(g.Height())}); reach.Has(l.region(c)) {
			return c, true
		}
	}
	return Cell(reach.Nth(rng.IntN(reach.Size()))), true
}

// layerAt returns the layer for a radius, and whether such an agent has room at c.
func (g *Grid) layerAt(c Cell, radius float64) (*layer, bool) {
	shape, ok := g.footprintOf(radius)
	if !ok {
		return nil, false
	}
	l := g.layer(shape.size)
	return l, l.open(c)
}

// reachFrom needs the lock held for as long as its result is used.
func (g *Grid) reachFrom(l *layer, from Cell) *region.Reach {
	reach := &g.tables.reach
	reach.Reset(l.regions)
	reach.Add(l.region(from))
	return reach
}
