package follow

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// An agent with nowhere to go has a post: where it was put, or the point at which its route ended. It
// leaves that to make room, and walks back when the traffic has passed.
const (
	// atPost is how far from its post, in radii, an agent is content. That grows by lessParticular with each
	// walk back, so that close neighbours stop nudging each other.
	atPost, lessParticular = 0.1, 0.4
	// exactReturns is the number of walks back before it grows so.
	exactReturns = 2
	// mostReturns is the number of walks back after which it stays where it is.
	mostReturns = 5
	// calm is the seconds of rest after which those are forgotten.
	calm = 5
	// strollSpeed is the share of its speed at which it walks back: it is in no hurry.
	strollSpeed = 0.5
	// ousted is how far off its goal an agent no longer counts as Arrived: the more of so many cells and radii.
	oustedCells, oustedRadii = 3, 10
)

// idle keeps an agent that has no way to go at its post.
func (f *Follower) idle(lead memory.Lead) {
	m := f.memory
	if !m.Phase.AtPost() || m.Lead != lead || m.Goal.Kind != memory.NoGoal {
		f.forget()
		f.rest(f.at)
		m.Lead, m.Goal = lead, memory.Goal{}
	}
	f.agent.State = components.Idle
	if path := f.orders.Path; path != nil && path.Status == nav.TargetLost && path.Request.Claim && path.Request.Target.IsZero() {
		f.agent.State = components.Waiting // for a destination to come free
	}
	f.keepPost()
}

// keepGoal keeps an agent that has arrived at its post.
func (f *Follower) keepGoal() {
	f.keepPost()
	m := f.memory
	f.agent.State = components.Arrived
	if m.Phase != memory.Resting && m.Phase.AtPost() && f.at.Dist(m.Aim) > max(oustedCells*f.cell, oustedRadii*f.radius) {
		f.agent.State = components.Stuck
	}
}

func (f *Follower) keepPost() {
	m := f.memory
	if m.Phase == memory.Resting && f.moved == (nav.Vec{}) && !f.jumped {
		if m.Time > calm {
			m.Tries = 0
		}
		return
	}
	content := f.at.Dist(m.Aim) <= f.radius*(atPost+float64(lessParticular*float64(max(m.Tries, exactReturns)-exactReturns)))
	switch {
	case f.placed() || m.Phase == memory.Resting && f.steered():
		f.rest(f.at)
		m.Goal.At = f.at
	case m.Phase == memory.Returning:
		f.walkBack()
	case m.Phase == memory.Resting && m.Goal.Kind == memory.NoGoal && !m.Crowd.Yielding():
		f.rest(f.at) // it is only parting from another that was put on top of it
	case m.Phase == memory.Resting:
		if !content || m.Crowd.Yielding() {
			f.makeRoom()
		}
	case m.Advice == memory.Stay && m.Goal.Wanted() && m.Goal.At == m.Aim:
		f.queue(f.at.Dist(m.Aim)) // the goal is shared after all
		m.Tries = min(m.Tries, mostReturns) + 1
	case m.Advice == memory.Stay, m.Advice == memory.GoBack && m.Tries >= mostReturns:
		f.rest(f.at)
	case m.Advice == memory.GoBack && content:
		f.rest(m.Aim)
	case m.Advice == memory.GoBack:
		f.goBack()
		f.walkBack()
	}
}

// walkBack heads for the post: straight if it can, and otherwise by a bypass.
func (f *Follower) walkBack() {
	m := f.memory
	switch {
	case f.reached(m.Aim):
		f.rest(m.Aim)
		return
	case f.stalledFor(giveUpAfter):
		f.makeRoom()
		return
	case f.sees(m.Aim):
		f.goTo(m.Aim)
	default:
		path := f.bypass()
		if path.Request.Goal = m.Aim; path.Walkable() {
			post := m.Aim
			f.walk(path)
			m.Aim, m.Aiming = post, 0
		} else if m.Pause > 0 && path.Replan == components.NoReplan {
			f.makeRoom() // there is no way for now
		} else if f.orders.Bypass != nil {
			f.replan(path, stuckAfter)
		}
	}
	f.agent.Preferred = f.agent.Preferred.Limit(strollSpeed * f.speed)
}
