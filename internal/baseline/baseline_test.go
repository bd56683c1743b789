package baseline_test

import (
	"math"
	"testing"

	"github.com/archenav/arche-nav/internal/baseline"
	"github.com/archenav/arche-nav/internal/fixture"
)

func TestBaselinesAreRightAndAllocateNothing(t *testing.T) {
	for drawing, want := range map[string]float64{"S#./.#./..G": 4, "S../..G": 1 + math.Sqrt2, "S3G": 4, "S#/#G": math.Inf(1)} {
		grid, start, goal := fixture.Grid(t, drawing)
		search := baseline.New(grid)
		var route, flood float64
		allocs := testing.AllocsPerRun(2, func() {
			route = search.AStar(start, goal)
			search.Flood(start)
			flood = search.At(goal)
			search.Flee(-1.2)
		})
		if route != flood || math.Abs(route-want) > 1e-6 || allocs != 0 {
			t.Errorf("%s: A* %v, Dijkstra %v, want %v; %v allocations", drawing, route, flood, want, allocs)
		}
	}
}
