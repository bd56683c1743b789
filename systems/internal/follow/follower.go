// Package follow decides where one agent wants to go in one tick: along a route, down a field, over a
// link, to a place at its goal, or back to its post. The agent is in one [memory.Phase] at a time, and
// transitions.go has every change of phase.
package follow

import (
	"math"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/fields"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

const (
	// leapSteps is how many steps, plus a cell, an agent must move in a tick to count as teleported.
	leapSteps = 2
	// float32Grain is the share of a coordinate that is lost where a game keeps positions as float32.
	float32Grain = 2e-7
	// leastSlack is how near a point is near enough, in radii, for an agent that is held up. That grows
	// to a radius in giveUpAfter reaction times of standing.
	leastSlack, giveUpAfter = 0.25, 4
	// offAxis is the distance, in cells, within which an agent on a four-way grid is in line with a point.
	offAxis = 1e-6
	// longestTime, in seconds, is where the time in a phase stops counting. Nothing waits that long.
	longestTime = 60
)

// Follower leads one agent at a time. Set the exported fields, then call Lead for each agent.
type Follower struct {
	// DT is the length of a tick in seconds.
	DT float64
	// LinkSeconds gives the time that a link takes. Nil means none.
	LinkSeconds func(nav.Link) float64
	Locate      obstacle.Locator
	// TerrainSpeed lets costs slow agents.
	TerrainSpeed bool
	// Many says that the world has so many agents that a tick cannot have all of them look far ahead.
	Many bool

	orders  *Orders
	agent   *components.Agent
	memory  *memory.Agent
	grid    *nav.Grid
	at      nav.Vec
	from    nav.Vec // where it was last led
	moved   nav.Vec // since then
	wished  nav.Vec // Preferred at the last tick
	jumped  bool    // it has moved farther than it can walk
	radius  float64
	cell    float64 // the side of a cell
	speed   float64 // the most, on this ground
	stride  float64 // the longest step
	leg     float64 // how far it heads along one axis of a four-way grid
	outcome Outcome

	region        obstacle.Region // of its goal, once locate has found that
	drift         nav.Vec         // how far the goal has moved since the last tick
	noted         bool            // a route or field has seen to the ground in this tick
	located       bool            // locateSource has run in this tick,
	locatedEntity ecs.Entity      // for this entity
	guide         fields.Guide
	spare         components.Path // stands in for a bypass in the tick before it has one
	trail         trail

	fetched float64 // keeps Prefetch from being optimised away
}

// Orders is what an agent has been told to do. Any pointer may be nil.
type Orders struct {
	Path *components.Path
	// Requested says that a PathRequest is waiting.
	Requested bool
	// Steered says that the agent has behaviours, which may take it anywhere.
	Steered  bool
	Follower *components.FieldFollower
	Field    *fields.Field
	// Bypass is a route that the planner keeps for the agent from the tick after it asks for one.
	Bypass *components.Path
	// Turn is the agent's body.Turn.
	Turn uint64
}

// Outcome is what is left to do for an agent after Lead.
type Outcome struct{ Arrived, NeedsBypass bool }

// Lead sets the agent's Preferred velocity and State.
func (f *Follower) Lead(agent *components.Agent, at nav.Vec, grid *nav.Grid, orders *Orders) Outcome {
	path := orders.Path
	if m := memory.Open(&agent.Memory); m.Asleep {
		if m.Asleep = orders.onlyPath() && SleepsOn(agent, at, path); m.Asleep {
			return Outcome{}
		}
	}
	if !body.Valid(agent, at, grid) {
		agent.State, agent.Velocity, agent.Preferred = components.Idle, nav.Vec{}, nav.Vec{}
		*memory.Open(&agent.Memory) = memory.Agent{}
		if path != nil && path.Walkable() {
			path.Replan = components.ReplanDirect // the answer will say what is wrong
		}
		return Outcome{}
	}
	f.begin(agent, at, grid, orders)
	switch m := f.memory; {
	case agent.Pinned || m.Parked:
		f.standFast()
	case agent.State == components.OnLink:
		f.cross()
	case agent.Manual:
		f.obey()
	case m.Sliding > 0:
		f.slide()
	case orders.Requested || path != nil && path.Status == nav.Pending && path.Replan != components.NoReplan:
		f.wait()
	case path != nil && path.Walkable() && (orders.Field == nil || !path.Done() || path.Serial != m.Serial || !f.guide.Leads()):
		f.followPath(path)
	case orders.Field != nil && f.guide.Leads():
		f.followField()
	default:
		f.idle(memory.Nothing)
	}
	if f.clearTheWay(); body.Inert(agent) {
		f.brake()
	}
	if !f.noted {
		f.settleGround()
	}
	f.fallAsleep()
	return f.outcome
}

// take makes an agent the one that is being led.
func (f *Follower) take(agent *components.Agent, at nav.Vec, grid *nav.Grid) {
	f.agent, f.memory, f.grid, f.at = agent, memory.Open(&agent.Memory), grid, at
	f.radius, f.cell, f.speed = body.Radius(agent, grid), grid.CellSize(), body.Speed(agent)
	f.stride = float64(f.speed * f.DT)
}

func (f *Follower) passTime(m *memory.Agent) {
	if m.Time < longestTime {
		m.Time += float32(f.DT)
	}
	if m.Pause > 0 {
		m.Pause -= float32(f.DT)
	}
}

func (f *Follower) begin(agent *components.Agent, at nav.Vec, grid *nav.Grid, orders *Orders) {
	m := memory.Open(&agent.Memory)
	if m.Drag = 0; f.TerrainSpeed {
		m.Drag = uint8(body.CostFor(agent, grid, at))
	}
	f.take(agent, at, grid)
	f.orders, f.outcome, f.leg, f.drift = orders, Outcome{}, 0, nav.Vec{}
	f.from, f.moved, f.wished, f.located = m.Last, at.Sub(m.Last), agent.Preferred, false
	leap := float64(leapSteps*agent.MaxSpeed*f.DT) + f.cell
	if f.jumped = m.Phase == memory.New || f.moved.Dot(f.moved) > leap*leap; f.jumped {
		f.moved, m.Lost = nav.Vec{}, 0
	}
	m.Last, m.ToGo, m.Aiming, f.noted = at, 0, 0, false
	if f.every(1) {
		m.Ground = 0
	}
	if f.passTime(m); !agent.Manual || !agent.Preferred.Finite() {
		agent.Preferred = nav.Vec{}
	}
	if orders.Field != nil {
		orders.Field.Guide(&f.guide, orders.Follower)
	}
	f.leadBy(f.radius)
}

// placed reports whether the game, or a wall built on it, has put the agent where it is.
func (f *Follower) placed() bool {
	off := f.moved.Sub(f.agent.Velocity.Scale(f.DT))
	slack := float64(body.Exact*f.cell) + float64(float32Grain*(math.Abs(f.at.X)+math.Abs(f.at.Y)))
	return f.jumped || off.Dot(off) > slack*slack
}

// steered reports whether the agent's behaviours moved it in the last tick, in which it was to stand.
func (f *Follower) steered() bool { return f.orders.Steered && f.wished != nav.Vec{} }

// every reports whether it is the agent's turn for what it does once in so many surveys.
func (f *Follower) every(surveys uint64) bool { return f.orders.Turn%(surveys*body.SurveyEvery) == 0 }

// standFast handles an agent that only the game moves. Its velocity is whatever it has been moved by.
func (f *Follower) standFast() {
	f.drive()
	f.memory.Sliding, f.memory.Slide = 0, nav.Vec{}
	if f.agent.Velocity = f.moved.Scale(1 / f.DT); f.agent.State != components.Arrived {
		f.agent.State = components.Idle
	}
}

// obey handles an agent whose Preferred velocity the game sets.
func (f *Follower) obey() {
	f.drive()
	if f.agent.State = components.Idle; f.agent.Preferred != (nav.Vec{}) {
		f.agent.State = components.Moving
	}
}

// slide suspends the orders of an agent that is being knocked back. One under way takes them up again
// as if it had been moved all at once.
func (f *Follower) slide() {
	switch m := f.memory; {
	case m.Phase.AtPost() && m.Goal.Wanted():
		f.makeRoom()
	case m.Phase.AtPost():
		f.rest(f.at)
	case m.Phase != memory.New && (!m.Phase.Settled() || !m.Goal.Entity.IsZero()):
		m.Last = f.from
	}
}

// clearTheWay keeps the agent off a track that it is beside, and lets the crowd's shove overrule whatever else it wants.
func (f *Follower) clearTheWay() {
	m := f.memory
	off := nav.Vec{X: float64(m.Brink[0]), Y: float64(m.Brink[1])}
	if m.Brink = [2]float32{}; m.Phase == memory.Driven || m.Phase == memory.Crossing {
		return
	}
	if onto := f.agent.Preferred.Dot(off); onto < 0 {
		f.agent.Preferred, m.Aiming = f.agent.Preferred.Sub(off.Scale(onto)), 0
	}
	if m.Shove == (nav.Vec{}) {
		return
	}
	if m.Phase.AtPost() {
		f.makeRoom()
		m.Tries = 0 // a walk back that this cuts short has not failed
	}
	f.agent.Preferred, m.ToGo, m.Leaping = m.Shove, 0, false
}

// head makes the agent walk towards a point, and no farther in this tick.
func (f *Follower) head(to nav.Vec) {
	way := to.Sub(f.at)
	if f.grid.Fenced(f.grid.Bounds()) {
		f.memory.Leaping = f.leapsTo(to)
	}
	if f.grid.FourWay() {
		way = f.alongAxis(way)
		f.leg = max(math.Abs(way.X), math.Abs(way.Y))
	}
	f.agent.Preferred = way.Limit(f.stride).Scale(1 / f.DT)
}

// goTo is head for a point at which the agent will stop.
func (f *Follower) goTo(to nav.Vec) {
	f.head(to)
	f.memory.ToGo = float32(f.at.Dist(to))
}

// alongAxis returns the leg of a way to walk first: the one that the agent is on, or the longer.
// If a wall bars that leg it returns the whole way, and avoidance slides the agent along.
func (f *Follower) alongAxis(way nav.Vec) nav.Vec {
	x, y := nav.Vec{X: way.X}, nav.Vec{Y: way.Y}
	leg, last := y, f.agent.Velocity
	switch {
	case math.Abs(way.Y) < offAxis*f.cell:
		return x
	case math.Abs(way.X) < offAxis*f.cell:
		return y
	case last.Dot(x) > 0, last.Dot(y) <= 0 && math.Abs(way.X) > math.Abs(way.Y):
		leg = x
	}
	if f.traffic() > body.HeldUp || !f.sees(f.at.Add(leg.Limit(f.cell))) {
		return way
	}
	return leg
}

// sees reports whether the agent can walk straight to a point.
func (f *Follower) sees(p nav.Vec) bool {
	return f.grid.LineOfSight(f.at, p, body.Clearance(f.radius, f.grid))
}

func (f *Follower) strained() bool { return float64(f.memory.Crowd.Strain) > body.HeldUp }

// traffic returns the strain that others may have caused. What walls cause calls for no way round anybody.
func (f *Follower) traffic() float64 {
	if !f.memory.Crowd.Among {
		return 0
	}
	return float64(f.memory.Crowd.Strain)
}

// stalledFor reports whether the agent has got nowhere for some reaction times.
func (f *Follower) stalledFor(reactions float64) bool {
	return float64(f.memory.Crowd.Stalled) > reactions*f.reactionTime()
}

// reached reports whether the agent is at a point, or as near as is worth pressing for in a crowd.
func (f *Follower) reached(p nav.Vec) bool {
	within := float64(body.Exact * f.cell)
	if f.strained() {
		within += float64(f.radius * min(leastSlack+float64(f.memory.Crowd.Stalled)/(giveUpAfter*f.reactionTime()), 1))
	}
	way := p.Sub(f.at)
	return way.Dot(way) <= within*within
}

func (f *Follower) reactionTime() float64 {
	return formula.ReactionTime(f.radius, f.speed, f.DT)
}
