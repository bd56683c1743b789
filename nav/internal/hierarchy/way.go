package hierarchy

import (
	"math"
	"math/bits"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// way is how a flood from a node reached a cell: the direction of arrival in 3 bits, and the distance
// as a float of 13 bits, which is good to 0.4%. The ends of a route are chosen by that.
type way uint16

const (
	noWay                  = way(math.MaxUint16)
	mantissaBits, lowShift = 9, 8
)

func newWay(distance uint32, arrival graph.Dir) way {
	exponent := max(bits.Len32(distance)-mantissaBits-lowShift, 0)
	return way(exponent)<<(mantissaBits+3) | way(distance>>(exponent+lowShift))<<3 | way(arrival&7)
}

func (w way) distance() int64 {
	return int64(w>>3&(1<<mantissaBits-1)) << (w>>(mantissaBits+3) + lowShift)
}

func (w way) arrival() graph.Dir { return graph.Dir(w & 7) }

// appendOutward appends the way of a flood from its root to a place.
func (l *layout) appendOutward(runs []Run, ways []way, root, place int) []Run {
	first := len(runs)
	for ; place != root; place -= l.step[ways[place].arrival()] {
		runs = appendStep(runs, first, ways[place].arrival())
	}
	slices.Reverse(runs[first:])
	return runs
}

// appendHomeward appends the way of a backward flood from a place to its root.
func (l *layout) appendHomeward(runs []Run, ways []way, root, place int) []Run {
	for first := len(runs); place != root; place -= l.step[ways[place].arrival()] {
		runs = appendStep(runs, first, ways[place].arrival().Turn(4))
	}
	return runs
}
