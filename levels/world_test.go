package levels_test

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

func realmOptions() levels.Options {
	return levels.Options{SideBySide: true, Rules: []levels.Rule{{Link: "to", TwoWay: true, CostProperty: "effort"}}}
}

func loadRealm(t *testing.T, opts levels.Options) *levels.Level {
	t.Helper()
	level, err := levels.Load("testdata/realm/realm.world", opts)
	if err != nil {
		t.Fatal(err)
	}
	return level
}

func wantRoute(t *testing.T, level *levels.Level, from, to string, found bool) {
	t.Helper()
	start, _ := level.Object(from)
	goal, _ := level.Object(to)
	if route := nav.NewFinder(level.Grid).Find(start.Cell, goal.Cell); (route.Status == nav.Found) != found || start.Cell == goal.Cell {
		t.Errorf("from %s at %v to %s at %v: %v", from, start.Cell, to, goal.Cell, route.Status)
	}
}

func wantLinks(t *testing.T, level *levels.Level, want ...nav.Link) {
	t.Helper()
	if got := slices.Collect(level.Grid.Links()); !slices.Equal(got, want) {
		t.Errorf("links %+v, want %+v", got, want)
	}
}

func TestTiledWorld(t *testing.T) {
	level := loadRealm(t, levels.Options{})
	want := []levels.Map{
		{Name: "keep", Area: nav.Rect{Max: nav.Cell{X: 3, Y: 2}}, Origin: nav.Vec{X: -48}},
		{Name: "cellar", Area: nav.Rect{Min: nav.Cell{X: 33, Y: 20}, Max: nav.Cell{X: 36, Y: 21}}, Origin: nav.Vec{X: 480, Y: 320}},
		{Name: "field_0_0", Area: nav.Rect{Min: nav.Cell{X: 3}, Max: nav.Cell{X: 6, Y: 2}}},
	}
	if !slices.Equal(level.Maps, want) || level.Name != "realm" || strings.Count(draw(level.Grid), ".") != 11 {
		t.Errorf("%s has the maps %+v and the cells\n%s", level.Name, level.Maps, draw(level.Grid))
	}
	if want := (levels.Point{Name: "ladder", Position: nav.Vec{X: 504, Y: 328}, Map: "cellar"}); level.Points[1] != want {
		t.Errorf("points %+v", level.Points)
	}
	wantRoute(t, level, "trapdoor", "guard", true)
	wantRoute(t, level, "guard", "chest", false)

	level = loadRealm(t, realmOptions())
	wantGrid(t, level, ".##...#..#/....#.####")
	wantRoute(t, level, "guard", "chest", true)
	wantLinks(t, level, nav.Link{To: nav.Cell{X: 8}, Cost: 3, TwoWay: true})
	trapdoor, _ := level.Object("Stairs")
	if key := trapdoor.List("lock.key"); !slices.Equal(key, []string{"brass"}) || trapdoor.Pivot != (nav.Vec{X: -48}) {
		t.Errorf("the trapdoor at %v takes the key %q", trapdoor.Pivot, key)
	}
	guard, _ := level.Object("guard")
	if got := guard.WaypointsIn("patrol"); !slices.Equal(got, []nav.Vec{{X: 40, Y: 8}, {X: 8, Y: 8}, {X: 8, Y: 24}}) {
		t.Errorf("the guard patrols %v", got)
	}
}

func TestAWorldAsText(t *testing.T) {
	golden, world := sample(t, "realm.v2.txt"), loadRealm(t, realmOptions())
	if got := asText(t, world); got != golden {
		t.Errorf("written as\n%s", got)
	}
	if level := mustLoad(t, levels.Options{}, "a.txt", golden); !slices.Equal(level.Maps, world.Maps) || !slices.Equal(level.Points, world.Points) {
		t.Errorf("read back with the maps %+v and the points %+v", level.Maps, level.Points)
	}
}

func TestAWorldAsPeopleEditIt(t *testing.T) {
	clean := asText(t, loadRealm(t, realmOptions()))
	for _, edit := range [][2]string{
		{`"world"`, `" World "`}, {`"x": -48`, `"x": "-48"`}, {`"multiplierX": 48`, `"multiplierx": 4.8e1`}, {`"y": 320`, `"y": 320.0`},
		{`"keep.tmx"`, `".\\keep.TMX"`}, {`"type": "world"`, `"onlyShowAdjacentMaps": true`},
	} {
		fsys := resaved(t, unchanged, unchanged)
		fsys["realm/realm.world"].Data = []byte(strings.Replace(sample(t, "realm/realm.world"), edit[0], edit[1], 1))
		level, err := levels.LoadFS(fsys, "realm/realm.world", realmOptions())
		if err != nil || asText(t, level) != clean {
			t.Errorf("with %s: %v", edit[1], err)
		}
	}
}

func TestPartsOfAWorld(t *testing.T) {
	wantGrid(t, loadRealm(t, levels.Options{Maps: []string{"FIELD_*", "keep.tmx"}}), ".##.../....#.")
	wantGrid(t, loadRealm(t, levels.Options{Maps: []string{"!cellar"}}), ".##.../....#.")
	wantPoint(t, loadRealm(t, levels.Options{Level: "cellar"}), "chest", 8, 8)
	wantPoint(t, loadRealm(t, levels.Options{Level: "cellar", InWorld: true}), "chest", 488, 328)

	_, err := levels.Load("testdata/realm/realm.world", levels.Options{Maps: []string{"attic"}})
	wantError(t, err, `no map is called "attic"; the maps are: "keep", "cellar", "field_0_0"`)
	_, err = levels.Load("testdata/realm/realm.world", levels.Options{Level: "attic"})
	if choice := new(levels.ChoiceError); !errors.As(err, &choice) || len(choice.Choices) != 3 {
		t.Errorf("an unknown level gave %v", err)
	}
}

func TestWorldPatterns(t *testing.T) {
	level := mustLoad(t, levels.Options{Layer: "walls"}, "w/a.world", `{"patterns":[
		{"regexp":"m(-?\\d+)_(-?\\d+)", "multiplierX":20, "multiplierY":-10, "offsetX":100, "mapWidth":20}, {"regexp":"(x)(y)"}]}`,
		"w/m-1_0.tmx", tmx(2, 1, csvLayer("walls", "1,0")), "w/M0_1.TMX", tmx(2, 1, csvLayer("art", "1,0")),
		"w/m0_1.png", "", "w/._m0_1.tmx", "\x00\x05", "w/.#m0_1.tmx", "", "w/old/m0_0.tmx", "")
	wantGrid(t, level, "##../#.##")
	wantWarnings(t, level, `"m0_1.png" matches a pattern, but is skipped`, `"(x)(y)" matches no file`, `map "M0_1" has no layer of walls`)
	if got := level.Grid.Config().Origin; got != (nav.Vec{X: 80, Y: -10}) {
		t.Errorf("origin %v", got)
	}
}

func TestMapsThatOverlap(t *testing.T) {
	a, b := tmx(3, 1, csvLayer("walls", "0,0,1")), tmx(3, 1, csvLayer("walls", "0,1,0")+walls(`<object x="-50" width="49" height="10"/>`))
	world := func(x int) string {
		return fmt.Sprintf(`{"maps":[{"fileName":"a.tmx"}, {"fileName":"b.tmx", "x":%d}]}`, x)
	}
	border := mustLoad(t, levels.Options{Layer: "walls"}, "a.world", world(20), "a.tmx", a, "b.tmx", b)
	wantGrid(t, border, "..##.")
	wantWarnings(t, border, `"a" and "b" overlap`, "outside the map")
	floors := mustLoad(t, levels.Options{Layer: "walls"}, "a.world", world(0), "a.tmx", a, "b.tmx", b)
	wantGrid(t, floors, "..##.#.")
	wantWarnings(t, floors, `laid beside the rest: "b"`, "outside the map")
}

// Wherever a map ends up, it has the cells that it has alone, and they are joined to another map's only where the two touch.
func TestAWorldIsItsMaps(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	layouts := append(staggeredLayouts(), layout{"orthogonal", 10, 6, 0, "", ""}, layout{"isometric", 16, 8, 0, "", ""}, layout{"oblique", 8, 8, 0, "", ""})
	for trial := range 8 * len(layouts) {
		l, opts := layouts[trial%len(layouts)], levels.Options{Layer: "walls", SideBySide: true}
		var entries, pairs []string
		for i := range 2 + rng.IntN(6) {
			width, height := 2+rng.IntN(6), 2+rng.IntN(6)
			var tiles []string
			for range width * height {
				tiles = append(tiles, fmt.Sprint(rng.IntN(4)/3))
			}
			if l.index != "" {
				l.index = []string{"odd", "even"}[rng.IntN(2)]
			}
			name := fmt.Sprint(i, ".tmx")
			pairs = append(pairs, name, l.tmx(fmt.Sprintf(`width="%d" height="%d" skewx="3"`, width, height), csvLayer("walls", strings.Join(tiles, ","))))
			entries = append(entries, fmt.Sprintf(`{"fileName":%q, "x":%d, "y":%d}`, name, 1000*i+rng.IntN(99), rng.IntN(999)-500))
		}
		world := mustLoad(t, opts, append([]string{"a.world", `{"maps":[` + strings.Join(entries, ",") + `]}`}, pairs...)...)
		open, regions := 0, 0
		for i, m := range world.Maps {
			alone := mustLoad(t, opts, pairs[2*i:]...).Grid
			open, regions = open+strings.Count(draw(alone), "."), regions+alone.Regions()
			for n := range alone.Width() * alone.Height() {
				own := nav.Cell{X: n % alone.Width(), Y: n / alone.Width()}
				at := alone.Center(own).Add(m.Origin)
				cell, _ := world.Grid.CellAt(at)
				if !alone.Blocked(own) && (world.Grid.Blocked(cell) || !m.Area.Contains(cell) || world.Grid.Center(cell).Dist(at) > 1e-6) {
					t.Fatalf("%+v: cell %v of map %d is %v in\n%s", l, own, i, cell, draw(world.Grid))
				}
			}
		}
		if strings.Count(draw(world.Grid), ".") != open || world.Grid.Regions() != regions {
			t.Fatalf("%+v: want %d open cells in %d regions, got %d regions:\n%s", l, open, regions, world.Grid.Regions(), draw(world.Grid))
		}
	}
}

func TestMapsOfEveryOrientationJoinUp(t *testing.T) {
	for _, l := range append(staggeredLayouts(), layout{"isometric", 16, 8, 0, "", ""}) {
		text := l.tmx(`width="4" height="4"`, walls(""))
		// The second map starts where a fifth column would, and the third where a fifth row would.
		right, down := l.centre(4, 0).Sub(l.centre(0, 0)), l.centre(0, 4).Sub(l.centre(0, 0))
		level := mustLoad(t, levels.Options{Layer: "walls", SideBySide: true}, "a.world", fmt.Sprintf(
			`{"maps":[{"fileName":"a.tmx"}, {"fileName":"a.tmx", "x":%g, "y":%g}, {"fileName":"a.tmx", "x":%g, "y":%g}]}`, right.X, right.Y, down.X, down.Y), "a.tmx", text)
		if wantWarnings(t, level); level.Grid.Regions() != 1 || strings.Count(draw(level.Grid), ".") != 48 || level.Maps[2].Name != "a#3" {
			t.Errorf("%+v: %d regions in\n%s", l, level.Grid.Regions(), draw(level.Grid))
		}
	}
}

// squareWorld returns a world of columns×rows maps, each with 64×64 tiles, a fifth of them walls, and 20 objects.
func squareWorld(columns, rows int) fstest.MapFS {
	const side = 64
	rng := rand.New(rand.NewPCG(7, 8))
	fsys := files("a.world", `{"patterns":[{"regexp":"(\\d+)_(\\d+)\\.tmx", "multiplierX":640, "multiplierY":640}]}`, "a.tsx", `<tileset name="a"/>`)
	for i := range columns * rows {
		var tiles, objects strings.Builder
		for range side * side {
			fmt.Fprint(&tiles, rng.IntN(5)/4, ",")
		}
		for n := range 20 {
			fmt.Fprintf(&objects, `<object id="%d" name="p%[1]d" x="%d" y="%d"/>`, n+1, rng.IntN(640), rng.IntN(640))
		}
		text := tmx(side, side, `<tileset firstgid="1" source="a.tsx"/>`+csvLayer("collision", tiles.String())+`<objectgroup>`+objects.String()+`</objectgroup>`)
		fsys[fmt.Sprintf("%d_%d.tmx", i%columns, i/columns)] = &fstest.MapFile{Data: []byte(text)}
	}
	return fsys
}

func TestMemoryGrowsWithTheWorld(t *testing.T) {
	taken := func(fsys fs.FS) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if _, err := levels.LoadFS(fsys, "a.world", levels.Options{}); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if ten, hundred := taken(squareWorld(5, 2)), taken(squareWorld(10, 10)); hundred > 12*ten {
		t.Errorf("10 maps take %d bytes, and 100 take %d", ten, hundred)
	}
}

// BenchmarkWorld loads and bakes worlds of 10 and 100 maps.
func BenchmarkWorld(b *testing.B) {
	for _, size := range [][2]int{{5, 2}, {10, 10}} {
		fsys := squareWorld(size[0], size[1])
		b.Run(fmt.Sprint(size[0]*size[1]), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := levels.LoadFS(fsys, "a.world", levels.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestAWorldPastTheLimitsIsRefusedAfterOneMap(t *testing.T) {
	fsys := squareWorld(1, 1)
	fsys["99_79.tmx"] = &fstest.MapFile{Data: []byte("never read")}
	_, err := levels.LoadFS(fsys, "a.world", levels.Options{})
	wantError(t, err, "world of 2 maps", "size 6400×5120", "Options.Maps", `"0_0"`)

	fsys["99_79.tmx"] = fsys["0_0.tmx"]
	if level, err := levels.LoadFS(fsys, "a.world", levels.Options{SideBySide: true}); err != nil || level.Grid.Width() != 129 {
		t.Errorf("side by side: %v", err)
	}
	// A world need not give the sizes of its maps.
	_, err = load(levels.Options{Layer: "walls"}, "a.world", `{"maps":[{"fileName":"a.tmx"}, {"fileName":"a.tmx", "x":30000, "y":30000}]}`, "a.tmx", tmx(3000, 3000, walls("")))
	wantError(t, err, "size 6000×6000", "Options.Maps")
}

func TestLinksFromReferences(t *testing.T) {
	object := func(id, x, y int, name, properties string) string {
		return fmt.Sprintf(`<object id="%d" name=%q x="%d" y="%d"><properties>%s</properties></object>`, id, name, 10*x+5, 10*y+5, properties)
	}
	to := func(value string) string { return `<property name="to" type="object" value="` + value + `"/>` }
	link := func(x0, y0, x1, y1 int, twoWay bool) nav.Link {
		return nav.Link{From: nav.Cell{X: x0, Y: y0}, To: nav.Cell{X: x1, Y: y1}, Cost: 2, Tag: 7, TwoWay: twoWay}
	}
	for name, test := range map[string]struct {
		objects, warning string
		twoWay           bool
		want             []nav.Link
	}{
		"one way":  {objects: object(1, 0, 1, "", to("2")) + object(2, 4, 1, "", to("0")), want: []nav.Link{link(0, 1, 4, 1, false)}},
		"mutual":   {objects: object(1, 0, 1, "", to("2")) + object(2, 4, 1, "", to("1")), want: []nav.Link{link(0, 1, 4, 1, false), link(4, 1, 0, 1, false)}},
		"merged":   {objects: object(1, 0, 1, "", to("2")) + object(2, 4, 1, "", to("1")), twoWay: true, want: []nav.Link{link(4, 1, 0, 1, true)}},
		"by name":  {objects: object(1, 0, 1, "", to("Exit")) + object(2, 4, 1, "exit", ""), want: []nav.Link{link(0, 1, 4, 1, false)}},
		"dangling": {objects: object(1, 0, 1, "", to("9")), warning: `object 1 has no link to "9"`},
		"twins":    {objects: object(1, 0, 1, "", to("x")) + object(2, 3, 1, "x", "") + object(3, 4, 1, "x", ""), warning: "not one object"},
		"named":    {objects: object(1, 0, 1, "hatch", to("9")), warning: `object "hatch" (1) has no link`},
		"itself":   {objects: object(1, 0, 1, "", to("1")), warning: "both ends are in one cell"},
		"outside":  {objects: object(1, 0, 1, "", to("2")) + object(2, 9, 1, "", ""), warning: "lies outside"},
		"door":     {objects: object(1, 0, 0, "", to("2")) + object(2, 4, 1, "", ""), warning: "moved to the one open cell", want: []nav.Link{link(0, 1, 4, 1, false)}},
		"shut":     {objects: object(1, 2, 1, "", to("2")) + object(2, 4, 1, "", ""), warning: "out of use until", want: []nav.Link{link(2, 1, 4, 1, false)}},
		"list": {
			objects: object(1, 0, 1, "", `<property name="to" type="list"><item value="2"/><item value="3"/></property>`) + object(2, 3, 1, "", "") + object(3, 4, 1, "", ""),
			want:    []nav.Link{link(0, 1, 3, 1, false), link(0, 1, 4, 1, false)},
		},
	} {
		t.Run(name, func(t *testing.T) {
			opts := levels.Options{Layer: "walls", Rules: []levels.Rule{{Link: "to", Cost: 2, LinkTag: 7, TwoWay: test.twoWay}}}
			level := mustLoad(t, opts, "a.tmx", tmx(5, 2, csvLayer("walls", "1,1,1,1,1,0,0,1,0,0")+`<objectgroup>`+test.objects+`</objectgroup>`))
			wantGrid(t, level, "#####/..#..")
			wantLinks(t, level, test.want...)
			wantWarnings(t, level, slices.DeleteFunc([]string{test.warning}, func(s string) bool { return s == "" })...)
		})
	}
}

func TestLinksBetweenMaps(t *testing.T) {
	floor := func(to string) string {
		return tmx(2, 1, walls("")+`<objectgroup><object id="1" name="stairs" x="5" y="5"><properties><property name="to" value="`+to+`"/></properties></object></objectgroup>`)
	}
	for _, to := range []string{"maps/up/stairs", "Up/Stairs", "up.tmx/stairs"} {
		level := mustLoad(t, levels.Options{Layer: "walls", Rules: []levels.Rule{{Link: "to"}}},
			"a.world", `{"maps":[{"fileName":"maps/down.tmx"}, {"fileName":"maps/up.tmx"}]}`, "maps/down.tmx", floor(to), "maps/up.tmx", floor(""))
		wantLinks(t, level, nav.Link{To: nav.Cell{X: 3}, Cost: 1})
	}
}

func TestTiledObjects(t *testing.T) {
	level := mustLoad(t, levels.Options{Layer: "walls"}, "a.tmx", tmx(4, 4, walls("")+`<objectgroup name="things" offsetx="1">
		<object name="tree" gid="1" x="9" y="40" width="10" height="30"><properties><property name="age" value="80"/></properties></object>
		<object x="9" y="10" rotation="90"><polyline points="0,0 20,0"/></object></objectgroup>`))
	objects := slices.Collect(level.Objects())
	if len(objects) != 2 || len(level.Points) != 1 {
		t.Fatalf("%d objects and %d points", len(objects), len(level.Points))
	}
	tree := objects[0]
	if age, _ := tree.Property("Age"); age != "80" || tree.Position != (nav.Vec{X: 15, Y: 25}) || tree.Pivot != (nav.Vec{X: 10, Y: 40}) ||
		tree.Cell != (nav.Cell{X: 1, Y: 3}) || tree.Layer != "things" || tree.Waypoints() != nil {
		t.Errorf("the tree is %+v", tree)
	}
	if line := objects[1].Waypoints(); len(line) != 2 || line[0] != (nav.Vec{X: 10, Y: 10}) || line[1] != (nav.Vec{X: 10, Y: 30}) {
		t.Errorf("the line is %v", line)
	}
	if none, ok := level.Object(""); ok || none.Waypoints() != nil || none.WaypointsIn("x") != nil {
		t.Errorf("the empty name gives %+v", none)
	}
}
