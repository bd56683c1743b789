package avoidance

import (
	"math"
	"slices"

	"github.com/archenav/arche-nav/nav"
)

const (
	// maxContacts bounds an agent's neighbours, even in a heap of agents on one spot.
	maxContacts = 2 * MaxNeighbors
	// maxCandidates is how many agents the search holds before it narrows its range.
	maxCandidates = 256
	// mostLooks is how many agents of one run of bins the search looks at. Only a heap has more.
	mostLooks = 384
	// heapLooks is how many it looks at there, and heapNeighbors how many of those it parts from in a step.
	heapLooks, heapNeighbors = 48, 12
	// The square of a search's range shrinks to at most leastNarrowing of itself, at most mostNarrowings times.
	leastNarrowing, mostNarrowings = 0.92, 64
	// crowdSight is the share of its sight that an agent loses when it is wholly held up.
	crowdSight = 0.5
)

// neighbor is another agent as seen from the one being solved.
type neighbor struct {
	*body
	away    nav.Vec // the unit vector from it to us
	dist    float64 // between the centres
	perDist float64 // its inverse, or any large number
	radii   float64 // summed
}

// candidates are the agents found so far, with their squared distances.
type candidates struct {
	slots   [maxCandidates]int32
	squares [maxCandidates]float64
	n       int
	self    int32   // the agent that is looking
	limit   float64 // the squared distance within which agents are taken
}

// view is what one agent of a batch sees.
type view struct {
	me         *body
	first, end int     // its neighbours in Solver.near
	unseen     float64 // nobody else's disc is nearer to its centre
}

// Look finds the neighbours of the agents at the first of some places in the Order, and returns of how many.
// Step each of those next. Taken in a batch, their waits for memory and for square roots overlap.
func (s *Solver) Look(places []int32) (n int) {
	for s.end = 0; n < min(len(places), len(s.views)) && s.end+maxNear <= len(s.near); n++ {
		s.begin(&s.bodies[s.hash.Order[places[n]]])
		if s.first, s.unseen = s.end, math.Inf(1); !s.me.Pinned && s.config.Method != None {
			s.findNeighbors(places[n])
		}
		s.views[n] = view{s.me, s.first, s.end, s.unseen}
	}
	near, sum := s.near[:s.end], 0.0
	for i := range near {
		sum += near[i].prefetch()
	}
	s.fetched += sum
	for i := range near {
		other := &near[i]
		other.dist = other.away.Len()
		other.perDist, other.radii = 1/(other.dist+1e-30), other.radii+other.Radius
		other.away = other.away.Scale(other.perDist)
	}
	return n
}

// findNeighbors lists the nearest agents in sight and all that the agent could touch in this step.
func (s *Solver) findNeighbors(self int32) {
	me, found := s.me, &s.found
	for l := range s.hash.Levels {
		level := &s.hash.Levels[l]
		if level.Empty() {
			continue
		}
		touch := (me.reach + level.Reach()) * (1 + elbowRoom)
		sight := touch
		if !me.idle && !me.feeling {
			// An agent that is held up is in a crowd, where the nearest are very near.
			sight = max(touch, s.config.sight(me.Radius)*(1-float64(crowdSight*float64(me.past.Strain))))
			if l > 0 {
				sight += level.Reach()
			}
		}
		found.n, found.limit, found.self = 0, sight*sight, self
		heap := false
		for lo, hi := range level.Runs(me.Position, sight) {
			if hi-lo > mostLooks && s.inHeap(lo, hi, self) {
				lo = max(lo, min(self-heapLooks/2, hi-heapLooks))
				hi, heap = lo+heapLooks, true
			}
			found.scan(s.points, lo, hi, me.Position)
		}
		if found.narrow(s.config.Neighbors, touch*touch); heap {
			found.n = min(found.n, heapNeighbors)
		}
		if s.walls.fenced {
			s.dropFencedOff(level.Reach())
		}
		s.keep()
		if unseen := math.Sqrt(found.limit) - level.Reach(); unseen < s.unseen {
			s.unseen = unseen
		}
	}
}

// inHeap reports whether a long run of bins is a heap, and not a swarm of agents much smaller than most:
// whether so many of their size cannot stand on its ground.
func (s *Solver) inHeap(lo, hi, self int32) bool {
	b := &s.bodies[s.hash.Order[max(lo, min(self, hi-1))]]
	return float64(hi-lo)*b.Radius*b.Radius > s.runArea
}

// scan adds the points of a run that lie within the limit, without a branch on each.
func (c *candidates) scan(points []nav.Vec, lo, hi int32, p nav.Vec) {
	for lo < hi {
		if c.n > maxCandidates/2 {
			c.narrow(maxContacts, 0)
		}
		n, limit, end := c.n, c.limit, min(hi, lo+maxCandidates/2)
		for k, q := range points[lo:end] {
			d := q.Sub(p)
			square := d.Dot(d)
			c.slots[uint8(n)], c.squares[uint8(n)] = lo+int32(k), square
			n += count(square < limit) & count(lo+int32(k) != c.self)
		}
		c.n, lo = n, end
	}
}

// narrow lowers the limit, though not below floor, until at most the wanted number remain.
func (c *candidates) narrow(wanted int, floor float64) {
	for tries := 0; c.n > wanted && c.limit > floor; tries++ {
		if tries == mostNarrowings || tries == 1 && slices.Max(c.squares[:c.n]) == 0 { // they stand on one spot
			c.n = wanted
			return
		}
		limit := max(floor, c.limit*min(leastNarrowing, (float64(wanted)+0.5)/float64(c.n)))
		n := 0
		for i := range c.n {
			slot, square := c.slots[uint8(i)], c.squares[uint8(i)]
			c.slots[uint8(n)], c.squares[uint8(n)] = slot, square
			n += count(square < limit)
		}
		c.n, c.limit = n, limit
	}
}

// keep adds the candidates to the neighbours. Look completes them, without reading their bodies until then.
func (s *Solver) keep() {
	me, found := s.me, &s.found
	if found.n > maxContacts {
		found.narrow(maxContacts, 0)
	}
	near := s.near[s.end:][:found.n]
	for i, slot := range found.slots[:found.n] {
		near[i].body, near[i].away, near[i].radii = &s.bodies[s.hash.Order[slot]], me.Position.Sub(s.points[slot]), me.Radius
	}
	s.end += found.n
}

// sortNeighbors lists those that are close, and those that are ahead.
func (s *Solver) sortNeighbors() {
	me := s.me
	var closeCount, aheadCount uint8
	for i, end := s.first, s.end; i < end; i++ {
		n := &s.near[uint8(i)]
		if n.dist < 1e-12 {
			n.away = scatter(me.ID).Sub(scatter(n.ID)).Unit()
		}
		s.close[closeCount], s.ahead[aheadCount] = uint8(i), uint8(i)
		closeCount += uint8(count(n.dist < (1+elbowRoom)*(me.reach+n.reach)))
		aheadCount += uint8(count(math.Abs(me.heading.Cross(n.away))*n.dist < n.radii) & count(me.heading.Dot(n.away)*n.dist < 0))
	}
	s.closeCount, s.aheadCount = int(closeCount), int(aheadCount)
}

// count is 1 for true. Adding it up costs less than a branch that cannot be predicted.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// scatter gives each agent a direction of its own in which to leave a shared spot.
func scatter(id uint32) nav.Vec {
	return nav.Vec{X: chance(uint64(id), 1) - 0.5, Y: chance(uint64(id), 2) - 0.5}
}
