package plan

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/budget"
)

const (
	// detourCells is how far ahead a detour joins its path again: past any crowd at a door.
	detourCells = 48
	// detourWork is the most that the search for a detour may take. That is some ten thousand cells, so
	// another door is found if it is up to about a hundred cells out of the way.
	detourWork = 2 * budget.Slice
)

// detour answers a ticket by a way round the agents who will not move. The plugin asks for that by itself,
// again and again, so it looks only nearby. It reports false if the plain route is to be the answer.
func (s *searcher) detour(t ticket, r *result) bool {
	request := &s.errand.Request
	blockers := &s.blockers[request.Kind]
	if t.reason == replanAround && t.Path.Walkable() && t.Path.Request == *request {
		if join, next, ok := s.ahead(t.Path); ok && s.makeQuery() {
			r.path.Status, r.path.Destination, r.dated = t.Path.Status, t.Path.Destination, t.Path.Status == nav.Partial
			return s.lead(r, join, t.Path, next, blockers)
		}
	}
	if !s.aim(r) {
		return true
	}
	goal := s.query.To
	if len(s.query.Areas) > 0 {
		goal = startCell(&s.ground, r.path.Request.Goal, s.query.Radius)
	}
	s.around.addTo(blockers, s.ground.Grid, &s.query, goal)
	return s.solve(r, detourWork) || t.reason == bypass
}

// ahead returns the point at which a detour joins a path, and the index of the path's next point from there.
// It reports false if the path ends before.
func (s *searcher) ahead(path *components.Path) (join nav.Vec, next int, ok bool) {
	from, left := s.errand.From, detourCells*s.ground.Grid.CellSize()
	for next = max(path.Next, 0); next < len(path.Points); next++ {
		to := path.Points[next]
		if _, byLink := path.LinkTo(next); !byLink {
			length := from.Dist(to)
			if length > left && next > max(path.Next, 0) {
				return from.Lerp(to, left/length), next, true
			} else if length > left {
				// The walker may have strayed from this stretch.
				from = from.OnSegment(path.Points[max(next-1, 0)], to)
				return from.Lerp(to, min(left/from.Dist(to), 1)), next, from != to
			}
			left -= length
		}
		from = to
	}
	return join, next, false
}

// lead makes the result's path one from where the mover is to a point on another path, and along that from
// its next point on. It reports false if the first part is not found nearby. Blockers may be nil.
func (s *searcher) lead(r *result, join nav.Vec, path *components.Path, next int, blockers *blockers) bool {
	q, radius := &s.query, s.errand.Request.Radius
	if _, byLink := path.LinkTo(next); s.keepsToCenters() && next < len(path.Points) && !byLink {
		join = path.Points[next]
	}
	q.To, q.Partial, q.Algorithm = startCell(&s.ground, join, radius), false, nav.Auto
	if blockers != nil {
		s.around.addTo(blockers, s.ground.Grid, q, q.To)
	}
	route := s.route(r, detourWork)
	if route.Status != nav.Found {
		return false
	}
	rest, first, firstLink := *path, len(s.points), len(s.links) // path may be the result's
	s.draw(r, &route, join)
	if end := s.points[len(s.points)-1]; end != join {
		if !s.ground.LineOfSight(end, join, radius) {
			return false
		}
		s.points = append(s.points, join)
	}
	if next < len(rest.Points) && rest.Points[next] == join {
		next++
	}
	for _, link := range rest.Links {
		if link.Index >= next-1 {
			link.Index += len(s.points) - first - next
			s.links = append(s.links, link)
		}
	}
	for i := next; i < len(rest.Points); i++ {
		if link, ok := rest.LinkTo(i); ok {
			r.path.Cost += link.Cost
		} else {
			r.path.Cost += s.points[len(s.points)-1].Dist(rest.Points[i]) / s.ground.Grid.CellSize()
		}
		s.points = append(s.points, rest.Points[i])
	}
	r.path.Points, r.path.Links = s.points[first:], s.links[firstLink:]
	r.work += len(rest.Points)
	return true
}
