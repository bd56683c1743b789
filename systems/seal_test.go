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

func TestStaysJoinedAgreesWithBlockingTheCells(t *testing.T) {
	answers := map[bool]int{}
	for seed := range 210 {
		rng := rand.New(rand.NewPCG(uint64(seed), 5))
		config := []nav.GridConfig{{}, {FourWay: true}, {Corners: nav.CutCorners}, {Corners: nav.SqueezeCorners}, {Hex: nav.HexOddRows}}[seed%5]
		side := 16 + seed%7*3
		config.Width, config.Height, config.CellSize = side, side, float64(1+seed%2*15)
		grid := scatter(blankGrid(t, config), rng)
		someCell := func() nav.Cell { return nav.Cell{X: rng.IntN(side), Y: rng.IntN(side)} }
		for i := 0; i < side*side/2/(1+seed%4*3) && seed%3 == 0; i++ {
			sides := slices.Collect(grid.Sides(someCell()))
			side := sides[rng.IntN(len(sides))]
			_ = grid.SetFence(side.From, side.To, true) // it may lead off the grid
		}
		for range rng.IntN(3) {
			_ = grid.AddLink(nav.Link{From: someCell(), To: someCell(), Cost: 1, TwoWay: rng.IntN(2) == 0}) // an end may be a wall
		}
		for range 20 {
			radius, from, to := []float64{0, 0.4, 0.9, 1.4}[rng.IntN(4)]*grid.CellSize(), someCell(), someCell()
			block := cells(rng.IntN(side+2)-2, rng.IntN(side+2)-2, 1+rng.IntN(2), 1+rng.IntN(side+2))
			if !grid.Reachable(from, from, radius) || !grid.Reachable(to, to, radius) {
				continue
			}
			s := sceneOn(t, grid, systems.Config{Workers: 1})
			got := s.plugin.StaysJoined(block, components.PathRequest{Goal: grid.PointFor(to, radius), Radius: radius}, grid.PointFor(from, radius))
			grid.Cover(block)
			start, _ := grid.CellFor(grid.PointFor(from, radius), radius)
			end, _ := grid.CellFor(grid.PointFor(to, radius), radius)
			if want := grid.Reachable(start, end, radius); got != want {
				t.Fatalf("seed %d: from %v to %v with radius %v and %v blocked: %v", seed, from, to, radius, block, got)
			}
			grid.Uncover(block)
			answers[got]++
		}
	}
	if answers[true] < 200 || answers[false] < 200 {
		t.Errorf("the answers are %v", answers)
	}
}

func TestStaysJoinedKnowsWhichGapEachWidthNeeds(t *testing.T) {
	for width := 1; width <= 2*nav.MaxRadius; width++ {
		s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 90, Height: 50}), systems.Config{Workers: 1})
		s.grid.SetBlockedRect(cells(45, 0, 1, 5), true)
		request := components.PathRequest{Goal: xy(70, 25), Radius: float64(width)/2 - 0.1}
		for _, gap := range []int{width - 1, width} {
			if got := s.plugin.StaysJoined(cells(45, 5+gap, 1, 50), request, xy(20, 25)); got != (gap == width) {
				t.Errorf("a width of %d and a gap of %d give %v", width, gap, got)
			}
		}
	}
}

func TestStaysJoinedSeesObstaclesAtOnceAndChangesNothing(t *testing.T) {
	s := newScene(t, "...#..../S.....G./......../...#....", systems.Config{Fields: []systems.Field{systems.DistanceField{ID: fieldA}}})
	base := give(s, give(s, s.source(s.goal, fieldA), components.Obstacle{}), components.Destination{Group: 1})
	s.plan(30)
	check := func(block nav.Rect, want bool) {
		t.Helper()
		version, refreshed := s.grid.Version(), s.plugin.Stats().Refreshed
		for _, request := range []components.PathRequest{{Target: base}, {Nearest: 1}, {Goal: s.goal, Within: 1, Radius: 0.3}, {Goal: mid(7, 3)}} {
			inQuery(&s.world, func() {
				if got := s.plugin.StaysJoined(block, request, s.start, mid(0, 3)); got != want {
					t.Errorf("with %v blocked, %+v gives %v", block, request, got)
				}
			})
		}
		if s.grid.Version() != version || !s.grid.Baked(0) || s.plugin.Stats().Refreshed != refreshed {
			t.Error("it has changed the grid")
		}
	}
	check(cells(3, 1, 1, 1), true)
	check(cells(3, 1, 1, 2), false)
	check(cells(0, 3, 1, 1), false)
	check(cells(-5, -5, 2, math.MaxInt32/2), true)
	tower := give(s, s.spawn(mid(3, 2)), components.Obstacle{})
	check(cells(3, 1, 1, 1), false)
	s.plan(1)
	check(cells(4, 1, 1, 1), false)
	part[components.Obstacle](s, tower).Except = components.Kinds(0)
	check(cells(3, 1, 1, 1), true)
	s.world.RemoveEntity(tower)
	check(cells(3, 1, 1, 1), true)

	for _, bad := range []components.PathRequest{{Goal: xy(math.NaN(), 1)}, {Goal: xy(-9, 1)}, {Target: tower}, {Nearest: 2}, {Kind: 3}, {Radius: 99}} {
		if s.plugin.StaysJoined(nav.Rect{}, bad, s.start) {
			t.Errorf("%+v is joined", bad)
		}
	}
	if s.plugin.StaysJoined(nav.Rect{}, components.PathRequest{Target: ecs.Entity{}, Goal: mid(0, 0)}, xy(math.NaN(), 0)) {
		t.Error("NaN is joined")
	}
}
