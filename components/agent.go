package components

import "github.com/archenav/arche-nav/nav"

// Agent makes an entity move: along its [Path], or by its [FieldFollower].
type Agent struct {
	Radius   float64 // in world units
	MaxSpeed float64 // in world units a second
	Kind     Kind    // which grid it moves on
	Pinned   bool    // never moved; others go round it

	Velocity  nav.Vec
	Preferred nav.Vec
	State     State
}

// State says what an agent is doing.
type State uint8

// The states of an agent.
const (
	Idle State = iota
	Moving
	Arrived
	Stuck
)
