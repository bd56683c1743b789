package nav

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/index"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// hopGrains is what it costs to check one jump of a route from the index.
const hopGrains = 8

// lookUp answers a plain query from the static index, if the route that this gives is still the cheapest.
func (f *Finder) lookUp(q *Query) bool {
	table, cs, from, to := f.grid.index.table, f.space, q.From, q.To
	if table == nil || q.Algorithm != Auto || !q.plain() || q.NoLandmarks || cs.size > 1 || !cs.open(from) || !cs.open(to) {
		return false
	}
	if cs.regions.Count() > 1 && cs.region(from) != cs.region(to) || max(cs.CostAt(cs.index(from)), cs.CostAt(cs.index(to))) > cs.LowestCost {
		return false
	}
	length, ok := f.lookup.Route(table, from.point(), to.point())
	r, cost := &f.route, length*int64(cs.LowestCost)
	r.Cells = append(r.Cells, from)
	for _, p := range f.lookup.Points[1:] {
		r.runTo(Cell(p))
	}
	// The index has every open cell of the grid, so if it has no more, it has the same walls.
	if ok && (!cs.Plain() || cs.Fences.Count > 0 || cs.OpenCells() != table.OpenCells()) {
		ok = f.keepsToLowestCost() && cost <= f.boundByLink(table, from, to)
	}
	if r.Work += f.lookup.Grains * (1 + cs.remoteness) / work.Unit; !ok {
		r.Cells = r.Cells[:0]
		return false
	}
	if q.Trace != nil {
		trace := q.Trace
		f.lookup.Trace(func(p image.Point) { trace(Cell(p)) })
	}
	r.Status, r.Cost = Found, fromUnits(cost)
	return true
}

// keepsToLowestCost reports whether the route is legal, and all its cells have the lowest cost. It goes by
// jumps, within each of which the cost stays the same.
func (f *Finder) keepsToLowestCost() bool {
	cs, cells := f.space, f.route.Cells
	for k, to := range cells[1:] {
		from := cells[k]
		i, d := cs.index(from), graph.Toward(sign(to.X-from.X), sign(to.Y-from.Y))&7
		for left := from.chebyshev(to); left > 0; f.lookup.Grains += hopGrains {
			steps := min(abs(int(cs.Jumps[i][d])), left)
			if i, left = i+steps*cs.Step[d], left-steps; steps == 0 || cs.CostAt(i) != cs.LowestCost {
				return false
			}
		}
	}
	return true
}

// boundByLink returns the least that a route can cost if it takes any link: the walk to the first, and the
// last with the walk from its exit.
func (f *Finder) boundByLink(table *index.Index, from, to Cell) int64 {
	cs := f.space
	onFoot := func(i int, end Cell) int64 {
		return table.Bound(cs.cell(i).point(), end.point()) * int64(cs.LowestCost)
	}
	before, after := int64(unlimited), int64(unlimited)
	for _, arc := range cs.Arcs {
		if cs.Usable(arc, graph.Forward) {
			before, after = min(before, onFoot(arc.At, from)), min(after, int64(arc.Cost)+onFoot(arc.To, to))
		}
	}
	f.route.Work += cs.ArcCount / 4
	return before + after
}
