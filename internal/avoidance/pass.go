package avoidance

import "math"

// Velocity obstacles take neighbours one at a time, so they lead an agent into the back of a group with
// gaps too narrow for it, and keep it there. Passing takes those who stand or are slow as one obstacle,
// and heads for its nearer edge.
const (
	// slower is the share of the agent's speed below which another is worth overtaking.
	slower = 0.7
	// passMargin is the room to leave, as a share of two agents' summed radii.
	passMargin = 1.15
	// steepestPass is the tangent of the widest angle at which an agent heads for an edge.
	steepestPass = 2.5
	// changeSides is how many times nearer the other edge must be for an agent to change its mind.
	changeSides = 3
	// worthPassing is how many times the way to an edge the agent must have to go beyond the group. With
	// less its goal lies in the group, and it would circle for ever.
	worthPassing = 1.5
	// nudge is the tangent that tips an agent off dead centre where it cannot pass.
	nudge = 0.2
)

// edge is one side of a group, from the agent: how far beside its course, and the bend that leads there.
type edge struct{ beside, bend float64 }

// pass returns the bend that takes the agent round those ahead who stand or are slow.
func (s *Solver) pass() float64 {
	m := &s.memory
	was, first := m.Passing, (*neighbor)(nil)
	m.Passing = 0
	for _, i := range s.ahead[:s.aheadCount] {
		if n := &s.near[i]; s.hinders(n) && (first == nil || n.dist < first.dist) {
			first = n
		}
	}
	if first == nil || s.me.rounds() >= 1 { // a way round that gets it nowhere is shut: they must make room
		return 0
	}
	edges := [2]edge{s.edgeOf(-1), s.edgeOf(1)}
	side := count(edges[1].beside <= edges[0].beside*(1+1e-6))
	if old := count(was > 0); was != 0 && edges[old].beside < changeSides*edges[side].beside {
		side = old
	}
	nearer := float64(2*side - 1)
	for range edges {
		sign, e := float64(2*side-1), edges[side]
		if s.canPass(first, sign, e) {
			m.Passing = int8(sign)
			return sign * e.bend
		}
		side = 1 - side
	}
	if !first.idle {
		return 0
	}
	return nearer * min(nudge, edges[side].bend)
}

// hinders reports whether a neighbour stands, or goes the agent's way much more slowly by choice.
func (s *Solver) hinders(n *neighbor) bool {
	me := s.me
	return (n.idle || n.speed < slower*me.speed && n.heading.Dot(me.heading) > inLine && n.past.Strain < pressingStrain) && !s.ignores(n)
}

// edgeOf follows the chain of those who hinder the agent, outwards from its course to one side.
func (s *Solver) edgeOf(sign float64) (e edge) {
	me := s.me
	for grown := true; grown; {
		grown = false
		for i := s.first; i < s.end; i++ {
			n := &s.near[i]
			ahead, beside := -n.dist*n.away.Dot(me.heading), float64(-sign*n.dist*me.heading.Cross(n.away))
			room := float64(passMargin * n.radii)
			if ahead > 0 && beside-n.radii <= e.beside && beside+room > e.beside && s.hinders(n) {
				e.beside, grown = beside+room, true
				// The angle of the tangent to its disc, about; one that moves on leaves more time.
				e.bend = max(e.bend, min(e.beside/ahead*(1-n.speed/me.speed)*n.dist/max(n.dist-float64(n.radii/2), faint*room), steepestPass))
			}
		}
	}
	return e
}

// canPass reports whether the way to an edge is free of walls and dear ground, and worth taking.
func (s *Solver) canPass(first *neighbor, sign float64, e edge) bool {
	me := s.me
	if me.ToGo > 0 && me.ToGo < first.dist+float64(worthPassing*(e.beside-first.radii)) {
		return false
	}
	if s.walls.grid == nil {
		return true
	}
	ahead := math.Abs(first.dist * first.away.Dot(me.heading))
	to := me.Position.Add(me.heading.Scale(ahead)).Add(me.heading.Perp().Scale(sign * e.beside))
	return (me.MaxCost <= 0 || s.costAt(to) <= int(me.MaxCost)) && s.walls.grid.LineOfSight(me.Position, to, me.Radius/passMargin)
}
