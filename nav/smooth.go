package nav

import (
	"math"

	"github.com/archenav/arche-nav/nav/internal/funnel"
	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Margins in cells, beyond the radius, where there is room for them.
const (
	cornerMargin   = 0.05
	shortcutMargin = 0.01
)

// smoother is the scratch memory of AppendSmoothLine.
type smoother struct {
	corridor funnel.Corridor
	cells    []Cell // of a stretch, with no corner cut
	corners  []funnel.Point
	points   []Vec     // the stretch so far, in the world
	costs    []float64 // of walking along points, on a grid where costs differ
}

// AppendSmoothLine is [Finder.AppendLine] with the route pulled taut, at any angle. The line keeps the
// query's radius clear of walls and fences. It takes no shortcut that costs more than what it cuts off, the
// query's penalty included, so it stays on roads. A route on a four-way grid or on hexagons is left as it is.
func (f *Finder) AppendSmoothLine(dst Line, from, to Vec) Line {
	cells := f.route.Cells
	if !f.hasRoute() || f.grid.FourWay() || f.grid.Hex() {
		return f.AppendLine(dst, from, to)
	}
	out := lineWriter{Line: dst, first: len(dst.Points)}
	first, start := 0, f.endAt(cells[0], from)
	for _, link := range f.route.Links {
		f.smoothWalk(&out, cells[first:link+1], f.departure.last-first, start, f.standAt(cells[link]))
		first, start = link+1, f.standAt(cells[link+1])
		out.linkTo(start)
	}
	f.smoothWalk(&out, cells[first:], f.departure.last-first, start, f.lastPoint(to))
	f.endInArea(&out, true)
	return out.Line
}

// smoothWalk writes a part of the route that has no link. Its first runs may lie under the own cover.
func (f *Finder) smoothWalk(out *lineWriter, cells []Cell, covered int, from, to Vec) {
	f.smoother.points = append(f.smoother.points[:0], from)
	if f.grid.rules.Corners != graph.Keep {
		cells, covered, from = f.uncut(out, cells, from)
	}
	f.pullStretch(cells, covered, from, to)
	f.writeStretch(out, to)
}

// uncut makes cells that cut corners fit for the funnel, which needs a way of open ones. Such a step goes by the cell
// beside it; but it parts the stretch if there is none, or if that may be dear. It returns the last part.
func (f *Finder) uncut(out *lineWriter, cells []Cell, from Vec) (rest []Cell, covered int, start Vec) {
	s := &f.smoother
	walk, own := Route{Cells: append(s.cells[:0], cells[0])}, f.ground.Own.grown(f.shape.size/2+1)
	for i, end := range cells[1:] {
		for c := cells[i]; c != end; c = c.toward(end) {
			next := c.toward(end)
			passage, flank := f.ground.passage(c, next, f.shape.size)
			if passage == Direct || passage == Rounding && !f.costsDiffer() {
				walk.runTo(flank)
				if walk.runTo(next); f.departure.active && own.Contains(c) {
					covered = len(walk.Cells) - 1
				}
				continue
			}
			f.pullStretch(walk.Cells, covered, from, f.standAt(c))
			from, covered, walk.Cells = f.standAt(next), 0, append(walk.Cells[:0], next)
			switch {
			case f.clear(f.standAt(c), from):
			case passage == Rounding:
				s.points = append(s.points, f.shape.rounding(f.grid, c, next, flank))
			default:
				f.writeStretch(out, f.standAt(c))
				out.hopTo(from, &out.Squeezes)
				s.points = append(s.points[:0], from)
			}
		}
	}
	s.cells = walk.Cells
	return walk.Cells, covered, from
}

// pullStretch adds the taut line along cells that cut no corner. It keeps to the middles of the first runs, which lie
// by the own cover, where the funnel would see walls.
func (f *Finder) pullStretch(cells []Cell, covered int, from, to Vec) {
	inset := min(f.shape.inset+cornerMargin, 0.5)
	start := inside(cells[0], f.shape.toSpace(f.grid, from), inset)
	end := inside(cells[len(cells)-1], f.shape.toSpace(f.grid, to), inset)
	f.addCorner(start)
	for ; covered > 0 && len(cells) > 1; covered-- {
		cells, start = cells[1:], cells[1].middle()
		f.addCorner(start)
	}
	f.pull(cells, start, end, inset)
}

// writeStretch ends the points so far at a given one, and writes them.
func (f *Finder) writeStretch(out *lineWriter, to Vec) {
	s := &f.smoother
	if last := len(s.points) - 1; last > 0 && f.same(s.points[last], to) {
		s.points = s.points[:last]
	}
	s.points = append(s.points, to)
	f.writeShortcuts(out)
}

// pull adds the taut line along cells, after its start. Where that would cost more than the cells
// themselves, or climb a ledge, it takes them in halves.
func (f *Finder) pull(cells []Cell, start, end Vec, inset float64) {
	s := &f.smoother
	left, right := cells[0].X, cells[0].X
	for _, c := range cells[1:] {
		left, right = min(left, c.X), max(right, c.X)
	}
	s.corridor.Reset(left, right)
	if s.corridor.Fences = nil; f.space.Fences.Count > 0 {
		s.corridor.Fences = &f.space.Fences
	}
	for i, c := range cells[1:] {
		s.corridor.AddRun(f.space.solid, cells[i].X, cells[i].Y, c.X, c.Y)
	}
	s.corners = s.corridor.Pull(s.corners[:0], funnel.Point(start), funnel.Point(end), inset)
	switch middle := len(cells) / 2; {
	case (!f.costsDiffer() || f.cornersCost(start) <= f.cellsCost(cells, start, end)+tolerance) && !f.cornersClimb(start):
		for _, corner := range s.corners {
			f.addCorner(Vec(corner))
		}
	case len(cells) > 2:
		f.pull(cells[:middle+1], start, cells[middle].middle(), inset)
		f.pull(cells[middle:], cells[middle].middle(), end, inset)
	default:
		f.addCorner(cells[0].middle())
		f.addCorner(cells[len(cells)-1].middle())
		f.addCorner(end)
	}
}

func (f *Finder) addCorner(p Vec) {
	const grain = 1 / tolerance
	s := &f.smoother
	p = f.shape.toWorld(f.grid, Vec{math.RoundToEven(p.X*grain) / grain, math.RoundToEven(p.Y*grain) / grain})
	if !f.same(p, s.points[len(s.points)-1]) {
		s.points = append(s.points, p)
	}
}

func (f *Finder) same(a, b Vec) bool {
	return math.Abs(a.X-b.X) <= tolerance*f.grid.config.CellSize && math.Abs(a.Y-b.Y) <= tolerance*f.grid.config.CellHeight
}

// writeShortcuts writes the points, less those that a straight line can skip. A taut line still has some:
// the cells may pass a pillar on the side that is longer at any angle.
func (f *Finder) writeShortcuts(out *lineWriter) {
	s, g := &f.smoother, f.grid
	points, last := s.points, len(s.points)-1
	roomy := f.shape
	roomy.inset = min(roomy.inset+shortcutMargin, 0.5)
	costsDiffer := f.costsDiffer()
	cost := func(i, j int) float64 {
		return f.lineCost(f.shape.toSpace(g, points[i]), f.shape.toSpace(g, points[j]))
	}
	s.costs = append(s.costs[:0], 0)
	for i := 0; costsDiffer && i < last; i++ {
		s.costs = append(s.costs, s.costs[i]+cost(i, i+1))
	}
	skips := func(i, j int) bool {
		shape := roomy
		if i == 0 || j == last {
			shape.inset = max(f.shape.inset, 2*tolerance) // an end may itself be that near a wall
		}
		radius := shape.radius(g)
		return !f.cutsCorner(points[i:j+1], radius) && f.ground.LineOfSight(points[i], points[j], radius) &&
			(!costsDiffer || cost(i, j) <= s.costs[j]-s.costs[i]+tolerance)
	}

	out.walkTo(points[0])
	if last > 3 && skips(0, last) {
		out.walkTo(points[last])
		return
	}
	for i := 0; i < last; {
		j := i + 1
		for ahead := 1; ahead <= 2 && j+ahead <= last; ahead++ {
			if skips(i, j+ahead) {
				j, ahead = j+ahead, 0
			}
		}
		out.walkTo(points[j])
		i = j
	}
}

// cutsCorner reports whether the line between the ends of some points has no room abreast of one between
// them. That is where most shortcuts fail, and it spares a scan of all their rows.
func (f *Finder) cutsCorner(points []Vec, radius float64) bool {
	last := len(points) - 1
	for i := 1; i < last && !f.departure.active; i++ {
		abreast := points[i].OnSegment(points[0], points[last])
		if c, _ := f.grid.CellAt(abreast); f.grid.Blocked(c) || !f.grid.Fits(abreast, radius) {
			return true
		}
	}
	return false
}

func (f *Finder) costsDiffer() bool {
	return f.space.LowestCost != f.space.HighestCost || f.penalty.values != nil || f.occupancy.active
}

// straddles reports whether the agent may stand astride a ledge, where it cannot move freely even within its cell.
func (f *Finder) straddles() bool { return f.shape.size > 1 && f.grid.fences.Ledges > 0 }

func (f *Finder) cornersClimb(from Vec) bool {
	for k := 0; k < len(f.smoother.corners) && f.straddles(); k++ {
		to := Vec(f.smoother.corners[k])
		if !f.grid.passesBarriers(f.shape.toWorld(f.grid, from), f.shape.toWorld(f.grid, to), float64((1-depth)*f.shape.radius(f.grid)), nil) {
			return true
		}
		from = to
	}
	return false
}

func (f *Finder) cornersCost(from Vec) (cost float64) {
	for _, corner := range f.smoother.corners {
		cost, from = cost+f.lineCost(from, Vec(corner)), Vec(corner)
	}
	return cost
}

func (f *Finder) cellsCost(cells []Cell, from, to Vec) (cost float64) {
	for _, c := range cells {
		cost, from = cost+f.lineCost(from, c.middle()), c.middle()
	}
	return cost + f.lineCost(from, to)
}

// lineCost sums each cell's cost times the length of the line within it, in the cells of the configSpace.
func (f *Finder) lineCost(from, to Vec) float64 {
	walk := newLineWalk(from, to)
	c, done, sum := Cell{walk.x.cell, walk.y.cell}, 0.0, 0.0
	for {
		share, next := walk.next()
		cost := float64(f.grid.Cost(c)) + f.penalty.at(c)
		if f.occupancy.blocks(c) {
			cost = MaxStart
		}
		if share >= 1 {
			return float64((sum + float64((1-done)*cost)) * from.Dist(to))
		}
		c, done, sum = next, share, sum+float64((share-done)*cost)
	}
}
