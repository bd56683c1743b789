package plan

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// A game may move a request's Goal faster than a long search can end. If it moves little, the search goes on
// to where the goal was, and a short one replaces the end of its route.

// drifted reports whether a request is the errand's, or that with its Goal moved a little.
func (e *errand) drifted(request components.PathRequest) bool {
	own := &e.Request
	if own.Target.IsZero() && own.Nearest == 0 && request.Goal.Dist(own.Goal) <= driftShare*e.From.Dist(own.Goal) {
		request.Goal = own.Goal
	}
	request.Priority = own.Priority
	return request == *own
}

// redirect leads the end of the result's path to another goal. It reports false if that takes more than a short search.
func (s *searcher) redirect(r *result, goal nav.Vec) bool {
	old, from, radius := r.path, s.errand.From, s.errand.Request.Radius
	if !old.Walkable() {
		return false
	}
	fork, next := s.fork(&old, float64(2*goal.Dist(old.Request.Goal))+float64(mendMargin*s.ground.Grid.CellSize()))
	s.errand.From, s.errand.Request.Goal = fork, goal
	aimed := s.aim(r)
	s.query.Algorithm = nav.Auto
	found := aimed && s.solve(r, detourWork) && r.path.Walkable()
	if s.errand.From = from; !found || !s.ground.LineOfSight(fork, r.path.Points[0], radius) {
		return false
	}

	end, first, firstLink := r.path, len(s.points), len(s.links)
	if s.points = append(s.points, old.Points[:next]...); end.Points[0] != fork {
		s.points = append(s.points, fork)
	}
	for _, link := range old.Links {
		if link.Index < next {
			s.links = append(s.links, link)
		}
	}
	for _, link := range end.Links {
		link.Index += len(s.points) - first
		s.links = append(s.links, link)
	}
	s.points = append(s.points, end.Points...)
	r.path.Points, r.path.Links, r.path.Next = s.points[first:], s.links[firstLink:], min(old.Next, len(s.points)-first-1)
	if old.Next = next; fork == old.Points[next] {
		old.Next++
	}
	r.path.Cost += max(old.Cost-s.price(&old, fork), 0)
	return true
}

// fork returns the point some way before the end of a path, but after its last link, and the index of the first
// of the path's points that does not come before it.
func (s *searcher) fork(path *components.Path, way float64) (at nav.Vec, next int) {
	for next = len(path.Points) - 1; next > 0 && way > 0; next-- {
		if _, byLink := path.LinkTo(next); byLink {
			break
		}
		from, to := path.Points[next-1], path.Points[next]
		if from.Dist(to) > way && !s.keepsToCenters() {
			return to.Lerp(from, way/from.Dist(to)), next
		}
		way -= from.Dist(to)
	}
	return path.Points[next], next
}
