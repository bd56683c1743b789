// Package region tells which cells are connected, with no search. Cells are labelled chunk by chunk
// and the chunks then joined, so that an edit relabels only its own chunk, whatever it cuts off.
package region

import (
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// What the parts of a repair cost, in grains.
const (
	labelGrains  = 2200 // to label a chunk
	runGrains    = 30   // more for each run of open cells in it
	stitchGrains = 150  // to find a chunk's seams
	patchGrains  = 4    // for a chunk, patch or seam in each pass of a join
)

// Map holds the regions of a graph: the sets of cells that are joined by steps that lead both ways. Their
// numbers depend on the graph alone, not on the edits that led to it.
type Map struct {
	graph   *graph.Graph
	columns int
	chunks  []chunk
	labels  []uint16 // by cell: its patch within its chunk, or 0
	regions sets     // by patch
	sizes   []int32  // by region
	links   links
	scratch sets
	seams   []seam
	// byMoves says that the walls alone do not tell which cells are joined, or did not at the repair before.
	byMoves, fenced bool
	passages        []passage

	// The repair in progress.
	steps    work.Steps
	dirty    []int
	patches  int
	rejoin   bool // patches or seams have changed, and not only their sizes
	relink   bool // some link may join other regions than it did
	oldSizes []int32
}

// New returns a map that is ready for Repair.
func New(g *graph.Graph) *Map {
	columns, rows := (g.Width+chunkSide-1)/chunkSide, (g.Height+chunkSide-1)/chunkSide
	return &Map{graph: g, columns: columns, chunks: make([]chunk, columns*rows), labels: make([]uint16, len(g.Tiles))}
}

// Count returns the number of regions.
func (m *Map) Count() int { return len(m.sizes) }

// Size returns the number of cells in a region.
func (m *Map) Size(region int) int { return int(m.sizes[region]) }

// Group returns a number below Count that the regions joined by links or ledges have in common.
func (m *Map) Group(region int) int { return int(m.links.groups[region]) }

// At returns the region of a cell of the graph, or −1 in a wall.
func (m *Map) At(x, y int) int {
	label := m.labels[m.graph.Index(x, y)]
	if label == 0 {
		return -1
	}
	return int(m.regions[m.chunks[y>>chunkShift*m.columns+x>>chunkShift].first+int32(label)-1])
}

// Repair updates the map after the graph has had the given edits of cells and links. It reports whether
// it has finished; if not, call it again with the same edits.
func (m *Map) Repair(edits []graph.Edit, links []graph.Arc, meter *work.Meter) bool {
	s := &m.steps
	ifRejoin := func(count int) int {
		if m.rejoin {
			return count
		}
		return 0
	}
	m.byMoves = m.fenced || m.graph.Fences.Count > 0 || m.graph.Joining().Has(graph.NE)
	if !(s.Resume(meter) &&
		s.Each(len(edits), func(i int) int { return m.markDirty(edits[i]) }) &&
		s.Each(len(m.dirty), func(k int) int { return m.relabel(m.dirty[k]) }) &&
		s.Each(len(m.dirty), func(k int) int { return m.restitch(m.dirty[k]) }) &&
		s.Each(ifRejoin(len(m.chunks)), m.countPatches) &&
		s.Each(ifRejoin(1), func(int) int { m.regions = m.regions.reset(m.patches); return m.patches }) &&
		s.Each(ifRejoin(len(m.chunks)), m.joinSeams) &&
		s.Each(ifRejoin(1), func(int) int { m.sizes = zeroed(m.sizes, m.regions.number()); return m.patches }) &&
		s.Each(ifRejoin(len(m.chunks)), func(c int) int { return m.addSizes(c, m.chunks[c].sizes, 1) }) &&
		m.repairLinks(links)) {
		return false
	}
	for _, c := range m.dirty {
		m.chunks[c].dirty, m.chunks[c].rim = false, false
	}
	m.dirty, m.patches, m.rejoin, m.relink = m.dirty[:0], 0, false, false
	m.fenced = m.graph.Fences.Count > 0
	return s.Finish()
}

func (m *Map) markDirty(edit graph.Edit) (grains int) {
	area := edit.Area
	m.relink = m.relink || area == m.graph.Bounds()
	for y := area.Min.Y >> chunkShift; !edit.Link && y <= (area.Max.Y-1)>>chunkShift; y++ {
		for x := area.Min.X >> chunkShift; x <= (area.Max.X-1)>>chunkShift; x++ {
			c := y*m.columns + x
			ch, part := &m.chunks[c], area.Intersect(m.chunkArea(c))
			if !ch.dirty {
				ch.dirty, m.dirty = true, append(m.dirty, c)
			}
			ch.rim = ch.rim || !part.In(m.chunkArea(c).Inset(1))
			if grains += patchGrains; ch.labelled && !m.byMoves && work.Cells(part) <= smallEdit {
				ch.labelled, grains = m.touchUp(c, part), grains+touchUpGrains*work.Cells(part)
			} else {
				ch.labelled = false
			}
		}
	}
	return grains
}

// relabel labels a chunk if it needs that, and notes what that calls for beyond it.
func (m *Map) relabel(c int) (grains int) {
	if m.chunks[c].labelled {
		return 0
	}
	m.chunks[c].labelled, m.chunks[c].rim = true, true
	m.oldSizes = append(m.oldSizes[:0], m.chunks[c].sizes...)
	m.noteLinkEnds(c)
	m.label(c)
	m.compareLinkEnds()
	if m.rejoin = m.rejoin || len(m.oldSizes) != len(m.chunks[c].sizes); !m.rejoin {
		m.addSizes(c, m.oldSizes, -1)
		m.addSizes(c, m.chunks[c].sizes, 1)
	}
	if m.byMoves {
		return labelByMovesGrains
	}
	return labelGrains + runGrains*len(m.scratch)
}

// restitch finds the seams on all four sides of a chunk, if they may have changed.
func (m *Map) restitch(c int) (grains int) {
	if !m.chunks[c].rim {
		return 0
	}
	for _, each := range [...]int{c, c - 1, c - m.columns} {
		if each == c || each >= 0 && !m.chunks[each].rim {
			ch := &m.chunks[each]
			right := len(ch.right)
			m.seams = append(append(m.seams[:0], ch.right...), ch.below...)
			m.stitch(each)
			m.rejoin = m.rejoin || !slices.Equal(ch.right, m.seams[:right]) || !slices.Equal(ch.below, m.seams[right:])
			grains += stitchGrains
		}
	}
	if m.byMoves {
		grains += m.findPassagesRound(c)
	}
	return grains
}

func (m *Map) countPatches(c int) (grains int) {
	m.chunks[c].first = int32(m.patches)
	m.patches += len(m.chunks[c].sizes)
	return patchGrains
}

func (m *Map) joinSeams(c int) (grains int) {
	ch := &m.chunks[c]
	for _, s := range ch.right {
		m.regions.join(ch.first+int32(s.here)-1, m.chunks[c+1].first+int32(s.there)-1)
	}
	for _, s := range ch.below {
		m.regions.join(ch.first+int32(s.here)-1, m.chunks[c+m.columns].first+int32(s.there)-1)
	}
	for _, p := range ch.passages {
		if !p.oneWay {
			m.regions.join(m.patchesOf(c, p))
		}
	}
	return patchGrains * (1 + len(ch.right) + len(ch.below) + len(ch.passages))
}

// addSizes adds the sizes of a chunk's patches to those of their regions, or with sign −1 takes them off.
func (m *Map) addSizes(c int, sizes []int32, sign int32) (grains int) {
	for patch, size := range sizes {
		m.sizes[m.regions[int(m.chunks[c].first)+patch]] += sign * size
	}
	return patchGrains * (1 + len(sizes))
}
