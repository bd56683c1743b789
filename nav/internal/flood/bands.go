package flood

import (
	"math/bits"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// batchCells is how many cells of a band are stepped on from together, and between looks at the meter.
const batchCells = 64

// nearCells is how many tiles and heights stay in the cache of one core, and need no fetching ahead.
const nearCells = 1 << 17

// linkExit tags a seed that is none of the flood's own.
const linkExit = 1 << 8

// bands is the edge of a flood that goes cell by cell. It is a ring of lists, each for a range of
// heights that no step stays within, so that all cells of the first are final. They are then taken in batches, by
// loops with no branch that depends on the map.
type bands[H Height] struct {
	ring    [][]bandCell[H] // its length is a power of two
	shift   uint            // from a distance to its band
	current uint64          // the first band
	stepped int             // of its cells
	waiting int             // in all bands
	seeds   queue.Heap      // the next of the flood's seeds, and the exits of links

	fetched []bool // by block of cells
	batch   batch[H]
}

type bandCell[H Height] struct {
	height H
	place  uint32 // the cell times 16, plus the direction of arrival
}

func (f *Flood[H]) beginBands() {
	if f.bands == nil {
		f.bands = new(bands[H])
	}
	g, b := f.graph, f.bands
	b.batch.begin(g, f.way)
	b.shift = uint(bits.Len(uint(g.LowestCost*graph.Straight)) - 1)
	size := 1 << bits.Len(uint(g.HighestCost*graph.Diagonal>>b.shift+1))
	b.ring = buffer.Extend(b.ring[:0], size)
	for k := range b.ring {
		b.ring[k] = b.ring[k][:0]
	}
	b.seeds.Clear()
	if b.fetched = b.fetched[:0]; !f.touched.on && len(g.Tiles) > nearCells {
		b.fetched = buffer.Resize(b.fetched, len(g.Tiles)/blockSize+1)
		clear(b.fetched)
	}
	b.stepped, b.waiting = 0, 0
	b.takeSeed(&f.open)
}

// runBands is Run for a graph where runs would be very short, or overwrite each other. It keeps the
// canonical order, but takes single steps.
func (f *Flood[H]) runBands(m *work.Meter) bool {
	b := f.bands
	for m.Left() > 0 {
		band := &b.ring[b.current&uint64(len(b.ring)-1)]
		if b.stepped == len(*band) {
			*band, b.stepped = (*band)[:0], 0
			if !f.nextBand(m) {
				return true
			}
			continue
		}
		cells := (*band)[b.stepped:min(b.stepped+batchCells, len(*band))]
		b.stepped, b.waiting = b.stepped+len(cells), b.waiting-len(cells)
		f.Lowest = min(f.Lowest, max(cells[0].height-1<<b.shift, 0))
		f.fetchAhead(cells)
		raised, steps := b.batch.stepFrom(cells, f.Heights)
		f.enlist(raised)
		f.followLinks(cells)
		grains := batchGrains + bandGrains*len(cells) + stepGrains*steps
		if len(f.Heights) > cachedCells {
			grains *= 2
		}
		m.Spend(grains)
	}
	return false
}

// nextBand fills the first band with some of its seeds, or else moves on. It reports false if the flood is complete.
func (f *Flood[H]) nextBand(m *work.Meter) bool {
	b := f.bands
	m.Spend(emptyBandGrains)
	if b.waiting == 0 {
		if b.seeds.Len() == 0 {
			return false
		}
		b.current = b.seeds.MinKey() >> b.shift
	} else if !b.seedIsDue() {
		b.current++
	}
	// A seed that comes a little late only corrects some cells.
	band := &b.ring[b.current&uint64(len(b.ring)-1)]
	for k := 0; k < batchCells && b.seedIsDue(); k++ {
		seed := b.seeds.Pop()
		*band, b.waiting = append(*band, bandCell[H]{f.peak - H(seed.Key), seed.Cell<<4 | uint32(graph.Anywhere)}), b.waiting+1
		if seed.Tag != linkExit {
			b.takeSeed(&f.open)
		}
		m.Spend(popGrains / 2)
	}
	return true
}

func (b *bands[H]) seedIsDue() bool {
	return b.seeds.Len() > 0 && b.seeds.MinKey()>>b.shift <= b.current
}

func (b *bands[H]) takeSeed(open *queue.Buckets) {
	if seed, ok := open.Pop(); ok {
		b.seeds.Push(seed)
	}
}

// fetchAhead reads the rows round the front before it gets there, many at once so that their cache misses overlap.
// Looking at some of its cells is enough.
func (f *Flood[H]) fetchAhead(cells []bandCell[H]) {
	const every, rows = 4, 10
	g, heights, fetched := f.graph, f.Heights, f.bands.fetched
	for k := 0; k < len(cells) && len(fetched) > 0; k += every {
		i := int(cells[k].place >> 4)
		if fetched[i/blockSize] {
			continue
		}
		var sum H
		for row, at := -rows, i-rows*g.Stride; row <= rows; row, at = row+1, at+g.Stride {
			if lo, hi := at-blockSize/2, at+blockSize/2; lo >= 0 && hi < len(heights) {
				sum += heights[lo] + H(g.Tiles[lo].Cost) + heights[hi] + H(g.Tiles[hi].Cost)
				fetched[at/blockSize] = fetched[at/blockSize] || row > 1-rows && row < rows-1
			}
		}
		f.fetched += int16(sum)
	}
}

// enlist puts cells that were raised into their bands.
func (f *Flood[H]) enlist(cells []bandCell[H]) {
	b := f.bands
	ring, shift, mask, peak := b.ring, b.shift&63, uint64(len(b.ring)-1), f.peak
	for _, c := range cells {
		band := &ring[uint64(peak-c.height)>>shift&mask]
		*band = append(*band, c)
	}
	b.waiting += len(cells)
	for k := 0; f.touched.on && k < len(cells); k++ {
		f.touched.note(int(cells[k].place >> 4))
	}
}

// followLinks takes the links from some cells.
func (f *Flood[H]) followLinks(cells []bandCell[H]) {
	g := f.graph
	for k := 0; g.ArcCount > 0 && k < len(cells); k++ {
		for _, arc := range g.ArcsAt(int(cells[k].place >> 4)) {
			if height := cells[k].height - H(arc.Cost); g.Usable(arc, f.way) && height > f.Heights[arc.To] {
				f.Heights[arc.To] = height
				f.touched.note(arc.To)
				f.bands.seeds.Push(queue.Entry{Key: uint64(f.peak - height), Cell: uint32(arc.To), Tag: linkExit})
			}
		}
	}
}
