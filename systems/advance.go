package systems

import (
	"math"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav"
)

// earlyTick is the share of a tick by which one may run early, so that frames of just a tick each run one,
// however they were rounded.
const earlyTick = 1e-4

// frame is how far the game's time has got between two ticks.
type frame struct {
	Due   float64 // the share of the next tick
	Paced bool    // Advance has been called
}

// Advance moves the game on by the seconds of a frame, for a loop that does not run at [Config.TPS]. It runs the
// ticks that are due, each an Update and then [Config.EachTick], and returns how many. Scale the seconds for slow
// motion; zero pauses, as does a negative number or NaN. [Config.LongestFrame] is the most that counts.
//
// The state after so many ticks does not depend on the frames that they fell in. Afterwards
// [FollowSystem.Arrivals] lists the arrivals of all these ticks, and none if none ran.
func (p *Plugin) Advance(w *ecs.World, seconds float64) (ticks int) {
	e := p.env
	if p.advancing || e.updating {
		misuse("Advance was called during a tick; call it only from the game's loop")
	}
	if e.resource == nil || w == e.world {
		p.Initialize(w)
	}
	p.advancing, p.arrivals = true, p.arrivals[:0]
	defer func() { p.advancing = false }()
	clock := &e.resource.frame
	if clock.Paced = true; seconds > 0 {
		clock.Due += min(float64(min(seconds, e.config.LongestFrame+e.dt)*e.config.TPS), max(float64(e.config.LongestFrame*e.config.TPS), 1))
	}
	due := math.Floor(clock.Due + earlyTick)
	for clock.Due -= due; float64(ticks) < due; ticks++ {
		p.Update(w)
		p.arrivals = append(p.arrivals, p.Following.arrivals...)
		if e.config.EachTick != nil {
			e.config.EachTick(w)
		}
		if !e.owns(w) || clock != &e.resource.frame {
			return ticks + 1 // the game has started over
		}
	}
	p.Following.arrivals = append(p.Following.arrivals[:0], p.arrivals...)
	return ticks
}

// DrawPosition returns where to draw an entity after [Plugin.Advance]: for an agent, as far from its last position
// to its present one as the frame is from one tick to the next. One on a link is on its way across.
// It reports false for an entity that is dead or has no position.
func (p *Plugin) DrawPosition(entity ecs.Entity) (nav.Vec, bool) {
	e := p.env
	at, ok := p.Position(entity)
	if !ok || e.resource == nil || e.agent(entity) == nil {
		return at, ok
	}
	agent, early := e.agent(entity), 0.0
	if clock := e.resource.frame; clock.Paced {
		early = float64((1 - max(clock.Due, 0)) * e.dt)
	}
	if crossing := agent.Crossing; agent.State == components.OnLink {
		if crossing.Seconds > 0 && crossing.Progress < 1 {
			crossing.Progress = max(crossing.Progress-early/crossing.Seconds, 0)
		}
		if formula.Finite(crossing.Progress) {
			return crossing.Point(), true
		}
	}
	if !agent.Velocity.Finite() {
		return at, true
	}
	return at.Sub(agent.Velocity.Scale(early)), true
}
