// Package region tells which cells are connected, with no search. Cells are labelled chunk by chunk
// and the chunks then joined, so that an edit relabels only its own chunk, whatever it cuts off.
package region

import (
	"cmp"
	"image"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Map holds the regions of a graph: the sets of cells that are connected on foot. Their numbers depend
// on the graph alone, not on the edits that led to it.
type Map struct {
	graph   *graph.Graph
	columns int
	chunks  []chunk
	labels  []uint16 // by cell: its patch within its chunk, or 0
	regions sets     // by patch
	sizes   []int32  // by region
	groups  sets     // by region: equal where links join regions, whichever way they lead
	bridges []bridge // ordered
	scratch sets
	dirty   []int
}

// bridge is a link from one region to another.
type bridge struct{ from, to int32 }

// New returns a map that is ready for Repair.
func New(g *graph.Graph) *Map {
	columns, rows := (g.Width+chunkSide-1)/chunkSide, (g.Height+chunkSide-1)/chunkSide
	return &Map{graph: g, columns: columns, chunks: make([]chunk, columns*rows), labels: make([]uint16, len(g.Tiles))}
}

// Count returns the number of regions.
func (m *Map) Count() int { return len(m.sizes) }

// Size returns the number of cells in a region.
func (m *Map) Size(region int) int { return int(m.sizes[region]) }

// Group returns a number below Count that the regions joined by links have in common.
func (m *Map) Group(region int) int { return int(m.groups[region]) }

// At returns the region of a cell of the graph, or −1 in a wall.
func (m *Map) At(x, y int) int {
	label := m.labels[m.graph.Index(x, y)]
	if label == 0 {
		return -1
	}
	return int(m.regions[m.chunks[y>>chunkShift*m.columns+x>>chunkShift].first+int32(label)-1])
}

// Repair updates the map where the graph has changed in the given areas.
func (m *Map) Repair(areas []image.Rectangle) {
	m.dirty = m.dirty[:0]
	for _, area := range areas {
		for y := area.Min.Y >> chunkShift; y <= (area.Max.Y-1)>>chunkShift; y++ {
			for x := area.Min.X >> chunkShift; x <= (area.Max.X-1)>>chunkShift; x++ {
				if c := y*m.columns + x; !m.chunks[c].dirty {
					m.chunks[c].dirty = true
					m.dirty = append(m.dirty, c)
					m.label(c)
				}
			}
		}
	}
	for _, c := range m.dirty {
		m.stitch(c)
		for _, before := range [...]int{c - 1, c - m.columns} {
			if before >= 0 && !m.chunks[before].dirty {
				m.stitch(before)
			}
		}
	}
	m.joinPatches()
	m.joinByLinks()
}

func (m *Map) joinPatches() {
	patches := 0
	for c := range m.chunks {
		m.chunks[c].first, m.chunks[c].dirty = int32(patches), false
		patches += len(m.chunks[c].sizes)
	}
	m.regions = m.regions.reset(patches)
	for c := range m.chunks {
		ch := &m.chunks[c]
		for _, s := range ch.right {
			m.regions.join(ch.first+int32(s.here)-1, m.chunks[c+1].first+int32(s.there)-1)
		}
		for _, s := range ch.below {
			m.regions.join(ch.first+int32(s.here)-1, m.chunks[c+m.columns].first+int32(s.there)-1)
		}
	}
	m.sizes = zeroed(m.sizes, m.regions.number())
	for c := range m.chunks {
		for patch, size := range m.chunks[c].sizes {
			m.sizes[m.regions[int(m.chunks[c].first)+patch]] += size
		}
	}
}

func (m *Map) joinByLinks() {
	m.groups, m.bridges = m.groups.reset(m.Count()), m.bridges[:0]
	for _, arc := range m.graph.Arcs {
		if !m.graph.Usable(arc, graph.Forward) {
			continue
		}
		if b := (bridge{int32(m.At(m.graph.Coords(arc.At))), int32(m.At(m.graph.Coords(arc.To)))}); b.from != b.to {
			m.bridges = append(m.bridges, b)
			m.groups.join(b.from, b.to)
		}
	}
	m.groups.number()
	slices.SortFunc(m.bridges, compareBridges)
	m.bridges = slices.Compact(m.bridges)
}

func compareBridges(a, b bridge) int { return cmp.Or(int(a.from-b.from), int(a.to-b.to)) }
