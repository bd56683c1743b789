package hierarchy

import (
	"image"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// mend takes out the detour that a route makes to the joint at cell i, before one of the runs.
func (s *Search) mend(i, joint int) {
	if !s.straighten(i, joint) {
		s.route.cutCorner(s.table.graph, i, joint)
	}
}

// cutCorner mends the joint at cell i, before one of the runs. A route that went out of its way to a node may
// come back on its own steps there, or turn where a single step is cheaper than two.
func (r *Route) cutCorner(g *graph.Graph, i, joint int) {
	for joint > 0 && joint < len(r.Runs) && r.Runs[joint-1] != 0 {
		in, out := r.Runs[joint-1].Dir(), r.Runs[joint].Dir()
		dx, dy := in.DX()+out.DX(), in.DY()+out.DY()
		if max(dx, -dx, dy, -dy) > 1 {
			return
		}
		before, short := i-g.Step[in], graph.Toward(dx, dy)
		saved := g.StepCost(before, in) + g.StepCost(i, out)
		if short != graph.Anywhere {
			if !g.Tiles[before].Moves.Has(short) || g.StepCost(before, short) >= saved {
				return
			}
			saved -= g.StepCost(before, short)
		}
		r.Cost, i = r.Cost-int64(saved), before
		r.shorten(joint)
		joint -= r.shorten(joint - 1)
		if short != graph.Anywhere {
			r.Runs = slices.Insert(r.Runs, joint, newRun(short))
		}
	}
}

// shorten takes a step off a run. It returns 1 if that has removed the run, and else 0.
func (r *Route) shorten(k int) (removed int) {
	if r.Runs[k] -= oneStep; r.Runs[k].Steps() > 0 {
		return 0
	}
	r.Runs = slices.Delete(r.Runs, k, k+1)
	return 1
}

// straighten mends the joint at cell i, before one of the runs, if it lies on dear ground. A route from one road
// to another went by the node there; it now goes straight across, if that is cheaper. It reports whether it is.
func (s *Search) straighten(i, joint int) bool {
	g, r := s.table.graph, &s.route
	if !s.isDear(int(g.Tiles[i].Cost)) {
		return false
	}
	from, first, before, costBefore := s.follow(i, joint, graph.Backward)
	to, last, after, costAfter := s.follow(i, joint, graph.Forward)
	if from == i || to == i {
		return false
	}
	one, other := directRuns(image.Pt(g.Coords(to)).Sub(image.Pt(g.Coords(from))))
	cost := s.price(from, one, other)
	if swapped := s.price(from, other, one); swapped < cost {
		one, other, cost = other, one, swapped
	}
	if saved := costBefore + costAfter - cost; saved > 0 {
		runs := [...]Run{before, one, other, after}
		r.Runs = slices.Replace(r.Runs, first, last+1, slices.DeleteFunc(runs[:], func(run Run) bool { return run.Steps() == 0 })...)
		r.Cost -= saved
		return true
	}
	return false
}

// follow goes along the route from a joint at cell i until the ground is much cheaper. It returns the cell
// that it came to, which run it took last, what is left of that, and the cost.
func (s *Search) follow(i, joint int, way graph.Way) (at, last int, rest Run, cost int64) {
	g, runs, ground := s.table.graph, s.route.Runs, int(s.table.graph.Tiles[i].Cost)
	next, turn := 1, 0
	if last = joint - 1; way == graph.Backward {
		last, next, turn = joint, -1, 4
	}
	for steps := 0; steps < longestRun/2 && 2*int(g.Tiles[i].Cost) > ground; steps++ {
		if rest.Steps() == 0 {
			if k := last + next; k < 0 || k == len(runs) || runs[k] == 0 {
				break
			}
			last += next
			rest = runs[last]
		}
		d := rest.Dir().Turn(turn)
		cost += int64(g.StepCostBy(i, d, way))
		i, rest = i+g.Step[d], rest-oneStep
		s.Grains += endStepGrains
	}
	return i, last, rest, cost
}

// directRuns returns the diagonal and the straight run that add up to an offset. Either may have no steps.
func directRuns(offset image.Point) (diagonal, straight Run) {
	sign := func(v int) int { return min(max(v, -1), 1) }
	run := func(p image.Point) Run {
		return Run(max(p.X, -p.X, p.Y, -p.Y))*oneStep | Run(graph.Toward(sign(p.X), sign(p.Y))&7)
	}
	both := image.Pt(sign(offset.X), sign(offset.Y)).Mul(min(max(offset.X, -offset.X), max(offset.Y, -offset.Y)))
	return run(both), run(offset.Sub(both))
}

// price returns the cost of some runs from cell i, or unreached if they cannot be walked.
func (s *Search) price(i int, runs ...Run) (cost int64) {
	g := s.table.graph
	for _, run := range runs {
		s.Grains += endStepGrains * run.Steps()
		for range run.Steps() {
			if !g.Tiles[i].Moves.Has(run.Dir()) {
				return unreached
			}
			cost += int64(g.StepCost(i, run.Dir()))
			i += g.Step[run.Dir()]
		}
	}
	return cost
}
