package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

const (
	// shortSight is the share of its horizon that is left to an agent that is wholly held up.
	shortSight = 0.2
	// tieBreak is the angle, in radians, within which two agents meet head-on, and then both keep right.
	tieBreak = 1e-6
	// fewestSteps is the shortest horizon. With one step, agents would meet at full speed.
	fewestSteps = 2
)

// lookahead returns how many seconds the agent looks ahead. One that is held up looks less far,
// since in a crowd every velocity collides sooner or later and caution would freeze it.
func (s *Solver) lookahead() float64 {
	ease := 1 - float64(s.memory.Strain)
	return max(fewestSteps*s.dt, s.config.horizon(s.me)*(shortSight+float64((1-shortSight)*ease*ease)))
}

// constrainByORCA adds a half-plane for each neighbour (van den Berg, Guy, Lin and Manocha,
// "Reciprocal n-Body Collision Avoidance", 2011).
//
// The relative velocities that collide within the horizon form a cone with a rounded tip. The
// half-plane is that shape's tangent nearest to the present relative velocity, moved so that
// the agent makes only its share of the change.
func (s *Solver) constrainByORCA() {
	own, perHorizon := s.me.Velocity, 1/s.lookahead()
	planes := s.planeCount
	for i := s.first; i < s.end; i++ {
		n := &s.near[i]
		if (n.idle || s.me.Chases|n.Chases != 0) && s.ignores(n) { // most are spared the call
			continue
		}
		sin := float64(n.radii * n.perDist)
		if sin > 1 { // they overlap, which is rare enough for a branch to be faster than min
			sin = 1
		}
		// The relative velocity, outwards and across, and the tangent's normal in the same frame. On the tip
		// that points away from the tip's centre, until it has turned as far as on a leg.
		relative := own.Sub(n.Velocity)
		out, across := relative.Dot(n.away), n.away.Cross(relative)
		fromTip := nav.Vec{X: out + float64(n.dist*perHorizon), Y: across}
		normals := [2]nav.Vec{
			fromTip.Scale(1 / (fromTip.Len() + 1e-30)),
			{X: sin, Y: math.Copysign(math.Sqrt(1-float64(sin*sin)), across+float64(tieBreak*out))},
		}
		local := normals[count(normals[0].X < sin)]
		normal := n.away.Scale(local.X).Add(n.away.Perp().Scale(local.Y))
		speed := own.Dot(normal) + float64(s.share(n)*(float64(n.dist*perHorizon*sin)-fromTip.Dot(local)))
		s.planes[planes] = halfPlane{normal, speed}
		planes += count(speed > -s.maxSpeed)
	}
	s.planeCount = planes
}
