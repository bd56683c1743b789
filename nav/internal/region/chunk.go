package region

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

const (
	chunkShift = 5
	chunkSide  = 1 << chunkShift
)

// chunk is a square of cells, split into patches: the parts that are connected within the square.
type chunk struct {
	first        int32   // number of its first patch in the whole map
	sizes        []int32 // cells in each patch
	right, below []seam
	passages     []passage
	dirty        bool // edited
	rim          bool // so that its seams may have changed
	labelled     bool
}

// seam joins a patch of a chunk to one of its neighbour, by their labels.
type seam struct{ here, there uint16 }

func (m *Map) chunkArea(c int) image.Rectangle {
	x, y := c%m.columns*chunkSide, c/m.columns*chunkSide
	return image.Rect(x, y, x+chunkSide, y+chunkSide).Intersect(m.graph.Bounds())
}

// label numbers the patches of a chunk from 1 in reading order.
func (m *Map) label(c int) {
	area := m.chunkArea(c)
	if m.byMoves {
		m.number(c, area, m.labelByMoves(area))
	} else {
		m.number(c, area, m.labelByWalls(area))
	}
}

// labelByWalls gives each run of open cells a label, and returns which of them are joined.
func (m *Map) labelByWalls(area image.Rectangle) sets {
	g, width := m.graph, area.Dx()
	runs := m.scratch.reset(1)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		first := g.Index(area.Min.X, y)
		tiles, labels, above := g.Tiles[first:][:width], m.labels[first:][:width], m.labels[first-g.Stride:][:width]
		var run, joined uint16
		for x, tile := range tiles {
			if tile.Cost == 0 {
				labels[x], run = 0, 0
				continue
			}
			if run == 0 {
				run, joined = uint16(len(runs)), 0
				runs = append(runs, int32(run))
			}
			labels[x] = run
			if y > area.Min.Y && above[x] != joined {
				if joined = above[x]; joined != 0 {
					runs.join(int32(run), int32(joined))
				}
			}
		}
	}
	return runs
}

// number replaces the labels of a chunk's runs by those of their patches.
func (m *Map) number(c int, area image.Rectangle, runs sets) {
	g, width := m.graph, area.Dx()
	patches := runs.number() // walls are set 0
	sizes := zeroed(m.chunks[c].sizes, patches-1)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		labels := m.labels[g.Index(area.Min.X, y):][:width]
		for x := 0; x < width; {
			run, start := labels[x], x
			for ; x < width && labels[x] == run; x++ {
				labels[x] = uint16(runs[run])
			}
			if run != 0 {
				sizes[runs[run]-1] += int32(x - start)
			}
		}
	}
	m.chunks[c].sizes, m.scratch = sizes, runs
}

// stitch finds the seams between a chunk and its neighbours to the right and below.
func (m *Map) stitch(c int) {
	g, area, ch := m.graph, m.chunkArea(c), &m.chunks[c]
	if m.byMoves {
		ch.right = m.appendOpenSeams(ch.right[:0], g.Index(area.Max.X-1, area.Min.Y), area.Dy(), g.Stride, graph.E)
		ch.below = m.appendOpenSeams(ch.below[:0], g.Index(area.Min.X, area.Max.Y-1), area.Dx(), 1, graph.S)
		return
	}
	ch.right = m.appendSeams(ch.right[:0], g.Index(area.Max.X-1, area.Min.Y), area.Dy(), g.Stride, 1)
	ch.below = m.appendSeams(ch.below[:0], g.Index(area.Min.X, area.Max.Y-1), area.Dx(), 1, g.Stride)
}

func (m *Map) appendSeams(seams []seam, i, length, along, across int) []seam {
	for ; length > 0; length, i = length-1, i+along {
		s := seam{m.labels[i], m.labels[i+across]}
		if s.here != 0 && s.there != 0 && (len(seams) == 0 || seams[len(seams)-1] != s) {
			seams = append(seams, s)
		}
	}
	return seams
}
