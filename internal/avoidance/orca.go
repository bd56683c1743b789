package avoidance

import "math"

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
	for i := range s.near[:s.neighbors] {
		n := &s.near[i]
		// The relative velocity, outwards and across, and the tangent's normal in the same frame.
		relative := own.Sub(n.Velocity)
		out, across := relative.Dot(n.away), n.away.Cross(relative)
		sin := float64(n.radii * n.perDist)
		fromTip := out + float64(n.dist*perHorizon)
		// On the tip the normal points away from the tip's centre; the legs bound how far it turns.
		normalOut := max(sin, fromTip/(math.Sqrt(float64(fromTip*fromTip)+float64(across*across))+1e-30))
		if normalOut > 1 { // they overlap, which is rare enough for a branch to be faster than min
			normalOut = 1
		}
		normalAcross := math.Copysign(math.Sqrt(1-float64(normalOut*normalOut)), across+float64(tieBreak*out))
		edge := float64(min(0, n.radii-float64(n.dist*normalOut)) * perHorizon)
		normal := n.away.Scale(normalOut).Add(n.away.Perp().Scale(normalAcross))
		speed := own.Dot(normal) + float64(s.share(n)*(edge-float64(out*normalOut)-float64(across*normalAcross)))
		s.planes[planes] = halfPlane{normal, speed}
		planes += count(speed > -s.maxSpeed) & count(!s.ignores(n))
	}
	s.planeCount = planes
}
