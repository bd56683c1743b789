package index

import (
	"math"

	"github.com/archenav/arche-nav/nav/internal/queue"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// longest bounds the distances in labels, so that those of a route add up within 32 bits.
const longest = 1 << 30

// What it costs, in grains, to take a corner from a search's heap, and to try an edge.
const popGrains, edgeGrains = 70, 5

// labeller makes one corner after another a hub, and adds it to the labels of those corners to which no
// earlier hub gives a shortest route. The same pruned search draws the samples that decide which is next.
type labeller struct {
	corners  *corners
	labels   [][]entry  // by corner
	routes   [][]uint32 // likewise: each entry's place in steps
	steps    pages[step]
	hubs     int
	isHub    []bool
	overflow bool
	progress float64
	samples  samples

	// The search.
	root     int32
	sampling bool
	open     queue.Heap
	distance []uint32 // by corner
	reached  []int32
	fromRoot []uint32 // by hub: the root's label
}

const unreached = math.MaxUint32 / 2

func (l *labeller) reset(c *corners) (grains int) {
	n := len(c.at)
	*l = labeller{
		corners: c, labels: make([][]entry, n), routes: make([][]uint32, n), isHub: make([]bool, n),
		distance: make([]uint32, n), fromRoot: make([]uint32, n),
	}
	for i := range n {
		l.distance[i], l.fromRoot[i] = unreached, unreached
	}
	l.samples.reset(n)
	return 40 * n
}

func (l *labeller) searching() bool { return len(l.reached) > 0 }

// advance does a bounded share of the work.
func (l *labeller) advance(m *work.Meter) {
	const cornersPerStep = 32
	switch s := &l.samples; {
	case l.open.Len() > 0:
		for k := 0; k < cornersPerStep && l.open.Len() > 0; k++ {
			m.Spend(l.settle())
		}
	case l.searching():
		m.Spend(l.endSearch())
	case s.drawing():
		if root, ok := s.nextRoot(l.isHub); ok {
			l.beginSearch(root, true)
		}
		m.Spend(popGrains)
	case !s.rank(m):
	case s.spent():
		l.progress = max(l.progress, s.covered())
		m.Spend(s.discard())
	default:
		hub, grains := s.take()
		if m.Spend(grains); hub >= 0 {
			l.isHub[hub], l.hubs = true, l.hubs+1
			l.beginSearch(hub, false)
		}
	}
}

func (l *labeller) beginSearch(root int32, sampling bool) {
	l.root, l.sampling = root, sampling
	for _, e := range l.labels[root] {
		l.fromRoot[e.hub] = e.distance
	}
	l.distance[root], l.reached = 0, append(l.reached, root)
	l.open.Push(queue.Entry{Cell: uint32(root), Tag: noParent})
}

const noParent = math.MaxUint32

func (l *labeller) endSearch() (grains int) {
	for _, e := range l.labels[l.root] {
		l.fromRoot[e.hub] = unreached
	}
	for _, corner := range l.reached {
		l.distance[corner] = unreached
	}
	grains, l.reached = popGrains+len(l.reached), l.reached[:0]
	return grains
}

// settle expands the nearest corner, unless the labels know its distance from the root already.
func (l *labeller) settle() (grains int) {
	top := l.open.Pop()
	corner, distance := int32(top.Cell), uint32(top.Key)
	if distance != l.distance[corner] {
		return popGrains
	}
	label := l.labels[corner]
	for k := len(label) - 1; k >= 0; k-- { // the latest hubs are the nearest, and the likeliest to prune
		if l.fromRoot[label[k].hub]+label[k].distance <= distance {
			return popGrains + len(label) - k
		}
	}
	if distance >= longest {
		l.overflow = true
		return popGrains
	}
	var own uint32
	if l.sampling {
		own = l.samples.add(corner, int32(top.Tag))
	} else {
		own = l.addEntry(corner, distance, top.Tag)
	}
	edges := l.corners.edges[corner]
	for _, e := range edges {
		if through := distance + e.length; through < l.distance[e.to] {
			if l.distance[e.to] == unreached {
				l.reached = append(l.reached, e.to)
			}
			l.distance[e.to] = through
			l.open.Push(queue.Entry{Key: uint64(through), Cell: uint32(e.to), Tag: own})
		}
	}
	return 2*popGrains + len(label) + edgeGrains*len(edges)
}

// addEntry adds the latest hub to a corner's label, and returns the step from that corner.
func (l *labeller) addEntry(corner int32, distance, next uint32) uint32 {
	own := uint32(l.steps.length)
	if next == noParent {
		next = own
	}
	l.steps.add(step{pack(l.corners.at[corner]), next})
	l.labels[corner] = append(l.labels[corner], entry{uint32(l.hubs - 1), distance})
	l.routes[corner] = append(l.routes[corner], own)
	return own
}
