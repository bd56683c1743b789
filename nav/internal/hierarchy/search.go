package hierarchy

import (
	"image"
	"math"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
)

// What the parts of a search cost, in grains: to expand a node, to try an edge, and to queue a node.
const expandGrains, tryGrains, queueGrains = 80, 4, 40

// greedShift gives the share of the estimate that is added to it: 1/32. That breaks the many near ties between
// routes, at about half a percent of their cost.
const greedShift = 5

// Search is A* on the abstract graph, from any of some cells to any of some others. No start may share a cluster
// with a goal. The zero value is ready for Begin.
type Search struct {
	// Grains counts the work; the caller takes from it.
	Grains int

	table  *Table
	states []state // by node
	stamp  uint32
	open   queue.Heap
	// A node is at least as far from the goals as its distance from a landmark lies below lo or above hi.
	lo, hi distances
	apart  int   // the cells between starts and goals
	best   int64 // the cost of the best route so far
	last   int32 // its last node
	route  Route
	chain  []int32
}

// state is what a search knows about a node.
type state struct {
	cost  int64
	stamp uint32
	// parent is the node before it, or else the start's index in the graph with all bits flipped.
	parent int32
	route  uint32 // as in edge, or byLink; after a start, the Run from the true one
	goal   int32  // the nearest in its clusters as the graph's index, or 0
	toGoal uint32
	exit   Run // from goal on to the true one
	closed bool
}

const byLink = math.MaxUint32

// Begin starts a search on a table that is up to date and Usable, between ends that lie so many cells apart.
// Add the goals, and then the starts.
func (s *Search) Begin(t *Table, apart int) {
	if s.stamp++; len(s.states) < len(t.nodes) || s.stamp == 0 {
		s.states, s.stamp = make([]state, cap(t.nodes)), 1
	}
	s.table, s.apart, s.best = t, apart, math.MaxInt64
	s.open.Clear()
	for k := range landmarkCount {
		s.lo[k], s.hi[k] = far, 0
	}
}

func (s *Search) state(id int32) *state {
	st := &s.states[id]
	if st.stamp != s.stamp {
		*st = state{cost: math.MaxInt64, stamp: s.stamp}
	}
	return st
}

func (s *Search) relax(id int32, cost int64, parent int32, route uint32) {
	st := s.state(id)
	if cost >= st.cost || st.closed {
		return
	}
	st.cost, st.parent, st.route = cost, parent, route
	if st.goal != 0 && cost+int64(st.toGoal) < s.best {
		s.best, s.last = cost+int64(st.toGoal), id
	}
	estimate := int64(bound(&s.table.landmarks.distances[id], &s.lo, &s.hi)) << coarseness
	s.open.Push(queue.Entry{Key: uint64(cost + estimate + estimate>>greedShift), Cell: uint32(id)})
	s.Grains += queueGrains
}

// bound is the highest of the landmarks' bounds. Inlined, its loop would get branches.
//
//go:noinline
func bound(at, lo, hi *distances) int32 {
	var below, above int32
	for k := 0; k < landmarkCount; k += 2 {
		below, above = max(below, lo[k]-at[k], lo[k+1]-at[k+1]), max(above, at[k]-hi[k], at[k+1]-hi[k+1])
	}
	return max(below, above)
}

// Expand expands the next node and returns its cell. It reports false if the search has ended.
func (s *Search) Expand() (cell image.Point, ok bool) {
	for s.open.Len() > 0 && int64(s.open.MinKey()) < s.best {
		id := int32(s.open.Pop().Cell)
		st, n := &s.states[id], &s.table.nodes[id]
		if s.Grains += expandGrains / 2; st.closed {
			continue
		}
		st.closed = true
		for _, e := range n.edges {
			if next := &s.states[e.to]; (next.stamp != s.stamp || st.cost+int64(e.cost) < next.cost) && e.cost != unreached {
				s.relax(e.to, st.cost+int64(e.cost), id, e.route)
			}
		}
		if n.linked {
			s.table.links(n, graph.Forward, func(to int32, cost int) { s.relax(to, st.cost+int64(cost), id, byLink) })
		}
		s.Grains += expandGrains/2 + tryGrains*len(n.edges)
		return image.Pt(int(n.x), int(n.y)), true
	}
	return cell, false
}

// Found reports whether a search that has ended has a route.
func (s *Search) Found() bool { return s.best != math.MaxInt64 }
