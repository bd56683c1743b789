// Package spatial is the spatial hash that finds agents near a point, for avoidance and steering alike.
//
// It is rebuilt for each step by a counting sort into bins (Teschner et al., "Optimized Spatial
// Hashing for Collision Detection of Deformable Objects", 2003). The table wraps round in both
// directions, so its size follows the number of items and not the size of the world.
package spatial

import (
	"iter"
	"math/bits"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
)

const (
	// giant is how many times the usual reach puts an item in the coarse level.
	giant = 2.5
	// coarser is how many times as wide the coarse level's bins are, as a power of two.
	coarser = 2
	// narrower is how many times as high as wide a bin is, as a power of two. A row of bins is one run,
	// so narrow ones fit a search more closely at no cost.
	narrower = 1
	noBin    = -1
	// spareBins is how many more a few items get, so that fewer share one from afar.
	spareBins = 8192
)

// Hash sorts items by place. Call Reset, then Put or Skip for each item, then Include and Sort. The zero Hash is empty.
type Hash struct {
	// Levels holds the usual items, and those that reach much farther. Kept apart, a few giants do not
	// widen everybody's search.
	Levels [2]Level
	// Order lists the items by bin. Runs gives ranges of it.
	Order []int32

	giant  float64 // the reach beyond which an item is one
	bins   []int32 // the bin of each item, or noBin
	starts []int32 // where each bin's items start in Order
}

// Level is a table of bins. Items that share a bin from afar must be told apart by distance.
type Level struct {
	perUnit       float64 // rows per unit of length
	rows, columns int     // powers of two
	first         int     // the number of its first bin in the hash
	starts        []int32
	filled        bool
	widest        float64 // the longest reach among its items
}

// Reset makes room for n items that usually have the given reach, in bins of the given height.
func (h *Hash) Reset(n int, reach, side float64) {
	h.giant = giant * reach
	shift := max(2, (bits.Len(uint(n+min(3*n, spareBins)))+1)/2)
	total := h.Levels[0].reset(side, shift, 0)
	total = h.Levels[1].reset(side*(1<<coarser), max(2, shift-coarser), total)
	h.bins, h.starts = buffer.Resize(h.bins, n), buffer.Resize(h.starts, total+2)
	for l := range h.Levels {
		h.Levels[l].starts = h.starts[h.Levels[l].first:]
	}
}

// Reaches is the longest reach among some items, by level.
type Reaches [2]float64

// Put places item i, whose reach must not be negative or NaN, and notes that. Goroutines with Reaches of
// their own may put different items at once.
func (h *Hash) Put(i int, at nav.Vec, reach float64, longest *Reaches) {
	l, widest := &h.Levels[0], &longest[0]
	if reach > h.giant {
		l, widest = &h.Levels[1], &longest[1]
	}
	if reach > *widest {
		*widest = reach
	}
	h.bins[i] = int32(l.first + l.row(at.Y)&(l.rows-1)*l.columns + l.column(at.X)&(l.columns-1))
}

// Include takes in the Reaches of items that have been put.
func (h *Hash) Include(longest Reaches) {
	for l := range h.Levels {
		h.Levels[l].widest = max(h.Levels[l].widest, longest[l])
	}
}

// Skip leaves item i out.
func (h *Hash) Skip(i int) { h.bins[i] = noBin }

// Sort fills Order. The items of one bin come in the given order, or with nil in their own.
func (h *Hash) Sort(order []int32) {
	starts := h.starts
	clear(starts)
	for _, bin := range h.bins {
		if bin != noBin {
			starts[bin+2]++
		}
	}
	var total int32
	for bin, n := range starts {
		total += n
		starts[bin] = total
	}
	h.Order = buffer.Resize(h.Order, int(total))
	bins, sorted, next := h.bins, h.Order, starts[1:]
	for i := range bins {
		if order != nil {
			i = int(order[i])
		}
		if bin := bins[i]; bin != noBin {
			place := next[bin]
			sorted[place], next[bin] = int32(i), place+1
		}
	}
	for k := range h.Levels {
		l := &h.Levels[k]
		l.filled = l.starts[0] != l.starts[l.rows*l.columns]
	}
}

// reset empties the level and returns the number of the first bin after it.
func (l *Level) reset(side float64, shift, first int) int {
	l.perUnit, l.rows, l.columns, l.first, l.widest = 1/side, 1<<shift, 1<<(shift+narrower), first, 0
	return first + l.rows*l.columns
}

// Reach returns the longest reach among the level's items.
func (l *Level) Reach() float64 { return l.widest }

// Empty reports whether the level has no items.
func (l *Level) Empty() bool {
	return !l.filled
}

// Spans reports whether a search that far round any point covers the whole table.
func (l *Level) Spans(within float64) bool { return 2*within*l.perUnit >= float64(l.rows) }

// row and column return those of the bins at a coordinate, before wrapping.
func (l *Level) row(y float64) int { return whole(y * l.perUnit) }

func (l *Level) column(x float64) int { return whole(x * (l.perUnit * (1 << narrower))) }

// whole rounds down, after adding so much that all sane numbers are positive.
func whole(x float64) int {
	const far = 1 << 29
	if x = float64(x) + far; x > 0 && x < 2*far {
		return int(x)
	} else if x > 0 {
		return 2 * far
	}
	return 0
}

// Runs yields ranges of the hash's Order that include every item of the level within a distance of p, once.
func (l *Level) Runs(p nav.Vec, within float64) iter.Seq2[int32, int32] {
	return func(yield func(lo, hi int32) bool) {
		if l.Empty() {
			return
		}
		side, within := l.columns, float64(within) // rounded, should the caller's product be inlined
		left, top := l.column(p.X-within), l.row(p.Y-within)
		columns := min(l.column(p.X+within)-left+1, side)
		rows := min(l.row(p.Y+within)-top+1, l.rows)
		left &= side - 1
		right := left + columns
		for y := top; y < top+rows; y++ {
			row := l.starts[y&(l.rows-1)*side:]
			if !yield(row[left], row[min(right, side)]) || right > side && !yield(row[0], row[right-side]) {
				return
			}
		}
	}
}
