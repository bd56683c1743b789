package walk

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// returns is what Memory.Returns counts down from. An agent strolls back until it is at 1, and
// comes back from far away unless it is 0.
const returns = 7

// finish ends the route. Only an agent that has its goal to itself will walk back to it.
func (w *Walker) finish(path *components.Path) bool {
	m := w.memory
	path.Next, path.Replan = len(path.Points), components.NoReplan
	switch {
	case m.Crowded || m.Chasing || path.Request.Within > 0:
		m.Returns = 0
	case !m.Ousted:
		m.Returns = returns
	}
	m.ToGo, m.Crowded = 0, false
	return w.arrive()
}

// rest keeps an agent at the end of its route. One that is nudged off it strolls back when the
// traffic has passed. One that is pushed far away has no longer arrived, and plans its way back.
func (w *Walker) rest(path *components.Path) bool {
	m := w.memory
	far := m.Returns > 0 && w.at.Dist(m.Goal) > max(3*w.cell, 10*w.radius)
	if m.Returning && (far || !w.grid.LineOfSight(w.at, m.Goal, 0)) {
		m.Returning, m.Ousted, m.Pause = false, true, 0
		w.agent.State = components.Waiting
		w.replan(path, 0)
	}
	if m.Ousted && path.Replan != components.NoReplan {
		return false
	}
	if far {
		w.agent.State, m.Ousted = components.Stuck, true
		return false
	}
	if m.Returning = m.Returning && !w.reached(m.Goal) && m.Crowd.Stalled() < 4*w.beat(); m.Returning {
		m.ToGo = float32(w.at.Dist(m.Goal))
		w.head(m.Goal)
		w.agent.Preferred = w.agent.Preferred.Limit(w.agent.MaxSpeed / 2)
	}
	return w.arrive()
}

// surveyRest lets an agent that has arrived go on: back to a goal that it was pushed off, once the
// traffic has passed, or on down its field once those before it have left.
func (t *Throng) surveyRest(i int, m *memory.Agent) {
	me := &t.bodies[i]
	off := me.Position.Dist(m.Goal)
	if !m.HasGoal || off < me.Radius/2 {
		return
	}
	if m.ByField && m.Crowded && off > 3*me.Radius {
		m.Crowded = t.someone(me.Position, 4*me.Radius, func(j int) bool { return t.restsBefore(j, i) })
	}
	// It grows less particular each time, so that close neighbours stop nudging each other.
	if m.Returns <= 1 && !m.Ousted || m.Returning || off < me.Radius/2*float64(1+returns-m.Returns) {
		return
	}
	if t.someone(m.Goal, me.Radius, func(j int) bool { return t.restsBefore(j, i) }) {
		m.Returns = 0 // the goal is shared after all
		return
	}
	traffic := t.someone(me.Position, 6*me.Radius, func(j int) bool {
		return t.trips[j].state != components.Arrived && t.bodies[j].Preferred != nav.Vec{}
	})
	if !traffic {
		m.Returning = true
		if !m.Ousted {
			m.Returns--
		}
	}
}
