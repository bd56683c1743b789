package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// halfPlane is a set of allowed velocities: those that move at least at the given speed along
// the unit normal. With a speed of zero or less, standing still is allowed.
type halfPlane struct {
	normal nav.Vec
	speed  float64
}

func allows(planes []halfPlane, v nav.Vec) bool {
	for i := range planes {
		if v.Dot(planes[i].normal) < planes[i].speed {
			return false
		}
	}
	return true
}

// linearProgram returns the velocity of at most maxSpeed that is nearest to want and within all the
// planes, or false if there is none. It takes the planes one by one: when the best velocity so
// far breaks a plane, the new best lies on that plane's edge
// (Seidel, "Small-Dimensional Linear Programming and Convex Hulls Made Easy", 1991).
func linearProgram(planes []halfPlane, want nav.Vec, maxSpeed float64) (nav.Vec, bool) {
	best := atMost(want, maxSpeed)
	slack := float64(1e-9 * maxSpeed)
	for i := range planes {
		edge := planes[i]
		if best.Dot(edge.normal) >= edge.speed-slack {
			continue
		}
		room := float64(maxSpeed*maxSpeed) - float64(edge.speed*edge.speed)
		if room < 0 {
			return nav.Vec{}, false
		}
		origin, along := edge.normal.Scale(edge.speed), edge.normal.Perp()
		// The least way along the edge, and against it. Which one a plane bounds cannot be predicted.
		least := [2]float64{-math.Sqrt(room), -math.Sqrt(room)}
		for _, earlier := range planes[:i] {
			slope, need := along.Dot(earlier.normal), earlier.speed-slack-origin.Dot(earlier.normal)
			bound := &least[math.Float64bits(slope)>>63]
			*bound = max(*bound, need/(math.Abs(slope)+1e-200))
		}
		lo, hi := least[0], -least[1]
		if lo > hi {
			return nav.Vec{}, false
		}
		best = origin.Add(along.Scale(max(lo, min(want.Dot(along), hi))))
	}
	return best, true
}

// The half-planes that ask for movement are eased by these factors in turn. More steps change little.
const firstEase, secondEase = 0.5, 0.4

// relaxedProgram is linearProgram for planes that may contradict each other. It eases those that ask for
// movement until they agree, as they must once standing still is allowed.
func relaxedProgram(planes []halfPlane, want nav.Vec, maxSpeed float64) nav.Vec {
	for _, ease := range [...]float64{firstEase, secondEase, 0, 0} {
		if v, ok := linearProgram(planes, want, maxSpeed); ok {
			return v
		}
		for i := range planes {
			if planes[i].speed > 0 {
				planes[i].speed *= ease
			}
		}
	}
	return nav.Vec{}
}

// longest returns the highest speed, up to maxSpeed, that the planes allow in a direction.
// All the planes must allow standing still.
func longest(planes []halfPlane, direction nav.Vec, maxSpeed float64) float64 {
	for _, l := range planes {
		if closing := direction.Dot(l.normal); closing < -1e-9 {
			maxSpeed = min(maxSpeed, l.speed/closing)
		}
	}
	return maxSpeed
}
