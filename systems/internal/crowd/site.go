package crowd

import (
	"math"
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// Lengths, in radii.
const (
	// foresight is how far before those who stand at its goal an agent starts to go round them.
	foresight = 8
	// margin is how far beyond them the map reaches: room for those, and for finding a door.
	margin = 14
	// layer is how much farther out than the best free place another is good enough. Those who come
	// together then settle side by side, and do not all make for one.
	layer = 2
	// leastLead is how far ahead on its way round an agent is sent.
	leastLead = 5
)

const (
	// leadSurveys is the same in the surveys that it walks, so that a fast one does not run out of advice.
	leadSurveys = 1.5
	// roughness bounds that layer, as a share of the crowd's radius, so that a small crowd is round too.
	// It is at least leastRoughness, since the walk round a large crowd is long.
	roughness, leastRoughness = 0.3, 0.2
	// usualSamples is the size of a map above which it is made less often, in proportion.
	usualSamples = 12_000
	// mostQueuers is how many look for a better place at once. In a longer queue they take turns, by lot.
	mostQueuers = 400
)

// site is scratch memory for sharing out the places at one goal.
type site struct {
	*Crowd
	Grid   *nav.Grid         // of the askers
	first  *components.Agent // of them
	key    siteKey
	goal   memory.Goal
	region obstacle.Region
	memo   obstacle.Memo

	// The members near the goal: those who want these places, and those who stand.
	seekers, queuers, holders []int
	standing                  []stander
	lo, hi                    nav.Vec // bound the askers and those who have a place
	settledOut                float64 // the greatest excess among the latter
	company                   uint32

	reserved []disc
	around   []disc
	ground   placeMap
}

// stander is a member that is not going anywhere.
type stander struct {
	disc
	// firm says that it has as good a right to its place as the site's own. Others can be asked to move.
	firm bool
}

// reserve takes the memory for a usual site, once. Which worker gets which site is chance, so memory that
// only grew with need would take long to be warm.
func (s *site) reserve() {
	if s.seekers != nil {
		return
	}
	const members = 512
	s.seekers, s.queuers, s.holders = make([]int, 0, members), make([]int, 0, members), make([]int, 0, members)
	s.standing, s.reserved, s.around = make([]stander, 0, members), make([]disc, 0, members), make([]disc, 0, members)
	g := &s.ground
	g.traits, g.walks, g.values = make([]uint8, 0, usualSamples), make([]int32, 0, usualSamples), make([]int32, 0, usualSamples)
	g.buckets = buckets{make([]int32, 0, usualSamples), make([]bucketEntry, 0, usualSamples)}
	g.doors.widths, g.doors.widest = make([]uint8, 0, usualSamples), make([]uint8, 0, usualSamples)
}

// advise gives advice to the members of one site. It writes to no others.
func (s *site) advise(c *Crowd, askers []asker) {
	s.Crowd, s.key, s.goal = c, askers[0].key, c.members[askers[0].member].memory().Goal
	radius := 0.0
	for _, a := range askers {
		radius = max(radius, c.solver.Agent(a.member).Radius)
	}
	s.memo = obstacle.Memo{Source: c.Locate}
	s.first = c.members[askers[0].member].Agent
	kind := s.first.Kind
	if s.Grid = c.Grids[kind]; !s.region.Locate(&s.goal, s.memo.Locate, kind, s.Grid, radius) {
		return
	}
	if s.region.Spot() && !s.taken(askers) {
		s.freeSpot(askers)
		return
	}
	s.gather(askers)
	if slower := 1 + s.ground.plan(s)/usualSamples; s.key.turn(c.tick)/body.SurveyEvery%uint64(slower) != 0 {
		return
	}
	if parts := 1 + len(s.queuers)/mostQueuers; parts > 1 {
		part := int(formula.Mix(c.tick) % uint64(parts))
		s.queuers = s.queuers[:copy(s.queuers, s.queuers[len(s.queuers)*part/parts:len(s.queuers)*(part+1)/parts])]
	}
	restless := s.rouse()
	if (restless || s.obstructed()) && s.ground.draw(s) {
		for _, i := range s.seekers {
			s.lead(i)
		}
	} else {
		for _, i := range s.seekers {
			s.tell(i, memory.Proceed, s.region.Center)
		}
	}
	if restless {
		s.stepUp()
	}
}

func (s *site) tell(i int, advice memory.Advice, spot nav.Vec) {
	m := s.members[i].memory()
	m.Advice, m.Spot = advice, spot.Sub(s.region.Center)
}

// firm reports whether member j stands, and will not be moved for this site's sake.
func (s *site) firm(j int) bool {
	r, other := s.roles[j], s.solver.Agent(j)
	if r.flags&fixed != 0 {
		return true
	}
	if !r.phase.Settled() && r.phase != memory.Resting && r.phase != memory.Yielding {
		return false
	}
	// Those at a longer range let the others through. Points close together have one queue.
	goal := &s.members[j].memory().Goal
	return sameGoal(&s.goal, goal, s.region.Mover+other.Radius) && goal.Within <= s.goal.Within ||
		r.phase == memory.Queuing && s.region.Spot() && goal.Entity.IsZero()
}

// taken reports whether somebody stands on the goal's point. One who queues there alone, with no others
// coming, may have it.
func (s *site) taken(askers []asker) bool {
	count, queues := 0, false
	s.solver.Near(s.region.Center, float64(sharesSpot*s.region.Mover), func(j int) bool {
		if s.firm(j) {
			count++
			queues = slices.ContainsFunc(askers, func(a asker) bool { return a.member == j })
		}
		return count < 2
	})
	coming := func(a asker) bool { return s.roles[a.member].phase != memory.Queuing }
	return count > 1 || count == 1 && (!queues || slices.ContainsFunc(askers, coming))
}

// freeSpot lets the askers go for a point that nobody has: those under way, or else the nearest who queues.
func (s *site) freeSpot(askers []asker) {
	nearest, least := -1, math.Inf(1)
	for _, a := range askers {
		off := s.solver.Agent(a.member).Position.Dist(s.region.Center)
		if s.roles[a.member].phase != memory.Queuing {
			s.tell(a.member, memory.Proceed, s.region.Center)
		} else if s.members[a.member].memory().Tries >= mostTries {
			continue
		}
		if off < least {
			nearest, least = a.member, off
		}
	}
	if nearest >= 0 && s.roles[nearest].phase == memory.Queuing {
		s.tell(nearest, memory.GoRound, s.region.Center)
	}
}

// gather sorts the members near the goal.
func (s *site) gather(askers []asker) {
	s.seekers, s.queuers, s.holders, s.standing = s.seekers[:0], s.queuers[:0], s.holders[:0], s.standing[:0]
	s.lo = s.solver.Agent(askers[0].member).Position
	s.hi, s.settledOut, s.company = s.lo, 0, 0
	farthest := 0.0
	for _, a := range askers {
		at := s.solver.Agent(a.member).Position
		s.include(at)
		farthest = max(farthest, at.Dist(s.region.Center))
	}
	s.solver.Near(s.region.Center, farthest+float64(margin*s.region.Mover), func(j int) bool {
		b, phase, goal := s.solver.Agent(j), s.roles[j].phase, &s.members[j].memory().Goal
		firm := s.firm(j)
		if firm || phase == memory.Resting || phase.Settled() {
			s.standing = append(s.standing, stander{disc{b.Position, b.Radius}, firm})
			s.company += s.digest(b.Position)
		}
		switch {
		case b.Pinned || s.roles[j].flags&fixed != 0 || !goal.Wanted():
			return true
		case firm:
			s.include(b.Position)
			s.settledOut = max(s.settledOut, s.region.Excess(b.Position))
		}
		switch {
		case goal.Entity != s.goal.Entity || s.keyOf(j) != s.key:
		case phase == memory.Queuing:
			s.queuers = append(s.queuers, j)
		case phase == memory.Holding:
			s.holders = append(s.holders, j)
		case phase == memory.Approaching || phase == memory.Travelling || phase == memory.Detouring:
			s.seekers = append(s.seekers, j)
		}
		return true
	})
}

func (s *site) include(p nav.Vec) {
	s.lo, s.hi = nav.Vec{X: min(s.lo.X, p.X), Y: min(s.lo.Y, p.Y)}, nav.Vec{X: max(s.hi.X, p.X), Y: max(s.hi.Y, p.Y)}
}

// digest stands for a place at the goal, to within half a radius.
func (s *site) digest(p nav.Vec) uint32 {
	p = p.Sub(s.region.Center).Scale(2 / s.region.Mover)
	return uint32(formula.Mix(math.Float64bits(math.Floor(p.X)+0) + formula.Golden*math.Float64bits(math.Floor(p.Y)+0)))
}

// near reports whether a seeker is about to meet those who stand at the goal.
func (s *site) near(i int) bool {
	return s.roles[i].phase == memory.Approaching || s.region.Excess(s.solver.Agent(i).Position) < s.settledOut+float64(foresight*s.region.Mover)
}

// obstructed reports whether somebody stands on some seeker's straight way into range.
func (s *site) obstructed() bool {
	for _, i := range s.seekers {
		me := s.solver.Agent(i)
		entry := s.region.Entry(me.Position)
		if s.members[i].memory().Advice == memory.GoRound &&
			(!s.Grid.LineOfSight(me.Position, entry, body.Clearance(me.Radius, s.Grid)) || s.region.InSight && !s.region.Sees(s.Grid, entry)) {
			return true // the map has led it off its route, and must lead it on
		}
		if s.near(i) && s.someone(me.Position.Lerp(entry, 0.5), float64(me.Position.Dist(entry)/2)+me.Radius, func(j int) bool {
			other := s.solver.Agent(j)
			return s.members[j].Entity != s.goal.Entity && s.firm(j) &&
				other.Position.Dist(other.Position.OnSegment(me.Position, entry)) < me.Radius+other.Radius
		}) {
			return true
		}
	}
	return false
}

// lead sends a seeker round those who stand, to the best free place.
func (s *site) lead(i int) {
	me, g := s.solver.Agent(i), &s.ground
	start, ok := 0, s.near(i)
	if ok {
		start, ok = g.startFor(me.Position, 0)
	}
	if !ok {
		s.tell(i, memory.Proceed, s.region.Center)
		return
	}
	lead := max(leastLead*me.Radius, leadSurveys*body.SurveyEvery*float64(1+g.samples()/usualSamples)*s.DT*me.MaxSpeed)
	best, via := g.descend(start, me.Position, lead)
	enough := min(layer*me.Radius, float64(roughness*g.length(g.walks[best])))
	out := g.length(g.walks[best])
	enough = max(min(enough, worthMoving*me.Radius, out/2), leastRoughness*out)
	switch own := g.closeUp(start); {
	case g.inRange(best) && via == best:
		s.tell(i, memory.GoRound, s.region.Entry(g.point(best)))
	case g.outside(best) && g.roomInside:
		s.tell(i, memory.Proceed, s.region.Center) // it presses on through the door, and those inside make room
	case !g.inRange(best) && g.shortfall(own) <= g.shortfall(best)+nearerWorth*g.units(enough) && g.clear(me.Position, own):
		s.tell(i, memory.CloseUp, g.point(own))
	case via == best:
		s.tell(i, memory.CloseUp, g.point(best))
	default:
		s.tell(i, memory.GoRound, g.point(via))
	}
}
