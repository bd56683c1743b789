package walk

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// surveyed is how many cells ahead a follower looks for the place where the field ends.
const surveyed = 48

// followField leads the agent by a field, and reports whether it has just arrived.
func (w *Walker) followField(orders *Orders) bool {
	m, guide, survey := w.memory, &orders.Guide, orders.Survey
	if !m.ByField {
		w.stop(components.Moving)
		m.ByField, m.Detour = true, false
	}
	detour := m.Detour
	m.Detour = false // unless it travels on
	m.Landed, m.Chasing = false, !guide.Flee
	cell, ok := w.fieldCell(guide, w.at)
	if !ok {
		w.stop(components.Idle)
		return false
	}
	if w.content(guide, cell) {
		w.locate(guide, cell, survey && !guide.Flee)
		return w.arrive()
	}
	step, more := guide.next(w.grid, cell)
	if !more && !guide.reaches(cell) {
		w.stop(components.Idle)
		return false
	}
	if !more && guide.cut(cell) {
		w.stop(components.Waiting)
		return false
	}
	if !more {
		return w.endAt(guide, cell)
	}
	w.locate(guide, cell, survey && (m.Crowded || w.strained()))
	if m.Crowded {
		return w.arrive()
	}
	w.travel()
	if m.Detour = detour; !w.goRound(guide, cell, step, orders.Bypass) {
		w.descend(guide, cell, step)
	}
	return false
}

// fieldCell returns the cell whose value counts for the agent at a point.
func (w *Walker) fieldCell(guide *Guide, at nav.Vec) (nav.Cell, bool) {
	return w.grid.CellFor(at, guide.radius())
}

// content reports whether the agent is as near to the sources, or as far from them, as it wants.
func (w *Walker) content(guide *Guide, cell nav.Cell) bool {
	if guide.Distance == nil || !(guide.Within > 0) {
		return false
	}
	slack := 0.0
	if w.agent.State == components.Arrived && !guide.Flee {
		slack = w.cell // a nudge does not set it off again
	}
	return guide.Flee == (guide.Distance.At(cell)*w.cell > guide.Within+slack)
}

// endAt brings the agent to rest in the cell where the field ends.
func (w *Walker) endAt(guide *Guide, cell nav.Cell) bool {
	m := w.memory
	point := w.grid.PointFor(cell, guide.radius())
	stays := w.agent.State == components.Arrived || m.Crowded && m.Goal == point
	m.Goal, m.HasGoal, m.Crowded = point, true, stays
	if stays || w.reached(point) || w.strained() {
		m.Crowded = true
		return w.arrive()
	}
	w.travel()
	w.head(point)
	m.ToGo = float32(w.at.Dist(point))
	return false
}

// locate keeps the agent's Goal at the place where the field ends, if that is near. It looks afresh
// when asked to, and otherwise only notices when the field no longer ends there.
func (w *Walker) locate(guide *Guide, cell nav.Cell, afresh bool) {
	m := w.memory
	if !afresh {
		if m.HasGoal {
			end, _ := w.fieldCell(guide, m.Goal)
			if _, more := guide.next(w.grid, end); more {
				m.HasGoal, m.Crowded = false, false
			}
		}
		return
	}
	for range surveyed {
		step, more := guide.next(w.grid, cell)
		if step.Link || !more && guide.cut(cell) {
			break
		}
		if !more {
			goal := w.grid.PointFor(cell, guide.radius())
			m.Goal, m.HasGoal, m.Crowded = goal, true, m.Crowded && goal == m.Goal
			return
		}
		cell = step.Cell
	}
	m.HasGoal, m.Crowded = false, false
}

// descend heads down the field: by its smooth direction where that is safe, and otherwise from
// cell to cell, which always leads on.
func (w *Walker) descend(guide *Guide, cell nav.Cell, step nav.Step) {
	radius := guide.radius()
	aim := w.grid.PointFor(step.Cell, radius)
	if step.Link {
		entrance := w.grid.PointFor(cell, radius)
		if link, ok := w.grid.LinkBetween(cell, step.Cell); ok && w.atEntrance(entrance) {
			w.enter(link, aim)
		} else {
			w.head(entrance)
		}
		return
	}
	if !w.grid.FourWay() && w.stride < w.cell/2 && w.memory.Crowd.Stalled() < 2*w.beat() {
		if direction := guide.Direction(w.at); direction.Dot(aim.Sub(w.at)) > 0 {
			w.agent.Preferred = direction.Scale(w.agent.MaxSpeed)
			return
		}
	}
	for n := 0; n < surveyed && w.at.Dist(aim) < w.stride; n++ {
		further, more := guide.next(w.grid, step.Cell)
		point := w.grid.PointFor(further.Cell, radius)
		if !more || further.Link || !w.sees(point) || w.grid.FourWay() && point.X != w.at.X && point.Y != w.at.Y {
			break
		}
		aim, step = point, further
	}
	w.head(aim)
}
