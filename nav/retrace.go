package nav

import (
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// retrace builds the route by following parents from the node that was expanded last.
func (f *Finder) retrace() { f.retraceFrom(f.nodes.visit(f.nodes.visits - 1)) }

func (f *Finder) retraceFrom(node visit) {
	cs, r := f.space, &f.route
	end := node.at.cell()
	r.Cost = fromUnits(f.nodes.cost(cs.index(end)))
	r.Cells = append(r.Cells, end)
	for node.from != atStart {
		parent := f.nodes.visit(int(node.from >> 4))
		c, from := node.at.cell(), parent.at.cell()
		switch {
		case node.from.arrival() == graph.Anywhere:
			r.linkTo(from)
		case cs.Hex():
			f.retraceHexagons(c, from)
		default:
			r.runTo(f.bend(from, c))
			r.runTo(from)
		}
		node = parent
	}
	if f.way == graph.Forward {
		slices.Reverse(r.Cells)
		slices.Reverse(r.Links)
		for k, i := range r.Links {
			r.Links[k] = len(r.Cells) - 2 - i
		}
	}
}

// bend returns where the way from a node to its child stops sweeping and starts to run.
func (f *Finder) bend(from, to Cell) Cell {
	if f.grid.FourWay() {
		return Cell{from.X, to.Y}
	}
	dx, dy := to.X-from.X, to.Y-from.Y
	steps := min(abs(dx), abs(dy))
	return Cell{from.X + steps*sign(dx), from.Y + steps*sign(dy)}
}
