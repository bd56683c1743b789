package crowd

import (
	"github.com/archenav/arche-nav/internal/avoidance"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// keepMomentum readies an agent with inertia, which may be faster than its ground or the game now allow.
func keepMomentum(b *avoidance.Agent, m *memory.Agent) {
	if m.Crowd.Coasting = 0; b.MaxSpeed > 0 {
		b.Preferred, b.MaxSpeed = b.Preferred.Limit(b.MaxSpeed), max(b.MaxSpeed, b.Velocity.Len())
	}
}

// drive returns the velocity that a member with inertia reaches, when it has just chosen one.
func (c *Crowd) drive(worker int, member *Member, chosen nav.Vec) nav.Vec {
	agent := member.Agent
	in := avoidance.Inertia{MaxAccel: agent.MaxAccel, TurnRate: agent.TurnRate, Speed: body.Speed(agent)}
	if in.TurnRate > 0 {
		in.Outlook = body.Outlook(agent, member.At)
		in.Facing = body.Facing(agent, in.Outlook)
	}
	v := c.workers[worker].Drive(chosen, &in, &member.memory().Crowd)
	if in.TurnRate > 0 {
		agent.Facing = in.Facing
	}
	return v
}
