package nav

import (
	"math"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
)

// spot is a cell packed into 32 bits, with room for two flags.
type spot uint32

const (
	viaLink spot = 1 << 31 // on a parent: the node was reached over a link
	isStart spot = 1 << 30 // as a parent: there is none
)

func (c Cell) spot() spot { return spot(c.Y<<15 | c.X) }

func (s spot) cell() Cell { return Cell{int(s & 0x7fff), int(s >> 15 & 0x7fff)} }

// spotSteps holds what a step in each direction adds to a spot. It is constant once built.
var spotSteps = func() (steps [8]spot) {
	for d := range graph.Anywhere {
		steps[d] = spot(d.DY()<<15 + d.DX())
	}
	return steps
}()

// A node's state is one number that only ever falls: the search's stamp, then the cost so far, then
// whether it is still open. Stamps count down, so a node of an earlier search looks costlier than any
// of this one and nothing needs clearing.
const (
	stampShift = 49
	stillOpen  = 1
	stampStep  = 1 << stampShift
)

// nodes is what a search knows about each cell.
type nodes struct {
	states  []uint64
	parents []spot
	stamp   uint64
}

func (n *nodes) reset(cells int) {
	if len(n.states) != cells {
		*n = nodes{states: make([]uint64, cells), parents: make([]spot, cells)}
	}
	if n.stamp == 0 {
		for i := range n.states {
			n.states[i] = math.MaxUint64
		}
		n.stamp = math.MaxUint64 &^ (stampStep - 1)
	}
	n.stamp -= stampStep
}

// improve records a way to cell i if it is the cheapest so far.
func (n *nodes) improve(i int, cost int64, parent spot) bool {
	state := n.stamp | uint64(cost)<<1 | stillOpen
	if state >= n.states[i] {
		return false
	}
	n.states[i], n.parents[i] = state, parent
	return true
}

// close reports whether the node was open.
func (n *nodes) close(i int) bool {
	state := n.states[i]
	n.states[i] = state &^ stillOpen
	return state&stillOpen != 0
}

func (n *nodes) seen(i int) bool { return n.states[i]-n.stamp < stampStep }

func (n *nodes) closed(i int) bool { return n.seen(i) && n.states[i]&stillOpen == 0 }

func (n *nodes) cost(i int) int64 { return int64(n.states[i]-n.stamp) >> 1 }

// openList is a heap with a stack in front of it. An entry that is no worse than the one being expanded
// would come straight out of the heap again, so it skips it; that also breaks ties towards the goal.
type openList struct {
	heap  queue.Heap
	stack []queue.Entry
	key   uint64 // of the latest entry from the heap
}

func (o *openList) reset() {
	o.heap.Clear()
	o.stack, o.key = o.stack[:0], 0
}

func (o *openList) push(e queue.Entry) {
	if e.Key == o.key {
		o.stack = append(o.stack, e)
	} else {
		o.heap.Push(e)
	}
}

func (o *openList) pop() (e queue.Entry, ok bool) {
	if last := len(o.stack) - 1; last >= 0 {
		e, o.stack = o.stack[last], o.stack[:last]
		return e, true
	}
	if o.heap.Len() == 0 {
		return e, false
	}
	e = o.heap.Pop()
	o.key = e.Key
	return e, true
}
