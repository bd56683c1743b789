package main

import "testing"

func TestTheHordeSurroundsThePlayerAndABlastClearsIt(t *testing.T) {
	g := newGame()
	start, _ := g.plugin.Position(g.player)
	run := func(seconds float64) (near int) {
		for range int(seconds * 144) {
			g.plugin.Advance(&g.world, 1.0/144)
		}
		for _, e := range g.horde {
			if at, _ := g.plugin.DrawPosition(e); at.Dist(start) < 2*tile {
				near++
			}
		}
		return near
	}
	if near := run(10); len(g.horde) != hordeSize || near < 12 || g.bitten == 0 {
		t.Fatalf("%d of %d are near, and have bitten for %d ticks", near, len(g.horde), g.bitten)
	}
	g.blast()
	if near := run(0.4); near > 0 {
		t.Errorf("%d are still near after a blast", near)
	}
	if at, _ := g.plugin.Position(g.player); run(3) < 12 || at != start {
		t.Errorf("they have not come back, or have pushed the player to %v", at)
	}
}
