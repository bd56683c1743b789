package components

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
)

// Path is the answer to a [PathRequest], kept true as the world changes: it is replanned when an
// edit breaks it or its target moves, and a failed or partial one is retried when a way opens.
// Remove the component to stop all that.
//
// The entity's next route reuses the memory of Points and Links, so clone them to keep them.
// Assigning a Path to another entity is safe: the copy gets its own memory on the next tick.
// A game may also make one, with Status nav.Found and Points. The zero Path leads nowhere.
type Path struct {
	// Status is nav.Found or nav.Partial while there is a route to walk, and nav.Pending while
	// the route is broken or superseded and the new one is not ready. Any other value says why
	// there is no route.
	Status nav.Status
	// Replan asks for a fresh route from where the entity now is. It is cleared when that is ready.
	Replan Replan
	// Via says that the route ends at a waypoint, where the next leg takes its place. An agent does not
	// arrive there.
	Via bool `json:",omitempty"`
	// Serial grows with each new route.
	Serial uint32
	// Destination is the entity that the route leads to, for a Target or Nearest request.
	Destination ecs.Entity
	// Next is the index of the point being walked to, and len(Points) after the last.
	// A game that moves the entity itself should advance it: edits behind it are then ignored.
	Next int
	// Points is the route in world units, from the start to the end. It is empty after a failure.
	Points []nav.Vec
	// Links lists the stretches of the route that are links, in order.
	Links []PathLink

	// Request is what was asked for, with the Radius and Kind that were used. For a Target or
	// Nearest request, its Goal is where that entity stood when the route was planned.
	Request PathRequest
	// Cost is the cost of the route on the grid, in cells, before smoothing.
	Cost float64
	// Replans counts the routes planned for Request after the first.
	Replans int
}

// PathLink marks the stretch from Points[Index] to Points[Index+1] of a [Path] as a link. A step between two
// walls under nav.SqueezeCorners counts as one too, with Tag 0, if it leaves the mover's disc no room.
type PathLink struct {
	Index int
	Link  nav.Link
}

// Replan is a wish for a fresh route to the same goal.
type Replan uint8

// The ways to replan.
const (
	NoReplan     Replan = iota
	ReplanDirect        // the best route
	ReplanAround        // a way round agents who cannot move, if there is one nearby
)

// Walkable reports whether the path holds a route that is safe to follow.
func (p *Path) Walkable() bool { return p.Status == nav.Found || p.Status == nav.Partial }

// Done reports whether the route has been walked to its end.
func (p *Path) Done() bool { return p.Walkable() && p.Next >= len(p.Points) }

// LinkTo returns the link that leads to Points[i], if that point is reached by one.
func (p *Path) LinkTo(i int) (nav.Link, bool) {
	for _, mark := range p.Links {
		if mark.Index == i-1 {
			return mark.Link, true
		}
	}
	return nav.Link{}, false
}
