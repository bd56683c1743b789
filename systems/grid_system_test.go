package systems_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func TestObstaclesBlockTheirFootprintsAndLeaveNoTrace(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	s := sceneOn(t, scatteredGrid(t, 16, rng), systems.Config{})
	walls := s.grid.Clone()
	anywhere := func() nav.Vec { return nav.Vec{X: rng.Float64()*20 - 2, Y: rng.Float64()*20 - 2} }
	var obstacles []ecs.Entity
	check := func() {
		for i := range 16 * 16 {
			c := nav.Cell{X: i % 16, Y: i / 16}
			want := walls.Blocked(c) || slices.ContainsFunc(obstacles, func(e ecs.Entity) bool {
				o, gap := part[components.Obstacle](s, e), part[components.Position](s, e).Vec().Sub(s.grid.Center(c))
				return !o.Open && math.Abs(gap.X) < (o.Width+1)/2 && math.Abs(gap.Y) < (o.Height+1)/2
			})
			if s.grid.Blocked(c) != want {
				t.Fatalf("%v: blocked is %v", c, !want)
			}
		}
	}
	for range 100 {
		for range 3 {
			switch i := rng.IntN(len(obstacles) + 2); {
			case i >= len(obstacles):
				obstacles = append(obstacles, give(s, s.spawn(anywhere()), components.Obstacle{Width: float64(rng.IntN(6)), Height: rng.Float64() * 6}))
			case i%3 == 0:
				s.world.RemoveEntity(obstacles[i])
				obstacles = slices.Delete(obstacles, i, i+1)
			case i%3 == 1:
				s.move(obstacles[i], anywhere())
			default:
				part[components.Obstacle](s, obstacles[i]).Open = rng.IntN(2) == 0
			}
		}
		s.plugin.Grids.Update(&s.world)
		check()
	}
	obstacles = nil
	s.plugin.Finalize(&s.world)
	check()
}

func TestStillAndBadObstaclesEditNothing(t *testing.T) {
	s := newScene(t, "S...G", systems.Config{})
	cart := give(s, s.spawn(mid(2, 0)), components.Obstacle{Width: 0.5, Height: 0.5})
	s.plan(1)
	version := s.grid.Version()
	s.move(cart, mid(2, 0).Add(nav.Vec{X: 0.1}))
	give(s, s.spawn(nav.Vec{X: math.NaN()}), components.Obstacle{})
	give(s, s.spawn(nav.Vec{X: 1e300}), components.Obstacle{})
	give(s, s.spawn(s.start), components.Obstacle{Width: math.Inf(1)})
	give(s, s.spawn(s.start), components.Obstacle{Height: -1})
	if s.plan(2); s.grid.Version() != version {
		t.Error("the grid was edited")
	}
}
