package nav

import (
	"cmp"
	"math"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Step is a move to a neighbouring cell, or over a link.
type Step struct {
	Cell Cell
	Link bool
}

// Next returns the best step downhill from a cell. It reports false at the bottom and where the field
// has no value. It heeds walls built since the field was computed.
func (f *Field) Next(c Cell) (Step, bool) {
	if !f.canDescend(c) {
		return Step{Cell: c}, false
	}
	i := f.space.index(c)
	best := f.descend(i)
	switch {
	case best.to == i:
		return Step{Cell: c}, false
	case best.link:
		return Step{f.space.cell(best.to), true}, true
	}
	return Step{Cell: c.step(best.dir)}, true
}

// canDescend reports whether the field has c, on the grid as it is now. It bakes, unless the game spreads
// that over ticks.
func (f *Field) canDescend(c Cell) bool {
	if !f.has(c) || !f.grid.holds(f.space) {
		return false
	}
	if !f.space.current.Load() && !f.grid.tables.sliced.Load() {
		f.grid.space(f.space.size)
	}
	return true
}

// downhill returns the way in which a descent takes steps and links: against the flood's.
func (f *Field) downhill() graph.Way { return graph.BothWays &^ f.way }

// moves returns the legal moves from cell i. While the tables are behind, it reads the grid's own cells.
func (f *Field) moves(i int) graph.Dirs {
	if f.space.current.Load() {
		return f.space.MovesBy(i, f.downhill())
	}
	if c := f.space.cell(i); f.grid.roomFor(c, f.space.size) {
		return (&Ground{Grid: f.grid}).moves(c, f.space.size, f.downhill())
	}
	return 0
}

// descent is the best step from a cell.
type descent struct {
	to     int // the cell itself if no step leads down
	dir    graph.Dir
	link   bool
	height int64 // what the step is worth: the height at its end less its cost
}

func (f *Field) descend(i int) descent {
	cs, here := f.space, f.height(i)
	best := descent{to: i, height: math.MinInt64}
	if here == 0 {
		return best
	}
	tabled := cs.current.Load() && (f.way == graph.Backward || !cs.Directed())
	for moves := f.moves(i); moves != 0; moves = moves.Rest() {
		d := moves.First()
		there := f.height(i + cs.Step[d])
		if there <= here {
			continue
		}
		var cost int
		if tabled {
			cost = cs.StepCost(i, d)
		} else {
			cost = cs.PriceBy(d, f.grid.Cost(cs.cell(i)), f.grid.Cost(cs.cell(i+cs.Step[d])), f.downhill())
		}
		// On a tie a straight step wins, since it stays farther from corners.
		if worth := there - int64(cost); worth > best.height || worth == best.height && d&1 == 0 {
			best = descent{to: i + cs.Step[d], dir: d, height: worth}
		}
	}
	if cs.Hex() && best.to != i {
		best = f.straightest(i, best)
	}
	if len(f.grid.links) > 0 {
		f.grid.usableArcs(cs, i, func(arc graph.Arc) bool {
			there := f.height(arc.To)
			if worth := there - int64(arc.Cost); arc.Way != f.way && there > here && worth > best.height {
				best = descent{to: arc.To, link: true, height: worth}
			}
			return true
		})
	}
	if best.height < here && f.sourceAt(i) >= 0 {
		best.to = i // its value comes from its own source, so stop here even if a neighbour is lower
	}
	return best
}

// Nearest returns which source gives a cell its value, as an index into the arguments of Compute.
// It walks downhill, so it takes time in line with the distance. It reports false where no source
// reaches, where walls built since have cut the way, and on a flee map.
func (f *Field) Nearest(c Cell) (int, bool) {
	if !f.canDescend(c) {
		return -1, false
	}
	i := f.space.index(c)
	for next := f.descend(i).to; next != i; next = f.descend(i).to {
		i = next
	}
	source := f.sourceAt(i)
	return source, source >= 0
}

// indexSeeds keeps the seeds that give their own cell its value, and orders them for sourceAt.
func (f *Field) indexSeeds() {
	f.seeds = slices.DeleteFunc(f.seeds, func(s seed) bool {
		return s.value >= f.top || f.height(int(s.cell)) != f.top-s.value
	})
	slices.SortFunc(f.seeds, func(a, b seed) int { return cmp.Or(int(a.cell-b.cell), int(a.source-b.source)) })
}

// sourceAt returns the source whose start value is the value of cell i, or −1.
func (f *Field) sourceAt(i int) int {
	if k, found := slices.BinarySearchFunc(f.seeds, i, func(s seed, i int) int { return int(s.cell) - i }); found {
		return int(f.seeds[k].source)
	}
	return -1
}
