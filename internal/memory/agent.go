package memory

import (
	"encoding/json"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/internal/avoidance"
	"github.com/archenav/arche-nav/nav"
)

// Phase is what an agent is doing, in more detail than its State. Package follow has the transitions.
// The numbers are saved.
type Phase uint8

// The phases.
const (
	New         Phase = iota // it has not been led yet
	Resting                  // it stands at its Post
	Yielding                 // it is off its Post, to make room
	Returning                // it walks back to its Post
	Waiting                  // it stands until its route is planned, or its field refreshed
	Travelling               // it follows its route or field
	Backing                  // it steps back from an agent that will not give way
	Detouring                // it follows a route round such agents
	Crossing                 // it is on a link, or has just landed
	Approaching              // it is on the last leg, to a place at its Goal
	Holding                  // it is in range of its Goal, and keeps up with it
	Queuing                  // it is as near to its Goal as the crowd allows
	Driven                   // the game moves or steers it
)

// AtPost reports whether the phase is one in which an agent keeps to its Post.
func (p Phase) AtPost() bool { return p >= Resting && p <= Returning }

// LastLeg reports whether the phase is one in which the Goal leads an agent, and not its route or field.
func (p Phase) LastLeg() bool { return p >= Approaching && p <= Queuing }

// Settled reports whether the phase is one in which an agent has a place in the crowd at its Goal.
func (p Phase) Settled() bool { return p == Holding || p == Queuing }

// Lead is what gives an agent its orders.
type Lead uint8

// The leads.
const (
	Nothing Lead = iota
	Path
	Field
)

// GoalKind says what a Goal is to its agent.
type GoalKind uint8

// The kinds of goal.
const (
	NoGoal  GoalKind = iota
	Sought           // it goes there
	Sighted          // the same, and straight there: a field's source with nothing in between
	Threat           // it keeps away
)

// Goal is the entity or point that an agent's orders are about.
type Goal struct {
	Kind    GoalKind
	InSight bool       `json:",omitempty"`
	Entity  ecs.Entity // zero for a point
	At      nav.Vec    // at the latest tick
	Within  float64    `json:",omitempty"`
}

// Wanted reports whether the agent means to get to the goal.
func (g *Goal) Wanted() bool { return g.Kind == Sought || g.Kind == Sighted }

// Advice is what the crowd tells an agent.
type Advice uint8

// The advice.
const (
	Proceed Advice = iota // nobody stands in the way
	GoRound               // head for Spot, on the way to a place at the Goal
	CloseUp               // Spot is that place
	Stay                  // there is no better place than here
	GoBack                // the traffic has passed, and the Post is free
	Barred                // an agent that will not give way holds it up
)

// Agent is what following and the crowd remember of an agent. Times are in seconds.
type Agent struct {
	Phase  Phase
	Lead   Lead
	Advice Advice `json:",omitempty"`
	// Tries counts the failed attempts of this phase's kind: to pass, return, step up or land.
	Tries uint8 `json:",omitempty"`
	// Parked says that the agent's own Obstacle is on its grid in this tick, and holds it fast.
	Parked bool `json:",omitempty"`
	// Asleep says that it rests, and that nothing has changed for it since it was last led.
	Asleep bool `json:",omitempty"`
	// Kind and Radius are those with which it fell asleep.
	Kind uint8 `json:",omitempty"`
	// Ground is the highest cost on the next stretch of its own way, or 0 if it may go anywhere.
	Ground uint8 `json:",omitempty"`
	// OnCorners says that it is led by the corners of cells, and pays for the cell below and to the right.
	OnCorners bool `json:",omitempty"`
	// Aiming is for how many more ticks Aim serves on a route.
	Aiming uint8 `json:",omitempty"`
	// Drag is what its ground divides its speed by, or 0 if that is not slowed.
	Drag uint8 `json:",omitempty"`
	// Sliding is for how many more ticks it slides, and Slide how far.
	Sliding uint16 `json:",omitempty"`
	// Serial is that of the Path being followed.
	Serial uint32
	// Course is a digest of the orders that its Aim is from.
	Course uint32  `json:",omitempty"`
	Radius float32 `json:",omitempty"`
	// Time is how long it has been in its Phase.
	Time float32
	// Last is its position at the last tick.
	Last nav.Vec
	// ToGo is the distance at which it expects to stop or turn, or 0 if that is far off.
	ToGo float32
	// Lost is the ground that it has been pushed back, and Delay the time since it began to lose it.
	Lost, Delay float32 `json:",omitempty"`
	// Berth runs from 0 to 1, and says how wide it takes corners because of traffic.
	Berth float32 `json:",omitempty"`
	// Pause is the time until it may ask for another route, or on the last leg keep up with its goal.
	Pause float32 `json:",omitempty"`
	// Keep is how far out of range it stays while it is Queuing.
	Keep float32 `json:",omitempty"`
	// Nearest is the least that it has been out of range on its last leg, and Roamed how long it has sought a place since.
	Nearest, Roamed float32 `json:",omitempty"`
	// Level is the field's value at its last look.
	Level float32 `json:",omitempty"`
	// Company is a digest of those who stood at its Goal when it last looked for a better place.
	Company uint32 `json:",omitempty"`
	// Shove is the velocity at which it must clear a link's exit or an obstacle's way, or zero.
	Shove nav.Vec `json:",omitzero"`
	// Brink is the way off an obstacle's track that it is beside and must not step onto, or zero. Both last a tick.
	Brink [2]float32 `json:",omitzero"`
	Goal  Goal       `json:"Target,omitzero"`
	// Aim is the point that it walks to on a route or field, and its Post while it keeps to one.
	Aim nav.Vec `json:",omitzero"`
	// Spot is where the Advice leads, from the Goal.
	Spot nav.Vec `json:",omitzero"`
	// Beyond is a cell just past the agent that barred a field follower's way, or where one who flees last
	// saw the threat.
	Beyond nav.Cell `json:",omitzero"`
	Crowd  avoidance.Memory
	Slide  nav.Vec `json:",omitzero"`
	// Threading says that in this tick it makes for its place in a group by touch, and steers round nobody.
	Threading bool `json:",omitempty"`
	// Slid says that its Velocity is the last step of a slide, and so no momentum of its own.
	Slid bool `json:",omitempty"`
	// Leaping says that in this tick it heads for a point beyond a ledge.
	Leaping bool `json:"-"`
}

// UnmarshalJSON also reads the memory of saved world 1, which has flags in place of a Phase. An agent
// from there is New, and takes up its orders from its State and Path, unless a flag tells more.
func (a *Agent) UnmarshalJSON(data []byte) error {
	type current Agent
	saved := struct {
		*current
		Landed, Ousted bool
		End            nav.Vec `json:"Goal"`
	}{current: (*current)(a)}
	if err := json.Unmarshal(data, &saved); err != nil {
		return err
	}
	switch {
	case a.Phase > Driven || a.Lead > Field:
		*a = Agent{Serial: a.Serial}
	case saved.Landed:
		a.Phase = Crossing
	case saved.Ousted:
		a.Phase, a.Lead, a.Aim, a.Goal = Yielding, Path, saved.End, Goal{Kind: Sought, At: saved.End}
	}
	return nil
}
