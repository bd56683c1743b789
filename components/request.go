package components

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
)

// PathRequest asks for a route from the entity's position. It stays on the entity until it is
// served, and is then replaced by a [Path], whose Status also reports failure. Overwrite a waiting
// request to change it. Only a goal is needed: one of Goal, Target and Nearest.
type PathRequest struct {
	// Goal is the point to go to.
	Goal nav.Vec
	// Target, if set, is an entity to go to instead. The route is replanned as the target
	// moves, and ends with nav.TargetLost when it dies or loses its position.
	Target ecs.Entity
	// Nearest, if set and Target is not, leads to whichever [Destination] of this group is the
	// shortest walk away. The status is nav.TargetLost while the group is empty.
	Nearest Group

	// Within ends the route at this straight-line distance from the goal, in world units: from the
	// mover's position to the goal's point, or to the edge of its body or box if it is an [Agent] or an
	// [Obstacle]. The goal itself may then lie in a wall. With 0 the route ends on a point or an agent's
	// position, and touching an obstacle.
	Within float64
	// InSight also asks for a line to the goal that no wall blocks, as an archer needs.
	InSight bool
	// Partial asks for a route to the nearest reachable place when the goal cannot be reached.
	Partial bool
	// Claim makes a Nearest request take a destination that no other claim holds, and hold it until the
	// entity gets another order, loses its Path or dies. While none is free the status is nav.TargetLost,
	// and an Agent is Waiting. Those who have waited longest are served first.
	Claim bool `json:",omitempty"`
	// Fresh has the route chosen afresh on the way, when a cell opens, a cost changes, the Penalty field
	// moves or the Nearest group changes, and the new one is clearly better.
	Fresh bool `json:",omitempty"`
	// Priority orders requests when a tick cannot serve them all: higher first.
	Priority int

	// Radius and Kind describe an entity that has no [Agent]. An Agent's own are used instead.
	Radius float64
	Kind   Kind

	// Smoothing chooses between a taut any-angle line, the grid's corners and every cell.
	Smoothing Smoothing
	// Algorithm chooses the search. The default is that of systems.Config, or else the fastest exact one.
	Algorithm nav.Algorithm
	// Weight is the bound of nav.WeightedAStar: see nav.Query.
	Weight float64

	// Penalty names a field whose values are a further cost: the safest route round an
	// enemy's influence. PenaltyWeight scales it; zero means 1.
	Penalty       FieldID
	PenaltyWeight float64
}

// Smoothing says whether a route is pulled taut.
type Smoothing uint8

// The choices of smoothing.
const (
	SmoothAgents Smoothing = iota // taut for an entity with an Agent, corners for any other
	SmoothAlways
	SmoothNever
	// EveryCell gives a point for each cell of the route, from the mover's own to the last, for a game that moves tile by
	// tile. Within is measured from those points. An Agent's path has one more wherever its disc rounds a corner.
	EveryCell
)

// Group names a set of destinations, such as all wells. Number groups from 1: zero means none.
type Group int

// Destination makes an entity one of the places that [PathRequest.Nearest] chooses among.
type Destination struct{ Group Group }
