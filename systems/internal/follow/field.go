package follow

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// A field leads from cell to cell in eight directions. To walk at any angle, a follower looks down the
// field now and then, and aims at the farthest point of it that it can walk straight to.
const (
	// nearerAim: an aim that is out of sight gives way to one that is a third nearer, so few are tried.
	nearerAim = 3
	// seekAhead and fleeAhead are how many cells it looks. A flee map turns with every move of the threat.
	seekAhead, fleeAhead = 32, 10
	// glanceAhead is how far one of very many looks as it sets off, since all may do so in one tick.
	glanceAhead = 4
	// lookEvery is the number of surveys between its looks, while nothing holds it up.
	lookEvery = 3
	// nearAim is how near to its aim, in cells, it looks again.
	nearAim = 0.5
	// staleField is how far, in cells, a source may be from where the field ends and still be what it leads to.
	staleField = 1.5
	// cutsCorner is how much more, in cells, a straight walk may cost than the field's own way, for
	// starting off the middle of a cell.
	cutsCorner = 0.75
)

// trail is the next cells that a field leads through.
type trail struct {
	cells [seekAhead + 1]nav.Cell // from the agent's own
	costs [seekAhead + 1]float64  // of the walk to each
	last  int
	ends  bool     // the field ends at the last
	link  nav.Step // or takes this from there
}

// followField leads the agent by a field.
func (f *Follower) followField() {
	m := f.memory
	f.leadBy(f.guide.Radius())
	cell, ok := f.grid.CellFor(f.at, f.guide.Radius())
	fresh := m.Lead != memory.Field || m.Phase == memory.Driven || m.Phase == memory.New
	switch {
	case ok && f.farEnough(cell):
		f.restFromFlight(fresh)
		return
	case fresh && f.agent.State == components.Arrived && m.Phase == memory.New:
		f.queue(0) // as it was saved
		m.Lead = memory.Field
	case fresh:
		f.setOff(memory.Field)
		m.Goal = memory.Goal{}
	}
	hasGoal := f.locateSource()
	if fresh || f.mustLook(cell, hasGoal) {
		if !f.look(cell) {
			return
		}
		hasGoal = m.Goal.Kind != memory.NoGoal
	}
	if hasGoal && m.Goal.Wanted() && !m.Phase.LastLeg() && (f.advised() || f.mayCloseIn()) {
		f.closeIn()
	}
	if m.Phase.LastLeg() {
		if f.lastLeg() {
			if m.Phase == memory.Approaching && f.agent.State != components.Arrived && f.blocked() {
				f.startBypass(cell)
			}
			return
		}
		if !f.look(cell) {
			return
		}
	}
	if f.judgeProgress(); m.Phase != memory.Travelling && f.keepToBypass(cell) {
		return
	}
	if f.descend(); f.blocked() {
		f.startBypass(cell)
	}
}

// mustLook reports whether the agent's aim, or its idea of where the field ends, is due.
func (f *Follower) mustLook(cell nav.Cell, hasGoal bool) bool {
	m := f.memory
	switch {
	case m.Phase.LastLeg():
		return !hasGoal || f.every(1) && f.level(cell) != m.Level
	case f.jumped, m.Phase.AtPost(), m.Phase == memory.Waiting, m.Phase == memory.Crossing, f.every(lookEvery):
		return true
	case f.every(1) && (f.guide.Flee || f.strained() || body.Inert(f.agent)):
		return true
	}
	way, near := m.Aim.Sub(f.at), max(f.stride, nearAim*f.cell)
	return m.Goal.Kind != memory.Sighted && way.Dot(way) < near*near
}

// level returns the field's value at a cell, in a form that a save can hold.
func (f *Follower) level(cell nav.Cell) float32 {
	return float32(max(-math.MaxFloat32, min(f.guide.Height(cell), math.MaxFloat32)))
}

// look finds the agent's goal and aim. It reports false if the agent has been dealt with for this tick.
func (f *Follower) look(cell nav.Cell) bool {
	m, t := f.memory, &f.trail
	f.trace(cell)
	if t.last == 0 && t.ends && !f.guide.Reaches(cell) {
		f.idle(memory.Field)
		return false
	}
	old := m.Goal
	holding := m.Phase == memory.Holding && old.Wanted() && !old.Entity.IsZero() && f.region.Holds(f.grid, f.at)
	if m.Level = f.level(cell); !holding || f.guide.Height(cell) > float64(m.Goal.Within/f.cell)+float64(f.lastLegLength()/f.cell) {
		f.findGoal(cell)
	}
	moved := old.Entity != m.Goal.Entity || old.Entity.IsZero() && old.At != m.Goal.At || old.Wanted() != m.Goal.Wanted()
	switch {
	case m.Phase.LastLeg() && (!moved || m.Goal.Wanted() && old.Kind == memory.NoGoal):
		return true
	case t.last == 0 && t.ends && m.Goal.Kind == memory.NoGoal:
		f.wait()
		return false
	case m.Phase.LastLeg() || m.Phase.AtPost():
		f.setOff(memory.Field)
	case m.Phase == memory.Waiting || m.Phase == memory.Crossing:
		f.travelOn()
	}
	if t.last == 0 && t.link.Link && m.Phase == memory.Travelling {
		link, ok := f.grid.LinkBetween(cell, t.link.Cell)
		if !ok {
			link, ok = nav.Link{From: cell, To: t.link.Cell}, f.passage(cell, t.link.Cell) == nav.Squeeze
		}
		if ok && f.atEntrance(f.point(cell)) {
			f.takeLink(link, f.point(t.link.Cell))
			return false
		}
	}
	f.aim(cell)
	return true
}

func (f *Follower) point(cell nav.Cell) nav.Vec { return f.grid.PointFor(cell, f.guide.Radius()) }

// trace follows the field on foot from a cell.
func (f *Follower) trace(cell nav.Cell) {
	t, ground, most := &f.trail, f.orders.Field.Grid, seekAhead
	if f.guide.Flee {
		most = fleeAhead
	}
	if m := f.memory; f.Many && !f.every(lookEvery) && (m.Time == 0 || m.Phase.AtPost() || m.Phase == memory.Waiting) {
		most = glanceAhead
	} else if m.Phase.LastLeg() && f.guide.Downhill != nil && !f.guide.Flee && !m.Goal.Entity.IsZero() && m.Goal.Entity == f.orders.Field.Sole() {
		most = glanceAhead // the field can lead to no other
	}
	t.cells[0], t.last, t.ends, t.link = cell, 0, false, nav.Step{}
	for cost := ground.Cost(cell); t.last < most; {
		step, more := f.guide.Next(f.grid, cell)
		if step.Link = step.Link || more && f.passage(cell, step.Cell) == nav.Squeeze; !more || step.Link {
			t.ends, t.link = !more, step
			return
		}
		next, length := ground.Cost(step.Cell), 0.5
		if step.Cell.X != cell.X && step.Cell.Y != cell.Y && !f.grid.Hex() {
			length = math.Sqrt2 / 2
		}
		t.last++
		t.cells[t.last], t.costs[t.last] = step.Cell, t.costs[t.last-1]+float64(length*float64(cost+next))
		cell, cost = step.Cell, next
	}
}

// findGoal makes the goal the source that the field leads to, or else the point where it ends.
func (f *Follower) findGoal(cell nav.Cell) {
	m, t := f.memory, &f.trail
	end := t.cells[t.last]
	seeks := f.guide.Downhill != nil && !f.guide.Flee
	switch {
	case t.ends && f.guide.Cut(f.grid, end):
		m.Goal = memory.Goal{}
	case !seeks:
		if f.findThreat(cell); t.ends && m.Goal.Kind != memory.Threat {
			m.Goal = memory.Goal{Kind: memory.Sought, At: f.point(end)}
		}
	default:
		f.findSource(end, t.ends)
	}
	if !f.locateSource() || !seeks || !t.ends || t.last > 0 || m.Goal.Entity.IsZero() || f.region.Holds(f.grid, f.at) || f.straight() {
		return
	}
	// The field ends here, and the source is out of reach: for good if it is this near, and else until a refresh.
	if m.Goal = (memory.Goal{}); f.region.Gap(f.point(end)) < staleField*f.cell {
		m.Goal = memory.Goal{Kind: memory.Sought, At: f.point(end)}
		f.locate()
	}
}

// aim picks the point to walk to.
func (f *Follower) aim(cell nav.Cell) {
	m, t, ground := f.memory, &f.trail, f.orders.Field.Grid
	if m.Goal.Wanted() {
		if m.Goal.Kind = memory.Sought; !m.Goal.Entity.IsZero() && f.sighted(cell) {
			m.Goal.Kind = memory.Sighted
			return
		}
	}
	if f.grid.Hex() {
		f.aimAtCenter(cell)
		return
	}
	i := t.last
	for ; i > 1; i -= (i + nearerAim - 1) / nearerAim {
		m.Aim = f.point(t.cells[i])
		if inLine := t.cells[i].X == cell.X || t.cells[i].Y == cell.Y; (inLine || !f.grid.FourWay()) && f.sees(m.Aim) {
			if cost, _ := f.groundCost(ground, f.at, m.Aim); cost <= t.costs[i]+cutsCorner {
				break
			}
		}
	}
	if m.Aim = f.point(t.cells[i]); i == 1 {
		f.aimRoundCorner(cell, t.cells[1])
	}
	if m.Goal.Kind == memory.Threat {
		f.giveBerth(cell)
	}
}

// sighted reports whether the straight way to the source is free, and as good as the field's.
func (f *Follower) sighted(cell nav.Cell) bool {
	entry := f.region.Entry(f.at)
	if !body.AnyAngle(f.grid) || f.region.InSight && !f.region.Sees(f.grid, entry) || !f.sees(entry) {
		return false
	}
	fall := f.guide.Height(cell)
	if there := f.orders.Field.Sample(entry); there < fall {
		fall -= there
	}
	cost, _ := f.groundCost(f.orders.Field.Grid, f.at, entry)
	return cost <= fall+staleField
}

// descend walks to the aim.
func (f *Follower) descend() {
	m := f.memory
	if f.noted = true; f.groundDue() {
		cell, _ := f.grid.CellFor(f.at, f.guide.Radius())
		for range int(min(f.groundAhead()/f.cell, seekAhead)) + 1 {
			next := f.guide.Ahead(f.grid, cell, 1)
			cell, m.Ground = next, uint8(max(int(m.Ground), f.dearestOn(cell, next)))
		}
	}
	if m.Goal.Kind == memory.Sighted {
		f.goTo(f.region.Entry(f.at))
		return
	}
	if f.head(m.Aim); f.mayHold() {
		f.holdAim(f.at.Dist(m.Aim) - float64(nearAim*f.cell))
	}
}

// mayHold reports whether nothing at its source can concern a follower before its next survey.
func (f *Follower) mayHold() bool {
	if f.guide.Flee && f.guide.Within > 0 {
		return false
	}
	return f.memory.Goal.Kind == memory.NoGoal || f.memory.Goal.Wanted() && f.region.Excess(f.at) > float64(lostLegs*f.lastLegLength())+float64(body.SurveyEvery*f.stride)
}
