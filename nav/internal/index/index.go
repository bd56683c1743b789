// Package index answers for the shortest route between two cells with no search, on walls that stand still.
//
// Shortest routes turn only at the convex corners of walls (Uras, Koenig and Hernández, "Subgoal Graphs for
// Optimal Pathfinding in Eight-Neighbor Grids", 2013). Each corner has a label: its distances to a few
// others, called hubs, such that any two labels share a hub on a shortest route between their corners (Akiba,
// Iwata and Yoshida, "Fast Exact Shortest-Path Distance Queries on Large Networks by Pruned Landmark
// Labeling", 2013). A query merges the labels of the jump points that JPS+ would reach first from either end.
//
// An index knows walls only. On a grid with more walls or with costs, its lengths are lower bounds.
package index

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Index is constant once built.
type Index struct {
	metric
	width     int
	openCells int
	hubs      int

	cells []cell // in reading order
	// lists holds the jump points that the runs from each diagonal hit, as the offsets of their labels in
	// entries. A cell's list is the rest of its diagonal's, up to a 0.
	lists []uint32
	// entries holds a label for each corner and direction of arrival, each after a header.
	entries []entry
	// firstSteps holds, for each of the entries, where in steps its route to the hub begins.
	firstSteps []uint32
	steps      []step
}

// cell is how a route can leave a cell.
type cell struct {
	lists [4]uint32 // by sweep
	free  [8]uint8  // by direction: the steps before a wall, up to mostFree
}

const mostFree = 255

// entry is a hub and the distance to it. In a header, those are the corner and the number of entries.
type entry struct{ hub, distance uint32 }

// step is a corner on the way to a hub.
type step struct {
	at   packed
	next uint32 // its own index at the hub
}

// What the parts of an index take, in bytes.
const cellBytes, listBytes, entryBytes, stepBytes = 24, 4, 12, 8

// packed is a cell as Y<<16 | X.
type packed uint32

func pack(p image.Point) packed { return packed(p.Y<<16 | p.X) }

func (p packed) point() image.Point { return image.Pt(int(p&0xffff), int(p>>16)) }

// OpenCells returns the number of cells that are not walls.
func (x *Index) OpenCells() int { return x.openCells }

// Bound returns the length of a route between two cells that meets no wall.
func (x *Index) Bound(a, b image.Point) int64 { return int64(x.length(a, b)) }

// metric is the length and shape of a route that meets no wall.
type metric struct {
	// A cell along the longer axis costs long, and each along the shorter adds short.
	long, short int
	fourWay     bool
}

func (m *metric) length(a, b image.Point) int {
	dx, dy := abs(a.X-b.X), abs(a.Y-b.Y)
	return max(dx, dy)*m.long + min(dx, dy)*m.short
}

// bend returns where the canonical route between two cells stops sweeping and starts to run.
func (m *metric) bend(from, to image.Point) image.Point {
	if m.fourWay {
		return image.Pt(from.X, to.Y)
	}
	dx, dy := to.X-from.X, to.Y-from.Y
	steps := min(abs(dx), abs(dy))
	return image.Pt(from.X+steps*sign(dx), from.Y+steps*sign(dy))
}

// direct reports whether no wall lies on the canonical route between two cells.
func (x *Index) direct(from, to image.Point) bool {
	bend := x.bend(from, to)
	return x.clear(from, bend) && x.clear(bend, to)
}

// clear reports whether no wall lies on a straight or 45° run.
func (x *Index) clear(from, to image.Point) bool {
	dx, dy := sign(to.X-from.X), sign(to.Y-from.Y)
	i, d := from.Y*x.width+from.X, graph.Toward(dx, dy)&7
	for steps := max(abs(to.X-from.X), abs(to.Y-from.Y)); ; steps, i = steps-mostFree, i+mostFree*(dy*x.width+dx) {
		if free := int(x.cells[i].free[d]); steps <= free || free < mostFree {
			return steps <= free
		}
	}
}

func abs(n int) int { return max(n, -n) }

func sign(n int) int { return min(max(n, -1), 1) }
