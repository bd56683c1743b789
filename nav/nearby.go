package nav

import (
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
)

// For a nearby goal single steps are faster than jumps, which may land far off and miss the cache.
const (
	nearbyCells = 24  // how far a goal counts as nearby
	nearbySteps = 256 // nodes expanded by single steps before the search starts to jump
)

// plain reports whether a query is from one cell to another, on the grid as it is.
func (q *Query) plain() bool {
	return len(q.Starts)+len(q.Goals)+len(q.Areas) == 0 && q.Within == 0 && q.Own.Empty() && q.onBareGrid()
}

// onBareGrid reports whether a query adds no costs or obstacles to those that the tables show.
func (q *Query) onBareGrid() bool {
	return q.Penalty == nil && len(q.Occupied.Blocking)+len(q.Occupied.Passable) == 0
}

// walkStraight answers a simple query for a nearby goal with no search, if nothing is in the way.
func (f *Finder) walkStraight(q *Query) bool {
	cs, from, to := f.space, q.From, q.To
	simple := q.plain() && q.Algorithm.chooses() && cs.ArcCount == 0 && q.Trace == nil
	if !simple || !f.grid.contains(from) || !f.grid.contains(to) || from.chebyshev(to) > nearbyCells {
		return false
	}
	for _, bend := range [...]Cell{f.bend(from, to), f.bend(to, from)} {
		if first, ok := cs.cheapestRun(from, bend); ok {
			if second, ok := cs.cheapestRun(bend, to); ok {
				f.route.Status, f.route.Cost, f.route.Cells = Found, fromUnits(first+second), append(f.route.Cells, from)
				f.route.runTo(bend)
				f.route.runTo(to)
				f.straighten()
				return true
			}
		}
	}
	return false
}

// cheapestRun returns the cost of a straight or 45° run, if it is legal and keeps to cells of the lowest cost.
func (cs *configSpace) cheapestRun(from, to Cell) (int64, bool) {
	i, steps := cs.index(from), from.chebyshev(to)
	d := graph.Toward(sign(to.X-from.X), sign(to.Y-from.Y))
	for range steps {
		if tile := cs.Tiles[i]; int(tile.Cost) != cs.LowestCost || !tile.Moves.Has(d) {
			return 0, false
		}
		i += cs.Step[d&7]
	}
	return int64(steps) * int64(2*cs.Length(d)*cs.LowestCost), int(cs.Tiles[i].Cost) == cs.LowestCost
}

// singleSteps returns how many nodes JPS+ should expand by steps before it starts to jump. That is 0
// unless the estimate says that the goal is nearby. On a plain graph it then also turns the landmarks
// off, since the octile distance is about as good there and reads no memory.
func (f *Finder) singleSteps(q *Query) int {
	start := f.starts[0]
	if !q.Algorithm.chooses() || len(f.starts) > 1 || f.estimate.at(start, f.space.index(start)) > nearbyCells*f.estimate.long {
		return 0
	}
	if f.space.Plain() {
		f.estimate.distances = nil
	}
	return nearbySteps
}

// step relaxes the neighbours of a node in canonical order, and reads no jumps. At a junction it
// tries every move, which is faster than pruning them first.
func (f *Finder) step(at packedCell, i int, cost int64, parent origin, arrival graph.Dir) {
	cs := f.space
	dirs, directed := cs.Tiles[i].Moves, false
	if !cs.Tiles[i].Junction() || cs.Hex() && cs.Plain() {
		dirs = cs.Onward(cs.Tiles[i], arrival)
	} else if directed = f.way == graph.Backward && cs.Directed(); directed {
		dirs = cs.MovesBy(i, f.way)
	}
	for ; dirs != 0; dirs = dirs.Rest() {
		d := dirs.First()
		next, to, through := at+packedSteps[d], i+cs.Step[d], cost+int64(cs.StepCost(i, d))
		if directed {
			through = cost + int64(cs.StepCostBy(i, d, f.way))
		}
		if f.route.Work++; f.nodes.improve(to, through) {
			key := uint64(through + f.estimate.at(next.cell(), to))
			f.open.push(queue.Entry{Key: key, Cell: uint32(next), Tag: uint32(parent.heading(d))})
		}
	}
}
