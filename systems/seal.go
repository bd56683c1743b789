package systems

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// StaysJoined reports whether a request would still find a route from each of some points if a rectangle of cells
// were blocked: "would this tower seal the maze?". It reads the request's goal, Within, InSight, Radius and Kind.
// It is false if there is no route even now, if a point lies in the rectangle, and for a bad request.
//
// Obstacles count as they are, even those added or removed since the latest tick. The call changes nothing and bakes
// nothing, and may be made inside a query. At worst it visits every cell once.
func (p *Plugin) StaysJoined(blocked nav.Rect, request components.PathRequest, from ...nav.Vec) bool {
	p.ready("StaysJoined")
	e, grid := p.env, p.Grid(request.Kind)
	if grid == nil || !plan.Usable(request) || !p.trial.Begin(grid, request.Radius) {
		return false
	}
	p.placeObstacles(request.Kind, grid)
	p.trial.Block(blocked)
	aim := func(place obstacle.Place) {
		if place.Center.Finite() {
			region := place.Region(request.Kind, grid, request.Radius, request.Within, request.InSight)
			p.trial.Aim(&region)
		}
	}
	switch {
	case !request.Target.IsZero():
		if place, ok := e.Place(request.Target); ok {
			aim(place)
		}
	case request.Nearest != 0:
		p.listed.filter = ecs.All(e.ids.destination, e.position.id)
		for _, entity := range p.listed.gather(e.world) {
			if e.Group(entity) == request.Nearest {
				aim(e.placeOf(entity))
			}
		}
	default:
		aim(obstacle.PointAt(request.Goal))
	}
	return p.trial.Joins(from)
}

// placeObstacles tells the trial how the obstacles differ from those on the grid.
func (p *Plugin) placeObstacles(kind components.Kind, grid *nav.Grid) {
	e := p.env
	e.board.EachFootprint(kind, p.trial.Lift)
	p.listed.filter = ecs.All(e.ids.obstacle, e.position.id)
	for _, entity := range p.listed.gather(e.world) {
		place := e.placeOf(entity)
		// An agent under way has its own footprint lifted.
		if agent := e.agent(entity); agent == nil || agent.Kind != kind || agent.State != components.Moving {
			p.trial.Block(place.Footprint(kind, grid))
		}
	}
}
