package hierarchy

import (
	"slices"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
	"github.com/archenav/arche-nav/nav/internal/work"
)

const (
	landmarkCount = 16
	// coarseness is the shift from costs to the distances of landmarks, which gives those room in 32 bits.
	coarseness = 4
	// far is the distance of a node that no landmark reaches, and the most for any.
	far = 1 << 30
	// leastGroup is how many nodes must be joined to have landmarks. A pocket with its own would spoil all
	// others when it opens.
	leastGroup = 16
	// slackShift gives the share of its cost by which an edge may break the bounds after an edit: 1/32. So a
	// small shortcut is corrected only nearby.
	slackShift = 5
	// calm is the calls of Refine with no edit after which the landmarks are measured again.
	calm = 30
	// What it costs, in grains, to try an edge for one landmark and for all, and to queue a node.
	edgeGrains, allEdgeGrains, nodeGrains = 4, 30, 70
)

type distances [landmarkCount]int32

// landmarks is the ALT heuristic on the abstract graph, with every edge taken both ways at its cheaper cost.
type landmarks struct {
	distances []distances // by node
	needed    bool        // they are of no use until they are measured
	wear      int         // clusters rebuilt since
	quiet     int         // calls of Refine since

	correcting work.Steps
	suspects   []int32 // nodes whose edges are to be checked
	checked    int

	// The measuring in progress.
	measuring, flooding work.Steps
	measured            int
	spare               []distances
	order               []int32 // the nodes, by group
	groups              []int32 // where each ends in order
	listed              []bool
	nearest, current    []int32 // by node: the distance from any landmark so far, and from the latest
	open                queue.Heap
}

func (l *landmarks) forget(id int32) {
	l.distances = buffer.Extend(l.distances, int(id)+1)
	for k := range l.distances[id] {
		l.distances[id][k] = far
	}
}

// beginBatch notes that so many of all clusters are about to be rebuilt. Measuring takes a tenth of the time
// of all clusters, so it is seldom much beside them.
func (l *landmarks) beginBatch(batch, clusters int) {
	l.wear, l.quiet = l.wear+batch, 0
	l.needed = 4*batch >= clusters || l.wear >= 2*clusters
	l.measuring, l.flooding, l.measured = work.Steps{}, work.Steps{}, 0
}

// Refine measures the landmarks again once edits have ceased, since new walls blunt them. It reports
// whether more is left. The table must be up to date.
func (t *Table) Refine(m *work.Meter) (more bool) {
	l := &t.landmarks
	l.quiet = min(l.quiet+1, calm)
	return l.wear > 0 && (l.quiet < calm || !t.measureLandmarks(m))
}

// Rebake leaves no trace of the order of edits in a table that is up to date.
func (t *Table) Rebake() {
	if t.landmarks.wear > 0 {
		t.measureLandmarks(new(work.Meter).Start(work.Unlimited))
	}
}

// neighbours calls a function with each node that an edge or link joins to one, and the distance between them.
func (t *Table) neighbours(id int32, visit func(to, distance int32)) (count int) {
	n := &t.nodes[id]
	for _, e := range n.edges {
		visit(e.to, int32(e.cheaper>>coarseness))
	}
	if n.linked {
		t.links(n, graph.BothWays, func(to int32, cost int) { visit(to, int32(cost>>coarseness)); count++ })
	}
	return count + len(n.edges)
}

// correctLandmarks makes the distances bounds again after a batch, unless that is about as much work as
// measuring them. It reports whether it has finished.
func (t *Table) correctLandmarks(m *work.Meter) bool {
	l := &t.landmarks
	s := &l.correcting
	return l.needed || s.Resume(m) &&
		s.Do(func() int { l.suspects, l.checked = l.suspects[:0], 0; return 0 }) &&
		s.Each(len(t.batch), func(k int) int { l.suspects = append(l.suspects, t.clusters[t.batch[k]].nodes...); return nodeGrains }) &&
		s.Until(func() bool {
			for ; l.checked < len(l.suspects) && !l.needed; l.checked++ {
				if m.Left() <= 0 {
					return false
				}
				m.Spend(allEdgeGrains * t.correctAt(l.suspects[l.checked]))
				l.needed = l.checked > len(t.number)/2
			}
			return true
		}) &&
		s.Finish()
}

// correctAt lowers a node's distances to what its neighbours allow, and then theirs.
func (t *Table) correctAt(id int32) (edges int) {
	l := &t.landmarks
	own := &l.distances[id]
	t.neighbours(id, func(to, distance int32) { own.lower(&l.distances[to], distance) })
	return t.neighbours(id, func(to, distance int32) {
		if l.distances[to].lower(own, distance) {
			l.suspects = append(l.suspects, to)
		}
	})
}

// lower bounds d by a neighbour's distances, and reports whether that has changed any.
func (d *distances) lower(neighbour *distances, apart int32) (changed bool) {
	apart += apart >> slackShift
	for k, distance := range neighbour {
		if distance+apart < d[k] {
			d[k], changed = distance+apart, true
		}
	}
	return changed
}

// measureLandmarks chooses landmarks by farthest-point selection, in each group of joined nodes, and measures
// their distances. It reports whether it has finished. It takes nodes in the order of clusters, as their
// numbers depend on the order of edits.
func (t *Table) measureLandmarks(m *work.Meter) bool {
	l, count := &t.landmarks, len(t.nodes)
	s := &l.measuring
	return s.Resume(m) &&
		s.Do(func() int {
			l.spare, l.listed = buffer.Resize(l.spare, count), buffer.Resize(l.listed, count)
			l.nearest, l.current = buffer.Resize(l.nearest, count), buffer.Resize(l.current, count)
			l.order, l.groups, l.checked, l.measured = l.order[:0], l.groups[:0], 0, 0
			clear(l.listed)
			return len(t.number)
		}) &&
		s.Until(func() bool { return t.group(m) }) &&
		s.Until(func() bool {
			// One flood more than there are landmarks finds the first, far from any node.
			for l.measured <= landmarkCount && t.floodLandmark(m) {
				l.measured++
			}
			return l.measured > landmarkCount
		}) &&
		s.Do(func() int {
			l.distances, l.spare, l.needed, l.wear, t.version = l.spare, l.distances, false, 0, t.version+1
			return 0
		}) &&
		s.Finish()
}

// group lists the nodes by groups, and reports whether that is complete. Meanwhile measured counts clusters.
func (t *Table) group(m *work.Meter) bool {
	l := &t.landmarks
	list := func(id, _ int32) {
		if !l.listed[id] {
			l.listed[id], l.order = true, append(l.order, id)
		}
	}
	for m.Left() > 0 {
		if l.checked < len(l.order) {
			m.Spend(edgeGrains * (1 + t.neighbours(l.order[l.checked], list)))
			if l.checked++; l.checked == len(l.order) {
				l.groups = append(l.groups, int32(l.checked))
			}
			continue
		}
		if l.measured == len(t.clusters) {
			l.measured = 0
			return true
		}
		nodes := t.clusters[l.measured].nodes
		if k := slices.IndexFunc(nodes, func(id int32) bool { return !l.listed[id] }); k >= 0 {
			list(nodes[k], 0)
		} else {
			l.measured++
		}
		m.Spend(nodeGrains)
	}
	return false
}

// floodLandmark measures the next landmark of every group, and reports whether that is complete.
func (t *Table) floodLandmark(m *work.Meter) bool {
	l := &t.landmarks
	s := &l.flooding
	return s.Resume(m) &&
		s.Do(func() int { l.open.Clear(); return 0 }) &&
		s.Each(len(l.groups), l.seed) &&
		s.Until(func() bool {
			for l.open.Len() > 0 && m.Left() > 0 {
				m.Spend(t.settle(l.open.Pop()))
			}
			return l.open.Len() == 0
		}) &&
		s.Ranges(len(l.order), func(from, to int) int {
			for _, id := range l.order[from:to] {
				if l.measured <= 1 || l.current[id] < l.nearest[id] {
					l.nearest[id] = l.current[id]
				}
				l.spare[id][max(l.measured-1, 0)] = l.current[id]
			}
			return edgeGrains * (to - from)
		}) &&
		s.Finish()
}

// seed places a group's next landmark.
func (l *landmarks) seed(group int) (grains int) {
	nodes := l.order[:l.groups[group]]
	if group > 0 {
		nodes = nodes[l.groups[group-1]:]
	}
	best := nodes[0]
	for _, id := range nodes {
		if l.current[id] = far; l.measured > 0 && l.nearest[id] > l.nearest[best] {
			best = id
		}
	}
	if len(nodes) >= leastGroup {
		l.current[best] = 0
		l.open.Push(queue.Entry{Cell: uint32(best)})
	}
	return 2 * len(nodes)
}

func (t *Table) settle(entry queue.Entry) (grains int) {
	l, id, distance := &t.landmarks, int32(entry.Cell), int32(entry.Key)
	if distance != l.current[id] {
		return nodeGrains
	}
	return nodeGrains + edgeGrains*t.neighbours(id, func(to, apart int32) {
		if through := distance + apart; through < l.current[to] {
			l.current[to] = through
			l.open.Push(queue.Entry{Key: uint64(through), Cell: uint32(to)})
		}
	})
}
