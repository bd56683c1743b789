package formation

import (
	"cmp"
	"math"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

const (
	// spaced is the least distance, over their summed radii, between a place that had to be found and any other.
	spaced = 1.4
	// roundabout is how many cells longer than in the open the walk from the goal to a place may be: round a
	// pillar, but not round to the back of a wall.
	roundabout = 4
	// The ground that is searched for places has so many cells, and so many times those that the units cover.
	leastCells, cellsPerCovered = 4096, 16
	// A line has room if no more than so many of so many points along it are off the goal's ground.
	mostAmiss, lineSamples = 2, 20
)

// Body is someone who stands where the group is going, or will.
type Body struct {
	At     nav.Vec
	Radius float64
}

// Level reports whether a disc fits at a point, and overlaps no ledge either.
func Level(grid *nav.Grid, p nav.Vec, radius float64) bool {
	if !grid.Fits(p, radius) {
		return false
	}
	reach := nav.Vec{X: 1, Y: 1}.Scale(radius + grid.CellSize())
	for fence := range grid.Fences(grid.CellsIn(p.Sub(reach), p.Add(reach))) {
		if p.Dist(p.OnSegment(fence.A, fence.B)) < (1-body.Exact)*grid.Clearance(radius) {
			return false
		}
	}
	return true
}

// Settle gives each unit its Place: at its Offset from a goal where that is free, and otherwise the nearest walk
// from the goal that is. Offsets are turned to a facing. Those for whom there is no room share the goal.
func (l *Layout) Settle(units []Unit, grid *nav.Grid, goal, facing nav.Vec, others []Body) {
	largest, covered := widest(units), Span(units)/grid.CellSize()
	for _, other := range others {
		largest = max(largest, other.Radius)
	}
	l.taken.reset(2 * spaced * largest)
	for _, other := range others {
		l.taken.add(other.At, other.Radius)
	}
	g := &l.ground
	g.begin(grid, goal, leastCells+int(min(cellsPerCovered*covered*covered, nav.MaxCells)))
	l.sortBy(units, func(i, j int) int { return cmp.Compare(units[j].Radius, units[i].Radius) })
	displaced := l.order[:0]
	for _, i := range l.order {
		u := &units[i]
		if u.Place = goal.Add(Turned(u.Offset, facing)); !Level(u.Grid, u.Place, u.Radius) || l.taken.hits(u.Place, u.Radius, 1-body.Exact) || !g.near(u.Place) {
			displaced = append(displaced, i)
			continue
		}
		l.taken.add(u.Place, u.Radius)
	}
	next, least := 0, Narrowest(units).Radius
	for k, i := range displaced {
		// Smaller units may fit where larger ones have looked.
		if k > 0 && (sizeClass(units[i].Radius, least) != sizeClass(units[displaced[k-1]].Radius, least) || units[i].Grid != units[displaced[k-1]].Grid) {
			next = 0
		}
		next = l.findPlace(&units[i], next)
	}
	l.trade(units, displaced, func(u *Unit) nav.Vec { return Turned(u.Offset, facing) }, func(_, _ *Unit) {})
	l.Work += 10*len(units) + len(others) + 5*len(g.cells)
}

// Ranks returns the fewest ranks in which a Line has room at a goal. It is never deeper than wide.
func (l *Layout) Ranks(units []Unit, goal, facing nav.Vec, gap float64) (ranks int) {
	length, g := 0.0, &l.ground
	for i := range units {
		length += units[i].pitch(gap)
	}
	g.begin(units[0].Grid, goal, leastCells)
	for ranks = 1; (ranks+1)*(ranks+1) <= len(units); ranks++ {
		amiss := 0
		for k := range lineSamples {
			p := goal.Add(facing.Perp().Scale(length / float64(ranks) * ((float64(k)+0.5)/lineSamples - 0.5)))
			if !g.near(p) {
				amiss++
			}
		}
		if l.Work += lineSamples; amiss <= mostAmiss {
			break
		}
	}
	l.Work += 5 * len(g.cells)
	return ranks
}

// findPlace gives a unit the first free place from the nth cell of the ground on, and returns which that was.
func (l *Layout) findPlace(u *Unit, n int) int {
	g := &l.ground
	for ; g.reaches(n); n++ {
		l.Work += 4
		for _, p := range [...]nav.Vec{g.grid.Center(g.cells[n]), u.Grid.PointFor(g.cells[n], u.Radius)} {
			if !l.taken.hits(p, u.Radius, spaced) && Level(u.Grid, p, u.Radius) {
				u.Place = p
				l.taken.add(p, u.Radius)
				return n
			}
		}
	}
	u.Place = g.goal
	return n
}

// flood lists the cells round a goal by their steps from it, as far as it is asked to. It keeps off dear ground.
type flood struct {
	grid        *nav.Grid
	goal        nav.Vec
	cells       []nav.Cell
	steps       map[nav.Cell]int
	done, limit int // of the cells
	dearest     int
}

func (f *flood) begin(grid *nav.Grid, goal nav.Vec, limit int) {
	if f.steps == nil {
		f.steps = map[nav.Cell]int{}
	}
	clear(f.steps)
	f.grid, f.goal, f.cells, f.done, f.limit = grid, goal, f.cells[:0], 0, limit
	if cell, ok := grid.CellAt(goal); ok && !grid.Blocked(cell) {
		f.cells, f.steps[cell], f.dearest = append(f.cells, cell), 0, body.MuchDearer*grid.Cost(cell)
	}
}

// grow lists the neighbours of one more cell, or reports false.
func (f *flood) grow() bool {
	if f.done == len(f.cells) || len(f.cells) >= f.limit {
		return false
	}
	from := f.cells[f.done]
	f.done++
	for _, to := range [...]nav.Cell{{X: from.X + 1, Y: from.Y}, {X: from.X, Y: from.Y + 1}, {X: from.X - 1, Y: from.Y}, {X: from.X, Y: from.Y - 1}} {
		if _, seen := f.steps[to]; !seen && !f.grid.Blocked(to) && f.grid.Cost(to) <= f.dearest && !f.grid.Fence(from, to) && !f.grid.Fence(to, from) {
			f.cells, f.steps[to] = append(f.cells, to), f.steps[from]+1
		}
	}
	return true
}

// reaches reports whether there is an nth cell.
func (f *flood) reaches(n int) bool {
	for n >= len(f.cells) {
		if !f.grow() {
			return false
		}
	}
	return true
}

// near reports whether a point is on the goal's own ground: in sight of it, or round a small obstacle.
func (f *flood) near(p nav.Vec) bool {
	cell, ok := f.grid.CellAt(p)
	if !ok || len(f.cells) == 0 || f.grid.Cost(cell) > f.dearest {
		return false
	}
	if f.grid.LineOfSight(f.goal, p, 0) && f.grid.LineOfSight(p, f.goal, 0) { // a ledge stops a line only one way
		return true
	}
	most := roundabout + int(math.Abs(float64(cell.X-f.cells[0].X))+math.Abs(float64(cell.Y-f.cells[0].Y)))
	for f.steps[f.cells[len(f.cells)-1]] <= most {
		if !f.grow() {
			break
		}
	}
	steps, ok := f.steps[cell]
	return ok && steps <= most
}
