package behavior

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

// Range returns a behaviour's Range, or its default.
func (d *Driver) Range(b *components.Behavior) float64 {
	if b.Range > 0 {
		return b.Range
	}
	speed := d.Vehicle.MaxSpeed
	switch b.Do {
	case components.Flee, components.Evade, components.FleeField:
		return 8 * d.unit
	case components.Align, components.Cohere, components.Flock, components.Custom:
		return 4 * d.unit
	case components.AvoidCollisions:
		return max(4*d.unit, 2*speed)
	case components.AvoidObstacles:
		return max(3*d.unit, speed*3/4)
	case components.AvoidWalls:
		return max(1.5*d.unit, speed/2)
	case components.Separate, components.FollowLeader:
		return d.unit
	case components.FollowTrackInCrowd, components.FollowWallLeft, components.FollowWallRight:
		return d.unit / 2
	}
	return 0
}

// Neighbors returns the nearest agents whose discs are within gap of this one's, until the next search.
func (d *Driver) Neighbors(gap float64) []steer.Body { return d.search(&d.Scene.Agents, gap, false) }

func (d *Driver) flockmates(gap float64) []steer.Body { return d.search(&d.Scene.Agents, gap, true) }

func (d *Driver) obstacles(gap float64) []steer.Body { return d.search(&d.Scene.Standing, gap, false) }

func (d *Driver) search(members *Members, gap float64, flockmates bool) []steer.Body {
	d.near.self, d.near.gap, d.near.flockmates = &d.Self, gap, flockmates
	return members.find(&d.near)
}

// wish runs one behaviour.
func (d *Driver) wish(b *components.Behavior) nav.Vec {
	v, reach := &d.Vehicle, d.Range(b)
	switch b.Do {
	case components.Travel:
		return d.travel
	case components.Seek:
		return v.Seek(d.Target.Position)
	case components.Arrive:
		// With long ticks it must start to slow down early, or one step would carry it past.
		return v.Arrive(d.Target.Position, max(reach, 2*v.MaxSpeed*d.Scene.DT))
	case components.Pursue:
		return v.Pursue(d.Target)
	case components.Flee:
		return v.Flee(d.Target.Position, reach)
	case components.Evade:
		return v.Evade(d.Target, reach)
	case components.FollowLeader:
		return v.FollowLeader(d.Target, d.Neighbors(reach), reach)
	case components.Wander:
		return d.wander()
	case components.FollowTrack, components.FollowTrackInCrowd:
		return d.followTrack(b, reach)
	case components.FollowWallRight:
		return v.FollowWall(d.Grid, reach, steer.Right)
	case components.FollowWallLeft:
		return v.FollowWall(d.Grid, reach, steer.Left)
	case components.Contain:
		return d.contain(reach)
	case components.AvoidWalls:
		return v.AvoidWalls(d.Grid, min(reach, d.toGo)).Scale(d.astray())
	case components.AvoidObstacles:
		return v.AvoidObstacles(d.obstacles(reach), min(reach, d.toGo))
	case components.AvoidCollisions:
		return d.avoidCollisions(reach)
	case components.Separate:
		return v.Separate(d.Neighbors(reach), reach)
	case components.Align:
		return v.Align(d.flockmates(reach))
	case components.Cohere:
		return v.Cohere(d.flockmates(reach))
	case components.Flock:
		return v.Flock(d.flockmates(reach), reach/4)
	case components.SeekField, components.FleeField:
		return d.followField(b, reach)
	case components.Custom:
		if wish, known := d.Scene.Custom(d, b); known {
			return wish.Limit(v.MaxSpeed)
		}
	}
	return reject(b)
}

func reject(b *components.Behavior) nav.Vec {
	b.Status = nav.Invalid
	return nav.Vec{}
}

// wander mirrors the heading in whatever has stopped or deflected the agent, so that it bounces
// off walls and out of corners.
func (d *Driver) wander() nav.Vec {
	v := d.Vehicle
	if wished := finiteOrZero(d.memory.Result); wished != (nav.Vec{}) {
		v.Heading = v.Velocity.Scale(2).Sub(wished)
	}
	return v.Wander(&d.memory.Wanderer, d.Scene.DT)
}

// astray is 0 while the agent heads along its path or field, which knows the walls and leads through
// doors that feelers would shy from, and rises to 1 as it turns away.
func (d *Driver) astray() float64 {
	if !d.led {
		return 1
	}
	return min(1, max(0, 2*(0.9-d.Vehicle.Heading.Dot(d.travel.Unit()))))
}

// avoidCollisions stops near the end of a route, or agents that share a goal would circle it for ever.
func (d *Driver) avoidCollisions(sight float64) nav.Vec {
	if d.toGo < sight/2 {
		return nav.Vec{}
	}
	return d.Vehicle.AvoidCollisions(d.Neighbors(sight), sight/d.Vehicle.MaxSpeed)
}

func (d *Driver) followTrack(b *components.Behavior, gap float64) (wish nav.Vec) {
	if b.Index < 0 || b.Index >= len(d.Scene.Tracks) {
		return reject(b)
	}
	if track := d.Scene.Tracks[b.Index]; b.Do == components.FollowTrack {
		wish, b.Next = d.Vehicle.FollowTrack(track, b.Next)
	} else {
		wish, b.Next = d.Vehicle.FollowTrackInCrowd(track, b.Next, d.Neighbors(gap), gap)
	}
	return wish
}

func (d *Driver) contain(reach float64) nav.Vec {
	margin := max(2*d.unit, d.Vehicle.MaxSpeed/2)
	if reach == 0 {
		cells := d.Grid.Bounds()
		lo, hi := d.Grid.Box(cells)
		return d.Vehicle.Contain(lo, hi, margin)
	}
	center, half := d.Target.Position, nav.Vec{X: reach, Y: reach}
	return d.Vehicle.Contain(center.Sub(half), center.Add(half), min(margin, reach/2))
}

func (d *Driver) followField(b *components.Behavior, reach float64) nav.Vec {
	field, flee, at := d.Scene.Fields.Find(b.Field), b.Do == components.FleeField, d.Vehicle.Position
	urge := 1.0
	switch {
	case field == nil:
		return reject(b)
	case flee && field.IsDistance():
		urge = 4 * (1 - field.Sample(at)*d.Grid.CellSize()/reach) // Eases off as Flee does.
	case flee:
		urge = field.Sample(at)
	}
	return field.Direction(flee, at).Scale(min(max(urge, 0), 1) * d.Vehicle.MaxSpeed)
}
