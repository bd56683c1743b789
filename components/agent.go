package components

import (
	"fmt"

	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// Agent makes an entity move, clear of walls and of other agents of its kind: along its [Path]
// while there is one to walk, and otherwise by its [FieldFollower]. Only MaxSpeed is needed.
//
// An agent with a NaN, infinite or negative Radius or MaxSpeed, or with no grid for its Kind,
// stays Idle where it is, and the others ignore it. Its Path ends with nav.Invalid.
type Agent struct {
	// Radius is in world units. Zero means 0.3 cells.
	Radius float64
	// MaxSpeed is in world units a second. With zero the agent stands, and is not pushed either.
	MaxSpeed float64
	// Priority ranks agents, from -99 to 99: the lower gives way, unless it is cornered.
	Priority int
	// Mass shares out the giving way among agents of one Priority: the heavier yields less. Unless it is
	// positive and finite, it is the square of Radius over 0.3 cells, so an agent of the default size weighs 1.
	Mass float64
	// MaxAccel limits how fast its velocity changes, in world units a second squared. It then brakes for
	// corners and goals; only a collision stops it faster. Unless it is positive, there is no limit.
	MaxAccel float64
	// TurnRate limits how fast Facing turns, in radians a second, and makes the agent drive where it faces.
	// Unless it is positive, the agent walks off at once in any direction, and Facing follows.
	TurnRate float64
	// Kind says which grid it moves on. Agents of different kinds pass through each other, unless
	// systems.CrowdConfig.Collide says otherwise.
	Kind Kind
	// Pinned agents are never moved by the systems. Others go round them, and make room when the
	// game moves them.
	Pinned bool
	// Manual agents get their Preferred velocity from the game, such as from a player's keys,
	// and not from a path or a field. They keep to it until they touch something, and are never
	// pushed by those of lower Priority.
	Manual bool

	// State says what the agent is doing.
	State State
	// InRange is true while the agent is within the Within of its goal, or touches it if that is 0, and
	// sees it if InSight asks for that. It holds for the positions at the end of the latest tick.
	// To touch is always enough. Plugin.Request and Plugin.Stop clear it at once.
	InRange bool
	// Velocity is the velocity of the latest tick, after avoidance.
	Velocity nav.Vec
	// Preferred is the velocity that the agent would have taken if it were alone.
	Preferred nav.Vec
	// Facing is the way to turn its sprite, at length 1: where it is going, or at the entity that it has
	// closed on. It turns smoothly, and holds while the agent stands or is pushed. The game may set it.
	Facing nav.Vec
	// Memory is private to the systems, and saved with the rest.
	Memory memory.Sealed[memory.Agent]
	// Crossing describes the link that the agent is on while State is OnLink.
	Crossing Crossing
}

// State says what an agent is doing.
type State uint8

// The states of an agent.
const (
	Idle    State = iota // it has nowhere to go, or no way there: see Path.Status
	Moving               // it is on its way
	Arrived              // it has reached its goal, or is as near as the crowd there allows
	Stuck                // it has got nowhere for some seconds; it keeps trying, by other routes too
	Waiting              // it stands until its route is planned, or its field refreshed
	OnLink               // it is crossing a link: see Agent.Crossing
)

// String returns the state's name.
func (s State) String() string {
	if s > OnLink {
		return fmt.Sprintf("State(%d)", s)
	}
	return [...]string{"Idle", "Moving", "Arrived", "Stuck", "Waiting", "OnLink"}[s]
}

// Crossing is an agent's passage over a link. Its position stays at From until it lands, so that
// it is never inside a wall; to animate the passage, draw it at [Crossing.Point].
type Crossing struct {
	From, To nav.Vec
	// Tag is the link's.
	Tag int
	// Seconds is how long the passage takes. If it is negative, the game advances Progress itself.
	Seconds float64
	// Progress runs from 0 to 1. At 1 the agent lands, as soon as there is room at To.
	Progress float64
}

// Point returns how far the passage has come on the straight line between its ends.
func (c Crossing) Point() nav.Vec { return c.From.Lerp(c.To, c.Progress) }
