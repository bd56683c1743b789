package nav_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
)

func TestARangeOfFiveUnderEachRules(t *testing.T) {
	for config, want := range map[nav.GridConfig]int{{}: 73, {EqualSteps: true}: 121, {FourWay: true}: 61, {Hex: nav.HexOddRows}: 91, {Hex: nav.HexEvenColumns}: 91} {
		config.Width, config.Height = 13, 13
		if got := len(nav.NewFinder(newGrid(t, config)).MoveRange(cell(6, 6), 5, 0)); got != want {
			t.Errorf("%+v: %d cells, want %d", config, got, want)
		}
	}
}

func TestPayOnEntryKeepsAUnitWithTwoPointsOutOfAForestOfThree(t *testing.T) {
	grid, start, _ := fixture.GridWith(t, nav.GridConfig{PayOnEntry: true}, "S3")
	finder := nav.NewFinder(grid)
	if in, out := len(finder.MoveRange(start, 2, 0)), len(finder.MoveRange(cell(1, 0), 1, 0)); in != 1 || out != 2 {
		t.Errorf("the range has %d cells from outside, and %d from inside", in, out)
	}
}

func TestWhichCornersADiagonalPasses(t *testing.T) {
	for corners := range nav.SqueezeCorners + 1 {
		for walls, drawing := range []string{"S./.G", "S#/.G", "S#/#G"} {
			grid, start, goal := fixture.GridWith(t, nav.GridConfig{Corners: corners, EqualSteps: true}, drawing)
			finder := nav.NewFinder(grid)
			if cost := finder.Find(start, goal).Cost; (cost == 1) != (walls <= int(corners)) {
				t.Errorf("%v past %d walls costs %v", corners, walls, cost)
			}
			if grid.SetFence(cell(1, 0), goal, true); finder.Find(start, goal).Cost == 1 {
				t.Errorf("%v past %d walls slips past a fence", corners, walls)
			}
		}
	}
}

func TestRoutesOfEqualStepsLookStraight(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, config := range everyRules() {
		if config.Width, config.Height = 70, 60; !config.EqualSteps && config.Hex == nav.Squares {
			continue
		}
		w := world{Grid: newGrid(t, config), rng: rng}
		finder := nav.NewFinder(w.Grid)
		for _, algorithm := range []nav.Algorithm{nav.Auto, nav.Auto, nav.JPSPlus, nav.JPS, nav.AStar, nav.Dijkstra} {
			from, to := w.cell(), w.cell()
			steps := finder.Search(nav.Query{From: from, To: to, Algorithm: algorithm}).AppendSteps(nil)
			finder.MoveRange(from, 200, 0)
			for _, c := range finder.RouteTo(to).AppendSteps(steps) {
				if p := w.Center(c); p.OnSegment(w.Center(from), w.Center(to)).Dist(p) > 0.5+1e-9 || len(steps) != 1+w.Distance(from, to) {
					t.Fatalf("%+v, %v: a route from %v to %v strays to %v", config, algorithm, from, to, c)
				}
			}
		}
	}
}

func TestAFieldOnHexagonsLeadsNearlyStraight(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for hex := nav.HexOddRows; hex <= nav.HexEvenColumns; hex++ {
		w := newGrid(t, nav.GridConfig{Width: 80, Height: 80, Hex: hex})
		field, awayFromEdges := nav.NewField(w), func() nav.Cell { return nav.Cell{X: 15 + rng.IntN(50), Y: 15 + rng.IntN(50)} }
		for range 10 {
			to := awayFromEdges()
			field.Compute(nav.Source{Cell: to})
			for range 50 {
				from := awayFromEdges()
				for step, more := field.Next(from); more; step, more = field.Next(step.Cell) {
					if p := w.Center(step.Cell); p.OnSegment(w.Center(from), w.Center(to)).Dist(p) > 2 {
						t.Fatalf("%v: the walk from %v to %v strays to %v", hex, from, to, step.Cell)
					}
				}
			}
		}
	}
}

// The centres are where Tiled draws the tiles of a map of 32×28 with a side of 14.
func TestHexagonsLieWhereTiledPutsThem(t *testing.T) {
	for hex, want := range map[nav.Hex][2]nav.Vec{
		nav.HexOddRows: {vec(16, 14), vec(128, 35)}, nav.HexEvenRows: {vec(32, 14), vec(112, 35)},
		nav.HexOddColumns: {vec(16, 14), vec(85, 56)}, nav.HexEvenColumns: {vec(16, 28), vec(85, 42)},
	} {
		origin := vec(-50, 7)
		w := world{Grid: newGrid(t, nav.GridConfig{Width: 5, Height: 4, Hex: hex, CellSize: 32, CellHeight: 28, HexSide: 14, Origin: origin})}
		if got := [2]nav.Vec{w.Center(cell(0, 0)).Sub(origin), w.Center(cell(3, 1)).Sub(origin)}; got != want {
			t.Errorf("%v: centres %v, want %v", hex, got, want)
		}
		for _, c := range allCells(w.Grid) {
			for side := range w.Sides(c) {
				inside, _ := w.CellAt(side.A.Lerp(w.Center(c), 0.01))
				beyond, ok := w.CellAt(side.A.Lerp(side.B, 0.1).Lerp(w.Center(c), -0.01))
				if inside != c || ok != w.Bounds().Contains(side.To) || ok && (beyond != side.To || w.Distance(c, beyond) != 1) {
					t.Fatalf("%v: %+v lies between %v and %v", hex, side, inside, beyond)
				}
			}
		}
	}
}

func TestWhatCannotWorkIsRefused(t *testing.T) {
	for config, want := range map[nav.GridConfig]string{
		{Corners: 3}: "corners", {Hex: 5}: "layout", {Hex: nav.HexOddRows, FourWay: true}: "FourWay",
		{HexSide: 1}: "set Hex", {Hex: nav.HexOddRows, HexSide: 9}: "HexSide", {Hex: nav.HexOddRows, HexSide: math.NaN()}: "HexSide",
	} {
		config.Width, config.Height = 3, 3
		if _, err := nav.NewGrid(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: error %v, want one about %s", config, err, want)
		}
	}
	squares, hexagons := newGrid(t, nav.GridConfig{Width: 9, Height: 9}), newGrid(t, nav.GridConfig{Width: 9, Height: 9, Hex: nav.HexOddRows})
	for _, to := range []nav.Cell{cell(0, 0), cell(1, 1), cell(2, 0), cell(-1, 0)} {
		for _, grid := range []*nav.Grid{squares, hexagons} {
			if version := grid.Version(); grid.SetFence(cell(0, 0), to, true) == nil || grid.Version() != version {
				t.Errorf("a fence to %v is accepted", to)
			}
		}
	}
	finder, field := nav.NewFinder(hexagons), nav.NewField(hexagons)
	field.Radius = 0.6
	if err := field.Compute(nav.Source{Cell: cell(4, 4)}); err == nil || !strings.Contains(err.Error(), "hexagon") {
		t.Errorf("a field for agents wider than a hexagon: error %v", err)
	}
	if status := finder.Search(nav.Query{From: cell(4, 4), To: cell(5, 5), Radius: 0.6}).Status; status != nav.Invalid {
		t.Errorf("a route for an agent wider than a hexagon is %v", status)
	}
}

func TestAPreviewNeedsAMoveRangeOfTheGridAsItIs(t *testing.T) {
	grid, start, goal := fixture.Grid(t, "S.G.#")
	finder := nav.NewFinder(grid)
	expect := func(when string, c nav.Cell, want nav.Status) {
		t.Helper()
		if route := finder.RouteTo(c); route.Status != want {
			t.Errorf("%s, the route to %v is %v, want %v", when, c, route.Status, want)
		}
	}
	expect("at first", goal, nav.Invalid)
	finder.MoveRangeAmong(start, 2, 0, nav.Occupied{Passable: []nav.Cell{{X: 1}}})
	for x, want := range []nav.Status{nav.Found, nav.GoalBlocked, nav.Found, nav.Unreachable, nav.GoalBlocked, nav.OutOfBounds} {
		expect("after a range", cell(x, 0), want)
	}
	finder.Find(start, goal)
	expect("after a search", goal, nav.Invalid)
	finder.MoveRange(start, 2, 0)
	grid.SetFence(start, cell(1, 0), true)
	expect("after an edit", goal, nav.Invalid)
}

func TestATurnAllocatesNothingOnceWarm(t *testing.T) {
	for _, config := range []nav.GridConfig{{EqualSteps: true}, {Hex: nav.HexOddRows}} {
		w := mixedWorld(t, config, mixes-1, 1)
		finder, others := nav.NewFinder(w.Grid), nav.Occupied{Blocking: w.cells(5), Passable: w.cells(5)}
		cells, steps := slices.DeleteFunc(allCells(w.Grid), w.Blocked), 0
		turn := func() {
			for _, from := range cells[:5] {
				for _, r := range finder.MoveRangeAmong(from, 9, 0, others) {
					finder.RouteTo(r.Cell)
				}
				finder.Search(nav.Query{From: from, To: cells[len(cells)-1], Occupied: others, Partial: true})
				for range w.Steps(from, 0) {
					steps++
				}
			}
		}
		if n := testing.AllocsPerRun(2, turn); n != 0 || steps == 0 {
			t.Errorf("%+v: %v allocations", config, n)
		}
	}
}

func TestAFenceIsRepairedLocally(t *testing.T) {
	for _, config := range []nav.GridConfig{{}, {Corners: nav.SqueezeCorners, EqualSteps: true}, {Hex: nav.HexOddColumns}} {
		config.Width, config.Height = 384, 384
		w := world{Grid: newGrid(t, config), rng: rand.New(rand.NewPCG(1, 1))}
		for range 3000 {
			c := w.cell()
			w.SetBlockedRect(rect(c.X, c.Y, c.X+2, c.Y+2).Intersect(w.Bounds()), true)
		}
		w.SetBlockedRect(rect(99, 99, 103, 102), false)
		whole := w.BakeSome(0, -1)
		for i, step := range [][2]int{{0, 1}, {1, 0}, {0, 1}, {1, 0}} { // a ledge, a thin wall, a ledge, nothing
			w.SetFence(cell(100+step[0], 100), cell(100+step[1], 100), i < 2)
			if work := w.BakeSome(0, -1); work == 0 || work > whole/50 {
				t.Errorf("%+v: edit %d takes %d units of work, and the whole bake %d", config, i, work, whole)
			}
		}
	}
}
