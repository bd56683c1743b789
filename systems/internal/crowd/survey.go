package crowd

import (
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

const (
	// nextTo is the gap, in radii, within which an agent counts another as next to it.
	nextTo = 1.0
	// against is the same for being up against it.
	against = 0.25
	// barredAfter is the reaction times of standing before an agent that will not give way after which a
	// traveller stops trying to slip past.
	barredAfter = 4
	// fullAfter is the same for pressing on those who stand at its goal: long enough to shift a roomful.
	fullAfter = 14
	// trafficRange is how near, in radii, a traveller keeps an agent from walking back to its post.
	trafficRange = 6
	// muchFarther is by how many radii another walk back must be longer to count as such traffic.
	muchFarther = 4
	// postWait is the seconds for which an agent waits for a post that is blocked, or that another has taken.
	postWait = 8
	// sharesSpot is how near, as a share of their summed radii, two agents' points must be not to have
	// room for both.
	sharesSpot = 0.9
)

// surveyDue reports whether a member that has looked round may be in for advice. Most of that can wait for its turn.
func (c *Crowd) surveyDue(member *Member) bool {
	m := member.memory()
	strained := m.Crowd.Strain > body.HeldUp
	return strained && m.Phase == memory.Approaching || (strained || m.Phase == memory.Yielding) && c.turnOfMember(member)
}

// turnOfMember reports whether it is a member's turn to survey.
func (c *Crowd) turnOfMember(member *Member) bool {
	return body.Turn(member.Entity, c.tick)%body.SurveyEvery == 0
}

// surveyRange gives some of those that are due the advice that follows from their neighbours alone.
func (c *Crowd) surveyRange(_, lo, hi int) {
	for _, due := range c.workers[0].surveyors[lo:hi] {
		i := int(due)
		switch m := c.members[i].memory(); {
		case m.Phase == memory.Yielding:
			m.Advice = c.surveyPost(i, m)
		case m.Phase == memory.Approaching && m.Advice == memory.CloseUp:
			if c.upAgainstQueue(i, m.Goal.At.Add(m.Spot)) {
				m.Advice = memory.Stay
			}
		case m.Phase == memory.Queuing:
			if m.Advice == memory.Proceed && c.upAgainstQueue(i, m.Goal.At) {
				m.Advice = memory.Stay
			}
		case m.Phase >= memory.Travelling && m.Phase <= memory.Approaching && m.Phase != memory.Crossing && c.turnOfMember(&c.members[i]):
			c.surveyWay(i, m)
		}
	}
}

// surveyPost tells an agent that has made room whether to go back.
func (c *Crowd) surveyPost(i int, m *memory.Agent) memory.Advice {
	me, post := c.solver.Agent(i), m.Aim
	taken := c.someone(post, 0, func(j int) bool {
		other := c.roles[j]
		return j != i && (other.flags&fixed != 0 || other.phase == memory.Resting || other.phase.Settled())
	})
	shared := m.Goal.Wanted() && c.someone(post, (1+nextTo)*me.Radius, func(j int) bool {
		return c.roles[j].phase.LastLeg() && sameGoal(&m.Goal, &c.members[j].memory().Goal, me.Radius+c.solver.Agent(j).Radius)
	})
	switch {
	case shared, taken && m.Goal.Wanted():
		return memory.Stay
	case taken || !c.grid(i).Fits(post, body.Clearance(me.Radius, c.grid(i))):
		if m.Time > postWait {
			return memory.Stay
		}
		return memory.Proceed
	case c.roles[i].flags&(shoved|keptAway) != 0 || m.Crowd.Yielding():
		return memory.Proceed
	}
	travels := func(j int) bool {
		r, other := c.roles[j], c.solver.Agent(j)
		// Those who have much farther to walk back go first, or they would oust it again.
		return r.flags&shoved != 0 || !r.phase.AtPost() && other.Preferred != nav.Vec{} ||
			r.phase == memory.Returning && other.ToGo > me.Position.Dist(post)+float64(muchFarther*me.Radius)
	}
	if c.someone(me.Position, trafficRange*me.Radius, travels) || c.someone(post, trafficRange*me.Radius, travels) {
		return memory.Proceed
	}
	return memory.GoBack
}

// upAgainstQueue reports whether one who has settled stands between an agent and the place that it heads for.
func (c *Crowd) upAgainstQueue(i int, place nav.Vec) bool {
	me := c.solver.Agent(i)
	return c.someone(me.Position, (1+against)*me.Radius, func(j int) bool {
		return c.roles[j].phase.Settled() && c.solver.Agent(j).Position.Sub(me.Position).Dot(place.Sub(me.Position)) > 0
	})
}

// surveyWay looks at what holds a traveller up.
func (c *Crowd) surveyWay(i int, m *memory.Agent) {
	me := c.solver.Agent(i)
	stalled := float64(m.Crowd.Stalled) / c.reactionTime(i)
	if stalled <= barredAfter {
		return
	}
	barred, queued := false, false
	c.solver.Near(me.Position, (1+nextTo)*me.Radius, func(j int) bool {
		other, r := c.solver.Agent(j), c.roles[j]
		ahead := other.Position.Sub(me.Position).Dot(me.Preferred) > 0
		firm := r.flags&fixed != 0 || other.Manual && other.Priority > me.Priority
		// One who has stepped back from such an agent tells those behind it.
		tells := r.phase == memory.Detouring && c.members[j].memory().Tries > 0 && m.Phase != memory.Detouring
		barred = barred || firm && ahead && me.Chases != other.ID || tells
		queued = queued || ahead && r.phase.Settled() && sameGoal(&m.Goal, &c.members[j].memory().Goal, me.Radius+other.Radius)
		return true
	})
	switch {
	case queued && stalled > fullAfter:
		m.Advice = memory.Stay
	case barred && m.Advice == memory.Proceed:
		m.Advice = memory.Barred
	}
}

// sameGoal reports whether two agents, with the given summed radii, compete for the same places.
func sameGoal(a, b *memory.Goal, radii float64) bool {
	return a.Wanted() && b.Wanted() && a.Entity == b.Entity && (!a.Entity.IsZero() || a.At.Dist(b.At) < sharesSpot*radii)
}
