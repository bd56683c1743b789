package walk

import "github.com/archenav/arche-nav/components"

// setbackPatience is how many times longer an agent bears lost ground than standing still.
const setbackPatience = 4

// travel sets the State of an agent that is under way. It is stuck when it has stood for long,
// or has for much longer failed to win back ground that it was pushed off.
func (w *Walker) travel() {
	m := w.memory
	if m.Backing <= 0 && (m.Lost > 0 || w.moved.Dot(w.wished) < 0) {
		m.Lost = max(0, m.Lost-float32(w.moved.Dot(w.wished.Unit())))
	}
	if m.Lost == 0 {
		m.Delay = 0
	} else if m.Delay > 0 || float64(m.Lost) > 6*w.radius {
		m.Delay += float32(w.DT)
	}
	w.agent.State = components.Moving
	if m.Crowd.Stalled() > 0.5 || m.Delay > 0 {
		if limit := w.stuckAfter(); m.Crowd.Stalled() > float64(limit) || m.Delay > setbackPatience*limit {
			w.agent.State = components.Stuck
		}
	}
}

func (w *Walker) stuckAfter() float32 { return float32(max(3, 15*w.beat())) }

// blocked reports whether the agent had better look for another way.
func (w *Walker) blocked() bool {
	return w.memory.Barred || w.agent.State == components.Stuck && w.memory.Crowd.Stalled() > float64(w.stuckAfter())
}

// seekDetour asks for a route round those who will not move. An agent that is up against one steps
// back first, because from within the same cell the best route would still lead past it.
func (w *Walker) seekDetour(path *components.Path) {
	const retreats = 4
	m := w.memory
	m.Detour = true
	if m.Barred && m.Pause <= 0 && m.Retreats < retreats {
		m.Retreats++
		m.Backing = float32(min(w.cell/w.agent.MaxSpeed, 10))
		// Unless it now gets well past this place, it will soon count as stuck.
		m.Lost, m.Delay = float32(3*w.cell), max(m.Delay, (setbackPatience-0.5)*w.stuckAfter())
		w.agent.Preferred = w.agent.Preferred.Scale(-1)
		return
	}
	w.replan(path, w.stuckAfter())
}

func (w *Walker) backOff(path *components.Path) {
	w.agent.Preferred = w.wished.Unit().Scale(w.agent.MaxSpeed)
	if w.memory.Backing -= float32(w.DT); w.memory.Backing <= 0 {
		w.replan(path, w.stuckAfter()/4)
	}
}

// replan asks for a fresh route, unless it has lately, and then not again for some seconds.
func (w *Walker) replan(path *components.Path, pause float32) {
	m := w.memory
	if m.Pause > 0 {
		return
	}
	m.Pause = pause
	path.Replan = max(path.Replan, components.ReplanDirect)
	if m.Detour {
		path.Replan = components.ReplanAround
	}
}
