package follow

import (
	"math"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// sourceEvery is the number of surveys between a follower's checks of which far source its field leads to. That takes a
// step for each cell, so it waits until it has saved up sourceSteps a tick, though at most longestWait surveys.
const sourceEvery, sourceSteps, longestWait = 8 * lookEvery, 2, 16 * 8 * lookEvery

// findSource makes the goal the source that the field leads to from a cell: at once if that is near or is the
// only one, and else in the agent's turn.
func (f *Follower) findSource(cell nav.Cell, near bool) {
	field, height := f.orders.Field, f.guide.Height(cell)
	switch near = near || height*f.cell <= f.guide.Within; {
	case !near && !field.Sole().IsZero() && !math.IsInf(height, 0):
		f.seekSource(field.Sole(), true)
	case near || f.sourceDue(height):
		f.seekSource(field.Nearest(f.at, f.point(cell)))
	}
}

// sourceDue reports whether it is the agent's turn to follow the field to its end, so many cells away.
func (f *Follower) sourceDue(cells float64) bool {
	m, surveys := f.memory, uint64(lookEvery)
	if m.Phase.LastLeg() && cells <= seekAhead {
		return true
	}
	if m.Goal.Kind != memory.NoGoal && !m.Phase.LastLeg() {
		surveys = sourceEvery
	}
	for float64(surveys*body.SurveyEvery*sourceSteps) < cells && surveys < longestWait {
		surveys *= 2
	}
	return f.every(surveys)
}

// seekSource makes a source the goal, if there is one.
func (f *Follower) seekSource(source ecs.Entity, ok bool) {
	goal := &f.memory.Goal
	if ok && source == goal.Entity && goal.Wanted() {
		return
	}
	*goal = memory.Goal{}
	if place := f.Locate(source); ok && place != nil && place.Center.Finite() {
		*goal = memory.Goal{Kind: memory.Sought, Entity: source, At: place.Center}
	}
}

// locateSource is locate for a field's goal, whose range is a walking distance. It drops a goal that is gone.
func (f *Follower) locateSource() bool {
	goal, drift := &f.memory.Goal, f.drift
	if goal.Kind == memory.NoGoal {
		return false
	}
	if within := f.guide.Within; goal.Wanted() && !goal.Entity.IsZero() {
		goal.Within, goal.InSight = 0, false
		if within > 0 && within <= math.MaxFloat64 {
			// In sight, the walk is the straight line. Out of sight, the field knows it.
			goal.Within, goal.InSight = within, !(f.orders.Field.Sample(f.at)*f.cell <= within)
		}
	}
	again := f.located && goal.Entity == f.locatedEntity
	if !f.locate() {
		*goal = memory.Goal{}
		return false
	}
	if f.located, f.locatedEntity = true, goal.Entity; again {
		f.drift = drift
	}
	return true
}
