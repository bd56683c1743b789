package follow

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// The last leg is the same for routes and fields. It is led by the goal's region, where that is now, and
// by the crowd's advice where others stand in the way.
const (
	// The last leg begins the more of so many cells and radii out of range: time to turn aside for a free place.
	lastLegCells, lastLegRadii = 2, 8
	// An agent that its goal has left the more of so many cells and radii behind sets off again.
	behindCells, behindRadii = 1, 3
	// turnWait is the seconds for which an agent that needs to be in range stands in the queue before it
	// reports that it can get no nearer. At a busy place its turn comes sooner.
	turnWait = 1.5
	// queueSlack is the share of its distance by which a queue lets a goal draw away. The back of a large crowd
	// then does not press after each step that its target takes.
	queueSlack = 0.15
	// lastInches is how far out of range, in radii, an agent that has come to its advised spot heads straight on.
	lastInches = 1.5
	// progress is how much nearer, in radii, stepping up must bring an agent not to count as a failed try.
	progress = 0.5
	// closeUpFor is the reaction times of standing after which an agent takes where it is for its place.
	closeUpFor = 3
	// sidleFor is the same for one that gains no ground, but still moves at the share sidling of its speed:
	// it may be on its way round a neighbour.
	sidleFor, sidling = 6, 0.25
	// roamFor is the reaction times for which an agent seeks a place, beyond a walk round the crowd.
	roamFor = 30
	// letGoFor is the reaction times for which one who has made room does not keep up.
	letGoFor = 2
	// lostLegs is how many last legs from its goal an agent has been left behind, and takes up its route again.
	lostLegs = 2
	// hair is the share of its depth in range by which an agent may stop short.
	hair = 0.05
)

// locate finds the goal's region, and how far it has moved. It reports false if its entity is gone.
func (f *Follower) locate() bool {
	goal := &f.memory.Goal
	if !f.region.Locate(goal, f.Locate, f.agent.Kind, f.grid, f.radius) {
		return false
	}
	f.drift, goal.At = f.region.Center.Sub(goal.At), f.region.Center
	if f.drift.Dot(f.drift) > f.cell*f.cell {
		f.drift = nav.Vec{} // a teleport says nothing of where it will be next
	}
	return true
}

func (f *Follower) lastLegLength() float64 { return max(lastLegCells*f.cell, lastLegRadii*f.radius) }

// advised reports whether the crowd at the goal is leading the agent.
func (f *Follower) advised() bool {
	advice := f.memory.Advice
	return advice >= memory.GoRound && advice <= memory.Stay
}

// mayCloseIn reports whether a traveller is in range, or near it with a straight way there.
func (f *Follower) mayCloseIn() bool {
	excess := f.region.Excess(f.at)
	if excess <= 0 && f.region.Holds(f.grid, f.at) {
		return true
	}
	if f.grid.Hex() && excess > f.cell-f.radius { // it keeps to the centres as far as the last but one
		return false
	}
	return excess < f.lastLegLength() && f.memory.Phase == memory.Travelling && f.straight()
}

// straight reports whether the agent can walk straight into range, on ground no dearer than at either end.
func (f *Follower) straight() bool {
	entry := f.region.Entry(f.at)
	if f.region.InSight && !f.region.Sees(f.grid, entry) || !f.sees(entry) {
		return false
	}
	_, highest := f.groundCost(f.grid, f.at, entry)
	return highest <= max(body.CostFor(f.agent, f.grid, f.at), body.CostFor(f.agent, f.grid, entry))
}

// lastLeg leads an agent at its goal. It reports false if the route or field must lead it again.
func (f *Follower) lastLeg() bool {
	m := f.memory
	excess := f.region.Excess(f.at)
	inRange := excess <= 0 && (!f.region.InSight || f.region.Sees(f.grid, f.at))
	if !m.Phase.Settled() {
		return f.approach(excess, inRange)
	}
	if m.Lead == memory.Path && m.Goal.Entity.IsZero() && (f.placed() || f.steered()) {
		f.rest(f.at)
		return true
	}
	if f.jumped || f.drift != (nav.Vec{}) || m.Phase == memory.Holding || !m.Goal.Entity.IsZero() {
		// What the crowd has pushed it back by is not for it to make up.
		if own := f.moved.Dot(f.region.Nearest(f.at).Sub(f.at).Unit()); own < 0 {
			m.Keep -= float32(own)
		}
		if m.Keep = max(0, min(m.Keep, float32(excess))); excess > float64(m.Keep)+f.slack()+max(behindCells*f.cell, behindRadii*f.radius) {
			f.setOff(m.Lead)
			return false
		}
	}
	if m.Phase == memory.Holding {
		return f.keepRange(excess, inRange)
	}
	return f.waitInQueue(excess, inRange)
}

// approach heads for a place at the goal.
func (f *Follower) approach(excess float64, inRange bool) bool {
	m, r := f.memory, &f.region
	if inRange && f.deepEnough(excess) {
		tries := m.Tries
		if f.hold(); r.Spot() && m.Lead == memory.Path && m.Goal.Entity.IsZero() {
			f.rest(r.Center)
			m.Tries = tries // it may be squeezed off again
		} else {
			f.keepUp()
		}
		return true
	}
	spot := r.Center.Add(m.Spot)
	there := f.advised() && f.at.Dist(spot) <= float64(leastSlack*f.radius)+f.drift.Len()
	switch {
	case f.roams(excess):
		f.queue(excess)
		m.Tries, m.Roamed = math.MaxUint8, 0
		return f.waitInQueue(excess, inRange)
	case m.Advice == memory.Stay, m.Advice == memory.CloseUp && (there || f.stalledFor(closeUpFor) && f.moved.Len() < sidling*f.stride),
		(m.Advice == memory.CloseUp || f.agent.State == components.Arrived) && f.stalledFor(sidleFor):
		f.giveUp(excess)
		return f.waitInQueue(excess, inRange)
	case f.advised() && (r.Spot() || !inRange && (!there || excess <= 0 || excess > lastInches*f.radius)):
		f.goTo(spot.Add(f.drift))
	case !inRange && (excess > lostLegs*f.lastLegLength() || (f.jumped || f.every(1)) && !f.straight()):
		if f.agent.State != components.Arrived || f.drift != (nav.Vec{}) {
			f.travelOn()
			return false
		}
		f.giveUp(excess)
	case f.grid.FourWay():
		// Its entry would slide ahead of it along an axis, ever more slowly.
		f.head(r.Nearest(f.at))
		m.ToGo = float32(max(excess, 0) + r.Depth())
	default:
		f.goTo(r.Entry(f.at.Sub(f.drift)).Add(f.drift))
	}
	if f.agent.State != components.Arrived {
		f.judgeProgress()
	}
	return true
}

// roams reports whether the agent has been led about for so long without getting nearer to a goal that stands, that
// it had better stay. The best place depends on where all are, and so may never stop changing.
func (f *Follower) roams(excess float64) bool {
	m := f.memory
	if m.Roamed == 0 || f.drift != (nav.Vec{}) || excess < float64(m.Nearest)-f.radius {
		m.Nearest, m.Roamed = float32(excess), 0
	}
	if f.advised() {
		m.Roamed += float32(f.DT)
	}
	return float64(m.Roamed) > float64(roamFor*f.reactionTime())+float64(2*math.Pi*f.at.Dist(f.region.Center)/f.speed)
}

// deepEnough reports whether an agent in range has come as far as it should, or can.
func (f *Follower) deepEnough(excess float64) bool {
	r := &f.region
	if r.Spot() {
		return f.reached(r.Center) || f.drift != nav.Vec{}
	}
	entry := r.Entry(f.at)
	return f.at.Dist(entry) <= hair*r.Depth() || f.grid.FourWay() && excess < -r.Depth()/2 ||
		f.strained() && (excess < -r.Depth()/2 && !f.memory.Crowd.Yielding() || f.stalledFor(closeUpFor)) ||
		f.drift != (nav.Vec{}) && excess < 0 || !f.sees(entry)
}

// giveUp takes a place in the queue, and counts a try if stepping up has gained nothing.
func (f *Follower) giveUp(excess float64) {
	m := f.memory
	if (m.Keep > 0 || f.agent.State == components.Arrived) && max(excess, 0) > float64(m.Keep)-float64(progress*f.radius) {
		m.Tries = min(m.Tries, math.MaxUint8-1) + 1
	} else {
		m.Tries = 0
	}
	f.queue(excess)
}

// keepRange keeps an agent in range.
func (f *Follower) keepRange(excess float64, inRange bool) bool {
	m := f.memory
	f.agent.State = components.Arrived
	switch {
	case inRange && m.Advice == memory.CloseUp:
		if spot := f.region.Center.Add(m.Spot); f.reached(spot) || f.stalledFor(closeUpFor) {
			if m.Advice = memory.Proceed; f.strained() {
				m.Tries++
			}
		} else {
			f.goTo(spot.Add(f.drift))
		}
	case inRange:
		m.Keep = 0
		f.keepUp()
	case f.drift == nav.Vec{} || f.stalledFor(closeUpFor):
		f.queue(excess)
	case f.every(1) && !f.straight():
		f.travelOn()
		return false
	default:
		f.keepUp()
	}
	return true
}

// keepUp takes the step that will leave the agent well in range if its goal goes on as it has. One who has just had to
// make room, as for a target that comes its way, lets it go for a moment, or it would bounce.
func (f *Follower) keepUp() {
	m := f.memory
	if m.Crowd.Yielding() {
		m.Pause = float32(letGoFor * f.reactionTime())
	}
	if f.drift != (nav.Vec{}) && m.Pause <= 0 {
		f.goTo(f.region.Entry(f.at.Sub(f.drift)).Add(f.drift))
	}
}

// slack returns how far its goal may draw away before an agent in the queue moves after it.
func (f *Follower) slack() float64 {
	return float64(queueSlack*float64(f.memory.Keep)) + float64(body.Exact*f.cell)
}

// waitInQueue keeps an agent's place behind others, until a better one is free.
func (f *Follower) waitInQueue(excess float64, inRange bool) bool {
	m := f.memory
	switch {
	case inRange && !f.region.Spot():
		f.hold()
		return true
	case m.Advice == memory.GoRound || m.Advice == memory.CloseUp:
		m.Keep = float32(excess)
		f.closeIn()
		f.goTo(f.region.Center.Add(m.Spot))
		return true
	case m.Advice == memory.Stay:
		m.Advice, m.Keep = memory.Proceed, float32(excess) // it is others who keep it from its goal
	case f.drift != nav.Vec{}:
		if lag := f.region.Excess(f.at.Sub(f.drift)) - float64(m.Keep); lag > f.slack() || lag > body.Exact*f.cell && f.wished != (nav.Vec{}) {
			f.goTo(f.at.Add(f.region.Nearest(f.at).Sub(f.at).Limit(lag)))
		}
	}
	if f.agent.State == components.Arrived || f.region.Spot() || m.Time > turnWait {
		f.arrive()
	} else {
		f.agent.State = components.Moving
	}
	return true
}
