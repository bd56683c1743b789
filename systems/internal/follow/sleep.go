package follow

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// dozeAfter is the seconds of rest after which an agent falls asleep. By then avoidance has found that
// it overlaps nobody, even if it was coasting.
const dozeAfter = 0.25

// quiet reports whether an agent's orders are such that only a change in them can give it something to do.
func quiet(agent *components.Agent, orders *Orders) bool {
	m, path := memory.Open(&agent.Memory), orders.Path
	if orders.Requested || orders.Steered || orders.Field != nil || agent.Manual || agent.Pinned || m.Parked || m.Sliding > 0 {
		return false
	}
	if path == nil {
		return m.Lead == memory.Nothing && agent.State == components.Idle
	}
	return m.Lead == memory.Path && path.Serial == m.Serial && path.Status == nav.Found && path.Done() &&
		path.Destination.IsZero() && agent.State == components.Arrived
}

// sleepsOn reports whether a sleeping agent needs no leading in this tick, and else wakes it.
func (f *Follower) sleepsOn(agent *components.Agent, at nav.Vec, orders *Orders) bool {
	m := memory.Open(&agent.Memory)
	if !m.Asleep {
		return false
	}
	if at == m.Last && float32(agent.Radius) == m.Radius && uint8(agent.Kind) == m.Kind && agent.Preferred == (nav.Vec{}) && quiet(agent, orders) {
		return true
	}
	m.Asleep = false
	return false
}

// fallAsleep lets an agent sleep that has been resting undisturbed.
func (f *Follower) fallAsleep() {
	m, agent := f.memory, f.agent
	if m.Phase != memory.Resting || float64(m.Time) < max(dozeAfter, body.SurveyEvery*f.DT) || m.Tries > 0 || f.moved != (nav.Vec{}) || f.jumped {
		return
	}
	// A new size or kind takes a tick to tell on the others.
	m.Asleep = float32(agent.Radius) == m.Radius && uint8(agent.Kind) == m.Kind && quiet(agent, f.orders)
	m.Radius, m.Kind = float32(agent.Radius), uint8(agent.Kind)
}
