package nav

import (
	"math"
	"sort"
)

// Reached is a cell and the cost of walking there.
type Reached struct {
	Cell Cell
	Cost float64
}

// MoveRange returns every cell that an agent of the given radius reaches from a cell for at most budget,
// the cheapest first. It is empty if the agent has no room there, or a number is negative or NaN.
// The slice stays valid until the finder's next search.
func (f *Finder) MoveRange(from Cell, budget, radius float64) []Reached {
	return f.MoveRangeAmong(from, budget, radius, Occupied{})
}

// MoveRangeAmong is [Finder.MoveRange] among other units. It leaves out the cells that the agent may only pass.
func (f *Finder) MoveRangeAmong(from Cell, budget, radius float64, others Occupied) []Reached {
	f.reached = f.reached[:0]
	if !f.prepare(radius) || !(budget >= 0) || !f.space.open(from) {
		return f.reached
	}
	f.rangeLimit, f.rangeVersion = unitsWithin(budget), f.grid.Version()
	f.occupy(&Query{From: from, Occupied: others})
	f.starts = append(f.starts[:0], from)
	f.begin()
	f.closeOccupied()
	search := bestFirst{Finder: f, algorithm: Dijkstra}
	search.start()
	for {
		c, arrival, ok := search.next()
		if !ok || f.nodes.cost(f.space.index(c)) > f.rangeLimit {
			return f.reached
		}
		if !f.occupancy.takes(c) {
			f.reached = append(f.reached, Reached{c, fromUnits(f.nodes.cost(f.space.index(c)))})
		}
		search.expand(c, arrival)
	}
}

// RouteTo returns the route to a cell of the finder's latest move range, with no further search: a preview for the cell
// under the pointer. The range stays as it is, and the route replaces the finder's latest. The status is
// Unreachable for a cell out of range, and Invalid if there is no range, or the finder has searched or the grid has
// been edited since.
func (f *Finder) RouteTo(c Cell) Route {
	f.needGrid()
	r, cs := &f.route, f.space
	if f.slices.active {
		return Route{Status: Invalid}
	}
	*r = Route{Status: Found, Cells: r.Cells[:0], Links: r.Links[:0], Work: 1}
	switch {
	case f.rangeLimit < 0 || f.rangeVersion != f.grid.Version() || !f.grid.holds(cs):
		r.Status = Invalid
	case !f.grid.contains(c):
		r.Status = OutOfBounds
	case cs.Tiles[cs.index(c)].Cost == 0 || f.occupancy.takes(c):
		r.Status = GoalBlocked
	case !f.nodes.closed(cs.index(c)) || f.nodes.cost(cs.index(c)) > f.rangeLimit:
		r.Status = Unreachable
	default:
		// The trail is in the order of cost, from place 1 on.
		costAt := func(place int) int64 { return f.nodes.cost(cs.index(f.nodes.visit(place).at.cell())) }
		place := 1 + sort.Search(f.nodes.visits-1, func(k int) bool { return costAt(1+k) >= f.nodes.cost(cs.index(c)) })
		for f.nodes.visit(place).at != c.pack() {
			place++
		}
		f.retraceFrom(f.nodes.visit(place))
		f.straighten()
	}
	return *r
}

// Best returns the cell of the [Finder.MoveRange] that has the highest value; on a tie, the nearest.
// It reports false if the range is empty.
func (f *Finder) Best(values Sampler, from Cell, budget, radius float64) (Cell, bool) {
	reached := f.MoveRange(from, budget, radius)
	best, highest := from, math.Inf(-1)
	for _, r := range reached {
		if value := values.At(r.Cell); value > highest {
			best, highest = r.Cell, value
		}
	}
	return best, len(reached) > 0
}

// unitsWithin returns the most whole units that lie within a distance, which may be infinite.
func unitsWithin(cells float64) int64 {
	const longest, slack = 1e12, 0.01
	return int64(min(cells, longest)/fromUnits(1) + slack)
}
