package nav

import (
	"image"
	"math"
	"sync/atomic"

	"github.com/archenav/arche-nav/nav/internal/bitmap"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/region"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// What the parts of an update cost, in grains.
const (
	copyGrains  = 3   // to copy a cell's cost
	freshGrains = 6   // for a cell's share of memory that is touched for the first time
	fenceGrains = 8   // for a cell and each row of its footprint, on a grid with fences
	linkGrains  = 160 // to add or remove an arc
)

// cachedCells is how many cells, at 66 bytes each, fill a cache of 32 MB.
const cachedCells = 1 << 19

// configSpace is the configuration space of agents of one size: the grid with its walls grown, so that a
// cell is open where their whole footprint is. In it every agent is one cell wide, so the same
// algorithms serve all sizes.
type configSpace struct {
	*graph.Graph
	size     int
	solid    *bitmap.Bitmap
	regions  *region.Map
	clusters clustering
	// remoteness is 0 while the tables fit the CPU's caches, and else 1 or 2: each node of a search then
	// costs a trip to memory.
	remoteness int

	current atomic.Bool // it shows the grid as it is, and so does the narrowest
	// Edits wait in pending, and are then worked off as a batch. Between batches the tables agree with
	// each other, whatever has been edited meanwhile.
	pending, batch changes
	steps          work.Steps
	pace           pace
}

// changes is some edits that a configSpace has yet to show.
type changes struct {
	edits []graph.Edit
	cells int         // that the edits reach
	links []graph.Arc // forward ones, oldest first, with cost 0 for a removal
	fresh bool        // links holds all that there are
}

func newConfigSpace(g *Grid, size int) *configSpace {
	cs := &configSpace{Graph: graph.New(g.Width(), g.Height(), g.rules), size: size, solid: &g.solid}
	cs.remoteness = min(len(g.costs)/cachedCells, 1) + min(len(g.costs)/(4*cachedCells), 1)
	if size > 1 {
		solid := bitmap.New(g.Width(), g.Height())
		cs.solid = &solid
	}
	cs.regions = region.New(cs.Graph)
	cs.noteAll(g)
	return cs
}

// note adds an edit of the grid to those pending. One of the whole map stands for any number.
func (cs *configSpace) note(edit graph.Edit) {
	cs.current.Store(false)
	p, whole := &cs.pending, cs.Width*cs.Height
	cs.pace.fresh = min(cs.pace.fresh+reachOf(edit), whole)
	edit.Area = edit.Area.Inset(-cs.size / 2).Intersect(cs.Bounds())
	if cs.clusters.note(edit.Area); p.cells >= whole {
		return
	}
	if p.add(edit); p.cells >= whole {
		p.edits = append(p.edits[:0], graph.Edit{Area: cs.Bounds(), Shortens: true})
	}
}

// reachOf returns the number of cells whose tiles an edit may change.
func reachOf(edit graph.Edit) int { return work.Cells(edit.Area.Inset(-1)) }

// add merges an edit with the latest ones while that leaves no more cells to repair. So an area that is painted
// cell by cell costs what it would as one rectangle.
func (c *changes) add(edit graph.Edit) {
	for ; len(c.edits) > 0 && !edit.Link; c.edits = c.edits[:len(c.edits)-1] {
		last := c.edits[len(c.edits)-1]
		both := edit
		if both.Area = edit.Area.Union(last.Area); last.Link || last.Cover != edit.Cover || reachOf(both) >= reachOf(edit)+reachOf(last) {
			break
		}
		both.Shortens = edit.Shortens || last.Shortens
		edit, c.cells = both, c.cells-reachOf(last)
	}
	c.edits, c.cells = append(c.edits, edit), c.cells+reachOf(edit)
}

// noteLink adds a link that the grid has gained, or has lost, to those pending.
func (cs *configSpace) noteLink(link Link, added bool) {
	from, to, cost := cs.index(link.From), cs.index(link.To), 0
	if added {
		cost = int(max(toUnits(link.Cost), 1))
	}
	p := &cs.pending
	if p.links = append(p.links, graph.Arc{At: from, To: to, Cost: cost, Way: graph.Forward}); link.TwoWay {
		p.links = append(p.links, graph.Arc{At: to, To: from, Cost: cost, Way: graph.Forward})
	}
}

// noteAll makes all of the grid's cells and links pending.
func (cs *configSpace) noteAll(g *Grid) {
	cs.note(graph.Edit{Area: cs.Bounds(), Shortens: true})
	cs.pending.links, cs.pending.fresh = cs.pending.links[:0], true
	for _, link := range g.links {
		cs.noteLink(link, true)
	}
}

// update works off the pending edits until the meter runs out, and reports whether none is left.
func (cs *configSpace) update(g *Grid, m *work.Meter) bool {
	for b := &cs.batch; len(b.edits)+len(cs.pending.edits) > 0; {
		if len(b.edits) == 0 {
			*b, cs.pending = cs.pending, *b
		}
		if !cs.updateBatch(g, m) {
			return false
		}
		if 2*cs.pending.cells > b.cells {
			cs.pace.setbacks++
		}
		*b = changes{edits: b.edits[:0], links: b.links[:0]}
	}
	return true
}

func (cs *configSpace) updateBatch(g *Grid, m *work.Meter) bool {
	s, b, untouched := &cs.steps, &cs.batch, 0
	if b.fresh && m.Limited() {
		untouched = len(cs.Jumps)
	}
	return s.Resume(m) &&
		s.Do(func() int {
			if b.fresh {
				cs.ClearLinks()
			}
			return 0
		}) &&
		// New memory costs time either when it is allocated or when it is first touched. Touching it first
		// keeps other work out of the slice that allocates it.
		s.Ranges(untouched, func(from, to int) int { clear(cs.Jumps[from:to]); return freshGrains * (to - from) }) &&
		s.Bands(len(b.edits), func(i int) image.Rectangle { return b.edits[i].Area }, func(band image.Rectangle) int {
			cs.copyCells(g, band)
			if g.fences.Count > 0 {
				return (copyGrains + fenceGrains*cs.size) * work.Cells(band)
			}
			return copyGrains * work.Cells(band)
		}) &&
		s.Each(len(b.links), func(k int) int { cs.SetLink(b.links[k].At, b.links[k].To, b.links[k].Cost); return linkGrains }) &&
		s.Each(min(2*len(b.links), cs.Height), func(int) int { return linkGrains * cs.SortRow() }) &&
		s.Until(func() bool { return cs.Repair(b.edits, m) }) &&
		s.Until(func() bool { return cs.regions.Repair(b.edits, b.links, m) }) &&
		s.Until(func() bool { return cs.size > 1 || g.tables.landmarks.Repair(b.edits, m) }) &&
		s.Finish()
}

func (cs *configSpace) copyCells(g *Grid, area image.Rectangle) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for word := area.Min.X >> 6; cs.size > 1 && word <= (area.Max.X-1)>>6; word++ {
			cs.solid.SetWord(word, y, g.solid.Grown(word, y, cs.size))
		}
		if g.fences.Count+cs.Fences.Count > 0 {
			cs.copyFences(g, area.Min.X, area.Max.X, y)
		}
		row, costs := cs.Index(0, y), g.costs[y*g.Width():]
		for x := area.Min.X; x < area.Max.X; x++ {
			cost := costs[x]
			if cs.solid.Get(x, y) {
				cost = 0
			}
			cs.SetCost(row+x, cost)
		}
	}
}

// copyFences copies the fences of a row from first up to end, and closes the cells in whose footprint a thin
// wall stands: in all the words of the bitmap that copyCells has just written.
func (cs *configSpace) copyFences(g *Grid, first, end, y int) {
	const stretch = 16 // cells that are passed over at once where no fence is near
	for from := first &^ 63; from < min((end+63)&^63, cs.Width); from += stretch {
		cells := Rect{Cell{from, y}, Cell{min(from+stretch, cs.Width), y + 1}}
		if !g.Fenced(cells.grown(cs.size/2)) && !cs.Fences.Any(cells.image()) {
			continue
		}
		for c := range cells.cells {
			if g.splits(c, cs.size) {
				cs.solid.Set(c.X, c.Y, true)
			}
			if c.X >= first && c.X < end {
				cs.Fences.Set(c.point(), g.fencesFor(c, cs.size))
			}
		}
	}
}

func (cs *configSpace) index(c Cell) int { return cs.Index(c.X, c.Y) }

func (cs *configSpace) cell(i int) Cell {
	x, y := cs.Coords(i)
	return Cell{x, y}
}

func (cs *configSpace) open(c Cell) bool { return !cs.solid.Get(c.X, c.Y) }

func (cs *configSpace) region(c Cell) int { return cs.regions.At(c.X, c.Y) }

// toUnits converts a distance in cells to the whole units that searches count in.
func toUnits(cells float64) int64 { return int64(math.Round(cells * graph.Straight)) }

func fromUnits(units int64) float64 { return float64(units) / graph.Straight }
