package avoidance

// One rule says who gives way, in steering and in pushing alike: the lower Priority does, and among equals
// each does by the other's share of their Mass. A pinned agent never does. A manual agent steers round
// nobody. An idle agent is steered round, but steps aside for any traveller of about its weight.
const (
	// leastShare is how much of the avoiding is left to the one with the right of way. With none, it would
	// not turn aside even from an agent that has no room to.
	leastShare = 0.05
	// stopped is the rounds after which a stream has stopped: a queue at a door moves within one.
	stopped = 2
	// outweighs is the ratio of masses from which the lighter of two travellers backs out of a standoff.
	outweighs = 2
)

// share returns how much of the steering round a neighbour falls to the agent.
func (s *Solver) share(n *neighbor) float64 {
	switch me := s.me; {
	case n.idle || n.Pinned || n.Manual:
		return 1
	case n.Priority > me.Priority:
		return 1 - leastShare
	case n.Priority < me.Priority:
		return leastShare
	case n.Mass == me.Mass:
		return 0.5
	default:
		return max(leastShare, min(n.Mass/(me.Mass+n.Mass), 1-leastShare))
	}
}

// compliance returns how much of a neighbour's push moves the agent, from 0 to 1.
func (s *Solver) compliance(n *neighbor) float64 {
	switch me := s.me; {
	case n.Pinned && !n.idle:
		return 1
	case me.Manual && n.Priority < me.Priority && n.dist > (1-piled)*n.radii, n.chases(me) && n.rounds() < 1:
		return 0
	case n.Mass >= me.Mass, n.Pinned, n.Priority > me.Priority:
		return 1
	case !n.Manual && (n.rounds() >= 1 || me.past.Relented):
		s.memory.Relented = true // it has found no way round
		return 1
	default:
		ratio := 2 * n.Mass / (me.Mass + n.Mass)
		return ratio * ratio
	}
}

// yields reports whether the agent must make room for a neighbour, and the claim that it then
// takes on, which is 0 within a stream. along is the cosine between their headings.
func (s *Solver) yields(n *neighbor, along float64) (bool, float64) {
	me := s.me
	myPressure, theirPressure := float64(me.past.Pressure), float64(n.past.Pressure)
	mine, theirs := max(me.claim(), myPressure), max(n.claim(), theirPressure)
	if me.idle || n.idle || n.Pinned || me.Priority != n.Priority {
		return theirs > mine || theirs == mine && n.ID < me.ID, theirs - pressureLoss
	}
	// "Ahead" can run in a circle, and claims cannot; so they take over in a stream that has stopped.
	if along > sameWay && theirPressure <= mine && myPressure <= theirs && (me.rounds() < stopped || n.rounds() < stopped) {
		ahead := -n.away.Dot(me.heading) - n.away.Dot(n.heading)
		return ahead > 0 || ahead == 0 && n.ID < me.ID, 0
	}
	heavy, light := me, n.body
	if n.Mass > me.Mass {
		heavy, light = light, heavy
	}
	if heavy.Mass >= outweighs*light.Mass && heavy.rounds() < 1 && heavy.past.Pressure == 0 {
		return me == light, max(mine, theirs)
	}
	return theirs > mine || theirs == mine && n.ID < me.ID, theirs - pressureLoss
}

// chases reports whether b is closing on another agent.
func (b *body) chases(other *body) bool { return b.Chases != 0 && b.Chases == other.ID }

// ignores reports whether the agent need not steer round a neighbour: one that stands beyond where it
// will stop, one that it is closing on, or one that is closing on it from behind.
func (s *Solver) ignores(n *neighbor) bool {
	me := s.me
	return n.idle && me.ToGo > 0 && n.dist-n.radii > me.ToGo ||
		me.Chases|n.Chases != 0 && (me.chases(n.body) || n.chases(me) && n.away.Dot(me.heading) > -abreast)
}

// abreast is the cosine of the angle from its heading beyond which a chaser is not in an agent's way.
const abreast = 0.5
