package systems_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// march gives a group order whose lengths are in cells.
func (a *arena) march(group []ecs.Entity, order systems.GroupOrder) {
	for _, e := range group {
		a.goals[e] = order.Goal
	}
	order.Goal, order.Via, order.Gap = a.toWorld(order.Goal), a.allToWorld(order.Via...), order.Gap*a.cell
	order.Facing = a.toWorld(order.Facing).Sub(a.toWorld(nav.Vec{}))
	a.plugin.MoveGroup(group, order)
}

// shapeOf returns the middle of a group, and each member's offset from that.
func (a *arena) shapeOf(group []ecs.Entity) (middle nav.Vec, offsets []nav.Vec) {
	for _, e := range group {
		middle = middle.Add(a.at(e).Scale(1 / float64(len(group))))
	}
	for _, e := range group {
		offsets = append(offsets, a.at(e).Sub(middle))
	}
	return middle, offsets
}

// distortion returns how far the worst member is off its place in a shape.
func (a *arena) distortion(group []ecs.Entity, shape []nav.Vec) (worst float64) {
	_, now := a.shapeOf(group)
	for i := range now {
		worst = max(worst, now[i].Dist(shape[i]))
	}
	return worst
}

// extent returns the size of the box round a group.
func (a *arena) extent(group []ecs.Entity) nav.Vec {
	lo, hi := a.at(group[0]), a.at(group[0])
	for _, e := range group {
		p := a.at(e)
		lo, hi = xy(min(lo.X, p.X), min(lo.Y, p.Y)), xy(max(hi.X, p.X), max(hi.Y, p.Y))
	}
	return hi.Sub(lo)
}

// onOwnPlaces fails unless all come to stand on the goals of their Paths.
func (a *arena) onOwnPlaces(group []ecs.Entity) {
	a.tb.Helper()
	a.runFor(6)
	for _, e := range group {
		a.isAt(e, a.toScene(a.paths.Get(e).Request.Goal), 2.5*a.agent(e).Radius/a.cell)
	}
}

// mixedSquad is a squad whose speeds are a half, three quarters and five quarters of the setting's.
func (a *arena) mixedSquad(s setting, n, row int, corner nav.Vec) []ecs.Entity {
	group := a.squad(s, n, row, corner)
	for i, e := range group {
		a.agent(e).MaxSpeed *= []float64{0.5, 0.75, 1.25}[i%3]
	}
	return group
}

func TestAGroupKeepsPaceAndShape(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a := newArena(t, s, 90, 40)
		group := a.mixedSquad(s, s.count(50), 10, xy(5, 10))
		from, shape := a.shapeOf(group)
		a.march(group, systems.GroupOrder{Goal: xy(75, 28)})
		a.arrive(1.03*from.Dist(xy(75, 28))/(s.speed/2), 7, func() {
			if off := a.distortion(group, shape); off > 0.5 {
				t.Fatalf("tick %d: a unit is %.2f off its place", a.ticks, off)
			}
		})
		if middle, _ := a.shapeOf(group); middle.Dist(xy(75, 28)) > 0.1 || a.distortion(group, shape) > 0.2 {
			t.Errorf("it stops at %v, %.2f out of shape", middle, a.distortion(group, shape))
		}
		for i, e := range group {
			if want := s.speed * a.cell * []float64{0.5, 0.75, 1.25}[i%3]; a.agent(e).MaxSpeed != want {
				t.Fatalf("a MaxSpeed of %v has become %v", want, a.agent(e).MaxSpeed)
			}
		}
		a.standStill(1)
	})
}

func TestAGroupNarrowsAtAGapAndFormsUpAgain(t *testing.T) {
	for _, gap := range []int{2, 4} {
		t.Run(fmt.Sprint(gap), func(t *testing.T) {
			asStated(t, 0.3, func(t *testing.T, s setting) {
				s.radius = min(s.radius, 0.35)
				a := newArena(t, s, 90, 30)
				a.wall(25, 0, 2, 30)
				a.open(25, 17, 2, gap)
				group := a.mixedSquad(s, s.count(40), 5, xy(5, 8))
				_, shape := a.shapeOf(group)
				size := a.extent(group)
				a.march(group, systems.GroupOrder{Goal: xy(80, 14)})
				a.arrive(1.35*75/(s.speed/2), 8, func() {
					if middle, _ := a.shapeOf(group); middle.X > 65 && a.extent(group).Dist(size) > 4 {
						t.Fatalf("at %v it is still of size %v", middle, a.extent(group))
					}
				})
				if a.runFor(4); a.distortion(group, shape) > 0.3 {
					t.Errorf("a unit ends %.2f off its place", a.distortion(group, shape))
				}
			})
		})
	}
}

func TestAGroupStaysTogetherRoundCorners(t *testing.T) {
	for _, formation := range []systems.Formation{systems.KeepShape, systems.Line, systems.Column, systems.Box, systems.Wedge} {
		t.Run(fmt.Sprint(formation), func(t *testing.T) {
			asStated(t, 0.3, func(t *testing.T, s setting) {
				s.radius = min(s.radius, 0.35)
				a := newArena(t, s, 80, 50)
				a.wall(22, 0, 2, 32)
				a.wall(45, 20, 8, 30)
				group := a.mixedSquad(s, s.count(15), 4, xy(8, 6))
				a.march(group, systems.GroupOrder{Goal: xy(68, 38), Formation: formation})
				a.arrive(1.7*95/(s.speed/2), 14, func() {
					if size := a.extent(group).Len(); size > 26 || size > 13 && formation != systems.Line && formation != systems.Column {
						t.Fatalf("tick %d: it has stretched to %.1f", a.ticks, size)
					}
				})
				a.onOwnPlaces(group)
			})
		})
	}
}

func TestFormationsHaveTheirShapesAndFacing(t *testing.T) {
	const pitch = 1
	for formation, want := range map[systems.Formation]nav.Vec{systems.Line: xy(0, 15), systems.Column: xy(15, 0), systems.Box: xy(3, 3), systems.Wedge: xy(5, 4)} {
		for _, facing := range []nav.Vec{{}, xy(0, -3)} {
			t.Run(fmt.Sprint(formation, facing), func(t *testing.T) {
				atCellSizes(t, func(t *testing.T, s setting) {
					a := newArena(t, s, 60, 30)
					group := a.squad(s, 16, 4, xy(4, 13.5))
					a.march(group, systems.GroupOrder{Goal: xy(45, 15), Formation: formation, Facing: facing, Gap: pitch - 2*s.radius})
					a.arrive(20, 8)
					a.runFor(4)
					size, ahead := a.extent(group), xy(1, 0)
					if facing != (nav.Vec{}) {
						size, ahead = xy(size.Y, size.X), xy(0, -1)
					}
					middle, shape := a.shapeOf(group)
					if size.Dist(want) > 0.25 || middle.Dist(xy(45, 15)) > 0.2 {
						t.Errorf("it is %v deep and wide, at %v", size, middle)
					}
					tip := slices.MaxFunc(shape, func(a, b nav.Vec) int { return int(100 * a.Sub(b).Dot(ahead)) })
					if formation == systems.Wedge && math.Abs(tip.Cross(ahead)) > 0.1 {
						t.Errorf("its tip is at %v", tip)
					}
					for _, e := range group {
						if got := a.agent(e).Facing; facing != (nav.Vec{}) && got.Dist(ahead) > 0.05 {
							t.Fatalf("a unit faces %v", got)
						}
					}
				})
			})
		}
	}
}

func TestALineTakesMoreRanksWhereItHasNoRoom(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		a := newArena(t, s, 50, 40)
		a.wall(0, 10, 50, 1)
		a.wall(0, 29, 50, 1)
		group := a.squad(s, 30, 5, xy(4, 17))
		a.march(group, systems.GroupOrder{Goal: xy(40, 20), Formation: systems.Line, Gap: 1 - 2*s.radius})
		a.arrive(14, 8)
		if a.runFor(4); a.extent(group).Dist(xy(1, 14)) > 0.5 {
			t.Errorf("it is %v deep and wide", a.extent(group))
		}
	})
}

func TestAScatteredGroupIsDrawnTogether(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		a := newArena(t, s, 80, 50)
		a.wall(20, 10, 1, 25)
		for _, at := range a.spots(30, s.radius, xy(1, 1), xy(45, 49)) {
			a.add(at, s.radius, s.speed)
		}
		a.march(a.agents, systems.GroupOrder{Goal: xy(65, 25)})
		a.arrive(130/s.speed, 20*s.radius)
		a.onOwnPlaces(a.agents)
	})
}

func TestAHeapThatIsOrderedOffTakesAShape(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		a := newArena(t, s, 50, 30)
		a.mayPile = true
		for range 100 {
			a.add(xy(8, 15), s.radius, s.speed)
		}
		a.march(a.agents, systems.GroupOrder{Goal: xy(38, 15)})
		a.arrive(13, 8)
	})
}

func TestAStragglerJoinsAGroupThatKeepsItsShape(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		a := newArena(t, s, 60, 40)
		line := a.squad(s, 12, 12, xy(5, 10))
		_, shape := a.shapeOf(line)
		a.add(xy(10, 38), s.radius, s.speed)
		a.march(a.agents, systems.GroupOrder{Goal: xy(45, 20)})
		if a.arrive(18, 7); a.distortion(line, shape) > 0.1 {
			t.Errorf("the line is %.2f out of shape", a.distortion(line, shape))
		}
	})
}

func TestEachUnitGetsAFreePlaceOnTheGoalsSideOfTheWalls(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		s.radius = min(s.radius, 0.35)
		a := newArena(t, s, 50, 30)
		a.wall(40, 4, 1, 22)
		a.wall(36, 13, 2, 2)
		a.agent(a.add(xy(37, 17), 1, 0)).Pinned = true
		group, second := a.squad(s, s.count(30), 6, xy(4, 4)), a.squad(s, 9, 3, xy(4, 24))
		a.march(group, systems.GroupOrder{Goal: xy(39, 15.5)})
		a.march(second, systems.GroupOrder{Goal: xy(39, 15.5)})
		a.tick()
		for i, e := range a.agents[1:] {
			place := a.toScene(a.paths.Get(e).Request.Goal)
			for _, other := range a.agents[1 : i+1] {
				if place.X > 40 || place.Dist(xy(37, 17)) < 1+s.radius || place.Dist(a.toScene(a.paths.Get(other).Request.Goal)) < 2*s.radius {
					t.Fatalf("the place %v is not free", place)
				}
			}
		}
		a.arrive(12+90/s.speed, 9)
	})
}

func TestAGroupOfMixedRadiiTakesTheWayThatAllFit(t *testing.T) {
	for _, formation := range []systems.Formation{systems.KeepShape, systems.Box} {
		for _, wideGap := range []bool{true, false} {
			t.Run(fmt.Sprint(formation, wideGap), func(t *testing.T) {
				atCellSizes(t, func(t *testing.T, s setting) {
					a := newArena(t, s, 60, 36)
					a.wall(25, 0, 2, 36)
					a.open(25, 8, 2, 2)
					a.block(25, 24, 2, 4, !wideGap)
					small := a.squad(s, 20, 4, xy(8, 6))
					a.add(xy(5, 6), 0.7, 3)
					large := a.add(xy(5, 10), 1.3, 2.5)
					a.march(a.agents, systems.GroupOrder{Goal: xy(48, 9), Formation: formation})
					if !wideGap {
						a.goals[large] = xy(23, 9)
					}
					a.arrive(35, 8, func() {
						if wideGap && a.extent(a.agents).Len() > 18 {
							t.Fatalf("tick %d: it has stretched to %v", a.ticks, a.extent(a.agents))
						}
					})
					if a.onOwnPlaces(small); !wideGap && a.paths.Get(large).Status != nav.Partial {
						t.Errorf("the one with no way is %v", a.paths.Get(large).Status)
					}
				})
			})
		}
	}
}

func TestAGroupGoesByWaypointsAndTakesMore(t *testing.T) {
	points := []nav.Vec{xy(30, 8), xy(34, 30), xy(10, 32), xy(50, 20)}
	for _, order := range []systems.GroupOrder{{}, {Formation: systems.Wedge}, {OwnSpeed: true}} {
		t.Run(fmt.Sprint(order.Formation, order.OwnSpeed), func(t *testing.T) {
			asStated(t, 0.3, func(t *testing.T, s setting) {
				s.radius = min(s.radius, 0.35)
				a := newArena(t, s, 60, 40)
				group := a.mixedSquad(s, 12, 4, xy(4, 6))
				order := order
				order.Via, order.Goal = points[:2], points[2]
				a.march(group, order)
				a.runFor(1)
				a.march(group, systems.GroupOrder{Goal: points[3], Append: true})
				check, worst := a.watchMisses(points...)
				longest := 0.0
				a.arrive(1.2*114/(s.speed/2), 4, check, func() { longest = max(longest, a.extent(group).Len()) })
				if worst() > 4 || longest > 9 != order.OwnSpeed || a.plugin.Stats().Arrivals != len(group) {
					t.Errorf("a unit misses a point by %.1f, the group stretches to %.1f, and %d arrive", worst(), longest, a.plugin.Stats().Arrivals)
				}
			})
		})
	}
}

func TestAGroupPatrolsWithoutAllocating(t *testing.T) {
	a := newArena(t, setting{cell: 1, radius: 0.3, speed: 8}, 30, 20)
	group := a.squad(setting{radius: 0.3, speed: 8}, 9, 3, xy(4, 6))
	a.march(group, systems.GroupOrder{Goal: xy(24, 10), Via: []nav.Vec{xy(6, 10)}, Repeat: systems.BackAndForth, Formation: systems.Box})
	if legs := a.legs(group[0], 15); len(legs) < 5 || a.plugin.Stats().Arrivals > 0 {
		t.Errorf("it walks the legs %v", legs)
	}
	if allocs := testing.AllocsPerRun(1, func() {
		for range 400 {
			a.plugin.Update(&a.world)
		}
	}); allocs > 0 {
		t.Errorf("%v allocations", allocs)
	}
}

func TestAUnitThatDiesOrGetsAnotherOrderLeavesItsGroup(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		a := newArena(t, s, 70, 30)
		group := a.squad(s, 9, 3, xy(4, 14))
		dies, stops, leaves := group[0], group[3], group[8]
		a.agent(dies).MaxSpeed, a.agent(stops).MaxSpeed = a.cell, 2*a.cell
		a.march(group, systems.GroupOrder{Goal: xy(60, 15)})
		goesAt := func(e ecs.Entity, want float64) {
			t.Helper()
			if a.runFor(2); math.Abs(a.velocity(e).Len()-want) > 0.1 {
				t.Errorf("a unit goes at %.2f, not %v", a.velocity(e).Len(), want)
			}
		}
		goesAt(group[5], 1)
		a.send(leaves, xy(30, 28))
		goesAt(leaves, 4)
		a.remove(dies)
		a.add(xy(1, 1), s.radius, 0.5) // it takes the dead one's ID
		goesAt(group[5], 2)
		a.plugin.Stop(stops)
		delete(a.goals, stops)
		goesAt(group[5], 4)
		a.arrive(15, 2)
	})
}

func TestAGroupFindsANewWayAndWaitsForOne(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		a := newArena(t, s, 60, 30)
		group := a.squad(s, 16, 4, xy(4, 6))
		_, shape := a.shapeOf(group)
		a.march(group, systems.GroupOrder{Goal: xy(52, 8)})
		a.runFor(1)
		a.wall(30, 0, 1, 30)
		a.runFor(12)
		for _, e := range group {
			if a.paths.Get(e).Status != nav.Partial || a.agent(e).State != components.Arrived || a.at(e).X < 24 {
				t.Fatalf("a unit is %v at %v, with a path that is %v", a.agent(e).State, a.at(e), a.paths.Get(e).Status)
			}
		}
		a.open(30, 22, 1, 3)
		a.runFor(1)
		if a.arrive(20, 3); a.distortion(group, shape) > 1 {
			t.Errorf("it ends %.2f out of shape", a.distortion(group, shape))
		}
	})
}

func TestAGroupGetsThereOnAnyGround(t *testing.T) {
	for _, ground := range []string{"four-way", "link", "swamp", "inertia", "blast"} {
		t.Run(ground, func(t *testing.T) {
			atCellSizes(t, func(t *testing.T, s setting) {
				s.fourWay, s.config.Crowd.TerrainSpeed = ground == "four-way", true
				a := newArena(t, s, 60, 30)
				group := a.mixedSquad(s, 16, 4, xy(4, 6))
				_, shape := a.shapeOf(group)
				switch ground {
				case "link":
					a.wall(25, 0, 4, 30)
					a.link(23, 15, 30, 15, false)
				case "swamp":
					_ = a.grid.SetCostRect(a.area(20, 0, 10, 13), 30)
					_ = a.grid.SetCostRect(a.area(20, 16, 10, 14), 30)
					_ = a.grid.SetCostRect(a.area(35, 0, 3, 30), 2)
				default:
					a.wall(25, 0, 1, 14)
				}
				if ground == "inertia" {
					a.limit(drive{accel: 6, turn: 4})
				}
				a.march(group, systems.GroupOrder{Goal: xy(52, 12)})
				a.arrive(45, 3.5, func() {
					for _, e := range group {
						if a.ticks == 300 && ground == "blast" {
							a.plugin.Push(e, a.at(e).Sub(xy(14, 11)).Unit().Scale(4*a.cell), 0.4)
						}
						if cell, _ := a.grid.CellAt(a.positions.Get(e).Vec()); a.grid.Cost(cell) > 2 || a.extent(group).Len() > 24 {
							t.Fatalf("a unit is at %v, in a group of size %v", a.at(e), a.extent(group))
						}
					}
				})
				if a.runFor(5); a.distortion(group, shape) > 0.7 {
					t.Errorf("it ends %.2f out of shape", a.distortion(group, shape))
				}
			})
		})
	}
}

func TestAGroupSharesOneSearch(t *testing.T) {
	work := func(order func(s *scene, group []ecs.Entity, goal nav.Vec), budget int) (total int) {
		grid, rng := blankGrid(t, nav.GridConfig{Width: 300, Height: 300}), rand.New(rand.NewPCG(1, 1))
		for i := range 300 * 300 {
			_ = grid.SetCost(nav.Cell{X: i % 300, Y: i / 300}, 1+rng.IntN(3))
		}
		s := sceneOn(t, grid, systems.Config{Budget: budget})
		var group []ecs.Entity
		for i := range 50 {
			group = append(group, give(s, s.spawn(mid(3+i%7, 3+i/7)), components.Agent{MaxSpeed: 4}))
		}
		s.plan(1)
		order(s, group, mid(290, 220))
		for tick := 0; tick == 0 || s.plugin.Stats().Waiting > 0 || !s.answered(group[49]); tick++ {
			s.plan(1)
			total += s.plugin.Stats().Work
		}
		for _, e := range group {
			s.checkClear(s.path(e, nav.Found))
		}
		return total
	}
	alone := work(func(s *scene, group []ecs.Entity, goal nav.Vec) {
		for _, e := range group {
			s.plugin.Request(e, components.PathRequest{Goal: goal})
		}
	}, -1)
	for _, budget := range []int{-1, 2000} {
		together := work(func(s *scene, group []ecs.Entity, goal nav.Vec) {
			s.plugin.MoveGroup(group, systems.GroupOrder{Goal: goal})
		}, budget)
		if t.Log(together, alone); together > alone/5 {
			t.Errorf("with a budget of %d the group takes %d work, and its members alone %d", budget, together, alone)
		}
	}
}

func TestLargeAndManyGroupsAreLaidOutWithinTheBudget(t *testing.T) {
	for _, size := range []int{3000, 60} {
		s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 300, Height: 200}), systems.Config{})
		s.grid.SetBlockedRect(cells(150, 0, 2, 120), true)
		var units []ecs.Entity
		for i := range 3000 {
			units = append(units, give(s, s.spawn(mid(3+i%50, 3+i/50)), components.Agent{MaxSpeed: 4}))
		}
		s.plan(1)
		for group := range slices.Chunk(units, size) {
			s.plugin.MoveGroup(group, systems.GroupOrder{Goal: mid(240, 60)})
		}
		for tick := 0; slices.ContainsFunc(units, func(e ecs.Entity) bool { return !s.answered(e) }); tick++ {
			if s.plan(1); s.plugin.Stats().Work > systems.DefaultBudget*9/8 || tick > 40 {
				t.Fatalf("with groups of %d, tick %d takes %d work", size, tick, s.plugin.Stats().Work)
			}
		}
		for _, e := range units {
			s.path(e, nav.Found)
		}
	}
}

func TestAFormationSwapsPlacesAfterAGapAndLosesLittleTime(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		s.radius = min(s.radius, 0.32)
		a := newArena(t, s, 70, 30)
		a.wall(20, 0, 2, 30)
		a.open(20, 17, 2, 3)
		group := a.squad(s, 64, 8, xy(5, 8))
		a.march(group, systems.GroupOrder{Goal: xy(60, 15), Formation: systems.Box})
		a.arrive(1.3*53/s.speed, 7)
		a.onOwnPlaces(group)
	})
}

func TestATightGroupLosesLittleTimeAmongPillars(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		a := newArena(t, s, 200, 30)
		for x := 25; x < 170; x += 45 {
			a.wall(x, 10+x%2*5, 3, 6) // no gap, but they jostle round it
		}
		for i, at := range a.spots(60, 0.4, xy(4, 10), xy(13, 19)) {
			a.add(at, 0.3+float64(i%2)/10, float64(6+i%3))
		}
		a.march(a.agents, systems.GroupOrder{Goal: xy(188, 15)})
		a.arrive(1.3*180/6, 9)
	})
}

func TestAFormationSettlesWhereWallsBreakItsShape(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		a := newArena(t, s, 70, 30)
		a.wall(30, 0, 40, 10)
		a.wall(30, 19, 40, 11)
		for i, e := range a.squad(s, 120, 11, xy(4, 10)) {
			a.agent(e).Radius *= 1 + float64(i%2)/3
		}
		a.march(a.agents, systems.GroupOrder{Goal: xy(48, 10.5), Formation: systems.Box})
		a.arrive(20, 16)
	})
}

func TestBadGroupOrdersHarmNobodyElse(t *testing.T) {
	s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 30, Height: 12}), systems.Config{})
	unit := func(at nav.Vec, agent components.Agent) ecs.Entity { return give(s, s.spawn(at), agent) }
	good, dead, nan := unit(mid(2, 5), components.Agent{MaxSpeed: 4}), s.spawn(mid(0, 0)), math.NaN()
	s.world.RemoveEntity(dead)
	s.plugin.MoveGroup(nil, systems.GroupOrder{})
	s.plugin.MoveGroup([]ecs.Entity{dead, {}}, systems.GroupOrder{})
	for _, order := range []systems.GroupOrder{{Goal: xy(nan, 0)}, {Via: []nav.Vec{xy(0, nan)}}, {Facing: xy(nan, 0)}, {Gap: -1}, {Formation: 9}, {Repeat: 9}} {
		s.plugin.MoveGroup([]ecs.Entity{good}, order)
		s.plan(1)
		s.path(good, nav.Invalid)
	}
	s.plugin.MoveGroup([]ecs.Entity{good}, systems.GroupOrder{Goal: xy(1e300, -1e300), Formation: systems.Box})
	s.plan(1)
	s.path(good, nav.OutOfBounds)
	group := []ecs.Entity{
		good, dead, good, s.world.NewEntity(), s.spawn(mid(2, 6)), unit(xy(nan, 1), components.Agent{MaxSpeed: 1}), unit(xy(-40, 1e12), components.Agent{MaxSpeed: 1}),
		unit(mid(1, 4), components.Agent{MaxSpeed: nan}), unit(mid(1, 5), components.Agent{}), unit(mid(1, 6), components.Agent{MaxSpeed: 1, Kind: 7}),
		unit(mid(1, 7), components.Agent{MaxSpeed: 1, Radius: math.Inf(1)}), unit(mid(1, 3), components.Agent{MaxSpeed: 1, Pinned: true}),
	}
	s.plugin.MoveGroup(group, systems.GroupOrder{Goal: mid(24, 5)})
	for range 400 {
		s.plugin.Update(&s.world)
	}
	if at := part[components.Position](s, good).Vec(); at.Dist(mid(24, 5)) > 2 {
		t.Errorf("the good one is at %v", at)
	}
}

func TestAColumnFilesRoundItsWaypoints(t *testing.T) {
	points := []nav.Vec{xy(40, 6), xy(40, 34), xy(14, 20)}
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a := newArena(t, s, 56, 48)
		group := a.squad(s, 12, 4, xy(4, 5))
		a.march(group, systems.GroupOrder{Via: points[:2], Goal: points[2], Formation: systems.Column})
		check, worst := a.watchMisses(points[:2]...)
		a.arrive(1.25*92/s.speed, 24*s.radius, check)
		if worst() > 1 {
			t.Errorf("a unit misses a point by %.1f", worst())
		}
	})
}

func TestAGroupKeepsToARoadThatIsFaster(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		s.radius, s.config.Crowd.TerrainSpeed = min(s.radius, 0.35), true
		a := newArena(t, s, 90, 20)
		a.grid.SetCostRect(a.area(12, 0, 66, 9), 3)
		a.grid.SetCostRect(a.area(12, 11, 66, 9), 3)
		a.march(a.squad(s, 20, 4, xy(4, 8)), systems.GroupOrder{Goal: xy(84, 10)})
		a.arrive(1.5*78/s.speed, 5)
	})
}

func TestAGroupKeepsPaceOnSlowGround(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		s.config.Crowd.TerrainSpeed = true
		a := newArena(t, s, 40, 20)
		a.grid.SetCostRect(a.area(0, 0, 40, 20), 4)
		group := a.mixedSquad(s, 12, 4, xy(4, 8))
		from, shape := a.shapeOf(group)
		a.march(group, systems.GroupOrder{Goal: xy(22, 10)})
		a.arrive(1.05*4*from.Dist(xy(22, 10))/(s.speed/2), 4, func() {
			if off := a.distortion(group, shape); off > 0.5 {
				t.Fatalf("tick %d: a unit is %.2f off its place", a.ticks, off)
			}
		})
	})
}

func TestAGroupLosesLittleTimeToAPlayerWhoKeepsClicking(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		s.radius, s.speed = 0.4, 3
		var seconds [2]float64
		for run, clicks := range []int{1, 90} {
			a := newArena(t, s, 80, 40)
			a.wall(25, 0, 2, 40)
			a.open(25, 30, 2, 3)
			for i := range 20 {
				a.add(xy(5+1.3*float64(i%5), 8+1.3*float64(i/5)), s.radius, s.speed)
			}
			for range clicks {
				a.march(a.agents, systems.GroupOrder{Goal: xy(68+a.rng.Float64(), 12+a.rng.Float64())})
				a.runFor(0.25)
			}
			a.arrive(60, 6)
			seconds[run] = a.seconds()
		}
		if seconds[1] > 1.17*seconds[0] {
			t.Errorf("it takes %.1f s, and %.1f s for one click", seconds[1], seconds[0])
		}
	})
}
