package nav_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func TestAfterAnyEditsEverythingEqualsPlainDijkstra(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(300) {
		w := newWorld(t, seed, 44)
		finder, field, flee := nav.NewFinder(w.Grid), nav.NewField(w.Grid), nav.NewField(w.Grid)
		for round := range 6 {
			for _, err := range []error{w.CheckTables(round == 0), checkSearches(w, finder), checkFields(w, field, flee)} {
				if err != nil {
					t.Fatalf("seed %d, round %d: %v%v", seed, round, err, w)
				}
			}
			for range 1 + w.rng.IntN(3) {
				w.edit()
			}
			if w.rng.IntN(3) == 0 {
				w.Refine()
			}
		}
	}
}

// Widths round a word of the bitmap and a padded row, the longest sides, and distances past 32 bits.
// One grid is loaded with each, under the same finder and fields.
func TestOddShapesAndExtremeCostsEqualPlainDijkstra(t *testing.T) {
	t.Parallel()
	var grid nav.Grid
	finder, field, flee := nav.NewFinder(&grid), nav.NewField(&grid), nav.NewField(&grid)
	for i, size := range [][2]int{{63, 9}, {64, 9}, {65, 9}, {9, 65}, {127, 6}, {128, 6}, {129, 6}, {255, 4}, {1, nav.MaxSide}, {nav.MaxSide, 1}} {
		w := world{newGrid(t, nav.GridConfig{Width: size[0], Height: size[1]}), rand.New(rand.NewPCG(uint64(i), 3)), true, true, false}
		w.SetCostRect(w.Bounds(), []int{nav.MaxCost, 1}[i%2])
		if err := grid.UnmarshalBinary(save(t, w.Grid)); err != nil {
			t.Fatal(err)
		}
		w.Grid = &grid
		for round := range seeds(3) {
			for _, err := range []error{w.CheckTables(false), checkSearches(w, finder), checkFields(w, field, flee)} {
				if err != nil {
					t.Fatalf("%v, round %d: %v", size, round, err)
				}
			}
			for _, cost := range []float64{0.25, nav.MaxLinkCost, nav.MaxLinkCost} {
				w.edit()
				_ = w.AddLink(nav.Link{From: w.cell(), To: w.cell(), Cost: cost}) // an end may be a wall
			}
		}
	}
}

func TestRepairedTablesEqualAFreshBake(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(20) {
		rng := rand.New(rand.NewPCG(seed, 2))
		w := seededWorld(t, seed, rng, nav.GridConfig{Width: 60 + rng.IntN(50), Height: 60 + rng.IntN(20), FourWay: seed%4 == 3})
		w.Reachable(w.cell(), w.cell(), 1)
		w.Reachable(w.cell(), w.cell(), 1.5)
		for round := range 30 {
			for range 1 + rng.IntN(4) {
				w.edit()
			}
			if err := w.CheckTables(false); err != nil {
				t.Fatalf("seed %d, round %d: %v%v", seed, round, err, w)
			}
		}
		// So many edits wear the landmarks out, and Refine then makes them as a fresh bake would.
		for i := range 600 {
			w.SetCost(cell(0, 0), 1+i%2)
			w.Bake()
		}
		for w.Refine() {
			continue
		}
		if err := w.CheckTables(true); err != nil {
			t.Fatalf("seed %d, after Refine: %v", seed, err)
		}
	}
}

type samplerFunc func(nav.Cell) float64

func (f samplerFunc) At(c nav.Cell) float64 { return f(c) }

func checkSearches(w world, finder *nav.Finder) error {
	size, radius := w.size()
	ref := reference{grid: w.Grid, size: size}
	q := nav.Query{Radius: radius, Starts: w.cells([]int{1, 1, 4}[w.rng.IntN(3)])}
	if w.rng.IntN(5) == 0 {
		ref.extra = func(c nav.Cell) float64 { return float64((c.X/3*7+c.Y/2*5)%4) * 1.5 }
		q.Penalty, q.PenaltyWeight = samplerFunc(func(c nav.Cell) float64 { return ref.extra(c) / 2 }), 2
	}
	dist := ref.flood(sourcesAt(q.Starts)...)
	hops := reference{grid: w.Grid, size: size, countHops: true}.flood(sourcesAt(q.Starts)...)
	for range 6 {
		q.Goals = w.cells([]int{1, 1, 5, 60}[w.rng.IntN(4)])
		q.InSight = w.rng.IntN(3) == 0
		q.Within = []float64{0, 0, 0, 0, 1, 2.5, 7, 20}[w.rng.IntN(8)]
		q.Partial, q.NoLandmarks = w.rng.IntN(2) == 0, w.rng.IntN(4) == 0
		status, ends := expectedEnds(ref, dist, q)
		for _, q.Algorithm = range everyAlgorithm() {
			route := finder.Search(plainest(q))
			if route.Status != status || (len(route.Cells) == 0) != (len(ends) == 0) {
				return fmt.Errorf("%+v: got %v %v, want %v", q, route.Status, route.Cells, status)
			}
			if len(ends) == 0 {
				continue
			}
			if !slices.Contains(q.Starts, route.Cells[0]) || !slices.Contains(ends, route.Cells[len(route.Cells)-1]) {
				return fmt.Errorf("%+v: route %v has the wrong ends, want one of %v", q, route.Cells, ends)
			}
			if err := ref.check(route); err != nil {
				return fmt.Errorf("%+v: %w", q, err)
			}
			best, fewest := lowest(dist, ends), lowest(hops, ends)
			var good bool
			switch q.Algorithm {
			case nav.Greedy:
				good = true
			case nav.WeightedAStar:
				good = route.Cost <= 1.5*best+1e-3
			case nav.BreadthFirst:
				good = float64(len(route.AppendSteps(nil))-1) == fewest
			default:
				good = ref.near(route.Cost, best)
			}
			if !good {
				return fmt.Errorf("%+v: route %v costs %v; the best costs %v, the fewest steps are %v", q, route.Cells, route.Cost, best, fewest)
			}
		}
	}
	if from, to := q.Starts[0], q.Goals[0]; len(q.Starts) == 1 && w.Reachable(from, to, radius) == math.IsInf(dist.At(to), 1) {
		return fmt.Errorf("Reachable(%v, %v, %v) is wrong", from, to, radius)
	}
	return nil
}

// plainest gives a single start and goal as From and To, which have short cuts of their own.
func plainest(q nav.Query) nav.Query {
	if len(q.Starts) == 1 && len(q.Goals) == 1 {
		q.From, q.To, q.Starts, q.Goals = q.Starts[0], q.Goals[0], nil, nil
	}
	return q
}

func lowest(d distances, cells []nav.Cell) float64 {
	best := math.Inf(1)
	for _, c := range cells {
		best = min(best, d.At(c))
	}
	return best
}

func inSight(grid *nav.Grid, from nav.Vec, goal nav.Cell) bool {
	hit, blocked := grid.Raycast(from, grid.Center(goal))
	return !blocked || hit.Cell == goal && !hit.Fence
}

// expectedEnds returns the status of a query, and the cells at which its route may end.
func expectedEnds(ref reference, dist distances, q nav.Query) (nav.Status, []nav.Cell) {
	if !slices.ContainsFunc(q.Starts, ref.open) {
		return nav.StartBlocked, nil
	}
	var within, nearest []nav.Cell
	least := math.Inf(1)
	for _, c := range allCells(ref.grid) {
		if math.IsInf(dist.At(c), 1) {
			continue
		}
		for _, goal := range q.Goals {
			gap := cellGap(ref.grid, c, goal)
			if gap <= q.Within && (!q.InSight || gap == 0 || inSight(ref.grid, ref.grid.PointFor(c, q.Radius), goal)) {
				within = append(within, c)
			}
			if gap < least {
				least, nearest = gap, nil
			}
			if gap == least {
				nearest = append(nearest, c)
			}
		}
	}
	switch {
	case len(within) > 0:
		return nav.Found, within
	case q.Partial:
		return nav.Partial, nearest
	case slices.ContainsFunc(q.Goals, ref.open):
		return nav.Unreachable, nil
	}
	return nav.GoalBlocked, nil
}

func checkFields(w world, field, flee *nav.Field) error {
	size, radius := w.size()
	field.Radius, field.Outward, field.Range = radius, w.rng.IntN(2) == 0, []float64{0, 0, 6.3, 20.1}[w.rng.IntN(4)]
	sources := sourcesAt(w.cells(6))
	for i := range sources {
		sources[i].Start = []float64{0, 0, 2.25, -3, 40}[w.rng.IntN(5)]
	}
	ref := reference{grid: w.Grid, size: size, backward: !field.Outward}
	dist := ref.flood(sources...)
	if err := field.Compute(sources...); err != nil {
		return err
	}
	var scaled []nav.Source
	for _, c := range allCells(w.Grid) {
		want := dist.At(c)
		if field.Range > 0 && want > field.Range {
			want = math.Inf(1)
		}
		if !near(field.At(c), want) {
			return fmt.Errorf("field of %v, range %v, size %d: %v is %v, want %v", sources, field.Range, size, c, field.At(c), want)
		}
		if !math.IsInf(want, 1) {
			scaled = append(scaled, nav.Source{Cell: c, Start: -1.6 * want})
			if err := checkDescent(ref, field, sources, c); err != nil {
				return err
			}
		} else if field.Range > 0 {
			scaled = append(scaled, nav.Source{Cell: c, Start: -1.6 * field.Range})
		}
	}
	if c := w.cell(); !math.IsInf(field.At(c), 1) {
		if i, ok := field.Nearest(c); !ok || !near(ref.flood(sources[i]).At(c), dist.At(c)) {
			return fmt.Errorf("source %d of %v is not the nearest to %v", i, sources, c)
		}
	}

	if err := flee.Flee(field, 0); err != nil {
		return err
	}
	ref.backward = true
	dist = ref.flood(scaled...)
	for _, c := range allCells(w.Grid) {
		want := dist.At(c)
		if math.IsInf(field.At(c), 1) {
			want = math.Inf(1)
		}
		if got := flee.At(c); !near(got, want) && !(math.Abs(got-want) < 1e-3) {
			return fmt.Errorf("flee map of %v, range %v, size %d: %v is %v, want %v", sources, field.Range, size, c, got, want)
		}
	}
	return nil
}

// checkDescent checks that the next step from a cell lowers the field by just what it costs.
func checkDescent(ref reference, field *nav.Field, sources []nav.Source, c nav.Cell) error {
	step, ok := field.Next(c)
	if !ok {
		if !slices.Contains(sources, nav.Source{Cell: c, Start: field.At(c)}) {
			return fmt.Errorf("no step from %v, which is no source", c)
		}
		return nil
	}
	cost := ref.step(step.Cell, c)
	if step.Link {
		cost = ref.link(step.Cell, c)
	}
	if !near(field.At(c), field.At(step.Cell)+cost) {
		return fmt.Errorf("step %+v from %v is not on a best route", step, c)
	}
	return nil
}

// One grid is edited from each map into the next, so this tries the repair as well.
func TestEveryFourByFourMap(t *testing.T) {
	for _, fourWay := range []bool{false, true} {
		t.Run(fmt.Sprint("fourWay=", fourWay), func(t *testing.T) {
			t.Parallel()
			grid := newGrid(t, nav.GridConfig{Width: 4, Height: 4, FourWay: fourWay})
			finder, field, cells := nav.NewFinder(grid), nav.NewField(grid), allCells(grid)
			for n := range seeds(1 << 16) {
				for i, c := range cells {
					grid.SetBlocked(c, (n^n>>1)>>i&1 != 0)
				}
				dist := allPairs(reference{grid: grid}, cells)
				for i, from := range cells {
					field.Compute(nav.Source{Cell: from})
					for j, to := range cells {
						route := finder.Find(from, to)
						if route.Status != nav.Found {
							route.Cost = math.Inf(1)
						}
						if !near(route.Cost, dist[i][j]) || !near(field.At(to), dist[i][j]) {
							t.Fatalf("%v to %v: route %v, field %v, want %v%v", from, to, route.Cost, field.At(to), dist[i][j], world{Grid: grid})
						}
					}
				}
			}
		})
	}
}

// allPairs is Floyd-Warshall, which on sixteen cells is quicker than a Dijkstra from each.
func allPairs(ref reference, cells []nav.Cell) (dist [16][16]float64) {
	for i, a := range cells {
		for j, b := range cells {
			if dist[i][j] = math.Inf(1); max(a.X-b.X, b.X-a.X, a.Y-b.Y, b.Y-a.Y) == 1 {
				dist[i][j] = ref.step(a, b)
			}
		}
		if ref.open(a) {
			dist[i][i] = 0
		}
	}
	for k := range dist {
		for i := range dist {
			for j := range dist {
				if through := dist[i][k] + dist[k][j]; through < dist[i][j] {
					dist[i][j] = through
				}
			}
		}
	}
	return dist
}
