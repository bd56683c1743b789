// Package walk decides where an agent wants to go in one tick: along a path, down a field, over a
// link or nowhere. It works on plain components and knows no world.
package walk

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

const (
	defaultRadius = 0.3 // cells
	// graze is how far, in cells, a disc may reach into a wall and still count as clear of it.
	graze = 0.012
	// exact is the distance, in cells, within which two points count as one. It allows for
	// positions that are kept as float32.
	exact = 2e-3
	// heldUp is the strain from which an agent counts as being in a throng.
	heldUp = 0.25
)

// Radius returns the radius that an agent plans and moves with.
func Radius(agent *components.Agent, grid *nav.Grid) float64 {
	if agent.Radius == 0 && grid != nil {
		return defaultRadius * grid.CellSize()
	}
	return agent.Radius
}

// Valid reports whether an agent at a position can take part at all.
func Valid(agent *components.Agent, at nav.Vec, grid *nav.Grid) bool {
	return grid != nil && agent.Radius >= 0 && agent.Radius <= nav.MaxRadius*grid.CellSize() &&
		agent.MaxSpeed >= 0 && agent.MaxSpeed+math.Abs(at.X)+math.Abs(at.Y) < 1e15
}

// Fixed reports whether an agent never gives way.
func Fixed(agent *components.Agent) bool { return agent.Pinned || agent.MaxSpeed == 0 }

// Walker leads one agent at a time. Set the exported fields, then call Lead for each agent.
type Walker struct {
	// DT is the length of a tick in seconds.
	DT float64
	// LinkSeconds gives the time that a link takes. Nil means none.
	LinkSeconds func(nav.Link) float64

	agent  *components.Agent
	memory *memory.Agent
	grid   *nav.Grid
	at     nav.Vec
	moved  nav.Vec // since the last tick
	wished nav.Vec // Preferred at the last tick
	jumped bool    // it has moved farther than it can walk
	radius float64
	cell   float64 // the side of a cell
	stride float64 // the longest step

	fetched float64 // keeps Prefetch from being optimised away
}

// Orders is what an agent has been told to do.
type Orders struct {
	// Path may be nil.
	Path *components.Path
	// Chase says that the Path leads to another agent.
	Chase bool
	// Requested says that a PathRequest is waiting.
	Requested bool
	// Guide is the field to follow, if any.
	Guide Guide
	// Bypass is the same one from tick to tick, once NeedsBypass has asked for it.
	Bypass *Bypass
	// Survey allows the costlier checks that need be made only every few ticks.
	Survey bool
}

// Lead sets the agent's Preferred velocity and State, and reports whether it has just arrived.
func (w *Walker) Lead(agent *components.Agent, at nav.Vec, grid *nav.Grid, orders *Orders) (arrived bool) {
	if !Valid(agent, at, grid) {
		agent.State, agent.Velocity, agent.Preferred = components.Idle, nav.Vec{}, nav.Vec{}
		*memory.Open(&agent.Memory) = memory.Agent{}
		if path := orders.Path; path != nil && path.Walkable() {
			path.Replan = components.ReplanDirect // the answer will say what is wrong
		}
		return false
	}
	w.begin(agent, at, grid)
	switch path := orders.Path; {
	case agent.Pinned:
		w.standAside()
	case agent.State == components.OnLink:
		w.cross()
	case agent.Manual:
		w.obey()
	case orders.Requested || path != nil && path.Status == nav.Pending && path.Replan != components.NoReplan:
		agent.State, w.memory.HasGoal = components.Waiting, false
	case path != nil && path.Walkable() && (!path.Done() || !orders.Guide.Leads() || path.Serial != w.memory.Serial):
		w.memory.Chasing = orders.Chase
		return w.followPath(path)
	case orders.Guide.Leads():
		return w.followField(orders)
	default:
		w.stop(components.Idle)
	}
	return false
}

func (w *Walker) begin(agent *components.Agent, at nav.Vec, grid *nav.Grid) {
	m := memory.Open(&agent.Memory)
	w.agent, w.memory, w.grid, w.at = agent, m, grid, at
	w.radius, w.cell, w.stride = Radius(agent, grid), grid.CellSize(), agent.MaxSpeed*w.DT
	w.moved, w.wished = at.Sub(m.Last), agent.Preferred
	leap := 2*w.stride + w.cell
	if w.jumped = !m.Seen || w.moved.Dot(w.moved) > leap*leap; w.jumped {
		w.moved, m.Lost, m.Returns = nav.Vec{}, 0, 0
		m.Returning, m.Crowded, m.Ousted = false, false, false
	}
	m.Last, m.Seen, m.ToGo = at, true, 0
	if m.Pause > 0 {
		m.Pause -= float32(w.DT)
	}
	if !agent.Manual || !agent.Preferred.Finite() {
		agent.Preferred = nav.Vec{}
	}
}

// stop leaves the agent standing with no goal.
func (w *Walker) stop(state components.State) {
	m := w.memory
	w.agent.State = state
	m.HasGoal, m.Crowded, m.Barred, m.Returning, m.Landed = false, false, false, false, false
	m.Returns, m.Lost, m.Delay, m.Backing, m.Ousted = 0, 0, 0, 0, false
}

// standAside handles a pinned agent, whose velocity is whatever the game has moved it by.
func (w *Walker) standAside() {
	w.agent.Velocity = w.moved.Scale(1 / w.DT)
	if w.agent.State != components.Arrived {
		w.stop(components.Idle)
	}
}

func (w *Walker) obey() {
	w.stop(components.Idle)
	if w.agent.Preferred != (nav.Vec{}) {
		w.agent.State = components.Moving
	}
}

// arrive reports whether the agent has not been at this goal before.
func (w *Walker) arrive() bool {
	m := w.memory
	fresh := w.agent.State != components.Arrived && !m.Ousted
	w.agent.State, m.Lost, m.Delay, m.Ousted = components.Arrived, 0, 0, false
	return fresh
}

// head makes the agent walk towards a point, and no farther in this tick.
func (w *Walker) head(to nav.Vec) {
	way := to.Sub(w.at)
	if w.grid.FourWay() {
		way = w.alongAxis(way)
	}
	w.agent.Preferred = way.Limit(w.stride).Scale(1 / w.DT)
}

// alongAxis returns the leg of a way to walk first: the one that the agent is on, or the longer.
// If a wall bars that leg it returns the whole way, and avoidance slides the agent along.
func (w *Walker) alongAxis(way nav.Vec) nav.Vec {
	x, y := nav.Vec{X: way.X}, nav.Vec{Y: way.Y}
	least := 1e-6 * w.cell
	leg, last := y, w.agent.Velocity
	switch {
	case math.Abs(way.Y) < least:
		return x
	case math.Abs(way.X) < least:
		return y
	case last.Dot(x) > 0, last.Dot(y) <= 0 && math.Abs(way.X) > math.Abs(way.Y):
		leg = x
	}
	if w.strained() || !w.sees(w.at.Add(leg.Limit(w.cell))) {
		return way
	}
	return leg
}

// sees reports whether the agent can walk straight to a point.
func (w *Walker) sees(p nav.Vec) bool {
	return w.grid.LineOfSight(w.at, p, max(w.radius-graze*w.cell, w.radius/2))
}

func (w *Walker) strained() bool { return w.memory.Crowd.Strain() > heldUp }

// reached reports whether the agent is at a point, or as near as is worth pressing for in a throng.
func (w *Walker) reached(p nav.Vec) bool {
	within := exact * w.cell
	if w.strained() {
		within += w.radius * min(0.25+w.memory.Crowd.Stalled()/(4*w.beat()), 1)
	}
	way := p.Sub(w.at)
	return way.Dot(way) <= within*within
}

func (w *Walker) beat() float64 { return beat(w.radius, w.agent.MaxSpeed, w.DT) }

// beat returns the time in which an agent walks its own width, within reason.
func beat(radius, speed, dt float64) float64 { return max(min(2*radius/speed, 1), 4*dt) }
