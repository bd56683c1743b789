package levels_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// allCells returns the cells of a grid in reading order.
func allCells(grid *nav.Grid) []nav.Cell {
	var cells []nav.Cell
	for i := range grid.Width() * grid.Height() {
		cells = append(cells, nav.Cell{X: i % grid.Width(), Y: i / grid.Width()})
	}
	return cells
}

// fencesOf lists the thin walls, each as "x,y|x,y", and the ledges.
func fencesOf(grid *nav.Grid) string {
	var list []string
	for _, cell := range allCells(grid) {
		for side := range grid.Sides(cell) {
			a, b := side.From, side.To
			if grid.Fence(a, b) != grid.Fence(b, a) {
				list = append(list, fmt.Sprint("ledge", a, b, grid.Fence(a, b)))
			} else if grid.Fence(a, b) && (a.Y < b.Y || a.Y == b.Y && a.X < b.X) {
				list = append(list, fmt.Sprintf("%d,%d|%d,%d", a.X, a.Y, b.X, b.Y))
			}
		}
	}
	slices.Sort(list)
	return strings.Join(list, " ")
}

func polyline(points string) string { return `<object><polyline points="` + points + `"/></object>` }

func TestALineAlongCellEdgesIsAFence(t *testing.T) {
	const long, all = "0,10 30,10", "0,0|0,1 1,0|1,1 2,0|2,1"
	for name, test := range map[string]struct{ body, cells, fences string }{
		"straight":      {walls(polyline(long)), ".../...", all},
		"corner":        {walls(polyline("10,0 10,10 20,10")), ".../...", "0,0|1,0 1,0|1,1"},
		"drawn by hand": {walls(polyline("9.8,0.1 10.2,9.9 20.2,10.2")), ".../...", "0,0|1,0 1,0|1,1"},
		"part of one":   {walls(polyline("12,10 15,10")), ".../...", "1,0|1,1"},
		"then through":  {walls(polyline("0,9.9 15,9.9 15,20")), ".../.#.", "0,0|0,1 1,0|1,1"},
		"border":        {walls(polyline("0,0 30,0 30,20 0,20 0,0")), ".../...", ""},
		"flat box":      {walls(`<object x="20" height="20"/>`), ".../...", "1,0|2,0 1,1|2,1"},
		"turned":        {walls(`<object x="10" rotation="90"><polyline points="0,0 10,0"/></object>`), ".../...", "0,0|1,0"},
		"of a tile": {`<tileset firstgid="1" tilewidth="10" tileheight="10"><tile id="0"><objectgroup>` + polyline("10,0 10,10") +
			`</objectgroup></tile></tileset>` + csvLayer("walls", "1,0,0,0,0,2147483649"), ".../...", "0,0|1,0 1,1|2,1"},
		"gate line": {walls(polyline(long)) + `<objectgroup name="gates">` + polyline("10,10 20,10") + `</objectgroup>`, ".../...", "0,0|0,1 2,0|2,1"},
		"gate area": {walls(polyline(long)) + csvLayer("gates", "1,1,0,1,0,0"), ".../...", "1,0|1,1 2,0|2,1"},
		"road":      {walls("") + `<objectgroup name="road">` + polyline(long) + `</objectgroup>`, ".../222", ""},
	} {
		t.Run(name, func(t *testing.T) {
			on := func(layer string) func(levels.Item) bool { return func(i levels.Item) bool { return i.Layer == layer } }
			opts := levels.Options{Layer: "walls", Rules: []levels.Rule{{Match: on("gates"), Open: true}, {Match: on("road"), Cost: 2}}}
			if name == "of a tile" {
				opts = rules(levels.Rule{Shapes: true})
			}
			level := mustLoad(t, opts, "a.tmx", tmx(3, 2, test.body))
			if wantGrid(t, level, test.cells); fencesOf(level.Grid) != test.fences {
				t.Errorf("fences %q, want %q", fencesOf(level.Grid), test.fences)
			}
		})
	}
}

func hexagonalLayouts() []layout {
	return slices.DeleteFunc(staggeredLayouts(), func(l layout) bool { return l.orientation != "hexagonal" })
}

func TestShapesOnHexagons(t *testing.T) {
	for _, l := range hexagonalLayouts() {
		load := func(objects string) *levels.Level {
			return mustLoad(t, levels.Options{Layer: "walls"}, "a.tmx", l.tmx(`width="4" height="4"`, walls(objects)))
		}
		cell, middle, size := nav.Cell{X: 1, Y: 2}, l.centre(1, 2), l.size()
		var corners []string
		for side := range load("").Grid.Sides(cell) {
			corners = append(corners, fmt.Sprintf("%g,%g %g,%g", side.A.X, side.A.Y, side.B.X, side.B.Y))
		}
		ring := load(polyline(strings.Join(corners, " ")))
		if wantGrid(t, ring, "..../..../..../...."); strings.Count(fencesOf(ring.Grid), "|") != 6 || strings.Count(fencesOf(ring.Grid), "1,2") != 6 {
			t.Errorf("%+v: a line round a hexagon gives the fences %s", l, fencesOf(ring.Grid))
		}
		filled := load(`<object><polygon points="` + strings.Join(corners, " ") + `"/></object>`)
		if wantGrid(t, filled, "..../..../.#../...."); fencesOf(filled.Grid) != "" {
			t.Errorf("%+v: a hexagon gives the fences %s", l, fencesOf(filled.Grid))
		}
		wantGrid(t, load(fmt.Sprintf(`<object x="%g" y="%g" width="1" height="1"/>`, middle.X+size.X/4, middle.Y)), "..../..../.#../....")
		if l.side > 0 {
			box := fmt.Sprintf(`<object gid="1" x="%g" y="%g" width="%g" height="%g"/>`, middle.X-size.X/2, middle.Y+size.Y/2, size.X, size.Y)
			wantGrid(t, load(box), "..../..../.#../....")
		}
	}
	_, err := load(levels.Options{Subdivide: 2}, "a.tmx", hexagonalLayouts()[0].tmx(`width="1" height="1"`, csvLayer("walls", "1")))
	wantError(t, err, "hexagons cannot be subdivided")
}

func TestHexagonalTilesTurnBySixths(t *testing.T) {
	// The tile's shape is its right side.
	const tileset = `<tileset firstgid="1" tilewidth="28" tileheight="32"><tile id="0"><objectgroup><object><polyline points="28,8 28,24"/></object></objectgroup></tile></tileset>`
	for flags, want := range map[uint32]string{0: "1,1|2,1", 1 << 29: "1,1|2,2", 1 << 28: "1,1|1,2", 3 << 28: "0,1|1,1", 1<<31 | 1<<29: "1,0|1,1"} {
		text := layout{"hexagonal", 28, 32, 16, "y", "odd"}.tmx(`width="3" height="3"`, tileset+csvLayer("a", fmt.Sprint("0,0,0,0,", flags|1, ",0,0,0,0")))
		if got := fencesOf(mustLoad(t, rules(levels.Rule{Shapes: true}), "a.tmx", text).Grid); got != want {
			t.Errorf("flags %x give the fences %q, want %q", flags, got, want)
		}
	}
}

// No step crosses a wall's outline, and no wall is far from it, on squares and on hexagons.
func TestOutlinesDoNotLeak(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	layouts := append(hexagonalLayouts(), layout{"orthogonal", 16, 16, 0, "", ""})
	for trial := range 30 * len(layouts) {
		l, form := layouts[trial%len(layouts)], []string{"polyline", "polygon"}[trial/len(layouts)%2]
		points, text := make([]nav.Vec, 3+rng.IntN(3)), ""
		for i := range points {
			points[i] = nav.Vec{X: float64(rng.IntN(40)*4 - 20), Y: float64(rng.IntN(40)*4 - 20)}
			text += fmt.Sprintf("%g,%g ", points[i].X, points[i].Y)
		}
		if form == "polygon" {
			points = append(points, points[0])
		}
		grid := mustLoad(t, levels.Options{Layer: "walls"}, "a.tmx", l.tmx(`width="8" height="8"`, walls(`<object><`+form+` points="`+text+`"/></object>`))).Grid
		for _, cell := range allCells(grid) {
			from, nearest, turned := grid.Center(cell), math.Inf(1), 0.0
			for i, b := range points[1:] {
				a := points[i]
				nearest = min(nearest, from.Dist(from.OnSegment(a, b)))
				turned += math.Atan2(a.Sub(from).Cross(b.Sub(from)), a.Sub(from).Dot(b.Sub(from)))
				for side := range grid.Sides(cell) {
					to := grid.Center(side.To)
					crosses := b.Sub(a).Cross(from.Sub(a))*b.Sub(a).Cross(to.Sub(a)) < 0 && to.Sub(from).Cross(a.Sub(from))*to.Sub(from).Cross(b.Sub(from)) < 0
					if crosses && !grid.Blocked(cell) && !grid.Blocked(side.To) && !grid.Fence(cell, side.To) {
						t.Fatalf("%+v: the step from %v to %v crosses the %s %s", l, cell, side.To, form, text)
					}
				}
			}
			inside := form == "polygon" && int(math.Round(turned/(2*math.Pi)))%2 != 0
			if nearest > float64(max(l.width, l.height)) && grid.Blocked(cell) != inside {
				t.Fatalf("%+v: cell %v is blocked = %v by the %s %s", l, cell, !inside, form, text)
			}
		}
	}
}
