package nav

import (
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// straightener is the scratch memory of straighten.
type straightener struct {
	steps     []Step
	walk, try []Cell
	backward  bool // walk runs from the end to the start
	priced    bool // steps differ in cost
}

// straighten makes the route look straight where all steps have one length, and a search may find any zigzag that
// costs the same. It swaps stretches for lines of cells with as many steps at the same cost, each as long as
// it can be: from the start, and then from the end, which takes up the slack behind each corner.
func (f *Finder) straighten() {
	if f.space.EqualSteps && len(f.route.Cells) > 1 {
		f.straightenSteps()
	}
}

func (f *Finder) straightenSteps() {
	s, r := &f.straightener, &f.route
	s.steps, s.priced = appendRouteSteps(s.steps[:0], r), f.costsDiffer()
	r.Cells, r.Links, f.departure.last = append(r.Cells[:0], s.steps[0].Cell), r.Links[:0], 0
	for steps := s.steps; len(steps) > 0; steps = steps[len(s.walk):] {
		if s.walk = append(s.walk[:0], steps[0].Cell); steps[0].Link {
			r.linkTo(steps[0].Cell)
		}
		for len(s.walk) < len(steps) && !steps[len(s.walk)].Link {
			s.walk = append(s.walk, steps[len(s.walk)].Cell)
		}
		for _, s.backward = range [...]bool{false, true} {
			f.pullWalk()
			slices.Reverse(s.walk)
		}
		for k, c := range s.walk[1:] {
			if r.runTo(c); f.departure.active && !f.space.Tiles[f.space.index(s.walk[k])].Moves.Has(s.walk[k].direction(c)) {
				f.departure.last = len(r.Cells) - 1
			}
		}
	}
	r.Work += len(s.steps) / stepsPerWork
}

// pullWalk takes one pass over the walk.
func (f *Finder) pullWalk() {
	s := &f.straightener
	for rest := s.walk; len(rest) > 2; {
		// No line is as long as a walk that has gone out of its way.
		reached, beyond := 1, len(rest)
		for next := reached + 1; reached+1 < beyond; next = min(2*reached, (reached+beyond)/2) {
			if f.grid.Distance(rest[0], rest[next]) == next {
				reached = next
			} else {
				beyond = next
			}
		}
		reached, beyond = 1, reached+1
		for next := beyond - 1; reached+1 < beyond; next = (reached + beyond) / 2 {
			if f.drawLine(rest[0], rest[next]) && (!s.priced || f.walkCost(s.try) == f.walkCost(rest[:next+1])) {
				reached = copy(rest, s.try) - 1
			} else {
				beyond = next
			}
		}
		rest = rest[reached:]
	}
}

// drawLine lists the cells of a shortest line, by Bresenham's algorithm, and reports whether it is legal. Where a step is
// barred, it takes the other that leads on, and aims afresh from there.
func (f *Finder) drawLine(from, to Cell) bool {
	s, lattice := &f.straightener, f.space.Lattice
	s.try = append(s.try[:0], from)
	legs := lattice.Legs(from.point(), to.point())
	for c, slope, behind := from, legs, 0; c != to; s.try = append(s.try, c) {
		k, all := 0, slope[0].Steps+slope[1].Steps
		if behind += slope[1].Steps; 2*behind > all {
			k, behind = 1, behind-all
		}
		d := lattice.Course(c.point(), legs[k].Heading)
		if legs[k].Steps--; !f.walks(c, d) {
			legs[k].Steps++
			k = 1 - k
			if d = lattice.Course(c.point(), legs[k].Heading); legs[k].Steps == 0 || !f.walks(c, d) {
				return false
			}
			legs[k].Steps--
			slope, behind = legs, 0
		}
		c = c.step(d)
	}
	return true
}

// walks reports whether the walk may go on from a cell in a direction.
func (f *Finder) walks(c Cell, d graph.Dir) bool {
	cs, way := f.space, graph.Forward
	if f.straightener.backward {
		way = graph.Backward
	}
	switch {
	case f.occupancy.blocks(c.step(d)):
		return false
	case f.departure.active && f.departure.zone.Contains(c):
		return f.ground.moves(c, cs.size, way).Has(d)
	}
	return cs.MovesBy(cs.index(c), way).Has(d)
}

func (f *Finder) walkCost(walk []Cell) (cost int64) {
	for k, to := range walk[1:] {
		from := walk[k]
		if f.straightener.backward {
			from, to = to, from
		}
		cost += f.price(from, to)
	}
	return cost
}

// price returns what a step costs, with the query's penalty.
func (f *Finder) price(from, to Cell) int64 {
	g, d := f.grid, from.direction(to)
	cost := int64(g.rules.Price(d, g.Cost(from), g.Cost(to)))
	if f.penalty.values != nil {
		cost += g.rules.Toll(d, f.penalty.at(from), f.penalty.at(to))
	}
	return cost
}
