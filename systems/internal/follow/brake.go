package follow

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// An agent with inertia wishes for no more speed than it can shed before the next corners and its goal.
// Avoidance holds it to its limits, and keeps it from walls.
const (
	// braking is the share of its acceleration that it plans to brake with. The rest is for steering.
	braking = 0.8
	// swing is how far, in radii, it lets a corner carry it off its way.
	swing = 1
	// mostCorners bounds how many corners it looks ahead.
	mostCorners = 16
	// beyondAim is how many cells of a field past its aim tell how sharply that turns there.
	beyondAim = 2
)

// brake lowers the Preferred speed of an agent with inertia.
func (f *Follower) brake() {
	m, agent := f.memory, f.agent
	if m.Aiming = 0; !(agent.MaxAccel > 0) || agent.Manual || agent.Preferred == (nav.Vec{}) || m.Shove != (nav.Vec{}) {
		return
	}
	// A goal that draws away leaves more room.
	most, away := f.speed, max(0, f.drift.Dot(agent.Preferred.Unit()))
	stop := func(way float64) float64 { return f.speedFor(way-away, 0) + away/f.DT }
	underWay := m.Phase == memory.Travelling || m.Phase == memory.Detouring
	switch path := f.orders.Path; {
	case underWay && m.Lead == memory.Path && path != nil && path.Walkable() && !path.Done():
		most = f.speedOnRoute(path, away/f.DT)
	case m.ToGo > 0:
		most = stop(float64(m.ToGo))
	case underWay && m.Lead == memory.Field:
		most = f.speedOnField()
		if m.Goal.Wanted() {
			most = min(most, stop(max(f.at.Dist(m.Goal.At)-m.Goal.Within, f.at.Dist(m.Aim))))
		}
	}
	if f.leg > 0 && f.drift == (nav.Vec{}) {
		most = min(most, f.speedFor(f.leg, 0))
	}
	agent.Preferred = agent.Preferred.Limit(most)
}

// speedFor returns the highest speed from which the agent can slow to another within a way, tick by tick.
func (f *Follower) speedFor(way, then float64) float64 {
	accel := float64(braking * min(f.agent.MaxAccel, math.MaxFloat32))
	half := float64(accel * f.DT / 2)
	// The root of v² + 2·half·v = room, in the form that keeps its digits.
	room := float64(then*(then+2*half)) + float64(2*accel*max(way, 0))
	return room / (math.Sqrt(float64(half*half)+room) + half)
}

// cornerSpeed returns the speed at which the agent can turn between two unit headings.
func (f *Follower) cornerSpeed(in, out nav.Vec) float64 {
	bend := in.Dist(out)
	if f.grid.FourWay() && bend > 1 {
		return 0
	}
	room := float64(swing * f.radius)
	speed := math.Sqrt(2*min(f.agent.MaxAccel, math.MaxFloat32)*room) / max(bend, 1e-9)
	if f.agent.TurnRate > 0 {
		speed = min(speed, 2*room*f.agent.TurnRate/max(bend*bend, 1e-9))
	}
	return min(speed, f.speed)
}

// speedOnRoute returns the most that the corners, links and end of a route allow. It may end at some speed.
func (f *Follower) speedOnRoute(path *components.Path, end float64) float64 {
	most, way, from := f.speed, 0.0, f.at
	heading := f.agent.Preferred.Unit()
	for i := path.Next; i < min(len(path.Points), path.Next+mostCorners); i++ {
		corner := path.Points[i]
		if way += from.Dist(corner); f.speedFor(way, 0) >= most {
			break
		}
		if i == len(path.Points)-1 {
			return min(most, f.speedFor(way, 0)+end)
		}
		if _, entrance := path.LinkTo(i + 1); entrance {
			return min(most, f.speedFor(way, 0))
		}
		if out := path.Points[i+1].Sub(corner).Unit(); out != (nav.Vec{}) {
			most = min(most, f.speedFor(way, f.cornerSpeed(heading, out)))
			// Corners close together are one bend.
			if corner.Dist(path.Points[i+1]) > f.lookahead() {
				heading = out
			}
		}
		from = corner
	}
	return most
}

// speedOnField returns the most that the field's turn at the agent's aim allows.
func (f *Follower) speedOnField() float64 {
	aim := f.memory.Aim
	cell, _ := f.grid.CellFor(aim, f.guide.Radius())
	beyond := f.guide.Ahead(f.grid, cell, beyondAim)
	if beyond == cell {
		return f.speedFor(f.at.Dist(aim), 0)
	}
	return f.speedFor(f.at.Dist(aim), f.cornerSpeed(f.agent.Preferred.Unit(), f.point(beyond).Sub(aim).Unit()))
}
