package systems

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/plan"
	"github.com/archenav/arche-nav/systems/internal/trip"
)

// Repeat says what follows the goal of a trip with waypoints.
type Repeat uint8

// The ways to repeat a trip.
const (
	Once         = Repeat(trip.Once)         // it ends there
	Loop         = Repeat(trip.Loop)         // the first waypoint comes next
	BackAndForth = Repeat(trip.BackAndForth) // the waypoints come in reverse, and then forwards again
)

// RequestVia is [Plugin.Request] by way of some points. An agent passes them without stopping, a crowd on a
// broad front, and arrives only at the request's goal.
//
// The entity's Path is one leg at a time, planned with the request's options. Its Status tells if the next point
// cannot be reached: the entity then waits for a way to open, or with Partial goes as near as it can and on from
// there. A point that is not finite makes the Path nav.Invalid at once. Any other order ends the trip.
func (p *Plugin) RequestVia(e ecs.Entity, request components.PathRequest, via ...nav.Vec) {
	p.ready("RequestVia")
	p.Patrol(e, Once, request, via...)
}

// Patrol is [Plugin.RequestVia] for a trip that may go on from its goal, which is then passed like a waypoint.
func (p *Plugin) Patrol(e ecs.Entity, repeat Repeat, request components.PathRequest, via ...nav.Vec) {
	r := p.ready("Patrol")
	switch {
	case !alive(p.env.world, e):
	case !plan.Usable(request) || !allFinite(via) || repeat > BackAndForth:
		p.Request(e, invalidRequest())
	case len(via) == 0 && repeat == Once:
		p.Request(e, request)
	default:
		if first, ok := r.trips.Begin(e, request, via, trip.Repeat(repeat)); ok {
			r.orders.give(p.env, order{Entity: e, Request: first})
		}
	}
}

// AddWaypoint gives an entity a new goal after its present one, which becomes a waypoint: a shift-click. One that
// is going nowhere sets off for the point, and one in a group leaves that and goes on alone.
// A dead entity or a point that is not finite is ignored.
func (p *Plugin) AddWaypoint(e ecs.Entity, point nav.Vec) {
	if r := p.ready("AddWaypoint"); alive(p.env.world, e) && point.Finite() && !r.trips.Extend(e, point) {
		p.Request(e, components.PathRequest{Goal: point})
	}
}

// Waypoints returns the points of an entity's trip or its group's, the goal last, and the index of the one that
// it is bound for. There are none if it is on no such trip, or that is over. Do not write to the slice.
func (p *Plugin) Waypoints(e ecs.Entity) (points []nav.Vec, leg int) {
	return p.ready("Waypoints").trips.Waypoints(e)
}

// invalidRequest returns one that is answered with nav.Invalid and that, unlike a NaN, can be saved until then.
func invalidRequest() components.PathRequest { return components.PathRequest{Within: -1} }

func allFinite(points []nav.Vec) bool {
	return !slices.ContainsFunc(points, func(p nav.Vec) bool { return !p.Finite() })
}
