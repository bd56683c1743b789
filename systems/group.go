package systems

import (
	"math"
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/formation"
	"github.com/archenav/arche-nav/systems/internal/trip"
)

// Formation is the shape in which a group moves and stops.
type Formation uint8

// The formations.
const (
	KeepShape = Formation(formation.Kept)   // as it stands, drawn together if it is scattered
	Line      = Formation(formation.Line)   // side by side, in more ranks if the goal has no room for one
	Column    = Formation(formation.Column) // in single file
	Box       = Formation(formation.Box)    // as wide as deep
	Wedge     = Formation(formation.Wedge)  // one in front, and one more in each rank
)

// GroupOrder is an order for [Plugin.MoveGroup]. Only Goal is needed.
type GroupOrder struct {
	// Goal is where the middle of the group stops.
	Goal nav.Vec
	// Via holds waypoints before that, and Repeat makes them a patrol.
	Via    []nav.Vec
	Repeat Repeat
	// Append adds Via and Goal to the waypoints of a group that has just these members, which keeps its
	// formation: a shift-click. Others set off as without it.
	Append bool

	Formation Formation
	// Facing is the direction in which any formation but KeepShape faces. With zero it faces along its route.
	Facing nav.Vec
	// Gap is the room between neighbours in those, in world units. Zero means 1.4 radii.
	Gap float64
	// OwnSpeed lets each unit go at its own speed, and not at that of the slowest.
	OwnSpeed bool
}

// MoveGroup sends some entities to a goal together. They share one search, walk side by side at the pace of the
// slowest, narrow where the walls do, and each stops on a free place of its own, which is the goal of its Path.
// If there is no way, they go as near as they can and their Paths are nav.Partial.
//
// A unit that dies or gets another order leaves the group. Dead entities are ignored, and a number that is not
// finite makes the Paths nav.Invalid. Like [Plugin.Request], it may be called inside a query, and again and again.
func (p *Plugin) MoveGroup(entities []ecs.Entity, group GroupOrder) {
	r, e := p.ready("MoveGroup"), p.env
	members := trip.SortByID(slices.DeleteFunc(slices.Clone(entities), func(entity ecs.Entity) bool { return !alive(e.world, entity) }))
	if len(members) == 0 {
		return
	}
	course := trip.Course{Stops: append(slices.Clone(group.Via), group.Goal), Repeat: trip.Repeat(group.Repeat)}
	if !allFinite(course.Stops) || !group.Facing.Finite() || !(group.Gap >= 0 && group.Gap <= math.MaxFloat32) ||
		group.Formation > Wedge || group.Repeat > BackAndForth {
		for i := 0; i < len(members) && !group.Append; i++ {
			p.Request(members[i], invalidRequest())
		}
		return
	}
	style := trip.Style{Shape: formation.Shape(group.Formation), Gap: group.Gap, OwnSpeed: group.OwnSpeed}
	if size := max(math.Abs(group.Facing.X), math.Abs(group.Facing.Y)); size > 0 {
		style.Facing = nav.Vec{X: group.Facing.X / size, Y: group.Facing.Y / size}.Unit()
	}
	request, isNew := r.trips.March(members, course, style, group.Append)
	if !isNew {
		return
	}
	// A listener hears of each request that is added, and its orders are newer than this one.
	for i, before := 0, r.orders.count; i < len(members) && e.owns(e.world); i++ {
		if !r.orders.since(members[i], before) {
			r.orders.give(e, order{Entity: members[i], Request: request})
		}
	}
}
