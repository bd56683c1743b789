package systems_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// BenchmarkOrders times the tick in which many get an order, on a 512² map with scattered walls.
func BenchmarkOrders(b *testing.B) {
	for _, n := range []int{100, 1000, 5000} {
		for _, order := range []string{"requests", "waypoints", "group", "box", "heap"} {
			b.Run(fmt.Sprint(order, "/", n), func(b *testing.B) {
				grid := scatteredGrid(b, 512, rand.New(rand.NewPCG(1, 1)))
				grid.SetBlockedRect(cells(0, 0, 80, 80), false)
				s := sceneOn(b, grid, systems.Config{Workers: 1})
				var units []ecs.Entity
				for i := range n {
					at := mid(3+i%71, 3+i/71)
					if order == "heap" {
						at = mid(40, 40)
					}
					units = append(units, give(s, s.spawn(at), components.Agent{MaxSpeed: 4}))
				}
				s.plan(1)
				work := 0
				for i := 0; b.Loop(); i++ {
					goal, _ := grid.NearestFree(mid(440, 400+i%2*30), 0.5)
					for _, e := range units {
						if s.plugin.Stop(e); order == "requests" {
							s.plugin.Request(e, components.PathRequest{Goal: goal})
						} else if order == "waypoints" {
							s.plugin.RequestVia(e, components.PathRequest{Goal: mid(9, 9)}, goal)
						}
					}
					if order != "requests" && order != "waypoints" {
						s.plugin.MoveGroup(units, systems.GroupOrder{Goal: goal, Formation: map[string]systems.Formation{"box": systems.Box}[order]})
					}
					s.plan(1)
					work += s.plugin.Stats().Work
				}
				b.ReportMetric(float64(work)/float64(b.N), "work/op")
				b.ReportMetric(float64(n-s.plugin.Stats().Waiting), "served")
			})
		}
	}
}

// BenchmarkStaysJoined asks across a 512² map with scattered walls, and across one that the rectangle cuts in two.
func BenchmarkStaysJoined(b *testing.B) {
	s := sceneOn(b, scatteredGrid(b, 512, rand.New(rand.NewPCG(1, 1))), systems.Config{})
	from, _ := s.grid.NearestFree(mid(5, 5), 0.5)
	to, _ := s.grid.NearestFree(mid(500, 400), 0.5)
	for name, block := range map[string]nav.Rect{"joined": cells(100, 100, 2, 2), "sealed": cells(100, 0, 1, 512)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s.plugin.StaysJoined(block, components.PathRequest{Goal: to}, from)
			}
		})
	}
}
