package nav

import (
	"math/bits"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// expandHexagon is what JPS+ does with a node on hexagons, where it is no junction: it jumps by headings.
func (f *Finder) expandHexagon(c Cell, i int, cost int64, parent origin, arrival graph.Dir) {
	cs := f.space
	stepCost := int64(cs.CostAt(i)) * graph.Straight
	// The canonical line to the goal must stop where it turns, and at the goal.
	toGoal, run := cs.CanonicalLegs(c.point(), f.goals[0].point())
	if toGoal.Steps == 0 {
		toGoal = run
	}
	for headings := cs.HexSuccessors(i, c.point(), arrival); headings != 0; headings &= headings - 1 {
		h, limit := graph.Heading(bits.TrailingZeros8(headings)), 0
		if h == toGoal.Heading {
			limit = toGoal.Steps
		}
		if h.Sweeps() {
			f.sweepHexagons(c, cost, stepCost, parent, h, limit)
		} else {
			f.runHexagons(c, cost, stepCost, parent, h, stopAt(limit, int(cs.Jumps[i][h&7])))
		}
	}
}

// runHexagons queues the end of a jump, unless that leads to a wall.
func (f *Finder) runHexagons(from Cell, cost, stepCost int64, parent origin, h graph.Heading, steps int) {
	if cs := f.space; steps > 0 {
		to := cs.Walk(from.point(), h, steps)
		f.relaxPacked(Cell(to).pack(), cs.index(Cell(to)), cost+int64(steps)*stepCost, parent.heading(cs.Arrival(to, h)))
	}
}

// sweepHexagons is sweep on hexagons.
func (f *Finder) sweepHexagons(c Cell, cost, stepCost int64, parent origin, h graph.Heading, toGoal int) {
	cs := f.space
	for i, points := cs.index(c), 0; ; points++ {
		steps := stopAt(toGoal, int(cs.Jumps[i][h&7]))
		if steps <= 0 {
			return
		}
		c, cost = Cell(cs.Walk(c.point(), h, steps)), cost+int64(steps)*stepCost
		if i, toGoal = cs.index(c), toGoal-steps; toGoal == 0 || points == sweepLimit || cs.HexJunction(i) {
			f.relaxPacked(c.pack(), i, cost, parent.heading(cs.Arrival(c.point(), h)))
			return
		}
		f.runHexagons(c, cost, stepCost, parent, h.Left(), int(cs.Jumps[i][h.Left()&7]))
		f.runHexagons(c, cost, stepCost, parent, h.Right(), int(cs.Jumps[i][h.Right()&7]))
	}
}

// retraceHexagons extends the route from a node back to its parent, by the run and then the sweep between them.
func (f *Finder) retraceHexagons(node, parent Cell) {
	sweep, run := f.space.CanonicalLegs(parent.point(), node.point())
	for _, leg := range [...]graph.HexLeg{run, sweep} {
		for range leg.Steps {
			node = Cell(f.space.Walk(node.point(), leg.Heading, -1))
			f.route.runTo(node)
		}
	}
}
