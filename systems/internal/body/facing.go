package body

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

const (
	// facingLag is the seconds by which Facing trails a small turn: enough to hide the jostling of a crowd.
	facingLag = 0.08
	// facingSlack is the sine of an angle that is not worth turning by.
	facingSlack = 1e-3
	// walksAside is the share of its speed from which an agent that makes room turns to where it goes.
	walksAside = 0.4
)

// Outlook returns the way that an agent at a point would like to face, at any length, or zero for any way.
func Outlook(agent *components.Agent, at nav.Vec) nav.Vec {
	switch m := memory.Open(&agent.Memory); {
	case m.Sliding > 0:
	case agent.State == components.OnLink:
		return agent.Crossing.To.Sub(agent.Crossing.From)
	case agent.InRange && !m.Goal.Entity.IsZero() && !agent.Manual:
		return m.Goal.At.Sub(at)
	case agent.Preferred != nav.Vec{}:
		// With its wish counted twice, one that is pushed back does not turn about.
		return agent.Velocity.Add(agent.Preferred.Scale(2))
	case agent.Pinned, m.Crowd.Yielding() && agent.Velocity.Len() > walksAside*agent.MaxSpeed:
		return agent.Velocity
	}
	return nav.Vec{}
}

// Facing returns an agent's Facing at length 1. One that has none yet gets the first of a way and +X.
func Facing(agent *components.Agent, way nav.Vec) nav.Vec {
	facing := agent.Facing
	if isUnit(facing) {
		return facing
	}
	for _, v := range [...]nav.Vec{facing, way} {
		if square := v.Dot(v); square > 1e-100 && square < 1e100 {
			return v.Unit()
		}
	}
	return nav.Vec{X: 1}
}

func isUnit(v nav.Vec) bool { return math.Abs(v.Dot(v)-1) < 1e-9 }

// TurnShare returns the share of a small angle by which [Face] turns in a tick of dt seconds.
func TurnShare(dt float64) float64 { return dt / (dt + facingLag) }

// Face turns an agent that has no TurnRate towards its outlook.
func Face(agent *components.Agent, at nav.Vec, share float64) {
	// Most agents simply walk, and this spares them the calls.
	facing, way := agent.Facing, agent.Velocity.Add(agent.Preferred.Scale(2))
	if agent.InRange || agent.State != components.Moving || agent.Preferred == (nav.Vec{}) || memory.Open(&agent.Memory).Sliding > 0 || !isUnit(facing) {
		way = Outlook(agent, at)
		facing = Facing(agent, way)
	}
	along, across := facing.Dot(way), facing.Cross(way)
	// The tangent of half the turn is rise over run. From that, its sine and cosine take one division.
	rise, run := float64(share*across), float64(2*along)+math.Abs(across)
	if along < 0 {
		rise, run, across = math.Copysign(share, across), 1, 1
	}
	if square := float64(rise*rise) + float64(run*run); math.Abs(across) > facingSlack*along && square > 1e-200 && square < 1e200 {
		k := float64(2 * rise / square)
		facing = facing.Scale(1 - float64(k*rise)).Add(facing.Perp().Scale(k * run))
	}
	agent.Facing = facing
}
