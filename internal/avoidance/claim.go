package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// An agent's claim to the right of way is its Priority and then its Drive. Drive grows as it gains
// ground against others and passes to those who follow it, so a stream that has begun to flow keeps
// the passage. An agent that gets nowhere draws a new Drive by lot in each round, so no standoff lasts.

// Claims, in the Drive that an agent gains by walking its own width against others.
const (
	// inherited is the most Drive that passes to a follower. Those who have waited long draw more.
	inherited = 12
	// handedOn is the share of it that does, so that the head of a queue has the most.
	handedOn = 0.97
	// usualDrive is the most of a first draw. More wears off, by the share fade in each reaction time.
	usualDrive, fade = 2, 0.05
	// highestDraw bounds the draws, so that they stay within one level of Priority.
	highestDraw = 8 * inherited
	// rank is the claim that one level of Priority is worth.
	rank        = 1000
	maxPriority = 99
)

// Times, in reaction times.
const (
	// round is how long an agent stays stalled before it draws a new Drive: time for a queue to back out.
	round = 12
	// dash is how long an idle agent runs to get out of a corner, and dashOn how much longer while
	// it is between walls.
	dash, dashOn = 4, 2
	// dashOdds is the mean wait for a dash, so that neighbours do not all start at once.
	dashOdds = 3
)

const (
	// corneredRounds is for how long a traveller must be stalled before an idle agent ahead makes a dash.
	corneredRounds = 0.75
	// dashSpeed is a share of MaxSpeed, and dashVeer the tangent of its widest angle.
	dashSpeed, dashVeer = 0.7, 2
	// gettingOn is the share of its speed from which a dash counts as getting somewhere.
	gettingOn = 0.3
	// faint is the strain or sway below which there is none, so that both come to exactly zero.
	faint = 1e-3
)

// rounds returns for how many rounds the agent has been stalled.
func (b *body) rounds() float64 {
	return float64(float64(b.past.Stalled) * b.alertness * (1.0 / round))
}

// claim returns the agent's own claim to the right of way. Its advantages lapse while it is
// stalled, for then those in its way cannot make room until it does.
func (b *body) claim() float64 {
	switch {
	case b.Pinned:
		return rank * (2*maxPriority + 2)
	case b.idle:
		return 0
	}
	priority, drive := b.Priority, float64(b.past.Drive)
	if priority != 0 && !b.Manual && (b.rounds() >= 1 || b.past.Escaping > 0) {
		priority = 0
	}
	return float64(rank*(maxPriority+1+priority)) + drive
}

// remember starts the agent's next Memory from how its steps since it last looked round went.
func (s *Solver) remember(old *Memory) {
	me, m := s.me, &s.memory
	seconds := float64(s.dt * float64(old.Steps))
	*m, s.elapsed = Memory{}, float64(seconds*me.alertness)
	if m.Position, m.Reach, m.Heading, m.Grid = me.Position, old.Reach, old.Heading, old.Grid; me.idle {
		return
	}
	if m.Pace = float32(me.speed); !(old.Drive > 0 && old.Pace > 0) {
		m.Drive = me.draw(0)
		return
	}
	m.Drive, m.Passing = old.Drive, old.Passing

	// Progress is measured against the speed that it preferred then: to dawdle by choice is not to be held up.
	progress := max(-1, min(float64(old.Headway)/(float64(old.Pace)*seconds), 1))
	weight := s.elapsed / (1 + float64((s.elapsed-float64(s.dt*me.alertness))/2)) // about that of so many single steps
	strain := float64(old.Strain) + float64((1-positive(progress)-float64(old.Strain))*weight)
	m.Strain = float32(strain * float64(count(strain > faint)))
	gained := float64(old.Gained) + float64(progress*s.elapsed)
	stalls := float32(count(gained < 1))
	m.Gained, m.Stalled = stalls*float32(max(gained, -1)), stalls*(old.Stalled+float32(seconds))
	waited := me.rounds()
	if next := waited + float64(s.elapsed*(1.0/round)); next >= 1 && m.Stalled > 0 && math.Floor(next) > math.Floor(waited) {
		m.Drive = me.draw(waited + 1)
	} else if m.Drive > usualDrive {
		m.Drive -= float32(m.Drive * float32(fade*s.elapsed))
	}
	if me.past.Escaping > 0 {
		m.Escape, m.Escaping = old.Escape, old.Escaping-float32(seconds)
		if progress > gettingOn && s.walls.hemIn(me) {
			m.Escaping = max(m.Escaping, float32(dashOn/me.alertness))
		}
	}
}

// lot returns a number from 0 to 1 for this agent, place and occasion.
func (b *body) lot(occasion float64) float64 {
	return chance(uint64(b.ID), math.Float64bits(b.Position.X)^math.Float64bits(occasion))
}

// draw returns a Drive by lot, from a range that widens with the square of the pairs of rounds waited.
func (b *body) draw(rounds float64) float32 {
	return float32(1 + float64(b.lot(rounds)*(usualDrive-1+min(rounds*rounds/4, highestDraw))))
}

// queueBehind lets the agent share in the fortunes of the one ahead of it.
func (s *Solver) queueBehind(n *neighbor) {
	if m := &s.memory; !n.Pinned && n.past.Pressure == 0 {
		m.Drive = max(m.Drive, min(inherited, handedOn*n.past.Drive))
		// To wait in a queue that is moving is not to be stalled.
		m.Stalled = min(m.Stalled, n.past.Stalled+float32(1/s.me.alertness))
	}
}

// prevail rewards an agent that has the right of way over an oncoming one.
func (s *Solver) prevail() {
	me, m := s.me, &s.memory
	if m.Pressure == 0 {
		m.Drive += float32(max(0, me.Velocity.Dot(me.heading)) * s.elapsed / me.MaxSpeed)
	}
}

// considerEscape lets an idle agent that is cornered, so that the traveller pressing on it has
// stalled, make a dash of its own: out past that traveller, at an angle drawn by lot.
func (s *Solver) considerEscape(n *neighbor) {
	me, m, stalled := s.me, &s.memory, float64(n.past.Stalled)
	if !me.idle || me.Manual || n.idle || n.Pinned || n.Manual && n.Mass < me.Mass || n.past.Escaping > 0 || n.rounds() < corneredRounds ||
		me.lot(stalled) > s.elapsed/dashOdds {
		return
	}
	veer := n.away.Perp().Scale(2 * dashVeer * (me.lot(-stalled) - 0.5))
	m.Escape, m.Escaping, m.Pace = veer.Sub(n.away).Unit(), float32(dash/me.alertness), float32(dashSpeed*me.MaxSpeed)
	m.Drive = n.past.Drive + inherited
}

// escape gives an idle agent the velocity of the dash that it is making, if any.
func (b *body) escape(m *Memory) {
	if b.past.Escaping > 0 && b.Preferred == (nav.Vec{}) {
		b.Preferred = m.Escape.Scale(dashSpeed * b.MaxSpeed)
	} else {
		b.past.Escaping = 0
	}
}
