// Package baseline holds the plain A* and Dijkstra that every speed-up is measured against: a binary
// heap, flat arrays, integer octile costs, move masks and no allocation.
//
// It is frozen. A change here, for better or worse, changes the meaning of every published ratio.
package baseline

import (
	"math"
	"math/bits"

	"github.com/archenav/arche-nav/nav"
)

const (
	straight  = 2 * 2378
	diagonal  = 2 * 3363
	unreached = math.MaxUint32
)

// Search is a copy of an eight-way grid with no links, and the memory to search it. Distances must stay
// below 400,000 cells.
type Search struct {
	stride  int
	offsets [8]int  // four straight, then four diagonal
	moves   []uint8 // a bit for each offset
	costs   []uint8 // nil when all are 1

	nodes     []node
	stamp     uint32
	distances []uint32
	zero      uint32 // the distance that stands for 0
	byCost    costHeap
	open      openHeap
}

type node struct {
	cost, stamp uint32
	parent      int32
}

// New copies a grid.
func New(grid *nav.Grid) *Search {
	stride := grid.Width() + 2
	cells := stride * (grid.Height() + 2)
	s := &Search{stride: stride, moves: make([]uint8, cells), nodes: make([]node, cells), distances: make([]uint32, cells)}
	steps := [8]nav.Cell{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}}
	costs, uniform := make([]uint8, cells), true
	for y := range grid.Height() {
		for x := range grid.Width() {
			c := nav.Cell{X: x, Y: y}
			if grid.Blocked(c) {
				continue
			}
			costs[s.index(c)], uniform = uint8(grid.Cost(c)), uniform && grid.Cost(c) == 1
			for d, step := range steps {
				to := nav.Cell{X: x + step.X, Y: y + step.Y}
				if !grid.Blocked(to) && !grid.Blocked(nav.Cell{X: to.X, Y: y}) && !grid.Blocked(nav.Cell{X: x, Y: to.Y}) {
					s.moves[s.index(c)] |= 1 << d
				}
			}
		}
	}
	for d, step := range steps {
		s.offsets[d] = step.Y*stride + step.X
	}
	if !uniform {
		s.costs = costs
	}
	return s
}

func (s *Search) index(c nav.Cell) int { return (c.Y+1)*s.stride + c.X + 1 }

func (s *Search) stepCost(from, to, d int) uint32 {
	cost := straight + uint32(d>>2)*(diagonal-straight)
	if s.costs != nil {
		return cost / 2 * (uint32(s.costs[from]) + uint32(s.costs[to]))
	}
	return cost
}

// AStar returns the cost of the best route between two open cells, or +Inf. Ties go to the deeper node.
func (s *Search) AStar(from, to nav.Cell) float64 {
	stepX, stepY := [8]int{1, -1, 0, 0, 1, -1, 1, -1}, [8]int{0, 0, 1, -1, 1, 1, -1, -1}
	start, goal := s.index(from), s.index(to)
	s.stamp++
	s.nodes[start] = node{0, s.stamp, -1}
	s.open = append(s.open[:0], openEntry{key: unreached, x: int32(from.X), y: int32(from.Y)})
	for len(s.open) > 0 {
		top := s.open.pop()
		x, y := int(top.x), int(top.y)
		at, cost := s.index(nav.Cell{X: x, Y: y}), ^uint32(top.key)
		if cost != s.nodes[at].cost {
			continue
		}
		if at == goal {
			return float64(cost) / straight
		}
		for moves := s.moves[at]; moves != 0; moves &= moves - 1 {
			d := bits.TrailingZeros8(moves) & 7
			next := at + s.offsets[d]
			through := cost + s.stepCost(at, next, d)
			if n := &s.nodes[next]; n.stamp != s.stamp || through < n.cost {
				*n = node{through, s.stamp, int32(at)}
				nx, ny := x+stepX[d], y+stepY[d]
				dx, dy := max(nx-to.X, to.X-nx), max(ny-to.Y, to.Y-ny)
				estimate := uint32(max(dx, dy)*straight + min(dx, dy)*(diagonal-straight))
				s.open.push(openEntry{uint64(through+estimate)<<32 | uint64(^through), int32(nx), int32(ny)})
			}
		}
	}
	return math.Inf(1)
}

// Flood runs Dijkstra from an open cell over the whole grid. At reads the result.
func (s *Search) Flood(from nav.Cell) {
	for i := range s.distances {
		s.distances[i] = unreached
	}
	s.distances[s.index(from)] = 0
	s.byCost = append(s.byCost[:0], uint64(s.index(from)))
	s.zero = 0
	s.relax()
}

// Flee turns the latest flood into a flee map: every value times a negative factor, relaxed again.
func (s *Search) Flee(factor float64) {
	s.byCost, s.zero = s.byCost[:0], math.MaxUint32-2*diagonal*255
	for i, distance := range s.distances {
		if distance != unreached {
			s.distances[i] = s.zero - uint32(-factor*float64(distance))
			s.byCost = append(s.byCost, uint64(s.distances[i])<<32|uint64(i))
		}
	}
	s.byCost.order()
	s.relax()
}

func (s *Search) relax() {
	for len(s.byCost) > 0 {
		top := s.byCost.pop()
		at, cost := int(uint32(top)), uint32(top>>32)
		if cost != s.distances[at] {
			continue
		}
		for moves := s.moves[at]; moves != 0; moves &= moves - 1 {
			d := bits.TrailingZeros8(moves) & 7
			next := at + s.offsets[d]
			if through := cost + s.stepCost(at, next, d); through < s.distances[next] {
				s.distances[next] = through
				s.byCost.push(uint64(through)<<32 | uint64(next))
			}
		}
	}
}

// At returns a cell's value after Flood or Flee, or +Inf.
func (s *Search) At(c nav.Cell) float64 {
	if distance := s.distances[s.index(c)]; distance != unreached {
		return (float64(distance) - float64(s.zero)) / straight
	}
	return math.Inf(1)
}
