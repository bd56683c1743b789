package follow

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// roundabout is how many times the straight line, plus its last leg, the rest of a route may be for the
// crowd at the goal to take over. A longer one has its reasons.
const roundabout = 2

// followPath leads the agent by a walkable path.
func (f *Follower) followPath(path *components.Path) {
	m := f.memory
	if len(path.Points) == 0 {
		f.idle(memory.Nothing)
		return
	}
	if f.adopt(path); path.Via {
		f.passThrough(path)
		return
	}
	if m.Phase.AtPost() {
		f.keepGoal()
		return
	}
	// Most travellers are far from a point to stand on, and need no region.
	ranged := !m.Goal.Entity.IsZero() || m.Goal.Within > 0
	if (ranged || m.Phase.LastLeg() || f.advised() || path.Next >= len(path.Points)-1) && !f.locate() {
		f.agent.State = components.Waiting // the planner is about to notice
		return
	}
	if !m.Phase.LastLeg() && m.Phase != memory.Waiting && f.endsHere(path, ranged) {
		f.closeIn()
	}
	if m.Phase.LastLeg() && f.lastLeg() {
		if m.Phase == memory.Approaching && !path.Done() && f.blocked() {
			f.seekDetour(path)
		}
		return
	}
	f.travel(path)
}

// adopt notices a new route, and the end of a link on the old one.
func (f *Follower) adopt(path *components.Path) {
	m := f.memory
	path.Next = max(path.Next, 0)
	// Paths that the game makes or copies may share a Serial.
	changed := path.Serial != m.Serial || !path.Done() && m.Phase != memory.Crossing && (m.Phase.AtPost() || f.agent.State == components.Arrived) ||
		path.Serial == 0 && m.Lead == memory.Path && !path.Done() && m.Goal.At != path.Points[len(path.Points)-1]
	if !changed && m.Lead == memory.Path && m.Phase != memory.Crossing && (m.Phase != memory.Waiting || path.Done() && path.Replan != components.NoReplan) {
		return
	}
	if _, onLink := path.LinkTo(path.Next); onLink && !changed && m.Phase == memory.Crossing {
		path.Next++
		f.jumped = false
	}
	f.takeGoal(path)
	m.Ground = 0
	switch {
	case !changed && path.Done() && m.Phase != memory.Crossing && m.Phase != memory.Waiting:
		// It walked this one before the game, a field or a load took over.
		m.Lead = memory.Path
		if f.rest(f.at); !m.Goal.Entity.IsZero() {
			f.queue(0)
		}
	case changed && path.Replans == 0 || m.Lead != memory.Path:
		f.setOff(memory.Path)
	case m.Phase == memory.Detouring:
		m.Advice = memory.Proceed
	case m.Phase != memory.Backing:
		f.travelOn()
	}
	m.Serial = path.Serial
}

// takeGoal makes the goal what a path was asked to lead to, or its end if that is a point to stand on.
func (f *Follower) takeGoal(path *components.Path) {
	request, goal := &path.Request, &f.memory.Goal
	if path.Via {
		*goal = memory.Goal{At: path.Points[len(path.Points)-1]} // nobody wants a place there
		return
	}
	if path.Status != nav.Found || path.Destination.IsZero() && !(request.Within > 0) {
		*goal = memory.Goal{Kind: memory.Sought, At: path.Points[len(path.Points)-1]}
		// A route along the axes ends well inside its cell, and the last leg can do better.
		if f.grid.FourWay() && path.Status == nav.Found && path.Serial != 0 && f.grid.LineOfSight(goal.At, request.Goal, f.radius) {
			goal.At = request.Goal
		}
		return
	}
	at := request.Goal
	if !goal.Entity.IsZero() && goal.Entity == path.Destination && goal.Kind != memory.NoGoal {
		at = goal.At // so that its pace is still known
	}
	*goal = memory.Goal{Kind: memory.Sought, Entity: path.Destination, At: at, Within: request.Within, InSight: request.InSight}
}

// endsHere reports whether the last leg takes over from a route.
func (f *Follower) endsHere(path *components.Path, ranged bool) bool {
	last := len(path.Points) - 1
	switch {
	case f.advised():
		return path.Done() || remaining(path, f.at) < float64(roundabout*f.at.Dist(f.region.Center))+f.lastLegLength()
	case !ranged && path.Next < last:
		return false
	}
	if _, onLink := path.LinkTo(path.Next); onLink {
		return false
	}
	return f.mayCloseIn()
}

// travel walks the route.
func (f *Follower) travel(path *components.Path) {
	m := f.memory
	if path.Done() || path.Next == len(path.Points)-1 && f.reached(path.Points[path.Next]) {
		if _, onLink := path.LinkTo(path.Next); !onLink {
			f.runOut(path)
			return
		}
	}
	f.advance(path)
	if link, ok := path.LinkTo(path.Next); ok {
		f.takeLink(link, path.Points[path.Next])
		return
	}
	if f.judgeProgress(); m.Phase == memory.Backing {
		f.stepBack(path)
		return
	}
	if f.walkStretch(path); f.blocked() {
		f.seekDetour(path)
	} else if m.Phase == memory.Detouring && m.Lost == 0 && m.Pause <= 0 && m.Time > detourFor && !f.strained() {
		f.travelOn()
	}
}

// passThrough leads the agent by a route to a waypoint. The next leg usually comes before it ends.
func (f *Follower) passThrough(path *components.Path) {
	if _, onLink := path.LinkTo(path.Next); path.Done() || !onLink && path.Next == len(path.Points)-1 && f.reached(path.Points[path.Next]) {
		path.Replan = max(path.Replan, components.ReplanDirect) // if no trip leads on, the answer ends here
		f.wait()
		return
	}
	if f.memory.Phase.AtPost() {
		f.setOff(memory.Path)
	}
	f.travel(path)
}

// runOut handles an agent that has come to the end of its route, and is not in range.
func (f *Follower) runOut(path *components.Path) {
	m := f.memory
	if f.locate(); !path.Done() && (m.Goal.Entity.IsZero() || m.Goal.At == path.Request.Goal) {
		f.queue(f.region.Excess(f.at)) // no route leads nearer
		return
	}
	path.Next, path.Replan = len(path.Points), max(path.Replan, components.ReplanDirect)
	if m.Phase == memory.Waiting {
		f.agent.State = components.Waiting
		return
	}
	f.walkOn()
}

// remaining returns the length of the rest of the route.
func remaining(path *components.Path, from nav.Vec) (length float64) {
	for _, p := range path.Points[path.Next:] {
		length, from = length+from.Dist(p), p
	}
	return length
}
