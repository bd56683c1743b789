package nav_test

import (
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func TestRefineSpendsOnLandmarksWhatSearchesRepay(t *testing.T) {
	// In every tick a shortcut opens, at a new place, and puts landmarks out of use.
	ticksWithAll := func(searches int) (count int) {
		grid := newGrid(t, nav.GridConfig{Width: 120, Height: 60})
		grid.SetBlockedRect(rect(60, 0, 61, 60), true)
		finder := nav.NewFinder(grid)
		for tick := range 40 {
			grid.SetBlocked(cell(60, 59-tick%2*59), true)
			grid.SetBlocked(cell(60, tick%2*59), false)
			if grid.Refine(); grid.ValidLandmarks() == 8 {
				count++
			}
			for range searches {
				finder.Search(nav.Query{From: cell(2, 30), To: cell(117, 30), Algorithm: nav.Dijkstra})
			}
		}
		for grid.Refine() {
			continue
		}
		if grid.ValidLandmarks() != 8 {
			t.Errorf("%d landmarks once the edits have ceased", grid.ValidLandmarks())
		}
		return count
	}
	if idle, busy := ticksWithAll(0), ticksWithAll(14); idle > 4 || busy < 36 {
		t.Errorf("the landmarks were whole in %d of 40 ticks with no searches, and in %d with many", idle, busy)
	}
}

func TestAnAreaPaintedCellByCellCostsWhatARectangleDoes(t *testing.T) {
	area := rect(40, 50, 65, 63)
	cost := func(paint func(*nav.Grid)) int {
		grid := newGrid(t, nav.GridConfig{Width: 200, Height: 200})
		grid.Bake()
		paint(grid)
		return grid.BakeSome(0, -1)
	}
	whole := cost(func(g *nav.Grid) { g.SetBlockedRect(area, true) })
	cells := cost(func(g *nav.Grid) {
		for _, c := range allCells(g) {
			g.SetBlocked(c, area.Contains(c))
		}
	})
	if cells > whole*5/4 {
		t.Errorf("%d work, against %d", cells, whole)
	}
}

func TestLandmarksHeedAWallThatOpensBeneathACoverWhileTheyAreRebuilt(t *testing.T) {
	gap, cart := rect(24, 8, 25, 9), rect(2, 2, 12, 12)
	for when := 0; when < 120; when += 12 {
		g := newGrid(t, nav.GridConfig{Width: 48, Height: 48})
		g.SetBlockedRect(rect(24, 0, 25, 46), true)
		g.SetBlockedRect(rect(0, 20, 20, 21), true)
		g.Cover(gap)
		g.Bake()
		finder := nav.NewFinder(g)
		for tick := range when + 100 {
			if g.Uncover(cart); tick%2 == 0 {
				g.Cover(cart)
			}
			if tick == when {
				g.SetBlockedRect(gap, false)
				g.Uncover(gap)
			}
			g.BakeSome(0, -1)
			g.RefineSome(100)
			for y := 0; y < 48 && tick > when; y += 6 {
				q := nav.Query{From: cell(22, y), To: cell(26, 47-y)}
				got := finder.Search(q).Cost
				if q.Algorithm = nav.Dijkstra; got != finder.Search(q).Cost {
					t.Fatalf("opened in tick %d: in tick %d, %+v costs %v", when, tick, q, got)
				}
			}
		}
	}
}
