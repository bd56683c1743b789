package systems

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// These return a component of a living entity, or nil. Workers may call them.

func (e *env) agent(entity ecs.Entity) *components.Agent {
	return (*components.Agent)(e.world.GetUnchecked(entity, e.ids.agent))
}

func (e *env) request(entity ecs.Entity) *components.PathRequest {
	return (*components.PathRequest)(e.world.GetUnchecked(entity, e.ids.request))
}

func (e *env) path(entity ecs.Entity) *components.Path {
	return (*components.Path)(e.world.GetUnchecked(entity, e.ids.path))
}

func (e *env) follower(entity ecs.Entity) *components.FieldFollower {
	return (*components.FieldFollower)(e.world.GetUnchecked(entity, e.ids.follower))
}

func (e *env) source(entity ecs.Entity) *components.FieldSource {
	return (*components.FieldSource)(e.world.GetUnchecked(entity, e.ids.source))
}

func (e *env) obstacle(entity ecs.Entity) *components.Obstacle {
	return (*components.Obstacle)(e.world.GetUnchecked(entity, e.ids.obstacle))
}

// placeOf returns the place of a living entity that has a position.
func (e *env) placeOf(entity ecs.Entity) obstacle.Place {
	place := obstacle.PointAt(e.position.of(entity))
	if box := e.obstacle(entity); box != nil {
		place.Obstacle = *box
	}
	if agent := e.agent(entity); agent != nil {
		if grid := e.board.Grids.Of(agent.Kind); body.Valid(agent, place.Center, grid) {
			place.Radius = body.Radius(agent, grid)
		}
	}
	return place
}

// Place implements plan.Scene.
func (e *env) Place(entity ecs.Entity) (obstacle.Place, bool) {
	if !has(e.world, entity, e.position.id) {
		return obstacle.Place{}, false
	}
	return e.placeOf(entity), true
}

// Footprint implements plan.Scene.
func (e *env) Footprint(entity ecs.Entity, kind components.Kind) nav.Rect {
	return e.board.Footprint(entity, kind)
}

// Shifted implements plan.Scene.
func (e *env) Shifted() map[nav.Rect]nav.Vec { return e.board.Shifted }

// Group implements plan.Scene.
func (e *env) Group(entity ecs.Entity) components.Group {
	if destination := (*components.Destination)(e.world.GetUnchecked(entity, e.ids.destination)); destination != nil {
		return destination.Group
	}
	return 0
}

// Standing implements plan.Scene.
func (e *env) Standing(dst []plan.Blocker) []plan.Blocker {
	agents := e.agentsNow()
	for _, i := range e.roster.byID {
		if agent := agents[i].Agent; body.Fixed(agent) || agent.Manual || agent.State == components.Stuck {
			for kind := range body.Kinds(e.solids.With(agent.Kind)) {
				dst = append(dst, plan.Blocker{Agent: agent, At: agents[i].At, Kind: kind})
			}
		}
	}
	return dst
}

// has reports whether e is alive and has a component.
func has(w *ecs.World, e ecs.Entity, id ecs.ID) bool { return alive(w, e) && w.HasUnchecked(e, id) }

// alive is World.Alive for any value of e. Arche panics at an entity that the world never made,
// such as one from before a Reset, and offers no way to ask first.
func alive(w *ecs.World, e ecs.Entity) bool {
	defer func() { _ = recover() }()
	if e.IsZero() || !w.Alive(e) {
		return false
	}
	w.Mask(e) // panics at a free ID, whose generation an entity from before a Reset may share
	return true
}
