package nav

import (
	"image"
	"sync/atomic"

	"github.com/archenav/arche-nav/nav/internal/hierarchy"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// clustering is the hierarchy of a configSpace, from its first use on.
type clustering struct {
	table   *hierarchy.Table
	current atomic.Bool // it shows the grid as it is
	meter   work.Meter  // since it last did
}

// note tells the hierarchy of an edit.
func (c *clustering) note(area image.Rectangle) {
	if c.table != nil {
		c.current.Store(false)
		c.table.Note(area)
	}
}

// HierarchyBaked reports whether a [Hierarchical] search for agents of a radius has no baking to do.
// For a bad radius there is none.
func (g *Grid) HierarchyBaked(radius float64) bool {
	shape, ok := g.footprintOf(radius)
	return !ok || g.baked(shape.size) && g.tables.spaces[shape.size-1].Load().clusters.current.Load()
}

// BakeHierarchy is [Grid.BakeSome] for the tables of [Hierarchical] searches, until they are
// [Grid.HierarchyBaked]. The first such search for a width builds them anyway, and from then on [Grid.Bake]
// and the searches repair them; call this to choose when the time is spent, or to spread it.
func (g *Grid) BakeHierarchy(radius float64, work int) int {
	shape, ok := g.footprintOf(radius)
	if !ok || len(g.costs) == 0 {
		return 0
	}
	if work < 0 {
		g.space(shape.size)
	}
	cs, done := g.spaceWithin(shape.size, work)
	if cs == nil {
		return done
	}
	return done + g.updateHierarchy(cs, remainder(work, done))
}

// updateHierarchy works on the hierarchy of a baked configSpace, and returns the work that it did.
func (g *Grid) updateHierarchy(cs *configSpace, units int) (done int) {
	c := &cs.clusters
	if c.current.Load() || units == 0 {
		return 0
	}
	g.tables.lock.Lock()
	defer g.tables.lock.Unlock()
	if c.table == nil {
		c.table = hierarchy.New(cs.Graph)
		g.tables.current.Store(false) // so that Bake completes it
	}
	before := c.meter.Units()
	c.meter.Allow(units)
	current := c.table.Update(&c.meter)
	if done = c.meter.Units() - before; current {
		c.meter = work.Meter{}
		c.current.Store(true)
	}
	return done
}
