package nav

import "github.com/archenav/arche-nav/nav/internal/graph"

// Line is a route as points in the world.
type Line struct {
	Points []Vec
	// Links holds each i, in order, for which a link leads from point i to point i+1 of the route.
	Links []int
	// Squeezes holds each i, in order, for which the way from point i to point i+1 leads between two walls that
	// leave the query's radius no room. Only [SqueezeCorners] allows that.
	Squeezes []int
}

// AppendLine appends the finder's latest route to dst as points: from, where the agent stands at each
// corner, and to. The Links that it appends count from the first point that it appends.
//
// An end that is not at the route's own end cell, as after a partial route, is left out. One that is too
// near a wall for the query's radius is moved clear. On a four-way grid the line keeps to the axes, and on hexagons it
// goes from centre to centre. Where a step cuts a corner, the line of an agent with a radius goes round that.
// A route that has found one of Query.Areas ends in range of it, and not at to, unless that is an exact point.
// Nothing is appended if there was no route, or if the grid has been loaded anew since. Walls built
// since the search may lie across the line.
func (f *Finder) AppendLine(dst Line, from, to Vec) Line {
	cells, links := f.route.Cells, f.route.Links
	if !f.hasRoute() {
		return dst
	}
	out := lineWriter{Line: dst, first: len(dst.Points), axes: f.grid.FourWay()}
	out.walkTo(f.endAt(cells[0], from))
	stepwise := f.grid.Hex() || f.grid.rules.Corners != graph.Keep && f.shape.inset > 0
	for i, c := range cells {
		switch {
		case len(links) > 0 && links[0] == i-1:
			links = links[1:]
			out.linkTo(f.standAt(c))
		case i > 0 && stepwise:
			f.walkSteps(&out, cells[i-1], c)
		case i > 0 || !f.underWay(from):
			out.walkTo(f.standAt(c))
		}
	}
	out.walkTo(f.lastPoint(to))
	f.endInArea(&out, false)
	return out.Line
}

// underWay reports whether an agent on hexagons is past the centre of the route's first cell, on its way to the second.
func (f *Finder) underWay(p Vec) bool {
	cells, links := f.route.Cells, f.route.Links
	if !f.grid.Hex() || len(cells) < 2 || len(links) > 0 && links[0] == 0 || f.endAt(cells[0], p) != p {
		return false
	}
	next := f.standAt(cells[0].toward(cells[1]))
	return p.Dist(next) < f.standAt(cells[0]).Dist(next) && f.clear(p, next)
}

// walkSteps writes a run whose steps may not lie in one line.
func (f *Finder) walkSteps(out *lineWriter, from, to Cell) {
	for c := from; c != to; c = c.toward(to) {
		next := c.toward(to)
		switch passage, flank := f.ground.passage(c, next, f.shape.size); {
		case passage == Rounding:
			out.walkTo(f.standAt(c))
			out.walkTo(f.shape.rounding(f.grid, c, next, flank))
			out.walkTo(f.standAt(next))
		case passage == Squeeze && !f.clear(f.standAt(c), f.standAt(next)):
			out.walkTo(f.standAt(c))
			out.hopTo(f.standAt(next), &out.Squeezes)
		case next == to || f.grid.Hex():
			out.walkTo(f.standAt(next))
		}
	}
}

func (f *Finder) hasRoute() bool { return len(f.route.Cells) > 0 && f.grid.holds(f.space) }

func (f *Finder) standAt(c Cell) Vec { return f.shape.standAt(f.grid, c) }

// lastPoint returns where the line leads within the route's last cell.
func (f *Finder) lastPoint(to Vec) Vec {
	if way := &f.ends.approach; way.count > 0 {
		return way.points[0]
	}
	c := f.route.Cells[len(f.route.Cells)-1]
	end := f.endAt(c, to)
	// At the foot of a ledge an agent may stand, and leave, where it cannot get to.
	if f.grid.fences.Ledges == 0 || f.clear(f.standAt(c), end) {
		return end
	} else if f.grid.Hex() {
		return f.grid.hex.inside(c, end, f.grid.Clearance(f.shape.radius(f.grid)))
	}
	return f.shape.toWorld(f.grid, inside(c, f.shape.toSpace(f.grid, end), f.shape.inset))
}

// endAt returns the point at which a line begins or ends, given its cell and the point that was asked for.
func (f *Finder) endAt(c Cell, p Vec) Vec {
	if own, ok := f.ground.cellFor(p, f.shape); !ok || own != c {
		return f.standAt(c)
	}
	if f.grid.Hex() {
		if f.clear(p, f.standAt(c)) {
			return p
		}
		return f.grid.hex.inside(c, p, f.grid.Clearance(f.shape.radius(f.grid)))
	}
	if f.snags(c, p) {
		return f.standAt(c)
	}
	at := f.shape.toSpace(f.grid, p)
	safe := inside(c, at, f.shape.inset)
	if safe == at {
		return p
	}
	safe = f.shape.toWorld(f.grid, safe)
	// A line goes on from p to either point. On a four-way grid it has an elbow, which may need all the room.
	if f.grid.FourWay() || !f.clear(p, safe) || !f.clear(p, f.standAt(c)) {
		return safe
	}
	return p
}

// snags reports whether a ledge under a wide agent may keep it from moving between a cell and a point at that.
func (f *Finder) snags(c Cell, p Vec) bool {
	return f.straddles() && f.grid.Fenced(c.square(f.shape.size)) &&
		(f.grid.FourWay() || !f.clear(p, f.standAt(c)) || !f.clear(f.standAt(c), p))
}

// lineWriter appends points to a Line, without repeats.
type lineWriter struct {
	Line
	first  int  // the first point of this route
	pinned int  // the last point that must stay
	axes   bool // keep to the axes
}

func (w *lineWriter) walkTo(p Vec) {
	if last := len(w.Points) - 1; w.axes && last >= w.first {
		w.add(Vec{p.X, w.Points[last].Y})
	}
	w.add(p)
}

func (w *lineWriter) add(p Vec) {
	last := len(w.Points) - 1
	// Along an axis a point between two others, or beyond them, adds nothing.
	if last > max(w.first, w.pinned) {
		if a, b := w.Points[last-1], w.Points[last]; a.X == b.X && b.X == p.X || a.Y == b.Y && b.Y == p.Y {
			w.Points = w.Points[:last]
			last--
		}
	}
	if last < w.first || w.Points[last] != p {
		w.Points = append(w.Points, p)
	}
}

func (w *lineWriter) linkTo(p Vec) { w.hopTo(p, &w.Links) }

// hopTo adds a stretch that is not walked, and notes it in a list.
func (w *lineWriter) hopTo(p Vec, list *[]int) {
	*list = append(*list, len(w.Points)-1-w.first)
	w.pinned = len(w.Points)
	w.Points = append(w.Points, p)
}
