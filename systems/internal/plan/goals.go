package plan

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// goals is what a ticket may lead to.
type goals struct {
	candidates []Destination
	only       [1]Destination
	free       []Destination // those that a claim may take
	near       []Destination // those of a large group that are tried first
	areas      []nav.Area
	owners     []int // the candidate of each area
	// reached says that the client is in range of the first candidate already.
	reached bool
}

// setGoals returns nav.Pending if there is something to search for, and else why not. Members, unless nil, stand
// for the request's group.
func (s *searcher) setGoals(query *nav.Query, path *components.Path, from nav.Vec, members []Destination) nav.Status {
	g, request := &s.goals, &path.Request
	g.only[0], g.candidates = Destination{Place: obstacle.PointAt(request.Goal)}, g.only[:]
	switch {
	case !request.Target.IsZero():
		target, ok := s.scene.Place(request.Target)
		if !ok {
			return nav.TargetLost
		}
		if !target.Center.Finite() {
			return nav.Invalid
		}
		g.only[0] = Destination{Entity: request.Target, Place: target}
		path.Destination, request.Goal = request.Target, target.Center
	case members != nil:
		g.candidates = members
	case request.Nearest != 0:
		if g.candidates = s.destinations.group(request.Nearest); request.Claim {
			g.free = s.claims.appendChoices(g.free[:0], g.candidates, &s.ticket)
			g.candidates = g.free
		}
		if len(g.candidates) == 0 {
			return nav.TargetLost
		}
	}
	g.list(request, &s.ground, from)
	switch {
	case g.reached:
		query.To = query.From
	case len(g.areas) == 0:
		return nav.OutOfBounds
	case len(g.areas) == 1 && g.areas[0] == nav.Area{Min: g.areas[0].Min, Max: g.areas[0].Min}:
		query.To = startCell(&s.ground, g.areas[0].Min, request.Radius)
	default:
		query.Areas = g.areas
	}
	return nav.Pending
}

// list makes the candidates' areas. If the client is in range of any, it keeps only the nearest such.
func (g *goals) list(request *components.PathRequest, ground *nav.Ground, from nav.Vec) {
	g.areas, g.owners, g.reached = g.areas[:0], g.owners[:0], false
	nearest, least := 0, 0.0
	for i := range g.candidates {
		place := &g.candidates[i].Place
		if !place.Center.Finite() {
			continue
		}
		if place.Obstacle.Open && place.Radius == 0 && place.Center.Dist(from) > request.Within {
			// Most of a large group are plain points out of range, which need no Region.
			g.areas, g.owners = append(g.areas, nav.Area{Min: place.Center, Max: place.Center, Within: request.Within}), append(g.owners, i)
			continue
		}
		region := place.Region(request.Kind, ground.Grid, request.Radius, request.Within, request.InSight)
		region.Own = ground.Own
		for g.areas = region.AppendAreas(g.areas); len(g.owners) < len(g.areas); {
			g.owners = append(g.owners, i)
		}
		if region.EndsOnGoal() || !region.Holds(ground.Grid, from) || g.reached && region.Distance(from) >= least {
			continue
		}
		if _, onGrid := ground.Grid.CellAt(place.Center); onGrid || region.Lo != region.Hi {
			g.reached, nearest, least = true, i, region.Distance(from)
		}
	}
	if g.reached {
		g.owners[0] = nearest
	}
}

// settle notes which candidate a route leads to, and returns its position.
func (g *goals) settle(path *components.Path, route *nav.Route) nav.Vec {
	chosen := &g.candidates[g.owners[route.Area]]
	path.Destination, path.Request.Goal = chosen.Entity, chosen.Place.Center
	return chosen.Place.Center
}
