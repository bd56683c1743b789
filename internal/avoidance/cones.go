package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

const (
	// flatCone is the sine of the half-angle from which a cone's legs are too nearly in line to cross.
	flatCone = 0.99
	// leastClearance, as a share of the squared radii, keeps two who touch from colliding at time zero.
	leastClearance = 1e-3
	// caution is the share of its speed that an agent gives up to put a collision off from the horizon to
	// half of that, when none can be escaped.
	caution = 0.2
)

// cone is the velocities that lead into one neighbour.
type cone struct {
	neighbor
	apex nav.Vec
	legs [2]nav.Vec // unit vectors along its edges
	// haste is how much faster the pair closes than the agent's velocity past the apex says:
	// 2 when the neighbour is expected to mirror every change.
	haste float64
}

func (s *Solver) cone(n *neighbor) cone {
	sin := min(1, n.radii/max(n.dist, math.SmallestNonzeroFloat32))
	axis, side := n.away.Scale(-math.Sqrt(1-float64(sin*sin))), n.away.Perp().Scale(sin)
	c := cone{neighbor: *n, apex: n.Velocity, legs: [2]nav.Vec{axis.Add(side), axis.Sub(side)}, haste: 1}
	share := s.share(n)
	if s.config.Method == VO || share == 1 {
		return c
	}
	c.apex, c.haste = s.me.Velocity.Lerp(n.Velocity, share), 1/max(share, 0.5)
	if s.config.Method == HRVO && sin < flatCone {
		// Keep RVO's leg on the side that the agent is passing on, and take VO's on the other.
		kept, other := c.legs[0], c.legs[1]
		if s.me.Velocity.Sub(c.apex).Dot(side) < 0 {
			kept, other = other, kept
		}
		if t, ok := meet(c.apex, kept, n.Velocity, other); ok {
			c.apex = c.apex.Add(kept.Scale(t))
		}
	}
	return c
}

// meet returns how far along the line from p in direction d it meets the line from q in direction e.
func meet(p, d, q, e nav.Vec) (float64, bool) {
	cross := d.Cross(e)
	if math.Abs(cross) < 1e-9 {
		return 0, false
	}
	return q.Sub(p).Cross(e) / cross, true
}

// collision returns the seconds until v leads into the neighbour, or +Inf.
func (c *cone) collision(v nav.Vec) float64 {
	relative := v.Sub(c.apex).Scale(c.haste)
	closing, square := float64(-relative.Dot(c.away)*c.dist), relative.Dot(relative)
	clearance := max(float64(c.dist*c.dist)-float64(c.radii*c.radii), leastClearance*c.radii*c.radii)
	discriminant := float64(closing*closing) - float64(square*clearance)
	if closing <= 0 || discriminant <= 1e-9*closing*closing {
		return math.Inf(1)
	}
	return (closing - math.Sqrt(discriminant)) / square
}

// candidateSearch finds the best of the velocities offered to it.
type candidateSearch struct {
	cones    []cone
	hard     []halfPlane
	want     nav.Vec
	maxSpeed float64
	horizon  float64
	caution  float64 // the weight of 1 / time to collision

	best nav.Vec
	cost float64
	free bool // whether best is outside all cones up to the horizon
}

// try prefers the free velocity nearest to the wanted one. While none is free it minimises
// caution / time to collision + distance from the wanted velocity.
func (b *candidateSearch) try(v nav.Vec) {
	if v = v.Limit(b.maxSpeed); !allows(b.hard, v) {
		v, _ = linearProgram(b.hard, v, b.maxSpeed)
	}
	cost := v.Dist(b.want)
	if b.free && cost >= b.cost {
		return
	}
	soonest := math.Inf(1)
	for i := range b.cones {
		if soonest = min(soonest, b.cones[i].collision(v)); b.free && soonest < b.horizon {
			return
		}
	}
	if soonest >= b.horizon {
		b.best, b.cost, b.free = v, cost, true
	} else if cost += b.caution / soonest; cost < b.cost {
		b.best, b.cost = v, cost
	}
}

// avoidCones is VO (Fiorini and Shiller, "Motion Planning in Dynamic Environments Using Velocity
// Obstacles", 1998), RVO (van den Berg, Lin and Manocha, "Reciprocal Velocity Obstacles for Real-Time
// Multi-Agent Navigation", 2008) and HRVO (Snape, van den Berg, Guy and Manocha, "The Hybrid Reciprocal
// Velocity Obstacle", 2011).
//
// The best velocity outside a set of cones lies on a leg, where it
// comes nearest to the wanted one or meets another leg, so those are the candidates.
func (s *Solver) avoidCones(want nav.Vec) nav.Vec {
	cones := make([]cone, 0, MaxNeighbors)
	for i := s.first; i < s.end; i++ {
		if n := &s.near[i]; !s.ignores(n) && len(cones) < cap(cones) {
			cones = append(cones, s.cone(n))
		}
	}
	b := candidateSearch{
		cones: cones, hard: s.planes[:s.planeCount], want: want, maxSpeed: s.maxSpeed,
		horizon: s.lookahead(), cost: math.Inf(1),
	}
	b.caution = caution * s.maxSpeed * b.horizon
	if b.try(want); b.free && b.best == want {
		return want
	}
	// These shares of its wish let it follow somebody slow, or creep up to a queue, without turning.
	for _, slower := range [...]float64{0.75, 0.5, 0.25, 0.1} {
		b.try(want.Scale(slower))
	}
	for i := range b.cones {
		c := &b.cones[i]
		for _, leg := range c.legs {
			b.try(c.apex.Add(leg.Scale(max(0, want.Sub(c.apex).Dot(leg)))))
			b.tryCrossings(c.apex, leg, b.cones[:i])
		}
	}
	return b.best
}

func (b *candidateSearch) tryCrossings(apex, leg nav.Vec, others []cone) {
	for i := range others {
		for _, other := range others[i].legs {
			if t, ok := meet(apex, leg, others[i].apex, other); ok && t > 0 {
				if v := apex.Add(leg.Scale(t)); v.Dot(v) <= b.maxSpeed*b.maxSpeed {
					b.try(v)
				}
			}
		}
	}
}
