package plan

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

const (
	// mendMargin is how many cells before an obstacle a mended path leaves the old one, and how many after it
	// joins that again: enough for a gentle bend.
	mendMargin = 4
	// mostJoins is how many such margins farther on it may join, where the nearer points are blocked.
	mostJoins = 3
	// soonMet is how near, in cells, an obstacle must be for its motion to count. A farther one will have gone.
	soonMet = 16
	// mendWork is the most that the search for one bend may take.
	mendWork = 400
	// skirtMargin is the room, in cells, that a bend leaves at an obstacle's corner, as smoothing does; skirtWork
	// is what it costs to find one with no search.
	skirtMargin, skirtWork = 0.05, 8
	// A path is searched for afresh once mending has made it longer by so many cells plus this share of its cost.
	excessCells, excessShare = 3, 0.03
)

// crossing is the status that a path had, and the first and last point of it that obstacles bar the way to.
type crossing struct {
	was         nav.Status
	first, last int32
}

// mend answers a ticket by bending its path round the obstacles that have just moved onto it. They will soon
// be elsewhere, so a search of the whole way would buy little. It reports false if that is needed all the same.
// The search for one bend may take some work, and with none there is no search.
func (s *searcher) mend(t ticket, r *result, work int) bool {
	old, from := t.Path, s.errand.From
	first, firstLink, record := len(s.points), len(s.links), &s.queue.records[t.Entity.ID()]
	if old.Request != s.errand.Request || old.Next < 1 || !s.makeQuery() {
		return false
	}
	s.query.Partial, s.query.Algorithm = false, nav.Auto
	m := mender{searcher: s, old: old, next: old.Next, first: first, pinned: first, excess: record.Excess, work: work}
	start := old.Points[m.next-1]
	if _, byLink := old.LinkTo(m.next); !byLink {
		start = from.OnSegment(start, old.Points[m.next])
	} else if t.Agent != nil && t.Agent.State == components.OnLink {
		return false // its next path starts at the exit
	}
	s.points = append(s.points, start)
	mended := m.run(r, t.crossing) && m.excess <= excessCells+float64(excessShare*old.Cost)
	if s.errand.From = from; !mended {
		s.points, s.links = s.points[:first], s.links[:firstLink]
		return false
	}
	path := &r.path
	path.Status, path.Destination, path.Cost = t.crossing.was, old.Destination, max(old.Cost+m.excess-record.Excess, 0)
	path.Points, path.Links, path.Next = s.points[first:], s.links[firstLink:], 1
	r.excess, r.dated, r.work = m.excess, record.Stale, r.work+len(path.Points)/pointsPerWork
	r.mended = len(path.Points) > 1
	return r.mended
}

// pointsPerWork is how many points of a path are checked and copied in the time of one unit of work.
const pointsPerWork = 4

// mender copies a path to the end of its searcher's points.
type mender struct {
	*searcher
	old           *components.Path
	next          int // of the old points
	first, pinned int // of the new: the path's first, and the last that no bend may replace
	excess        float64
	work          int // for the search for one bend
}

func (m *mender) last() nav.Vec { return m.points[len(m.points)-1] }

func (m *mender) run(r *result, c crossing) bool {
	edits, radius := &m.edits[m.errand.Request.Kind], m.errand.Request.Radius
	for limit := r.work + detourWork/8; m.next < len(m.old.Points); {
		if sound := m.soundUpTo(edits, c); sound > m.next {
			m.points, m.next = append(m.points, m.old.Points[m.next:sound]...), sound
			continue
		}
		from, to := m.last(), m.old.Points[m.next]
		if link, byLink := m.old.LinkTo(m.next); byLink {
			m.links, m.pinned = append(m.links, components.PathLink{Index: len(m.points) - 1 - m.first, Link: link}), len(m.points)
		} else if m.next >= int(c.first) && m.next <= int(c.last) {
			if way := edits.meet(from, to, radius); way.found && !m.ground.LineOfSight(from, to, radius) {
				if r.work > limit || !m.bend(r, from, to, way) {
					return false
				}
				continue
			}
		}
		m.points, m.next = append(m.points, to), m.next+1
	}
	return true
}

// soundUpTo returns the first of the old points from the next on that cannot simply be copied.
func (m *mender) soundUpTo(edits *edits, c crossing) int {
	points := m.old.Points
	switch {
	case len(m.old.Links) > 0:
		return m.next
	case m.next > int(c.last):
		return len(points)
	}
	return edits.next(points[:c.last], max(m.next, int(c.first)), m.errand.Request.Radius)
}

// bend replaces the path round where a closure lies across the stretch between two points.
func (m *mender) bend(r *result, from, to nav.Vec, way meeting) bool {
	cell := m.ground.Grid.CellSize()
	enter, leave := from.Lerp(to, way.enter), from.Lerp(to, way.leave)
	before := m.back(enter, mendMargin*cell)
	join, after := m.forward(leave, mendMargin*cell)
	// Another obstacle may stand there.
	for tries := 0; tries < mostJoins && m.mayJoinLater() && !m.ground.LineOfSight(join, join, m.errand.Request.Radius); tries++ {
		var farther float64
		join, farther = m.forward(join, mendMargin*cell)
		after += farther
	}
	fork := len(m.points) - 1
	if r.work += skirtWork; !m.skirt(way.first, join) && (m.work == 0 || !m.seek(r, join)) {
		return false
	}
	length := 0.0
	for i := fork + 1; i < len(m.points); i++ {
		length += m.points[i-1].Dist(m.points[i])
	}
	m.excess += (length - before - enter.Dist(leave) - after) / cell
	return true
}

// mayJoinLater reports whether the old path goes on, on foot.
func (m *mender) mayJoinLater() bool {
	_, byLink := m.old.LinkTo(m.next)
	return m.next < len(m.old.Points) && !byLink
}

// skirt leads the new points round the corners of a box to a point, on the shorter side. It reports false
// if something else is in the way, or if a search might choose otherwise for the sake of costs.
func (m *mender) skirt(closed *closure, join nav.Vec) bool {
	grid, radius, start, fork := m.ground.Grid, m.errand.Request.Radius, m.last(), len(m.points)
	if !m.errand.Smooth || grid.FourWay() || m.query.Penalty != nil {
		return false
	}
	area := closed.grown(radius + float64(skirtMargin*grid.CellSize()))
	window, way := area, join.Sub(start)
	window.include(start)
	if window.include(join); !level(grid, grid.CellsIn(window.lo, window.hi)) {
		return false
	}
	// The corners in turn, and the side on which the box reaches less far past the straight way.
	corners := [...]nav.Vec{area.lo, {X: area.hi.X, Y: area.lo.Y}, area.hi, {X: area.lo.X, Y: area.hi.Y}}
	aside := way.Perp()
	if m.whereMet(closed).Sub(start).Dot(aside) > 0 {
		aside = aside.Scale(-1)
	}
	for at := start; at != join && len(m.points) <= fork+len(corners); at = m.last() {
		// The next point of the convex hull: nothing lies farther out as seen from here.
		next := join
		for _, corner := range corners {
			outward := next.Sub(at).Perp()
			if outward.Dot(aside) < 0 {
				outward = outward.Scale(-1)
			}
			if offset := corner.Sub(at); offset.Dot(outward) > 0 && offset.Dot(way) > 0 {
				next = corner
			}
		}
		if !m.ground.LineOfSight(at, next, radius) {
			break
		}
		m.points = append(m.points, next)
	}
	if len(m.points) > fork && m.last() == join {
		return true
	}
	m.points = m.points[:fork]
	return false
}

// whereMet returns where the middle of an obstacle will be when a walker has got from its edge to there. To go by
// where it is would lead round its front, again and again, and herd the walker along.
func (m *mender) whereMet(closed *closure) nav.Vec {
	middle, agent := closed.lo.Lerp(closed.hi, 0.5), m.ticket.Agent
	if agent == nil || !(agent.MaxSpeed > 0) || middle.Dist(m.points[m.first]) > soonMet*m.ground.Grid.CellSize() {
		return middle
	}
	way := float64(closed.lo.Dist(closed.hi)/2) + m.errand.Request.Radius
	return middle.Add(closed.velocity.Scale(way / agent.MaxSpeed))
}

// level reports whether some cells all cost the same.
func level(grid *nav.Grid, cells nav.Rect) bool {
	cost := grid.Cost(cells.Min)
	for y := cells.Min.Y; y < cells.Max.Y && grid.CostBound() > 1; y++ {
		for x := cells.Min.X; x < cells.Max.X; x++ {
			if grid.Cost(nav.Cell{X: x, Y: y}) != cost {
				return false
			}
		}
	}
	return true
}

// seek leads the new points to a point by the best route, if that is found with little work.
func (m *mender) seek(r *result, join nav.Vec) bool {
	radius, start, fork := m.errand.Request.Radius, m.last(), len(m.points)-1
	m.errand.From, m.query.From, m.query.To = start, startCell(&m.ground, start, radius), startCell(&m.ground, join, radius)
	route := m.route(r, m.work)
	if route.Status != nav.Found || len(route.Links) > 0 {
		return false
	}
	if m.draw(r, &route, join); len(m.line.Squeezes) > 0 {
		return false
	}
	if m.points[fork+1] == start {
		m.points = append(m.points[:fork+1], m.points[fork+2:]...)
	} else if !m.ground.LineOfSight(start, m.points[fork+1], radius) {
		return false
	}
	end := m.last()
	if end != join {
		m.points = append(m.points, join)
	}
	return end == join || m.ground.LineOfSight(end, join, radius)
}

// back ends the new points about a margin before a point on the stretch that follows them, and returns how far
// before that is. It takes a corner if one is near, so that bends do not pile up.
func (m *mender) back(from nav.Vec, margin float64) (way float64) {
	for {
		to := m.last()
		length := from.Dist(to)
		if way+length > 2*margin {
			m.points = append(m.points, from.Lerp(to, (margin-way)/length))
			return margin
		}
		if way += length; way >= margin || len(m.points)-1 == m.pinned {
			return way
		}
		from, m.points = to, m.points[:len(m.points)-1]
	}
}

// forward is back for the old points: it returns the point at which to join them, and passes those before.
func (m *mender) forward(from nav.Vec, margin float64) (join nav.Vec, way float64) {
	for {
		to := m.old.Points[m.next]
		length := from.Dist(to)
		if way+length > 2*margin {
			return from.Lerp(to, (margin-way)/length), margin
		}
		m.next++
		_, byLink := m.old.LinkTo(m.next)
		if way += length; way >= margin || byLink || m.next == len(m.old.Points) {
			return to, way
		}
		from = to
	}
}
