package trip

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// A group walks at the speed of its slowest. Each member's progress is where the group's middle would be if that
// member were in its place. Those who are behind hurry, and those ahead of one who cannot catch up slow down.
const (
	// dressing is the seconds in which a member means to make up a difference.
	dressing = 1.0
	// inStep is the lead, in cells, for which nobody slows down.
	inStep = 0.25
	// leastPace is the share of the pace to which one slows at most, so that a group never waits for ever.
	leastPace = 0.3
	// lostCells is how far behind the mean a member is no longer waited for, beyond the group's own span.
	lostCells = 20
	// narrow is the squeeze at which a corridor is a gap. One who dawdled there would hold up those it waits for.
	narrow = 0.25
)

const (
	// turnRate is the most radians a second by which a member turns on its place.
	turnRate = 8
	// settling is the seconds for which a group waits for one who has made room to be back.
	settling = 2
)

// marching reports whether a member is under way to its place.
func (t *Trip) marching() bool {
	agent, path := t.mover.Agent, t.mover.Path
	if agent == nil || !t.mover.Placed || !(agent.MaxSpeed > 0) || body.Fixed(agent) || agent.Manual || !t.stage.Ready || !t.mover.At.Finite() {
		return false
	}
	return !t.walking() || path.Status == nav.Pending || !path.Done() && (path.Status == nav.Found || path.Status == t.stage.Scout.Status)
}

// measure notes a member's station and whether it is in its lane, and returns its progress. That is NaN if nothing tells.
func (t *Trip) measure(cell float64) float64 {
	s, way := t.stage, 0.0
	if c := &s.Corridor; len(c.Stations) > 0 {
		t.Station, way = c.Track(t.Station, t.mover.At)
		if t.inLane = c.Near(t.Station, s.Offsets[t.index], t.mover.At, cell); t.inLane {
			return s.End - s.Length + way - c.Lead(t.Station, s.Offsets[t.index])
		}
	}
	if !t.walking() || !t.mover.Path.Walkable() {
		return math.NaN()
	}
	way, path := t.left(math.Inf(1)), t.mover.Path
	for _, link := range path.Links {
		if link.Index+1 >= path.Next && link.Index >= 0 && link.Index+1 < len(path.Points) {
			way -= path.Points[link.Index].Dist(path.Points[link.Index+1])
		}
	}
	return s.End - way
}

// setPace gives each member its limit of speed.
func (b *Book) setPace(g *Group) {
	pace, sum, count, cell := math.Inf(1), 0.0, 0.0, 0.0
	for t := range g.present {
		if t.Speed, t.progress, t.inLane = 0, math.NaN(), false; !t.marching() || b.Scene.Grid(t.mover.Agent.Kind) == nil {
			continue
		}
		cell, pace = b.Scene.Grid(t.mover.Agent.Kind).CellSize(), min(pace, t.mover.Agent.MaxSpeed)
		if t.progress = t.measure(cell); !math.IsNaN(t.progress) {
			sum, count = sum+t.progress, count+1
		}
	}
	if g.OwnSpeed || math.IsInf(pace, 1) {
		return
	}
	// Those on ways of their own may share one line, where to slow down for the next is to hold it up.
	span := float64(math.Sqrt(count) * cell)
	rear, lost := math.Inf(1), sum/count-float64(lostCells*cell)-span
	for t := range g.present {
		if agent := t.mover.Agent; t.progress > lost && agent.State != components.Stuck {
			rear = min(rear, t.progress+float64((agent.MaxSpeed-pace)*dressing))
		}
	}
	for t := range g.present {
		if !t.marching() {
			continue
		}
		lead, least := t.progress-rear, float64(leastPace*pace)
		if all := t.stage.Corridor.Stations; len(all) > 0 && all[t.Station].Squeeze > narrow || memory.Open(&t.mover.Agent.Memory).Phase != memory.Travelling {
			least = pace
		}
		if lead > 0 && t.inLane {
			lead = max(lead-float64(inStep*cell), 0)
		} else if lead > 0 {
			lead = max(lead-float64(2*span), 0)
		}
		if t.Speed = pace; math.Abs(lead) < math.MaxFloat32 {
			t.Speed = max(pace-lead/dressing, least)
		}
	}
}

// dress turns the members that have stopped to the way that their formation faces, and reports whether all do.
func (b *Book) dress(g *Group) (done bool) {
	done = true
	for t := range g.present {
		agent, way := t.mover.Agent, t.stage.Facing
		if agent == nil || way == (nav.Vec{}) || !t.finished() || body.Fixed(agent) || agent.Manual {
			continue
		}
		m, facing := memory.Open(&agent.Memory), body.Facing(agent, way)
		if m.Phase == memory.Yielding && m.Time < settling || m.Phase == memory.Returning {
			done = false
		} else if agent.Preferred == (nav.Vec{}) && facing.Dist(way) > body.Exact {
			rate := float64(turnRate)
			if agent.TurnRate > 0 {
				rate = min(rate, agent.TurnRate)
			}
			if step := float64(rate * b.Scene.TickSeconds()); facing.Dist(way) > step {
				way = facing.Add(facing.Perp().Scale(math.Copysign(step, facing.Cross(way)))).Unit()
			}
			agent.Facing, done = way, false
		}
	}
	return done
}

// KeepPace holds the Preferred velocity of each member of a group to its pace.
func (b *Book) KeepPace() {
	for _, g := range b.groups {
		for t := range g.present {
			if t.Speed == 0 {
				continue
			}
			if agent := b.Scene.Agent(t.Entity); agent != nil && !agent.Manual && memory.Open(&agent.Memory).Shove == (nav.Vec{}) {
				agent.Preferred = agent.Preferred.Limit(t.Speed)
			}
		}
	}
}
