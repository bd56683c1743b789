package nav

import "math"

// Area is a goal in world units: all that lies within a distance of a point, or of a box.
type Area struct {
	// Min and Max are the corners of the box. They are equal for a point.
	Min, Max Vec
	// Within is the distance. A point with none is ended on as [Query.To] is.
	Within float64
}

const (
	// depth is how far, in cells, a line ends inside an area where there is room: enough for a position
	// that is stored as a float32 to be in range too.
	depth = 1e-3
	// bisections is how often the stretch that enters an area is halved. The longest is then short of depth.
	bisections = 26
)

func (a *Area) valid() bool {
	return a.Min.X <= a.Max.X && a.Min.Y <= a.Max.Y && a.Within >= 0 && (a.Max.X-a.Min.X)+(a.Max.Y-a.Min.Y)+a.Within <= math.MaxFloat64
}

func (a *Area) exact() bool { return a.Within == 0 && a.Min == a.Max }

func (a *Area) nearest(p Vec) Vec {
	return Vec{clamp(p.X, a.Min.X, a.Max.X), clamp(p.Y, a.Min.Y, a.Max.Y)}
}

// excess returns how far p is out of range. It is not positive in range.
func (a *Area) excess(p Vec) float64 { return p.Dist(a.nearest(p)) - a.Within }

// entry returns the first point from p to q that is so deep in range. Q must be.
func (a *Area) entry(p, q Vec, deep float64) Vec {
	for range bisections {
		if middle := p.Add(q.Sub(p).Scale(0.5)); a.excess(middle) <= -deep {
			q = middle
		} else {
			p = middle
		}
	}
	return q
}

// approach is the last points of a line, from within the route's last cell into an area.
type approach struct {
	points [3]Vec
	count  int // 0 if the area is out of reach
}

func approachBy(points ...Vec) (a approach) {
	a.count = copy(a.points[:], points)
	return a
}

// lunge returns how far an approach may lead from where an agent stands in its cell: to any point of the
// cell, and over the room that a square of oblong cells has to spare.
func (f *Finder) lunge() float64 {
	cell := Vec{f.grid.config.CellSize, f.grid.config.CellHeight}
	if f.grid.Hex() {
		return float64(cell.Len() / 2)
	}
	return float64((cell.Len() + float64(float64(f.shape.size)*math.Abs(cell.X-cell.Y))) / 2)
}

// approach returns how an agent in a cell gets into an area.
func (f *Finder) approach(c Cell, area *Area) approach {
	stand := f.standAt(c)
	excess := area.excess(stand)
	if excess > f.lunge() {
		return approach{}
	}
	if f.ends.atCenter || f.grid.Hex() && area.Within >= (1-depth)*f.grid.CellSize() {
		return f.standIn(stand, area, excess)
	}
	if excess <= 0 && f.sees(stand, area) {
		return approachBy(stand)
	}
	if f.grid.Hex() {
		return f.approachOnHexagon(c, area)
	}
	base := f.shape.toWorld(f.grid, inside(c, f.shape.toSpace(f.grid, area.nearest(stand)), max(f.shape.inset, depth)))
	if f.snags(c, base) {
		base = stand
	}
	if area.excess(base) <= 0 {
		if f.sees(base, area) {
			return approachBy(base)
		}
		return approach{}
	}
	if !f.grid.FourWay() {
		if end, ok := f.closeIn(base, area); ok {
			return approachBy(base, end)
		}
	}
	// Along a wall first, and then at it.
	aim := area.nearest(base)
	for _, elbow := range [...]Vec{{aim.X, base.Y}, {base.X, aim.Y}} {
		if area.excess(elbow) <= 0 {
			end := area.entry(base, elbow, float64(depth*f.grid.CellSize()))
			if end.Dist(stand) <= f.lunge() && f.canEnd(base, end, area) {
				return approachBy(base, end)
			}
		} else if end, ok := f.closeIn(elbow, area); ok && end.Dist(stand) <= f.lunge() && f.clear(base, elbow) {
			return approachBy(base, elbow, end)
		}
	}
	return approach{}
}

// standIn is approach for an agent that stays where it stands in its cell.
func (f *Finder) standIn(stand Vec, area *Area, excess float64) approach {
	slack := float64(tolerance * f.grid.CellSize())
	if area.Min != area.Max {
		slack += max(float64(float64(f.shape.size)*max(f.grid.config.CellSize, f.grid.config.CellHeight)/2)-area.Within, 0)
	}
	if excess > slack || !f.sees(stand, area) {
		return approach{}
	}
	return approachBy(stand)
}

// approachOnHexagon is approach from a hexagon whose centre does not do, to an area that may be too small to hold any.
func (f *Finder) approachOnHexagon(c Cell, area *Area) approach {
	stand := f.standAt(c)
	if area.excess(stand) <= 0 {
		return approach{}
	}
	end, ok := f.closeIn(stand, area)
	if at, _ := f.grid.CellAt(end); !ok || at != c {
		return approach{}
	}
	return approachBy(stand, end)
}

// closeIn returns where an agent that walks straight at an area from outside comes into range, if it can.
func (f *Finder) closeIn(from Vec, area *Area) (Vec, bool) {
	aim := area.nearest(from)
	for _, deep := range [...]float64{depth, tolerance / 2} {
		gap := max(area.Within-float64(deep*f.grid.CellSize()), 0)
		if end := aim.Add(from.Sub(aim).Scale(gap / from.Dist(aim))); area.excess(end) <= 0 && f.canEnd(from, end, area) {
			return end, true
		}
	}
	return Vec{}, false
}

func (f *Finder) canEnd(from, end Vec, area *Area) bool {
	// A line of no width may end on the border of a wall, and so in it.
	return f.clear(from, end) && f.ground.LineOfSight(end, end, 0) && f.sees(end, area)
}

func (f *Finder) clear(a, b Vec) bool { return f.ground.LineOfSight(a, b, f.shape.radius(f.grid)) }

// sees reports whether an area is in sight of p, or need not be.
func (f *Finder) sees(p Vec, area *Area) bool {
	if !f.ends.inSight {
		return true
	}
	// The wall that hid an area from one cell mostly hides it from the next, which saves a long ray.
	aim, g := area.nearest(p), f.grid
	if screen := f.ends.screen; screen != nowhere && !g.Hex() && crosses(g.toCells(p), g.toCells(aim), screen) && !g.partOf(screen, area) {
		return false
	}
	wall, hidden := f.ground.hides(p, area)
	if !hidden || wall == behindFence {
		wall, _ = g.CellAt(aim)
	} else if g.contains(wall) && !g.partOf(wall, area) {
		f.ends.screen = wall
	}
	own, _ := g.CellAt(p)
	f.route.Work += own.chebyshev(wall) / rayCellsPerWork
	return !hidden
}

// rayCellsPerWork is how many cells a ray passes in the time of one unit of work.
const rayCellsPerWork = 4

// crosses reports whether a line, in cells, passes well inside a cell.
func crosses(a, b Vec, c Cell) bool {
	const half = 0.49
	way, centre := b.Sub(a), a.Lerp(b, 0.5).Sub(c.middle())
	wide, high := math.Abs(way.X), math.Abs(way.Y)
	return math.Abs(way.Cross(centre)) < half*(wide+high) &&
		math.Abs(centre.X) < half+float64(wide/2) && math.Abs(centre.Y) < half+float64(high/2)
}

// endInArea takes a line that has reached the first point of the approach on into the area, and ends
// it where it first comes into range. A taut one heads straight for the area as soon as it can.
func (f *Finder) endInArea(out *lineWriter, taut bool) {
	area, way := &f.ends.area, &f.ends.approach
	if way.count == 0 {
		return
	}
	for _, p := range way.points[1:way.count] {
		out.walkTo(p)
	}
	if f.grid.Hex() || f.ends.atCenter {
		return
	}
	first, points := max(out.first, out.pinned), out.Points
	last := len(points) - 1
	for last > first && area.excess(points[last-1]) <= 0 && f.sees(points[last-1], area) {
		last--
	}
	if deep := float64(depth * f.grid.CellSize()); last > first && area.excess(points[last-1]) > 0 && area.excess(points[last]) < -deep {
		if end := area.entry(points[last-1], points[last], deep); f.sees(end, area) {
			points[last] = end
		}
	}
	for i := last - 1; taut && i >= first && i >= last-len(way.points)-1; i-- {
		if area.excess(points[i]) <= 0 {
			break
		}
		if end, ok := f.closeIn(points[i], area); ok && f.noDearer(points[i:last+1], end) {
			points[i+1], last = end, i+1
		}
	}
	out.Points = points[:last+1]
}

// noDearer reports whether going straight from the first of some points to an end costs no more than they do.
func (f *Finder) noDearer(points []Vec, end Vec) bool {
	if !f.costsDiffer() {
		return true
	}
	cost := func(a, b Vec) float64 { return f.lineCost(f.shape.toSpace(f.grid, a), f.shape.toSpace(f.grid, b)) }
	saved := tolerance - cost(points[0], end)
	for i, p := range points[1:] {
		saved += cost(points[i], p)
	}
	return saved >= 0
}
