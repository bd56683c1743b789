package systems_test

import (
	"math"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

const (
	fieldA components.FieldID = 1 << iota
	fieldB
	fieldC
	fieldD
)

func withFields(fields ...systems.Field) systems.Config { return systems.Config{Fields: fields} }

func (s *scene) source(at nav.Vec, fields components.FieldID) ecs.Entity {
	return give(s, s.spawn(at), components.FieldSource{Fields: fields})
}

func (s *scene) samples(id components.FieldID, at nav.Vec, want float64) {
	s.Helper()
	if got := s.plugin.Fields.Sample(id, at); got != want && !(math.Abs(got-want) < 1e-3) {
		s.Errorf("field %d at %v is %v, want %v", id, at, got, want)
	}
}

func TestDistanceFieldLeadsToTheNearerSource(t *testing.T) {
	s := newScene(t, "S......G#.", withFields(systems.DistanceField{ID: fieldA}, systems.DistanceField{ID: fieldB, Range: 3}))
	s.samples(fieldA, s.start, math.Inf(1))
	west, east := s.source(s.start, fieldA|fieldB), s.source(s.goal, fieldA)
	s.source(nav.Vec{X: math.NaN()}, fieldA)
	give(s, s.spawn(mid(3, 0)), components.FieldSource{Fields: fieldA, Start: math.NaN()})
	s.plugin.Fields.Update(&s.world)
	s.samples(fieldA, s.start, 0)
	s.samples(fieldA, mid(5, 0), 2)
	s.samples(fieldA, mid(9, 0), math.Inf(1))
	s.samples(fieldB, mid(2, 0), 2)
	s.samples(fieldB, mid(6, 0), math.Inf(1))
	for x, want := range map[int]ecs.Entity{2: west, 5: east, 9: {}} {
		if got, _ := s.plugin.Fields.Nearest(fieldA, mid(x, 0)); got != want {
			t.Errorf("the nearest to %d is %v, want %v", x, got, want)
		}
	}
	if way := s.plugin.Fields.Direction(components.FieldFollower{Field: fieldA}, mid(5, 0)); way.X < 0.99 {
		t.Errorf("the direction is %v", way)
	}
	s.world.RemoveEntity(east)
	if got, ok := s.plugin.Fields.Nearest(fieldA, s.goal); ok {
		t.Errorf("the nearest is the dead %v", got)
	}
}

func TestAFieldRefreshesOnlyOnChangeAndAtItsInterval(t *testing.T) {
	s := newScene(t, "S......G", withFields(systems.DistanceField{ID: fieldA, Interval: 5}))
	refreshes := func(ticks, want int) {
		t.Helper()
		before := s.plugin.Stats().Refreshed
		if s.plan(ticks); s.plugin.Stats().Refreshed-before != want {
			t.Fatalf("%d refreshes in %d ticks, want %d", s.plugin.Stats().Refreshed-before, ticks, want)
		}
	}
	e := s.source(s.start, fieldA)
	s.source(mid(1, 0), fieldA)
	refreshes(20, 1)
	s.move(e, s.start.Add(nav.Vec{X: 0.2}))
	give(s, e, components.Destination{}) // reorders the sources
	refreshes(20, 0)
	s.move(e, s.goal)
	refreshes(1, 1)
	s.grid.SetCost(nav.Cell{X: 3}, 2)
	refreshes(4, 0)
	refreshes(1, 1)
	s.world.RemoveEntity(e)
	refreshes(20, 1)
	s.samples(fieldA, s.goal, 7)
}

func TestBusyFieldsTakeTurnsAndKeepTheirIntervals(t *testing.T) {
	s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 64, Height: 1}), withFields(
		systems.DistanceField{ID: fieldA, Interval: 3}, systems.DistanceField{ID: fieldB, Interval: 3},
		systems.DistanceField{ID: fieldC, Interval: 3}, systems.DistanceField{ID: fieldD, Interval: 1},
	))
	e := s.source(mid(0, 0), fieldA|fieldB|fieldC|fieldD)
	s.plan(10)
	for x := 1; x < 64; x++ {
		before := s.plugin.Stats().Refreshed
		s.move(e, mid(x, 0))
		s.plan(1)
		if n := s.plugin.Stats().Refreshed - before; n != 2 {
			t.Fatalf("%d refreshes at step %d", n, x)
		}
		s.samples(fieldD, mid(x, 0), 0)
		for values := range s.plugin.Fields.All() {
			if lag := values.Distance.At(nav.Cell{X: x}); lag > 2 {
				t.Fatalf("field %d lags by %v at step %d", values.ID, lag, x)
			}
		}
	}
}

func TestAfterADoorClosesTheFieldEqualsAFreshOne(t *testing.T) {
	s := newScene(t, "..#../S...G/..#../.....", withFields(systems.DistanceField{ID: fieldA}))
	s.source(s.goal, fieldA)
	s.plan(1)
	give(s, s.spawn(mid(2, 1)), components.Obstacle{})
	s.plan(10)
	fresh := nav.NewField(s.grid)
	fresh.Compute(nav.Source{Cell: nav.Cell{X: 4, Y: 1}})
	for i := range 20 {
		c := nav.Cell{X: i % 5, Y: i / 5}
		if got := s.plugin.Fields.Values(fieldA).Distance.At(c); got != fresh.At(c) {
			t.Errorf("%v: got %v, want %v", c, got, fresh.At(c))
		}
	}
}

func TestABuildingIsASourceAtItsSides(t *testing.T) {
	s := newScene(t, "S........G", withFields(systems.DistanceField{ID: fieldA}, systems.InfluenceField{ID: fieldB}))
	hall := give(s, s.source(mid(4, 0), fieldA|fieldB), components.Obstacle{Width: 3})
	s.plan(1)
	s.samples(fieldA, s.start, 2)
	s.samples(fieldA, s.goal, 3)
	if e, _ := s.plugin.Fields.Nearest(fieldA, s.goal); e != hall || s.plugin.Fields.Sample(fieldB, s.start)+s.plugin.Fields.Sample(fieldB, s.goal) == 0 {
		t.Errorf("the nearest is %v, or there is no influence", e)
	}
}

func TestAFleeMapIsKeptWhileNeeded(t *testing.T) {
	s := newScene(t, "..G.S.........", withFields(systems.DistanceField{ID: fieldA}, systems.DistanceField{ID: fieldB, FleeFactor: -2}))
	s.source(s.start, fieldA|fieldB)
	s.plan(1)
	fields, fleeing := s.plugin.Fields, components.FieldFollower{Field: fieldA, Flee: true}
	if fields.Values(fieldA).Flee != nil || fields.Values(fieldB).Flee == nil || fields.Direction(fleeing, mid(6, 0)).X < 0.99 {
		t.Fatal("only the field with a FleeFactor should have a flee map, and both a way to flee")
	}
	give(s, s.spawn(s.goal), fleeing)
	s.plan(1)
	if fields.Values(fieldA).Flee == nil {
		t.Fatal("the follower has no flee map")
	}
	if way := fields.Direction(components.FieldFollower{Field: fieldB, Flee: true}, s.goal); way.X < 0.99 {
		t.Errorf("the way out is %v, into the dead end", way)
	}
}

func TestInfluenceGoesRoundWallsAndCombines(t *testing.T) {
	s := newScene(t, "S#G/.#./...", withFields(
		systems.InfluenceField{ID: fieldA, Range: 8}, systems.InfluenceField{ID: fieldB, Range: 8},
		systems.SumField{ID: fieldC, Terms: []systems.Term{{Field: fieldA}, {Field: fieldB, Weight: -1}}},
		systems.TensionField{ID: fieldD, A: fieldA, B: fieldB},
	))
	s.source(s.start, fieldA)
	enemy := give(s, s.spawn(s.goal), components.FieldSource{Fields: fieldB, Strength: 2, Range: 4})
	s.plan(1)
	s.samples(fieldA, s.goal, 0.25) // six steps away
	s.samples(fieldC, s.goal, -1.75)
	s.samples(fieldC, s.start, 1)
	s.samples(fieldD, s.start, 0)
	if s.plugin.Fields.Sample(fieldD, mid(1, 2)) <= 0 {
		t.Error("there is no tension between the two")
	}
	s.world.RemoveEntity(enemy)
	s.plan(10)
	s.samples(fieldC, s.goal, 0.25)
	s.samples(fieldD, mid(1, 2), 0)
}

func TestInfluenceLingersByItsHalfLifeAndComesToRest(t *testing.T) {
	s := newScene(t, "S.......G", withFields(systems.InfluenceField{ID: fieldA, Range: 3, HalfLife: 0.5}))
	e := s.source(s.start, fieldA)
	s.plan(100)
	s.samples(fieldA, s.start, 1)
	s.move(e, s.goal)
	s.plan(30)
	s.samples(fieldA, s.start, 0.5)
	s.samples(fieldA, s.goal, 1)
	s.plan(600)
	refreshed := s.plugin.Stats().Refreshed
	if s.plan(100); s.plugin.Stats().Refreshed != refreshed || s.plugin.Fields.Sample(fieldA, s.start) != 0 {
		t.Error("the field has not come to rest")
	}
}
