// Package hierarchy finds nearly cheapest routes on a small abstract graph (Botea, Müller and Schaeffer,
// "Near Optimal Hierarchical Path-Finding", 2004).
//
// The grid is cut into square clusters, and neighbours share the line of cells between them, so every move lies
// within a cluster. The nodes are some cells of those lines, and the ends of links. Each open cell of a line can
// walk along it to a node and back, so the abstract graph has a route wherever the grid has. A cluster holds the
// cheapest ways within it between its nodes and all its cells. Nothing assumes that a move can be taken back.
package hierarchy

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// longestSide is the most for Side. Past it, a way within a cluster might not fit 32 bits.
const longestSide = 48

// Side returns the distance between the lines that part the clusters of a graph, in cells. Larger clusters make
// searches faster and edits slower, so they grow with the map.
func Side(g *graph.Graph) int {
	switch cells := g.Width * g.Height; {
	case cells <= 768*768:
		return 24
	case cells <= 1280*1280:
		return 36
	}
	return longestSide
}

// layout is where the cells of a cluster lie in its arrays: in reading order, both lines included.
type layout struct {
	side, span, places int
	step               [8]int // what a move adds to a cell's place
}

func newLayout(side int) layout {
	l := layout{side: side, span: side + 1, places: (side + 1) * (side + 1)}
	for d := range graph.Anywhere {
		l.step[d] = d.DY()*l.span + d.DX()
	}
	return l
}

// Table is the hierarchy of a graph. Its clusters follow from the graph alone, whatever edits led to that.
type Table struct {
	layout
	graph         *graph.Graph
	columns, rows int
	clusters      []cluster
	crowded       int // clusters
	version       uint64

	nodes  []node
	free   []int32
	number map[int32]int32 // by the graph's index: the node there

	// Clusters wait in dirty, and are then rebuilt as a batch.
	dirty, batch []int32
	rebuilt      int // of the batch
	steps        work.Steps
	builder      builder
	landmarks    landmarks
}

// cluster is the ways within a square.
type cluster struct {
	nodes []int32
	// By node, then cell: the way from the node to the cell, and that back. Where every move costs the same
	// both ways, they are one slice.
	outward, homeward []way
	runs              []Run // the routes of the edges, each ended by a 0
	dirty             bool
	crowded           bool // it has too many ends of links, and no nodes
}

type node struct {
	edges    []edge // in order of quadrant
	cell     int32  // the graph's index
	x, y     int16
	clusters uint8 // that have it
	linked   bool
}

// edge joins two nodes of a cluster, of which at least one reaches the other.
type edge struct {
	to      int32
	cost    uint32 // or unreached
	cheaper uint32 // the lower of the costs there and back
	route   uint32 // where it begins in the cluster's runs, times 4, plus the cluster's quadrant
}

// Run is 1 to 31 steps in one direction.
type Run uint8

const longestRun = 31

// oneStep is what a step adds to a Run.
const oneStep Run = 1 << 3

func newRun(d graph.Dir) Run { return oneStep | Run(d) }

// Dir returns the run's direction.
func (r Run) Dir() graph.Dir { return graph.Dir(r & 7) }

// Steps returns the run's length.
func (r Run) Steps() int { return int(r >> 3) }

// appendStep adds a step to the runs from first on.
func appendStep(runs []Run, first int, d graph.Dir) []Run {
	if last := len(runs) - 1; last >= first && runs[last].Dir() == d && runs[last].Steps() < longestRun {
		runs[last] += oneStep
		return runs
	}
	return append(runs, newRun(d))
}

// New returns a table whose clusters are all to be built.
func New(g *graph.Graph) *Table {
	t := &Table{layout: newLayout(Side(g)), graph: g, number: map[int32]int32{}}
	t.columns, t.rows = max((g.Width+t.side-2)/t.side, 1), max((g.Height+t.side-2)/t.side, 1)
	t.clusters, t.builder = make([]cluster, t.columns*t.rows), newBuilder(t.layout)
	t.Note(g.Bounds())
	return t
}

// Note marks for rebuilding the clusters that an edit of an area bears on.
func (t *Table) Note(area image.Rectangle) {
	area = area.Inset(-1) // nodes are chosen by their neighbours too
	for row := max(area.Min.Y-1, 0) / t.side; row <= min((area.Max.Y-1)/t.side, t.rows-1); row++ {
		for column := max(area.Min.X-1, 0) / t.side; column <= min((area.Max.X-1)/t.side, t.columns-1); column++ {
			if c := row*t.columns + column; !t.clusters[c].dirty {
				t.clusters[c].dirty, t.dirty = true, append(t.dirty, int32(c))
			}
		}
	}
}

// Update rebuilds the clusters that edits have touched until the meter runs out, and reports whether none is
// left. The graph may be edited between calls.
func (t *Table) Update(m *work.Meter) bool {
	for s := &t.steps; len(t.batch)+len(t.dirty) > 0; t.batch = t.batch[:0] {
		if len(t.batch) == 0 {
			t.batch, t.dirty, t.rebuilt, t.version = t.dirty, t.batch, 0, t.version+1
			t.landmarks.beginBatch(len(t.batch), len(t.clusters))
		}
		if !(s.Resume(m) &&
			s.Until(func() bool {
				for t.rebuilt < len(t.batch) && t.rebuild(int(t.batch[t.rebuilt]), m) {
					t.rebuilt++
				}
				return t.rebuilt == len(t.batch)
			}) &&
			s.Until(func() bool { return t.correctLandmarks(m) }) &&
			s.Until(func() bool { return !t.landmarks.needed || t.measureLandmarks(m) }) &&
			s.Finish()) {
			return false
		}
	}
	return true
}

// Usable reports whether a table that is up to date can be searched: no cluster has too many links.
func (t *Table) Usable() bool { return t.crowded == 0 }

// Version changes whenever a search under way would be upset.
func (t *Table) Version() uint64 { return t.version }

// area returns the cells of a cluster.
func (t *Table) area(c int) image.Rectangle {
	x, y := c%t.columns*t.side, c/t.columns*t.side
	return image.Rect(x, y, x+t.span, y+t.span).Intersect(t.graph.Bounds())
}

// home returns the last of the clusters that hold a cell, and the cell's place in it.
func (t *Table) home(x, y int) (c, place int) {
	column, row := min(x/t.side, t.columns-1), min(y/t.side, t.rows-1)
	return row*t.columns + column, (y-row*t.side)*t.span + x - column*t.side
}

// quadrant tells a cluster from the others that have a node: 1 if it lies left of the node's home, plus 2 if above.
func (t *Table) quadrant(n *node, c int) uint32 {
	home, _ := t.home(int(n.x), int(n.y))
	return uint32(home%t.columns - c%t.columns + 2*(home/t.columns-c/t.columns))
}

// runsOf returns the runs from the first of an edge's route on.
func (t *Table) runsOf(from *node, route uint32) []Run {
	home, _ := t.home(int(from.x), int(from.y))
	return t.clusters[home-int(route&1)-int(route>>1&1)*t.columns].runs[route>>2:]
}

// links calls a function with each node that a link joins to n in the given way, and the link's cost.
func (t *Table) links(n *node, way graph.Way, visit func(to int32, cost int)) {
	for _, arc := range t.graph.ArcsAt(int(n.cell)) {
		if to, ok := t.number[int32(arc.To)]; ok && t.graph.Usable(arc, way) {
			visit(to, arc.Cost)
		}
	}
}
