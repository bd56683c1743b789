package walk

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
)

const (
	// packed is the share of the ground round a goal that must be covered for it to count as full.
	packed = 0.55
	// touch is the gap, in radii, within which an agent counts another as next to it.
	touch = 1.0
)

// Throng is the agents of one kind in one tick. It finds their velocities, and tells each what the
// others mean for its trip. Call Resize, Load for each agent, Solve, and Store for each agent;
// different agents may be loaded or stored at once.
type Throng struct {
	grid   *nav.Grid
	dt     float64
	crowd  *avoid.Crowd
	bodies []avoid.Agent
	trips  []trip
}

// trip is what others may know of an agent while it is being written to.
type trip struct {
	goal            nav.Vec
	state           components.State
	hasGoal, detour bool
}

// NewThrong returns a throng on a grid, for ticks of dt seconds.
func NewThrong(grid *nav.Grid, config avoid.Config, dt float64) *Throng {
	return &Throng{grid: grid, dt: dt, crowd: avoid.NewCrowd(grid, config)}
}

// Resize sets the number of agents.
func (t *Throng) Resize(n int) {
	if n > cap(t.bodies) {
		t.bodies, t.trips = make([]avoid.Agent, n, n+n/4), make([]trip, n, n+n/4)
	}
	t.bodies, t.trips = t.bodies[:n], t.trips[:n]
}

// Load sets agent i. If it is not present, the others ignore it.
func (t *Throng) Load(i int, agent *components.Agent, at nav.Vec, present bool) {
	m, b := memory.Open(&agent.Memory), &t.bodies[i]
	b.Position, b.Velocity, b.Preferred, b.Memory = at, agent.Velocity, agent.Preferred, m.Crowd
	b.Radius, b.MaxSpeed, b.ToGo = Radius(agent, t.grid), agent.MaxSpeed, float64(m.ToGo)
	b.Priority, b.Pinned = agent.Priority, agent.Pinned
	if agent.State == components.OnLink {
		b.Velocity, b.Preferred, b.Pinned = nav.Vec{}, nav.Vec{}, true
	}
	if !present || Away(agent) || !Valid(agent, at, t.grid) {
		b.Radius = -1
	}
	t.trips[i] = trip{m.Goal, agent.State, m.HasGoal, m.Detour}
	b.Gentle = m.Chasing && !m.ByField && m.HasGoal && t.nearing(i) // or a mob would carry its quarry off
}

// Solve finds the velocities.
func (t *Throng) Solve() { t.crowd.Solve(t.bodies, t.dt) }

// Store gives agent i its velocity. On a survey it also looks round, which is needed only every
// few ticks.
func (t *Throng) Store(i int, agent *components.Agent, survey bool) {
	m, b := memory.Open(&agent.Memory), &t.bodies[i]
	agent.Velocity, m.Crowd = b.Velocity, b.Memory
	m.Barred = false
	switch {
	case b.Radius < 0 || b.Pinned:
	case agent.State == components.Arrived || m.Ousted && b.Preferred == (nav.Vec{}):
		if b.Preferred != (nav.Vec{}) && !m.Returning {
			m.Returns = 0 // something else is leading it
		}
		if survey {
			t.surveyRest(i, m)
		}
	case !m.HasGoal && !m.ByField:
	case survey && b.Memory.Strain() > heldUp/2, m.HasGoal && t.nearing(i) && (survey || m.Chasing || b.MaxSpeed*t.dt > b.Radius/2):
		t.surveyWay(i, m)
	}
}

// nearing reports whether an agent may be about to join a crowd at its goal.
func (t *Throng) nearing(i int) bool {
	b := &t.bodies[i]
	way, near := t.trips[i].goal.Sub(b.Position), 16*b.Radius
	return way.Dot(way) < near*near
}

// surveyWay looks at what holds a traveller up.
func (t *Throng) surveyWay(i int, m *memory.Agent) {
	me := &t.bodies[i]
	stalled := me.Memory.Stalled() / beat(me.Radius, me.MaxSpeed, t.dt)
	joined, taken := false, false
	t.crowd.Near(me.Position, (1+touch)*me.Radius, func(j int) bool {
		other, trip := &t.bodies[j], &t.trips[j]
		if j == i {
			return true
		}
		fixed := other.Pinned && trip.state != components.OnLink || other.MaxSpeed == 0
		onGoal := other.Position.Dist(m.Goal) < me.Radius+other.Radius
		joined = joined || t.restsBefore(j, i)
		taken = taken || onGoal && (fixed || m.Chasing && other.Position.Dist(me.Position) < 1.25*(me.Radius+other.Radius))
		if fixed && other.Position.Sub(me.Position).Dot(me.Preferred) > 0 || trip.detour && !m.Detour {
			m.Barred = stalled > 4
		}
		return true
	})
	m.Crowded = m.HasGoal && (taken && t.grid.LineOfSight(me.Position, m.Goal, 0) || joined && (stalled > 6 || t.full(i)))
}

// restsBefore reports whether agent j has arrived at the goal of agent i, and is nearer to it.
func (t *Throng) restsBefore(j, i int) bool {
	me, other, goal := &t.bodies[i], &t.bodies[j], t.trips[i].goal
	return t.trips[j].state == components.Arrived && t.trips[j].hasGoal &&
		t.trips[j].goal.Dist(goal) < 0.9*(me.Radius+other.Radius) &&
		other.Position.Dist(goal) < me.Position.Dist(goal)
}

// full reports whether walls and agents fill the ground round an agent's goal up to where it stands.
func (t *Throng) full(i int) bool {
	me, goal := &t.bodies[i], t.trips[i].goal
	reach := me.Position.Dist(goal) - me.Radius
	if reach < 2*me.Radius {
		return true
	}
	covered := 0.0
	t.crowd.Near(goal, reach, func(j int) bool {
		if b := &t.bodies[j]; j != i {
			covered += b.Radius * b.Radius * min(1, (reach+b.Radius-b.Position.Dist(goal))/(2*b.Radius))
		}
		return true
	})
	return covered >= packed*reach*reach*t.open(goal, reach)
}

// open estimates the share of a disc that is in sight of its centre.
func (t *Throng) open(center nav.Vec, radius float64) float64 {
	const rays = 12
	if !t.grid.Fits(center, 0) {
		return 0.5
	}
	share := 0.0
	for i := range rays {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + 0.5) / rays)
		length := 1.0
		if hit, ok := t.grid.Raycast(center, center.Add(nav.Vec{X: cos, Y: sin}.Scale(radius))); ok {
			length = hit.Point.Dist(center) / radius
		}
		share += length * length / rays
	}
	return share
}

// Vacant reports whether a disc will be clear of all agents once they have taken their step.
func (t *Throng) Vacant(at nav.Vec, radius float64) bool {
	return !t.someone(at, radius+t.grid.CellSize(), func(j int) bool {
		b := &t.bodies[j]
		return b.Position.Add(b.Velocity.Scale(t.dt)).Dist(at) < radius+b.Radius
	})
}

// someone reports whether a test holds for some agent near a point.
func (t *Throng) someone(p nav.Vec, within float64, test func(j int) bool) (found bool) {
	t.crowd.Near(p, within, func(j int) bool {
		found = test(j)
		return !found
	})
	return found
}
