package graph

import (
	"cmp"
	"slices"
	"sort"
)

// Way tells in which direction a search takes links.
type Way uint8

// A search from the goal backwards takes links against their direction.
const (
	Forward Way = 1 << iota
	Backward
	BothWays = Forward | Backward
)

// Arc is a link as seen from one of its ends. Each link has a Forward arc at its entrance and a
// Backward arc at its exit.
type Arc struct {
	At, To int
	Cost   int
	Way    Way
}

// AddLink adds a one-way link. SortArcs must follow, and a repair of both ends.
func (g *Graph) AddLink(from, to, cost int) {
	g.Arcs = append(g.Arcs, Arc{from, to, cost, Forward}, Arc{to, from, cost, Backward})
}

// SortArcs readies the links for ArcsAt.
func (g *Graph) SortArcs() {
	slices.SortFunc(g.Arcs, func(a, b Arc) int {
		return cmp.Or(a.At-b.At, a.To-b.To, int(a.Way)-int(b.Way))
	})
}

// ArcsAt returns the arcs at cell i.
func (g *Graph) ArcsAt(i int) []Arc {
	if len(g.Arcs) == 0 || !g.Tiles[i].Junction() {
		return nil
	}
	return g.findArcs(i)
}

func (g *Graph) findArcs(i int) []Arc {
	arcs, end := g.arcsFrom(i), 0
	for end < len(arcs) && arcs[end].At == i {
		end++
	}
	return arcs[:end]
}

// arcsFrom returns the arcs at cell i and at all later cells.
func (g *Graph) arcsFrom(i int) []Arc {
	return g.Arcs[sort.Search(len(g.Arcs), func(k int) bool { return g.Arcs[k].At >= i }):]
}

// Usable reports whether an arc leads the given way between two open cells.
func (g *Graph) Usable(arc Arc, way Way) bool {
	return arc.Way&way != 0 && g.Tiles[arc.At].Cost != 0 && g.Tiles[arc.To].Cost != 0
}
