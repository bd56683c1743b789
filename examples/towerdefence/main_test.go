package main

import (
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func (g *game) run(seconds int) {
	for range 60 * seconds {
		g.tick()
	}
}

func TestTowersMakeAMazeButCannotSealIt(t *testing.T) {
	g := newGame()
	if g.run(12); g.escaped == 0 || g.killed > 0 {
		t.Fatalf("with no towers, %d escape and %d are killed", g.escaped, g.killed)
	}
	g = newGame()
	for y := range rows { // all in one frame
		g.buildOrSell(nav.Cell{X: 6, Y: y})
	}
	if len(g.towers) != rows-1 {
		t.Fatalf("%d towers stand in a column of %d", len(g.towers), rows)
	}
	g.buildOrSell(nav.Cell{X: 6, Y: 0})
	if !g.mayBuild(nav.Cell{X: 6, Y: rows - 1}) {
		t.Error("the last gap may not be shut although another has been opened")
	}
	if g.run(15); g.escaped > 0 || g.killed < 15 {
		t.Errorf("in the maze, %d escape and %d are killed", g.escaped, g.killed)
	}
}
