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

// BenchmarkStaysJoined asks across 1024² maps, with a tower that seals nothing, and one that takes the whole map to tell.
func BenchmarkStaysJoined(b *testing.B) {
	const side = 1024
	for _, ground := range []string{"scattered", "wide", "hexagons", "fences", "maze"} {
		config, radius := nav.GridConfig{Width: side, Height: side}, 0.3
		if ground == "hexagons" {
			config.Hex = nav.HexOddRows
		} else if ground == "wide" {
			radius = 0.9
		}
		grid, rng := blankGrid(b, config), rand.New(rand.NewPCG(1, 1))
		for x := 21; ground == "maze" && x < side-20; x += 2 {
			grid.SetBlockedRect(cells(x, x/2%2, 1, side-1), true)
		}
		for i := 0; ground == "fences" && i < side*side/20; i++ {
			c := nav.Cell{X: rng.IntN(side - 1), Y: rng.IntN(side)}
			_ = grid.SetFence(c, nav.Cell{X: c.X + 1, Y: c.Y}, true)
		}
		if ground != "maze" {
			scatter(grid, rng)
		}
		grid.SetBlockedRect(cells(0, 0, 20, side), false)
		grid.SetBlockedRect(cells(side-20, 0, 20, side), false)
		s, request := sceneOn(b, grid, systems.Config{}), components.PathRequest{Goal: grid.Center(nav.Cell{X: side - 9, Y: 800}), Radius: radius}
		for _, height := range []int{2, side} {
			b.Run(fmt.Sprint(ground, "/sealed=", height == side), func(b *testing.B) {
				for b.Loop() {
					if s.plugin.StaysJoined(cells(12, 0, 2, height), request, mid(5, 5)) == (height == side) {
						b.Fatal("wrong answer")
					}
				}
			})
		}
	}
}
