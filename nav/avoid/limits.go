package avoid

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// limit is a half-plane of allowed velocities: those that move at least at the given speed along
// the unit normal. With a speed of zero or less, standing still is allowed.
type limit struct {
	normal nav.Vec
	speed  float64
}

func allows(limits []limit, v nav.Vec) bool {
	for i := range limits {
		if v.Dot(limits[i].normal) < limits[i].speed {
			return false
		}
	}
	return true
}

// nearest returns the velocity of at most maxSpeed that is nearest to want and within all the
// limits, or false if there is none. It takes the limits one by one: when the best velocity so
// far breaks a limit, the new best lies on that limit's edge.
func nearest(limits []limit, want nav.Vec, maxSpeed float64) (nav.Vec, bool) {
	best := want.Limit(maxSpeed)
	slack := 1e-9 * maxSpeed
	for i := range limits {
		edge := limits[i]
		if best.Dot(edge.normal) >= edge.speed-slack {
			continue
		}
		room := maxSpeed*maxSpeed - edge.speed*edge.speed
		if room < 0 {
			return nav.Vec{}, false
		}
		origin, along := edge.normal.Scale(edge.speed), edge.normal.Perp()
		hi := math.Sqrt(room)
		lo := -hi
		for _, earlier := range limits[:i] {
			slope, need := along.Dot(earlier.normal), earlier.speed-slack-origin.Dot(earlier.normal)
			switch {
			case slope > 0:
				lo = max(lo, need/slope)
			case slope < 0:
				hi = min(hi, need/slope)
			case need > 0:
				return nav.Vec{}, false
			}
		}
		if lo > hi {
			return nav.Vec{}, false
		}
		best = origin.Add(along.Scale(max(lo, min(want.Dot(along), hi))))
	}
	return best, true
}

// compromise is nearest for limits that may contradict each other. It eases those that ask for
// movement until they agree, as they must once standing still is allowed.
func compromise(limits []limit, want nav.Vec, maxSpeed float64) nav.Vec {
	for _, ease := range [...]float64{0.5, 0.4, 0, 0} {
		if v, ok := nearest(limits, want, maxSpeed); ok {
			return v
		}
		for i := range limits {
			if limits[i].speed > 0 {
				limits[i].speed *= ease
			}
		}
	}
	return nav.Vec{}
}

// longest returns the highest speed, up to maxSpeed, that the limits allow in a direction.
// All the limits must allow standing still.
func longest(limits []limit, direction nav.Vec, maxSpeed float64) float64 {
	for _, l := range limits {
		if closing := direction.Dot(l.normal); closing < -1e-9 {
			maxSpeed = min(maxSpeed, l.speed/closing)
		}
	}
	return maxSpeed
}
