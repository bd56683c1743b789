package systems_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func TestARestlessRequestStarvesNoOtherLongSearch(t *testing.T) {
	t.Parallel()
	s := bareSite(t)
	patient := components.PathRequest{Goal: s.goal, Algorithm: nav.Dijkstra}
	alone := s.await(s.ask(s.start, patient), nil)
	restless := s.ask(s.start, patient)
	s.plan(1)
	ticks := s.await(s.ask(s.start, patient), func(tick int) {
		s.plugin.Request(restless, components.PathRequest{Goal: mid(siteSide-10, 10+300*(tick%2)), Algorithm: nav.Dijkstra, Priority: 1})
	})
	if ticks > 2*alone+2 {
		t.Errorf("it took %d ticks, and %d alone", ticks, alone)
	}
}

func TestALongSearchKeepsUpWithAGoalThatDrifts(t *testing.T) {
	t.Parallel()
	for _, within := range []float64{0, 3} {
		s := bareSite(t)
		e, goal := s.spawn(s.start), s.goal
		s.await(e, func(int) {
			goal = goal.Add(nav.Vec{X: -0.7, Y: 0.1})
			s.plugin.Request(e, components.PathRequest{Goal: goal, Within: within, Algorithm: nav.Dijkstra})
		})
		path, best := s.path(e, nav.Found), s.ask(s.start, components.PathRequest{Goal: goal, Within: within})
		if s.checkClear(path); path.Request.Goal != goal || lastPoint(path).Dist(goal) > within+1e-9 || path.Points[0] != s.start {
			t.Errorf("a path to %v goes %v", goal, path.Points)
		}
		s.plan(1)
		if got, want := s.path(e, nav.Found).Cost, s.path(best, nav.Found).Cost; math.Abs(got-want) > 0.02*want {
			t.Errorf("it costs %v, and the best %v", got, want)
		}
	}
}

func TestAnOpeningCostsPartialPathsLittleUnlessItHelps(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	grid := scatteredGrid(t, 200, rng)
	grid.SetBlockedRect(cells(185, 185, 15, 15), false)
	grid.SetBlockedRect(cells(190, 190, 10, 10), true)
	s := sceneOn(t, grid, systems.Config{})
	grid.SetBlockedRect(cells(0, 0, 10, 10), false)
	e := s.ask(mid(2, 2), components.PathRequest{Goal: mid(198, 198), Partial: true, Algorithm: nav.AStar})
	s.plan(1)
	first, end := s.plugin.Stats().Work, lastPoint(s.path(e, nav.Partial))
	grid.SetBlocked(nav.Cell{X: 190, Y: 191}, false)
	if s.plan(1); s.plugin.Stats().Replanned != 1 || s.plugin.Stats().Work > first/4 || lastPoint(s.path(e, nav.Partial)) != end {
		t.Errorf("after a search of %d: %+v", first, s.plugin.Stats())
	}
	grid.SetBlockedRect(cells(190, 198, 4, 1), false)
	if s.plan(40); lastPoint(s.path(e, nav.Partial)) != mid(193, 198) {
		t.Errorf("it still ends at %v", lastPoint(s.path(e, nav.Partial)))
	}
}

func TestTheNearestOfManyCostsWhatIsNear(t *testing.T) {
	t.Parallel()
	for seed, config := range []nav.GridConfig{{}, {EqualSteps: true}, {Hex: nav.HexOddRows}, {CellSize: 2, CellHeight: 1}, {}} {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		config.Width, config.Height = 96, 96
		grid := scatter(blankGrid(t, config), rng)
		s, linked := sceneOn(t, grid, systems.Config{}), seed == 4
		var areas []nav.Area
		within := float64(seed % 2 * 2)
		for len(areas) < 3000 {
			// Half of the map has none, so that some requests look far.
			if at := freeSpot(grid, rng); at.Y > 40 {
				give(s, s.spawn(at), components.Destination{Group: 1})
				areas = append(areas, nav.Area{Min: at, Max: at, Within: within})
			}
		}
		for i := 0; linked && i < 40; i++ {
			from, _ := grid.CellAt(freeSpot(grid, rng))
			to, _ := grid.CellAt(freeSpot(grid, rng))
			if err := grid.AddLink(nav.Link{From: from, To: to, Cost: 1}); err != nil {
				t.Fatal(err)
			}
		}
		s.plan(1)
		var cheap int
		for range 40 {
			at := freeSpot(grid, rng)
			e := s.ask(at, components.PathRequest{Nearest: 1, Within: within})
			if s.plan(1); s.plugin.Stats().Work < len(areas)/2 {
				cheap++
			}
			from, _ := grid.CellAt(at)
			got, want := part[components.Path](s, e), nav.NewFinder(grid).Search(nav.Query{From: from, Areas: areas})
			if got.Status != want.Status || len(got.Points) > 1 && math.Abs(got.Cost-want.Cost) > 1e-9 {
				t.Fatalf("%+v from %v: %v at %v, want %v at %v", config, at, got.Status, got.Cost, want.Status, want.Cost)
			}
		}
		if cheap < 15 && !linked {
			t.Errorf("%+v: only %d requests were cheap", config, cheap)
		}
	}
}

func TestManyWhoAreBuriedAtOnceComeOutOverSomeTicks(t *testing.T) {
	t.Parallel()
	for _, budget := range []int{0, -1} {
		s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 100, Height: 100}), systems.Config{Budget: budget})
		var agents []ecs.Entity
		for i := range 900 {
			agents = append(agents, give(s, s.spawn(mid(35+i%30, 35+i/30)), components.Agent{MaxSpeed: 4}))
		}
		s.plugin.Update(&s.world)
		s.grid.SetBlockedRect(cells(34, 34, 32, 32), true)
		ticks := 0
		for buried := true; buried && ticks < 60; ticks++ {
			s.plugin.Update(&s.world)
			buried = false
			for _, e := range agents {
				at, _ := s.plugin.Position(e)
				buried = buried || !s.grid.Fits(at, 0.25)
			}
		}
		if ticks == 60 || ticks == 1 != (budget < 0) {
			t.Errorf("with a budget of %d it takes %d ticks", budget, ticks)
		}
	}
}

func TestOneOfVeryManyFollowersFindsItsFarSourceAndWalksStraight(t *testing.T) {
	t.Parallel()
	s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 200, Height: 100}), systems.Config{Fields: []systems.Field{systems.DistanceField{ID: fieldA}}})
	for i := range 1100 {
		give(s, s.spawn(mid(i%200, 90+i/200)), components.Agent{MaxSpeed: 4})
	}
	ways := [][2]nav.Vec{{mid(80, 40), mid(10, 10)}, {mid(120, 45), mid(190, 10)}}
	var followers []ecs.Entity
	for _, way := range ways {
		give(s, s.spawn(way[1]), components.FieldSource{Fields: fieldA})
		followers = append(followers, give(s, give(s, s.spawn(way[0]), components.Agent{MaxSpeed: 4}), components.FieldFollower{Field: fieldA}))
	}
	for range 21 * 60 {
		s.plugin.Update(&s.world)
		for i, e := range followers {
			if at, _ := s.plugin.Position(e); at.Dist(at.OnSegment(ways[i][0], ways[i][1])) > 1.5 {
				t.Fatalf("follower %d strays to %v", i, at)
			}
		}
	}
	for i, e := range followers {
		if !part[components.Agent](s, e).InRange {
			t.Errorf("follower %d is not at its source", i)
		}
	}
}
