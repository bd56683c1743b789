package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/internal/portable"
	"github.com/archenav/arche-nav/nav"
)

// An agent with inertia takes a velocity on the way to the one that it has chosen, and only one from
// which it could brake in a straight line without meeting a wall. So it can always brake, and no wall need
// stop it faster than its limit allows.
const (
	// sideGrip is the share of its acceleration that a vehicle spends on turning. The rest is for braking.
	sideGrip = 0.6
	// turnDrift is, in radii, about how far a vehicle drives off its way while it turns onto it.
	turnDrift = 0.25
	// dodge is the way, in radii, within which an agent can stop when it is faster than it wishes to be.
	dodge = 1
	// sidle is the share of its speed at which a vehicle that is held up or pushed moves where it does not
	// face. Without that, vehicles would lock each other in.
	sidle = 0.5
	// brakingClearance is the share of its radius that must be clear of walls on the way to a stop. With all,
	// it could not set off along a wall that it touches.
	brakingClearance = 1 - 1e-7
	// farthestBraking bounds, in cells, how much of that way is looked at.
	farthestBraking = 256
	// brakings is in how many stages an agent gives up its wish for braking.
	brakings = 4
)

// Inertia is how an agent's velocity may change in a step.
type Inertia struct {
	// MaxAccel and TurnRate are as in components.Agent.
	MaxAccel, TurnRate float64
	// Speed is the most that it aims for. Its MaxSpeed may be more, until it has braked.
	Speed float64
	// Facing has length 1. A vehicle, which has a TurnRate, drives that way, and at rest turns to Outlook.
	Facing, Outlook nav.Vec
}

// Drive returns the velocity that the agent of the latest Step reaches on its way to the one that Step
// returned. It turns the Facing of a vehicle, and amends the next memory.
func (s *Solver) Drive(chosen nav.Vec, in *Inertia, next *Memory) nav.Vec {
	me, change := s.me, math.Inf(1)
	if next.Coasting = 0; in.MaxAccel > 0 {
		change = float64(in.MaxAccel * s.dt)
	}
	if me.Pinned {
		in.turn(in.Outlook, s.dt, math.Inf(1))
		return chosen
	}
	chosen = chosen.Limit(min(in.Speed, max(me.speed, math.Sqrt(2*dodge*me.Radius*change/s.dt))))
	faced := in.Facing
	wished := s.approach(chosen, in, change)
	v := s.brakeInTime(wished, change)
	if in.TurnRate > 0 && v != wished && v.Dot(faced) > 0 {
		in.Facing = faced
		in.turn(v, s.dt, math.Pi)
	}
	next.Position = next.Position.Sub(chosen.Sub(v).Scale(s.dt)) // to be slow by nature is not to be held up
	if v == (nav.Vec{}) {
		return v
	}
	s.planeCount = 0
	s.constrainByWalls()
	solid := s.planeCount
	s.constrainByContacts()
	if v = s.choose(v, solid); s.fourWay() && v.X != 0 && v.Y != 0 {
		return s.alongAxis(v, s.planes[:s.planeCount])
	}
	return v
}

// approach returns the velocity nearest to the chosen one that the limits allow.
func (s *Solver) approach(chosen nav.Vec, in *Inertia, change float64) nav.Vec {
	me, aim := s.me, chosen
	if in.TurnRate > 0 {
		if aim == (nav.Vec{}) {
			in.turn(in.Outlook, s.dt, sideGrip*change/me.Velocity.Len())
		} else {
			in.turn(chosen, s.dt, sideGrip*change/me.Velocity.Len())
			aim = s.driving(chosen, in)
		}
	}
	if s.fourWay() && aim.Cross(me.Velocity) != 0 {
		aim = nav.Vec{} // it stops to change its axis
	}
	step := aim.Sub(me.Velocity)
	if in.TurnRate > 0 && !s.fourWay() && step.Len() > change {
		// Grip comes first, or it would skid.
		across := max(-change, min(in.Facing.Cross(step), change))
		along := math.Copysign(math.Sqrt(float64(change*change)-float64(across*across)), in.Facing.Dot(step))
		return me.Velocity.Add(in.Facing.Scale(along)).Add(in.Facing.Perp().Scale(across))
	}
	if step.Len() <= change {
		return aim
	}
	return me.Velocity.Add(step.Limit(change))
}

// turn turns a vehicle towards a way, for dt seconds and by at most an angle.
func (in *Inertia) turn(way nav.Vec, dt, most float64) {
	angle := min(in.TurnRate*dt, most, math.Pi)
	if way = way.Unit(); !(angle > 0) || way == (nav.Vec{}) || !way.Finite() {
		return
	}
	sin, cos := portable.Sincos(angle)
	if in.Facing.Dot(way) >= cos {
		in.Facing = way
		return
	}
	in.Facing = in.Facing.Scale(cos).Add(in.Facing.Perp().Scale(math.Copysign(sin, in.Facing.Cross(way)))).Unit()
}

// driving returns the velocity that a vehicle aims for: ahead, and no faster than lets it turn onto its way.
func (s *Solver) driving(chosen nav.Vec, in *Inertia) nav.Vec {
	me, way := s.me, chosen.Unit()
	cos, sin := in.Facing.Dot(way), math.Abs(in.Facing.Cross(way))
	if way == in.Facing {
		return chosen
	}
	var v nav.Vec
	if cos > 0 && !s.fourWay() {
		circle := turnDrift * me.Radius / max(1-cos, 1e-9) // the radius of its turn
		if me.ToGo > 0 {
			circle = min(circle, me.ToGo/max(4*sin, 1e-9)) // or it would go round its goal
		}
		speed := min(chosen.Len()*cos, circle*in.TurnRate)
		if in.MaxAccel > 0 {
			speed = min(speed, math.Sqrt(circle*sideGrip*in.MaxAccel))
		}
		v = in.Facing.Scale(speed)
	}
	if s.closeCount > 0 && (me.idle || s.memory.Pressure > 0 || s.memory.Strain > pressingStrain) {
		v = v.Add(chosen.Sub(v).Limit(sidle * in.Speed))
	}
	return v
}

// brakeInTime returns v if the agent can stop from there before a wall, and else one nearer to full braking.
// A manual agent may run into walls.
func (s *Solver) brakeInTime(v nav.Vec, change float64) nav.Vec {
	me, grid := s.me, s.walls.grid
	if grid == nil || me.Manual || v == (nav.Vec{}) {
		return v
	}
	radius := float64(brakingClearance * me.Radius)
	if !grid.Fits(me.Position, radius) {
		radius = max(radius-float64(2*squeeze*s.walls.unit), 0)
	}
	braked := me.Velocity.Sub(me.Velocity.Limit(change))
	for stage := range brakings {
		try := v.Lerp(braked, float64(stage)/brakings)
		way := try.Scale(float64(s.dt * (1 + try.Len()/(2*change)))).Limit(farthestBraking * s.walls.unit)
		if grid.LineOfSight(me.Position, me.Position.Add(way), radius) {
			return try
		}
	}
	if braked == (nav.Vec{}) {
		return v.Limit(change) // it can stop from this in one step, and the walls bound that step like anyone's
	}
	return braked
}

func (s *Solver) fourWay() bool { return s.walls.grid != nil && s.walls.grid.FourWay() }
