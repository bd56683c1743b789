package nav_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

// longWorld has room for routes that are too long for Hierarchical to search exactly.
func longWorld(tb testing.TB, seed uint64) world {
	rng := rand.New(rand.NewPCG(seed, 15))
	config := nav.GridConfig{Width: 70 + rng.IntN(80), Height: 1 + rng.IntN(52), FourWay: rng.IntN(4) == 0}
	if rng.IntN(2) == 0 {
		config.Width, config.Height = config.Height, config.Width
	}
	return seededWorld(tb, seed, rng, config)
}

// excess collects by how much routes are dearer than the best.
type excess struct {
	sum, worst float64
	inexact, n int
}

func (e *excess) add(cost, best float64) {
	e.sum, e.worst, e.n = e.sum+cost/best-1, max(e.worst, cost/best-1), e.n+1
	if !near(cost, best) {
		e.inexact++
	}
}

func checkHierarchical(w world, finder *nav.Finder, dearer *excess) error {
	size, radius := w.size()
	ref := reference{grid: w.Grid, size: size}
	around := func(c nav.Cell) []nav.Cell {
		return []nav.Cell{c, cell(max(c.X-9, 0), max(c.Y-4, 0)), cell(c.X, max(c.Y-13, 0))}[:[]int{1, 1, 3}[w.rng.IntN(3)]]
	}
	q := nav.Query{Radius: radius, Starts: around(w.cell()), Algorithm: nav.Hierarchical}
	dist := ref.flood(sourcesAt(q.Starts)...)
	for range 12 {
		q.Goals, q.Within, q.Partial = around(w.cell()), []float64{0, 0, 0, 2.5}[w.rng.IntN(4)], w.rng.IntN(4) == 0
		status, ends := expectedEnds(ref, dist, q)
		route := finder.Search(plainest(q))
		if route.Status != status {
			return fmt.Errorf("%+v: got %v, want %v", q, route.Status, status)
		}
		if len(ends) == 0 {
			continue
		}
		if !slices.Contains(q.Starts, route.Cells[0]) || !slices.Contains(ends, route.Cells[len(route.Cells)-1]) {
			return fmt.Errorf("%+v: route %v has the wrong ends", q, route.Cells)
		}
		if err := ref.check(route); err != nil {
			return fmt.Errorf("%+v: %w", q, err)
		}
		if best := lowest(dist, ends); best > 48 {
			dearer.add(route.Cost, best)
		} else if !near(route.Cost, best) {
			return fmt.Errorf("%+v: a short route costs %v, want %v", q, route.Cost, best)
		}
	}
	return nil
}

func TestHierarchicalHoldsAgainstPlainDijkstraUnderEdits(t *testing.T) {
	t.Parallel()
	var dearer excess
	for seed := range mixedSeeds(45) {
		w := longWorld(t, seed)
		finder := nav.NewFinder(w.Grid)
		for round := range 5 {
			if err := checkHierarchical(w, finder, &dearer); err != nil {
				t.Fatalf("seed %d, round %d: %v%v", seed, round, err, w)
			}
			for range 1 + w.rng.IntN(4) {
				w.edit()
				w.BakeHierarchy(0, w.rng.IntN(3000))
			}
		}
	}
	if mean := dearer.sum / float64(dearer.n); dearer.inexact == 0 || !(mean < 0.025) {
		t.Errorf("%d of %d routes are not the cheapest; they are %.3f dearer in the mean", dearer.inexact, dearer.n, mean)
	}
}

func TestARepairedHierarchyIsAFreshOneAfterRebake(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(25) {
		w := longWorld(t, seed)
		for range 12 {
			w.BakeHierarchy(0, []int{-1, 500, 5000}[w.rng.IntN(3)])
			w.edit()
		}
		for range 20 {
			w.Uncover(w.Bounds())
		}
		w.Rebake()
		first, second := nav.NewFinder(w.Grid), nav.NewFinder(w.Clone())
		for range 30 {
			q := nav.Query{From: w.cell(), To: w.cell(), Algorithm: nav.Hierarchical}
			if a, b := first.Search(q), second.Search(q); a.Work != b.Work || a.Cost != b.Cost || !slices.Equal(a.Cells, b.Cells) {
				t.Fatalf("seed %d: %+v and %+v", seed, a, b)
			}
		}
	}
}

func TestASlicedHierarchicalSearchEndsWhateverIsEdited(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(40) {
		w := longWorld(t, seed)
		plain, sliced := nav.NewFinder(w.Grid), nav.NewFinder(w.Grid)
		w.BakeHierarchy(0, -1)
		for _, edits := range []int{0, 0, 0, 1, 2, math.MaxInt} {
			q, slice := nav.Query{From: w.cell(), To: w.cell(), Algorithm: nav.Hierarchical}, 30
			if edits > 0 {
				slice = 100
			}
			got := inSlices(t, sliced, q, slice, func(slice int) {
				if slice < edits {
					w.edit()
				}
			})
			want := plain.Search(q)
			if err := (&reference{grid: w.Grid}).check(got); err != nil || got.Status != want.Status ||
				edits == 0 && (got.Work != want.Work || !slices.Equal(got.Cells, want.Cells)) {
				t.Fatalf("seed %d, %d edits: got %+v, want %+v: %v", seed, edits, got, want, err)
			}
		}
	}
}

// hillyGrid returns smooth bands of cost, with lakes.
func hillyGrid(tb testing.TB, side int) *nav.Grid {
	grid := newGrid(tb, nav.GridConfig{Width: side, Height: side})
	for _, c := range allCells(grid) {
		x, y := float64(c.X), float64(c.Y)
		height := math.Sin(x/17+math.Sin(y/29)) + math.Sin(y/13+2*math.Sin(x/41))
		grid.SetCost(c, int(height+3.1))
		grid.SetBlocked(c, height < -1.7)
	}
	grid.Bake()
	return grid
}

func TestTheHierarchyIsCheapToSearchAndToRepair(t *testing.T) {
	t.Parallel()
	w := world{Grid: hillyGrid(t, 264), rng: rand.New(rand.NewPCG(2, 7))}
	built := 0
	for !w.HierarchyBaked(0) {
		did := w.BakeHierarchy(0, 5000)
		if built += did; did > 7000 {
			t.Fatalf("a slice of 5,000 did %d", did)
		}
	}
	finder := nav.NewFinder(w.Grid)
	compare := func(when string) {
		var dearer excess
		exact, abstract := 0, 0
		for range 60 {
			q := nav.Query{From: w.cell(), To: w.cell()}
			if best := finder.Search(q); best.Cost > 0 {
				q.Algorithm = nav.Hierarchical
				route := finder.Search(q)
				dearer.add(route.Cost, best.Cost)
				exact, abstract = exact+best.Work, abstract+route.Work
			}
		}
		if dearer.sum > 0.025*float64(dearer.n) || dearer.worst > 0.12 || 3*abstract > exact {
			t.Errorf("%s: %+v, for work of %d against %d", when, dearer, abstract, exact)
		}
	}
	compare("when new")
	w.SetBlocked(cell(130, 130), !w.Blocked(cell(130, 130)))
	if did := w.BakeHierarchy(0, 1<<30); did*80 > built {
		t.Errorf("the repair of one cell took %d, and the whole %d", did, built)
	}
	// The estimates must learn of a shortcut at once, and not only by Refine.
	for x := range w.Width() {
		w.SetBlocked(cell(x, 100), false)
		w.SetCost(cell(x, 100), 1)
		w.Bake()
	}
	compare("with a new road")
}

func TestTooManyLinksInOneClusterAreSearchedExactly(t *testing.T) {
	w := world{Grid: hillyGrid(t, 100), rng: rand.New(rand.NewPCG(3, 7))}
	for i := range 100 {
		_ = w.AddLink(nav.Link{From: cell(30+i%10, 30+i/10), To: w.cell(), Cost: 150})
	}
	finder := nav.NewFinder(w.Grid)
	for range 30 {
		q := nav.Query{From: w.cell(), To: w.cell()}
		want := finder.Search(q).Cost
		if q.Algorithm = nav.Hierarchical; finder.Search(q).Cost != want {
			t.Fatalf("%+v costs %v, want %v", q, finder.Search(q).Cost, want)
		}
	}
}
