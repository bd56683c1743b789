package nav

import (
	"math"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
)

// bestFirst is the core of every algorithm but JPS+. They differ in the key that orders the open list,
// and JPS also in taking jumps for steps.
type bestFirst struct {
	*Finder
	algorithm Algorithm
	weight    float64
	pushed    uint64
}

// searchBestFirst returns the goal that it reaches first.
func (f *Finder) searchBestFirst(algorithm Algorithm, weight float64) Cell {
	slices.SortFunc(f.goals, compareCells)
	search := bestFirst{Finder: f, algorithm: algorithm, weight: weight}
	search.start()
	for {
		c, arrival, _ := search.next() // the regions have promised a route
		if f.isGoal(c) {
			return c
		}
		search.expand(c, arrival)
	}
}

func compareCells(a, b Cell) int { return int(a.spot()) - int(b.spot()) }

func (f *Finder) isGoal(c Cell) bool {
	if h := &f.estimate; c.X < h.lo.X || c.X > h.hi.X || c.Y < h.lo.Y || c.Y > h.hi.Y {
		return false
	}
	_, found := slices.BinarySearchFunc(f.goals, c, compareCells)
	return found
}

func (s *bestFirst) start() {
	for _, start := range s.starts {
		s.visit(start, 0, isStart, graph.Anywhere)
	}
}

// next closes and returns the best open node, with the direction in which it was reached.
func (s *bestFirst) next() (Cell, graph.Dir, bool) {
	for {
		entry, ok := s.open.pop()
		if !ok {
			return Cell{}, 0, false
		}
		if c := spot(entry.Cell).cell(); s.nodes.close(s.layer.index(c)) {
			if s.trace != nil {
				s.trace(c)
			}
			return c, graph.Dir(entry.Tag), true
		}
	}
}

func (s *bestFirst) expand(c Cell, arrival graph.Dir) {
	l := s.layer
	i := l.index(c)
	cost := s.nodes.cost(i)
	if s.algorithm == JPS {
		s.jumpFrom(c, cost, arrival)
	} else {
		s.stepFrom(c, cost)
	}
	for _, arc := range l.ArcsAt(i) {
		if l.Usable(arc, graph.Forward) {
			s.visit(l.cell(arc.To), cost+int64(arc.Cost), c.spot()|viaLink, graph.Anywhere)
		}
	}
}

func (s *bestFirst) stepFrom(c Cell, cost int64) {
	l := s.layer
	i, extra := l.index(c), s.penalty.at(c)
	for moves := l.Tiles[i].Moves; moves != 0; moves = moves.Rest() {
		d := moves.First()
		if s.nodes.closed(i + l.Step[d]) {
			continue
		}
		next, step := c.step(d), int64(l.StepCost(i, d))
		if s.penalty.values != nil {
			step += int64(math.Round(float64(d.Length()) * (extra + s.penalty.at(next))))
		}
		s.visit(next, cost+step, c.spot(), d)
	}
}

func (c Cell) step(d graph.Dir) Cell { return Cell{c.X + d.DX(), c.Y + d.DY()} }

func (s *bestFirst) visit(c Cell, cost int64, parent spot, arrival graph.Dir) {
	s.route.Work++
	i := s.layer.index(c)
	// A closed node stays closed, which keeps weighted A* within its bound and its costs true.
	if s.nodes.closed(i) || s.algorithm == BreadthFirst && s.nodes.seen(i) || !s.nodes.improve(i, cost, parent) {
		return
	}
	s.open.push(queue.Entry{Key: s.key(c, i, cost), Cell: uint32(c.spot()), Tag: uint32(arrival)})
}

func (s *bestFirst) key(c Cell, i int, cost int64) uint64 {
	switch s.algorithm {
	case BreadthFirst:
		s.pushed++
		return s.pushed
	case Dijkstra:
		return uint64(cost)
	case Greedy:
		return uint64(s.estimate.at(c, i))
	case WeightedAStar:
		return uint64(cost) + uint64(s.weight*float64(s.estimate.at(c, i)))
	}
	return uint64(cost + s.estimate.at(c, i))
}
