package avoid

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// Right of way untangles agents that press against each other, where avoidance alone would leave
// both waiting.
//
// Among agents that head the same way, the one behind makes room for the one ahead, so no arch
// forms at a door. Between oncoming agents the higher Drive wins. Drive grows as an agent gains
// ground against others and passes to those who follow it, so a stream that has begun to flow
// keeps the passage. The loser takes on the winner's claim as Pressure, with which it clears its
// own retreat. An agent that gets nowhere draws a new Drive by lot, so no standoff lasts.
const (
	// patience is the number of beats after which a stalled agent draws a new Drive.
	patience = 8
	// inherited is the most Drive that passes to a follower; those who have waited long draw more.
	inherited = 12
	// fade is the share of a claim that is left after passing from one agent to the next.
	fade = 0.97
	// rank is the claim that one level of Priority is worth.
	rank = 1000
	// sameWay is the cosine of the widest angle between the headings in one stream.
	sameWay = -0.2
)

// remember starts the agent's next Memory from how its last step went.
func (s *solver) remember() {
	me, m := s.me, &s.memory
	*m = Memory{Position: me.Position}
	if me.idle {
		return
	}
	old := &me.Memory
	if !(old.Drive > 0) {
		m.Drive = s.draw(0)
		return
	}
	width, stride := 2*me.Radius, me.Preferred.Dot(me.heading)*s.dt
	gained := larger(-stride, smaller(me.Position.Sub(old.Position).Dot(me.heading), stride))
	strain := float64(old.Strain)
	strain += (smaller(1, 1-gained/stride) - strain) * s.dt / me.beat
	if strain > 1e-3 {
		m.Strain = float32(strain)
	}
	m.Drive = old.Drive
	// An agent that chooses to go slowly is not stalled: it is credited with its full stride.
	if total := float64(old.Gained) + gained*me.MaxSpeed*s.dt/stride; total <= width {
		m.Gained, m.Stalled = float32(larger(total, -width)), old.Stalled+float32(s.dt)
	}
	perRound := 1 / (patience * me.beat)
	if round := int(float64(m.Stalled) * perRound); round > int(float64(old.Stalled)*perRound) {
		m.Drive = s.draw(round)
	} else if m.Drive > 2 {
		m.Drive -= m.Drive * float32(0.05*s.dt/me.beat)
	}
}

// draw returns a Drive by lot, from a range that widens with the rounds that the agent has waited.
func (s *solver) draw(round int) float32 {
	lot := chance(uint64(s.me.index), math.Float64bits(s.me.Position.X)+uint64(round))
	return float32(1 + lot*float64(1+3*min(round, 20)))
}

// claim returns the agent's own claim to the right of way. Priority lapses while it is stalled,
// for then those in its way cannot make room until it does.
func (b *body) claim() float64 {
	if b.idle {
		return 0
	}
	claim := float64(b.Memory.Drive)
	if float64(b.Memory.Stalled) < 2*patience*b.beat {
		claim += rank * (100 + float64(max(-99, min(b.Priority, 99))))
	} else {
		claim += rank * (100 + float64(max(-99, min(b.Priority, 0))))
	}
	return claim
}

// giveWay returns the velocity that the agent presses for: the preferred one, changed as far as is
// needed to make room for those who have the right of way and to undo overlaps.
func (s *solver) giveWay() nav.Vec {
	me, walls := s.me, s.limits
	want := me.Preferred
	var part nav.Vec
	contested := false
	for i := range s.near[:s.neighbors] {
		n := &s.near[i]
		room := elbowRoom*n.radii + n.reach - n.Radius
		gap := n.dist - n.radii
		if gap >= room {
			continue
		}
		if gap < -0.01*n.radii {
			part = part.Add(n.away.Scale(-gap))
		}
		along := n.heading.Dot(me.heading)
		if along > 0.5 && n.away.Dot(me.heading) < 0 && !n.Pinned && n.Memory.Pressure == 0 {
			s.memory.Drive = max(s.memory.Drive, min(inherited, fade*n.Memory.Drive))
			// To wait in a queue that is moving is not to be stalled.
			s.memory.Stalled = min(s.memory.Stalled, n.Memory.Stalled+float32(me.beat))
		}
		press := n.Memory.Intent.Dot(n.away) * smaller(1, 1-gap/room)
		yields, pressure := s.yields(n, along)
		if !yields {
			contested = contested || along < sameWay
		} else if press > 0.01*s.maxSpeed {
			s.add(limit{n.away, smaller(press, 0.9*s.maxSpeed)})
			if pressure > 0 {
				s.memory.Pressure = max(s.memory.Pressure, float32(pressure))
				want = want.Add(sidestep(n).Scale(press))
			}
		}
	}
	if contested && s.memory.Pressure == 0 {
		s.memory.Drive += float32(larger(0, me.Velocity.Dot(me.heading)) * s.dt / (me.beat * me.MaxSpeed))
	}
	s.memory.Intent = want
	if s.limits > 0 {
		s.memory.Intent = compromise(s.limit[:s.limits], want, s.maxSpeed)
	}
	if s.limits > walls {
		want, s.limits = s.memory.Intent, walls
	}
	want = want.Add(part.Scale(smaller(4/me.beat, 0.25/s.dt)))
	if me.idle && want.Dot(want) < 1e-4*s.maxSpeed*s.maxSpeed {
		return nav.Vec{}
	}
	return want
}

// yields reports whether the agent must make room for a neighbour, and the claim that it then
// takes on. along is the cosine between their headings.
func (s *solver) yields(n *neighbor, along float64) (bool, float64) {
	me := s.me
	if n.Pinned {
		return true, 200 * rank
	}
	myClaim, myPressure := me.claim(), float64(me.Memory.Pressure)
	theirClaim, theirPressure := n.claim(), float64(n.Memory.Pressure)
	mine, theirs := larger(myClaim, myPressure), larger(theirClaim, theirPressure)
	if along > sameWay && !me.idle && !n.idle && me.Priority == n.Priority &&
		theirPressure <= mine && myPressure <= theirs {
		ahead := -n.away.Dot(me.heading) - n.away.Dot(n.heading)
		return ahead > 0 || ahead == 0 && n.index < me.index, 0
	}
	return theirs > mine || theirs == mine && n.index < me.index, theirs - 0.1
}

// sidestep returns the direction in which to leave a neighbour's course.
func sidestep(n *neighbor) nav.Vec {
	side := n.Memory.Intent.Perp().Unit()
	if side.Dot(n.away) > 0 {
		return side
	}
	return side.Scale(-1)
}
