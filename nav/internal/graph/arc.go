package graph

import (
	"cmp"
	"slices"
	"sort"
)

// Way tells in which direction a search takes steps and links.
type Way uint8

// A search from the goal backwards takes them against their direction.
const (
	Forward Way = 1 << iota
	Backward
	BothWays = Forward | Backward
)

// pick returns the moves that a search takes, given the steps out of a cell and those into it.
func (w Way) pick(out, in Dirs) (moves Dirs) {
	if w&Forward != 0 {
		moves = out
	}
	if w&Backward != 0 {
		moves |= in
	}
	return moves
}

// Arc is a link as seen from one of its ends. Each link has a Forward arc at its entrance and a
// Backward arc at its exit.
type Arc struct {
	At, To int
	Cost   int
	Way    Way
}

// arcRow is the arcs at the cells of one row, so that a change of links moves no others.
type arcRow struct {
	arcs   []Arc // in order as far as sorted; then the changes, oldest first, with cost 0 for a removal
	sorted int
}

// SetLink adds a one-way link, or with cost 0 removes it. SortRow must follow until it returns 0,
// and a repair of both ends.
func (g *Graph) SetLink(from, to, cost int) {
	if g.rows == nil {
		g.rows = make([]arcRow, g.Height+2)
	}
	for _, arc := range [...]Arc{{from, to, cost, Forward}, {to, from, cost, Backward}} {
		row := &g.rows[arc.At/g.Stride]
		if len(row.arcs) == row.sorted {
			g.unsorted = append(g.unsorted, int32(arc.At/g.Stride))
		}
		row.arcs = append(row.arcs, arc)
	}
}

// ClearLinks removes all links. A repair of the whole graph must follow.
func (g *Graph) ClearLinks() { g.rows, g.unsorted, g.ArcCount = nil, nil, 0 }

// SortRow puts the changes of one row into effect. It returns how many arcs the row had, and 0 if no
// row is left to sort.
func (g *Graph) SortRow() int {
	last := len(g.unsorted) - 1
	if last < 0 {
		return 0
	}
	row := &g.rows[g.unsorted[last]]
	all, kept := row.arcs, row.arcs[:0]
	slices.SortStableFunc(all, compareArcs)
	for k, arc := range all {
		if arc.Cost != 0 && (k+1 == len(all) || compareArcs(arc, all[k+1]) != 0) {
			kept = append(kept, arc)
		}
	}
	g.ArcCount += len(kept) - row.sorted
	row.arcs, row.sorted, g.unsorted = kept, len(kept), g.unsorted[:last]
	return len(all)
}

func compareArcs(a, b Arc) int { return cmp.Or(a.At-b.At, a.To-b.To, int(a.Way)-int(b.Way)) }

// Arcs yields all arcs in the order of their cells, each with its row.
func (g *Graph) Arcs(yield func(y int, arc Arc) bool) {
	for y := 0; g.ArcCount > 0 && y < g.Height; y++ {
		for _, arc := range g.ArcsInRow(y) {
			if !yield(y, arc) {
				return
			}
		}
	}
}

// ArcsInRow returns the arcs at the cells of row y, in order.
func (g *Graph) ArcsInRow(y int) []Arc {
	if g.ArcCount == 0 {
		return nil
	}
	row := &g.rows[y+1]
	return row.arcs[:row.sorted]
}

// ArcsAt returns the arcs at cell i.
func (g *Graph) ArcsAt(i int) []Arc {
	if g.ArcCount == 0 || !g.Tiles[i].Junction() {
		return nil
	}
	return g.ArcsBetween(i, i+1)
}

// ArcsBetween returns the arcs at the cells of one row from first up to end, be those open or not.
func (g *Graph) ArcsBetween(first, end int) []Arc {
	_, y := g.Coords(first)
	arcs, count := g.ArcsInRow(y), 0
	arcs = arcs[sort.Search(len(arcs), func(k int) bool { return arcs[k].At >= first }):]
	for count < len(arcs) && arcs[count].At < end {
		count++
	}
	return arcs[:count]
}

// Usable reports whether an arc leads the given way between two open cells.
func (g *Graph) Usable(arc Arc, way Way) bool {
	return arc.Way&way != 0 && g.Tiles[arc.At].Cost != 0 && g.Tiles[arc.To].Cost != 0
}
