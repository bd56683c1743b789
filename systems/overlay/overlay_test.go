package overlay

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"
	"pgregory.net/rapid"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// record is a target that keeps a frame's geometry.
type record struct {
	vertices []ebiten.Vertex
	batches  int
	picture  *image.RGBA
	place    ebiten.GeoM
}

func (r *record) drawQuads(vertices []ebiten.Vertex) {
	r.vertices, r.batches = append(r.vertices, vertices...), r.batches+1
}

func (r *record) drawPicture(picture *image.RGBA, place ebiten.GeoM) {
	r.picture, r.place = picture, place
}

// centers returns the middle of each quad of a colour.
func (r *record) centers(ink color.NRGBA) (centers []nav.Vec) {
	channel := func(c float32) uint8 { return uint8(c*255 + 0.5) }
	for quad := range slices.Chunk(r.vertices, 4) {
		if v := quad[0]; ink == (color.NRGBA{channel(v.ColorR), channel(v.ColorG), channel(v.ColorB), channel(v.ColorA)}) {
			centers = append(centers, vec(float64(v.DstX+quad[2].DstX)/2, float64(v.DstY+quad[2].DstY)/2))
		}
	}
	return centers
}

func (r *record) has(ink color.NRGBA, center nav.Vec) bool {
	return slices.ContainsFunc(r.centers(ink), func(p nav.Vec) bool { return p.Dist(center) < 0.01 })
}

// text returns the glyphs drawn, without spaces and shadows.
func (r *record) text() string {
	var text []byte
	for quad := range slices.Chunk(r.vertices, 4) {
		if quad[0].SrcY == 0 && quad[0].ColorG > 0 {
			text = append(text, ' '+byte(quad[0].SrcX/(glyphWidth+1)))
		}
	}
	return string(text)
}

// fillAt returns the colour that the picture of the cells gives a point of the screen.
func (r *record) fillAt(p nav.Vec) color.RGBA {
	inverse := r.place
	inverse.Invert()
	x, y := inverse.Apply(p.X, p.Y)
	return r.picture.RGBAAt(int(math.Floor(x)), int(math.Floor(y)))
}

func vec(x, y float64) nav.Vec { return nav.Vec{X: x, Y: y} }

func zoom(pixels float64) (camera ebiten.GeoM) {
	camera.Scale(pixels, pixels)
	return camera
}

const distanceID, influenceID components.FieldID = 1, 2

type game struct {
	*Overlay
	world  ecs.World
	plugin *systems.Plugin
	drawn  record
}

func newGame(tb testing.TB, grid *nav.Grid, layers Layer) *game {
	fields := []systems.Field{systems.DistanceField{ID: distanceID, FleeFactor: -1.2}, systems.InfluenceField{ID: influenceID, Range: 3}}
	g := &game{world: ecs.NewWorld(), plugin: systems.New(grid, systems.Config{Fields: fields, Budget: -1})}
	g.plugin.Initialize(&g.world)
	tb.Cleanup(func() { g.plugin.Finalize(&g.world) })
	g.Overlay = New(g.plugin)
	g.Layers = layers
	return g
}

func gameOn(tb testing.TB, rows string, layers Layer) *game {
	grid, _, _ := fixture.Grid(tb, rows)
	return newGame(tb, grid, layers)
}

func (g *game) walker(from, to nav.Vec) ecs.Entity {
	position, agents := components.Position(from), generic.NewMap3[components.Position, components.Agent, components.PathRequest](&g.world)
	return agents.NewWith(&position, &components.Agent{MaxSpeed: 4}, &components.PathRequest{Goal: to})
}

func (g *game) source(at nav.Vec, strength float64) {
	position, sources := components.Position(at), generic.NewMap2[components.Position, components.FieldSource](&g.world)
	sources.NewWith(&position, &components.FieldSource{Fields: distanceID | influenceID, Strength: strength})
}

// shoot draws a frame of 800×600 pixels.
func (g *game) shoot(camera ebiten.GeoM) *record {
	g.drawn = record{vertices: g.drawn.vertices[:0]}
	g.render(&g.drawn, image.Rect(0, 0, 800, 600), &g.world, camera)
	return &g.drawn
}

func TestWallsLieWhereAnyCameraPutsThem(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		grid, err := nav.NewGrid(nav.GridConfig{Width: 30, Height: 20, CellSize: 16, CellHeight: 8, Origin: vec(-240, -80)})
		if err != nil {
			r.Fatal(err)
		}
		for _, i := range rapid.SliceOfN(rapid.IntRange(0, 599), 100, 100).Draw(r, "walls") {
			grid.SetBlocked(nav.Cell{X: i % 30, Y: i / 30}, true)
		}
		var camera ebiten.GeoM
		camera.Rotate(rapid.Float64Range(0, 7).Draw(r, "angle"))
		camera.Scale(rapid.Float64Range(0.2, 9).Draw(r, "zoom"), rapid.SampledFrom([]float64{-2, 0.5, 6}).Draw(r, "zoom y"))
		camera.Translate(rapid.Float64Range(0, 800).Draw(r, "x"), 300)
		g := newGame(t, grid, Walls)
		drawn := g.shoot(camera)
		for i := range 600 {
			cell := nav.Cell{X: i % 30, Y: i / 30}
			if p := g.frame.center(cell); g.frame.shows(p, 0) && (drawn.fillAt(p).A > 0) != grid.Blocked(cell) {
				r.Fatalf("cell %v is drawn as %v", cell, drawn.fillAt(p))
			}
		}
	})
}

func TestWallsFollowEditsObstaclesAndLoads(t *testing.T) {
	g := gameOn(t, "....", Walls)
	grid := g.plugin.Grid(0)
	other, _, _ := fixture.Grid(t, "..#.")
	saved, err := other.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	for x, block := range []func(){
		func() { grid.SetBlocked(nav.Cell{}, true) },
		func() { grid.Cover(nav.Rect{Min: nav.Cell{X: 1}, Max: nav.Cell{X: 2, Y: 1}}) },
		func() { err = grid.UnmarshalBinary(saved) },
	} {
		p := vec(float64(x*10+5), 5)
		before := g.shoot(zoom(10)).fillAt(p)
		block()
		if first, second := g.shoot(zoom(10)).fillAt(p), g.shoot(zoom(10)).fillAt(p); before.A != 0 || first.A == 0 || second != first || err != nil {
			t.Errorf("cell %d was %v, then %v and %v; error %v", x, before, first, second, err)
		}
	}
}

func TestCostsAreShadedAndNumberedUpClose(t *testing.T) {
	g := gameOn(t, ".29#", Costs)
	drawn := g.shoot(zoom(10))
	plain, cheap, dear, wall := drawn.fillAt(vec(5, 5)), drawn.fillAt(vec(15, 5)), drawn.fillAt(vec(25, 5)), drawn.fillAt(vec(35, 5))
	if plain.A != 0 || wall.A != 0 || cheap.A == 0 || dear.A <= cheap.A || drawn.text() != "" {
		t.Errorf("fills %v %v %v %v, text %q", plain, cheap, dear, wall, drawn.text())
	}
	if text := g.shoot(zoom(40)).text(); text != "29" {
		t.Errorf("up close it writes %q", text)
	}
}

func TestJumpPointsAndDistances(t *testing.T) {
	g := gameOn(t, "...../..#../.....", JumpPoints)
	want := []nav.Vec{vec(1.5, 0.5), vec(3.5, 0.5), vec(1.5, 2.5), vec(3.5, 2.5)}
	drawn := g.shoot(zoom(8))
	if got := drawn.centers(jumpInk); len(got) != 4 || slices.ContainsFunc(want, func(p nav.Vec) bool { return !drawn.has(jumpInk, p.Scale(8)) }) {
		t.Errorf("jump points at %v, want the pillar's four corners", got)
	}
	g = gameOn(t, "....", JumpDistances)
	if text := g.shoot(zoom(60)).text(); text != "3"+"21"+"12"+"3" {
		t.Errorf("distances along a corridor: %q", text)
	}
	if text := g.shoot(zoom(8)).text(); !strings.HasPrefix(text, "zoomin") {
		t.Errorf("from afar it writes %q", text)
	}
}

func TestHeatAndArrowsShowTheChosenField(t *testing.T) {
	g := gameOn(t, "..........#.", Heat)
	g.source(vec(0.5, 0.5), 1)
	g.source(vec(9.5, 0.5), -1)
	g.plugin.Update(&g.world)
	drawn := g.shoot(zoom(20))
	if near, far, cutOff := drawn.fillAt(vec(10, 10)), drawn.fillAt(vec(90, 10)), drawn.fillAt(vec(230, 10)); near.R <= far.R || far.A == 0 || cutOff.A != 0 {
		t.Errorf("distance: near %v, far %v, cut off %v", near, far, cutOff)
	}
	g.Field = influenceID
	drawn = g.shoot(zoom(20))
	if plus, none, minus := drawn.fillAt(vec(10, 10)), drawn.fillAt(vec(90, 10)), drawn.fillAt(vec(190, 10)); plus.R <= plus.B || none.A != 0 || minus.B <= minus.R {
		t.Errorf("influence: positive %v, none %v, negative %v", plus, none, minus)
	}
	g.Field, g.Layers = distanceID, Arrows
	for _, g.Flee = range []bool{false, true} {
		// Barbs lie nearer to the tip than the shaft's middle does.
		inCell := slices.DeleteFunc(g.shoot(zoom(20)).centers(arrowInk), func(p nav.Vec) bool { return p.X < 40 || p.X > 60 })
		if len(inCell) != 3 || (inCell[1].X > inCell[0].X) != g.Flee {
			t.Errorf("flee %v: the third cell's arrow is %v", g.Flee, inCell)
		}
	}
	g.Field = 64
	if text := g.shoot(zoom(20)).text(); text != "nosuchfieldisdeclared" {
		t.Errorf("for an unknown field it writes %q", text)
	}
}

func TestSearchShowsWhatWasExpandedAndFollowsEdits(t *testing.T) {
	g := gameOn(t, "......../......../........", Search)
	grid := g.plugin.Grid(0)
	query := nav.Query{To: nav.Cell{X: 4}, Algorithm: nav.Dijkstra}
	g.Trace(query)
	for range 2 {
		expanded := map[nav.Cell]bool{}
		query.Trace = func(c nav.Cell) { expanded[c] = true }
		nav.NewFinder(grid).Search(query)
		drawn := g.shoot(zoom(10))
		for i := range 24 {
			if cell := (nav.Cell{X: i % 8, Y: i / 8}); (drawn.fillAt(grid.Center(cell).Scale(10)).A > 0) != expanded[cell] {
				t.Errorf("cell %v: expanded is %v", cell, expanded[cell])
			}
		}
		if want := fmt.Sprint("expanded", len(expanded)); !strings.HasSuffix(drawn.text(), want) {
			t.Errorf("it writes %q, want %q", drawn.text(), want)
		}
		grid.SetBlockedRect(nav.Rect{Min: nav.Cell{X: 2}, Max: nav.Cell{X: 3, Y: 2}}, true)
	}
}

func TestEntitiesAndLinks(t *testing.T) {
	g := gameOn(t, "........#./........#./........#.", Paths|Agents|Velocities|Links|Search)
	if err := g.plugin.Grid(0).AddLink(nav.Link{From: nav.Cell{Y: 1}, To: nav.Cell{X: 2, Y: 1}, Cost: 9}); err != nil {
		t.Fatal(err)
	}
	walker, lost := g.walker(vec(0.5, 0.5), vec(6.5, 0.5)), g.walker(vec(0.5, 2.5), vec(9.5, 2.5))
	g.plugin.Update(&g.world)
	at, _ := g.plugin.Position(walker)
	drawn := g.shoot(zoom(20))
	for name, found := range map[string]bool{
		"disc":        drawn.has(agentInk(&components.Agent{State: components.Moving}), at.Scale(20)),
		"velocity":    drawn.has(textInk, at.Add(vec(0.5, 0)).Scale(20)),
		"path":        drawn.has(pathInk, at.Lerp(vec(6.5, 0.5), 0.5).Scale(20)),
		"its search":  drawn.has(textInk, vec(70, 10)),
		"failed goal": drawn.has(failedInk, vec(190, 50)),
		"link":        drawn.has(linkInk, vec(30, 30)),
	} {
		if !found {
			t.Errorf("no %s", name)
		}
	}
	g.Only = func(e ecs.Entity) bool { return e == lost }
	if drawn = g.shoot(zoom(20)); len(drawn.centers(pathInk)) != 0 || !drawn.has(faintInk, vec(10, 50)) {
		t.Error("Only should leave the idle agent alone")
	}
}

func TestTimingsNameEverySystem(t *testing.T) {
	g := gameOn(t, "..", Timings)
	g.Panel = image.Pt(-10, -10)
	g.plugin.Update(&g.world)
	drawn := g.shoot(zoom(20))
	for _, timing := range g.plugin.Stats().Timings {
		if !strings.Contains(drawn.text(), timing.System) {
			t.Errorf("%q lacks %s", drawn.text(), timing.System)
		}
	}
	if corner := drawn.vertices[2]; corner.DstX != 790 || corner.DstY != 590 {
		t.Errorf("the panel ends at %v, %v", corner.DstX, corner.DstY)
	}
}

// crowd returns a game with walls, fields and agents on their way.
func crowd(tb testing.TB, side, agents int, layers Layer) *game {
	grid, err := nav.NewGrid(nav.GridConfig{Width: side, Height: side})
	if err != nil {
		tb.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for range side / 2 {
		x, y := rng.IntN(side-8), rng.IntN(side-8)
		grid.SetBlockedRect(nav.Rect{Min: nav.Cell{X: x, Y: y}, Max: nav.Cell{X: x + side/64 + 1, Y: y + 8}}, true)
	}
	g := newGame(tb, grid, layers)
	anywhere := func() nav.Vec { return vec(rng.Float64(), rng.Float64()).Scale(float64(side)) }
	g.source(anywhere(), 1)
	for range agents {
		g.walker(anywhere(), anywhere())
	}
	g.plugin.Update(&g.world)
	g.plugin.Update(&g.world)
	return g
}

func TestACrowdIsBatchedCulledAndAllocatesNothing(t *testing.T) {
	g := crowd(t, 128, 2000, All)
	if drawn := g.shoot(zoom(4)); drawn.batches < 2 || drawn.batches > len(drawn.vertices)/4/batchQuads+1 {
		t.Errorf("%d vertices in %d batches", len(drawn.vertices), drawn.batches)
	}
	for _, pixels := range []float64{4, 60} {
		if n := testing.AllocsPerRun(3, func() { g.shoot(zoom(pixels)) }); n != 0 {
			t.Errorf("%v allocations a frame", n)
		}
	}
	g.Layers = Agents | Paths | Velocities
	for _, v := range g.shoot(zoom(60)).vertices {
		if !g.frame.shows(vec(float64(v.DstX), float64(v.DstY)), 60) {
			t.Fatalf("a vertex far off the screen: %v, %v", v.DstX, v.DstY)
		}
	}
}

func TestTooManyPathsAreSampled(t *testing.T) {
	g := gameOn(t, "........", Paths)
	for range 800 {
		g.walker(vec(0.5, 0.5), vec(7.5, 0.5))
	}
	g.plugin.Nav.Update(&g.world)
	for limit, want := range map[int]int{0: 800, 800: 800, 120: 100} {
		g.MaxPaths = limit
		drawn := g.shoot(zoom(20))
		if got := len(drawn.centers(pathInk)) / 2; got < want-3 || got > want+3 || (drawn.text() == "") != (want == 800) {
			t.Errorf("limit %d: %d paths and the note %q", limit, got, drawn.text())
		}
	}
}

func TestAHugeViewIsThinned(t *testing.T) {
	var r raster
	r.begin(nav.Rect{Min: nav.Cell{X: 7, Y: 1}, Max: nav.Cell{X: nav.MaxSide, Y: 1000}})
	if size := r.picture.Rect.Size(); size.X > rasterSide || size.X < rasterSide*9/10 {
		t.Errorf("the picture is %v", size)
	}
	for i, cell := range r.all {
		if index, ok := r.index(cell); !ok || index != i {
			t.Fatalf("square %d shows %v, which lies in square %d", i, cell, index)
		}
	}
}

func TestBadNumbersDrawNothingBad(t *testing.T) {
	g := crowd(t, 32, 10, All)
	g.walker(vec(math.NaN(), 1), vec(2, 2))
	g.walker(vec(2, 2), vec(math.Inf(1), 1))
	g.plugin.Update(&g.world)
	for _, g.Kind = range []components.Kind{0, 9} {
		for _, pixels := range []float64{10, 0, 1e-30, 1e30, math.NaN(), math.Inf(1)} {
			for _, v := range g.shoot(zoom(pixels)).vertices {
				if !vec(float64(v.DstX), float64(v.DstY)).Finite() {
					t.Fatalf("zoom %v gives the vertex %v, %v", pixels, v.DstX, v.DstY)
				}
			}
		}
	}
}

func TestLayerNames(t *testing.T) {
	if got := fmt.Sprint(Layer(0), Walls|Timings, strings.Count(All.String(), "|")); got != "None Walls|Timings 11" {
		t.Error(got)
	}
}

func BenchmarkGeometry10000(b *testing.B) {
	g := crowd(b, 512, 10_000, 0)
	for _, g.Layers = range []Layer{Agents | Velocities, Paths, Walls | Costs, Heat | Arrows} {
		b.Run(g.Layers.String(), func(b *testing.B) {
			for b.Loop() {
				g.shoot(zoom(1.1))
			}
		})
	}
}
