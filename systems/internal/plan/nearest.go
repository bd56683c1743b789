package plan

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// A search for the nearest of a large group first takes only the members in a square round the mover. Its route
// is the answer if no walk out of that square can be as cheap.
const (
	largeGroup = 128
	// firstHorizon is how many cells the first square reaches past the nearest member.
	firstHorizon = 6
	// horizonSlack is how many steps a route may be shorter than its ends are apart, for their rounding to cells.
	horizonSlack = 4
	// sievedPerWork is how many members or links are looked at in the time of one unit of work.
	sievedPerWork = 12
)

// solveNearby answers a ticket by the members of its group that are near, or reports false.
func (s *searcher) solveNearby(r *result) bool {
	request, grid := &s.errand.Request, s.ground.Grid
	group := s.destinations.group(request.Nearest)
	if len(group) < largeGroup || !request.Target.IsZero() {
		return false
	}
	if request.Claim {
		s.goals.free = s.claims.appendChoices(s.goals.free[:0], group, &s.ticket)
		group, r.work = s.goals.free, r.work+len(group)/(sievedPerWork/2)
	}
	lo, hi := grid.Box(nav.Rect{Max: nav.Cell{X: 1, Y: 1}})
	step := max(hi.X-lo.X, hi.Y-lo.Y)
	slack := request.Within + float64(2*request.Radius) + float64(horizonSlack*step)
	least := math.Inf(1)
	for i := range group {
		if gap := group[i].gap(s.errand.From); gap < least {
			least = gap
		}
	}
	cost := max(least-request.Within, 0)/step + firstHorizon
	for range 2 {
		if !s.sieve(r, group, float64(cost*step)+slack) || !s.aimAt(r, s.goals.near) {
			return false
		}
		route := s.route(r, s.probe)
		if route.Status != nav.Found {
			return false
		}
		if route.Cost <= cost {
			s.answer(r, &route)
			return true
		}
		cost = route.Cost
	}
	return false
}

// gap returns how far a destination's box is from a point, along the axis on which that is farther.
func (d *Destination) gap(p nav.Vec) float64 {
	place := &d.Place
	gap := math.Abs(place.Center.X - p.X)
	if y := math.Abs(place.Center.Y - p.Y); y > gap {
		gap = y
	}
	if gap -= place.Radius; !place.Obstacle.Open {
		gap -= float64(max(place.Obstacle.Width, place.Obstacle.Height, 0) / 2)
	}
	return gap
}

// sieve lists the members of a group within a horizon. It reports false if there are none, or if a link leads out.
func (s *searcher) sieve(r *result, group []Destination, horizon float64) bool {
	g, from, looks := &s.goals, s.errand.From, 2*len(group)
	g.near = g.near[:0]
	for i := range group {
		if group[i].gap(from) <= horizon {
			g.near = append(g.near, group[i])
		}
	}
	reach := nav.Vec{X: horizon, Y: horizon}
	square, linked := s.ground.Grid.CellsIn(from.Sub(reach), from.Add(reach)), false
	for link := range s.ground.Grid.Links() {
		if looks++; square.Contains(link.From) != square.Contains(link.To) {
			linked = true
			break
		}
	}
	r.work += looks / sievedPerWork
	return len(g.near) > 0 && !linked
}
