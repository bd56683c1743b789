package nav_test

import (
	"math"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
)

func TestGeometryEqualsLookingAtEveryWall(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(100) {
		w := scaledWorld(t, seed)
		for range 40 {
			_, radius := w.size()
			a := w.point()
			b := a.Lerp(w.point(), w.rng.Float64()*w.rng.Float64())
			gap, sampling := lineClearance(w.Grid, a, b), w.CellSize()/20
			disc, ledges := w.Clearance(radius), w.fenced && w.Width()%2 == 0
			if free := w.LineOfSight(a, b, radius); free && (gap < disc-1e-4 || climbs(w.Grid, a, b)) || !free && gap > disc+sampling && !ledges {
				t.Fatalf("seed %d: LineOfSight(%v, %v, %v) is %v with a gap of %v%v", seed, a, b, radius, free, gap, w)
			}
			hit, hits := w.Raycast(a, b)
			hair := 0.0
			if w.Hex() {
				hair = 1e-6 * w.CellSize()
			}
			if hit.Fence && !climbs(w.Grid, a.Lerp(b, -1e-3), hit.Point.Add(b.Sub(a).Scale(1e-3))) && !w.Hex() && a.Sub(b).X*a.Sub(b).Y != 0 ||
				hits && climbs(w.Grid, a, a.Lerp(hit.Point, 0.999)) || !hits && (climbs(w.Grid, a, b) || !w.LineOfSight(a, b, 0)) ||
				hits && !hit.Fence && (clearance(w.Grid, hit.Point) > 1e-9+hair || !w.Blocked(hit.Cell)) ||
				hits && hit.Point != a && lineClearance(w.Grid, a.Lerp(hit.Point, 0.001), a.Lerp(hit.Point, 0.999)) == 0 && a.Sub(b).X*a.Sub(b).Y != 0 {
				t.Fatalf("seed %d: Raycast(%v, %v) is %+v, %v%v", seed, a, b, hit, hits, w)
			}
			wall, found := w.NearestWall(a, 2*w.CellSize())
			if want := clearance(w.Grid, a); found && !near(wall.Dist(a), want) && !(ledges && wall.Dist(a) < want) || !found && want < 2*w.CellSize() {
				t.Fatalf("seed %d: NearestWall(%v) is %v, %v; want a distance of %v%v", seed, a, wall, found, want, w)
			}
		}
	}
}

func TestNearestFreeFitsAndIsNearest(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(100) {
		w := scaledWorld(t, seed)
		for range 10 {
			size, radius := w.size()
			p := w.point().Lerp(w.point(), 1.5)
			least := math.Inf(1)
			for _, c := range allCells(w.Grid) {
				if (&reference{grid: w.Grid, size: size}).open(c) {
					least = min(least, w.PointFor(c, radius).Dist(p))
				}
			}
			free, ok := w.NearestFree(p, radius)
			if ok && (!w.Fits(free, radius) || free.Dist(p) > least+1e-9) || !ok && !math.IsInf(least, 1) {
				t.Fatalf("seed %d: NearestFree(%v, %v) is %v, %v; a cell lies at %v%v", seed, p, radius, free, ok, least, w)
			}
		}
	}
}

func TestRaycast(t *testing.T) {
	grid, _, _ := fixture.Grid(t, ".#../#.../...#")
	for name, c := range map[string]struct {
		from, to nav.Vec
		hit      bool
		want     nav.Hit
	}{
		"clear":               {from: vec(1.5, 1.5), to: vec(3.5, 0.5)},
		"grazing one corner":  {from: vec(1.5, 1.5), to: vec(2.5, 0.5)},
		"a wall":              {vec(0.5, 2.5), vec(3.5, 2.5), true, nav.Hit{Point: vec(3, 2.5), Normal: vec(-1, 0), Cell: cell(3, 2)}},
		"between two corners": {vec(0.5, 0.5), vec(1.5, 1.5), true, nav.Hit{Point: vec(1, 1), Normal: vec(-1, 0), Cell: cell(1, 0)}},
		"the edge":            {vec(2.5, 1), vec(2.5, -1), true, nav.Hit{Point: vec(2.5, 0), Normal: vec(0, 1), Cell: cell(2, -1)}},
		"from a wall":         {vec(1.5, 0.5), vec(2.5, 0.5), true, nav.Hit{Point: vec(1.5, 0.5), Cell: cell(1, 0)}},
	} {
		if got, hit := grid.Raycast(c.from, c.to); hit != c.hit || got != c.want {
			t.Errorf("%s: got %+v, %v", name, got, hit)
		}
	}
}

func TestGeometryRefusesBadNumbers(t *testing.T) {
	for _, hex := range []nav.Hex{nav.Squares, nav.HexOddRows, nav.HexEvenColumns} {
		grid, _, _ := fixture.GridWith(t, nav.GridConfig{Hex: hex}, ".../.../...")
		refusesBadNumbers(t, grid)
		grid.SetFence(cell(0, 0), cell(1, 0), true)
		refusesBadNumbers(t, grid)
	}
}

func refusesBadNumbers(t *testing.T, grid *nav.Grid) {
	t.Helper()
	good := vec(1.5, 1.5)
	for _, x := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e300, -1e300} {
		for _, bad := range []nav.Vec{vec(x, 1), vec(1, x), vec(x, x)} {
			_, inside := grid.CellAt(bad)
			free, found := grid.NearestFree(bad, 0.3)
			if inside || grid.Fits(bad, 0.3) || grid.LineOfSight(good, bad, 0.3) || grid.LineOfSight(bad, good, 0) ||
				grid.LineOfSight(good, bad, 0) || found != bad.Finite() || found && !grid.Fits(free, 0.3) {
				t.Errorf("%v is taken for a place on the grid", bad)
			}
		}
		if _, ok := grid.NearestFree(good, x); ok || grid.Fits(good, x) {
			t.Errorf("radius %v is accepted", x)
		}
	}
}
