package overlay

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
)

// covering returns how many quads hold a point of the screen.
func (r *record) covering(p nav.Vec) (n int) {
	for quad := range slices.Chunk(r.vertices, 4) {
		turns := 0.0
		for k, v := range quad {
			a, b := vec(float64(v.DstX), float64(v.DstY)), vec(float64(quad[(k+1)%4].DstX), float64(quad[(k+1)%4].DstY))
			turns += math.Copysign(1, b.Sub(a).Cross(p.Sub(a)))
		}
		if math.Abs(turns) == 4 {
			n++
		}
	}
	return n
}

func TestHexagonsAreDrawnWhereTheyLie(t *testing.T) {
	for hex := nav.HexOddRows; hex <= nav.HexEvenColumns; hex++ {
		for _, config := range []nav.GridConfig{{Hex: hex, CellSize: 16}, {Hex: hex, CellSize: 20, CellHeight: 16, HexSide: 5, Origin: vec(-30, 20)}} {
			grid, _, _ := fixture.GridWith(t, config, "#.#..#/.##..#/#...#./.#.###/##...#")
			g, rng := newGame(t, grid, Walls), rand.New(rand.NewPCG(1, 1))
			var camera ebiten.GeoM
			camera.Rotate(0.4)
			camera.Scale(3, 2)
			camera.Translate(300, 100)
			drawn := g.shoot(camera)
			lo, hi := grid.Box(grid.Bounds())
			for range 400 {
				p := vec(lo.X+rng.Float64()*(hi.X-lo.X), lo.Y+rng.Float64()*(hi.Y-lo.Y))
				cell, onGrid := grid.CellAt(p)
				if n := drawn.covering(g.frame.project(p)); n > 1 || (n == 1) != (onGrid && grid.Blocked(cell)) {
					t.Fatalf("%+v: %v in cell %v is under %d shapes", config, p, cell, n)
				}
			}
			camera.Scale(0.1, 0.1)
			drawn = g.shoot(camera)
			for i := range 30 {
				if cell := (nav.Cell{X: i % 6, Y: i / 6}); len(drawn.vertices) > 0 || (drawn.fillAt(g.frame.center(cell)).A > 0) != grid.Blocked(cell) {
					t.Fatalf("%+v: from afar, cell %v is drawn as %v", config, cell, drawn.fillAt(g.frame.center(cell)))
				}
			}
		}
	}
}

func TestThinWallsAreDrawnOnceAndLedgesPointDown(t *testing.T) {
	for _, hex := range []nav.Hex{nav.Squares, nav.HexOddRows} {
		grid, _, _ := fixture.GridWith(t, nav.GridConfig{Hex: hex}, "....")
		for _, step := range [][2]int{{0, 1}, {1, 0}, {3, 2}} {
			if err := grid.SetFence(nav.Cell{X: step[0]}, nav.Cell{X: step[1]}, true); err != nil {
				t.Fatal(err)
			}
		}
		g, y := newGame(t, grid, Walls), 40*grid.Center(nav.Cell{}).Y
		drawn := g.shoot(zoom(40))
		ledge := drawn.centers(ledgeInk)
		if len(drawn.centers(fenceInk)) != 1 || !drawn.has(fenceInk, vec(40, y)) || !drawn.has(ledgeInk, vec(120, y)) || len(ledge) != 4 || ledge[2].X <= ledge[1].X {
			t.Errorf("%v: thin walls at %v, and the ledge's lines at %v", hex, drawn.centers(fenceInk), ledge)
		}
		if text := g.shoot(zoom(1)).text(); text != "zoominforfences" {
			t.Errorf("from afar it writes %q", text)
		}
	}
}

func TestSearchesAndJumpsOnHexagonsGoFromCenterToCenter(t *testing.T) {
	grid, start, goal := fixture.GridWith(t, nav.GridConfig{Hex: nav.HexOddRows}, ".S./.../.../.G.")
	g := newGame(t, grid, Search)
	g.Trace(nav.Query{From: start, To: goal})
	drawn, steps := g.shoot(zoom(60)), nav.NewFinder(grid).Find(start, goal).AppendSteps(nil)
	for k, cell := range steps[1:] {
		if !drawn.has(textInk, grid.Center(cell).Lerp(grid.Center(steps[k]), 0.5).Scale(60)) {
			t.Errorf("the step to %v is not drawn", cell)
		}
	}
	g.Layers = All
	if n := testing.AllocsPerRun(3, func() { g.shoot(zoom(60)) }); n != 0 {
		t.Errorf("%v allocations a frame", n)
	}
	grid, _, _ = fixture.GridWith(t, nav.GridConfig{Hex: nav.HexOddColumns}, "./././.")
	drawn = newGame(t, grid, JumpDistances).shoot(zoom(60))
	if below := drawn.centers(faintInk)[0].Sub(grid.Center(nav.Cell{}).Scale(60)); drawn.text() != "3"+"12"+"21"+"3" || below.Dist(vec(0, 20)) > 1 {
		t.Errorf("distances down a column: %q, the first at %v from its centre", drawn.text(), below)
	}
}
