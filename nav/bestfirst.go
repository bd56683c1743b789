package nav

import (
	"math/bits"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// bestFirst is the core of every algorithm but JPS+. They differ in the key that orders the open list,
// and JPS also in taking jumps for steps. With cost plus estimate as the key it is A* (Hart, Nilsson and
// Raphael, "A Formal Basis for the Heuristic Determination of Minimum Cost Paths", 1968).
type bestFirst struct {
	*Finder
	algorithm   Algorithm
	weight      float64
	relaxGrains int
	parent      origin // the node being expanded
}

// searchBestFirst searches until it has expanded a goal.
func (f *Finder) searchBestFirst(weight float64) outcome {
	search := bestFirst{Finder: f, algorithm: f.progress.algorithm, weight: weight, relaxGrains: f.relaxGrains()}
	for search.start(); !f.outOfWork(); {
		c, arrival, ok := search.next()
		if !ok && f.outOfWork() {
			break
		} else if !ok {
			return spoilt // chooseEnds kept only goals that could be reached
		}
		if f.isGoal(c) {
			return complete
		}
		search.expand(c, arrival)
		f.progress.grains += expandGrains + deepGrains*bits.Len(uint(f.open.heap.Len()/cachedEntries))
		f.countGrains()
	}
	return paused
}

// expandGrains is what a node costs besides the ways that it offers.
const expandGrains = 52

// Each level of a heap past its first so many entries costs a node so much more, since it is not in the cache.
const cachedEntries, deepGrains = 1 << 12, 24

// outdatedWork is what it costs to drop an entry whose node has since been reached for less. Behind a dear
// goal, the open list can hold a million of them in a row.
const outdatedWork = 1

// relaxGrains returns what it costs to offer a way to a cell, with its share of the open list. A whole
// unit of work is what that costs JPS+, whose cells lie far apart in memory.
func (f *Finder) relaxGrains() (grains int) {
	const blind, estimated, jumping, penalised, remote = 10, 18, 60, 20, 5
	switch grains = estimated; f.progress.algorithm {
	case JPS:
		return jumping + work.Unit*f.space.remoteness/2
	case Dijkstra, BreadthFirst:
		grains = blind
	}
	if f.penalty.values != nil {
		grains += penalised
	}
	return grains + remote*f.space.remoteness
}

// countGrains moves the whole units among the search's grains to its work.
func (f *Finder) countGrains() {
	p := &f.progress
	f.route.Work, p.grains = f.route.Work+int(uint(p.grains)/work.Unit), int(uint(p.grains)%work.Unit)
}

// sortGoals readies the goals for isGoal.
func (f *Finder) sortGoals() {
	slices.SortFunc(f.goals, compareCells)
	f.route.Work += len(f.goals) - 1
}

func compareCells(a, b Cell) int { return int(a.pack()) - int(b.pack()) }

func (f *Finder) isGoal(c Cell) bool {
	if h := &f.estimate; c.X < h.lo.X || c.X > h.hi.X || c.Y < h.lo.Y || c.Y > h.hi.Y {
		return false
	}
	_, found := slices.BinarySearchFunc(f.goals, c, compareCells)
	return found
}

func (s *bestFirst) start() {
	for p := &s.progress; p.seeded < len(s.starts) && !s.outOfWork(); p.seeded++ {
		start := s.starts[p.seeded]
		s.relax(start, s.departure.startCost(start), graph.Anywhere)
		s.countGrains()
	}
}

// next closes and returns the best open node, with the direction in which it was reached. It reports false if
// there is none, or if the work runs out on entries that were outdated.
func (s *bestFirst) next() (Cell, graph.Dir, bool) {
	for ; !s.outOfWork(); s.route.Work += outdatedWork {
		entry, ok := s.open.pop()
		if !ok {
			return Cell{}, 0, false
		}
		if c := packedCell(entry.Cell).cell(); s.nodes.close(s.space.index(c)) {
			if s.trace != nil {
				s.trace(c)
			}
			s.parent = s.nodes.note(c.pack(), origin(entry.Tag))
			return c, origin(entry.Tag).arrival(), true
		}
	}
	return Cell{}, 0, false
}

func (s *bestFirst) expand(c Cell, arrival graph.Dir) {
	cs := s.space
	i := cs.index(c)
	cost := s.nodes.cost(i)
	if s.algorithm == JPS {
		s.jumpFrom(c, cost, arrival)
	} else {
		s.stepFrom(c, cost)
	}
	for _, arc := range cs.ArcsAt(i) {
		if cs.Usable(arc, graph.Forward) {
			s.relax(cs.cell(arc.To), cost+int64(arc.Cost), graph.Anywhere)
		}
	}
}

func (s *bestFirst) stepFrom(c Cell, cost int64) {
	cs := s.space
	i, extra := cs.index(c), s.penalty.at(c)
	for moves := cs.Tiles[i].Moves; moves != 0; moves = moves.Rest() {
		d := moves.First()
		if s.nodes.closed(i + cs.Step[d]) {
			continue
		}
		next, step := c.step(d), int64(cs.StepCost(i, d))
		if s.penalty.values != nil {
			step += cs.Toll(d, extra, s.penalty.at(next))
		}
		s.relax(next, cost+step, d)
	}
}

func (c Cell) step(d graph.Dir) Cell { return Cell{c.X + d.DX(), c.Y + d.DY()} }

func (s *bestFirst) relax(c Cell, cost int64, arrival graph.Dir) {
	s.progress.grains += s.relaxGrains
	i := s.space.index(c)
	// A closed node stays closed, so that its children's costs stay true. Where the key ignores the
	// cost, so does a queued one: its two entries could come out in either order.
	keyIgnoresCost := s.algorithm == BreadthFirst || s.algorithm == Greedy
	if s.nodes.closed(i) || keyIgnoresCost && s.nodes.seen(i) || !s.nodes.improve(i, cost) {
		return
	}
	entry := queue.Entry{Key: s.key(c, i, cost), Cell: uint32(c.pack()), Tag: uint32(s.parent.heading(arrival))}
	if s.algorithm == WeightedAStar || s.algorithm == Greedy {
		s.open.heap.Push(entry) // their keys may fall, so none can skip the heap
	} else {
		s.open.push(entry)
	}
}

func (s *bestFirst) key(c Cell, i int, cost int64) uint64 {
	switch s.algorithm {
	case BreadthFirst:
		s.progress.pushed++
		return s.progress.pushed
	case Dijkstra:
		return uint64(cost)
	case Greedy:
		return uint64(s.estimate.at(c, i))
	case WeightedAStar:
		return uint64(cost) + uint64(s.weight*float64(s.estimate.at(c, i)))
	}
	return uint64(cost + s.estimate.at(c, i))
}
