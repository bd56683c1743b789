package nav_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func TestTheNearestOfManyGoalsInRangeIsExact(t *testing.T) {
	t.Parallel()
	for seed := range seeds(40) {
		w := fillWorld(t, rand.New(rand.NewPCG(seed, 4)), nav.GridConfig{Width: 150, Height: 40})
		for y := 10; y < 40; y += 10 {
			w.SetBlockedRect(rect(y%20, y, 140+y%20, y+1), true)
		}
		ref, finder := reference{grid: w.Grid}, nav.NewFinder(w.Grid)
		q := nav.Query{Starts: []nav.Cell{cell(75, 5)}}
		dist := ref.flood(sourcesAt(q.Starts)...)
		for i := range 4 {
			q.Goals, q.Within, q.InSight = slices.DeleteFunc(w.cells(200), func(c nav.Cell) bool { return c.Y < 14 }), 3, i%2 == 0
			q.Goals = append(q.Goals, cell(0, 39))
			status, ends := expectedEnds(ref, dist, q)
			if route := finder.Search(q); route.Status != status || status == nav.Found && !near(route.Cost, lowest(dist, ends)) {
				t.Fatalf("seed %d: %v for %v, want %v for %v", seed, route.Status, route.Cost, status, lowest(dist, ends))
			}
		}
	}
}

func TestWorkFollowsWhatIsNear(t *testing.T) {
	grid := newGrid(t, nav.GridConfig{Width: 512, Height: 512})
	grid.SetBlockedRect(rect(250, 252, 251, 260), true)
	from, rng := cell(248, 256), rand.New(rand.NewPCG(1, 1))
	var goals []nav.Cell
	for len(goals) < 5000 {
		if c := cell(rng.IntN(512), rng.IntN(512)); max(c.X-from.X, from.X-c.X, c.Y-from.Y, from.Y-c.Y) > 20 {
			goals = append(goals, c)
		}
	}
	for name, c := range map[string]struct {
		query nav.Query
		most  int
	}{
		"JPS":             {nav.Query{To: cell(253, 256), Algorithm: nav.JPS}, 1000},
		"nearest of many": {nav.Query{Goals: goals, Within: 8}, 3 * len(goals)},
		"far sight":       {nav.Query{To: cell(253, 256), Within: 1000, InSight: true}, 10_000},
	} {
		c.query.From = from
		if route := nav.NewFinder(grid).Search(c.query); route.Status != nav.Found || route.Work > c.most {
			t.Errorf("%s: %v after %d of work", name, route.Status, route.Work)
		}
	}
}

func TestARouteFromUnderTheOwnCoverIsAsIfThereWereNone(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(1500) {
		w := newWorld(t, seed, 24)
		size, radius := w.size()
		bare := w.Clone()
		for _, c := range allCells(w.Grid) {
			bare.SetBlocked(c, w.Blocked(c))
		}
		from, grow := w.cell(), func() int { return w.rng.IntN(3) }
		own := rect(from.X-grow(), from.Y-grow(), from.X+1+grow(), from.Y+1+grow())
		w.Cover(own)
		// A way that leaves the cells round the cover and comes back to them is not looked for.
		exact := !w.costly && !w.linked && !w.fenced
		for _, c := range allCells(bare) {
			exact = exact && (!bare.Blocked(c) || !rect(own.Min.X-size, own.Min.Y-size, own.Max.X+size, own.Max.Y+size).Contains(c))
		}
		ref, finder := reference{grid: bare, size: size}, nav.NewFinder(w.Grid)
		dist := ref.flood(nav.Source{Cell: from})
		for _, algorithm := range []nav.Algorithm{nav.Auto, nav.Auto, nav.JPS, nav.AStar} {
			q := nav.Query{
				Starts: []nav.Cell{from}, Goals: w.cells(2), Own: own, Radius: radius, Algorithm: algorithm,
				Within: float64(w.rng.IntN(2) * 3), InSight: w.rng.IntN(2) == 0, Partial: w.rng.IntN(2) == 0,
			}
			status, ends := expectedEnds(ref, dist, q)
			route := finder.Search(q)
			if route.Status != status {
				t.Fatalf("seed %d, %+v: %v, want %v%v", seed, q, route.Status, status, w)
			}
			if len(ends) == 0 {
				continue
			}
			end := route.Cells[len(route.Cells)-1]
			if err := ref.check(route); err != nil || route.Cells[0] != from || !slices.Contains(ends, end) || exact && !near(route.Cost, lowest(dist, ends)) {
				t.Fatalf("seed %d, %+v: %v for %v, want %v: %v%v", seed, q, route.Cells, route.Cost, lowest(dist, ends), err, w)
			}
			line := finder.AppendSmoothLine(nav.Line{}, w.PointFor(from, radius), w.PointFor(end, radius))
			for i, p := range line.Points[1:] {
				if !slices.Contains(line.Links, i) && !slices.Contains(line.Squeezes, i) && !bare.LineOfSight(line.Points[i], p, radius) {
					t.Fatalf("seed %d, %+v: the line %v meets a wall%v", seed, q, line.Points, w)
				}
			}
		}
	}
}

func TestBadAreasGetAStatus(t *testing.T) {
	finder := nav.NewFinder(newGrid(t, nav.GridConfig{Width: 9, Height: 9}))
	for _, c := range []struct {
		area nav.Area
		want nav.Status
	}{
		{nav.Area{Min: vec(2, 2), Max: vec(1, 1)}, nav.Invalid},
		{nav.Area{Min: vec(math.NaN(), 0)}, nav.Invalid},
		{nav.Area{Max: vec(math.Inf(1), 0)}, nav.Invalid},
		{nav.Area{Within: -1}, nav.Invalid},
		{nav.Area{Min: vec(1e300, 0), Max: vec(1e300, 0), Within: 1e300}, nav.OutOfBounds},
		{nav.Area{Min: vec(5, -1e300), Max: vec(1e300, 1e300), Within: 1}, nav.Found},
		{nav.Area{Min: vec(5, 5), Max: vec(5, 5), Within: 1e300}, nav.Found},
		{nav.Area{Min: vec(5, 5), Max: vec(5, 5), Within: 1e-300}, nav.Found},
	} {
		if route := finder.Search(nav.Query{Areas: []nav.Area{c.area}, Own: rect(-9, -9, 99, 2), InSight: true}); route.Status != c.want {
			t.Errorf("%+v: %v", c.area, route.Status)
		}
		finder.AppendSmoothLine(nav.Line{}, vec(0.5, 0.5), nav.Vec{})
	}
}
