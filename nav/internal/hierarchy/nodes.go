package hierarchy

import (
	"image"
	"math"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// nodesPerSide is how many nodes an open line has along one cluster. More give cheaper routes, for more time
// and memory.
const nodesPerSide = 4

// detour is what dearer ground must add to the way from a cell to a node, in steps on ground like the cell's
// own, for the cell to become a node itself.
const detour = 2

// MostLinkEnds is how many cells of one cluster may have links. Each takes as much as any other node.
const MostLinkEnds = 64

// chooseNodes returns the cells that are a cluster's nodes. It reports false if there would be too many.
func (t *Table) chooseNodes(cells []image.Point, area image.Rectangle) (_ []image.Point, ok bool) {
	g, last := t.graph, area.Max.Sub(image.Pt(1, 1))
	for y := area.Min.Y; y <= last.Y && g.ArcCount > 0; y++ {
		for x := area.Min.X; x <= last.X; x++ {
			if len(g.ArcsAt(g.Index(x, y))) > 0 {
				cells = append(cells, image.Pt(x, y))
			}
		}
	}
	if len(cells) > MostLinkEnds {
		return cells[:0], false
	}
	for _, x := range [...]int{area.Min.X, last.X} {
		if x > 0 && x < g.Width-1 {
			cells = t.chooseOnLine(cells, image.Pt(x, area.Min.Y), graph.S, area.Dy())
		}
	}
	for _, y := range [...]int{area.Min.Y, last.Y} {
		if y > 0 && y < g.Height-1 {
			cells = t.chooseOnLine(cells, image.Pt(area.Min.X, y), graph.E, area.Dx())
		}
	}
	slices.SortFunc(cells, func(a, b image.Point) int { return g.Index(a.X, a.Y) - g.Index(b.X, b.Y) })
	return slices.Compact(cells), true
}

// chooseOnLine gives nodes to each stretch of a line that can be walked both ways: at the line's two ends,
// evenly between, and at cheap crossings. Both clusters of the line choose alike.
func (t *Table) chooseOnLine(cells []image.Point, from image.Point, along graph.Dir, length int) []image.Point {
	g, step, spacing := t.graph, image.Pt(along.DX(), along.DY()), t.side/nodesPerSide
	index := func(k int) int { return g.Index(from.X, from.Y) + k*g.Step[along] }
	joined := func(k int) bool {
		return g.Tiles[index(k-1)].Moves.Has(along) && g.Tiles[index(k)].Moves.Has(along.Turn(4))
	}
	for first, end := 0, 1; first < length; first, end = end, end+1 {
		if g.Tiles[index(first)].Cost == 0 {
			continue
		}
		for end < length && joined(end) {
			end++
		}
		lo, hi, least, before := first, end, 1, len(cells)
		if first == 0 {
			cells, lo, least = append(cells, from), (spacing+1)/2, 0
		}
		if end == length {
			cells, hi, least = append(cells, from.Add(step.Mul(length-1))), length-spacing/2-1, 0
		}
		count := max((hi-lo+spacing/2)/spacing, least)
		for k := range count {
			begin := lo + (hi-lo)*k/count
			best := begin + t.bestCrossing(index(begin), along, lo+(hi-lo)*(k+1)/count-begin)
			cells = append(cells, from.Add(step.Mul(best)))
		}
		cells = t.addCheapCrossings(cells, before, from.Add(step.Mul(first)), along, end-first)
	}
	return cells
}

// addCheapCrossings gives a node to each cell of a stretch that much dearer ground parts from the stretch's nodes,
// which are cells[first:]. So every road has one, however near the next it lies. The cheapest cells go first.
func (t *Table) addCheapCrossings(cells []image.Point, first int, from image.Point, along graph.Dir, length int) []image.Point {
	g, step := t.graph, image.Pt(along.DX(), along.DY())
	var costs [longestSide + 1]int
	var served [longestSide + 1]bool
	for k := range length {
		costs[k] = int(g.Tiles[g.Index(from.X, from.Y)+k*g.Step[along]].Cost)
	}
	serve := func(node int) {
		served[node] = true
		for _, way := range [...]int{-1, 1} {
			sum, steps := 0, 0
			for k := node + way; k >= 0 && k < length; k += way {
				sum, steps = sum+costs[k-way], steps+1
				served[k] = served[k] || sum < (steps+detour)*costs[k]
			}
		}
	}
	for _, cell := range cells[first:] {
		serve(cell.X - from.X + cell.Y - from.Y)
	}
	for {
		best := -1
		for k := range length {
			if !served[k] && (best < 0 || costs[k] < costs[best]) {
				best = k
			}
		}
		if best < 0 {
			return cells
		}
		cells = append(cells, from.Add(step.Mul(best)))
		serve(best)
	}
}

// bestCrossing returns which of so many cells along a line, from cell i on, is the cheapest to cross it at:
// a road, say. Where they are much alike, that is the middle one.
func (t *Table) bestCrossing(i int, along graph.Dir, count int) (best int) {
	g, least := t.graph, math.MaxInt
	for k := range count {
		at := i + k*g.Step[along]
		cost := int(g.Tiles[at].Cost)
		// The cost of two steps across, in sixteenths, and a little for each cell out of the middle.
		score := 32*cost + 2*cost*max(2*k+1-count, count-2*k-1)
		for _, across := range [...]graph.Dir{along.Turn(2), along.Turn(-2)} {
			if g.Tiles[at].Moves.Has(across) {
				score += 16 * int(g.Tiles[at+g.Step[across]].Cost)
			} else {
				score += 32 * cost
			}
		}
		if score < least {
			best, least = k, score
		}
	}
	return best
}

// replaceNodes gives a cluster the nodes at some cells, with no edges in it. A cell that was a node stays the same one.
func (t *Table) replaceNodes(c int, cells []image.Point) {
	cl, b := &t.clusters[c], &t.builder
	b.oldNodes, cl.nodes = append(b.oldNodes[:0], cl.nodes...), cl.nodes[:0]
	for _, cell := range cells {
		cl.nodes = append(cl.nodes, t.acquire(cell))
	}
	for _, id := range b.oldNodes {
		n := &t.nodes[id]
		quadrant := t.quadrant(n, c)
		n.edges = slices.DeleteFunc(n.edges, func(e edge) bool { return e.route&3 == quadrant })
		if n.clusters--; n.clusters == 0 {
			delete(t.number, n.cell)
			t.free = append(t.free, id)
		}
	}
}

func (t *Table) acquire(cell image.Point) int32 {
	i := t.graph.Index(cell.X, cell.Y)
	id, ok := t.number[int32(i)]
	if !ok {
		if last := len(t.free) - 1; last >= 0 {
			id, t.free = t.free[last], t.free[:last]
		} else {
			id, t.nodes = int32(len(t.nodes)), append(t.nodes, node{})
		}
		t.nodes[id] = node{edges: t.nodes[id].edges, cell: int32(i), x: int16(cell.X), y: int16(cell.Y)}
		t.number[int32(i)] = id
		t.landmarks.forget(id)
	}
	n := &t.nodes[id]
	n.clusters, n.linked = n.clusters+1, len(t.graph.ArcsAt(i)) > 0
	return id
}
