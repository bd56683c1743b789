package steer_test

import (
	"math"
	"testing"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

func TestContextChoosesBetweenSlots(t *testing.T) {
	v := car(0, 0, at(1, 0))
	if wish := new(steer.Context).Choose(v); wish != (nav.Vec{}) {
		t.Errorf("with no interest it wishes for %v", wish)
	}
	for angle := 0.0; angle < 2*math.Pi; angle += 0.1 {
		var c steer.Context
		want := at(math.Cos(angle), math.Sin(angle))
		c.Want(want, 1)
		if wish := c.Choose(v); wish.Dist(want.Scale(4)) > 0.05 {
			t.Errorf("wanting %v gives %v", want, wish)
		}
	}
}

func TestContextTakesTheSafeOneOfOpposedGoals(t *testing.T) {
	var c steer.Context
	c.Want(at(1, 0), 1)
	c.Want(at(-1, 0), 0.8)
	v := car(0, 0, at(0, 1))
	if wish := c.Choose(v); wish.Dist(at(4, 0)) > 0.01 {
		t.Errorf("got %v, want the better goal", wish)
	}
	c.Shun(at(1, 0), 1)
	if wish := c.Choose(v); wish.Dist(at(-3.2, 0)) > 0.01 {
		t.Errorf("got %v, want the safe goal", wish)
	}
}

func TestContextGoesRoundBodies(t *testing.T) {
	crossBoulders(t, func(v steer.Vehicle, goal nav.Vec) nav.Vec {
		var c steer.Context
		wish := v.Arrive(goal, 0)
		c.Want(wish, wish.Len()/v.MaxSpeed)
		c.ShunBodies(v, boulders(), 3)
		return c.Choose(v)
	})
}

// descend drives cars from the left edge down a field to (29, 10), fearing what fear adds.
func descend(t *testing.T, grid *nav.Grid, fear func(*steer.Context, steer.Vehicle)) *scene {
	field := nav.NewField(grid)
	field.Compute(nav.Source{Cell: nav.Cell{X: 29, Y: 10}})
	s := newScene(t, car(2, 2, nav.Vec{}), car(2, 9, nav.Vec{}), car(2, 12, nav.Vec{}), car(2, 18, nav.Vec{}))
	s.grid = grid
	s.run(18, func(_ int, v steer.Vehicle) nav.Vec {
		var c steer.Context
		c.Want(field.Direction(v.Position), 1)
		c.ShunWalls(v, grid, 1)
		fear(&c, v)
		return c.Choose(v)
	})
	for _, v := range s.cars {
		if v.Position.Dist(at(29.5, 10.5)) > 1 {
			t.Errorf("one ended at %v", v.Position)
		}
	}
	if depth := s.intoWalls(); depth > 0.02 {
		t.Errorf("%v into a wall", depth)
	}
	return s
}

func TestContextFollowsAFieldThroughDoors(t *testing.T) {
	grid := room(t, [4]int{8, 0, 1, 14}, [4]int{8, 16, 1, 4}, [4]int{18, 0, 1, 4}, [4]int{18, 5, 1, 15})
	descend(t, grid, func(*steer.Context, steer.Vehicle) {})
}

func TestContextSkirtsAnInfluence(t *testing.T) {
	grid := room(t)
	enemy := nav.NewInfluence(grid)
	if err := enemy.Add(nav.Emitter{Cell: nav.Cell{X: 16, Y: 10}, Strength: 1, Range: 6}); err != nil {
		t.Fatal(err)
	}
	s := descend(t, grid, func(c *steer.Context, v steer.Vehicle) {
		c.Shun(enemy.Direction(v.Position), 4*enemy.Sample(v.Position))
	})
	if nearest := -s.highest(func(p nav.Vec) float64 { return -p.Dist(at(16.5, 10.5)) }); nearest < 3 {
		t.Errorf("came within %v of the enemy", nearest)
	}
}
