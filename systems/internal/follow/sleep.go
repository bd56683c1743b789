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

// quiet reports whether an agent with a Path, which may be nil, and no other orders can only get something
// to do by a change.
func quiet(agent *components.Agent, path *components.Path) bool {
	m := memory.Open(&agent.Memory)
	if agent.Manual || agent.Pinned || m.Parked || m.Sliding > 0 {
		return false
	}
	if path == nil {
		return m.Lead == memory.Nothing && agent.State == components.Idle
	}
	return m.Lead == memory.Path && path.Serial == m.Serial && path.Status == nav.Found && path.Next >= len(path.Points) &&
		path.Destination.IsZero() && agent.State == components.Arrived
}

// onlyPath reports whether there are no orders but a Path, if that.
func (o *Orders) onlyPath() bool { return !o.Requested && !o.Steered && o.Field == nil }

// SleepsOn reports whether an agent is asleep and needs no Lead in this tick, if it has no orders but a Path.
func SleepsOn(agent *components.Agent, at nav.Vec, path *components.Path) bool {
	m := memory.Open(&agent.Memory)
	return m.Asleep && at == m.Last && float32(agent.Radius) == m.Radius && uint8(agent.Kind) == m.Kind &&
		agent.Preferred == (nav.Vec{}) && quiet(agent, path)
}

// fallAsleep lets an agent sleep that has been resting undisturbed.
func (f *Follower) fallAsleep() {
	m, agent := f.memory, f.agent
	if m.Phase != memory.Resting || float64(m.Time) < max(dozeAfter, body.SurveyEvery*f.DT) || m.Tries > 0 || f.moved != (nav.Vec{}) || f.jumped {
		return
	}
	// A new size or kind takes a tick to tell on the others.
	m.Asleep = float32(agent.Radius) == m.Radius && uint8(agent.Kind) == m.Kind && f.orders.onlyPath() && quiet(agent, f.orders.Path)
	m.Radius, m.Kind = float32(agent.Radius), uint8(agent.Kind)
}
