package nav

import (
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
)

// sweepLimit is how many jump points a sweep walks through before it queues the rest of itself, which
// the search may then never need.
const sweepLimit = 8

// searchJPSPlus searches for the one goal by the jump table, and returns it. This is the hottest loop of
// the package, so it does not share the core of the other algorithms.
func (f *Finder) searchJPSPlus() Cell {
	l, goal := f.layer, f.goals[0]
	for _, start := range f.starts {
		f.offer(start.spot(), l.index(start), 0, isStart, graph.Anywhere)
	}
	for {
		entry, _ := f.open.pop() // the regions have promised a route
		at := spot(entry.Cell)
		c := at.cell()
		i := l.index(c)
		if !f.nodes.close(i) {
			continue
		}
		if f.trace != nil {
			f.trace(c)
		}
		if c == goal {
			return goal
		}
		cost, dirs := f.nodes.cost(i), l.Successors(i, graph.Dir(entry.Tag))
		for sweeps := dirs & l.Sweeps; sweeps != 0; sweeps = sweeps.Rest() {
			f.sweep(at, i, cost, sweeps.First())
		}
		for runs := dirs &^ l.Sweeps; runs != 0; runs = runs.Rest() {
			d := runs.First()
			steps := int(l.Jumps[i][d])
			if c.X == goal.X || c.Y == goal.Y {
				steps = stopAt((goal.X-c.X)*d.DX()+(goal.Y-c.Y)*d.DY(), steps)
			}
			if steps > 0 {
				f.offer(at+spot(steps)*spotSteps[d&7], i+steps*l.Step[d], cost+int64(steps*l.StepCost(i, d)), at, d)
			}
		}
		for _, arc := range l.ArcsAt(i) {
			if l.Usable(arc, f.way) {
				f.offer(l.cell(arc.To).spot(), arc.To, cost+int64(arc.Cost), at|viaLink, graph.Anywhere)
			}
		}
	}
}

// stopAt shortens a jump that would pass the given number of steps, be it to a jump point or to a wall.
func stopAt(steps, jump int) int {
	if uint(steps-1) < uint(abs(jump)) {
		return steps
	}
	return jump
}

// offer queues a cell, whose index is i, if this is the cheapest way there so far.
func (f *Finder) offer(at spot, i int, cost int64, parent spot, arrival graph.Dir) {
	f.route.Work++
	// The estimate comes first, so that its cache miss overlaps with the node's.
	key := uint64(cost + f.estimate.at(at.cell(), i))
	if f.nodes.improve(i, cost, parent) {
		f.open.push(queue.Entry{Key: key, Cell: uint32(at), Tag: uint32(arrival)})
	}
}

// sweep walks through the jump points of a diagonal and queues only what their runs hit. It ends where it
// meets the goal's row or column, since only from there can a run reach the goal.
func (f *Finder) sweep(from spot, i int, cost int64, d graph.Dir) {
	l, c, goal := f.layer, from.cell(), f.estimate.lo
	toGoal := (goal.Y - c.Y) * d.DY()
	if d.DX() != 0 {
		toGoal = min(toGoal, (goal.X-c.X)*d.DX())
	}
	left, right := d.Turn(-l.Branch), d.Turn(l.Branch)
	stepCost, runCost := int64(l.StepCost(i, d)), int64(l.Tiles[i].Cost)*graph.Straight
	for at, points := from, 0; ; points++ {
		steps := stopAt(toGoal, int(l.Jumps[i][d&7]))
		if steps <= 0 {
			return
		}
		at, i, cost = at+spot(steps)*spotSteps[d&7], i+steps*l.Step[d&7], cost+int64(steps)*stepCost
		if toGoal -= steps; toGoal == 0 || points == sweepLimit || !l.Plain() && l.Tiles[i].Junction() {
			f.offer(at, i, cost, from, d)
			return
		}
		if run := int(l.Jumps[i][left]); run > 0 {
			f.offer(at+spot(run)*spotSteps[left], i+run*l.Step[left], cost+int64(run)*runCost, from, left)
		}
		if run := int(l.Jumps[i][right]); run > 0 {
			f.offer(at+spot(run)*spotSteps[right], i+run*l.Step[right], cost+int64(run)*runCost, from, right)
		}
	}
}
