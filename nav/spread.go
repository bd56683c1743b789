package nav

import (
	"math"
	"math/bits"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/flood"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// unlimited is above any distance on any grid.
const unlimited = 1 << 60

// What a seed costs, in grains: to place it, and to sort it for sourceAt.
const seedGrains, indexGrains = 100, 100

// fieldProgress is how far the computing of a field has got.
type fieldProgress struct {
	steps, spread, flood work.Steps

	limit           int64  // the highest value to write
	lowest, highest int64  // of the seeds
	version         uint64 // of the grid when the flood began
	stepwise        bool   // the grid was edited under the flood, which began again in a way that bears that
	// afresh tries 32 bits whatever the field has needed before, so that its work does not depend on that.
	afresh bool

	nearest int64     // a flee map's: the threat's greatest height
	away    graph.Dir // a flee map's: the direction in which the latest cell fell away
}

// spread floods from the seeds, and reports whether that is complete. It tries 32 bits first, and stays
// with 64 once those have proved too few.
func (f *Field) spread(cs *configSpace, m *work.Meter) bool {
	p := &f.progress
	s := &p.spread
	return s.Resume(m) &&
		s.Do(func() int {
			f.seeds = slices.DeleteFunc(f.seeds, func(s seed) bool { return cs.Tiles[s.cell].Cost == 0 })
			p.lowest, p.highest = p.limit, -unlimited
			for _, s := range f.seeds {
				p.lowest, p.highest = min(p.lowest, s.value), max(p.highest, s.value)
			}
			f.top, f.isWide = min(p.limit+1, p.lowest+math.MaxInt32), f.isWide && !p.afresh
			return len(f.seeds)
		}) &&
		s.Until(func() bool { return f.isWide || propagate(f, cs, &f.narrow, m) }) &&
		s.Do(func() int {
			if f.isWide || f.top <= p.limit && (p.highest >= f.top || int64(f.narrow.Lowest) <= cs.longestHop()) {
				if f.top, f.isWide = p.limit+1, true; !p.afresh {
					f.narrow = flood.Flood[int32]{}
				}
			}
			return 0
		}) &&
		s.Until(func() bool { return !f.isWide || propagate(f, cs, &f.wide, m) }) &&
		s.Finish()
}

// propagate runs a flood from the seeds of a field, up to its barriers.
func propagate[H flood.Height](f *Field, cs *configSpace, into *flood.Flood[H], m *work.Meter) bool {
	p := &f.progress
	s := &p.flood
	if into.Begun() && p.version != f.grid.Version() && s.Begun() && !p.stepwise {
		*s, p.stepwise = work.Steps{}, true
	}
	p.version = f.grid.Version()
	// Taken in a row, each seed would overwrite most of what the one before it wrote. In bit-reversed
	// order a cell is overwritten only about log n times.
	width, dense := bits.Len(uint(len(f.seeds))), len(cs.Tiles)
	if f.ranged {
		dense = 0
	}
	return s.Resume(m) &&
		s.Do(func() int { into.Start(cs.Graph, f.way, H(f.top-p.lowest), f.ranged); return 0 }) &&
		s.Ranges(dense, into.Clear) &&
		s.Each(1<<width, func(k int) int {
			i := int(bits.Reverse(uint(k)) >> (bits.UintSize - width))
			if i >= len(f.seeds) {
				return 0
			}
			into.Seed(int(f.seeds[i].cell), H(max(f.top-f.seeds[i].value, 0)))
			return seedGrains
		}) &&
		s.Ranges(len(f.barriers), func(from, to int) int {
			for _, i := range f.barriers[from:to] {
				into.AddBarrier(int(i))
			}
			return 2 * (to - from)
		}) &&
		s.Until(func() bool { return p.stepwise && into.RunSteps(m, nil) || !p.stepwise && into.Run(m) }) &&
		s.Finish()
}

// longestHop bounds the cost from a jump point to any cell that its expansion writes.
func (cs *configSpace) longestHop() int64 {
	longest := int64(cs.Width+cs.Height) * graph.Diagonal * int64(cs.HighestCost)
	if cs.ArcCount > 0 {
		return max(longest, MaxLinkCost*graph.Straight)
	}
	return longest
}
