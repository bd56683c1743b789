package steer_test

import (
	"fmt"
	"testing"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

func boulders() []steer.Body {
	return []steer.Body{
		{Position: at(9, 10), Radius: 2}, {Position: at(15, 6), Radius: 1}, {Position: at(16, 13), Radius: 1.5},
		{Position: at(22, 9.5), Radius: 1.2}, {Position: at(8, 3), Radius: 0.5}, {Position: at(10, 16), Radius: 1},
	}
}

// crossBoulders drives a row of cars to one goal beyond the boulders, one of them dead at the first.
func crossBoulders(t *testing.T, drive func(v steer.Vehicle, goal nav.Vec) nav.Vec) {
	var cars []steer.Vehicle
	for y := 1.0; y < 20; y++ {
		cars = append(cars, car(1, y, nav.Vec{}))
	}
	s, goal := newScene(t, cars...), at(30, 10)
	s.obstacles = boulders()
	s.run(12, func(_ int, v steer.Vehicle) nav.Vec { return drive(v, goal) })
	if depth := s.intoObstacles(); depth > 0 {
		t.Errorf("%v into a boulder", depth)
	}
	for _, v := range s.cars {
		if v.Position.Dist(goal) > 0.1 {
			t.Errorf("one ended at %v", v.Position)
		}
	}
}

func TestAvoidObstacles(t *testing.T) {
	crossBoulders(t, func(v steer.Vehicle, goal nav.Vec) nav.Vec {
		return v.Prioritize(v.AvoidObstacles(boulders(), 3), v.Arrive(goal, 0))
	})
	if wish := car(12, 10, at(1, 0)).AvoidObstacles(boulders()[:1], 3); wish != (nav.Vec{}) {
		t.Errorf("a boulder behind it gives %v", wish)
	}
}

func TestAvoidCollisionsAtAnyAngle(t *testing.T) {
	centre := at(16, 10)
	for slot := 2; slot <= steer.Slots/2; slot += 2 {
		t.Run(fmt.Sprint(slot*360/steer.Slots), func(t *testing.T) {
			ways := []nav.Vec{steer.SlotDirection(0).Scale(8), steer.SlotDirection(slot).Scale(8)}
			s := newScene(t, car(16-ways[0].X, 10-ways[0].Y, nav.Vec{}), car(16-ways[1].X, 10-ways[1].Y, nav.Vec{}))
			s.run(6.5, func(i int, v steer.Vehicle) nav.Vec {
				return v.Prioritize(v.AvoidCollisions(s.neighbors(i, 10), 2), v.Arrive(centre.Add(ways[i]), 0))
			})
			if s.closest() < 0.6 {
				t.Errorf("they came within %v", s.closest())
			}
			for i, v := range s.cars {
				if v.Position.Dist(centre.Add(ways[i])) > 0.1 {
					t.Errorf("one ended at %v", v.Position)
				}
			}
		})
	}
}
