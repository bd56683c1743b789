package systems_test

import (
	"testing"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// freshWalker is a walker whose route is kept fresh.
func (a *arena) freshWalker(s setting, from, to nav.Vec, penalty components.FieldID) ecs.Entity {
	e := a.walker(s, from, to)
	a.plugin.Request(e, components.PathRequest{Goal: a.toWorld(to), Fresh: true, Penalty: penalty, PenaltyWeight: 20})
	return e
}

// longWayRound has a wall with a door on the straight way, and a gap far to one side.
func longWayRound(t *testing.T, s setting) (a *arena, door ecs.Entity) {
	a = newArena(t, s, 40, 60)
	a.wall(20, 0, 1, 58)
	a.open(20, 4, 1, 2)
	door = a.obstacle(xy(20.5, 5), 1, 2)
	a.obstacles.Get(door).Open = true
	return a, door
}

func TestAFreshRouteGoesBackToADoorThatOpens(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a, door := longWayRound(t, s)
		plain := a.walker(s, xy(3, 8), xy(37, 8))
		delete(a.goals, plain)
		a.freshWalker(s, xy(3, 5), xy(37, 5), 0)
		a.arrive(34/s.speed+0.3, 0.01, func() { a.obstacles.Get(door).Open = a.ticks < 60 || a.ticks >= 66 })
		if a.at(plain).Y < 20 {
			t.Errorf("one that has not asked for it is at %v", a.at(plain))
		}
	})
}

func TestAFreshRouteDoesNotDitherAtADoorThatKeepsShutting(t *testing.T) {
	for _, period := range []int{10, 45, 100} {
		atCellSizes(t, func(t *testing.T, s setting) {
			a, door := longWayRound(t, s)
			e := a.freshWalker(s, xy(19, 25), xy(22, 25), 0)
			turns, was := 0, 0.0
			a.arrive(40, 0.01, func() {
				a.obstacles.Get(door).Open = a.ticks/period%2 == 0
				if now := a.velocity(e).Y; now != 0 {
					if now*was < 0 {
						turns++
					}
					was = now
				}
			})
			if turns > 8 {
				t.Errorf("with a period of %d it turns back %d times", period, turns)
			}
		})
	}
}

func TestAFreshRouteKeepsAwayFromAnEnemyWhoMoves(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a := newArena(t, withField(s, systems.InfluenceField{ID: lure, Range: 6}), 60, 30)
		sources := generic.NewMap2[components.Position, components.FieldSource](&a.world)
		enemy := sources.NewWith(&components.Position{}, &components.FieldSource{Fields: lure})
		a.put(enemy, xy(35, 28))
		e := a.freshWalker(s, xy(3, 15), xy(57, 15), lure)
		a.arrive(70/s.speed, 0.01, func() {
			a.put(enemy, xy(35, max(15, 28-1.2*s.speed*a.seconds())))
			if a.at(e).Dist(a.at(enemy)) < 4 {
				t.Fatalf("it walks up to the enemy at %v", a.at(e))
			}
		})
		if routes := a.paths.Get(e).Replans; routes > 5 {
			t.Errorf("it has had %d new routes", routes)
		}
	})
}

func TestAFreshRouteHeedsCostsAndIgnoresTrifles(t *testing.T) {
	s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 60, Height: 20}), systems.Config{})
	e := s.ask(mid(1, 10), components.PathRequest{Goal: mid(58, 10), Fresh: true})
	s.plan(60)
	if s.plugin.Stats().Replanned != 0 {
		t.Error("it searches though nothing has changed")
	}
	s.grid.SetCost(nav.Cell{X: 30, Y: 10}, 2)
	if s.plan(60); s.path(e, nav.Found).Replans != 0 || s.plugin.Stats().Replanned != 1 {
		t.Errorf("a trifle gives %d new routes in %d searches", s.path(e, nav.Found).Replans, s.plugin.Stats().Replanned)
	}
	s.grid.SetCostRect(nav.Rect{Min: nav.Cell{X: 25, Y: 7}, Max: nav.Cell{X: 35, Y: 14}}, 9)
	if s.plan(1); closest(s.path(e, nav.Found), mid(30, 10)) < 3.5 {
		t.Errorf("the route %v crosses the swamp", s.path(e, nav.Found).Points)
	}
}

func TestFreshRoutesKeepToTheBudgetAndLetRequestsPass(t *testing.T) {
	s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 60, Height: 20}), systems.Config{Budget: 500})
	s.grid.SetBlockedRect(nav.Rect{Min: nav.Cell{X: 30}, Max: nav.Cell{X: 31, Y: 19}}, true)
	var walkers []ecs.Entity
	for range 200 {
		walkers = append(walkers, s.ask(mid(20, 1), components.PathRequest{Goal: mid(40, 1), Fresh: true}))
	}
	s.plan(100)
	s.grid.SetBlocked(nav.Cell{X: 30, Y: 1}, false)
	s.plan(1)
	late := s.ask(mid(1, 1), components.PathRequest{Goal: mid(5, 5), Priority: -5})
	if s.plan(1); !s.answered(late) || s.plugin.Stats().Waiting < 100 {
		t.Errorf("%d wait, and the request is answered: %v", s.plugin.Stats().Waiting, s.answered(late))
	}
	s.plan(100)
	for _, e := range walkers {
		if cost := s.path(e, nav.Found).Cost; cost != 20 {
			t.Fatalf("a route costs %v", cost)
		}
	}
}
