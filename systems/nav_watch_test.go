package systems_test

import (
	"math/rand/v2"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func TestExactlyThePathsThatEditsBreakAreReplanned(t *testing.T) {
	for name, config := range map[string]nav.GridConfig{
		"plain":    {},
		"four-way": {FourWay: true},
		"pixels":   {CellSize: 24, CellHeight: 16, Origin: nav.Vec{X: -100.5, Y: 7}},
	} {
		config.Width, config.Height = 40, 40
		t.Run(name, func(t *testing.T) { editAtRandom(t, blankGrid(t, config)) })
	}
}

func editAtRandom(t *testing.T, grid *nav.Grid) {
	rng := rand.New(rand.NewPCG(3, 3))
	s := sceneOn(t, scatter(grid, rng), systems.Config{Workers: 2, Budget: -1})
	var walkers []ecs.Entity
	for i := range 300 {
		walkers = append(walkers, s.ask(freeSpot(s.grid, rng), components.PathRequest{
			Goal: freeSpot(s.grid, rng), Radius: []float64{0, 0.3, 0.5, 0.8}[i%4] * grid.CellSize(), Smoothing: components.Smoothing(i % 3),
		}))
	}
	s.plan(1)
	broken := 0
	for round := range 16 {
		for range []int{1, 3, 120, 10}[round%4] {
			s.grid.SetBlocked(nav.Cell{X: rng.IntN(40), Y: rng.IntN(40)}, rng.IntN(4) == 0)
		}
		intact := map[ecs.Entity]uint32{}
		for _, e := range walkers {
			if path := part[components.Path](s, e); path.Walkable() && isClear(s.grid, path) {
				intact[e] = path.Serial
			} else if path.Walkable() {
				broken++
			}
		}
		s.plan(1)
		for _, e := range walkers {
			path := part[components.Path](s, e)
			if serial, ok := intact[e]; ok && path.Serial != serial {
				t.Fatalf("round %d: an intact path was replanned", round)
			}
			s.checkClear(path)
			at, _ := s.plugin.Position(e)
			from, _ := s.grid.CellFor(at, path.Request.Radius)
			to, _ := s.grid.CellFor(path.Request.Goal, path.Request.Radius)
			if !path.Walkable() && s.grid.Reachable(from, to, path.Request.Radius) {
				t.Fatalf("round %d: a path is left %v though a way is open", round, path.Status)
			}
		}
	}
	if broken < 100 {
		t.Errorf("only %d paths broke", broken)
	}
}

func isClear(grid *nav.Grid, path *components.Path) bool {
	for i := range path.Points {
		if !grid.LineOfSight(path.Points[max(i-1, 0)], path.Points[i], path.Request.Radius) {
			return false
		}
	}
	return true
}

func TestAnEditBehindTheWalkerIsIgnored(t *testing.T) {
	s := newScene(t, "S.......G", systems.Config{})
	e := s.ask(s.start, components.PathRequest{Goal: s.goal})
	s.plan(1)
	s.move(e, mid(5, 0))
	s.grid.SetBlocked(nav.Cell{X: 2}, true)
	s.plan(1)
	if path := s.path(e, nav.Found); path.Serial != 1 {
		t.Errorf("it was replanned: %+v", path)
	}
}

func TestABrokenPathIsPendingAtOnceWhateverTheBudget(t *testing.T) {
	s := newScene(t, "S...G/.....", oneATick)
	a, b := s.ask(s.start, components.PathRequest{Goal: s.goal, Priority: 1}), s.ask(s.start, components.PathRequest{Goal: s.goal})
	s.plan(2)
	give(s, s.spawn(mid(2, 0)), components.Obstacle{})
	s.plan(1)
	s.leadsTo(a, s.goal)
	s.path(b, nav.Pending)
	s.plan(1)
	s.leadsTo(b, s.goal)
}

func TestFailedAndPartialPathsAreRetriedWhenADoorOpens(t *testing.T) {
	s := newScene(t, "S.....G/#######/.......", systems.Config{})
	door := give(s, s.spawn(mid(3, 0)), components.Obstacle{})
	failed := s.ask(s.start, components.PathRequest{Goal: s.goal})
	partial := s.ask(s.start, components.PathRequest{Goal: s.goal, Partial: true})
	inDoor := s.ask(s.start, components.PathRequest{Goal: mid(3, 0)})
	s.plan(1)
	s.path(failed, nav.Unreachable)
	s.path(inDoor, nav.GoalBlocked)
	s.path(partial, nav.Partial).Next = 2

	for tick := range 20 { // another door, of no use to anyone, flaps
		s.grid.SetBlocked(nav.Cell{X: 3, Y: 2}, tick%2 == 0)
		s.plan(1)
	}
	if path := s.path(partial, nav.Partial); path.Serial != 1 || !path.Done() {
		t.Errorf("a retry that changed nothing disturbed the path: %+v", path)
	}

	part[components.Obstacle](s, door).Open = true
	s.plan(1)
	s.leadsTo(failed, s.goal)
	s.leadsTo(partial, s.goal)
	s.leadsTo(inDoor, mid(3, 0))
}

func TestAPartialPathGetsNearerAsWallsGo(t *testing.T) {
	s := newScene(t, "S.###G", systems.Config{})
	e := s.ask(s.start, components.PathRequest{Goal: s.goal, Partial: true})
	for x := 2; x <= 3; x++ {
		s.plan(1)
		s.grid.SetBlocked(nav.Cell{X: x}, false)
	}
	s.plan(31)
	if end := lastPoint(s.path(e, nav.Partial)); end != mid(3, 0) {
		t.Errorf("it ends at %v", end)
	}
}

func TestAFailedPathIsRetriedWhenItsEntityIsMoved(t *testing.T) {
	s := newScene(t, "S#..G", systems.Config{})
	e := s.ask(mid(1, 0), components.PathRequest{Goal: s.goal})
	for _, step := range []struct {
		at   nav.Vec
		want nav.Status
	}{{mid(1, 0), nav.StartBlocked}, {mid(-3, 0), nav.OutOfBounds}, {s.start, nav.Unreachable}, {mid(2, 0), nav.Found}} {
		s.move(e, step.at)
		s.plan(1)
		s.path(e, step.want)
	}
}

func TestAPathFollowsItsTargetUntilThatDies(t *testing.T) {
	s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 100, Height: 20}), systems.Config{})
	prey := s.spawn(mid(90, 0))
	far, near := s.ask(mid(0, 0), components.PathRequest{Target: prey}), s.ask(mid(89, 18), components.PathRequest{Target: prey})
	for step := range 181 {
		s.move(prey, mid(90, 0).Add(nav.Vec{Y: float64(step) / 10}))
		s.plan(1)
	}
	if path := s.path(far, nav.Found); path.Replans == 0 || path.Replans > 3 || path.Destination != prey {
		t.Errorf("the far chaser has %+v", path)
	}
	if end := lastPoint(s.path(near, nav.Found)); end.Dist(mid(90, 18)) > 0.3 {
		t.Errorf("the near chaser heads for %v", end)
	}
	s.world.RemoveEntity(prey)
	s.spawn(mid(5, 5)) // takes its ID
	s.plan(2)
	s.path(far, nav.TargetLost)
	s.path(near, nav.TargetLost)
}

func TestAnUnreachableTargetIsChasedOnceItComesOut(t *testing.T) {
	s := newScene(t, "S...#G", systems.Config{})
	prey := s.spawn(s.goal)
	e := s.ask(s.start, components.PathRequest{Target: prey})
	s.plan(1)
	s.path(e, nav.Unreachable)
	s.move(prey, mid(3, 0))
	s.plan(1)
	s.leadsTo(e, mid(3, 0))
}

func TestATargetThatIsAnObstacleIsReachedAtItsSide(t *testing.T) {
	for _, radius := range []float64{0, 0.4, 0.9, 1.4} {
		s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 20, Height: 11}), systems.Config{})
		hall := give(s, s.spawn(mid(12, 5)), components.Obstacle{Width: 5, Height: 5})
		e := s.ask(mid(2, 5), components.PathRequest{Target: hall, Radius: radius})
		s.plan(1)
		path := s.path(e, nav.Found)
		if gap := 10 - lastPoint(path).X - radius; gap < 0 || gap > 0.5 {
			t.Errorf("radius %v: the path ends at %v", radius, lastPoint(path))
		}
		s.checkClear(path)
	}
}

func TestNearestIsByWalkingAndMovesOnWhenThatGoes(t *testing.T) {
	const wells, inns components.Group = 1, 2
	s := newScene(t, "S#..../.#.##./......", systems.Config{})
	behindWall := give(s, s.spawn(mid(2, 0)), components.Destination{Group: wells})
	give(s, s.spawn(mid(0, 1)), components.Destination{Group: inns})
	give(s, s.spawn(mid(1, 0)), components.Destination{Group: wells})
	give(s, s.spawn(mid(-9, 0)), components.Destination{Group: wells})
	handy := give(s, s.spawn(mid(3, 2)), components.Destination{Group: wells})
	e := s.ask(s.start, components.PathRequest{Nearest: wells})
	for _, well := range []ecs.Entity{handy, behindWall} {
		s.plan(1)
		if at, _ := s.plugin.Position(well); s.leadsTo(e, at).Destination != well {
			t.Fatalf("the destination is not %v", well)
		}
		s.world.RemoveEntity(well)
	}
	s.plan(1)
	s.path(e, nav.GoalBlocked)
	give(s, s.spawn(mid(5, 0)), components.Destination{Group: wells})
	s.plan(1)
	s.leadsTo(e, mid(5, 0))
}
