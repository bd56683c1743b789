package nav_test

import (
	"math"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
)

func influenceOf(tb testing.TB, g *nav.Grid, emitters ...nav.Emitter) *nav.Influence {
	tb.Helper()
	m := nav.NewInfluence(g)
	if err := m.Add(emitters...); err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestInfluenceSumsFalloffsByWalkingDistance(t *testing.T) {
	for seed := range seeds(60) {
		w := newWorld(t, seed, 30)
		m, want := nav.NewInfluence(w.Grid), map[nav.Cell]float64{}
		for _, at := range w.cells(4) {
			e := nav.Emitter{Cell: at, Strength: w.rng.NormFloat64() * 5, Range: 1 + w.rng.Float64()*15, Falloff: nav.Falloff(w.rng.IntN(3))}
			if err := m.Add(e); err != nil {
				t.Fatal(err)
			}
			dist := reference{grid: w.Grid}.flood(nav.Source{Cell: at})
			for _, c := range allCells(w.Grid) {
				if left := 1 - dist.At(c)/e.Range; left >= 0 {
					want[c] += e.Strength * []float64{left, left * left, 1}[e.Falloff]
				}
			}
		}
		for _, c := range allCells(w.Grid) {
			if math.Abs(m.At(c)-want[c]) > 1e-4 {
				t.Fatalf("seed %d: %v is %v, want %v%v", seed, c, m.At(c), want[c], w)
			}
		}
	}
}

func TestInfluenceGoesRoundAWall(t *testing.T) {
	grid, source, behind := fixture.Grid(t, "S#G/.#./...")
	m := influenceOf(t, grid, nav.Emitter{Cell: source, Strength: 8, Range: 8})
	if way := m.Direction(grid.Center(behind)); m.At(behind) != 2 || way != vec(0, 1) {
		t.Errorf("behind the wall the value is %v and uphill is %v", m.At(behind), way)
	}
}

func TestInfluenceCombinesAndFades(t *testing.T) {
	grid, left, right := fixture.Grid(t, "S.......G")
	own := influenceOf(t, grid, nav.Emitter{Cell: left, Strength: 8, Range: 8})
	enemy := influenceOf(t, grid, nav.Emitter{Cell: right, Strength: 8, Range: 8})
	m := nav.NewInfluence(grid)
	expect := func(what string, c nav.Cell, want float64) {
		t.Helper()
		if !near(m.At(c), want) {
			t.Errorf("%s: %v is %v, want %v", what, c, m.At(c), want)
		}
	}
	m.Tension(own, enemy)
	if front, _ := nav.NewFinder(grid).Best(m, left, 100, 0); front != cell(4, 0) {
		t.Errorf("the front is at %v", front)
	}
	if nearby, _ := nav.NewFinder(grid).Best(m, left, 2, 0); nearby != cell(2, 0) {
		t.Errorf("the best cell within two steps is %v", nearby)
	}
	m.Combine(nav.Term{Map: own, Weight: 1}, nav.Term{Map: enemy, Weight: -1})
	expect("balance", cell(6, 0), -4)
	m.Combine(nav.Term{Map: own, Weight: 1}, nav.Term{Map: m, Weight: 2}, nav.Term{Map: enemy, Weight: math.NaN()})
	expect("itself as a term", cell(6, 0), -6)
	m.Decay(0.5)
	expect("decay", cell(6, 0), -3)
	m.Set(left, 10)
	m.Remember(enemy, 0.5)
	expect("the past", left, 5)
	expect("the present", right, 8)
	m.Clear()
	expect("clear", right, 0)
}

func TestInfluenceReportsBadEmittersAndAddsTheRest(t *testing.T) {
	grid, at, _ := fixture.Grid(t, "S..")
	for _, bad := range []nav.Emitter{
		{Cell: cell(5, 5), Strength: 1, Range: 1}, {Strength: math.NaN(), Range: 1}, {Strength: 1},
		{Strength: 1, Range: math.NaN()}, {Strength: 1, Range: 1, Falloff: 9},
	} {
		m := nav.NewInfluence(grid)
		if err := m.Add(bad, nav.Emitter{Cell: at, Strength: 3, Range: 2}); err == nil || m.At(at) != 3 {
			t.Errorf("%+v: error %v, value %v", bad, err, m.At(at))
		}
	}
}

func TestInfluenceStaysFinite(t *testing.T) {
	m := nav.NewInfluence(newGrid(t, nav.GridConfig{Width: 2, Height: 1}))
	m.Set(cell(0, 0), 2)
	m.Set(cell(1, 0), -2)
	m.Combine(nav.Term{Map: m, Weight: 1e300})
	m.Tension(m, m)
	if m.At(cell(0, 0)) != math.MaxFloat32 || m.At(cell(1, 0)) != -math.MaxFloat32 {
		t.Errorf("got %v and %v", m.At(cell(0, 0)), m.At(cell(1, 0)))
	}
	if m.Combine(nav.Term{Map: m, Weight: 2}, nav.Term{Map: m, Weight: -2}); m.At(cell(0, 0)) != 0 {
		t.Errorf("opposite overflows give %v", m.At(cell(0, 0)))
	}
}
