package nav

import (
	"math"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

const (
	// mendWork is the most that the mending of a route may take: a millisecond, or some hundred short
	// detours. One that needs more has changed so much that it is better searched for again.
	mendWork = 1 << 14
	// stepsPerWork is how many steps of a route are checked in the time of one unit of work.
	stepsPerWork = 2
)

// mender is the scratch memory of mend.
type mender struct {
	finder    *Finder
	old, path []Step
}

// mend makes the route that a search has retraced legal on a grid that was edited under it, by a detour round
// each break. It reports false if it cannot.
func (f *Finder) mend(q *Query) bool {
	m, cs := &f.mender, f.space
	if f.departure.active && !f.canDepart(f.route.Cells[0]) {
		return false
	}
	m.old = appendRouteSteps(m.old[:0], &f.route)
	if !cs.open(m.old[0].Cell) {
		return len(m.old) == 1 && f.departure.active // it ends under the own cover
	}
	f.route.Work += len(m.old) / stepsPerWork
	limit := int(min(int64(f.route.Work)+mendWork<<f.slices.doublings(), math.MaxInt32))
	m.path = append(m.path[:0], m.old[0])
	for rest := m.old[1:]; len(rest) > 0; rest = rest[1:] {
		from := m.path[len(m.path)-1].Cell
		if _, legal := f.stepCost(from, rest[0]); legal {
			m.path = append(m.path, rest[0])
			continue
		}
		f.reach.Reset(cs.regions)
		f.reach.Add(cs.region(from))
		rejoin := slices.IndexFunc(rest, func(s Step) bool { return f.reach.Has(cs.region(s.Cell)) })
		if rejoin < 0 || !f.appendDetour(q, from, rest[rejoin].Cell, limit) {
			return false
		}
		rest = rest[rejoin:]
	}
	f.takePath(f.withoutLoops(m.path))
	return true
}

// canDepart reports whether the way from under the own cover to a cell still has room.
func (f *Finder) canDepart(to Cell) bool {
	d := &f.departure
	for i := d.find(to); i >= 0; i = d.stops[i].parent {
		stop, from := d.stops[i], d.stops[max(d.stops[i].parent, 0)].cell
		_, linked := f.grid.LinkBetween(from, stop.cell)
		if !f.ground.roomFor(stop.cell, f.shape.size) || stop.byLink && !linked ||
			!stop.byLink && stop.parent >= 0 && !f.ground.moves(from, f.shape.size, graph.Forward).Has(from.direction(stop.cell)) {
			return false
		}
	}
	return true
}

// appendRouteSteps appends the start of a route, and then its steps.
func appendRouteSteps(dst []Step, r *Route) []Step {
	links := r.Links
	dst = append(dst, Step{Cell: r.Cells[0]})
	for i, to := range r.Cells[1:] {
		if len(links) > 0 && links[0] == i {
			dst, links = append(dst, Step{to, true}), links[1:]
			continue
		}
		for c := r.Cells[i]; c != to; {
			c = c.toward(to)
			dst = append(dst, Step{Cell: c})
		}
	}
	return dst
}

// stepCost returns what a step from an open cell costs, or false if it is not legal.
func (f *Finder) stepCost(from Cell, step Step) (cost int64, legal bool) {
	cs, to := f.space, step.Cell
	if step.Link {
		link, ok := f.grid.LinkBetween(from, to)
		return max(toUnits(link.Cost), 1), ok && cs.open(to)
	}
	return f.price(from, to), cs.Tiles[cs.index(from)].Moves.Has(from.direction(to))
}

// appendDetour adds the best route between two cells to the path, unless the work reaches a limit first.
func (f *Finder) appendDetour(q *Query, from, to Cell, limit int) bool {
	m := &f.mender
	if m.finder == nil {
		m.finder = NewFinder(f.grid)
	}
	m.finder.nodes = f.nodes // the search is over, and has no more use for them
	m.finder.Start(Query{
		From: from, To: to, Radius: q.Radius, Penalty: q.Penalty, PenaltyWeight: q.PenaltyWeight, Occupied: Occupied{Blocking: q.Occupied.Blocking},
	})
	detour := m.finder.Continue(max(limit-f.route.Work, 0))
	f.nodes, m.finder.nodes, f.route.Work = m.finder.nodes, nodes{}, f.route.Work+detour.Work
	if detour.Status != Found {
		return false
	}
	last := len(m.path) - 1
	arrival := m.path[last]
	m.path = appendRouteSteps(m.path[:last], &detour)
	m.path[last] = arrival
	return true
}

// withoutLoops drops what lies between two visits to one cell, as where a detour leads back.
func (f *Finder) withoutLoops(path []Step) []Step {
	f.begin()
	for k, step := range path {
		f.nodes.improve(f.space.index(step.Cell), int64(k))
	}
	kept := len(path)
	for k := len(path) - 1; k >= 0; k-- {
		k = int(f.nodes.cost(f.space.index(path[k].Cell)))
		kept--
		path[kept] = path[k]
	}
	return path[kept:]
}

// takePath makes a legal path the route.
func (f *Finder) takePath(path []Step) {
	r, cost := &f.route, f.departure.startCost(path[0].Cell)
	r.Cells, r.Links = append(r.Cells[:0], path[0].Cell), r.Links[:0]
	for k, step := range path[1:] {
		more, _ := f.stepCost(path[k].Cell, step)
		if cost += more; step.Link {
			r.linkTo(step.Cell)
		} else {
			r.runTo(step.Cell)
		}
	}
	r.Cost = fromUnits(cost)
}
