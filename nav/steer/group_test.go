package steer_test

import (
	"math/rand/v2"
	"testing"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

// platoon returns cars on a lattice five wide, facing and moving at random.
func platoon(count int, corner nav.Vec, spacing float64, seed uint64) (cars []steer.Vehicle) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for i := range count {
		heading := at(rng.NormFloat64(), rng.NormFloat64()).Unit()
		v := car(corner.X+float64(i%5)*spacing, corner.Y+float64(i/5)*spacing, heading)
		v.Velocity = heading
		cars = append(cars, v)
	}
	return cars
}

// order is 1 when all cars head the same way, and near 0 when they head anywhere.
func (s *scene) order() float64 {
	var sum nav.Vec
	for _, v := range s.cars {
		sum = sum.Add(v.Heading)
	}
	return sum.Len() / float64(len(s.cars))
}

func TestSeparateSpreadsAHeap(t *testing.T) {
	s := newScene(t, platoon(20, at(16, 10), 0, 1)...)
	s.run(8, func(i int, v steer.Vehicle) nav.Vec { return v.Separate(s.neighbors(i, 3), 1) })
	for i, v := range s.cars {
		if len(s.neighbors(i, 1.2)) > 0 || v.Velocity.Len() > 0.2 || v.Position.Dist(at(16, 10)) > 6 {
			t.Errorf("not at rest with room round it: %+v", v)
		}
	}
}

func TestAlignAgreesOnAHeading(t *testing.T) {
	s := newScene(t, platoon(20, at(14, 8), 1, 2)...)
	before := s.order()
	s.run(3, func(i int, v steer.Vehicle) nav.Vec { return v.Align(s.neighbors(i, 3)) })
	if before > 0.5 || s.order() < 0.99 {
		t.Errorf("order went from %v to %v", before, s.order())
	}
}

func TestCohereGathers(t *testing.T) {
	s := newScene(t, platoon(20, at(8, 4), 4, 3)...)
	s.run(6, func(i int, v steer.Vehicle) nav.Vec { return v.Cohere(s.neighbors(i, 20)) })
	if len(s.neighbors(0, 0.5)) != 19 || s.cars[0].Position.Dist(at(16, 10)) > 1 {
		t.Errorf("%d others are with the first at %v", len(s.neighbors(0, 0.5)), s.cars[0].Position)
	}
}

func TestFlockMovesAsOneWithoutTouching(t *testing.T) {
	for seed := range uint64(4) {
		s := newScene(t, platoon(25, at(13, 7), 1.5, seed)...)
		s.run(5, func(i int, v steer.Vehicle) nav.Vec { return v.Flock(s.neighbors(i, 4), 1) })
		if s.order() < 0.95 || s.closest() < 0.6 {
			t.Errorf("seed %d: order %v, closest %v", seed, s.order(), s.closest())
		}
		for i, v := range s.cars {
			if len(s.neighbors(i, 2)) == 0 || v.Velocity.Len() < 3 {
				t.Errorf("seed %d: a straggler: %+v", seed, v)
			}
		}
	}
}

func TestFollowLeaderMakesWayThenTrailsThenRests(t *testing.T) {
	leader := car(2, 10.1, nav.Vec{})
	leader.MaxSpeed = 2.5
	s := newScene(t, append(platoon(5, at(7, 10), 1.2, 1), leader)...)
	drive := func(i int, v steer.Vehicle) nav.Vec {
		if i == 5 {
			return v.Arrive(at(28, 10), 0)
		}
		return v.FollowLeader(s.cars[5].Body, s.neighbors(i, 3), 1)
	}
	s.run(9, drive)
	for _, v := range s.cars[:5] {
		if offset := v.Position.Sub(s.cars[5].Position); offset.X > -0.3 || offset.Len() > 4 {
			t.Errorf("a follower is at %v from the moving leader", offset)
		}
	}
	s.run(12, drive)
	for _, v := range s.cars {
		if v.Velocity.Len() > 0.1 || v.Position.Dist(at(28, 10)) > 3 {
			t.Errorf("not at rest by the leader: %+v", v)
		}
	}
	if s.closest() < 0.6 {
		t.Errorf("two came within %v", s.closest())
	}
}
