package steer

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// AvoidObstacles swerves round the discs that lie in the vehicle's way within reach. It takes
// them to stand still, and asks for nothing when the way is clear.
func (v Vehicle) AvoidObstacles(obstacles []Body, reach float64) nav.Vec {
	forward := v.forward()
	var worst nav.Vec
	for _, obstacle := range obstacles {
		offset := obstacle.Position.Sub(v.Position)
		touching := v.Radius + obstacle.Radius
		gap := offset.Len() - touching
		if !(gap < reach) || gap > 0 && offset.Dot(forward) < -offset.Len()/2 {
			continue // Out of reach, or left behind.
		}
		miss := offset.OnSegment(nav.Vec{}, forward.Scale(reach+touching)).Dist(offset)
		urgency := threat(miss, touching) * min(1, 2*nearness(gap, reach))
		if urgency > worst.Len() {
			// Round it rather than across the heading, and outwards too once it is very near.
			toward := directionOr(offset, forward)
			round := awayFrom(forward.Scale(-1), toward)
			worst = round.Sub(toward.Scale(nearness(gap, touching/2))).Unit().Scale(urgency)
		}
	}
	return v.wish(worst)
}

// AvoidCollisions is unaligned collision avoidance: it foresees the nearest approach of each
// moving neighbour within horizon seconds, and sidesteps, brakes or speeds up to widen it.
func (v Vehicle) AvoidCollisions(neighbors []Body, horizon float64) nav.Vec {
	var push nav.Vec
	for _, other := range neighbors {
		offset, closing := other.Position.Sub(v.Position), v.Velocity.Sub(other.Velocity)
		touching := v.Radius + other.Radius
		if near := nearness(offset.Len()-touching, touching/2); near > 0 {
			push = push.Sub(offset.Unit().Scale(near))
		}
		if when := offset.Dot(closing) / closing.Dot(closing); when > 0 && when < horizon {
			course := closing.Unit()
			urgency := threat(math.Abs(course.Cross(offset)), touching) * nearness(when, horizon)
			push = push.Add(awayFrom(offset, course).Scale(urgency))
		}
	}
	return v.wish(push)
}

// threat rates a course that passes another's centre at the distance miss: 1 if the discs
// would touch, fading to 0 so that a vehicle settles on a near miss instead of dithering.
func threat(miss, touching float64) float64 { return nearness(miss-touching, touching/2) }
