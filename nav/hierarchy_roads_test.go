package nav_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

// roadLayouts gives the heading of a road at each half cell, from that before.
var roadLayouts = []struct {
	name          string
	roads, length int
	heading       func(rng *rand.Rand, before float64, step int) float64
}{
	{"straight", 14, 400, func(_ *rand.Rand, h float64, _ int) float64 { return math.Round(h/(math.Pi/2)) * math.Pi / 2 }},
	{"diagonal", 14, 400, func(_ *rand.Rand, h float64, _ int) float64 { return (math.Floor(h/(math.Pi/2)) + 0.5) * math.Pi / 2 }},
	{"slanted", 14, 400, func(_ *rand.Rand, h float64, _ int) float64 { return h }},
	{"winding", 10, 400, func(rng *rand.Rand, h float64, _ int) float64 { return h + 0.6*(rng.Float64()-0.5) }},
	{"bordering", 8, 400, func(_ *rand.Rand, h float64, step int) float64 {
		return math.Round(h/(math.Pi/2))*math.Pi/2 + 0.6*math.Cos(float64(step)/5)
	}},
	{"broken", 50, 40, func(rng *rand.Rand, h float64, _ int) float64 { return h + 0.2*(rng.Float64()-0.5) }},
}

// roadWorld has roads of cost 1, one cell wide, on dearer ground. It returns their cells too.
func roadWorld(tb testing.TB, seed uint64, layout, ground int) (w world, roads []nav.Cell) {
	const side = 110
	w = world{Grid: newGrid(tb, nav.GridConfig{Width: side, Height: side, PayOnEntry: seed%3 == 2}), rng: rand.New(rand.NewPCG(seed, 21))}
	w.SetCostRect(w.Bounds(), ground)
	l := roadLayouts[layout]
	for range l.roads {
		from, first := w.cell(), 2*math.Pi*w.rng.Float64()
		if l.name == "bordering" { // it weaves about a line between clusters
			from = cell(from.X/24*24, from.Y/24*24)
		}
		for _, heading := range []float64{first, first + math.Pi} {
			x, y := float64(from.X)+0.5, float64(from.Y)+0.5
			for step := 0; step < l.length && min(x, y) >= 0 && max(x, y) < side; step++ {
				roads = append(roads, cell(int(x), int(y)))
				w.SetCost(cell(int(x), int(y)), 1)
				heading = l.heading(w.rng, heading, step)
				x, y = x+math.Cos(heading)/2, y+math.Sin(heading)/2
			}
		}
	}
	return w, roads
}

func TestHierarchicalKeepsToThinRoads(t *testing.T) {
	t.Parallel()
	for layout, l := range roadLayouts {
		for k, ground := range []int{3, 8, 30, 255} {
			var dearer excess
			for seed := range seeds(1) {
				w, roads := roadWorld(t, 4*seed+uint64(k), layout, ground)
				if err := compareOnRoads(w, roads, &dearer); err != nil {
					t.Fatalf("%s on %d, seed %d: %v", l.name, ground, seed, err)
				}
			}
			if mean := dearer.sum / float64(dearer.n); !(mean <= 0.025) || dearer.worst > 0.12 {
				t.Errorf("%s on %d: %.1f%% dearer in the mean, %.1f%% at worst", l.name, ground, 100*mean, 100*dearer.worst)
			}
		}
	}
}

// compareOnRoads holds long routes, with ends on the roads and off them, against plain Dijkstra.
func compareOnRoads(w world, roads []nav.Cell, dearer *excess) error {
	finder, ref := nav.NewFinder(w.Grid), reference{grid: w.Grid}
	end := func(k int) nav.Cell { return []nav.Cell{w.cell(), roads[w.rng.IntN(len(roads))]}[k%2] }
	for start := range 2 {
		q := nav.Query{From: end(start), Algorithm: nav.Hierarchical}
		dist := ref.flood(sourcesAt([]nav.Cell{q.From})...)
		for k := range 80 {
			if q.To = end(k); max(q.From.X-q.To.X, q.To.X-q.From.X, q.From.Y-q.To.Y, q.To.Y-q.From.Y) <= 48 {
				continue
			}
			route := finder.Search(q)
			if err := ref.check(route); err != nil {
				return fmt.Errorf("%+v: %w", q, err)
			}
			if route.Cells[0] != q.From || route.Cells[len(route.Cells)-1] != q.To {
				return fmt.Errorf("%+v: route %v has the wrong ends", q, route.Cells)
			}
			dearer.add(route.Cost, lowest(dist, []nav.Cell{q.To}))
		}
	}
	return nil
}
