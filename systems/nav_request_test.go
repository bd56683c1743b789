package systems_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func TestRequestsBecomePathsOfTheFindersCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	s := sceneOn(t, scatteredGrid(t, 48, rng), systems.Config{Workers: 3, Budget: -1})
	var asked []ecs.Entity
	for i := range 300 {
		algorithm := []nav.Algorithm{nav.Auto, nav.JPS, nav.AStar, nav.Dijkstra}[i%4]
		asked = append(asked, s.ask(freeSpot(s.grid, rng), components.PathRequest{Goal: freeSpot(s.grid, rng), Algorithm: algorithm}))
	}
	s.plugin.Update(&s.world)
	finder := nav.NewFinder(s.grid)
	for _, e := range asked {
		at, _ := s.plugin.Position(e)
		from, _ := s.grid.CellAt(at)
		to, _ := s.grid.CellAt(part[components.Path](s, e).Request.Goal)
		want := finder.Find(from, to)
		path := s.path(e, want.Status)
		if !s.answered(e) || path.Walkable() && (math.Abs(path.Cost-want.Cost) > 1e-6 || path.Points[0] != at) {
			t.Fatalf("from %v to %v: got %+v, want cost %v", from, to, path, want.Cost)
		}
		s.checkClear(path)
	}
	if stats := s.plugin.Stats(); stats.Served != len(asked) || stats.Replanned != 0 || stats.Waiting != 0 {
		t.Errorf("stats are %+v", stats)
	}
}

func TestEachFailureHasItsStatusAndHarmsNobodyElse(t *testing.T) {
	type request = components.PathRequest
	s := newScene(t, "S.G#./...##", systems.Config{})
	nan, inf := math.NaN(), math.Inf(1)
	dead := s.spawn(s.goal)
	s.world.RemoveEntity(dead)
	var unknown ecs.Entity
	if err := json.Unmarshal([]byte("[9999,0]"), &unknown); err != nil {
		t.Fatal(err)
	}
	cases := map[string]struct {
		entity ecs.Entity
		want   nav.Status
	}{
		"fine":            {s.ask(s.start, request{Goal: s.goal}), nav.Found},
		"already there":   {s.ask(s.start, request{Goal: s.start}), nav.Found},
		"sealed room":     {s.ask(s.start, request{Goal: mid(4, 0)}), nav.Unreachable},
		"goal in wall":    {s.ask(s.start, request{Goal: mid(3, 0)}), nav.GoalBlocked},
		"start in wall":   {s.ask(mid(3, 0), request{Goal: s.goal}), nav.StartBlocked},
		"goal outside":    {s.ask(s.start, request{Goal: nav.Vec{X: -0.5, Y: 0.5}}), nav.OutOfBounds},
		"goal far off":    {s.ask(s.start, request{Goal: nav.Vec{X: 1e300}}), nav.OutOfBounds},
		"start outside":   {s.ask(nav.Vec{X: -0.5, Y: 0.5}, request{Goal: s.goal}), nav.OutOfBounds},
		"NaN goal":        {s.ask(s.start, request{Goal: nav.Vec{X: nan}}), nav.Invalid},
		"Inf goal":        {s.ask(s.start, request{Goal: nav.Vec{Y: inf}}), nav.Invalid},
		"NaN position":    {s.ask(nav.Vec{X: nan}, request{Goal: s.goal}), nav.Invalid},
		"NaN radius":      {s.ask(s.start, request{Goal: s.goal, Radius: nan}), nav.Invalid},
		"negative radius": {s.ask(s.start, request{Goal: s.goal, Radius: -1}), nav.Invalid},
		"huge radius":     {s.ask(s.start, request{Goal: s.goal, Radius: 1e9}), nav.Invalid},
		"NaN within":      {s.ask(s.start, request{Goal: s.goal, Within: nan}), nav.Invalid},
		"no such search":  {s.ask(s.start, request{Goal: s.goal, Algorithm: 99}), nav.Invalid},
		"no such kind":    {s.ask(s.start, request{Goal: s.goal, Kind: 200}), nav.Invalid},
		"no such field":   {s.ask(s.start, request{Goal: s.goal, Penalty: 4}), nav.Invalid},
		"no position":     {give(s, s.world.NewEntity(), request{Goal: s.goal}), nav.Invalid},
		"NaN speed":       {give(s, s.ask(s.start, request{Goal: s.goal}), components.Agent{MaxSpeed: nan}), nav.Invalid},
		"Inf agent":       {give(s, s.ask(s.start, request{Goal: s.goal}), components.Agent{Radius: inf}), nav.Invalid},
		"NaN target":      {s.ask(s.start, request{Target: s.spawn(nav.Vec{X: nan})}), nav.Invalid},
		"dead target":     {s.ask(s.start, request{Target: dead}), nav.TargetLost},
		"unknown target":  {s.ask(s.start, request{Target: unknown}), nav.TargetLost},
		"empty group":     {s.ask(s.start, request{Nearest: 1}), nav.TargetLost},
	}
	s.plan(1)
	for _, c := range cases {
		part[components.Path](s, c.entity).Replan = components.ReplanDirect
	}
	s.plan(2)
	searches := s.plugin.Stats().Replanned
	for name, c := range cases {
		path := part[components.Path](s, c.entity)
		if path.Status != c.want || !s.answered(c.entity) {
			t.Errorf("%s: status %v, want %v", name, path.Status, c.want)
		}
		if _, err := json.Marshal(path); err != nil {
			t.Errorf("%s: the Path cannot be saved: %v", name, err)
		}
	}
	if s.plan(100); s.plugin.Stats().Replanned != searches {
		t.Errorf("%d searches in a world at rest", s.plugin.Stats().Replanned-searches)
	}
}

func TestPathsAreInWorldUnits(t *testing.T) {
	grid := blankGrid(t, nav.GridConfig{Width: 8, Height: 8, CellSize: 16, Origin: nav.Vec{X: -64, Y: -64}})
	s := sceneOn(t, grid, systems.Config{})
	from, to := nav.Vec{X: -60, Y: -1}, nav.Vec{X: 50, Y: -3}
	e := s.ask(from, components.PathRequest{Goal: to})
	s.plan(1)
	if path := s.leadsTo(e, to); path.Points[0] != from || path.Cost != 7 || path.Next != 1 {
		t.Errorf("got %+v", path)
	}
}

func TestSmoothingIsOnForAgentsOnly(t *testing.T) {
	s := newScene(t, "S......./......../.......G", systems.Config{})
	for _, c := range []struct {
		agent     bool
		smoothing components.Smoothing
		points    int
	}{{true, components.SmoothAgents, 2}, {false, components.SmoothAgents, 3}, {true, components.SmoothNever, 3}, {false, components.SmoothAlways, 2}} {
		e := s.ask(s.start, components.PathRequest{Goal: s.goal, Smoothing: c.smoothing})
		if c.agent {
			give(s, e, components.Agent{Radius: 0.3, MaxSpeed: 1})
		}
		s.plan(1)
		if path := s.leadsTo(e, s.goal); len(path.Points) != c.points {
			t.Errorf("%+v: points %v", c, path.Points)
		}
	}
}

func TestWideMoverTakesTheWideDoorToAGoalByTheWall(t *testing.T) {
	s := newScene(t, "...#..../.S....G./...#..../...#..../......../......../...#....", systems.Config{})
	byWall := nav.Vec{X: 7.9, Y: 0.1}
	thin := s.ask(s.start, components.PathRequest{Goal: byWall})
	wide := give(s, s.ask(s.start, components.PathRequest{Goal: byWall}), components.Agent{Radius: 0.9, MaxSpeed: 1})
	s.plan(1)
	if closest(s.leadsTo(thin, byWall), mid(3, 1)) > 0.5 {
		t.Error("the thin one does not take the near door")
	}
	path := s.path(wide, nav.Found)
	if closest(path, nav.Vec{X: 3.5, Y: 5}) > 0.5 || lastPoint(path).Dist(byWall) > 1.5 {
		t.Errorf("the wide one takes %v", path.Points)
	}
	s.checkClear(path)
}

func TestWithinAndPartialStopShort(t *testing.T) {
	s := newScene(t, "S.....#G", systems.Config{})
	within := s.ask(s.start, components.PathRequest{Goal: s.goal, Within: 4})
	partial := s.ask(s.start, components.PathRequest{Goal: s.goal, Partial: true})
	s.plan(1)
	s.leadsTo(within, mid(3, 0))
	if end := lastPoint(s.path(partial, nav.Partial)); end != mid(5, 0) {
		t.Errorf("the partial path ends at %v", end)
	}
}

func TestEachKindOfMoverHasItsGrid(t *testing.T) {
	const flier components.Kind = 2
	sky, _, _ := fixture.Grid(t, ".....")
	s := newScene(t, "S.#.G", systems.Config{Grids: map[components.Kind]*nav.Grid{flier: sky}})
	walker := s.ask(s.start, components.PathRequest{Goal: s.goal})
	bird := give(s, s.ask(s.start, components.PathRequest{Goal: s.goal}), components.Agent{Kind: flier, Radius: 0.2})
	between := s.ask(s.start, components.PathRequest{Goal: s.goal, Kind: 1})
	tower := give(s, s.spawn(mid(1, 0)), components.Obstacle{Except: components.Kinds(flier)})
	s.plan(1)
	s.path(walker, nav.Unreachable)
	s.path(between, nav.Invalid)
	s.leadsTo(bird, s.goal)
	part[components.Obstacle](s, tower).Except = 0
	s.plan(1)
	s.path(bird, nav.Unreachable)
}

func TestLinksAreMarkedAndTheirRemovalBreaksThePath(t *testing.T) {
	s := newScene(t, "S..#..G", systems.Config{})
	ladder := nav.Link{From: nav.Cell{X: 4}, To: nav.Cell{X: 2}, Cost: 3, TwoWay: true, Tag: 7}
	if err := s.grid.AddLink(ladder); err != nil {
		t.Fatal(err)
	}
	s.ask(s.start, components.PathRequest{Goal: s.goal})
	e := s.ask(s.start, components.PathRequest{Goal: s.goal, Smoothing: components.SmoothAlways})
	s.plan(1)
	path := s.leadsTo(e, s.goal)
	if len(path.Links) != 1 {
		t.Fatalf("links are %v", path.Links)
	}
	i := path.Links[0].Index
	if link, ok := path.LinkTo(i + 1); !ok || link.Tag != 7 || link.From.X != 2 || path.Points[i] != mid(2, 0) || path.Points[i+1] != mid(4, 0) {
		t.Errorf("link %+v at %d of %v", link, i, path.Points)
	}
	s.grid.RemoveLink(ladder.From, ladder.To)
	s.plan(1)
	s.path(e, nav.Unreachable)
	if err := s.grid.AddLink(ladder); err != nil {
		t.Fatal(err)
	}
	s.plan(1)
	s.leadsTo(e, s.goal)
}

func TestPenaltyFieldGivesTheSafeRoute(t *testing.T) {
	const danger components.FieldID = 1
	s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 21, Height: 21}), systems.Config{
		Fields: []systems.Field{systems.InfluenceField{ID: danger, Range: 5}},
	})
	give(s, s.spawn(mid(10, 10)), components.FieldSource{Fields: danger})
	request := components.PathRequest{Goal: mid(20, 10), Smoothing: components.SmoothAlways}
	bold := s.ask(mid(0, 10), request)
	request.Penalty, request.PenaltyWeight = danger, 20
	wary := s.ask(mid(0, 10), request)
	s.plan(1)
	if near, far := closest(s.leadsTo(bold, request.Goal), mid(10, 10)), closest(s.leadsTo(wary, request.Goal), mid(10, 10)); near > 0.1 || far < 3.5 {
		t.Errorf("the routes pass the enemy at %v and %v", near, far)
	}
}

func TestReplanAroundAvoidsPinnedAndStuckAgents(t *testing.T) {
	for _, blocker := range []components.Agent{{Radius: 0.4, Pinned: true}, {Radius: 0.4, State: components.Stuck}} {
		s := newScene(t, "..#../S...G/..#../..#../.....", systems.Config{})
		give(s, s.spawn(mid(2, 1)), blocker)
		e := s.ask(s.start, components.PathRequest{Goal: s.goal, Smoothing: components.SmoothAlways})
		s.plan(1)
		s.leadsTo(e, s.goal).Replan = components.ReplanAround
		s.plan(1)
		if path := s.leadsTo(e, s.goal); closest(path, mid(2, 4)) > 0.6 || path.Replan != components.NoReplan || path.Replans != 1 {
			t.Errorf("round %+v: %+v", blocker, path)
		}
	}
}

func TestRequestWorksInsideAQueryAndTheLastOneWins(t *testing.T) {
	s := newScene(t, "S...G", systems.Config{})
	e, doomed := s.spawn(s.start), s.spawn(s.start)
	for q := s.world.Query(ecs.All()); q.Next(); {
		s.plugin.Request(q.Entity(), components.PathRequest{Goal: mid(2, 0)})
	}
	s.world.RemoveEntity(doomed)
	heir := s.spawn(s.start)
	s.plan(1)
	s.leadsTo(e, mid(2, 0))
	if part[components.Path](s, heir) != nil {
		t.Error("a dead entity's request went to its heir")
	}
	s.plugin.Request(e, components.PathRequest{Goal: mid(3, 0)})
	s.plugin.Request(e, components.PathRequest{Goal: s.goal})
	s.plan(1)
	if path := s.leadsTo(e, s.goal); path.Serial != 2 || path.Replans != 0 || path.Next != 1 {
		t.Errorf("got %+v", path)
	}
}

func TestAnAgentOnALinkIsPlannedFromItsExit(t *testing.T) {
	s := newScene(t, "S#..G", systems.Config{})
	e := give(s, s.ask(s.start, components.PathRequest{Goal: s.goal}), components.Agent{
		MaxSpeed: 1, State: components.OnLink, Crossing: components.Crossing{From: s.start, To: mid(2, 0), Seconds: 1},
	})
	s.plan(1)
	if path := s.leadsTo(e, s.goal); path.Points[0] != mid(2, 0) {
		t.Errorf("the route is %v", path.Points)
	}
}

func TestAnAgentArrivesAnewAfterItsPathWasRemoved(t *testing.T) {
	s := newScene(t, "S.G", systems.Config{})
	e := give(s, s.spawn(s.start), components.Agent{MaxSpeed: 1})
	for errand := 1; errand <= 2; errand++ {
		s.plugin.Request(e, components.PathRequest{Goal: s.start})
		s.plugin.Update(&s.world)
		if got := s.plugin.Stats().Arrivals; got != errand {
			t.Fatalf("%d arrivals after %d errands", got, errand)
		}
		s.world.Remove(e, ecs.ComponentID[components.Path](&s.world))
	}
}
