package systems_test

import (
	"math"
	"testing"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

const lure components.FieldID = 1

func withField(s setting, field systems.Field) setting {
	s.config.Fields = []systems.Field{field}
	return s
}

func (a *arena) source(at nav.Vec) ecs.Entity {
	builder := generic.NewMap2[components.Position, components.FieldSource](&a.world)
	position := components.Position(a.toWorld(at))
	return builder.NewWith(&position, &components.FieldSource{Fields: lure})
}

// follower adds an agent that follows the field and is expected at a goal.
func (a *arena) follower(s setting, from, goal nav.Vec, follower components.FieldFollower) ecs.Entity {
	e := a.add(from, s.radius, s.speed)
	a.goals[e], follower.Field = goal, lure
	followers := generic.NewMap1[components.FieldFollower](&a.world)
	followers.Assign(e, &follower)
	return e
}

func seekScene(t *testing.T, s setting, n int) {
	a := doorArena(t, withField(s, systems.DistanceField{ID: lure}), 1, 1)
	goal := xy(30.5, 5.5)
	source := a.source(goal)
	for _, from := range a.spots(n, s.radius, xy(1, 1), xy(18, 20)) {
		a.follower(s, from, goal, components.FieldFollower{})
	}
	limit, near := (60+8*float64(n)*s.radius)/s.speed, 1+s.radius*(7+float64(n)/8)
	a.arrive(limit, near)
	a.standStill(4)

	goal = xy(5.5, 15.5)
	a.put(source, goal)
	for e := range a.goals {
		a.goals[e] = goal
	}
	a.runFor(0.5)
	a.arrive(limit, near)
}

func TestFollowFieldCrowdSeeksAndSettles(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		s.fourWay = s.seed == 3
		seekScene(t, s, 30)
	})
}

func TestFollowFieldAlone(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		for name, change := range map[string]func(){
			"plain": func() {}, "four-way": func() { s.fourWay = true },
			"fast": func() { s.speed = 180 }, "wide": func() { s.radius = 0.9 },
		} {
			t.Run(name, func(t *testing.T) {
				defer func(plain setting) { s = plain }(s)
				change()
				a := newArena(t, withField(s, systems.DistanceField{ID: lure, Radius: s.radius * s.cell}), 21, 14)
				a.wall(10, 0, 1, 14)
				a.open(10, 2, 1, 1)
				a.open(10, 10, 1, 2)
				a.source(xy(18.5, 4.5))
				a.follower(s, xy(2.2, 4.1), xy(18.5, 4.5), components.FieldFollower{})
				a.arrive(0.2+26/s.speed, 0.75)
				a.standStill(0)
			})
		}
	})
}

func TestFollowFieldWithin(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		for _, flee := range []bool{false, true} {
			a := newArena(t, withField(s, systems.DistanceField{ID: lure}), 30, 3)
			a.source(xy(0.5, 1.5))
			from := map[bool]nav.Vec{false: xy(20.5, 1.5), true: xy(2.5, 1.5)}[flee]
			a.follower(s, from, xy(10.5, 1.5), components.FieldFollower{Flee: flee, Within: 10 * s.cell})
			a.arrive(12/s.speed, 1.5)
			a.standStill(0)
		}
	})
}

func TestFollowFieldOverLink(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		a := linkArena(t, withField(s, systems.DistanceField{ID: lure}))
		a.source(xy(35.5, 3.5))
		for _, from := range a.spots(10, s.radius, xy(1, 1), xy(19, 20)) {
			a.follower(s, from, xy(35.5, 3.5), components.FieldFollower{})
		}
		a.arrive(50/s.speed, 2.5)
	})
}

func TestFollowFieldDoorCloses(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		a := drawnArena(t, withField(s, systems.DistanceField{ID: lure, Interval: 90}), twoDoors)
		a.source(xy(11.5, 1.5))
		e := a.follower(s, xy(2.5, 1.5), xy(11.5, 1.5), components.FieldFollower{})
		a.until(3, func() bool { return a.at(e).X > 5.4 })
		a.wall(6, 1, 1, 1)
		a.arrive(1.5+20/s.speed, 0.01)
	})
}

func TestFollowFieldFleeByOtherDoor(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		a := newArena(t, withField(s, systems.DistanceField{ID: lure}), 40, 12)
		a.wall(4, 0, 1, 12)
		a.wall(15, 0, 1, 12)
		a.open(4, 5, 1, 1)
		a.open(15, 1, 1, 1)
		a.source(xy(5.5, 5.5))
		for _, from := range a.spots(15, s.radius, xy(7, 0), xy(15, 12)) {
			a.follower(s, from, xy(39, 6), components.FieldFollower{Flee: true})
		}
		a.arrive(120/s.speed, 8)
	})
}

func TestFollowInfluenceSlope(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		a := drawnArena(t, withField(s, systems.InfluenceField{ID: lure, Range: 20}), twoDoors)
		a.source(xy(9.5, 4.5))
		a.follower(s, xy(4.5, 3.5), xy(9.5, 4.5), components.FieldFollower{})
		a.arrive(11/s.speed, 0.01)
		coward := a.follower(s, xy(11.5, 5.5), xy(12.5, 8.5), components.FieldFollower{Flee: true})
		a.runFor(6 / s.speed)
		if off := a.at(coward).Dist(xy(9.5, 4.5)); off < 4 {
			t.Errorf("the one who flees is %.1f cells from the source", off)
		}
	})
}

func TestFollowChasersStopAtTheirQuarry(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		for _, byField := range []bool{false, true} {
			for _, n := range []int{1, 20} {
				a := newArena(t, withField(s, systems.DistanceField{ID: lure}), 40, 20)
				goal := xy(30.2, 10.8)
				quarry := a.send(a.add(xy(22, 3), s.radius, s.speed/2), goal)
				sources := generic.NewMap1[components.FieldSource](&a.world)
				sources.Assign(quarry, &components.FieldSource{Fields: lure})
				for _, from := range a.spots(n, s.radius, xy(1, 1), xy(8, 19)) {
					if byField {
						a.follower(s, from, goal, components.FieldFollower{})
						continue
					}
					e := a.add(from, s.radius, s.speed)
					a.goals[e] = goal
					a.plugin.Request(e, components.PathRequest{Target: quarry})
				}
				a.standStill(70 / s.speed)
				near := 1 + s.radius*(2+2*math.Sqrt(float64(n)))
				for _, e := range a.agents {
					if a.agent(e).State != components.Arrived || a.at(e).Dist(goal) > near {
						t.Errorf("by field %v, %d chasers: one is %v at %v", byField, n, a.agent(e).State, a.at(e))
					}
				}
			}
		}
	})
}
