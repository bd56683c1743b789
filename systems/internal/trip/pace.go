package trip

import (
	"math"
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/formation"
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
	// easyPace is the same for one in the midst of the group, whom those that it waits for may be behind. It holds
	// unless the way is open for so many stations.
	easyPace, openStations = 0.85, 20
	// A group gives up so many spans of its way for those in its midst who are out of place, and beyond that only
	// this share of its pace. In a tight shape they may not get back in before it stops.
	patientSpans, impatience = 2, 0.04
	// stretch is by how many spans a group may grow longer before its front waits.
	stretch = 0.5
	// unhindered is the strain below which nobody holds a member up.
	unhindered = 0.02
	// lostCells is how far behind the mean a member is no longer waited for, beyond the group's own span.
	lostCells = 20
	// narrow is the squeeze at which a corridor is a gap. One who dawdled there would hold up those it waits for.
	narrow = 0.25
	// For so many stations after a gap, a member who is so many cells off its place goes there by touch. Avoidance
	// would take it round the whole group.
	shuffledStations, offPlace = 48, 0.4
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
			t.lead = c.Lead(t.Station, s.Offsets[t.index])
			return s.End - s.Length + way - t.lead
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
		if t.Speed, t.progress, t.lead, t.inLane, t.Threading = 0, math.NaN(), 0, false, false; !t.marching() || b.Scene.Grid(t.mover.Agent.Kind) == nil {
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
	for _, s := range g.Stages {
		s.roomy, s.shuffled = g.lookAround(s)
	}
	span := float64(math.Sqrt(count) * cell)
	r := g.findRear(pace, sum/count-float64(lostCells*cell)-span)
	patient, slowed := g.Waited < float64(patientSpans*span), 0.0
	for t := range g.present {
		if !t.marching() {
			continue
		}
		// Those on ways of their own may share one line, where to slow down for the next is to hold it up.
		slack := float64(2 * span)
		if t.inLane {
			slack = float64(inStep * cell)
		}
		speed := func(lead, least float64) float64 {
			if lead > 0 {
				lead = max(lead-slack, 0)
			}
			if !(math.Abs(lead) < math.MaxFloat32) {
				return math.Inf(1)
			}
			return max(pace-lead/dressing, float64(least*pace))
		}
		least := easyPace
		if !patient {
			least = 1 - impatience
		} else if t.stage.roomy {
			least = leastPace
		}
		t.Speed = min(speed(t.progress-r.all, least), speed(t.progress+t.lead-r.front-float64(stretch*span), leastPace))
		if g.Shape != formation.Kept {
			t.Speed = min(t.Speed, speed(t.progress-r.free, leastPace)) // ranks have to form on the way
		}
		all := t.stage.Corridor.Stations
		if len(all) > 0 && all[t.Station].Squeeze > narrow || math.IsInf(t.Speed, 1) {
			t.Speed = pace // in a gap, to hurry would be to push past the slow
		} else if memory.Open(&t.mover.Agent.Memory).Phase != memory.Travelling {
			t.Speed = max(t.Speed, pace)
		}
		if s := t.stage; s.shuffled && t.inLane && all[t.Station].Squeeze == 0 && memory.Open(&t.mover.Agent.Memory).Crowd.Stalled < dressing {
			stands, place := s.Corridor.Frame(t.Station, t.progress+t.lead-sum/count, t.mover.At, s.Offsets[t.index])
			t.Threading = stands.Dist(place) > offPlace*cell
		}
		slowed += (pace - min(t.Speed, pace)) / max(count, 1)
	}
	g.Waited = max(0, min(g.Waited+float64((slowed-float64(impatience*pace))*b.Scene.TickSeconds()), (patientSpans+1)*span))
}

// lookAround reports whether the members on a stage have room to form up, where they are and for some way on,
// and whether the foremost have it after a gap.
func (g *Group) lookAround(s *stage) (roomy, shuffled bool) {
	all := s.Corridor.Stations
	first, last := len(all), 0
	for t := range g.present {
		if t.stage == s && t.inLane {
			first, last = min(first, t.Station), max(last, t.Station)
		}
	}
	squeezed := func(s formation.Station) bool { return s.Squeeze > 0 }
	if first > last || last >= len(all) || slices.ContainsFunc(all[last:min(last+openStations, len(all))], squeezed) {
		return false, false
	}
	gap := func(s formation.Station) bool { return s.Squeeze > narrow }
	return !slices.ContainsFunc(all[first:last], squeezed), slices.ContainsFunc(all[max(first-shuffledStations, 0):last], gap)
}

// rear is the progress that a group waits for.
type rear struct {
	// all is that of the last member, and free that of the last whom nobody holds up.
	all, free float64
	// front is how far the foremost would be if the hindmost had the last place.
	front float64
}

// findRear leaves out the members that are stuck or lost, and counts on the fast to catch up.
func (g *Group) findRear(pace, lost float64) rear {
	r, first, last := rear{math.Inf(1), math.Inf(1), math.Inf(1)}, 0.0, 0.0
	for t := range g.present {
		if agent := t.mover.Agent; t.progress > lost && agent.State != components.Stuck {
			soon := t.progress + float64((agent.MaxSpeed-pace)*dressing)
			r.all, r.front, first, last = min(r.all, soon), min(r.front, soon+t.lead), max(first, t.lead), min(last, t.lead)
			if float64(memory.Open(&agent.Memory).Crowd.Strain) < unhindered {
				r.free = min(r.free, soon)
			}
		}
	}
	r.front += first - last
	return r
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

// KeepPace holds the Preferred velocity of each member of a group to its pace, which its ground may slow.
func (b *Book) KeepPace() {
	for _, g := range b.groups {
		for t := range g.present {
			if t.Speed == 0 {
				continue
			}
			if agent := b.Scene.Agent(t.Entity); agent != nil && !agent.Manual && memory.Open(&agent.Memory).Shove == (nav.Vec{}) {
				m := memory.Open(&agent.Memory)
				agent.Preferred, m.Threading = agent.Preferred.Limit(t.Speed/float64(max(m.Drag, 1))), t.Threading && m.Phase == memory.Travelling
				m.Aiming %= body.SurveyEvery / 2 // to keep to a lane, it must aim twice as often as others
			}
		}
	}
}
