package nav

import (
	"math"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Hit is where a ray meets a blocked cell or a fence.
type Hit struct {
	Point  Vec
	Normal Vec  // of the side that was hit; zero if the ray starts blocked
	Cell   Cell // outside the grid if the ray hit its edge
	Fence  bool // it hit a fence, beyond which Cell lies
}

// Raycast returns where the line between two points first enters a blocked cell, crosses a fence in a closed
// direction or leaves the grid. A ray may graze the corner of a wall, but passes between two that meet at one
// only under [SqueezeCorners]. A ray that starts blocked, or has NaN in it, hits at once.
func (g *Grid) Raycast(from, to Vec) (Hit, bool) { return g.raycast(from, to, nil) }

// raycast passes over one cover on the own cells, if there are any.
func (g *Grid) raycast(from, to Vec, own *Rect) (Hit, bool) {
	if g.Hex() {
		return g.raycastHexagons(from, to, own)
	}
	start, end := g.toCells(from), g.toCells(to)
	c, _ := g.cellOf(start)
	if g.blockedBut(c, own) || !end.Finite() {
		return Hit{Point: from, Cell: c}, true
	}
	walk, fenced := newLineWalk(start, end), g.fences.Count > 0
	for {
		share, next := walk.next()
		if share >= 1 {
			return Hit{}, false
		}
		besideX, besideY := Cell{next.X, c.Y}, Cell{c.X, next.Y}
		if next.X != c.X && next.Y != c.Y && g.Blocked(besideX) && g.Blocked(besideY) && !g.onlyOwn(besideX, own) && !g.onlyOwn(besideY, own) &&
			g.rules.Corners != graph.Squeeze {
			next = besideX
		}
		if fence := fenced && g.barred(c, next); fence || g.Blocked(next) && !g.onlyOwn(next, own) {
			normal := Vec{float64(c.X - next.X), float64(c.Y - next.Y)}.Unit()
			return Hit{from.Lerp(to, share), normal, next, fence}, true
		}
		c = next
	}
}

// lineWalk steps through the cells that a line crosses (Amanatides and Woo, "A Fast Voxel Traversal
// Algorithm for Ray Tracing", 1987). Through a corner it steps diagonally.
type lineWalk struct {
	x, y  axisWalk
	slack float64 // borders this near together, as a share of the line, are crossed at once
}

type axisWalk struct {
	cell, step int
	at, stride float64 // the share of the line at the next border, and between borders
}

func newLineWalk(from, to Vec) lineWalk {
	length := max(math.Abs(to.X-from.X), math.Abs(to.Y-from.Y), 1)
	return lineWalk{newAxisWalk(from.X, to.X), newAxisWalk(from.Y, to.Y), tolerance / 100 / length}
}

func newAxisWalk(from, to float64) axisWalk {
	cell := math.Floor(from)
	switch {
	case to > from:
		return axisWalk{int(cell), 1, (cell + 1 - from) / (to - from), 1 / (to - from)}
	case to < from:
		return axisWalk{int(cell), -1, (from - cell) / (from - to), 1 / (from - to)}
	}
	return axisWalk{cell: int(cell), at: math.Inf(1)}
}

// next returns the next cell, and the share of the line at which it begins: 1 or more past the end.
func (w *lineWalk) next() (float64, Cell) {
	share := w.x.at
	if w.y.at < share {
		share = w.y.at
	}
	w.x.passTo(share + w.slack)
	w.y.passTo(share + w.slack)
	return share, Cell{w.x.cell, w.y.cell}
}

func (a *axisWalk) passTo(share float64) {
	if a.at <= share {
		a.cell += a.step
		a.at += a.stride
	}
}
