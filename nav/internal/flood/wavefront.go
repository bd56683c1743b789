package flood

import (
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// wavefront is the edge of a flood that goes cell by cell, in bands one straight step deep. No step stays
// within a band or skips more than one, so three lists hold it all, in no order.
type wavefront[H Height] struct {
	bands   [3][]frontCell[H]
	top     H   // of the first band
	stepped int // cells of the first band that have been stepped on from
	seed    queue.Entry
	hasSeed bool
}

// frontCell is a cell on the front.
type frontCell[H Height] struct {
	height H
	place  uint32 // the cell times 16, plus the direction of arrival
}

func (f *wavefront[H]) reset() {
	f.bands, f.hasSeed = [3][]frontCell[H]{f.bands[0][:0], f.bands[1][:0], f.bands[2][:0]}, false
	f.stepped = 0
}

// runWavefront is Run for a plain graph that is cluttered or has many seeds. Runs would then be very short, or
// overwrite each other, so it keeps the canonical order but takes single steps.
func (f *Flood[H]) runWavefront(m *work.Meter) bool {
	const stepCells = 4096 // of a band, between looks at the meter
	front, depth := &f.front, H(f.graph.LowestCost)*graph.Straight
	for m.Left() > 0 {
		if front.stepped == 0 && !f.beginBand(depth) {
			return true
		}
		cells := front.bands[0][front.stepped:]
		cells = cells[:min(len(cells), stepCells)]
		f.advance(cells, front.top-depth)
		if m.Spend(popGrains + frontGrains*len(cells)); len(f.Heights) > cachedCells {
			m.Spend(frontGrains / 2 * len(cells))
		}
		if front.stepped += len(cells); front.stepped == len(front.bands[0]) {
			front.bands, front.stepped = [3][]frontCell[H]{front.bands[1], front.bands[2], front.bands[0][:0]}, 0
		}
	}
	return false
}

// beginBand adds its seeds to the first band. It reports false if the flood is complete.
func (f *Flood[H]) beginBand(depth H) bool {
	front := &f.front
	if !front.hasSeed {
		front.seed, front.hasSeed = f.open.Pop()
	}
	if len(front.bands[0])+len(front.bands[1]) == 0 {
		if !front.hasSeed {
			return false
		}
		front.top = f.peak - H(front.seed.Key)
	}
	// A seed that comes a little late only corrects some cells.
	for front.hasSeed && f.peak-H(front.seed.Key) > front.top-depth {
		front.bands[0] = append(front.bands[0], frontCell[H]{f.peak - H(front.seed.Key), front.seed.Cell<<4 | front.seed.Tag})
		front.seed, front.hasSeed = f.open.Pop()
	}
	front.top -= depth
	f.Lowest = min(f.Lowest, front.top)
	return true
}

// advance steps on from some cells of the first band: into the second, above the given height, or else the third.
func (f *Flood[H]) advance(cells []frontCell[H], boundary H) {
	g, heights, bands := f.graph, f.Heights, &f.front.bands
	near, far := bands[1], bands[2]
	nearCount, farCount := len(near), len(far)
	cost := 2 * H(g.LowestCost)
	for _, from := range cells {
		i := int(from.place >> 4)
		dirs := g.Onward(g.Tiles[i], graph.Dir(from.place&15))
		if heights[i] != from.height {
			continue
		}
		f.touched.note(i)
		if nearCount+8 > len(near) || farCount+8 > len(far) {
			near, far = withRoom(near[:nearCount]), withRoom(far[:farCount])
		}
		for ; dirs != 0; dirs = dirs.Rest() {
			d := dirs.First()
			next, height := i+g.Step[d], from.height-cost*H(g.Length(d))
			old := heights[next]
			heights[next] = max(old, height)
			// The cell is written to both lists, and counted in one or neither, with no branch.
			near[nearCount] = frontCell[H]{height, uint32(next)<<4 | uint32(d)}
			far[farCount] = near[nearCount]
			better, isNear := below(old, height), below(boundary, height)
			nearCount += better & isNear
			farCount += better &^ isNear
		}
	}
	bands[1], bands[2] = near[:nearCount], far[:farCount]
}

func withRoom[H Height](band []frontCell[H]) []frontCell[H] {
	band = slices.Grow(band, 8)
	return band[:cap(band)]
}

// below is 1 if a < b, and 0 otherwise.
func below[H Height](a, b H) int { return int(uint64(int64(a)-int64(b)) >> 63) }
