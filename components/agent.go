package components

import (
	"fmt"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
)

// Agent makes an entity move, clear of walls and of other agents of its kind: along its [Path]
// while there is one to walk, and otherwise by its [FieldFollower]. Only MaxSpeed is needed.
//
// An agent with a NaN, infinite or negative Radius or MaxSpeed, or with no grid for its Kind,
// stays Idle where it is, and the others ignore it.
type Agent struct {
	// Radius is in world units. Zero means 0.3 cells.
	Radius float64
	// MaxSpeed is in world units a second. With zero the agent stands, and is not pushed either.
	MaxSpeed float64
	// Priority ranks agents, from -99 to 99: the lower gives way, unless it is cornered.
	Priority int
	// Kind says which grid it moves on. Agents of different kinds pass through each other.
	Kind Kind
	// Pinned agents are never moved by the systems. Others go round them, and make room when the
	// game moves them.
	Pinned bool
	// Manual agents get their Preferred velocity from the game, such as from a player's keys,
	// and not from a path or a field. Walls and other agents still stop them.
	Manual bool

	// State says what the agent is doing.
	State State
	// Velocity is the velocity of the latest tick, after avoidance.
	Velocity nav.Vec
	// Preferred is the velocity that the agent would have taken if it were alone.
	Preferred nav.Vec
	// Crossing describes the link that the agent is on while State is OnLink.
	Crossing Crossing
	// Memory belongs to the systems.
	Memory AgentMemory
}

// State says what an agent is doing.
type State uint8

// The states of an agent.
const (
	Idle    State = iota // it has nowhere to go, or no way there: see Path.Status
	Moving               // it is on its way
	Arrived              // it is at the end of its route, or as near as the crowd there allows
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

// AgentMemory is what the systems remember of an agent from tick to tick. Its fields are exported
// so that they are saved; a game has no need to read or write them.
type AgentMemory struct {
	Crowd avoid.Memory
	// Last is the position at the last tick, if Seen.
	Last nav.Vec
	// Goal is the place that the agent may have to share with others, if HasGoal.
	Goal nav.Vec
	// ToGo is the distance at which the agent expects to stop, or 0 if that is far off.
	ToGo float32
	// Lost is the ground that it has been pushed back, and Delay the seconds since it began to lose it.
	Lost, Delay float32
	// Berth runs from 0 to 1, and says how wide it takes corners because of traffic.
	Berth float32
	// Pause is the seconds until it may ask for another route.
	Pause float32
	// Backing is the seconds for which it will still back away from an agent that bars its way.
	Backing float32
	// Serial is that of the Path being followed.
	Serial uint32
	// Returns counts down as it walks back to its Goal after being pushed off. At 0 it never does.
	Returns uint8
	// Retreats is how often it has backed away on this trip.
	Retreats uint8

	Seen, HasGoal bool
	// ByField says that a field is leading the agent.
	ByField bool
	// Chasing says that an agent that stands on its Goal may be the one that it is after.
	Chasing bool
	// Crowded says that others fill the goal up to where the agent stands.
	Crowded bool
	// Barred says that it is held up by an agent that will not give way.
	Barred bool
	// Detour says that its route goes round such agents.
	Detour bool
	// Returning says that it is walking back to its Goal.
	Returning bool
	// Ousted says that it had arrived, and has since been pushed too far to stroll back.
	Ousted bool
	// Landed says that it has just come off a link.
	Landed bool
}
