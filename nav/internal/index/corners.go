package index

import (
	"image"
	"math"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/bitmap"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// What it costs, in grains, to pass over a cell, and to look along a run.
const cellGrains, scanGrains = 4, 14

// corners is the simple subgoal graph: the cells at convex corners of walls, joined where one is reached from
// another with none between.
type corners struct {
	graph  *graph.Graph
	metric *metric
	at     []image.Point
	number []int32 // by the graph's index, at a corner
	// Both have a bit for each wall and corner; columns is transposed.
	rows, columns bitmap.Bitmap

	edges [][]edge // by corner
	found []edge   // of the corner being joined
}

type edge struct {
	to     int32
	length uint32
}

func (c *corners) reset(g *graph.Graph, m *metric) (grains int) {
	*c = corners{
		graph: g, metric: m, number: make([]int32, len(g.Tiles)),
		rows: bitmap.New(g.Width, g.Height), columns: bitmap.New(g.Height, g.Width),
	}
	return len(g.Tiles) / 2
}

func (c *corners) find(band image.Rectangle) (grains int) {
	for y := band.Min.Y; y < band.Max.Y; y++ {
		for x := band.Min.X; x < band.Max.X; x++ {
			i := c.graph.Index(x, y)
			tile := c.graph.Tiles[i]
			if tile.JumpMask != 0 {
				c.number[i], c.at = int32(len(c.at)), append(c.at, image.Pt(x, y))
			}
			if tile.JumpMask != 0 || tile.Cost == 0 {
				c.rows.Set(x, y, true)
				c.columns.Set(y, x, true)
			}
		}
	}
	return cellGrains * work.Cells(band)
}

// join finds the edges of a corner, which follows those before it. A run from a sweep need not go as far as
// an earlier one that found a corner: what lies there is reached as cheaply through that.
func (c *corners) join(corner int) (grains int) {
	g, from := c.graph, c.at[corner]
	var reach [8]int
	for runs := g.Legal &^ g.Sweeps; runs != 0; runs = runs.Rest() {
		reach[runs.First()] = c.run(from, from, runs.First(), math.MaxInt16)
	}
	for sweeps := g.Sweeps; sweeps != 0; sweeps = sweeps.Rest() {
		d := sweeps.First()
		left, right := d.Turn(-g.Branch), d.Turn(g.Branch)
		leftReach, rightReach := reach[left], reach[right]
		for at := from; g.Tiles[g.Index(at.X, at.Y)].Moves.Has(d); grains += 2 * scanGrains {
			if at = at.Add(offset(d)); c.add(from, at) {
				break
			}
			leftReach, rightReach = c.run(from, at, left, leftReach), c.run(from, at, right, rightReach)
		}
	}
	c.edges, c.found = append(c.edges, slices.Clone(c.found)), c.found[:0]
	return grains + 4*scanGrains
}

// run adds an edge to the corner that a run from a cell finds within so many steps, and returns how many the
// next run may take.
func (c *corners) run(from, at image.Point, d graph.Dir, reach int) int {
	var steps int
	switch d {
	case graph.E:
		steps = c.rows.NextSet(at.X+1, min(at.X+reach, c.graph.Width), at.Y) - at.X
	case graph.W:
		steps = at.X - c.rows.PrevSet(at.X-1, max(at.X-reach, 0), at.Y)
	case graph.S:
		steps = c.columns.NextSet(at.Y+1, min(at.Y+reach, c.graph.Height), at.X) - at.Y
	default:
		steps = at.Y - c.columns.PrevSet(at.Y-1, max(at.Y-reach, 0), at.X)
	}
	if steps <= reach && c.add(from, at.Add(offset(d).Mul(steps))) {
		return steps - 1
	}
	return reach
}

// add adds an edge to a cell, and reports true, if that is a corner.
func (c *corners) add(from, to image.Point) bool {
	if !to.In(c.graph.Bounds()) {
		return false
	}
	i := c.graph.Index(to.X, to.Y)
	if c.graph.Tiles[i].JumpMask == 0 {
		return false
	}
	c.found = append(c.found, edge{c.number[i], uint32(c.metric.length(from, to))})
	return true
}

func offset(d graph.Dir) image.Point { return image.Pt(d.DX(), d.DY()) }
