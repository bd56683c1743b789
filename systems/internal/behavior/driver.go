// Package behavior turns an agent's behaviours into its preferred velocity. It works on plain
// components, and sees the world only through a [Scene].
package behavior

import (
	"cmp"
	"math"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/internal/portable"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/fields"
)

// Shares of MaxSpeed.
const (
	faint = 0.02 // a weaker wish is none, so that agents come to rest
	slow  = 0.1  // a slower agent faces the way it wants to go, not the way it is nudged
)

// Scene is what all drivers share. Its functions are called from several goroutines at once.
type Scene struct {
	DT     float64 // seconds a tick
	Tracks []steer.Track
	Fields *fields.Set
	Solids body.Solids
	// Agents holds all agents, and Standing those that cannot be moved. See [Needs].
	Agents, Standing Members

	// Body returns an entity's disc, or false if it is dead or has no position.
	Body func(ecs.Entity) (steer.Body, bool)
	// Custom runs one of the game's behaviours for a driver's agent, or reports false if there is no such.
	Custom func(d *Driver, b *components.Behavior) (nav.Vec, bool)
}

// Needs reports which of a scene's sets of members a Steering looks at.
func Needs(s *components.Steering) (agents, standing bool) {
	for i := range s.Behaviors {
		switch s.Behaviors[i].Do {
		case components.AvoidObstacles:
			standing = true
		case components.FollowLeader, components.FollowTrackInCrowd, components.AvoidCollisions, components.Separate,
			components.Align, components.Cohere, components.Flock, components.Custom:
			agents = true
		}
	}
	return agents, standing
}

// Driver steers one agent at a time. Each goroutine needs its own.
type Driver struct {
	Scene *Scene

	// The agent being steered, and the target of the behaviour being run.
	Self    Member
	Vehicle steer.Vehicle
	Grid    *nav.Grid
	Target  steer.Body

	steering *components.Steering
	travel   nav.Vec
	led      bool    // a path or a field gives the travel
	placed   bool    // it is closing on a target or a range, where the crowd gives it its room
	toGo     float64 // the distance to the end of its route, or +Inf if that is far
	unit     float64 // the length that default ranges are counted in
	memory   *memory.Steering
	near     neighborhood
	unlisted components.Behavior
}

// Steer rewrites an agent's Preferred velocity.
func (d *Driver) Steer(entity ecs.Entity, agent *components.Agent, s *components.Steering, at nav.Vec, grid *nav.Grid) {
	m := memory.Open(&s.Memory)
	if agent.MaxSpeed == 0 || body.Fixed(agent) || agent.State == components.OnLink || !body.Valid(agent, at, grid) {
		m.Travel, m.Swerve, m.Result = nav.Vec{}, nav.Vec{}, nav.Vec{}
		return
	}
	// Where nobody has rewritten Preferred since the last tick, it still holds that tick's swerve.
	if agent.Preferred != m.Result || m.Result == (nav.Vec{}) {
		m.Travel = finiteOrZero(agent.Preferred).Limit(agent.MaxSpeed)
	}
	d.begin(entity, agent, s, at, grid)

	// Only the difference from Travel has inertia, so a route is followed as exactly as ever.
	swerve := steer.Vehicle{MaxSpeed: 2 * agent.MaxSpeed, MaxAccel: d.Vehicle.MaxAccel}
	swerve.Velocity = finiteOrZero(m.Swerve)
	m.Swerve = swerve.Step(d.settle(d.combine()).Sub(d.travel), d.Scene.DT).Velocity
	m.Result = d.travel.Add(m.Swerve).Limit(agent.MaxSpeed)

	agent.Preferred = m.Result
	if agent.State == components.Idle && m.Result != (nav.Vec{}) {
		agent.State = components.Moving
	}
}

func (d *Driver) begin(entity ecs.Entity, agent *components.Agent, s *components.Steering, at nav.Vec, grid *nav.Grid) {
	const defaultAccel = 4 // times MaxSpeed, each second
	disc := steer.Body{Position: at, Velocity: finiteOrZero(agent.Velocity), Radius: body.Radius(agent, grid)}
	d.memory = memory.Open(&s.Memory)
	d.memory.Wanderer.Seed = cmp.Or(s.Seed, entity.ID())
	s.Heading = heading(s, disc.Velocity, agent.MaxSpeed)

	d.Self = Member{Body: disc, Entity: entity, Kind: d.Scene.Solids.Lowest(agent.Kind), Steers: true, Flock: s.Flock}
	d.Vehicle = steer.Vehicle{Body: disc, Heading: s.Heading, MaxSpeed: body.Speed(agent), MaxAccel: s.MaxAccel}
	if !(s.MaxAccel > 0) {
		d.Vehicle.MaxAccel = defaultAccel * agent.MaxSpeed
	}
	d.Grid, d.steering, d.travel = grid, s, d.memory.Travel
	d.led = !agent.Manual && d.travel != nav.Vec{}
	m := memory.Open(&agent.Memory)
	d.placed = m.Phase.LastLeg() && (!m.Goal.Entity.IsZero() || m.Goal.Within > 0)
	d.toGo, d.unit = cmp.Or(float64(m.ToGo), math.Inf(1)), max(grid.CellSize(), 2*disc.Radius)
}

func heading(s *components.Steering, velocity nav.Vec, maxSpeed float64) nav.Vec {
	if velocity.Len() > slow*maxSpeed {
		return velocity.Unit()
	}
	m := memory.Open(&s.Memory)
	if way := cmp.Or(finiteOrZero(m.Result), finiteOrZero(s.Heading)); way != (nav.Vec{}) {
		return way.Unit()
	}
	const goldenAngle = 2.399963229728653 // Spreads any run of seeds evenly round the circle.
	sin, cos := portable.Sincos(goldenAngle * float64(m.Wanderer.Seed))
	return nav.Vec{X: cos, Y: sin}
}

// settle lets an agent take the last steps of its route undisturbed, and stand still at last.
func (d *Driver) settle(wish nav.Vec) nav.Vec {
	switch {
	case d.toGo < 2*d.Vehicle.Radius && wish.Dot(d.travel) > -faint*d.travel.Dot(d.travel):
		return d.travel
	case wish.Dist(d.travel) < faint*d.Vehicle.MaxSpeed:
		return d.travel
	}
	return wish
}

// prepare checks a behaviour's numbers and finds its target.
func (d *Driver) prepare(b *components.Behavior) nav.Status {
	if !(b.Weight >= 0 && b.Range >= 0 && b.Weight+b.Range <= math.MaxFloat64 && b.Point.Finite()) {
		return nav.Invalid
	}
	d.Target = steer.Body{Position: b.Point}
	if b.Target.IsZero() {
		return nav.Found
	}
	var alive bool
	if d.Target, alive = d.Scene.Body(b.Target); !alive {
		return nav.TargetLost
	}
	if !d.Target.Position.Finite() || !d.Target.Velocity.Finite() {
		return nav.Invalid
	}
	return nav.Found
}

func finiteOrZero(v nav.Vec) nav.Vec {
	if v.Finite() {
		return v
	}
	return nav.Vec{}
}
