package nav

import (
	"math"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// goalsPerWork is how many goals are held against the horizon in the time of one unit of work.
const goalsPerWork = 3

// outline is a goal's range on squares: a box, in a space where agents stand at whole numbers, and how far round it.
type outline struct {
	lo, hi Vec
	// Every cell within sure is in range, and none past reach. Both are in world units.
	sure, reach float64
}

func (f *Finder) outlineOf(q *Query, i int) outline {
	slack := float64(tolerance * f.grid.CellSize())
	if len(q.Areas) == 0 {
		goal := Vec{float64(q.goal(i).X), float64(q.goal(i).Y)}
		return outline{goal, goal, q.Within + slack, q.Within + slack}
	}
	area, half := &q.Areas[i], Vec{0.5, 0.5}
	return outline{
		f.shape.toSpace(f.grid, area.Min).Sub(half), f.shape.toSpace(f.grid, area.Max).Sub(half),
		area.Within - slack, area.Within + f.lunge(),
	}
}

// row returns the cells of row y that lie within a distance of the box, from first up to end.
func (o *outline) row(g *Grid, y int, distance float64) (first, end int) {
	rise := math.Abs(float64(y)-clamp(float64(y), o.lo.Y, o.hi.Y)) * g.config.CellHeight
	if !(rise <= distance) {
		return boundless, -boundless
	}
	half := math.Sqrt(float64((distance-float64(rise))*(distance+float64(rise)))) / g.config.CellSize
	return int(math.Ceil(clamp(o.lo.X-half, -boundless, boundless))), int(math.Floor(clamp(o.hi.X+half, -boundless, boundless))) + 1
}

// boundsOf returns some cells that hold all from which a goal can be reached. It runs for every goal,
// near or far, so it does not divide.
func (f *Finder) boundsOf(q *Query, i int) Rect {
	if f.grid.Hex() {
		return f.hexagonsOf(q, i)
	}
	h, config := &f.horizon, &f.grid.config
	var left, top, right, bottom float64
	if len(q.Areas) == 0 {
		goal := q.goal(i)
		x, y := float64(q.Within*h.perUnit.X), float64(q.Within*h.perUnit.Y)
		left, top, right, bottom = float64(goal.X)-x, float64(goal.Y)-y, float64(goal.X)+x, float64(goal.Y)+y
	} else {
		area := &q.Areas[i]
		if area.exact() {
			return f.cellsOf(q, i)
		}
		reach := area.Within + h.lunge
		left, right = float64((area.Min.X-reach-config.Origin.X)*h.perUnit.X), float64((area.Max.X+reach-config.Origin.X)*h.perUnit.X)
		top, bottom = float64((area.Min.Y-reach-config.Origin.Y)*h.perUnit.Y), float64((area.Max.Y+reach-config.Origin.Y)*h.perUnit.Y)
	}
	const past = 1 + 2*tolerance // from the last cell to the end of the rectangle, and rounding
	width, height := float64(config.Width), float64(config.Height)
	return Rect{
		Cell{int(clamp(left, 0, width)), int(clamp(top, 0, height))},
		Cell{int(clamp(right+past, 0, width)), int(clamp(bottom+past, 0, height))},
	}
}

// hexagonsOf is boundsOf on hexagons.
func (f *Finder) hexagonsOf(q *Query, i int) Rect {
	g := f.grid
	if len(q.Areas) == 0 {
		return g.cellsNear(g.Center(q.goal(i)), g.Center(q.goal(i)), q.Within).Intersect(g.Bounds())
	}
	area := &q.Areas[i]
	if area.exact() {
		return f.cellsOf(q, i)
	}
	return g.cellsNear(area.Min, area.Max, area.Within+f.horizon.lunge).Intersect(g.Bounds())
}

// addGoalsInRange adds the cells within the horizon at which a route can first be in range of a goal.
// If there are none, it looks farther. It reports whether it has finished.
func (f *Finder) addGoalsInRange(q *Query) bool {
	e := &f.ends
	if f.horizon.steps == 0 {
		f.setHorizon(q)
	}
	for more := true; more; more = len(f.goals) == 0 && f.widen(math.Inf(1)) {
		if e.next == 0 && e.part == 0 {
			f.openWindows()
			f.route.Work += e.count / goalsPerWork
			e.listed = e.listed[:0]
		}
		for ; e.next < e.count; e.next, e.part = e.next+1, 0 {
			cells := f.horizon.clip(f.boundsOf(q, e.next))
			if cells.Empty() || f.cellsOf(q, e.next).Empty() {
				continue
			}
			if !f.addGoalsAround(q, e.next, cells) {
				return false
			}
			if len(f.goals) > e.first {
				e.listed = append(e.listed, e.next)
			}
		}
		e.next = 0
	}
	return true
}

// listsAll reports whether a route may first count as in range anywhere in a goal's range. Otherwise it
// does so on the rim, at a start or at a link's exit.
func (f *Finder) listsAll() bool {
	return f.ends.inSight || f.departure.active || f.occupancy.active || f.grid.Hex()
}

// addGoalsAround adds those of some cells at which a route can first be in range of one goal.
// It reports whether it has finished.
func (f *Finder) addGoalsAround(q *Query, i int, cells Rect) bool {
	e := &f.ends
	if e.part == 0 {
		e.first = len(f.goals)
	}
	if len(q.Areas) > 0 && q.Areas[i].exact() {
		f.addGoal(cells.Min)
		return true
	}
	g, cs, o := f.grid, f.space, f.outlineOf(q, i)
	rimOnly := !f.listsAll() && cs.ArcCount+len(f.starts) < cells.area()
	if rimOnly && e.part == 0 {
		f.route.Work += cs.ArcCount / 8
		addInside := func(c Cell) {
			if first, end := o.row(g, c.Y, o.sure); c.X >= first && c.X < end {
				f.addGoal(c)
			}
		}
		for _, start := range f.starts {
			addInside(start)
		}
		for _, arc := range cs.Arcs {
			if exit := cs.cell(arc.To); arc.Way == graph.Forward && cells.Contains(exit) {
				addInside(exit)
			}
		}
	}
	for y := cells.Min.Y + e.part; y < cells.Max.Y; y++ {
		// The core is the cells whose neighbours are all in range.
		core, coreEnd := 0, 0
		if rimOnly {
			above, aboveEnd := o.row(g, y-1, o.sure)
			below, belowEnd := o.row(g, y+1, o.sure)
			core, coreEnd = max(above, below)+1, min(aboveEnd, belowEnd)-1
		}
		first, end := cells.Min.X, cells.Max.X
		if !g.Hex() {
			first, end = o.row(g, y, o.reach)
		}
		for x := max(first, cells.Min.X); x < min(end, cells.Max.X); x++ {
			if x >= core && x < coreEnd {
				x = coreEnd - 1
			} else if f.route.Work++; f.canReach(Cell{x, y}) && f.inRange(q, i, Cell{x, y}) {
				f.addGoal(Cell{x, y})
			}
		}
		if e.part++; f.outOfWork() {
			return false
		}
	}
	return true
}

// inRange reports whether a route may end at a cell within a goal's outline.
func (f *Finder) inRange(q *Query, i int, c Cell) bool {
	if len(q.Areas) > 0 {
		f.route.Work++
		return f.approach(c, &q.Areas[i]).count > 0
	}
	goal := f.grid.Center(q.goal(i))
	if f.grid.Hex() && f.standAt(c).Dist(goal) > q.Within+float64(tolerance*f.grid.CellSize()) {
		return false
	}
	return f.sees(f.standAt(c), &Area{Min: goal, Max: goal})
}
