package main

import (
	"fmt"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func onBothGrids(t *testing.T, play func(t *testing.T, g *game)) {
	for _, hexagons := range []bool{false, true} {
		t.Run(fmt.Sprint("hexagons ", hexagons), func(t *testing.T) {
			g, err := newGame(hexagons)
			if err != nil {
				t.Fatal(err)
			}
			play(t, g)
		})
	}
}

// settle runs until it is the player's turn, and checks each move that is shown.
func (g *game) settle(t *testing.T) {
	t.Helper()
	for !g.playersTurn() && !g.over() {
		for i := 1; g.walker != nil && i < len(g.walk); i++ {
			legal := false
			for step := range g.grid.Steps(g.walk[i-1], 0) {
				legal = legal || step.Cell == g.walk[i]
			}
			if other := g.unitAt(g.walk[i]); !legal || other != nil && other != g.walker && (other.enemy != g.walker.enemy || i == len(g.walk)-1) {
				t.Fatalf("step %d of %v breaks the rules", i, g.walk)
			}
		}
		if err := g.tick(); err != nil {
			t.Fatal(err)
		}
	}
}

func (g *game) pass(t *testing.T) {
	t.Helper()
	if err := g.endTurn(); err != nil {
		t.Fatal(err)
	}
	g.settle(t)
}

func TestAUnitMovesOnlyWithinItsRange(t *testing.T) {
	onBothGrids(t, func(t *testing.T, g *game) {
		knight, start := g.selected, g.selected.cell
		if g.click(nav.Cell{X: 5, Y: 1}); knight.cell != start {
			t.Error("it enters a forest that costs more than it has left")
		}
		if g.click(nav.Cell{X: 4, Y: 1}); knight.cell.X != 4 || knight.points != 2 {
			t.Errorf("after three steps it is %+v", knight)
		}
	})
}

func TestGoblinsHuntDownAPlayerWhoDoesNothing(t *testing.T) {
	onBothGrids(t, func(t *testing.T, g *game) {
		for turn := 0; turn < 20 && !g.over(); turn++ {
			g.pass(t)
		}
		if left := len(g.side(false)); left > 0 {
			t.Errorf("%d units are left", left)
		}
	})
}

func TestAWoundedGoblinRuns(t *testing.T) {
	onBothGrids(t, func(t *testing.T, g *game) {
		goblin := g.side(true)[0]
		goblin.cell, goblin.health = nav.Cell{X: 3, Y: 3}, scared
		g.pass(t)
		if g.pass(t); g.danger.At(goblin.cell) < 4 {
			t.Errorf("after two turns it is at %v", goblin.cell)
		}
	})
}

func TestThePlayerCanWin(t *testing.T) {
	onBothGrids(t, func(t *testing.T, g *game) {
		toGoblins := nav.NewField(g.grid)
		for turn := 0; turn < 40 && !g.over(); turn++ {
			for _, u := range g.side(false) {
				var sources []nav.Source
				for _, goblin := range g.side(true) {
					sources = append(sources, nav.Source{Cell: goblin.cell})
				}
				if err := toGoblins.Compute(sources...); err != nil {
					t.Fatal(err)
				}
				g.click(u.cell)
				best := u.cell
				for _, r := range g.reached {
					if g.victim(u, best) == nil && (g.victim(u, r.Cell) != nil || toGoblins.At(r.Cell) < toGoblins.At(best)) {
						best = r.Cell
					}
				}
				g.click(best)
				if g.settle(t); g.victim(u, u.cell) != nil {
					g.click(g.victim(u, u.cell).cell)
				}
			}
			g.pass(t)
		}
		if slices.ContainsFunc(g.units, func(u *unit) bool { return u.enemy }) {
			t.Errorf("%d goblins and %d units are left", len(g.side(true)), len(g.side(false)))
		}
	})
}
