package systems_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// A crowd rule that only makes things smoother or quicker shows in no single run, since crowds are chaotic.
// A trial runs a small scene many times, turned and with other agents, and bounds a mean. The limits are 8% above
// the means, which `go test -v` prints; set them again when a change is better on the whole.

// score is how a run went. Lengths are in cells, and times in the cells that an agent walks in them.
type score struct {
	arrived float64 // the time until all have
	still   float64 // the time until nobody moves any more
	walked  float64 // by the mean agent with a goal
	shoved  float64 // the walk of the mean agent without one
	shiver  float64 // the mean agent's changes of velocity, in its speeds
	outside float64 // how many with a goal end out of range
}

func (s *score) add(other score, weight float64) {
	s.arrived, s.still, s.walked = s.arrived+weight*other.arrived, s.still+weight*other.still, s.walked+weight*other.walked
	s.shoved, s.shiver, s.outside = s.shoved+weight*other.shoved, s.shiver+weight*other.shiver, s.outside+weight*other.outside
}

// longestTrial is the time, as in a score, after which a run is given up.
const longestTrial = 240

// play runs an arena until all have arrived and have stood for a second.
func play(a *arena, s setting) (result score) {
	last := make([]nav.Vec, len(a.agents))
	for now := 0.0; now < longestTrial && now < max(result.still, result.arrived)+s.speed; now = a.seconds() * s.speed {
		if a.tick(); len(a.late()) > 0 {
			result.arrived = now
		}
		for i, e := range a.agents {
			v := a.velocity(e)
			if _, sent := a.goals[e]; sent {
				result.walked += v.Len() / 60 / float64(len(a.goals))
			} else {
				result.shoved += v.Len() / 60 / float64(len(a.agents)-len(a.goals))
			}
			if result.shiver, last[i] = result.shiver+v.Dist(last[i])/s.speed/float64(len(a.agents)), v; v != (nav.Vec{}) {
				result.still = now
			}
		}
	}
	result.outside = float64(len(a.goals) - len(a.inRange(slices.Collect(maps.Keys(a.goals)))))
	return result
}

// trial fails if a mean of some runs of a scene is above its limit, where that is not zero.
func trial(t *testing.T, runs int, limit score, scene func(s setting) *arena) {
	if t.Parallel(); testing.Short() {
		t.Skip("a mean needs many runs")
	}
	var mean score
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range runs {
		s := setting{cell: 1, seed: uint64(i), turn: i % 8, radius: float64(280+rng.IntN(120)) / 1000, speed: float64(400+rng.IntN(200)) / 100}
		result := play(scene(s), s)
		if mean.add(result, 1/float64(runs)); max(result.arrived, result.still) > longestTrial-1 {
			t.Errorf("run %d never ends: %+.2f", i, result)
		}
	}
	t.Logf("means %+.2f", mean)
	above := func(mean, limit float64) bool { return limit > 0 && mean > limit }
	if above(mean.arrived, limit.arrived) || above(mean.still, limit.still) || above(mean.walked, limit.walked) ||
		above(mean.shoved, limit.shoved) || above(mean.shiver, limit.shiver) || above(mean.outside, limit.outside) {
		t.Errorf("the means are %+.2f, and the limits %+v", mean, limit)
	}
}

// twoRooms returns rooms of 7 by 7 cells, joined by a passage of some length and width from row 3.
func twoRooms(t *testing.T, s setting, length, width int) *arena {
	a := newArena(t, s, 14+length, 7)
	a.wall(7, 0, length, 7)
	a.open(7, 3, length, width)
	return a
}

// bothWays sends n agents from each of two rooms to the other.
func bothWays(a *arena, s setting, n int) *arena {
	a.stream(s, n, xy(0, 0), xy(6, 7), xy(a.size.X-4, 0), a.size)
	a.stream(s, n, xy(a.size.X-6, 0), a.size, xy(0, 0), xy(4, 7))
	return a
}

func (a *arena) idlers(s setting, n int, lo, hi nav.Vec) {
	for _, at := range a.spots(n, s.radius, lo, hi) {
		a.add(at, s.radius, s.speed)
	}
}

func TestTrialBothWaysThroughADoor(t *testing.T) {
	trial(t, 16, score{arrived: 59.5, shiver: 38.2}, func(s setting) *arena { return bothWays(twoRooms(t, s, 1, 1), s, 12) })
}

func TestTrialBothWaysThroughAPassage(t *testing.T) {
	trial(t, 24, score{arrived: 47.7, shiver: 24.5}, func(s setting) *arena { return bothWays(twoRooms(t, s, 8, 1), s, 6) })
}

func TestTrialBothWaysThroughAHall(t *testing.T) {
	trial(t, 48, score{arrived: 49.8, shiver: 26.1}, func(s setting) *arena { return bothWays(twoRooms(t, s, 8, 2), s, 12) })
}

func TestTrialIdlersInAHall(t *testing.T) {
	trial(t, 48, score{arrived: 19.8, shoved: 0.313}, func(s setting) *arena {
		a := newArena(t, s, 20, 2)
		a.idlers(s, 4, xy(4, 0), xy(12, 2))
		a.stream(s, 1, xy(0, 0), xy(3, 2), xy(17, 0), xy(20, 2))
		return a
	})
}

func TestTrialIdlersInADeadEnd(t *testing.T) {
	trial(t, 32, score{arrived: 111}, func(s setting) *arena {
		a := newArena(t, s, 12, 7)
		a.wall(7, 0, 5, 7)
		a.open(7, 3, 5, 1)
		a.idlers(s, 3, xy(7, 3), xy(12, 4))
		a.walker(s, xy(1, 1), xy(11.5, 3.5))
		return a
	})
}

func TestTrialThroughACrowdOfIdlers(t *testing.T) {
	trial(t, 48, score{arrived: 24.9, shoved: 3.34}, func(s setting) *arena {
		a := newArena(t, s, 16, 4)
		a.idlers(s, int(2.6/(s.radius*s.radius)), xy(5, 0), xy(10, 4))
		a.stream(s, 4, xy(0, 0), xy(4, 4), xy(12, 0), xy(16, 4))
		return a
	})
}

func TestTrialToAGoalAmongIdlers(t *testing.T) {
	trial(t, 48, score{arrived: 8.7, still: 13.2, shoved: 0.259, shiver: 2.37}, func(s setting) *arena {
		a := newArena(t, s, 16, 12)
		a.idlers(s, 12, xy(8, 4), xy(12, 8))
		a.stream(s, 1, xy(0, 4), xy(3, 8), xy(7.5, 5), xy(10, 7))
		return a
	})
}

func TestTrialOutOfADeadEndAgainstHigherPriority(t *testing.T) {
	trial(t, 24, score{arrived: 33.7}, func(s setting) *arena {
		a := newArena(t, s, 12, 7)
		a.wall(7, 0, 5, 7)
		a.open(7, 3, 5, 1)
		a.stream(s, 2, xy(9, 3), xy(12, 4), xy(0, 0), xy(3, 7))
		a.agent(a.walker(s, xy(6, 3.5), xy(11.5, 3.5))).Priority = 1
		return a
	})
}

func TestTrialTheLightBackOutOfAPassage(t *testing.T) {
	trial(t, 24, score{arrived: 15.7}, func(s setting) *arena {
		a := twoRooms(t, s, 8, 1)
		heavy := a.walker(s, xy(7.5, 3.5), xy(20, 3.5))
		a.agent(heavy).Mass = 10
		a.plugin.Request(a.add(xy(14.5, 3.5), s.radius, s.speed), components.PathRequest{Goal: a.toWorld(xy(2, 3.5))})
		return a
	})
}

func TestTrialAcrossACircle(t *testing.T) {
	trial(t, 24, score{arrived: 15.1}, func(s setting) *arena {
		a, n := newArena(t, s, 30, 30), 5+int(s.seed)/3
		for i := range n {
			way := bearing(float64(i) / float64(n)).Scale(max(5, float64(n)*s.radius*0.45))
			a.walker(s, xy(15, 15).Add(way), xy(15, 15).Sub(way))
		}
		return a
	})
}

func TestTrialRoundACorner(t *testing.T) {
	trial(t, 8, score{arrived: 63.8, still: 67.3, shiver: 29.3}, func(s setting) *arena {
		a := newArena(t, s, 28, 20)
		a.wall(13, 8, 2, 12)
		a.stream(s, 60, xy(1, 10), xy(12, 20), xy(17, 10), xy(28, 20))
		return a
	})
}

func TestTrialThroughADoorOfTheirOwnWidth(t *testing.T) {
	trial(t, 64, score{arrived: 18.2}, func(s setting) *arena {
		s.radius = 0.5
		a := twoRooms(t, s, 1, 1)
		a.stream(s, 5, xy(0, 0), xy(6, 7), xy(10, 0), a.size)
		return a
	})
}

func TestTrialToAnotherDoor(t *testing.T) {
	trial(t, 16, score{arrived: 49.1}, func(s setting) *arena {
		a := newArena(t, s, 15, 14)
		a.wall(7, 0, 1, 14)
		a.open(7, 3, 1, 1)
		a.open(7, 12, 1, 1)
		a.agent(a.add(xy(7.5, 3.5), s.radius, s.speed)).Pinned = true
		a.stream(s, 10, xy(0, 0), xy(6, 6), xy(10, 0), xy(15, 6))
		return a
	})
}

// toOnePoint sends n agents from the first of two rooms to one point.
func toOnePoint(a *arena, s setting, n int, goal nav.Vec) *arena {
	for _, at := range a.spots(n, s.radius, xy(0, 0), xy(7, 7)) {
		a.walker(s, at, goal)
	}
	return a
}

func TestTrialToOnePointInTheOpen(t *testing.T) {
	trial(t, 32, score{arrived: 30.4, shiver: 12.5}, func(s setting) *arena { return toOnePoint(newArena(t, s, 24, 14), s, 40, xy(17.5, 7.5)) })
}

func TestTrialToOnePointBehindADoor(t *testing.T) {
	trial(t, 32, score{arrived: 82.2}, func(s setting) *arena { return toOnePoint(twoRooms(t, s, 1, 1), s, 24, xy(9.5, 3.5)) })
}

func TestTrialToOnePointAmongIdlers(t *testing.T) {
	trial(t, 48, score{arrived: 32.7, still: 42.4, shoved: 0.94}, func(s setting) *arena {
		a := newArena(t, s, 24, 14)
		a.idlers(s, 10, xy(15, 5), xy(20, 10))
		return toOnePoint(a, s, 16, xy(17.5, 7.5))
	})
}

func TestTrialThrongsBothWaysThroughADoor(t *testing.T) {
	trial(t, 10, score{arrived: 148, walked: 37.2, shiver: 73.3}, func(s setting) *arena {
		a := newArena(t, s, 25, 14)
		a.wall(12, 0, 1, 14)
		a.open(12, 6, 1, 1)
		a.stream(s, 28, xy(3, 0), xy(12, 14), xy(18, 0), a.size)
		a.stream(s, 28, xy(13, 0), xy(22, 14), xy(0, 0), xy(7, 14))
		return a
	})
}

func TestTrialIntoAPackedRoom(t *testing.T) {
	trial(t, 16, score{still: 49.5, shiver: 84}, func(s setting) *arena {
		a, apart := newArena(t, s, 14, 8), float64(2.1*s.radius)
		for x := 14 - s.radius; x > 5; x -= apart {
			for y := s.radius; y < 8-s.radius; y += apart {
				a.add(xy(x, y), s.radius, s.speed)
			}
		}
		a.walker(s, xy(1, 4), xy(12, 4))
		return a
	})
}

func TestTrialAFieldFollowerToAnotherDoor(t *testing.T) {
	trial(t, 16, score{arrived: 44.3}, func(s setting) *arena {
		a, goal := barredArena(t, s, systems.DistanceField{ID: lure})
		a.follower(s, a.spots(1, s.radius, xy(0, 0), xy(10, 6))[0], goal, components.FieldFollower{})
		return a
	})
}

func TestTrialToTouchAGiant(t *testing.T) {
	trial(t, 36, score{arrived: 35.6, outside: 1.26}, func(s setting) *arena {
		a := newArena(t, s, 20, 14)
		giant := a.pinned(xy(13, 7), 1.5)
		for _, at := range a.spots(int(math.Pi*(1.5+s.radius)/s.radius), s.radius, xy(0, 0), xy(6, 14)) {
			e := a.add(at, s.radius, s.speed)
			a.attack(giant, 0, false, e)
			a.goals[e] = a.at(giant)
		}
		return a
	})
}
