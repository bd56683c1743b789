package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// Right of way untangles agents that press against each other, where avoidance alone would leave
// both waiting.
//
// Among agents that head the same way, the one behind makes room for the one ahead, so no arch
// forms at a door. Between others the higher claim wins, and the loser takes it on as Pressure,
// with which it clears its own retreat. How claims come about is told in claim.go.

// Gaps, as shares of two agents' summed radii.
const (
	// elbowRoom is the gap within which two agents press on each other: early enough to part before they jam.
	elbowRoom = 0.4
	// mostRoom bounds that gap plus a step, since a neighbour can stop however fast it is.
	mostRoom = 1.5 * elbowRoom
	// touching is the gap within which a manual agent feels a push.
	touching = 0.05
	// slightOverlap is too little to undo. Without it, a packed crowd would never stand still.
	slightOverlap = 0.01
	// brushes is how far beside an agent's course another must stand to be passed.
	brushes = 1.05
	// grazes is how far beside each other two travellers must be heading for steering to do the rest.
	grazes = 0.85
)

// Cosines of the angle between two headings.
const (
	// sameWay is the widest angle within one stream: a little over a right angle, as on the two sides of a door.
	sameWay = -0.2
	// inLine is the widest angle within one queue.
	inLine = 0.5
)

// Shares of an agent's speed.
const (
	// fallBack and retreat are the most at which it falls back in its stream, and gives ground. A little
	// is left for stepping aside.
	fallBack, retreat = 0.5, 0.9
	// faintPush is too weak to heed.
	faintPush = 0.01
)

const (
	// pressureLoss is what a claim loses on passing from one agent to the next, so that it points one way.
	pressureLoss = 0.3
	// maxRelays is the number of idle agents through which a push passes. It ends echoes.
	maxRelays = 24
	// inertia is the share of its velocity that an agent in a crowd keeps, so that it does not shiver.
	inertia = 0.6
	// A traveller begins to ask for room at the first strain, and asks for all it needs at the second.
	// Below that it is getting along by steering.
	askingStrain, pressingStrain = 0.05, 0.25
	// keepSide is the sine up to which a traveller left of a pusher's course still leaves to the right,
	// so that both keep right.
	keepSide = 0.3
	// Overlaps are undone at this share in each reaction time, and at most the second share in a step,
	// beyond which a heap would shake.
	partRate, partPerStep = 4, 0.25
	// gentleRounds is how long a gentle agent stands before those behind it in its stream fall back.
	gentleRounds = 0.35
	// slipRounds is how long one may be stalled and still count as slipping past.
	slipRounds = 0.2
	// heapClaim is the claim with which one in a heap presses those round it outwards, who would
	// otherwise wall it in. It lasts for maxRelays, and is below any traveller's.
	heapClaim = maxRelays * pressureLoss
)

// giveWay changes the wanted velocity as far as is needed to make room for those who have the
// right of way, and to undo overlaps. The half-planes of walls must be in force.
func (s *Solver) giveWay(want nav.Vec) nav.Vec {
	me, walls := s.me, s.planeCount
	var part nav.Vec
	contested, piles := false, false
	for _, i := range s.close[:s.closeCount] {
		n := &s.near[i]
		room, gap := float64(elbowRoom*n.radii)+n.reach-n.Radius, n.dist-n.radii
		if me.Manual {
			room = touching * n.radii
		} else if !n.Pinned {
			room = min(room, mostRoom*n.radii)
		}
		if gap >= room {
			continue
		}
		if gap < -slightOverlap*n.radii {
			part, piles = part.Add(n.away.Scale(-gap*s.compliance(n))), piles || gap < -piled*n.radii && !me.Manual
		}
		along := n.heading.Dot(me.heading)
		if along > inLine && n.away.Dot(me.heading) < 0 {
			s.queueBehind(n)
		}
		if yields, pressure := s.yields(n, along); yields {
			s.aside = s.aside.Add(s.makeRoom(n, min(1, 1-gap/room), pressure))
		} else if along < sameWay {
			contested = true
		}
	}
	if contested {
		s.prevail()
	}
	want = want.Add(s.aside)
	s.memory.Intent = want
	if s.planeCount > 0 {
		s.memory.Intent = relaxedProgram(s.planes[:s.planeCount], want, s.maxSpeed)
	}
	if s.planeCount > walls {
		want, s.planeCount = s.memory.Intent, walls
	}
	if s.closeCount == 0 {
		return want
	}
	if !me.Manual {
		want = want.Lerp(me.Velocity, inertia*float64(s.memory.Strain))
	}
	part = part.Scale(min(partRate*me.alertness, partPerStep*s.rate))
	if me.idle && piles {
		s.memory.Intent = part.Limit(s.maxSpeed)
		s.memory.Pressure = max(s.memory.Pressure, heapClaim)
	}
	return want.Add(part)
}

// push returns the speed at which a neighbour asks the agent to move away from it.
func (s *Solver) push(n *neighbor, closeness, pressure float64) float64 {
	press := n.past.Intent.Dot(n.away) * closeness
	if press <= 0 || n.Pinned {
		return press
	}
	if n.past.Pressure == 0 {
		if n.Gentle && n.rounds() < 1 && (pressure > 0 || n.feeling || s.me.feeling || n.rounds() < gentleRounds) {
			return 0
		}
		if pressure > 0 {
			press *= max(0, min(1, (float64(n.past.Strain)-askingStrain)/(pressingStrain-askingStrain)))
		}
	}
	return press * s.compliance(n)
}

// slipsPast reports whether two travellers are about to clear each other as they go, so that neither need give
// ground. That does not hold at a wall, in a crush, or for long.
func (s *Solver) slipsPast(n *neighbor) bool {
	me := s.me
	return !me.idle && !s.cramped && me.past.Pressure == 0 && n.past.Pressure == 0 && n.rounds() < slipRounds &&
		math.Abs(s.missesBy(n)) > grazes*n.radii
}

// makeRoom adds the half-plane that keeps the agent ahead of a neighbour who presses on it, and returns
// the sidestep that takes it off that neighbour's course. closeness runs from 0 to 1, at contact.
func (s *Solver) makeRoom(n *neighbor, closeness, pressure float64) nav.Vec {
	press := s.push(n, closeness, pressure)
	if press <= faintPush*s.maxSpeed {
		return nav.Vec{}
	}
	if pressure == 0 {
		s.add(halfPlane{n.away, min(press, fallBack*s.maxSpeed)})
		return nav.Vec{}
	}
	if s.slipsPast(n) {
		return nav.Vec{}
	}
	left := n.past.Intent.Perp().Unit().Scale(-1)
	off := left.Dot(n.away)
	if math.Abs(off)*n.dist > brushes*n.radii || n.past.Relays == maxRelays {
		return nav.Vec{} // it will only brush past, or its push has died away
	}
	s.add(halfPlane{n.away, min(press, retreat*s.maxSpeed)})
	if m := &s.memory; float32(pressure) > m.Pressure {
		m.Pressure, m.Relays = float32(pressure), n.past.Relays+uint8(count(s.me.idle))
	}
	s.considerEscape(n)

	// Leave by the nearer side; from near the middle, so that both keep right.
	side := left
	if off < -keepSide || off < 0 && n.idle {
		side = left.Scale(-1)
	}
	return side.Scale(press)
}
