package avoid

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// lookahead returns how many seconds the agent looks ahead. One that is held up looks less far,
// since in a throng every velocity collides sooner or later and caution would freeze it.
func (s *solver) lookahead() float64 {
	ease := 1 - float64(s.memory.Strain)
	return larger(2*s.dt, s.config.horizon(s.me)*(0.1+0.9*ease*ease))
}

// share returns how much of the avoiding falls to the agent.
func (s *solver) share(n *neighbor) float64 {
	switch {
	case n.Pinned || n.idle:
		return 1
	case n.Priority > s.me.Priority:
		return 0.95
	case n.Priority < s.me.Priority:
		return 0.05
	}
	return 0.5
}

// beyondGoal reports whether a neighbour stands where the agent will have stopped short of it.
func (s *solver) beyondGoal(n *neighbor) bool {
	return n.idle && s.me.ToGo > 0 && n.dist-n.radii > s.me.ToGo
}

// limitByORCA adds a half-plane for each neighbour (van den Berg, Guy, Lin and Manocha,
// "Reciprocal n-Body Collision Avoidance").
//
// The relative velocities that collide within the horizon form a cone with a rounded tip. The
// half-plane is that shape's tangent nearest to the present relative velocity, moved so that
// the agent makes only its share of the change.
func (s *solver) limitByORCA() {
	own, perHorizon := s.me.Velocity, 1/s.lookahead()
	for i := range s.near[:s.neighbors] {
		n := &s.near[i]
		if s.beyondGoal(n) {
			continue
		}
		relative := own.Sub(n.Velocity)
		normal, edge := n.away, 0.0 // the tangent is relative·normal = edge
		if n.dist > n.radii {
			sin := n.radii / n.dist
			fromTip := relative.Add(n.away.Scale(n.dist * perHorizon))
			back, square := fromTip.Dot(n.away), fromTip.Dot(fromTip)
			if back > 0 && back*back > sin*sin*square {
				normal = fromTip.Scale(1 / math.Sqrt(square))
				edge = (n.radii - n.dist*normal.Dot(n.away)) * perHorizon
			} else {
				cos := math.Copysign(math.Sqrt(1-sin*sin), n.away.Cross(relative))
				normal = n.away.Scale(sin).Add(n.away.Perp().Scale(cos))
			}
		}
		speed := own.Dot(normal) + s.share(n)*(edge-relative.Dot(normal))
		s.limit[s.limits] = limit{normal, speed}
		if speed > -s.maxSpeed {
			s.limits++
		}
	}
}

// keepRight bends a velocity round whoever blocks the way ahead. Oncoming agents are passed on the
// right unless the left is clearly freer. This shared habit breaks ties, sorts two streams into
// lanes and turns a crossing into a roundabout.
func (s *solver) keepRight(want nav.Vec) nav.Vec {
	me := s.me
	ahead := want.Len() * s.config.horizon(me)
	turn := 0.0
	for i := range s.near[:s.neighbors] {
		n := &s.near[i]
		forward, left := -n.dist*n.away.Dot(me.heading), n.dist*me.heading.Cross(n.away)
		if math.Abs(left) >= n.radii || forward <= 0 || s.beyondGoal(n) {
			continue
		}
		urgency := 1 - (n.dist-n.radii)/ahead
		if n.idle {
			if urgency > math.Abs(turn)*4 {
				turn = math.Copysign(0.25*urgency*(1-math.Abs(left)/n.radii), left+1e-3*n.radii)
			}
		} else if oncoming := -n.heading.Dot(me.heading); oncoming > 0 && urgency > 0 {
			bend := 0.5 * oncoming * urgency * smaller(1, 1-left/n.radii)
			if left < -0.5*n.radii {
				bend *= 2 + 2*left/n.radii
			}
			if bend > math.Abs(turn) {
				turn = bend
			}
		}
	}
	if turn == 0 {
		return want
	}
	return want.Add(want.Perp().Scale(turn)).Scale(1 / math.Sqrt(1+turn*turn))
}
