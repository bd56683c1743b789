package nav

import "github.com/archenav/arche-nav/internal/formula"

// Sampler gives each cell a value. [Field] and [Influence] are Samplers.
type Sampler interface {
	At(Cell) float64
}

// MaxPenalty is the most that [Query.Penalty] adds to the cost of a cell.
const MaxPenalty = 1000

// Query describes a search. Only From and To are required.
type Query struct {
	From, To Cell
	// Starts and Goals, unless empty, take the place of From and To. The route joins the pair that is
	// nearest by walking. Those that are blocked or outside the grid are passed over.
	Starts, Goals []Cell
	// Areas, unless empty, take the place of To, Goals and Within. They are measured from real points,
	// not from cells: the route leads to a cell from which the agent steps into the nearest, and
	// [Finder.AppendLine] ends where it first is in range. If the agent can reach an area's cell but a wall
	// keeps it out of range, the route is Partial.
	Areas []Area
	// AtCenter, with Areas, ends the route only where the agent is in range as it stands in its cell, or stands beside
	// an area's box. On hexagons that holds anyway for an area whose Within is a cell or more.
	AtCenter bool
	// Own is the agent's own [Grid.Cover], if it has one on the grid now. The route may start and end under it.
	Own Rect
	// Occupied names cells that the route may not enter, or not end on. A goal on one is blocked.
	Occupied Occupied

	// Radius is the agent's, in world units. It plans as a square of ⌈2 × Radius / Grid.CellSize⌉ cells
	// a side, and pays the cost of the cell in the middle. The first use of each size bakes tables for it.
	// One past [Grid.MaxRadius] is Invalid.
	Radius float64
	// Within ends the route at any cell this near to a goal in a straight line, in world units.
	// The goal itself may then be blocked.
	Within float64
	// InSight, with Within or Areas, ends the route only where a ray gets from the agent to the middle of the
	// goal, or into the goal if that is blocked: see [Ground.Sees]. It casts one from each cell in range.
	InSight bool
	// Partial asks, when no goal can be reached, for a route to the reachable cell that is nearest to one
	// in a straight line, counted in cells; on a tie, the one that is cheaper to reach.
	Partial bool

	// Penalty adds its value times PenaltyWeight to the cost of each cell, and so to Route.Cost: give an
	// enemy's Influence for the safest route. What is negative or NaN adds nothing.
	Penalty       Sampler
	PenaltyWeight float64 // 1 unless set

	Algorithm   Algorithm
	Weight      float64    // of the heuristic in WeightedAStar, from 1 to 100; 1.5 unless set
	NoLandmarks bool       // estimate by octile distance alone, as textbooks do
	Trace       func(Cell) // called with each node as it is expanded
}

func (q *Query) valid() bool {
	for i := range q.Areas {
		if !q.Areas[i].valid() {
			return false
		}
	}
	return q.Within >= 0 && formula.Finite(q.Within) && formula.Finite(q.PenaltyWeight) && q.Algorithm < algorithmCount &&
		(q.Weight == 0 || q.Weight >= 1 && q.Weight <= 100)
}

// penalty is the extra cost of a query.
type penalty struct {
	values Sampler
	weight float64
}

func (p penalty) at(c Cell) float64 {
	if p.values == nil {
		return 0
	}
	if extra := p.values.At(c) * p.weight; extra > 0 {
		return min(extra, MaxPenalty)
	}
	return 0
}
