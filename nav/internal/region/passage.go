package region

import (
	"image"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// What it costs, in grains, to label a chunk by its moves, and to look at a cell for passages.
const labelByMovesGrains, passageGrains = 12000, 3

// passage is a step between two patches that no seam stands for: a diagonal into another chunk, or one over a ledge.
type passage struct {
	seam
	chunk  int32 // that it leads to
	oneWay bool
}

func (m *Map) twoWay(i int, d graph.Dir) bool {
	g := m.graph
	return g.Tiles[i].Moves.Has(d) && g.Tiles[i+g.Step[d&7]].Moves.Has(d.Turn(4))
}

// labelByMoves is labelByWalls for any rules and fences.
func (m *Map) labelByMoves(area image.Rectangle) sets {
	const behind = graph.Dirs(1<<graph.W | 1<<graph.NW | 1<<graph.N | 1<<graph.NE)
	g, runs := m.graph, m.scratch.reset(1)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			i, run := g.Index(x, y), uint16(0)
			for dirs := g.Tiles[i].Moves & behind & g.Joining(); dirs != 0; dirs = dirs.Rest() {
				d := dirs.First()
				switch other := m.labels[i+g.Step[d]]; {
				case other == run || !d.From(image.Pt(x, y)).In(area) || !m.twoWay(i, d):
				case run == 0:
					run = other
				default:
					runs.join(int32(run), int32(other))
				}
			}
			if run == 0 && g.Tiles[i].Cost != 0 {
				run = uint16(len(runs))
				runs = append(runs, int32(run))
			}
			m.labels[i] = run
		}
	}
	return runs
}

// appendOpenSeams is appendSeams for any fences.
func (m *Map) appendOpenSeams(seams []seam, i, length, along int, d graph.Dir) []seam {
	for ; length > 0; length, i = length-1, i+along {
		if m.twoWay(i, d) {
			seams = m.appendSeams(seams, i, 1, along, m.graph.Step[d&7])
		}
	}
	return seams
}

// findPassagesRound lists the passages of a chunk and of those round it.
func (m *Map) findPassagesRound(c int) (grains int) {
	column, row := c%m.columns, c/m.columns
	for y := max(row-1, 0); y < min(row+2, len(m.chunks)/m.columns); y++ {
		for x := max(column-1, 0); x < min(column+2, m.columns); x++ {
			each := y*m.columns + x
			if ch := &m.chunks[each]; each == c || !ch.dirty {
				m.passages = append(m.passages[:0], ch.passages...)
				grains += passageGrains * m.findPassages(each)
				m.rejoin = m.rejoin || !slices.Equal(ch.passages, m.passages)
			}
		}
	}
	return grains
}

// findPassages returns how many cells it looked at. With no ledges, those are the ones on the chunk's rim.
func (m *Map) findPassages(c int) (cells int) {
	g, area, ch := m.graph, m.chunkArea(c), &m.chunks[c]
	ch.passages = ch.passages[:0]
	ledged := g.Fences.Ledges > 0 && g.Fences.Any(area.Inset(-1))
	for y := area.Min.Y; y < area.Max.Y && (ledged || g.Joining().Has(graph.NE)); y++ {
		stride := max(area.Dx()-1, 1)
		if ledged || y == area.Max.Y-1 {
			stride = 1
		}
		for x := area.Min.X; x < area.Max.X; x, cells = x+stride, cells+1 {
			m.addPassages(c, image.Pt(x, y))
		}
	}
	return cells
}

func (m *Map) addPassages(c int, from image.Point) {
	const down = graph.Dirs(1<<graph.SE | 1<<graph.SW)
	g, ch := m.graph, &m.chunks[c]
	i := g.Index(from.X, from.Y)
	oneWay := g.Tiles[i].Moves &^ g.MovesBy(i, graph.Backward)
	for dirs := (g.Tiles[i].Moves&down | oneWay) & g.Joining(); dirs != 0; dirs = dirs.Rest() {
		d := dirs.First()
		to := d.From(from)
		p := passage{seam{m.labels[i], m.labels[i+g.Step[d]]}, int32(to.Y>>chunkShift*m.columns + to.X>>chunkShift), oneWay.Has(d)}
		if (int(p.chunk) != c || p.here != p.there) && (len(ch.passages) == 0 || ch.passages[len(ch.passages)-1] != p) {
			ch.passages = append(ch.passages, p)
		}
	}
}

// patchesOf returns the numbers of the patches at the ends of a passage from a chunk.
func (m *Map) patchesOf(c int, p passage) (from, to int32) {
	return m.chunks[c].first + int32(p.here) - 1, m.chunks[p.chunk].first + int32(p.there) - 1
}

// bridgeLedges adds the bridges for the ledges that lead from a chunk.
func (m *Map) bridgeLedges(c int) (grains int) {
	for _, p := range m.chunks[c].passages {
		if p.oneWay {
			from, to := m.patchesOf(c, p)
			m.links.bridge(m.regions[from], m.regions[to])
			grains += arcGrains
		}
	}
	return grains + patchGrains
}
