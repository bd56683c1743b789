package nav

import (
	"image"
	"math"
	"sync"
	"sync/atomic"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/landmark"
	"github.com/archenav/arche-nav/nav/internal/region"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// tables is all that a grid derives from its cells and links.
type tables struct {
	lock      sync.Mutex  // for the readers that have to bake, and for reach
	current   atomic.Bool // nothing was edited since the last Bake
	sliced    atomic.Bool // the game bakes by BakeSome, so what can do without tables must not bake
	spaces    [2 * MaxRadius]atomic.Pointer[configSpace]
	inUse     []*configSpace
	landmarks *landmark.Table // of the narrowest configSpace; no wider agent has a shorter route
	reach     region.Reach
	meter     work.Meter

	upkeep   upkeep
	repaired bool // the landmarks may differ from those of a fresh bake
}

// pace is how fast the sliced updates of a configSpace go. If edits come faster than they are worked off,
// no search would ever run, so the slices grow until they keep up.
type pace struct {
	meter work.Meter // since the tables were last current
	fresh int        // cells edited since the latest slice
	// setbacks counts the signs of losing ground: a batch that ends with half as much pending again, and
	// a slice that meets edits at a rate which would soon make such a batch.
	setbacks  int
	doublings int
}

// invalidate notes an edit.
func (g *Grid) invalidate(area Rect, edit graph.Edit) {
	t := &g.tables
	t.current.Store(false)
	edit.Area = image.Rect(area.Min.X, area.Min.Y, area.Max.X, area.Max.Y)
	for _, cs := range t.inUse {
		cs.note(edit)
	}
}

// Bake brings the jump table, the regions and the landmarks up to date. It builds them the first time;
// after that it repairs what the edits touched, and after large edits builds the landmarks again.
//
// A search, field or region query that comes between an edit and Bake bakes first, so it never sees an
// old grid. Call Bake yourself to choose when the time is spent, or [Grid.BakeSome] to spread it.
func (g *Grid) Bake() {
	t := &g.tables
	if t.current.Load() {
		return
	}
	for i := range t.spaces {
		if i == 0 || t.spaces[i].Load() != nil {
			if cs := g.space(i + 1); cs.clusters.table != nil {
				g.updateHierarchy(cs, work.Unlimited)
			}
		}
	}
	t.current.Store(true)
}

// Baked reports whether the tables for agents of a radius are up to date, so that a search or a field
// has no baking to do. For a bad radius there is none.
func (g *Grid) Baked(radius float64) bool {
	shape, ok := g.footprintOf(radius)
	return !ok || g.baked(shape.size)
}

func (g *Grid) baked(size int) bool {
	cs := g.tables.spaces[size-1].Load()
	return cs != nil && cs.current.Load()
}

// BakeSome works on the tables for agents of a radius until they are [Grid.Baked], or about the given work
// is done, in the units of [Route.Work]; a negative one is no limit. It returns the work that it did, and
// leaves the rebuilding of landmarks to [Grid.Refine].
//
// The grid may be edited between calls. If edits keep coming faster than they are worked off, a call does
// as much more as it takes to keep up. With no edits, how far it has got depends only on the sum of
// the work that it has returned.
func (g *Grid) BakeSome(radius float64, work int) int {
	shape, ok := g.footprintOf(radius)
	if !ok {
		return 0
	}
	return g.bakeSome(shape.size, work)
}

func (g *Grid) bakeSome(size, units int) (done int) {
	t := &g.tables
	if !t.sliced.Load() {
		t.sliced.Store(true)
	}
	if g.baked(size) || units == 0 {
		return 0
	}
	t.lock.Lock()
	defer t.lock.Unlock()
	if done = g.updateSome(1, units); g.baked(1) && remainder(units, done) != 0 {
		done += g.updateSome(size, remainder(units, done))
	}
	return done
}

// spaceWithin bakes the configSpace of a size within some work. It returns nil if that is too little.
func (g *Grid) spaceWithin(size, units int) (cs *configSpace, done int) {
	if !g.baked(size) {
		if done = g.bakeSome(size, units); !g.baked(size) {
			return nil, done
		}
	}
	return g.tables.spaces[size-1].Load(), done
}

// remainder returns what is left of some work, which is negative for no limit.
func remainder(units, done int) int {
	if units < 0 {
		return units
	}
	return max(units-done, 0)
}

// updateSome needs the lock, and for any but the narrowest size, that to be baked.
func (g *Grid) updateSome(size, units int) (done int) {
	const (
		soon          = 16 // slices
		tolerated     = 2  // setbacks, which a few large edits in a row give too
		mostDoublings = 20
	)
	if g.baked(size) {
		return 0
	}
	cs := g.ensureSpace(size)
	if size == 1 {
		g.tables.repaired = true
	}
	p := &cs.pace
	if len(cs.batch.edits) > 0 && p.fresh > cs.batch.cells/soon {
		p.setbacks++
	}
	if p.fresh = 0; p.setbacks > tolerated {
		p.doublings = min(p.doublings+1, mostDoublings)
	}
	before := p.meter.Units()
	p.meter.Allow(int(max(min(int64(units)<<p.doublings, math.MaxInt32), work.Unlimited)))
	current := cs.update(g, &p.meter)
	if done = p.meter.Units() - before; current {
		if *p = (pace{doublings: p.doublings}); done <= units {
			p.doublings = 0
		}
		cs.current.Store(true)
	}
	return done
}

// ensureSpace returns the configSpace of a size, baked or not. It needs the lock.
func (g *Grid) ensureSpace(size int) *configSpace {
	t := &g.tables
	cs := t.spaces[size-1].Load()
	if cs == nil {
		if cs = newConfigSpace(g, size); size == 1 {
			t.landmarks = landmark.New(cs.Graph, cs.regions, func(i int) uint8 { return g.ground(cs.cell(i)) })
		}
		t.spaces[size-1].Store(cs)
		t.inUse = append(t.inUse, cs)
		t.current.Store(false)
	}
	return cs
}

// ground returns the cost of a cell whether or not it is covered, and 0 for a wall.
func (g *Grid) ground(c Cell) uint8 {
	if g.walls.Get(c.X, c.Y) {
		return 0
	}
	return g.costs[g.offset(c)]
}

// space returns the baked configSpace for agents of a size in cells, and builds it on first use.
func (g *Grid) space(size int) *configSpace {
	if cs := g.tables.spaces[size-1].Load(); cs != nil && cs.current.Load() {
		return cs
	}
	return g.bakeSpace(size)
}

func (g *Grid) bakeSpace(size int) *configSpace {
	t := &g.tables
	t.lock.Lock()
	defer t.lock.Unlock()
	meter := t.meter.Start(work.Unlimited)
	if !g.baked(1) {
		fresh := g.needsNewLandmarks()
		narrowest := g.ensureSpace(1)
		if fresh {
			t.landmarks.Drop()
		}
		if narrowest.update(g, meter); fresh {
			t.landmarks.Build()
		}
		t.repaired, narrowest.pace = !fresh, pace{}
		narrowest.current.Store(true)
	}
	cs := g.ensureSpace(size)
	cs.update(g, meter)
	cs.pace = pace{}
	cs.current.Store(true)
	return cs
}

// needsNewLandmarks reports whether there are none, or edits span so much of the map that few would be of any use.
func (g *Grid) needsNewLandmarks() bool {
	t := &g.tables
	return t.landmarks == nil || t.spaces[0].Load().pending.cells > len(g.costs)/16+128
}

// bakeInSlices is Bake with a call of pause before each slice. It stops at the first error, and leaves the rest
// to Bake and Refine. It takes no lock, so like an edit it must not overlap with any other use.
func (g *Grid) bakeInSlices(pause func() error) (err error) {
	t := &g.tables
	proceed := func() bool {
		if err == nil {
			err = pause()
		}
		return err == nil
	}
	fresh := !g.baked(1) && g.needsNewLandmarks()
	if g.ensureSpace(1); fresh {
		t.landmarks.Reset()
	}
	for _, cs := range t.inUse { // the narrowest comes first
		for !g.baked(cs.size) && proceed() {
			g.updateSome(cs.size, refineWork)
		}
		for cs.clusters.table != nil && !cs.clusters.current.Load() && proceed() {
			g.updateHierarchy(cs, refineWork)
		}
	}
	if fresh {
		t.landmarks.Reset()
		for more := true; more && proceed(); {
			more = t.landmarks.Refine(t.meter.Start(refineWork))
		}
		t.repaired = err != nil
	}
	if err == nil {
		g.Bake()
	}
	return err
}

// Rebake is Bake with no trace of the order of edits: afterwards the grid picks among equally cheap
// routes, and counts [Route.Work], just as one that was loaded with the same cells, links and covers.
// It costs most of a full bake, or nothing if there has been no edit since the last full one.
func (g *Grid) Rebake() {
	g.Bake()
	t := &g.tables
	if t.repaired {
		t.landmarks.Build()
		t.repaired = false
	}
	t.upkeep.settle(t.landmarks.Losses())
	for _, cs := range t.inUse {
		if cs.pace = (pace{}); cs.clusters.table != nil {
			g.updateHierarchy(cs, work.Unlimited)
			cs.clusters.table.Rebake()
		}
	}
	g.index.rebake(g)
}

// holds reports whether a configSpace is one of the grid's, and not nil or from before it was loaded anew.
func (g *Grid) holds(cs *configSpace) bool {
	return cs != nil && g.tables.spaces[cs.size-1].Load() == cs
}

// Jumps returns a cell's JPS+ jump distances, clockwise from north (up). A positive one is the steps to
// the next jump point; any other is minus the steps that are free before a wall. On hexagons the first six are those
// over the cell's [Grid.Sides], in that order.
func (g *Grid) Jumps(c Cell) (jumps [8]int) {
	if g.contains(c) {
		cs := g.space(1)
		for d, jump := range cs.Jumps[cs.index(c)] {
			if d < int(graph.Headings) || !g.Hex() {
				jumps[d] = int(jump)
			}
		}
	}
	return jumps
}
