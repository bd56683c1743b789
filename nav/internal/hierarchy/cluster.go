package hierarchy

import (
	"image"
	"math"
	"slices"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// What the parts of a cluster cost, in grains: to read a cell, to flood it, to compare three nodes, and to join two.
const readGrains, floodGrains, tripleGrains, joinGrains = 30, 32, 1, 100

const unreached = math.MaxUint32

// moves is the steps from a cell that stay within its cluster.
type moves struct {
	cost  [8]uint32
	legal graph.Dirs
}

// builder is the scratch memory for one cluster.
type builder struct {
	layout
	steps work.Steps

	// By place.
	forward, backward []moves
	distance          []uint32
	arrival           []graph.Dir

	symmetric bool
	open      queue.Buckets
	cells     []image.Point
	roots     []int // by node: its place
	oldNodes  []int32
	between   []uint32 // by node, then node
	edges     []edge
}

func newBuilder(l layout) builder {
	return builder{
		layout: l, forward: make([]moves, l.places), backward: make([]moves, l.places),
		distance: make([]uint32, l.places), arrival: make([]graph.Dir, l.places),
	}
}

// rebuild makes a cluster anew, and reports whether that is complete. Only its first step reads the graph.
func (t *Table) rebuild(c int, m *work.Meter) bool {
	cl, b := &t.clusters[c], &t.builder
	s := &b.steps
	return s.Resume(m) &&
		s.Do(func() int { return t.beginCluster(c) }) &&
		s.Each(len(b.roots), func(k int) (grains int) {
			grains = b.flood(b.forward, b.roots[k], cl.outward[k*t.places:])
			for other, place := range b.roots {
				b.between[k*len(b.roots)+other] = b.distance[place]
			}
			if !b.symmetric {
				grains += b.flood(b.backward, b.roots[k], cl.homeward[k*t.places:])
			}
			return grains
		}) &&
		s.Do(func() int { return t.join(c) }) &&
		s.Finish()
}

// beginCluster chooses a cluster's nodes, reads its moves and finds room for its ways.
func (t *Table) beginCluster(c int) (grains int) {
	cl, b, area := &t.clusters[c], &t.builder, t.area(c)
	var ok bool
	if b.cells, ok = t.chooseNodes(b.cells[:0], area); cl.crowded {
		t.crowded--
	}
	if cl.dirty, cl.crowded = false, !ok; cl.crowded {
		t.crowded++
	}
	t.replaceNodes(c, b.cells)
	b.roots = b.roots[:0]
	for _, cell := range b.cells {
		b.roots = append(b.roots, (cell.Y-area.Min.Y)*t.span+cell.X-area.Min.X)
	}
	count := len(b.roots)
	if count == 0 {
		return t.places
	}
	b.read(t.graph, area)
	size, both := count*t.places, count*t.places
	if b.symmetric = slices.Equal(b.forward, b.backward); !b.symmetric {
		both *= 2
	}
	if both > cap(cl.outward) { // with no room to spare, since this is most of a table's memory
		cl.outward = make([]way, both)
	}
	cl.outward, cl.homeward = cl.outward[:size], cl.outward[both-size:both]
	b.between = buffer.Resize(b.between, count*count)
	return readGrains * t.places
}

// read copies the moves that stay within an area.
func (b *builder) read(g *graph.Graph, area image.Rectangle) {
	clear(b.forward)
	clear(b.backward)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			i, place := g.Index(x, y), (y-area.Min.Y)*b.span+x-area.Min.X
			for dirs := g.Tiles[i].Moves; dirs != 0; dirs = dirs.Rest() {
				if d := dirs.First(); image.Pt(x+d.DX(), y+d.DY()).In(area) {
					cost := uint32(g.StepCost(i, d))
					b.forward[place].add(d, cost)
					b.backward[place+b.step[d]].add(d.Turn(4), cost)
				}
			}
		}
	}
}

func (m *moves) add(d graph.Dir, cost uint32) { m.legal, m.cost[d&7] = m.legal|d.Set(), cost }

// flood is Dijkstra's algorithm from one place. Of equal ways it keeps one that goes straight on.
func (b *builder) flood(by []moves, root int, ways []way) (grains int) {
	distances, arrivals := b.distance, b.arrival
	for place := range distances {
		distances[place], ways[place] = unreached, noWay
	}
	distances[root], arrivals[root] = 0, graph.N
	b.open.Clear()
	for entry, ok := (queue.Entry{Cell: uint32(root)}), true; ok; entry, ok = b.open.Pop() {
		place, distance := int(entry.Cell), uint32(entry.Key)
		if distance != distances[place] {
			continue
		}
		arrival, m := arrivals[place]&7, &by[place]
		ways[place], grains = newWay(distance, arrival), grains+floodGrains
		for dirs := m.legal; dirs != 0; dirs = dirs.Rest() {
			d := dirs.First()
			if next, through := place+b.step[d], distance+m.cost[d]; through < distances[next] {
				distances[next], arrivals[next] = through, d
				b.open.Push(queue.Entry{Key: uint64(through), Cell: uint32(next)})
			}
		}
		if ahead := place + b.step[arrival]; m.legal.Has(arrival) && distances[ahead] == distance+m.cost[arrival] {
			arrivals[ahead] = arrival
		}
	}
	return grains + len(distances)
}

// join gives the nodes of a cluster their edges in it.
func (t *Table) join(c int) (grains int) {
	cl, b := &t.clusters[c], &t.builder
	count := len(cl.nodes)
	cl.runs = cl.runs[:0]
	for from, id := range cl.nodes {
		n := &t.nodes[id]
		quadrant := t.quadrant(n, c)
		b.edges = b.edges[:0]
		for to, other := range cl.nodes {
			if !b.needsEdge(from, to) && !b.needsEdge(to, from) {
				continue
			}
			cost := b.between[from*count+to]
			b.edges = append(b.edges, edge{other, cost, min(cost, b.between[to*count+from]), uint32(len(cl.runs))<<2 | quadrant})
			if cost != unreached {
				cl.runs = append(t.appendOutward(cl.runs, cl.outward[from*t.places:], b.roots[from], b.roots[to]), 0)
			}
		}
		at := 0
		for at < len(n.edges) && n.edges[at].route&3 < quadrant {
			at++
		}
		n.edges = slices.Insert(n.edges, at, b.edges...)
		grains += joinGrains * len(b.edges)
	}
	return grains + tripleGrains*count*count*count
}

// needsEdge reports whether one node reaches another, and no third lies on a cheapest way.
func (b *builder) needsEdge(from, to int) bool {
	count := len(b.roots)
	cost := b.between[from*count+to]
	for via, first := range b.between[from*count:][:count] {
		if uint64(first)+uint64(b.between[via*count+to]) <= uint64(cost) && via != from && via != to {
			return false
		}
	}
	return from != to && cost != unreached
}
