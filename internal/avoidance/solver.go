package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

const (
	// give is the share of their summed radii by which two agents may overlap in a crush.
	give = 0.08
	// piled is the overlap beyond which two agents must have been put there. They do not hold each other
	// back, or a heap would lock solid.
	piled = 0.1
	// creep is the share of its speed below which an idle agent does not bother to move.
	creep = 0.03
	// startingCreep is the same for setting off, or turning about, when nobody asks it to. Like friction, it
	// brings a packed crowd to rest.
	startingCreep = 0.08
	// standingShare, times their summed speeds, is the closing speed that each of two agents counts as
	// having at least, so that one who stands gets some of the gap to start into.
	standingShare = 0.05
	// holdAxis is how many times better the other axis must be for an agent on a four-way grid to turn.
	holdAxis = 3.0
	// maxNear is the most neighbours from both levels of the hash.
	maxNear = 2 * maxContacts
	// A Look takes at most batch agents, who have at most nearInBatch neighbours together.
	batch, nearInBatch = 64, 256
)

// Solver is the scratch memory in which one goroutine works on one agent at a time. Set its Crowd.
type Solver struct {
	*Crowd
	view
	walls    *walls
	memory   Memory // the agent's next
	coasting bool
	cramped  bool    // walls or dear ground bound its step
	elapsed  float64 // the reaction times since it last looked round
	maxSpeed float64
	aside    nav.Vec // the sidestep with which it is making room

	found candidates
	views [batch]view // of the latest Look
	near  [nearInBatch]neighbor
	// close lists the neighbours that are about to touch the agent, and ahead those on its course.
	close, ahead           [nearInBatch]uint8
	closeCount, aheadCount int
	// The half-planes in force are the first planeCount: those of walls, of contacts, then of the method.
	planes     [maxWalls + 2*maxNear]halfPlane
	planeCount int

	fetched float64 // keeps reading ahead from being optimised away
}

func (s *Solver) add(l halfPlane) {
	s.planes[s.planeCount] = l
	s.planeCount++
}

// Step has the kth agent of the latest Look choose its next velocity, and updates its memory.
func (s *Solver) Step(k int, m *Memory) nav.Vec {
	s.view = s.views[k]
	me := s.me
	if s.begin(me); me.Pinned {
		m.Forget()
		return me.Velocity
	}
	s.remember(m)
	s.memory.Among = s.end > s.first
	s.sortNeighbors()
	v := s.steer()
	s.planCoasting(v)
	*m = s.memory
	return v
}

// Prefetch returns a sum over all the memory of agent i. Reading that of many in a row lets the processor wait
// for it all at once.
func (c *Crowd) Prefetch(i int) float64 { return c.bodies[i].prefetch() }

func (b *body) prefetch() float64 { return b.reach + b.Mass + b.speed }

func (s *Solver) begin(me *body) {
	s.me, s.walls, s.maxSpeed, s.planeCount, s.aside, s.coasting = me, &s.grids[me.Grid], me.MaxSpeed, 0, nav.Vec{}, false
}

// steer returns the velocity of an agent whose neighbours have been found.
func (s *Solver) steer() nav.Vec {
	me := s.me
	if me.idle && s.closeCount == 0 {
		return nav.Vec{}
	}
	s.constrainByWalls()
	solid := s.planeCount
	s.constrainByGround()
	s.cramped = s.planeCount > 0
	want := me.Preferred
	if !me.idle && !me.Manual && !me.feeling {
		want = bend(want, s.keepRight()+s.pass())
	}
	want = s.giveWay(want)
	if want == (nav.Vec{}) {
		return want
	}
	s.constrainByContacts()
	hard := s.planeCount
	switch {
	case me.idle || me.Manual || me.feeling || s.config.Method == None:
	case s.config.Method == ORCA:
		s.constrainByORCA()
	default:
		want = s.avoidCones(want)
	}
	v := s.choose(want, solid)
	if me.idle && s.creeps(v) {
		return nav.Vec{}
	}
	if s.fourWay() {
		return s.alongAxis(v, s.planes[:hard])
	}
	return v
}

// creeps reports whether a velocity is too slow for an idle agent to take.
func (s *Solver) creeps(v nav.Vec) bool {
	if s.memory.Pressure == 0 && v.Dot(s.me.Velocity) <= 0 {
		return v.Len() < startingCreep*s.maxSpeed
	}
	return v.Len() < creep*s.maxSpeed
}

// choose returns the allowed velocity nearest to want.
func (s *Solver) choose(want nav.Vec, walls int) nav.Vec {
	want = atMost(want, s.maxSpeed)
	if allows(s.planes[walls:s.planeCount], want) {
		// A corner's half-plane also forbids steps that clear it, so ask the grid before slowing.
		from := s.me.Position
		if allows(s.planes[:walls], want) || s.me.Radius > 0 &&
			s.walls.grid.LineOfSight(from, from.Add(want.Scale(s.dt)), s.me.Radius) {
			return want
		}
	}
	return relaxedProgram(s.planes[:s.planeCount], want, s.maxSpeed)
}

// constrainByContacts shares out the gap to each agent within a step. Both work out the same split,
// so together they never take more than the gap, whatever else they decide.
func (s *Solver) constrainByContacts() {
	me := s.me
	for _, i := range s.close[:s.closeCount] {
		n := &s.near[i]
		gap := n.dist - float64((1-give)*n.radii)
		if gap >= me.reach+n.reach-n.radii || n.dist < (1-piled)*n.radii {
			continue
		}
		s.add(halfPlane{n.away, -me.gapShare(n.body, n.away) * positive(gap) * s.rate})
	}
}

// gapShare returns the share of the gap to another that a body may close, by how fast each has been closing it.
// away leads from the other to the body.
func (b *body) gapShare(other *body, away nav.Vec) float64 {
	if other.Pinned {
		return 1
	}
	least := float64(standingShare * (b.MaxSpeed + other.MaxSpeed))
	own := positive(-b.Velocity.Dot(away)) + least
	return own / (own + positive(other.Velocity.Dot(away)) + least)
}

// positive is max(x, 0) for a finite x, in fewer instructions.
func positive(x float64) float64 { return float64((x + math.Abs(x)) / 2) }

// alongAxis returns the part of v along one axis, cut to the hard limits. It holds to the axis of
// the last step while that gets anywhere, so that agents walk in runs and do not shiver.
func (s *Solver) alongAxis(v nav.Vec, hard []halfPlane) nav.Vec {
	x, y := nav.Vec{X: v.X}, nav.Vec{Y: v.Y}
	speedX, speedY := longest(hard, x.Unit(), x.Len()), longest(hard, y.Unit(), y.Len())
	hold := 1.0
	favored := s.me.Velocity
	if s.aside != (nav.Vec{}) {
		favored = s.aside // to hold on would keep it ahead of a pusher, and never out of its way
	} else if s.aheadCount == 0 && !s.me.idle && favored.Dot(s.me.Preferred) <= 0 {
		favored = s.me.Preferred // its sidestep is done
	}
	switch alongX, alongY := favored.Dot(x.Unit()), favored.Dot(y.Unit()); {
	case alongX > max(alongY, 0):
		hold = holdAxis
	case alongY > 0:
		hold = 1 / holdAxis
	}
	if speedX*hold >= speedY {
		return x.Unit().Scale(speedX)
	}
	return y.Unit().Scale(speedY)
}
