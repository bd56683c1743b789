package systems_test

import (
	"math"
	"slices"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func (a *arena) allToWorld(points ...nav.Vec) (world []nav.Vec) {
	for _, p := range points {
		world = append(world, a.toWorld(p))
	}
	return world
}

// sendVia sends an agent by some points, the last of which is its goal.
func (a *arena) sendVia(e ecs.Entity, points ...nav.Vec) ecs.Entity {
	goal := points[len(points)-1]
	a.goals[e] = goal
	a.plugin.RequestVia(e, components.PathRequest{Goal: a.toWorld(goal)}, a.allToWorld(points[:len(points)-1]...)...)
	return e
}

// watchMisses returns a check for each tick, and by how much the worst agent has missed the worst of some points.
func (a *arena) watchMisses(points ...nav.Vec) (check func(), worst func() float64) {
	least := slices.Repeat([]float64{math.Inf(1)}, len(points)*len(a.agents))
	return func() {
		for i := range least {
			least[i] = min(least[i], a.at(a.agents[i/len(points)]).Dist(points[i%len(points)]))
		}
	}, func() float64 { return slices.Max(least) }
}

func (a *arena) leg(e ecs.Entity) int {
	_, leg := a.plugin.Waypoints(e)
	return leg
}

// legs runs for some time, and returns the legs that an agent has been on.
func (a *arena) legs(e ecs.Entity, seconds float64) (legs []int) {
	a.until(seconds, func() bool {
		if points, leg := a.plugin.Waypoints(e); points != nil {
			legs = slices.Compact(append(legs, leg))
		}
		return false
	})
	return legs
}

func TestWaypointsLetACrowdFlowPast(t *testing.T) {
	points := []nav.Vec{xy(40, 10), xy(60, 50), xy(65, 15), xy(90, 30)}
	asStated(t, 0.3, func(t *testing.T, s setting) {
		s.speed *= 0.75
		a, alone := newArena(t, s, 110, 60), newArena(t, s, 110, 60)
		alone.sendVia(alone.add(xy(5, 23), s.radius, s.speed), points...)
		alone.arrive(200/s.speed, 0.01)

		for i, e := range a.squad(s, s.count(200), 14, xy(5, 23)) {
			if a.sendVia(e, points...); s.varied && i%20 == 0 {
				a.tick() // the orders come over several ticks
			}
		}
		check, worst := a.watchMisses(points[:3]...)
		a.arrive(alone.seconds()*(1+0.4*max(1, (1+s.more)*s.radius/0.3)), 35*s.radius, check)
		if t.Logf("the widest miss is %.1f", worst()); worst() > 1.9*s.radius*math.Sqrt(float64(len(a.agents))) {
			t.Errorf("an agent misses a point by %.1f", worst())
		}
	})
}

func TestWaypointsAreWalkedRoundWallsWithoutAStop(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		a := newArena(t, s, 30, 20)
		a.wall(10, 0, 1, 15)
		a.wall(20, 5, 1, 15)
		points := []nav.Vec{xy(9, 2), xy(12, 2), xy(12, 2), xy(15, 18), xy(25, 18), xy(28, 2)}
		e := a.sendVia(a.add(xy(2, 2), s.radius, s.speed), points...)
		check, worst := a.watchMisses(points...)
		legs := []int{0}
		a.arrive(110/s.speed, 0.01, check, func() {
			if agent := a.agent(e); a.at(e).Dist(points[5]) > 1 && (a.velocity(e).Len() < 0.5*s.speed || agent.InRange || agent.State != components.Moving) {
				t.Fatalf("at %v it is %v, goes by %v, and InRange is %v", a.at(e), agent.State, a.velocity(e), agent.InRange)
			}
			legs = slices.Compact(append(legs, a.leg(e)))
		})
		if worst() > s.radius+0.01 || !slices.Equal(legs, []int{0, 1, 3, 4, 5}) || a.plugin.Stats().Arrivals != 1 {
			t.Errorf("it misses a point by %.2f, walks the legs %v and arrives %d times", worst(), legs, a.plugin.Stats().Arrivals)
		}
		if a.tick(); a.paths.Get(e).Via || !a.agent(e).InRange {
			t.Error("it does not count as being at its goal")
		}
	})
}

func TestWaypointsDoNotStopAnAgentWithInertia(t *testing.T) {
	eachDrive(t, func(t *testing.T, s setting, d drive) {
		a := newArena(t, s, 60, 30)
		points := []nav.Vec{xy(20, 5), xy(35, 6), xy(35, 25), xy(55, 25)}
		e := a.sendVia(a.add(xy(3, 5), s.radius, s.speed), points...)
		limits, excesses := a.limit(d)
		check, worst := a.watchMisses(points...)
		a.arrive(8+90/s.speed, 0.02, check, limits, func() {
			if x, speed := a.at(e).X, a.velocity(e).Len(); x > 15 && x < 24 && speed < 0.9*s.speed || x > 15 && x < 50 && speed < 0.1*s.speed && d.turn == 0 {
				t.Fatalf("at %v it slows to %.2f", a.at(e), speed)
			}
		})
		if worst() > 1 || *excesses > 0 {
			t.Errorf("it misses a point by %.2f, and exceeds its limits in %d ticks", worst(), *excesses)
		}
	})
}

func TestWaypointsThatOthersStandOnArePassed(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		a := newArena(t, s, 50, 30)
		a.agent(a.add(xy(12, 10), 0.5, 0)).Pinned = true
		a.agent(a.add(xy(28, 18), 5, 0)).Pinned = true
		a.sendVia(a.add(xy(2, 10), s.radius, s.speed), xy(12, 10), xy(28, 18), xy(45, 5))
		a.arrive(20+70/s.speed, 0.01)
	})
}

func TestPatrolsLoopAndGoBackAndForth(t *testing.T) {
	for repeat, want := range map[systems.Repeat][]int{systems.Loop: {0, 1, 2, 0, 1, 2, 0}, systems.BackAndForth: {0, 1, 2, 1, 0, 1, 2}} {
		atCellSizes(t, func(t *testing.T, s setting) {
			a := newArena(t, s, 20, 20)
			a.wall(8, 5, 3, 6)
			e := a.add(xy(2, 2), s.radius, s.speed)
			a.plugin.Patrol(e, repeat, components.PathRequest{Goal: a.toWorld(xy(9, 15))}, a.allToWorld(xy(4, 8), xy(15, 8))...)
			if legs := a.legs(e, 20); len(legs) < len(want) || !slices.Equal(legs[:len(want)], want) || a.plugin.Stats().Arrivals > 0 {
				t.Errorf("it walks the legs %v, and arrives %d times", legs, a.plugin.Stats().Arrivals)
			}
			if allocs := testing.AllocsPerRun(600, func() { a.plugin.Update(&a.world) }); allocs > 0 {
				t.Errorf("a tick allocates %v times", allocs)
			}
		})
	}
}

func TestAWaypointIsAddedToWhateverAnAgentDoes(t *testing.T) {
	points := []nav.Vec{xy(12, 2), xy(12, 12), xy(2, 12)}
	for name, first := range map[string]func(a *arena, e ecs.Entity){
		"nothing":   func(a *arena, e ecs.Entity) { a.plugin.AddWaypoint(e, a.toWorld(points[0])) },
		"a request": func(a *arena, e ecs.Entity) { a.send(e, points[0]) },
		"a deferred request": func(a *arena, e ecs.Entity) {
			inQuery(&a.world, func() { a.send(e, points[0]) })
		},
		"a path":        func(a *arena, e ecs.Entity) { a.send(e, points[0]); a.runFor(1) },
		"its last leg":  func(a *arena, e ecs.Entity) { a.send(e, points[0]); a.runFor(2.3) },
		"a trip":        func(a *arena, e ecs.Entity) { a.sendVia(e, xy(4, 4), points[0]); a.runFor(2) },
		"a group order": func(a *arena, _ ecs.Entity) { a.march(a.agents, systems.GroupOrder{Goal: points[0]}); a.runFor(1) },
		"its own path": func(a *arena, e ecs.Entity) {
			a.world.Add(e, a.paths.ID())
			*a.paths.Get(e) = components.Path{Status: nav.Found, Points: a.allToWorld(points[0])}
		},
	} {
		t.Run(name, func(t *testing.T) {
			a := newArena(t, setting{cell: 16}, 15, 15)
			e := a.add(xy(2, 2), 0.3, 4)
			first(a, e)
			a.plugin.AddWaypoint(e, a.toWorld(points[1]))
			a.plugin.AddWaypoint(e, xy(math.NaN(), 0))
			inQuery(&a.world, func() { a.plugin.AddWaypoint(e, a.toWorld(points[2])) })
			a.goals[e] = points[2]
			check, worst := a.watchMisses(points...)
			if a.arrive(9, 0.01, check); worst() > 0.31 || a.plugin.Stats().Arrivals != 1 {
				t.Errorf("it misses a point by %.2f, and arrives %d times", worst(), a.plugin.Stats().Arrivals)
			}
		})
	}
}

func TestAnUnreachableWaypointHasAStatus(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		a := drawnArena(t, s, "............/......###.../......#.#.../......###.../............")
		waits, passes := a.sendVia(a.add(mid(0, 0), 0.3, 4), mid(3, 0), mid(7, 2), mid(11, 0)), a.add(mid(0, 4), 0.3, 4)
		a.plugin.RequestVia(passes, components.PathRequest{Goal: a.toWorld(mid(11, 4)), Partial: true}, a.toWorld(mid(7, 2)))
		bad := a.add(mid(0, 2), 0.3, 4)
		a.plugin.RequestVia(bad, components.PathRequest{Goal: a.toWorld(mid(3, 2))}, a.toWorld(mid(1, 2)), xy(math.Inf(1), 0))
		a.plugin.RequestVia(ecs.Entity{}, components.PathRequest{}, xy(1, 1))
		a.runFor(5)
		if status := a.paths.Get(waits).Status; status != nav.Unreachable || a.leg(waits) != 1 || a.paths.Get(bad).Status != nav.Invalid {
			t.Errorf("one is %v on leg %d, and the bad one %v", status, a.leg(waits), a.paths.Get(bad).Status)
		}
		a.isAt(passes, mid(11, 4), 0.01)
		a.open(7, 1, 1, 1)
		a.arrive(5, 0.01)
	})
}

func TestAnyOtherOrderEndsATrip(t *testing.T) {
	other := components.PathRequest{Goal: mid(1, 4)}
	for name, order := range map[string]func(s *scene, e ecs.Entity){
		"Request":   func(s *scene, e ecs.Entity) { s.plugin.Request(e, other) },
		"the leg":   func(s *scene, e ecs.Entity) { s.plugin.Request(e, components.PathRequest{Goal: mid(4, 0)}) },
		"component": func(s *scene, e ecs.Entity) { give(s, e, other) },
		"Stop":      func(s *scene, e ecs.Entity) { inQuery(&s.world, func() { s.plugin.Stop(e) }) },
		"removal":   func(s *scene, e ecs.Entity) { s.world.Remove(e, ecs.ComponentID[components.Path](&s.world)) },
		"own path": func(s *scene, e ecs.Entity) {
			*part[components.Path](s, e) = components.Path{Status: nav.Found, Points: []nav.Vec{mid(1, 4)}}
		},
	} {
		s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 12, Height: 6}), systems.Config{})
		e := give(s, s.spawn(mid(0, 0)), components.Agent{MaxSpeed: 4})
		s.plugin.RequestVia(e, components.PathRequest{Goal: mid(11, 5)}, mid(4, 0))
		for tick := range 300 {
			if s.plugin.Update(&s.world); tick == 20 {
				order(s, e)
			}
		}
		at, state := part[components.Position](s, e), part[components.Agent](s, e).State
		if points, _ := s.plugin.Waypoints(e); points != nil || at.X > 4.51 || state != components.Arrived && state != components.Idle {
			t.Errorf("after %s it is %v at %v, with the waypoints %v", name, state, at, points)
		}
	}
}

func TestAGameThatMovesAnEntityItselfGetsOneLegAfterAnother(t *testing.T) {
	s := newScene(t, "S.#.G/..#../.....", systems.Config{})
	e := s.spawn(s.start)
	s.plugin.RequestVia(e, components.PathRequest{Goal: s.goal}, mid(0, 2), mid(4, 2))
	for i, end := range []nav.Vec{mid(0, 2), mid(4, 2), s.goal} {
		s.plan(2)
		path := s.leadsTo(e, end)
		if path.Via != (i < 2) {
			t.Errorf("on leg %d, Via is %v", i, path.Via)
		}
		path.Next = len(path.Points)
		s.move(e, end)
	}
}

func TestARepeatedOrderIsOneTrip(t *testing.T) {
	goal := xy(24, 10)
	for name, order := range map[string]func(a *arena, target ecs.Entity){
		"to a point": func(a *arena, _ ecs.Entity) {
			for _, e := range a.agents {
				a.send(e, goal)
			}
		},
		"to a target": func(a *arena, target ecs.Entity) {
			for _, e := range a.agents {
				a.plugin.Request(e, components.PathRequest{Target: target, Within: 3 * a.cell})
			}
		},
		"to the nearest": func(a *arena, _ ecs.Entity) {
			for _, e := range a.agents {
				a.plugin.Request(e, components.PathRequest{Nearest: 1, Within: 2 * a.cell})
			}
		},
		"by waypoints": func(a *arena, _ ecs.Entity) {
			for _, e := range a.agents {
				a.sendVia(e, xy(10, 4), goal)
			}
		},
		"as a group": func(a *arena, _ ecs.Entity) {
			a.march(a.agents, systems.GroupOrder{Goal: goal, Via: []nav.Vec{xy(10, 6)}})
		},
	} {
		t.Run(name, func(t *testing.T) {
			atCellSizes(t, func(t *testing.T, s setting) {
				a, every := newArena(t, s, 32, 20), 1+int(s.cell)/2
				a.wall(15, 0, 1, 9)
				a.squad(s, 40, 5, xy(3, 6))
				target := a.item(goal)
				for a.ticks < 25*60 {
					if a.ticks%every == 0 {
						order(a, target)
					}
					a.tick()
				}
				for _, e := range a.agents {
					if a.agent(e).State != components.Arrived || a.at(e).Dist(goal) > 6 {
						t.Fatalf("an agent is %v at %v", a.agent(e).State, a.at(e))
					}
				}
				if got := a.plugin.Stats().Arrivals; got != len(a.agents) {
					t.Errorf("there are %d arrivals", got)
				}
			})
		})
	}
}

func TestAnArrivalAnsweredWithTheSameErrandIsFollowedByAnother(t *testing.T) {
	a := newArena(t, setting{cell: 1}, 10, 10)
	e := a.send(a.add(xy(2, 2), 0.3, 4), xy(5, 5))
	for range 4 {
		if !a.until(2, func() bool { return len(a.plugin.Following.Arrivals()) > 0 }) {
			t.Fatal("it does not arrive")
		}
		a.send(e, xy(5, 5))
	}
}

func TestARepeatedRequestBringsBackAnAgentThatWasMoved(t *testing.T) {
	a := newArena(t, setting{cell: 1}, 20, 10)
	e := a.add(xy(2, 2), 0.3, 4)
	for range 2 {
		a.put(e, xy(2, 2))
		a.until(4, func() bool { a.send(e, xy(12, 5)); return false })
		a.isAt(e, xy(12, 5), 0.01)
	}
}
