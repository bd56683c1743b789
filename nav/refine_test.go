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
