package systems_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// editFence builds or removes a thin wall or a ledge of a few cells.
func (c *chaos) editFence() {
	from, k, closed, back := c.someCell(), c.rng.IntN(6), c.rng.IntN(4) > 0, c.rng.IntN(2) == 0
	for range 1 + c.rng.IntN(3) {
		sides := slices.Collect(c.grid.Sides(from))
		c.grid.SetFence(from, sides[k%len(sides)].To, closed)
		c.grid.SetFence(sides[k%len(sides)].To, from, closed && back)
		from = sides[(k+1)%len(sides)].To
	}
}

// updateAmongFences runs a tick, and checks that nobody who stands clear walks through a fence.
func (c *chaos) updateAmongFences() {
	if c.rng.IntN(5) == 0 {
		c.editFence()
	}
	var before []nav.Vec
	agents := slices.Clone(c.agents)
	for _, e := range agents {
		before = append(before, part[components.Position](c.scene, e).Vec())
	}
	aboard := func(e ecs.Entity) bool { return part[components.Agent](c.scene, e).State == components.OnLink }
	crossing := slices.DeleteFunc(slices.Clone(agents), func(e ecs.Entity) bool { return !aboard(e) })
	c.plugin.Update(&c.world)
	for i, e := range agents {
		if !c.world.Alive(e) || aboard(e) || slices.Contains(crossing, e) {
			continue
		}
		agent, at := part[components.Agent](c.scene, e), part[components.Position](c.scene, e).Vec()
		grid := c.plugin.Grid(agent.Kind)
		if hit, _ := grid.Raycast(before[i], at); hit.Fence && hit.Point.Dist(before[i]) > 1e-6 && grid.Fits(before[i], grid.Clearance(agent.Radius)-c.cell/100) {
			c.Fatalf("tick %d: %v crosses a fence from %v to %v: %+v", c.tick, e, before[i], at, *agent)
		}
	}
}

func TestChaosUnderAnyRules(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		config.CellHeight, config.HexSide = 0, 0
		for seed := range max(*chaosSeeds/6, 1) {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				c := &chaos{rng: rand.New(rand.NewPCG(uint64(seed), 7)), cell: float64(1 + seed%2*15), teams: 1, orders: map[ecs.Entity]chaosOrder{}, rules: config}
				c.update = c.updateAmongFences
				c.run(t)
			})
		}
	})
}

// yard is a board that a thin wall cuts in two, but for a gate in its top rows.
func yard(t *testing.T, config nav.GridConfig) *board {
	b := openBoard(t, config, 24, 14)
	b.fence(12, false, 1, 2)
	return b
}

func (b *board) cellOf(e ecs.Entity) nav.Cell {
	c, _ := b.grid.CellAt(b.where(e))
	return c
}

func (b *board) run(seconds float64) {
	b.Helper()
	for range int(seconds * 60) {
		b.tick()
	}
}

func TestAGroupFormsUpOnItsGoalsSideOfAFence(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		for _, formation := range []systems.Formation{systems.KeepShape, systems.Line} {
			t.Run(fmt.Sprint(formation), func(t *testing.T) {
				b := yard(t, config)
				for i := range 9 {
					b.agent(at(3+i%3, 8+i/3), 0.3)
				}
				b.plugin.MoveGroup(b.agents, systems.GroupOrder{Goal: b.grid.Center(at(12, 9)), Via: []nav.Vec{b.grid.Center(at(18, 4))}, Formation: formation})
				b.arrive(25)
				for _, e := range b.agents {
					if c := b.cellOf(e); c.X < 12 || b.grid.Distance(c, at(12, 9)) > 7 {
						t.Errorf("%v stops in %v", e, c)
					}
				}
			})
		}
	})
}

func TestAWaypointBehindAFenceIsVisited(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b := yard(t, config)
		e, via := b.agent(at(11, 12), 0.3), b.grid.Center(at(12, 9))
		b.plugin.RequestVia(e, components.PathRequest{Goal: b.grid.Center(at(9, 5))}, via)
		b.arrive(10)
		if !slices.ContainsFunc(b.trails[0], func(p nav.Vec) bool { return p.Dist(via) < 1.5*b.grid.CellSize() && b.grid.LineOfSight(p, via, 0) }) {
			t.Error("it never comes to the waypoint")
		}
	})
}

func TestChasersGoRoundAFence(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b := yard(t, config)
		house := give(b.scene, b.spawn(b.grid.Center(at(12, 11))), components.Obstacle{})
		prey := give(b.scene, b.spawn(b.grid.Center(at(12, 7))), components.FieldSource{Fields: lure | scent, Strength: 1})
		b.plugin.Request(b.agent(at(11, 11), 0.3), components.PathRequest{Target: house})
		b.plugin.Request(b.agent(at(11, 7), 0.3), components.PathRequest{Target: prey, Within: 2 * b.grid.CellSize(), InSight: true})
		give(b.scene, b.agent(at(11, 6), 0.3), components.FieldFollower{Field: lure, Within: 2 * b.grid.CellSize()})
		give(b.scene, b.agent(at(11, 8), 0.3), components.FieldFollower{Field: scent})
		b.run(8)
		for i, e := range b.agents {
			if c := b.cellOf(e); c.X < 12 || b.grid.Distance(c, at(12, 7+4*(1-min(i, 1)))) > 3 {
				t.Errorf("agent %d is %v in %v", i, part[components.Agent](b.scene, e).State, c)
			}
		}
	})
}

func TestOneWhoFleesDropsFromALedgeAndFearsThoseAbove(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b := openBoard(t, config, 24, 5)
		b.fence(16, true)
		give(b.scene, b.spawn(b.grid.Center(at(19, 2))), components.FieldSource{Fields: lure})
		for _, x := range []int{17, 14} {
			give(b.scene, b.agent(at(x, 2), 0.3), components.FieldFollower{Field: lure, Flee: true, Within: 12 * b.grid.CellSize()})
		}
		b.run(4)
		for _, e := range b.agents {
			if c := b.cellOf(e); c.X > 9 {
				t.Errorf("%v is still in %v", e, c)
			}
		}
	})
}

func TestSteeredAgentsKeepMovingAndKeepToTheirPen(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b := openBoard(t, config, 20, 14)
		b.fence(12, false)
		b.grid.SetBlockedRect(nav.Rect{Min: at(5, 5), Max: at(7, 8)}, true)
		roam := components.Behaviors{{Do: components.AvoidWalls, Weight: 2}, {Do: components.Wander}}
		for i, steering := range []components.Steering{
			{Behaviors: roam}, {Behaviors: roam, Combine: components.ByContext}, {Behaviors: components.Behaviors{{Do: components.FollowWallRight}}},
		} {
			give(b.scene, b.agent(at(10, 3+3*i), 0.3), steering)
		}
		b.run(10)
		for i, trail := range b.trails {
			walked := 0.0
			for k, p := range trail[1:] {
				walked += p.Dist(trail[k]) / b.grid.CellSize()
			}
			if walked < 25 {
				t.Errorf("agent %d walks only %.1f cells of 50", i, walked)
			}
		}
	})
}

func TestStaysJoinedHeedsTheRules(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		for seed := range uint64(4) {
			b, rng := openBoard(t, config, 9, 7), rand.New(rand.NewPCG(seed, 2))
			b.strew(rng, 0.6)
			for range 60 {
				site, from, to := at(rng.IntN(9), rng.IntN(7)), at(rng.IntN(9), rng.IntN(7)), at(rng.IntN(9), rng.IntN(7))
				built := b.grid.Clone()
				if built.SetBlocked(site, true); built.Blocked(from) || built.Blocked(to) {
					continue
				}
				got := b.plugin.StaysJoined(nav.Rect{Min: site, Max: at(site.X+1, site.Y+1)}, components.PathRequest{Goal: b.grid.Center(to)}, b.grid.Center(from))
				if got != built.Reachable(from, to, 0) {
					t.Fatalf("seed %d: from %v to %v with a tower on %v, StaysJoined is %v", seed, from, to, site, got)
				}
			}
		}
	})
}

func TestACrowdOnTopOfALedgeStaysThere(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		for seed := range *variations + 1 {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				b := openBoard(t, config, 20, 18)
				b.fence(8, true)
				goal := b.grid.Center(at(8+seed/3%2*9, 2+seed%5))
				give(b.scene, b.spawn(goal), components.FieldSource{Fields: lure})
				for i := range 20 {
					switch e := b.agent(at(12+i%4, 8+i/4), 0.3); seed % 3 {
					case 0:
						b.plugin.RequestVia(e, components.PathRequest{Goal: goal}, b.grid.Center(at(8, 13+seed%4)))
					case 1:
						b.plugin.Request(e, components.PathRequest{Goal: goal})
					default:
						give(b.scene, e, components.FieldFollower{Field: lure})
					}
				}
				b.run(9)
				for _, e := range b.agents {
					if c := b.cellOf(e); c.X < 8 {
						t.Errorf("%v has dropped to %v", e, c)
					}
				}
			})
		}
	})
}

func TestACrowdDropsToAGoalAtTheFootOfALedge(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b := openBoard(t, config, 20, 18)
		b.fence(8, true)
		goal := b.grid.Center(at(6, 9))
		give(b.scene, b.spawn(goal), components.FieldSource{Fields: lure})
		for i := range 20 {
			if e := b.agent(at(12+i%4, 6+i/4), 0.3); i%2 == 0 {
				b.plugin.Request(e, components.PathRequest{Goal: goal})
			} else {
				give(b.scene, e, components.FieldFollower{Field: lure})
			}
		}
		b.arrive(15)
		for _, e := range b.agents {
			if gap := b.where(e).Dist(goal) / b.grid.CellSize(); gap > 4 {
				t.Errorf("%v has arrived %.1f cells away", e, gap)
			}
		}
	})
}
