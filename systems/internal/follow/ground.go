package follow

import (
	"cmp"
	"math"

	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// samplesPerCell is how closely a line is sampled for its cost. It may clip a corner by less unseen.
const samplesPerCell = 1.5

// leadBy notes the radius for which the agent's route or field is made.
func (f *Follower) leadBy(radius float64) {
	f.memory.OnCorners = f.grid.CostBound() > 1 && !f.grid.Hex() && formula.Width(radius/f.cell)%2 == 0
}

// groundCost returns about what a straight walk on the grid costs, in cells, and its dearest cell's cost.
func (f *Follower) groundCost(grid *nav.Grid, from, to nav.Vec) (total float64, highest int) {
	length := from.Dist(to) / grid.CellSize()
	samples := 1 + int(min(length*samplesPerCell, 2*nav.MaxSide))
	step, sum := to.Sub(from).Scale(1/float64(samples)), 0
	for p, i := from.Add(step.Scale(0.5)), 0; i < samples; p, i = p.Add(step), i+1 {
		cost := body.CostFor(f.agent, grid, p)
		sum, highest = sum+cost, max(highest, cost)
	}
	return length * float64(sum) / float64(samples), highest
}

// groundAhead returns how far ahead the ground is noted: to the next survey, and a cell to spare.
func (f *Follower) groundAhead() float64 { return float64(body.SurveyEvery*f.stride) + f.cell }

// noteGround lets the agent onto the ground between two points, as well as that which it has noted since
// its last survey. Avoidance keeps it off any that is much dearer.
func (f *Follower) noteGround(from, to nav.Vec) {
	m := f.memory
	if m.Ground = max(m.Ground, 1); int(m.Ground) < f.grid.CostBound() {
		_, highest := f.groundCost(f.grid, from, to)
		m.Ground = uint8(max(int(m.Ground), highest, body.CostFor(f.agent, f.grid, to)))
	}
}

// groundDue reports whether the agent must note the ground ahead: on a survey, and in a new phase.
func (f *Follower) groundDue() bool { return f.memory.Ground == 0 || f.memory.Time == 0 }

// settleGround notes the ground of an agent that no route or field has led in this tick.
func (f *Follower) settleGround() {
	switch m := f.memory; {
	case m.Phase == memory.Driven, f.orders.Steered && m.Phase != memory.Travelling:
		m.Ground = 0
	case !f.groundDue():
	case f.agent.Preferred == nav.Vec{}:
		m.Ground = 1
	default:
		f.noteGround(f.at, f.at.Add(f.agent.Preferred.Unit().Scale(min(f.groundAhead(), cmp.Or(float64(m.ToGo), math.Inf(1))))))
	}
}

// mayCutTo reports whether an agent beside its route can walk straight to a point of that: past no wall, and over no
// ground that avoidance would keep it off.
func (f *Follower) mayCutTo(p nav.Vec) bool { return f.sees(p) && f.mayTread(f.at, p) }

// mayTread reports whether avoidance would let the agent onto all the ground between two points.
func (f *Follower) mayTread(from, to nav.Vec) bool {
	most := body.MuchDearer * max(int(f.memory.Ground), 1)
	if most >= f.grid.CostBound() {
		return true
	}
	_, highest := f.groundCost(f.grid, from, to)
	return highest <= max(most, body.CostFor(f.agent, f.grid, from), body.CostFor(f.agent, f.grid, to))
}

// mired reports whether the agent has got onto ground much dearer than its own way, where no short cut is one.
func (f *Follower) mired() bool {
	return body.CostFor(f.agent, f.grid, f.at) > body.MuchDearer*max(int(f.memory.Ground), 1)
}
