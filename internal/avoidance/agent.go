package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav"
)

// Agent is avoid.Agent, with what only the plugin needs besides.
type Agent struct {
	Position, Velocity nav.Vec
	Radius, Mass       float64
	Priority           int32 // see Rank
	// ID tells the agent from the others, and breaks ties.
	ID uint32
	// Chases is the ID of an agent that this one is closing on, unless 0. It neither steers round that one
	// nor pushes it.
	Chases uint32
	// MaxCost, unless 0, keeps its centre off cells that cost more, and more than the one it is on.
	MaxCost int16
	// OnCorners has it count as on the cell that lies half a cell down and to the right, for MaxCost.
	OnCorners bool
	// Grid says which of the crowd's grids it is on.
	Grid uint8
	// Gentle agents with little ToGo go by touch.
	Pinned, Gentle bool
	// Manual agents steer round nobody: they keep their Preferred velocity until they touch something.
	// Those of lower Priority never push them.
	Manual bool
	// Leaps lets one with a MaxCost drop from a ledge. Any other may wherever its wish leads over one.
	Leaps bool
	idle  bool
	// feeling says that it is gentle and on its last step, and goes by touch alone. Steering would shy from
	// a gap that it only just fits.
	feeling        bool
	MaxSpeed, ToGo float64
	Preferred      nav.Vec
}

// Rank returns a priority within its bounds.
func Rank(priority int) int32 { return int32(max(-maxPriority, min(priority, maxPriority))) }

func (a *Agent) valid() bool {
	sum := a.Position.Dot(a.Position) + a.Velocity.Dot(a.Velocity) + a.Preferred.Dot(a.Preferred) +
		float64(a.Radius*a.Radius) + float64(a.MaxSpeed*a.MaxSpeed)
	return sum <= math.MaxFloat32 && a.Radius >= 0 && a.MaxSpeed >= 0
}

// stride returns the length of the longest step that the agent can take.
func (a *Agent) stride(dt float64) float64 {
	if a.Pinned {
		return a.Velocity.Len() * dt
	}
	return a.MaxSpeed * dt
}

// body is an agent with what follows from it. It stays the same throughout a step, and fills three cache lines,
// of which most neighbours read two.
type body struct {
	heading nav.Vec // Preferred at unit length, or zero
	reach   float64 // the radius and the longest step
	Agent
	speed     float64 // the length of Preferred
	alertness float64 // reaction times a second: see formula.ReactionTime
	past      Bearing
}

// lastStep is the way, in radii, over which a gentle agent feels its way: a row in a packed crowd, and a little.
const lastStep = 3

// rounding is by how much a speed may pass its bound. Most are at it, and a closer test could not be predicted.
const rounding = 1 + 1e-12

// atMost is Vec.Limit, but for rounding.
func atMost(v nav.Vec, speed float64) nav.Vec {
	if square := v.Dot(v); square > rounding*speed*speed {
		return v.Scale(speed / math.Sqrt(square))
	}
	return v
}

// prepare derives the rest of a body from its Agent and memory.
func (b *body) prepare(m *Memory, dt float64) {
	b.reach, b.past = b.Radius+b.stride(dt), m.Bearing
	if b.MaxSpeed == 0 && !b.Pinned {
		b.Pinned, b.Velocity = true, nav.Vec{}
	}
	if b.Pinned {
		b.Preferred, b.past.Intent = b.Velocity, b.Velocity
	} else if b.Preferred = atMost(b.Preferred, b.MaxSpeed); m.Escaping != 0 {
		b.escape(m)
	}
	if !(b.Mass > 0 && b.Mass <= math.MaxFloat32) {
		b.Mass = 1
	}
	speed := b.Preferred.Len()
	b.speed, b.heading, b.idle = speed, b.Preferred.Scale(1/(speed+1e-300)), b.Preferred.Dot(b.Preferred) == 0
	b.alertness = 1 / formula.ReactionTime(b.Radius, b.MaxSpeed, dt)
	b.feeling = b.Gentle && b.ToGo > 0 && b.ToGo < lastStep*b.Radius
}

// chance returns a number from 0 to 1 that looks random but depends only on its arguments.
func chance(a, b uint64) float64 {
	return float64(float64(formula.Mix((a+1)*formula.Golden^b)>>11) / (1 << 53))
}
