package systems_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// fencedBoard has a thin wall with a gap at its foot, a block, and then a ledge.
func fencedBoard(t *testing.T, config nav.GridConfig) *board {
	b := openBoard(t, config, 44, 20)
	b.fence(14, false, 14, 15, 16)
	b.grid.SetBlockedRect(cells(20, 10, 3, 4), true)
	b.ledge(28)
	return b
}

// ledge lets agents step into a column from its left, and not back.
func (b *board) ledge(column int) {
	b.fence(column, false)
	for y := range b.grid.Height() {
		for side := range b.grid.Sides(at(column-1, y)) {
			b.grid.SetFence(side.From, side.To, false)
		}
	}
}

func (b *board) squad(n int) []ecs.Entity {
	for i := range n {
		b.agent(at(3+i%4, 4+i/4), 0.3)
	}
	return b.agents
}

// middle returns that of all agents, and how many cells the farthest is from it.
func (b *board) middle() (middle nav.Vec, spread float64) {
	for _, e := range b.agents {
		middle = middle.Add(b.where(e).Scale(1 / float64(len(b.agents))))
	}
	for _, e := range b.agents {
		spread = max(spread, b.where(e).Dist(middle)/b.grid.CellSize())
	}
	return middle, spread
}

func TestAGroupKeepsTogetherUnderEachRules(t *testing.T) {
	for _, formation := range []systems.Formation{systems.KeepShape, systems.Wedge} {
		t.Run(fmt.Sprint(formation), func(t *testing.T) {
			underEachRules(t, func(t *testing.T, config nav.GridConfig) {
				b := fencedBoard(t, config)
				for i, e := range b.squad(16) {
					part[components.Agent](b.scene, e).MaxSpeed *= float64(1 + i%2)
				}
				goal := b.grid.Center(at(37, 8))
				b.plugin.MoveGroup(b.agents, systems.GroupOrder{Goal: goal, Formation: formation})
				for tick := range 60 * 16 {
					b.tick()
					if _, spread := b.middle(); spread > 10 {
						t.Fatalf("tick %d: a unit is %.1f from the middle", tick, spread)
					}
				}
				b.arrive(2)
				if middle, _ := b.middle(); middle.Dist(goal) > b.grid.CellSize()/2 {
					t.Errorf("it stops at %v, not %v", middle, goal)
				}
				for _, e := range b.agents {
					if off := b.where(e).Dist(b.path(e, nav.Found).Request.Goal) / b.grid.CellSize(); off > 0.5 {
						t.Errorf("a unit ends %.2f off its place", off)
					}
				}
			})
		})
	}
}

func TestAGroupStopsOnTheGoalsSideOfAFence(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		for _, fence := range []string{"thin wall", "ledge up", "ledge down"} {
			b := openBoard(t, config, 30, 24)
			if fence == "ledge down" {
				b.ledge(14)
			} else {
				b.fence(14, fence == "ledge up", 22, 23)
			}
			b.plugin.MoveGroup(b.squad(16), systems.GroupOrder{Goal: b.grid.Center(at(13, 8))})
			b.arrive(10)
			for _, e := range b.agents {
				if c, _ := b.grid.CellAt(b.where(e)); c.X > 13 {
					t.Errorf("at a %s, a unit stops at %v", fence, c)
				}
			}
		}
	})
}

func TestWaypointsArePassedUnderEachRules(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b := fencedBoard(t, config)
		via := []nav.Vec{b.grid.Center(at(13, 2)), b.grid.Center(at(14, 3)), b.grid.Center(at(27, 17))}
		for _, e := range b.squad(12) {
			b.plugin.RequestVia(e, components.PathRequest{Goal: b.grid.Center(at(37, 8))}, via...)
		}
		b.arrive(28)
		for _, point := range via {
			for i, trail := range b.trails {
				miss := math.Inf(1)
				for _, p := range trail {
					if b.grid.LineOfSight(p, point, 0) {
						miss = min(miss, p.Dist(point)/b.grid.CellSize())
					}
				}
				if miss > 3.5 {
					t.Errorf("agent %d misses %v by %.1f", i, point, miss)
				}
			}
		}
	})
}

func TestACrowdPassesAWaypointWithoutDroppingOverALedge(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b := openBoard(t, config, 30, 30)
		b.ledge(14)
		for _, e := range b.squad(16) {
			b.plugin.RequestVia(e, components.PathRequest{Goal: b.grid.Center(at(3, 25))}, b.grid.Center(at(12, 15)))
		}
		b.arrive(12)
	})
}

func TestPushHeedsEachRules(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b, rng := fencedBoard(t, config), rand.New(rand.NewPCG(1, 1))
		cell := b.grid.CellSize()
		pushed := func(from nav.Cell, by float64) (to nav.Cell) {
			e := b.agent(from, 0.3)
			b.plugin.Push(e, b.grid.Center(at(from.X+int(by), from.Y)).Sub(b.where(e)), 0.3)
			for range 30 {
				b.tick()
			}
			to, _ = b.grid.CellAt(b.where(e))
			return to
		}
		// In the open, at a thin wall, down a ledge and up it.
		for _, c := range [][4]int{{4, 2, 4, 8}, {12, 4, 6, 13}, {26, 6, 4, 30}, {30, 16, -6, 28}} {
			if to := pushed(at(c[0], c[1]), float64(c[2])); to.X != c[3] {
				t.Errorf("a push of %d from column %d ends at %v", c[2], c[0], to)
			}
		}
		for _, e := range b.squad(8) {
			b.plugin.Request(e, components.PathRequest{Goal: b.grid.Center(at(37, 8))})
		}
		for range 300 {
			b.plugin.Push(b.agents[rng.IntN(len(b.agents))], xy(rng.Float64()-0.5, rng.Float64()-0.5).Scale(6*cell), rng.Float64()/2)
			b.tick()
		}
		b.arrive(20)
	})
}

func TestInertiaHoldsUnderEachRules(t *testing.T) {
	for _, d := range []drive{{accel: 6}, {accel: 8, turn: 3}} {
		t.Run(fmt.Sprint(d), func(t *testing.T) {
			underEachRules(t, func(t *testing.T, config nav.GridConfig) {
				for _, byField := range []bool{false, true} {
					b := fencedBoard(t, config)
					e, goal := b.agent(at(3, 4), 0.3), b.grid.Center(at(37, 8))
					if byField {
						b.source(goal, lure)
						give(b.scene, e, components.FieldFollower{Field: lure})
					} else {
						b.plugin.Request(e, components.PathRequest{Goal: goal})
					}
					agent := part[components.Agent](b.scene, e)
					agent.MaxAccel, agent.TurnRate = d.accel*b.grid.CellSize(), d.turn
					for was, tick := *agent, 0; was.State != components.Arrived; was, tick = *agent, tick+1 {
						b.tick()
						agent = part[components.Agent](b.scene, e)
						if agent.Velocity.Dist(was.Velocity)*60 > 1.001*agent.MaxAccel || tick > 60*25 {
							t.Fatalf("by field %v, tick %d: at %v it goes from %v to %v", byField, tick, b.where(e), was.Velocity, agent.Velocity)
						}
					}
				}
			})
		})
	}
}
