package systems_test

import (
	"testing"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// item adds a destination of group 1.
func (a *arena) item(at nav.Vec) ecs.Entity {
	builder := generic.NewMap2[components.Position, components.Destination](&a.world)
	position := components.Position(a.toWorld(at))
	return builder.NewWith(&position, &components.Destination{Group: 1})
}

func claim() components.PathRequest { return components.PathRequest{Nearest: 1, Claim: true} }

func (s *scene) item(at nav.Vec) ecs.Entity {
	return give(s, s.spawn(at), components.Destination{Group: 1})
}

func (s *scene) holds(e, want ecs.Entity) {
	s.Helper()
	if path := part[components.Path](s, e); path.Destination != want || want.IsZero() == path.Walkable() {
		s.Fatalf("%v holds %v, not %v, with the status %v", e, path.Destination, want, path.Status)
	}
}

func TestHaulersEachClaimAnItemOfTheirOwn(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		s.config.Workers, s.config.Budget = 3, int(s.seed%2)*5000
		a := newArena(t, s, 70, 50)
		for _, at := range a.spots(500, 0.5, xy(20, 1), xy(69, 49)) {
			a.item(at)
		}
		for _, e := range a.squad(s, s.count(100), 10, xy(3, 20)) {
			a.plugin.Request(e, claim())
		}
		a.runFor(8 + 60/s.speed)
		held := map[ecs.Entity]bool{}
		for _, e := range a.agents {
			item := a.paths.Get(e).Destination
			if held[item] = true; a.at(e).Dist(a.at(item)) > 1 {
				t.Errorf("a hauler is %v at %v, and its item at %v", a.agent(e).State, a.at(e), a.at(item))
			}
		}
		if len(held) != len(a.agents) {
			t.Errorf("%d haulers have %d items", len(a.agents), len(held))
		}
	})
}

func TestAClaimLastsUntilAnotherOrderOrTheLossOfPathOrLife(t *testing.T) {
	for name, release := range map[string]func(s *scene, e ecs.Entity){
		"a request": func(s *scene, e ecs.Entity) { s.plugin.Request(e, components.PathRequest{Goal: mid(0, 0)}) },
		"a group":   func(s *scene, e ecs.Entity) { s.plugin.MoveGroup([]ecs.Entity{e}, systems.GroupOrder{Goal: mid(0, 0)}) },
		"Stop":      func(s *scene, e ecs.Entity) { s.plugin.Stop(e) },
		"removal":   func(s *scene, e ecs.Entity) { s.world.Remove(e, ecs.ComponentID[components.Path](&s.world)) },
		"death":     func(s *scene, e ecs.Entity) { s.world.RemoveEntity(e) },
	} {
		t.Run(name, func(t *testing.T) {
			s := newScene(t, "......../......../........", systems.Config{})
			item, agent := s.item(mid(6, 1)), components.Agent{MaxSpeed: 4}
			late, holder, early := give(s, s.spawn(mid(5, 0)), agent), give(s, s.ask(mid(0, 1), claim()), agent), give(s, s.ask(mid(0, 2), claim()), agent)
			for tick := range 200 {
				if s.plugin.Update(&s.world); tick == 10 {
					s.plugin.Request(late, claim())
					s.grid.SetBlocked(nav.Cell{X: 3, Y: 1}, true)
				}
			}
			s.holds(holder, item)
			s.holds(early, ecs.Entity{})
			if searches := s.plugin.Stats().Replanned; part[components.Agent](s, early).State != components.Waiting || searches > 2 {
				t.Errorf("one with no claim is %v, after %d searches", part[components.Agent](s, early).State, searches)
			}
			unclaiming := s.ask(mid(0, 0), components.PathRequest{Nearest: 1})
			release(s, holder)
			s.plan(1)
			s.holds(unclaiming, item)
			s.holds(early, item)
			s.holds(late, ecs.Entity{})
			other := s.item(mid(7, 2))
			s.plan(1)
			s.holds(late, other)
		})
	}
}

func TestAClaimMovesOnWhenItsItemGoesOrIsWalledIn(t *testing.T) {
	s := newScene(t, "......../......../.......#/........", systems.Config{})
	first, second, walled, last := s.item(mid(2, 0)), s.item(mid(3, 0)), s.item(mid(7, 3)), s.spawn(mid(7, 0))
	a, b := s.ask(mid(0, 0), claim()), s.ask(mid(0, 1), claim())
	s.plan(1)
	s.world.RemoveEntity(first)
	s.plan(1)
	s.holds(a, walled)
	s.holds(b, second)
	s.grid.SetBlocked(nav.Cell{X: 6, Y: 3}, true)
	s.plan(3)
	s.path(a, nav.Unreachable)
	s.plugin.Stop(b)
	s.plan(2)
	s.holds(a, second)

	give(s, last, components.Destination{Group: 1})
	give(s, b, *part[components.Path](s, a))
	s.plan(2)
	s.holds(a, second)
	s.holds(b, last)
}

func TestThoseWhoWaitForAClaimTakeTurns(t *testing.T) {
	s := newScene(t, "......", systems.Config{})
	s.item(mid(5, 0))
	turns := map[ecs.Entity]int{}
	for range 4 {
		turns[s.ask(mid(0, 0), claim())] = 0
	}
	for range 20 {
		s.plan(3)
		for e := range turns {
			if part[components.Path](s, e).Walkable() {
				turns[e]++
				s.plugin.Request(e, claim())
			}
		}
	}
	for e, n := range turns {
		if n != 5 {
			t.Errorf("%v has had %d turns of 20", e, n)
		}
	}
}
