package nav

import (
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
)

// sweepLimit is how many jump points a sweep walks through at once. It then queues the cell that it has
// reached, so that a long diagonal that leads away from the goal is not walked to its end.
const sweepLimit = 8

// searchJPSPlus searches for the one goal by the jump table, after expanding any first nodes
// by single steps. This is the hottest loop of the package, so it does not share the other algorithms' core.
//
// The table, and queueing no jump points of a diagonal, are from Harabor and Grastien, "Improving Jump
// Point Search", 2014.
func (f *Finder) searchJPSPlus() outcome {
	cs, goal, p := f.space, f.goals[0], &f.progress
	f.queueStarts()
	for !f.outOfWork() {
		entry, ok := f.open.pop()
		if !ok {
			return spoilt // chooseEnds kept only goals that could be reached
		}
		at := packedCell(entry.Cell)
		c := at.cell()
		i := cs.index(c)
		if !f.nodes.close(i) {
			continue
		}
		if f.trace != nil {
			f.trace(c)
		}
		parent := f.nodes.note(at, origin(entry.Tag))
		if c == goal {
			return complete
		}
		cost, arrival := f.nodes.cost(i), origin(entry.Tag).arrival()
		var dirs graph.Dirs
		switch {
		case p.stepsAround && cs.Tiles[i].Junction():
			f.stepAround(at, i, parent)
		case p.singleSteps == 0 && !cs.Stepwise(i):
			dirs = cs.JumpSuccessors(i, arrival)
		case p.singleSteps == 0 && cs.Hex() && !cs.HexJunction(i):
			f.expandHexagon(c, i, cost, parent, arrival)
		default:
			p.singleSteps = max(p.singleSteps-1, 0)
			f.step(at, i, cost, parent, arrival)
		}
		for sweeps := dirs & cs.Sweeps; sweeps != 0; sweeps = sweeps.Rest() {
			f.sweep(at, i, cost, parent, sweeps.First())
		}
		for runs := dirs &^ cs.Sweeps; runs != 0; runs = runs.Rest() {
			d := runs.First()
			steps := int(cs.Jumps[i][d])
			if c.X == goal.X || c.Y == goal.Y {
				steps = stopAt((goal.X-c.X)*d.DX()+(goal.Y-c.Y)*d.DY(), steps)
			}
			if steps > 0 {
				f.addSuccessor(at+packedCell(steps)*packedSteps[d&7], i+steps*cs.Step[d], cost+int64(steps)*int64(cs.StepCost(i, d)), parent.heading(d))
			}
		}
		if f.relaxSuccessors(); cs.ArcCount > 0 {
			f.followLinks(i, parent)
		}
	}
	return paused
}

// stopAt returns steps if that is from 1 to the length of a jump, so that the jump ends there.
// Otherwise it returns the jump as it is.
func stopAt(steps, jump int) int {
	if uint(steps-1) < uint(abs(jump)) {
		return steps
	}
	return jump
}

// relaxPacked queues a cell, whose index is i, if this is the cheapest way there so far.
func (f *Finder) relaxPacked(at packedCell, i int, cost int64, from origin) {
	f.route.Work += 1 + f.space.remoteness
	if f.progress.rough && !f.blocks.has(at) {
		f.fetchBlock(at)
	}
	// All reads come before the first branch, so that their cache misses overlap.
	key := uint64(cost + f.estimate.at(at.cell(), i))
	f.prefetch(i)
	if f.nodes.improve(i, cost) {
		f.open.push(queue.Entry{Key: key, Cell: uint32(at), Tag: uint32(from)})
	}
}

// sweep walks through the jump points of a diagonal and queues only what their runs hit. It ends where it
// meets the goal's row or column, since only from there can a run reach the goal.
func (f *Finder) sweep(from packedCell, i int, cost int64, parent origin, d graph.Dir) {
	cs, c, goal := f.space, from.cell(), f.estimate.lo
	toGoal := (goal.Y - c.Y) * d.DY()
	if d.DX() != 0 {
		toGoal = min(toGoal, (goal.X-c.X)*d.DX())
	}
	left, right := d.Turn(-cs.Branch), d.Turn(cs.Branch)
	stepCost, runCost, stops := int64(cs.StepCost(i, d)), int64(cs.CostAt(i))*graph.Straight, cs.SweepsStop()
	// Fetching ahead pays only where the table is not in the cache: a large one, or between a frame's other work.
	cold := cs.remoteness > 0 || f.slices.active
	for at, points, fetched := from, 0, 0; ; points++ {
		steps := stopAt(toGoal, int(cs.Jumps[i][d&7]))
		if steps <= 0 {
			return
		}
		at, i, cost = at+packedCell(steps)*packedSteps[d&7], i+steps*cs.Step[d&7], cost+int64(steps)*stepCost
		if fetched -= steps; cold && fetched <= 0 {
			fetched = f.fetchLine(i, cs.Step[d&7])
		}
		if toGoal -= steps; toGoal == 0 || points == sweepLimit || stops && cs.Tiles[i].JumpMask.Has(d) {
			f.addSuccessor(at, i, cost, parent.heading(d))
			return
		}
		if run := int(cs.Jumps[i][left]); run > 0 {
			f.addSuccessor(at+packedCell(run)*packedSteps[left], i+run*cs.Step[left], cost+int64(run)*runCost, parent.heading(left))
		}
		if run := int(cs.Jumps[i][right]); run > 0 {
			f.addSuccessor(at+packedCell(run)*packedSteps[right], i+run*cs.Step[right], cost+int64(run)*runCost, parent.heading(right))
		}
	}
}

// queueStarts puts those starts on the open list that are not on it yet, as far as the work allows.
func (f *Finder) queueStarts() {
	for p := &f.progress; p.seeded < len(f.starts) && !f.outOfWork(); p.seeded++ {
		start := f.starts[p.seeded]
		f.relaxPacked(start.pack(), f.space.index(start), f.departure.startCost(start), atStart)
	}
}
