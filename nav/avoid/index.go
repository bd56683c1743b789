package avoid

import (
	"iter"
	"math"
	"math/bits"
	"sync/atomic"

	"github.com/archenav/arche-nav/nav"
)

// index sorts agents into square bins by counting. Agents that are far larger or faster than the
// rest have a layer of their own, so that a few giants do not widen everybody's search.
type index struct {
	layers [2]layer
	giant  float64 // the reach from which an agent goes into the second layer
	bins   []int32 // the bin of each agent, or noBin
	starts []int32 // where each bin's agents start in order
	order  []int32 // agents by bin
}

const noBin = -1

// layer is a table of bins that wraps round in both directions. Its size follows the number of
// agents, not the size of the world; agents that share a bin from afar are told apart by distance.
type layer struct {
	perUnit float64 // bins per unit of length
	shift   int     // the table has 1<<shift bins a side
	first   int     // the number of its first bin in the index
	starts  []int32
	widest  atomic.Uint64 // the bits of the longest reach among its agents
}

// plan chooses bin sizes from a sample of the agents.
func (x *index) plan(agents []Agent, config *Config, dt float64) {
	var reach, sight, samples float64
	for i := 0; i < len(agents); i += 1 + len(agents)/64 {
		if a := &agents[i]; a.valid() {
			own := a.Radius + a.stride(dt)
			reach, sight, samples = reach+own, sight+max(config.sight(a.Radius), 4*own), samples+1
		}
	}
	if !(reach > 1e-30) || math.IsInf(sight, 0) {
		reach, sight, samples = 1, 10, 1
	}
	x.giant = 2.5 * reach / samples
	side := min(sight, 10*reach) / samples
	shift := max(2, (bits.Len(uint(len(agents)))+1)/2)
	total := x.layers[0].reset(side, shift, 0)
	total = x.layers[1].reset(4*side, max(2, shift-2), total)
	x.bins = resized(x.bins, len(agents))
	x.starts = resized(x.starts, total+2)
	for l := range x.layers {
		x.layers[l].starts = x.starts[x.layers[l].first:]
	}
}

// place notes the bin of agent i and reports whether it is valid. It is safe for concurrent use.
func (x *index) place(i int, a *Agent, dt float64) bool {
	if !a.valid() {
		x.bins[i] = noBin
		return false
	}
	reach := a.Radius + a.stride(dt)
	l := &x.layers[0]
	if reach > x.giant {
		l = &x.layers[1]
	}
	l.widen(reach)
	mask := 1<<l.shift - 1
	x.bins[i] = int32(l.first + (l.coordinate(a.Position.Y)&mask)<<l.shift + l.coordinate(a.Position.X)&mask)
	return true
}

// sort fills order and starts, and returns the number of valid agents.
func (x *index) sort() int {
	starts := x.starts
	clear(starts)
	for _, bin := range x.bins {
		if bin != noBin {
			starts[bin+2]++
		}
	}
	var total int32
	for bin, n := range starts {
		total += n
		starts[bin] = total
	}
	x.order = resized(x.order, int(total))
	for i, bin := range x.bins {
		if bin != noBin {
			x.order[starts[bin+1]] = int32(i)
			starts[bin+1]++
		}
	}
	return int(total)
}

// reset empties the layer and returns the number of the first bin after it.
func (l *layer) reset(side float64, shift, first int) int {
	l.perUnit, l.shift, l.first = 1/side, shift, first
	l.widest.Store(0)
	return first + 1<<(2*shift)
}

func (l *layer) widen(reach float64) {
	// Floats that are not negative are ordered like their bits.
	for wanted := math.Float64bits(reach); ; {
		old := l.widest.Load()
		if old >= wanted || l.widest.CompareAndSwap(old, wanted) {
			return
		}
	}
}

func (l *layer) reach() float64 { return math.Float64frombits(l.widest.Load()) }

func (l *layer) empty() bool { return l.starts == nil || l.starts[0] == l.starts[1<<(2*l.shift)] }

// coordinate returns the column or row of bins at x, before wrapping.
func (l *layer) coordinate(x float64) int {
	const far = 1 << 29
	return int(max(0, min(x*l.perUnit+far, 2*far)))
}

// runs yields ranges of the sorted order that include every agent within a distance of p, once.
func (l *layer) runs(p nav.Vec, within float64) iter.Seq2[int32, int32] {
	return func(yield func(lo, hi int32) bool) {
		if l.empty() {
			return
		}
		side := 1 << l.shift
		left, top := l.coordinate(p.X-within), l.coordinate(p.Y-within)
		columns := min(l.coordinate(p.X+within)-left+1, side)
		rows := min(l.coordinate(p.Y+within)-top+1, side)
		left &= side - 1
		right := left + columns
		for y := top; y < top+rows; y++ {
			row := l.starts[(y&(side-1))<<l.shift:]
			if !yield(row[left], row[min(right, side)]) || right > side && !yield(row[0], row[right-side]) {
				return
			}
		}
	}
}
