package nav_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func bakeIndex(tb testing.TB, grid *nav.Grid) {
	tb.Helper()
	if err := grid.BakeIndex(); err != nil {
		tb.Fatal(err)
	}
}

// walledWorld is a world that starts with walls alone, from single ones to blocks.
func walledWorld(tb testing.TB, seed uint64, largest int) world {
	rng := rand.New(rand.NewPCG(seed, 14))
	config := nav.GridConfig{Width: 1 + rng.IntN(largest), Height: 1 + rng.IntN(largest), FourWay: rng.IntN(4) == 0, PayOnEntry: rng.IntN(3) == 0}
	w := world{Grid: newGrid(tb, config), rng: rng, fenced: rng.IntN(3) == 0}
	longest := []int{1, 3, 9}[rng.IntN(3)]
	for range rng.IntN(2 + w.Width()*w.Height()/(2*longest*longest)) {
		c := w.cell()
		w.SetBlockedRect(rect(c.X, c.Y, c.X+1+rng.IntN(longest), c.Y+1+rng.IntN(longest)).Intersect(w.Bounds()), true)
	}
	w.costly, w.linked = rng.IntN(2) == 0, rng.IntN(2) == 0
	return w
}

// checkFind compares Find with the reference from one start, and counts the routes that the index gave.
func checkFind(w world, finder *nav.Finder, goals int) (found, indexed int, err error) {
	ref, from := reference{grid: w.Grid}, w.cell()
	dist := ref.flood(nav.Source{Cell: from})
	for range goals {
		to := w.cell()
		route := finder.Find(from, to)
		if (route.Status == nav.Found) == math.IsInf(dist.At(to), 1) {
			return 0, 0, fmt.Errorf("%v to %v: %v, but the best costs %v", from, to, route.Status, dist.At(to))
		}
		if route.Status != nav.Found {
			continue
		}
		if err := ref.check(route); err != nil || !near(route.Cost, dist.At(to)) || route.Cells[0] != from || route.Cells[len(route.Cells)-1] != to {
			return 0, 0, errors.Join(fmt.Errorf("%v to %v: %+v, but the best costs %v", from, to, route, dist.At(to)), err)
		}
		if found++; finder.LookUp(from, to) {
			indexed++
		}
	}
	return found, indexed, nil
}

func TestTheIndexEqualsPlainDijkstraUnderEdits(t *testing.T) {
	t.Parallel()
	served, spoilt, rested := 0, 0, 0
	for seed := range seeds(250) {
		w := walledWorld(t, seed, 48)
		bakeIndex(t, w.Grid)
		finder := nav.NewFinder(w.Grid)
		for round := range 7 {
			found, indexed, err := checkFind(w, finder, 40)
			if err != nil || round < 2 && indexed != found {
				t.Fatalf("seed %d, round %d: %d of %d by the index: %v%v", seed, round, indexed, found, err, w)
			}
			if round > 1 && w.Index() == nav.IndexInUse {
				served, spoilt = served+indexed, spoilt+found-indexed
			} else if round > 1 {
				rested++
			}
			for range min(round, 1+w.rng.IntN(3)) {
				w.edit()
			}
			for range w.rng.IntN(3) * 20 {
				w.RefineSome(w.rng.IntN(300))
			}
		}
	}
	if served == 0 || spoilt == 0 || rested == 0 {
		t.Errorf("after edits %d routes came from the index, %d were spoilt, and it rested %d times", served, spoilt, rested)
	}
}

// Runs past 255 cells take several entries of the index.
func TestTheIndexOnLongOpenMaps(t *testing.T) {
	for i, size := range [][2]int{{700, 5}, {4, 600}, {270, 270}} {
		w := world{Grid: newGrid(t, nav.GridConfig{Width: size[0], Height: size[1]}), rng: rand.New(rand.NewPCG(uint64(i), 5))}
		for range 3 {
			w.SetBlocked(w.cell(), true)
		}
		bakeIndex(t, w.Grid)
		if found, indexed, err := checkFind(w, nav.NewFinder(w.Grid), 300); err != nil || indexed != found {
			t.Errorf("%v: %d of %d by the index: %v", size, indexed, found, err)
		}
	}
}

// twoDoors returns two halls with doors at y = 2 and y = 57 between them, and a trip that takes the first.
func twoDoors(t *testing.T) (grid *nav.Grid, from, to nav.Cell) {
	grid = newGrid(t, nav.GridConfig{Width: 80, Height: 60})
	grid.SetBlockedRect(rect(40, 0, 41, 60), true)
	grid.SetBlocked(cell(40, 2), false)
	grid.SetBlocked(cell(40, 57), false)
	return grid, cell(2, 20), cell(77, 20)
}

func TestTheIndexRestsOnlyAfterOneOfItsWallsOpens(t *testing.T) {
	grid, from, to := twoDoors(t)
	door, finder := rect(40, 2, 41, 3), nav.NewFinder(grid)
	expect := func(after string, status nav.IndexStatus, answers bool) {
		t.Helper()
		if got := finder.LookUp(from, to); grid.Index() != status || got != answers {
			t.Fatalf("after %s the index is %v and answers: %v; want %v, %v", after, grid.Index(), got, status, answers)
		}
	}
	expect("nothing", nav.NoIndex, false)
	grid.Cover(door)
	bakeIndex(t, grid)
	expect("a bake with the door shut", nav.IndexInUse, false)
	grid.Uncover(door)
	expect("the door has opened", nav.IndexInUse, true)
	grid.SetBlockedRect(door, true)
	expect("a wall on the route", nav.IndexInUse, false)
	grid.SetBlockedRect(door, false)
	grid.SetCostRect(rect(0, 40, 80, 45), 9)
	_ = grid.AddLink(nav.Link{From: cell(5, 58), To: cell(70, 58), Cost: 30})
	expect("costs and a link off the route", nav.IndexInUse, true)
	view := grid.View()
	if err := grid.UnmarshalBinary(save(t, grid)); err != nil || view.Index() != nav.IndexInUse {
		t.Fatal(err, view.Index())
	}
	expect("a load of the same walls", nav.IndexInUse, true)

	grid.SetBlocked(cell(40, 20), false)
	expect("an opening", nav.IndexResting, false)
	for tick := 0; grid.Index() == nav.IndexResting; tick++ {
		grid.Cover(door)
		grid.Uncover(door)
		grid.Bake()
		if did, _ := grid.RefineSome(100); did > 3000 || tick > 1000 {
			t.Fatalf("call %d of RefineSome(100) did %d", tick, did)
		}
	}
	expect("Refine", nav.IndexInUse, true)
	if route := finder.Find(from, to); route.Cost != 75 || view.Index() != nav.IndexResting {
		t.Errorf("the route costs %v, and the view's index is %v", route.Cost, view.Index())
	}
	grid.DropIndex()
	expect("DropIndex", nav.NoIndex, false)
}

func TestRebakeMakesTheIndexOfALoad(t *testing.T) {
	for seed := range seeds(30) {
		w := walledWorld(t, seed, 60)
		bakeIndex(t, w.Grid)
		for range 5 {
			w.SetBlocked(w.cell(), seed%2 == 0)
		}
		w.Rebake()
		loaded := w.Clone()
		bakeIndex(t, loaded)
		first, second := nav.NewFinder(w.Grid), nav.NewFinder(loaded)
		for range 30 {
			from, to := w.cell(), w.cell()
			if a, b := first.Find(from, to), second.Find(from, to); a.Work != b.Work || !slices.Equal(a.Cells, b.Cells) {
				t.Fatalf("seed %d: %+v and %+v", seed, a, b)
			}
		}
	}
}

func TestBakeIndexGivesUpReportsAndIsCancelled(t *testing.T) {
	if err := new(nav.Grid).BakeIndex(); err == nil {
		t.Error("the zero Grid has an index")
	}
	for rule, config := range map[string]nav.GridConfig{"hexagons": {Hex: nav.HexOddRows}, "Corners": {Corners: nav.CutCorners}, "EqualSteps": {EqualSteps: true}} {
		config.Width, config.Height = 9, 9
		ruled := newGrid(t, config)
		if err := ruled.BakeIndex(); err == nil || !strings.Contains(err.Error(), rule) || ruled.Index() != nav.NoIndex {
			t.Errorf("%s: %v", rule, err)
		}
		indexed, _, _ := twoDoors(t)
		bakeIndex(t, indexed)
		if err := indexed.UnmarshalBinary(save(t, ruled)); err != nil || indexed.Index() != nav.NoIndex {
			t.Errorf("a load with %s leaves the index %v: %v", rule, indexed.Index(), err)
		}
	}
	w := world{Grid: newGrid(t, nav.GridConfig{Width: 400, Height: 400}), rng: rand.New(rand.NewPCG(1, 6))}
	for range 600 {
		w.SetBlocked(w.cell(), true)
	}
	ctx, cancel := context.WithCancel(t.Context())
	var shares []float64
	if err := w.BakeIndexContext(ctx, func(done float64) {
		if shares = append(shares, done); len(shares) == 3 {
			cancel()
		}
	}); !errors.Is(err, context.Canceled) || len(shares) != 3 || w.Index() != nav.NoIndex {
		t.Errorf("cancelled at the third report: %v after %d, and the index is %v", err, len(shares), w.Index())
	}

	grid, _, _ := twoDoors(t)
	for i := range 300 {
		grid.SetBlocked(cell(i*37%80, i*i%59), true)
	}
	shares = nil
	if err := grid.BakeIndexContext(t.Context(), func(done float64) { shares = append(shares, done) }); err != nil ||
		len(shares) < 3 || !slices.IsSorted(shares) || shares[0] != 0 || shares[len(shares)-1] != 1 {
		t.Errorf("progress %v, %v", shares, err)
	}

	for range 40_000 {
		w.SetBlocked(w.cell(), true)
	}
	reports := 0
	err := w.BakeIndexContext(t.Context(), func(float64) { reports++ })
	if !errors.Is(err, nav.ErrIndexTooLarge) || !strings.Contains(err.Error(), "corners") || w.Index() != nav.NoIndex || reports > 10 {
		t.Errorf("clutter: %v after %d slices, and the index is %v", err, reports, w.Index())
	}
}

func TestIndexedAndHierarchicalSearchesAllocateNothing(t *testing.T) {
	grid, from, to := twoDoors(t)
	bakeIndex(t, grid)
	finder, tick := nav.NewFinder(grid), 0
	search := func() {
		tick++
		grid.SetBlocked(cell(24, 50), tick%2 == 0)
		grid.Bake()
		finder.Find(from, to)
		finder.Search(nav.Query{From: from, To: to, Algorithm: nav.Hierarchical})
	}
	for range 50 {
		search()
	}
	if n := testing.AllocsPerRun(50, search); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestTheIndexAndTheHierarchyYieldToOccupiedCellsAndPenalties(t *testing.T) {
	grid, from, to := twoDoors(t)
	bakeIndex(t, grid)
	finder, door := nav.NewFinder(grid), cell(40, 2)
	direct := finder.Find(from, to).Cost
	toll := samplerFunc(func(c nav.Cell) float64 { return map[nav.Cell]float64{door: 500}[c] })
	for _, q := range []nav.Query{{Occupied: nav.Occupied{Blocking: []nav.Cell{door}}}, {Penalty: toll}} {
		q.From, q.To, q.Algorithm = from, to, nav.Dijkstra
		want := finder.Search(q).Cost
		for _, q.Algorithm = range []nav.Algorithm{nav.Auto, nav.Hierarchical} {
			if got := finder.Search(q).Cost; got != want || got <= direct {
				t.Errorf("%+v costs %v, want %v", q, got, want)
			}
		}
	}
}

func TestTheIndexIsRebuiltThoughLandmarksNeverAre(t *testing.T) {
	grid, _, _ := twoDoors(t)
	bakeIndex(t, grid)
	grid.SetBlocked(cell(40, 20), false)
	for tick := 0; grid.Index() == nav.IndexResting; tick++ {
		if tick > 1000 {
			t.Fatal("the index still rests")
		}
		grid.SetCostRect(rect(0, 30, 30, 50), 1+tick%2)
		grid.BakeSome(0, -1)
		grid.RefineSome(200)
	}
}

func TestLandmarksAreRebuiltBesideTheIndex(t *testing.T) {
	w := world{Grid: newGrid(t, nav.GridConfig{Width: 80, Height: 80}), rng: rand.New(rand.NewPCG(1, 7))}
	for range 500 {
		w.SetBlocked(w.cell(), true)
	}
	w.SetBlockedRect(rect(40, 0, 41, 80), true)
	bakeIndex(t, w.Grid)
	all := w.ValidLandmarks()
	w.SetBlockedRect(rect(40, 0, 41, 80), false)
	w.Bake()
	for range 30 {
		w.RefineSome(0)
	}
	if w.ValidLandmarks() == all {
		t.Fatal("the opening has spoilt no landmark")
	}
	for w.ValidLandmarks() < all {
		w.RefineSome(200)
	}
	if w.Index() != nav.IndexResting {
		t.Error("the landmarks have waited for the index")
	}
}

func TestBakeIndexReportsAndIsCancelledWhileItBakesTheGrid(t *testing.T) {
	halls := func() *nav.Grid {
		grid := newGrid(t, nav.GridConfig{Width: 300, Height: 300})
		grid.SetBlockedRect(rect(150, 5, 151, 300), true)
		return grid
	}
	for _, cancelled := range []bool{false, true} {
		grid, midway := halls(), false
		ctx, cancel := context.WithCancel(t.Context())
		err := grid.BakeIndexContext(ctx, func(done float64) {
			if midway = midway || done < 1 && grid.Baked(0); midway && cancelled {
				cancel()
			}
		})
		cancel()
		if !midway || errors.Is(err, context.Canceled) != cancelled || (grid.Index() == nav.NoIndex) != cancelled {
			t.Fatalf("cancelled %v: reported midway %v, the index is %v: %v", cancelled, midway, grid.Index(), err)
		}
		for more := cancelled; more; {
			more = grid.Refine()
		}
		if err := grid.CheckTables(true); err != nil {
			t.Errorf("cancelled %v: %v", cancelled, err)
		}
	}
}
