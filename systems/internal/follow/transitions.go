package follow

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// Every change of phase is one of the methods here. docs/crowds.md draws them.

func (f *Follower) enter(phase memory.Phase) {
	if m := f.memory; m.Phase != phase {
		m.Phase, m.Time = phase, 0
	}
}

// forget drops what the agent has learnt on its way.
func (f *Follower) forget() {
	m := f.memory
	m.Advice, m.Tries, m.Lost, m.Delay, m.Company, m.Roamed = memory.Proceed, 0, 0, 0, 0, 0
}

// setOff starts a trip, from any phase.
func (f *Follower) setOff(lead memory.Lead) {
	f.forget()
	f.travelOn()
	f.memory.Lead, f.memory.Pause = lead, 0
}

// travelOn takes up the route or field again: after a wait, a link, a detour, or a last leg that is lost.
func (f *Follower) travelOn() {
	f.enter(memory.Travelling)
	f.agent.State, f.memory.Advice = components.Moving, memory.Proceed
}

// wait stops the agent until its orders are usable.
func (f *Follower) wait() {
	f.enter(memory.Waiting)
	f.agent.State, f.memory.Advice, f.memory.Goal.Kind = components.Waiting, memory.Proceed, memory.NoGoal
}

// walkOn is wait for one tick, without stopping. A new route usually comes by then, and a stop would show.
func (f *Follower) walkOn() {
	f.enter(memory.Waiting)
	f.agent.Preferred = f.wished
}

// backOff starts a step back from an agent that will not give way.
func (f *Follower) backOff() {
	f.enter(memory.Backing)
	f.memory.Tries++
	f.memory.Advice = memory.Proceed
}

// goAround starts the search for a way round such agents, and the walk along it.
func (f *Follower) goAround() { f.enter(memory.Detouring) }

// board puts the agent on a link.
func (f *Follower) board(crossing components.Crossing) {
	f.enter(memory.Crossing)
	f.agent.State, f.agent.Crossing = components.OnLink, crossing
	f.memory.Advice, f.memory.Tries, f.memory.Pause = memory.Proceed, 0, 0
}

// stayAboard takes up a passage that the game, or a saved world, has put the agent on.
func (f *Follower) stayAboard() { f.enter(memory.Crossing) }

// closeIn starts the last leg. An agent that steps up from a place that it had stays Arrived.
func (f *Follower) closeIn() {
	if !f.memory.Phase.LastLeg() {
		f.memory.Tries = 0
	}
	f.enter(memory.Approaching)
}

// hold ends the last leg in range.
func (f *Follower) hold() {
	f.enter(memory.Holding)
	f.forget()
	f.memory.Pause = 0
	f.arrive()
}

// queue ends the last leg out of range, by the given excess.
func (f *Follower) queue(excess float64) {
	f.enter(memory.Queuing)
	m := f.memory
	m.Advice, m.Keep, m.Lost, m.Delay = memory.Proceed, float32(excess), 0, 0
}

// rest makes a point the agent's post.
func (f *Follower) rest(post nav.Vec) {
	f.enter(memory.Resting)
	f.memory.Aim, f.memory.Advice = post, memory.Proceed
}

// makeRoom takes the agent off its post.
func (f *Follower) makeRoom() {
	f.enter(memory.Yielding)
	f.memory.Advice = memory.Proceed
}

// goBack starts the walk back to it.
func (f *Follower) goBack() {
	f.enter(memory.Returning)
	f.memory.Tries++
	f.memory.Advice, f.memory.Pause = memory.Proceed, 0
}

// drive leaves the agent to the game. It still keeps track of its field's source, for InRange.
func (f *Follower) drive() {
	m, fresh := f.memory, f.memory.Phase != memory.Driven
	f.enter(memory.Driven)
	f.forget()
	if m.Lead = memory.Nothing; f.orders.Field == nil || !f.orders.Field.IsDistance() || f.guide.Flee {
		m.Goal = memory.Goal{}
		return
	}
	if m.Lead = memory.Field; fresh || f.every(1) {
		cell, _ := f.grid.CellFor(f.at, f.guide.Radius())
		height := f.guide.Height(cell)
		f.findSource(cell, height <= seekAhead || math.IsInf(height, 0))
	}
	f.locateSource()
}

// arrive ends a trip, and reports that unless it has.
func (f *Follower) arrive() {
	f.outcome.Arrived = f.agent.State != components.Arrived
	f.agent.State = components.Arrived
	if path := f.orders.Path; f.memory.Lead == memory.Path {
		path.Next, path.Replan = len(path.Points), components.NoReplan
	}
}
