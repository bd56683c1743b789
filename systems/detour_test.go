package systems_test

import (
	"slices"
	"testing"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// barredArena has a wall with two doors, an agent with no speed in the nearer, and a source beyond.
func barredArena(t *testing.T, s setting, field systems.Field) (a *arena, goal nav.Vec) {
	a, goal = newArena(t, withField(s, field), 31, 16), xy(25.5, 2.5)
	a.wall(15, 0, 1, 16)
	a.open(15, 2, 1, 1)
	a.open(15, 13, 1, 1)
	a.add(xy(15.5, 2.5), 0.45, 0)
	a.source(goal)
	return a, goal
}

func TestFollowPathRoundAnAgentWithNoSpeed(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		a, goal := barredArena(t, s, systems.DistanceField{ID: lure})
		a.walker(s, xy(5, 2.5), goal)
		a.arrive(5+50/s.speed, 0.01)
	})
}

func TestFollowFieldByAnotherDoor(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		s.fourWay = s.seed == 3
		for _, field := range []systems.Field{systems.DistanceField{ID: lure}, systems.InfluenceField{ID: lure, Range: 60}} {
			for _, n := range []int{1, 15} {
				a, goal := barredArena(t, s, field)
				for _, from := range a.spots(n, s.radius, xy(0, 0), xy(10, 6)) {
					a.follower(s, from, goal, components.FieldFollower{})
				}
				a.arrive(5+(60+4*float64(n))/s.speed, 1+10*s.radius)
			}
		}
	})
}

func TestFollowFieldWithNoOtherDoorIsStuckUntilItIsFree(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		a, goal := barredArena(t, s, systems.DistanceField{ID: lure})
		a.wall(15, 13, 1, 1)
		e := a.follower(s, xy(12, 2.5), goal, components.FieldFollower{})
		if !a.until(15, func() bool { return a.agent(e).State == components.Stuck }) {
			t.Errorf("it is %v, not stuck", a.agent(e).State)
		}
		a.put(a.agents[0], xy(2, 14))
		a.arrive(2+20/s.speed, 0.01)
	})
}

func TestFollowFieldDetoursAlikeWithAnyWorkers(t *testing.T) {
	run := func(workers int) (places []nav.Vec) {
		s := setting{cell: 1, radius: 0.2, speed: 8, config: systems.Config{Workers: workers}}
		a, goal := barredArena(t, s, systems.DistanceField{ID: lure})
		for _, from := range a.spots(300, s.radius, xy(0, 0), xy(15, 12)) {
			a.follower(s, from, goal, components.FieldFollower{})
		}
		for range 200 {
			a.plugin.Update(&a.world)
		}
		for _, e := range a.agents {
			places = append(places, a.at(e))
		}
		return places
	}
	if !slices.Equal(run(1), run(4)) {
		t.Error("one worker and four differ")
	}
}
