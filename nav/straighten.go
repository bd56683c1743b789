package nav

import (
	"slices"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav/internal/graph"
)

// straightener is the scratch memory of straighten.
type straightener struct {
	steps     []Step
	walk, try []Cell
	backward  bool // walk runs from the end to the start
	wary      bool // the tiles alone do not tell where it may go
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
		if f.pullWalk(false) > 1 {
			slices.Reverse(s.walk)
			f.pullWalk(true)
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

// pullWalk takes one pass over the walk, and returns of how many lines it then is.
func (f *Finder) pullWalk(backward bool) (lines int) {
	s := &f.straightener
	s.backward, s.wary = backward, backward && f.space.Fences.Ledges > 0 || f.occupancy.active || f.departure.active
	for rest := s.walk; len(rest) > 1; lines++ {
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
			if f.drawLine(rest[0], rest[next]) && (!s.priced || f.sameCost(s.try, rest)) {
				reached = copy(rest, s.try) - 1
			} else {
				beyond = next
			}
		}
		rest = rest[reached:]
	}
	return lines
}

// drawLine lists the cells of a shortest line, by Bresenham's algorithm, and reports whether it is legal. Where a step is
// barred, it takes the other that leads on, and aims afresh from there.
func (f *Finder) drawLine(from, to Cell) bool {
	s, cs := &f.straightener, f.space
	legs := cs.Legs(from.point(), to.point())
	var courses [2][2]graph.Dir // by the shift of a cell, and leg
	for _, p := range [...]Cell{{0, 0}, {1, 1}} {
		courses[cs.Shift(p.point())&1] = [2]graph.Dir{cs.Course(p.point(), legs[0].Heading), cs.Course(p.point(), legs[1].Heading)}
	}
	line := buffer.Resize(s.try, 1+legs[0].Steps+legs[1].Steps)
	s.try, line[0] = line, from
	c, i, rise, all, behind := from, cs.index(from), legs[1].Steps, len(line)-1, 0
	for n := 1; n < len(line); n++ {
		k, moves, course := 0, cs.Tiles[i].Moves, &courses[cs.Shift(c.point())&1]
		if s.wary {
			moves = f.walkable(c, course[0].Set()|course[1].Set())
		}
		if behind += rise; 2*behind > all {
			k, behind = 1, behind-all
		}
		if !moves.Has(course[k&1]) {
			if k ^= 1; legs[k&1].Steps == 0 || !moves.Has(course[k&1]) {
				return false
			}
			rise, all, behind = legs[1].Steps-k, len(line)-1-n, 0
		}
		legs[k&1].Steps--
		c, i = c.step(course[k&1]), i+cs.Step[course[k&1]&7]
		line[n] = c
	}
	return true
}

// walkable returns those of some directions in which the walk may go on from a cell.
func (f *Finder) walkable(c Cell, dirs graph.Dirs) graph.Dirs {
	cs, way := f.space, graph.Forward
	if f.straightener.backward {
		way = graph.Backward
	}
	if f.departure.active && f.departure.zone.Contains(c) {
		dirs &= f.ground.moves(c, cs.size, way)
	} else {
		dirs &= cs.MovesBy(cs.index(c), way)
	}
	for rest := dirs; rest != 0 && f.occupancy.active; rest = rest.Rest() {
		if f.occupancy.blocks(c.step(rest.First())) {
			dirs &^= rest.First().Set()
		}
	}
	return dirs
}

// sameCost reports whether two walks between the same cells, with as many steps, cost the same. Whichever way
// they lead and pay, each cell between the ends counts alike.
func (f *Finder) sameCost(a, b []Cell) bool {
	var surplus int64
	if f.penalty.values == nil {
		for k, c := range a {
			surplus += int64(f.grid.costs[f.grid.offset(c)]) - int64(f.grid.costs[f.grid.offset(b[k])])
		}
		return surplus == 0
	}
	for k := range a[1:] {
		from, to := k, k+1
		if f.straightener.backward {
			from, to = to, from
		}
		surplus += f.price(a[from], a[to]) - f.price(b[from], b[to])
	}
	return surplus == 0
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
