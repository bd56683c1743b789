package nav

import (
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// retrace builds the route by following parents from the node at which the search ended.
func (f *Finder) retrace(end Cell) {
	l, r := f.layer, &f.route
	r.Cost = fromUnits(f.nodes.cost(l.index(end)))
	r.Cells = append(r.Cells, end)
	for c := end; ; {
		parent := f.nodes.parents[l.index(c)]
		if parent == isStart {
			break
		}
		from := parent.cell()
		if parent&viaLink != 0 {
			r.linkTo(from)
		} else {
			r.runTo(f.bend(from, c))
			r.runTo(from)
		}
		c = from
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
