package crowd

import (
	"cmp"
	"math"
	"slices"

	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

const (
	// classShift leaves of a radius's bits two of its mantissa: those within about a fifth share a site.
	classShift = 50
	// spotGrain is the side, in radii, of the squares within which points count as one goal. Two agents
	// cannot stand in one.
	spotGrain = 1.25
)

// siteKey is equal for the agents that want the same places: at one goal, at one range, of one kind
// and of about one size.
type siteKey struct {
	x, y   uint64 // of a point, or an entity's ID
	within float64
	class  uint64 // of the radius, and below that the kind. With a fifth field, keys would leave the registers.
}

func keyOf(goal *memory.Goal, radius float64) siteKey {
	key := siteKey{x: uint64(goal.Entity.ID()), within: goal.Within, class: math.Float64bits(radius) >> classShift << classShift}
	if goal.Entity.IsZero() {
		perSquare := 1 / (spotGrain * math.Float64frombits(key.class))
		key.x, key.y = math.Float64bits(math.Floor(goal.At.X*perSquare)), math.Float64bits(math.Floor(goal.At.Y*perSquare))|1
	}
	return key
}

// keyOf returns that of member i.
func (c *Crowd) keyOf(i int) siteKey {
	b := c.solver.Agent(i)
	key := keyOf(&c.members[i].memory().Goal, b.Radius)
	key.class |= uint64(b.Grid)
	return key
}

func (k siteKey) compare(other siteKey) int {
	return cmp.Or(cmp.Compare(k.x, other.x), cmp.Compare(k.y, other.y), cmp.Compare(k.within, other.within), cmp.Compare(k.class, other.class))
}

// turn returns a count of ticks that differs from site to site.
func (k siteKey) turn(tick uint64) uint64 { return tick + formula.Mix(k.x+formula.Golden*k.y)>>32 }

// wantsPlace reports whether an agent is looking for a place at its goal. Travellers are found by those who are.
func wantsPlace(m *memory.Agent, at nav.Vec, radius float64) bool {
	return m.Phase == memory.Approaching || m.Phase == memory.Queuing ||
		m.Phase == memory.Detouring && at.Dist(m.Goal.At) < m.Goal.Within+float64(margin*radius)
}

// turnOf reports whether places at a goal are shared out in this tick.
func (c *Crowd) turnOf(goal *memory.Goal, radius float64) bool {
	return keyOf(goal, radius).turn(c.tick)%body.SurveyEvery == 0
}

// asker is a member that wants a place, or a better one.
type asker struct {
	key    siteKey
	member int
	id     uint32
}

// sites shares out places at all the goals whose turn it is. It keeps nothing from tick to tick.
type sites struct {
	crowd   *Crowd
	askers  []asker
	starts  []int  // of each site in askers, and their end
	workers []site // scratch memory
	// The sites are shared among the workers in turns, of so many each.
	turns, inTurn int
}

func (s *sites) bind(c *Crowd) {
	s.crowd, s.workers = c, make([]site, c.Pool.Workers())
}

func (s *sites) open() { s.askers, s.starts = s.askers[:0], s.starts[:0] }

func (s *sites) ask(i int) {
	s.askers = append(s.askers, asker{s.crowd.keyOf(i), i, s.crowd.members[i].Entity.ID()})
}

// sort groups the askers by site, and returns the number of turns.
func (s *sites) sort() int {
	slices.SortFunc(s.askers, func(a, b asker) int {
		if a.key == b.key {
			return cmp.Compare(a.id, b.id)
		}
		return a.key.compare(b.key)
	})
	for i := range s.askers {
		if i == 0 || s.askers[i].key != s.askers[i-1].key {
			s.starts = append(s.starts, i)
		}
	}
	// Most sites have one asker and need no map, and so take less than waking a worker does.
	const askersAtATime = 8
	count := len(s.starts)
	s.inTurn = max(askersAtATime*count/max(len(s.askers), 1), 1)
	for i := 0; i < len(s.workers) && count > 0; i++ {
		s.workers[i].reserve()
	}
	s.starts = append(s.starts, len(s.askers))
	s.turns = (count + s.inTurn - 1) / s.inTurn
	return s.turns
}

// advise gives advice to the askers of a turn's sites, and to the others who are near and share their goals.
func (s *sites) advise(worker, turn int) {
	for i := turn * s.inTurn; i < min((turn+1)*s.inTurn, len(s.starts)-1); i++ {
		s.workers[worker].advise(s.crowd, s.askers[s.starts[i]:s.starts[i+1]])
	}
}
