package nav

import (
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
)

// searchJPSPlus searches for the one goal by the jump table, and returns it. It has a loop of its own
// because the general one would cost it a fifth of its speed.
func (f *Finder) searchJPSPlus() Cell {
	l, goal := f.layer, f.goals[0]
	for _, start := range f.starts {
		f.offer(start, l.index(start), 0, isStart, graph.Anywhere)
	}
	for {
		entry, _ := f.open.pop() // the regions have promised a route
		from := spot(entry.Cell)
		c := from.cell()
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
			f.sweep(c, i, cost, sweeps.First())
		}
		for runs := dirs &^ l.Sweeps; runs != 0; runs = runs.Rest() {
			d := runs.First()
			f.run(c, i, cost, int64(l.StepCost(i, d)), d, from)
		}
		for _, arc := range l.ArcsAt(i) {
			if l.Usable(arc, f.way) {
				f.offer(l.cell(arc.To), arc.To, cost+int64(arc.Cost), from|viaLink, graph.Anywhere)
			}
		}
	}
}

// offer queues cell c, whose index is i, if this is the cheapest way there so far.
func (f *Finder) offer(c Cell, i int, cost int64, parent spot, arrival graph.Dir) {
	f.route.Work++
	if f.nodes.improve(i, cost, parent) {
		f.open.push(queue.Entry{Key: uint64(cost + f.estimate.at(c, i)), Cell: uint32(c.spot()), Tag: uint32(arrival)})
	}
}

// run offers the jump point that lies straight ahead, or the goal if the run passes it.
func (f *Finder) run(c Cell, i int, cost, stepCost int64, d graph.Dir, parent spot) {
	l, dx, dy := f.layer, d.DX(), d.DY()
	steps := int(l.Jumps[i][d&7])
	toX, toY := f.estimate.lo.X-c.X, f.estimate.lo.Y-c.Y
	if ahead := toX*dx + toY*dy; toX*dy == toY*dx && ahead > 0 && ahead <= abs(steps) {
		steps = ahead
	}
	if steps > 0 {
		f.offer(Cell{c.X + steps*dx, c.Y + steps*dy}, i+steps*l.Step[d&7], cost+int64(steps)*stepCost, parent, d)
	}
}

// sweep walks through the jump points of a diagonal and queues only what their runs hit. It also stops
// where it meets the goal's row or column.
func (f *Finder) sweep(c Cell, i int, cost int64, d graph.Dir) {
	l, goal, dx, dy := f.layer, f.estimate.lo, d.DX(), d.DY()
	parent, stepCost := c.spot(), int64(l.StepCost(i, d))
	left, right := d.Turn(-l.Branch), d.Turn(l.Branch)
	toGoal := (goal.Y - c.Y) * dy
	if dx != 0 {
		toGoal = min(toGoal, (goal.X-c.X)*dx)
	}
	for {
		steps := int(l.Jumps[i][d&7])
		if toGoal > 0 && toGoal <= abs(steps) {
			steps = toGoal
		}
		if steps <= 0 {
			return
		}
		toGoal -= steps
		c, i, cost = Cell{c.X + steps*dx, c.Y + steps*dy}, i+steps*l.Step[d&7], cost+int64(steps)*stepCost
		tile := l.Tiles[i]
		if tile.Junction() || c == goal {
			f.offer(c, i, cost, parent, d)
			return
		}
		runCost := int64(tile.Cost) * graph.Straight
		f.run(c, i, cost, runCost, left, parent)
		f.run(c, i, cost, runCost, right, parent)
	}
}
