package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// Bends, as the tangent of their angle.
const (
	// meetBend is for oncoming agents, and is doubled for one who is held up.
	meetBend = 0.5
	// jamBend takes an agent round a jam on open ground.
	jamBend = 2
	// archBend is nearly a right angle, since a neighbour in an arch takes up any less.
	archBend = 8
)

const (
	// passedOn is the share of its sway that an agent passes to the one behind, so that a file turns as one.
	passedOn = 0.9
	// swayRate is how many times in a reaction time sway catches up with what the traffic calls for.
	swayRate = 2
	// slightJam is the product of two agents' strains below which they are not in a jam.
	slightJam = 0.02
	// openGround is how many radii of straight way, and of room from walls, an agent needs to take
	// a jam for an obstacle, and not for the queue at its own door.
	openGround = 18
	// archStrain is the strain from which an agent asks itself whether it is in an arch, and archRoom how far,
	// in radii, walls must be for that to turn. An arch at a door cannot.
	archStrain, archRoom = 0.7, 8
	// converging is the sine of the angle at which two in an arch meet: one of up to 16. A wider one is a jam.
	converging = 0.19
	// homeStraight is the number of radii before a turn or the goal over which sway fades.
	homeStraight = 13
	// committed is by how much of their summed radii two must be about to miss each other to stay on that side.
	committed = 0.6
)

// keepRight returns the bend with which the agent passes oncoming traffic on the right. This shared habit
// breaks ties, sorts two streams into lanes and turns a crossing into a roundabout.
func (s *Solver) keepRight() float64 {
	me, strain := s.me, float64(s.memory.Strain)
	var sway, jam float64
	for _, i := range s.ahead[:s.aheadCount] {
		n := &s.near[i]
		switch along := n.heading.Dot(me.heading); {
		case n.idle || s.ignores(n):
		case along < 0 && s.passesOnLeft(n):
		case along < 0:
			centered := max(0, 1-math.Abs(n.dist*me.heading.Cross(n.away)/n.radii))
			urgency := 1 - max(0, n.dist-n.radii)/(me.MaxSpeed*s.config.horizon(me))
			sway = max(sway, meetBend*(1+strain)*-along*urgency*min(1, 2*centered)*min(1, 2*s.share(n)))
		case s.share(n) > leastShare:
			sway, jam = max(sway, passedOn*float64(n.past.Sway)), max(jam, strain*float64(n.past.Strain))
		}
	}
	if room := openGround * me.Radius; jam > slightJam && jamBend*jam > sway && me.ToGo > room &&
		(s.walls.grid == nil || s.walls.grid.Fits(me.Position, room)) {
		sway = max(sway, jamBend*jam*min(1, me.ToGo/room-1))
	}
	if strain > archStrain && s.inArch() {
		sway = archBend
	}
	if sway > 0 && me.ToGo > 0 {
		sway *= min(1, me.ToGo/(homeStraight*me.Radius))
	}
	old := float64(me.past.Sway)
	if sway == 0 && old == 0 {
		return 0
	}
	if sway = old + float64((sway-old)*min(1, swayRate*s.elapsed)); sway < faint {
		sway = 0
	}
	s.memory.Sway = float32(sway)
	return sway
}

// passesOnLeft reports whether the agent is well on its way past an oncoming one with that on its right. To keep
// right then would steer it back into the other.
func (s *Solver) passesOnLeft(n *neighbor) bool {
	return s.me.heading.Cross(n.away) < 0 && s.missesBy(n) < -committed*n.radii
}

// missesBy returns how far apart the centres of the agent and a neighbour would pass: positive with that on its left.
func (s *Solver) missesBy(n *neighbor) float64 {
	return s.me.Velocity.Sub(n.Velocity).Unit().Cross(n.away) * n.dist
}

// inArch reports whether the agent is wedged between two others who head for the same free ground, as
// all are in a ring that closes on its middle.
func (s *Solver) inArch() bool {
	me, sides := s.me, 0
	for _, i := range s.close[:s.closeCount] {
		n := &s.near[i]
		beside := me.heading.Cross(n.away)
		switch ahead := n.away.Dot(me.heading) < 0; {
		case ahead && math.Abs(beside) < inLine:
			return false
		case ahead && !n.idle && !n.Gentle && n.heading.Dot(n.away) > converging:
			sides |= 1 << count(beside > 0)
		}
	}
	return sides == 3 && !me.Gentle && (s.walls.grid == nil || s.walls.grid.Fits(me.Position, archRoom*me.Radius))
}

// bend turns a velocity to the right by the angle with the given tangent.
func bend(v nav.Vec, tangent float64) nav.Vec {
	if tangent == 0 {
		return v
	}
	return v.Add(v.Perp().Scale(tangent)).Scale(1 / math.Sqrt(1+float64(tangent*tangent)))
}
