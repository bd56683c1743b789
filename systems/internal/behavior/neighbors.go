package behavior

import (
	"math"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/internal/spatial"
	"github.com/archenav/arche-nav/nav/steer"
)

const (
	// MaxNeighbors is how many of the nearest agents a behaviour heeds.
	MaxNeighbors = 12
	// maxLooks bounds the search in a heap of agents on one spot.
	maxLooks = 512
	// binRadii is the side of a bin, in mean radii.
	binRadii = 6
)

// Member is an agent as others see it.
type Member struct {
	steer.Body
	Entity ecs.Entity
	Kind   components.Kind // the lowest that it collides with
	Steers bool            // it has a Steering, and so a Flock
	Flock  int
}

// Members finds the members nearest to a point.
type Members struct {
	added, sorted []Member
	hash          spatial.Hash
	side          float64 // of a bin
}

// Clear removes all members.
func (s *Members) Clear() { s.added, s.sorted = s.added[:0], s.sorted[:0] }

// Add adds a member with a finite position and a positive radius.
func (s *Members) Add(m Member) { s.added = append(s.added, m) }

// Sort makes the members that were added findable.
func (s *Members) Sort() {
	n := len(s.added)
	if n == 0 {
		return
	}
	sum := 0.0
	for i := range s.added {
		sum += s.added[i].Radius
	}
	s.side = binRadii * sum / float64(n)
	s.hash.Reset(n, sum/float64(n), s.side)
	var longest spatial.Reaches
	for i := range s.added {
		s.hash.Put(i, s.added[i].Position, s.added[i].Radius, &longest)
	}
	s.hash.Include(longest)
	s.hash.Sort(nil)
	s.sorted = buffer.Resize(s.sorted, n)
	for k, i := range s.hash.Order {
		s.sorted[k] = s.added[i]
	}
}

// neighborhood is a search for one member's neighbours, and then its result, nearest first.
type neighborhood struct {
	self       *Member
	gap        float64 // the most that may lie between two discs
	flockmates bool

	bodies       [MaxNeighbors]steer.Body
	squares      [MaxNeighbors]float64 // of their distances
	count        int
	inner, outer float64 // the squared radii of the ring being searched
	looks        int
}

// find searches each level in ever wider rings, until no nearer member can be left.
func (s *Members) find(n *neighborhood) []steer.Body {
	if len(s.sorted) == 0 {
		return nil
	}
	n.count, n.looks = 0, 0
	for l := range s.hash.Levels {
		level := &s.hash.Levels[l]
		reach := n.gap + n.self.Radius + level.Reach()
		n.inner = 0
		for within := s.side; !level.Empty() && n.inner < min(reach*reach, n.farthest()); within *= 2 {
			if within > reach || level.Spans(within) {
				within = reach
			}
			n.outer = min(within*within, n.farthest())
			for lo, hi := range level.Runs(n.self.Position, math.Sqrt(n.outer)) {
				n.scan(s.sorted[lo:hi])
			}
			n.inner = within * within
		}
	}
	return n.bodies[:n.count]
}

// farthest returns the square of the distance beyond which nobody is among the nearest.
func (n *neighborhood) farthest() float64 {
	if n.count < MaxNeighbors {
		return math.Inf(1)
	}
	return n.squares[MaxNeighbors-1]
}

func (n *neighborhood) scan(members []Member) {
	self := n.self
	for i := range members {
		other := &members[i]
		if n.looks++; n.looks > maxLooks && n.count == MaxNeighbors {
			return
		}
		offset := other.Position.Sub(self.Position)
		square := offset.Dot(offset)
		if square >= n.outer || square < n.inner || other.Entity == self.Entity || other.Kind != self.Kind {
			continue
		}
		reach := n.gap + self.Radius + other.Radius
		if square < reach*reach && (!n.flockmates || other.Steers && other.Flock == self.Flock) {
			n.insert(&other.Body, square)
		}
	}
}

func (n *neighborhood) insert(body *steer.Body, square float64) {
	n.count = min(n.count+1, MaxNeighbors)
	i := n.count - 1
	for ; i > 0 && n.squares[i-1] > square; i-- {
		n.bodies[i], n.squares[i] = n.bodies[i-1], n.squares[i-1]
	}
	n.bodies[i], n.squares[i] = *body, square
	if n.count == MaxNeighbors {
		n.outer = min(n.outer, n.squares[MaxNeighbors-1])
	}
}
