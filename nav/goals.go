package nav

import (
	"cmp"
	"math"
	"slices"
)

// ends is what a finder knows about the goals of its latest search, besides their cells.
type ends struct {
	count    int   // of the query's goals or areas
	listed   []int // those of them that gave any cell
	inSight  bool
	atCenter bool
	screen   Cell // the wall that last hid a goal
	covered  bool // some goal lies under the own cover, where the landmarks know no distances

	// How far the listing has got: the goal, and how many of its rows are done.
	next, part int
	first      int // of the cells that this goal has given

	// The area that a route has found, and the way into it.
	area     Area
	approach approach
}

var nowhere = Cell{-1, -1}

// chooseEnds fills in the open starts and the goals that they can reach. It returns the status that
// the search will have, which the regions tell beforehand, or Pending if the work has run out.
func (f *Finder) chooseEnds(q *Query) Status {
	p := &f.progress
	if p.stage == choosingStarts {
		if status := f.chooseStarts(q); status != Pending {
			return status
		}
		p.stage, f.ends.next, f.ends.part = listingGoals, 0, 0
	}
	if p.stage == listingGoals {
		switch {
		case !f.listGoals(q):
			return Pending
		case len(f.goals) > 0:
			return Found
		case q.Partial || len(q.Areas) > 0 && f.anyGoal(q, func(cells Rect) bool { return cells.area() == 1 && f.canReach(cells.Min) }):
			f.nearest.Reset(f.space.Lattice)
			p.stage, f.ends.next, f.horizon.cut = listingNearest, 0, false
		case f.anyGoal(q, f.hasRoom):
			return Unreachable
		default:
			return GoalBlocked
		}
	}
	if !f.addNearestGoals(q) {
		return Pending
	}
	if len(f.goals) == 0 {
		return Unreachable // edits have shut the starts in meanwhile
	}
	return Partial
}

// chooseStarts returns Pending unless the search fails already.
func (f *Finder) chooseStarts(q *Query) Status {
	starts := q.Starts
	if len(starts) == 0 {
		starts = []Cell{q.From}
	}
	e := &f.ends
	e.count, e.inSight, e.screen, e.covered = cmp.Or(len(q.Areas), len(q.Goals), 1), q.InSight, nowhere, false
	e.atCenter = q.AtCenter
	f.route.Work += len(starts)
	if !slices.ContainsFunc(starts, f.grid.contains) || !f.anyGoal(q, func(cells Rect) bool { return !cells.Empty() }) {
		return OutOfBounds
	}
	if !f.addStarts(starts) {
		return StartBlocked
	}
	return Pending
}

// listGoals reports whether it has finished.
func (f *Finder) listGoals(q *Query) bool {
	if len(q.Areas) > 0 || q.Within > 0 {
		return f.addGoalsInRange(q)
	}
	f.route.Work += f.ends.count
	for i := range f.ends.count {
		f.addGoal(q.goal(i))
	}
	return true
}

// addStarts reports whether the agent has room at any of the starts.
func (f *Finder) addStarts(starts []Cell) bool {
	f.starts, f.goals = f.starts[:0], f.goals[:0]
	f.reach.Reset(f.space.regions)
	if !f.ground.Own.Empty() {
		return f.depart(starts)
	}
	for _, start := range starts {
		f.addStart(start)
	}
	return len(f.starts) > 0
}

func (f *Finder) addStart(c Cell) {
	if f.space.open(c) {
		f.starts = append(f.starts, c)
		f.reach.Add(f.space.region(c))
	}
}

func (q *Query) goal(i int) Cell {
	if len(q.Goals) == 0 {
		return q.To
	}
	return q.Goals[i]
}

// cellsOf returns the cell of a goal or of a point, or the cells in which an agent lies against a box.
// It is empty outside the grid.
func (f *Finder) cellsOf(q *Query, i int) Rect {
	g := f.grid
	if len(q.Areas) == 0 {
		if c := q.goal(i); g.contains(c) {
			return c.rect()
		}
		return Rect{}
	}
	area := &q.Areas[i]
	if cells := g.CellsIn(area.Min, area.Max); area.Min != area.Max && !cells.Empty() {
		before, after := (f.shape.size+1)/2, f.shape.size/2+1
		return Rect{Cell{cells.Min.X - before, cells.Min.Y - before}, Cell{cells.Max.X + after, cells.Max.Y + after}}.Intersect(g.Bounds())
	}
	if c, ok := f.ground.cellFor(area.Min.Lerp(area.Max, 0.5), f.shape); ok {
		return c.rect()
	}
	return Rect{}
}

func (f *Finder) anyGoal(q *Query, is func(cells Rect) bool) bool {
	for i := range f.ends.count {
		if is(f.cellsOf(q, i)) {
			return true
		}
	}
	return false
}

func (f *Finder) hasRoom(cells Rect) bool {
	for c := range cells.cells {
		if f.ground.roomFor(c, f.shape.size) && !f.occupancy.takes(c) {
			return true
		}
	}
	return false
}

func (f *Finder) canReach(c Cell) bool {
	if f.occupancy.active && !f.admits(c.point()) {
		return false
	}
	if f.space.open(c) {
		return f.reach.Has(f.space.region(c))
	}
	return f.departure.reaches(c)
}

func (f *Finder) addGoal(c Cell) {
	if !f.canReach(c) {
		return
	}
	f.goals = append(f.goals, c)
	if !f.space.open(c) {
		// No move leads under the own cover, so the search starts there, at the departure's cost.
		f.starts, f.ends.covered = append(f.starts, c), true
	}
}

// addNearestGoals adds the cells that can be reached and lie nearest to a goal. It reports whether it has finished.
func (f *Finder) addNearestGoals(q *Query) bool {
	for e := &f.ends; e.next < e.count; e.next++ {
		if f.outOfWork() {
			return false
		}
		cells := f.cellsOf(q, e.next)
		for c := range cells.cells {
			if cells.grown(-1).Contains(c) {
				continue
			}
			f.nearest.Search(&f.reach, c.point(), f.admits)
			for k := 0; f.departure.active && k < len(f.departure.stops); k++ {
				if stop := &f.departure.stops[k]; stop.reached() && !f.space.open(stop.cell) && !f.occupancy.takes(stop.cell) {
					f.nearest.Offer(stop.cell.point(), c.point())
				}
			}
		}
		f.route.Work, f.nearest.Work = f.route.Work+f.nearest.Work, 0
	}
	for _, c := range f.nearest.Cells {
		f.addGoal(Cell(c))
	}
	return true
}

// settle notes which area the route leads to: of those that its last cell serves, the nearest.
// It reports whether there is one.
func (f *Finder) settle(q *Query) bool {
	e, end := &f.ends, f.route.Cells[len(f.route.Cells)-1]
	stand, least := f.standAt(end), math.Inf(1)
	if f.route.Status == Partial {
		for i := range q.Areas {
			if distance := stand.Dist(q.Areas[i].nearest(stand)); distance < least && !f.cellsOf(q, i).Empty() {
				f.route.Area, least = i, distance
			}
		}
		return true
	}
	for _, i := range e.listed {
		area, way := &q.Areas[i], approach{}
		excess := area.excess(stand)
		if excess >= least || area.exact() && f.cellsOf(q, i).Min != end {
			continue
		}
		if !area.exact() {
			if way = f.approach(end, area); way.count == 0 {
				continue
			}
		}
		f.route.Area, e.area, e.approach, least = i, *area, way, excess
	}
	return least < math.Inf(1)
}
