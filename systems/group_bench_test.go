package systems_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// BenchmarkOrders gives many an order across a 1024² map with scattered walls, and plans until all have set off.
// It reports the call, the worst tick and the number of ticks, each as the median of the runs.
func BenchmarkOrders(b *testing.B) {
	grid := scatteredGrid(b, 1024, rand.New(rand.NewPCG(1, 1)))
	grid.SetBlockedRect(cells(0, 0, 80, 80), false)
	goal, _ := grid.NearestFree(mid(600, 500), 0.5)
	for _, n := range []int{100, 1000, 5000} {
		for _, order := range []string{"requests", "group", "box", "heap"} {
			b.Run(fmt.Sprint(order, "/", n), func(b *testing.B) {
				s := sceneOn(b, grid, systems.Config{Workers: 1})
				var units []ecs.Entity
				for i := range n {
					row := int(math.Sqrt(float64(n)))
					at := mid(3+i%row, 3+i/row)
					if order == "heap" {
						at = mid(40, 40)
					}
					units = append(units, give(s, s.spawn(at), components.Agent{MaxSpeed: 4}))
				}
				s.plan(1)
				var calls, worst, ticks []float64
				for b.Loop() {
					for _, e := range units {
						s.plugin.Stop(e)
					}
					calls = append(calls, milliseconds(func() {
						for i := 0; order == "requests" && i < n; i++ {
							s.plugin.Request(units[i], components.PathRequest{Goal: goal})
						}
						if order != "requests" {
							s.plugin.MoveGroup(units, systems.GroupOrder{Goal: goal, Formation: map[string]systems.Formation{"box": systems.Box}[order]})
						}
					}))
					var times []float64
					for slices.ContainsFunc(units, func(e ecs.Entity) bool { return !s.answered(e) }) {
						times = append(times, milliseconds(func() { s.plan(1) }))
					}
					worst, ticks = append(worst, slices.Max(times)), append(ticks, float64(len(times)))
				}
				for unit, values := range map[string][]float64{"call-ms": calls, "worst-ms": worst, "ticks": ticks} {
					b.ReportMetric(slices.Sorted(slices.Values(values))[len(values)/2], unit)
				}
			})
		}
	}
}

func milliseconds(run func()) float64 {
	start := time.Now()
	run()
	return time.Since(start).Seconds() * 1000
}

// BenchmarkStaysJoined asks across 1024² maps, with a tower that seals nothing, and one that takes the whole map to tell.
func BenchmarkStaysJoined(b *testing.B) {
	const side = 1024
	for _, ground := range []string{"scattered", "wide", "hexagons", "fences", "maze"} {
		config, radius := nav.GridConfig{Width: side, Height: side}, 0.3
		switch ground {
		case "hexagons":
			config.Hex = nav.HexOddRows
		case "wide":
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
