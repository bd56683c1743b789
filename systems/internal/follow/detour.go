package follow

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
)

const (
	// An agent is stuck once it has stood for the longer of so many seconds and reaction times: more than
	// a turn at a busy door takes.
	stuckAfter, stuckReactions = 3, 15
	// setback is the ground, in radii, that an agent must lose for the loss to count against it.
	setback = 6
	// setbackPatience is how many times longer it bears lost ground than standing still. Backing out of
	// a passage takes a while.
	setbackPatience = 4
	// mostRetreats is how often on one trip it steps back from an agent that will not give way.
	mostRetreats = 4
	// retreatGrace is the share of its patience for which it is not yet stuck after that: time to turn away.
	retreatGrace = 0.5
	// wellPast is how far, in cells, it must then get past that place not to count as stuck.
	wellPast = 3
	// detourFor is the seconds after which an agent that is getting along has left that place behind.
	detourFor = 10
	// longestRetreat bounds, in seconds, the step back of a cell.
	longestRetreat = 10
)

// judgeProgress sets the State of an agent that is under way. It is stuck when it has stood for long,
// or has for much longer failed to win back ground that it was pushed off.
func (f *Follower) judgeProgress() {
	m := f.memory
	if m.Phase != memory.Backing && (m.Lost > 0 || f.moved.Dot(f.wished) < 0) {
		m.Lost = max(0, m.Lost-float32(f.moved.Dot(f.wished.Unit())))
	}
	if m.Lost == 0 {
		m.Delay = 0
	} else if m.Delay > 0 || float64(m.Lost) > setback*f.radius {
		m.Delay += float32(f.DT)
	}
	f.agent.State = components.Moving
	if float64(m.Crowd.Stalled) > stuckAfter || m.Delay > 0 {
		if limit := f.patience(); float64(m.Crowd.Stalled) > float64(limit) || m.Delay > setbackPatience*limit {
			f.agent.State = components.Stuck
		}
	}
}

// patience returns the seconds of standing after which the agent is stuck.
func (f *Follower) patience() float32 {
	return float32(max(stuckAfter, stuckReactions*f.reactionTime()))
}

// blocked reports whether the agent had better look for another way.
func (f *Follower) blocked() bool {
	return f.memory.Advice == memory.Barred || f.agent.State == components.Stuck && float64(f.memory.Crowd.Stalled) > float64(f.patience())
}

// seekDetour asks for a route round those who will not move. An agent that is up against one steps
// back first, because from within the same cell the best route would still lead past it.
func (f *Follower) seekDetour(path *components.Path) {
	m := f.memory
	if m.Advice == memory.Barred && m.Pause <= 0 && m.Tries < mostRetreats {
		f.backOff()
		m.Lost, m.Delay = float32(wellPast*f.cell), max(m.Delay, (setbackPatience-retreatGrace)*f.patience())
		f.agent.Preferred = f.agent.Preferred.Scale(-1)
		return
	}
	f.goAround()
	f.replan(path, f.patience())
}

// stepBack goes on backwards for a cell, and then asks for the route.
func (f *Follower) stepBack(path *components.Path) {
	f.agent.Preferred = f.wished.Unit().Scale(f.speed)
	if float64(f.memory.Time) >= min(f.cell/f.speed, longestRetreat) {
		f.goAround()
		f.replan(path, f.patience()/mostRetreats)
	}
}

// replan asks for a fresh route, unless it has lately, and then not again for some seconds.
func (f *Follower) replan(path *components.Path, pause float32) {
	m := f.memory
	if m.Pause > 0 {
		return
	}
	m.Pause = pause
	path.Replan = max(path.Replan, components.ReplanDirect)
	if m.Phase == memory.Detouring {
		path.Replan = components.ReplanAround
	}
}

// bypass returns the route that the planner keeps for an agent apart from its Path, and has it kept.
func (f *Follower) bypass() *components.Path {
	if f.outcome.NeedsBypass = true; f.orders.Bypass != nil {
		return f.orders.Bypass
	}
	f.spare = components.Path{}
	return &f.spare
}
