package nav_test

import (
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func (w world) query() (nav.Query, reference) {
	size, radius := w.size()
	ref := reference{grid: w.Grid, size: size}
	q := plainest(nav.Query{
		Starts: w.cells([]int{1, 1, 4}[w.rng.IntN(3)]), Goals: w.cells([]int{1, 1, 9}[w.rng.IntN(3)]), Radius: radius,
		Within: []float64{0, 0, 2.5, 9}[w.rng.IntN(4)], InSight: w.rng.IntN(4) == 0, Partial: w.rng.IntN(2) == 0,
		Algorithm: everyAlgorithm()[w.rng.IntN(8)],
	})
	if w.rng.IntN(4) == 0 {
		ref.extra = func(c nav.Cell) float64 { return float64((c.X/3*7+c.Y/2*5)%4) * 1.5 }
		q.Penalty = samplerFunc(ref.extra)
	}
	return q, ref
}

// inSlices runs a search to its end, with something between its slices.
func inSlices(t *testing.T, finder *nav.Finder, q nav.Query, work int, between func(slice int)) nav.Route {
	t.Helper()
	finder.Start(q)
	for slice := range 20_000 {
		if route := finder.Continue(work); route.Status != nav.Pending {
			return route
		}
		between(slice)
	}
	t.Fatalf("%+v does not end", q)
	return nav.Route{}
}

func TestASlicedSearchIsThePlainOne(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(300) {
		w := newWorld(t, seed, 50)
		plain, sliced := nav.NewFinder(w.Grid), nav.NewFinder(w.Grid)
		for range 6 {
			q, _ := w.query()
			want := plain.Search(q)
			got := inSlices(t, sliced, q, 1+w.rng.IntN(30), func(int) {})
			if got.Status != want.Status || got.Work != want.Work || got.Cost != want.Cost || !slices.Equal(got.Cells, want.Cells) {
				t.Fatalf("seed %d, %+v: got %+v, want %+v", seed, q, got, want)
			}
		}
	}
}

func TestASearchIsRestoredFromItsWork(t *testing.T) {
	for seed := range mixedSeeds(100) {
		w := newWorld(t, seed, 50)
		first, second := nav.NewFinder(w.Grid), nav.NewFinder(w.Grid)
		q, _ := w.query()
		first.Search(q)
		first.Start(q)
		first.Continue(1 + w.rng.IntN(50))
		second.Start(q)
		second.Continue(first.Continue(1 + w.rng.IntN(50)).Work)
		for range 5 {
			if a, b := first.Continue(7), second.Continue(7); a.Status != b.Status || a.Work != b.Work {
				t.Fatalf("seed %d, %+v: %+v and %+v", seed, q, a, b)
			}
		}
	}
}

func TestASlicedSearchAfterTwoEditsIsExact(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(300) {
		w := newWorld(t, seed, 50)
		q, _ := w.query()
		q.Algorithm = []nav.Algorithm{nav.Auto, nav.JPS, nav.AStar, nav.Dijkstra}[seed%4]
		w.BakeSome(q.Radius, -1)
		got := inSlices(t, nav.NewFinder(w.Grid), q, 20, func(slice int) {
			for i := 0; i < 20 && slice == 3; i++ {
				w.edit()
			}
			w.RefineSome(100)
		})
		if want := nav.NewFinder(w.Grid).Search(q); got.Status != want.Status || !near(got.Cost, want.Cost) {
			t.Fatalf("seed %d, %+v: got %+v, want %+v", seed, q, got, want)
		}
	}
}

func TestASlicedSearchEndsWithALegalRouteUnderSteadyEdits(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(600) {
		w := newWorld(t, seed, 60)
		q, ref := w.query()
		route := inSlices(t, nav.NewFinder(w.Grid), q, 40, func(int) {
			w.edit()
			w.BakeSome(q.Radius, -1)
			w.RefineSome(200)
		})
		if len(route.Cells) == 0 {
			if want := nav.NewFinder(w.Grid).Search(q); route.Status != want.Status {
				t.Fatalf("seed %d, %+v: got %v, want %v", seed, q, route.Status, want.Status)
			}
		} else if err := ref.check(route); err != nil {
			t.Fatalf("seed %d, %+v: %v%v", seed, q, err, w)
		}
	}
}

func TestALongSearchKeepsToItsSlicesAmongMovingCovers(t *testing.T) {
	grid, rng := newGrid(t, nav.GridConfig{Width: 200, Height: 200}), rand.New(rand.NewPCG(1, 1))
	covers := make([]nav.Rect, 300)
	move := func(int) {
		for range 30 {
			i, x, y := rng.IntN(len(covers)), 5+rng.IntN(185), 5+rng.IntN(185)
			grid.Uncover(covers[i])
			covers[i] = rect(x, y, x+3, y+3)
			grid.Cover(covers[i])
		}
		grid.BakeSome(0, -1)
	}
	move(0)
	const slice = 4000
	q, count := nav.Query{To: cell(199, 199), Algorithm: nav.Dijkstra}, 0
	route := inSlices(t, nav.NewFinder(grid), q, slice, func(i int) { count = i + 2; move(i) })
	alone, ref := nav.NewFinder(grid).Search(q), reference{grid: grid, size: 1}
	if err := ref.check(route); err != nil || route.Work > alone.Work*3/2 || route.Work > (count+1)*slice || route.Cost > 1.2*alone.Cost {
		t.Errorf("%d work in %d slices for cost %v; alone %d for %v: %v", route.Work, count, route.Cost, alone.Work, alone.Cost, err)
	}
}

func TestAnotherSearchEndsASlicedOne(t *testing.T) {
	finder := nav.NewFinder(newGrid(t, nav.GridConfig{Width: 50, Height: 50}))
	if route := finder.Continue(10); route.Status != nav.Pending {
		t.Errorf("with no search: %+v", route)
	}
	finder.Start(nav.Query{To: cell(49, 49), Algorithm: nav.Dijkstra})
	finder.Continue(10)
	if want := finder.Find(cell(1, 1), cell(1, 40)); !reflect.DeepEqual(finder.Continue(10), want) {
		t.Errorf("got %+v", finder.Continue(10))
	}
	finder.Start(nav.Query{Radius: -1})
	if route := finder.Continue(10); route.Status != nav.Invalid {
		t.Errorf("with a bad radius: %+v", route)
	}
}

func TestASlicedSearchStaysExactWhileLandmarksAreRebuilt(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(300) {
		w := newWorld(t, seed, 50)
		w.Bake()
		for range 150 {
			w.SetBlocked(w.cell(), true)
			w.SetCostRect(rect(0, 0, 2, 2).Intersect(w.Bounds()), 1+w.rng.IntN(9))
			w.Bake()
		}
		q := nav.Query{From: w.cell(), To: w.cell(), Algorithm: nav.AStar}
		got := inSlices(t, nav.NewFinder(w.Grid), q, 10, func(int) { w.RefineSome(3000) })
		if want := nav.NewFinder(w.Grid).Search(q); got.Status != want.Status || !near(got.Cost, want.Cost) {
			t.Fatalf("seed %d, %+v: got %+v, want %+v", seed, q, got, want)
		}
	}
}

func TestAfterReserveTheFirstSearchTakesLittleMemory(t *testing.T) {
	grid := newGrid(t, nav.GridConfig{Width: 400, Height: 400})
	grid.SetBlockedRect(rect(200, 0, 201, 390), true)
	finder := nav.NewFinder(grid)
	finder.Reserve()
	grid.Bake()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	route := finder.Find(cell(0, 0), cell(399, 0))
	if runtime.ReadMemStats(&after); route.Status != nav.Found || after.TotalAlloc-before.TotalAlloc > 400*400 {
		t.Errorf("%v, with %d bytes", route.Status, after.TotalAlloc-before.TotalAlloc)
	}
}
