package components

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// Steering gives an [Agent] behaviours of package steer. They join the wish to follow its Path or
// field, if it has one; avoidance then keeps it out of walls and other agents, whatever they ask.
//
//	Steering{Behaviors: Behaviors{{Do: AvoidWalls, Weight: 2}, {Do: Wander}}}
//
// Change it at any time. A pinned agent, and one that is crossing a link, is not steered.
type Steering struct {
	Behaviors Behaviors
	Combine   Combine
	// MaxAccel limits how fast the behaviours change the velocity, in world units a second squared.
	// Zero means from rest to MaxSpeed in a quarter of a second.
	MaxAccel float64
	// Flock says whom Align, Cohere and Flock heed: the agents whose Steering has the same number.
	Flock int
	// Seed decides how it wanders, and its first Heading if it has none. Zero means the entity's ID.
	Seed uint32
	// Heading is the way the agent faces, at length 1. The systems keep it up to date.
	Heading nav.Vec
	// Memory is private to the systems, and saved with the rest.
	Memory memory.Sealed[memory.Steering]
}

// Behaviors lists what an agent does. Entries left zero are skipped.
type Behaviors [6]Behavior

// Behavior is one thing that an agent does. Only Do is needed by all; see [Action] for the rest.
type Behavior struct {
	Do Action
	// Status is written by the systems: nav.Found while all is well, nav.TargetLost once Target is
	// dead or has no position, and nav.Invalid for a negative or non-finite number or an unknown
	// Do, Field or Index. The behaviour asks for nothing while it is not Found.
	Status nav.Status
	// Weight scales the behaviour's wish. Zero means 1.
	Weight float64
	// Target is the entity that it is about. If that is zero, Point is used.
	Target ecs.Entity
	Point  nav.Vec
	// Range is a distance in world units. Zero means a default that suits the cell size and the agent.
	Range float64
	// Field is the field of SeekField and FleeField.
	Field FieldID
	// Index picks one of the Tracks or Custom functions of systems.SteeringConfig.
	Index int
	// Next is the index of the track's point that is being driven to.
	Next int
}

// Action is a kind of [Behavior].
type Action uint8

// The actions. "The target" is a Behavior's Target or Point.
const (
	// Travel is the wish to follow the Path or field, or a Manual agent's Preferred velocity.
	// List it to give it a weight or a priority. Otherwise it comes last, with weight 1.
	Travel Action = iota + 1

	Seek         // go to the target at full speed
	Arrive       // stop on the target, slowing down over Range
	Pursue       // cut the target off
	Flee         // run from the target while it is within Range
	Evade        // run from where the target is about to be, while it is within Range
	FollowLeader // keep Range behind the target, and out of its way
	Wander       // roam

	FollowTrack        // drive along the track with that Index
	FollowTrackInCrowd // the same, keeping Range from other agents
	FollowWallRight    // run along a wall that is Range away on the right hand
	FollowWallLeft     // the same on the left hand

	Contain         // stay in the square that reaches Range from the target; with no Range, on the grid
	AvoidWalls      // turn from walls up to Range ahead
	AvoidObstacles  // swerve round agents that are pinned or have no MaxSpeed, up to Range ahead
	AvoidCollisions // sidestep agents within Range that are on a collision course

	Separate // keep Range from other agents
	Align    // go the way of flockmates within Range
	Cohere   // go to the middle of flockmates within Range
	Flock    // those three, and keep going

	SeekField // go to the sources of a distance Field, or up any other
	FleeField // run from sources within a walk of Range, or down any other Field, at full speed from a value of 1

	Custom // call the game's function with that Index
)

// Combine is a way to make one velocity of several wishes.
type Combine uint8

// The ways to combine.
const (
	ByWeight   Combine = iota // add them up: see steer.Vehicle.Blend
	ByPriority                // each gets the speed that those before it leave: see steer.Vehicle.Prioritize
	ByContext                 // rate directions for interest and danger, and take the best: see steer.Context
)
