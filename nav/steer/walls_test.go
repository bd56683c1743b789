package steer_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

// roam lets wanderers loose under a guard, and checks that the guard does not bring them to a halt.
func roam(t *testing.T, grid *nav.Grid, guard func(steer.Vehicle) nav.Vec) *scene {
	s := newScene(t, platoon(5, at(14, 10), 1, 1)...)
	s.grid = grid
	memory := []steer.Wanderer{{Seed: 1}, {Seed: 2}, {Seed: 3}, {Seed: 4}, {Seed: 5}}
	s.run(40, func(i int, v steer.Vehicle) nav.Vec { return v.Prioritize(guard(v), v.Wander(&memory[i], tick)) })
	for _, trail := range s.trails {
		if length(trail) < 0.75*4*40 {
			t.Errorf("one went only %v", length(trail))
		}
	}
	return s
}

func TestContainKeepsWanderersInTheBox(t *testing.T) {
	lo, hi := at(6, 3), at(26, 17)
	s := roam(t, nil, func(v steer.Vehicle) nav.Vec { return v.Contain(lo, hi, 2) })
	if out := s.highest(func(p nav.Vec) float64 { return max(lo.X-p.X, lo.Y-p.Y, p.X-hi.X, p.Y-hi.Y) }); out > -0.3 {
		t.Errorf("a centre was %v past the edge", out)
	}
	if wish := car(40, 10, at(-1, 0)).Contain(lo, hi, 2); wish != at(-4, 0) {
		t.Errorf("from outside it wishes for %v", wish)
	}
}

func TestAvoidWallsKeepsWanderersOffThem(t *testing.T) {
	grid := room(t, [4]int{5, 4, 4, 4}, [4]int{22, 0, 1, 12}, [4]int{8, 14, 12, 1}, [4]int{15, 5, 1, 1}, [4]int{26, 15, 2, 2})
	s := roam(t, grid, func(v steer.Vehicle) nav.Vec { return v.AvoidWalls(grid, 2) })
	if depth := s.intoWalls(); depth > 0 {
		t.Errorf("%v into a wall", depth)
	}
}

func TestFollowWallCirclesABuilding(t *testing.T) {
	grid := room(t, [4]int{8, 5, 16, 3}, [4]int{8, 5, 3, 10}, [4]int{21, 5, 3, 10})
	for hand, sense := range map[steer.Hand]float64{steer.Right: 1, steer.Left: -1} {
		t.Run(fmt.Sprint(hand), func(t *testing.T) {
			s := newScene(t, car(16, 4, at(sense, 0)))
			s.grid = grid
			s.run(20, func(_ int, v steer.Vehicle) nav.Vec { return v.FollowWall(grid, 0.7, hand) })
			turned, trail := 0.0, s.trails[0]
			for i := 1; i < len(trail); i++ {
				a, b := trail[i-1].Sub(at(16, 6)), trail[i].Sub(at(16, 6))
				turned += math.Atan2(a.Cross(b), a.Dot(b))
			}
			if turned*sense < 2*math.Pi {
				t.Errorf("went %v radians round", turned)
			}
			worst := s.highest(func(p nav.Vec) float64 {
				wall, _ := grid.NearestWall(p, 10)
				return math.Abs(wall.Dist(p) - 1)
			})
			if worst > 0.5 {
				t.Errorf("up to %v off its distance from the wall", worst)
			}
		})
	}
}
