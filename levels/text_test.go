package levels_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

const header = "arche-nav level 1\n"

func sample(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestBareText(t *testing.T) {
	level := mustLoad(t, levels.Options{CellSize: 10, FourWay: true}, "maps/room.txt", sample(t, "room.txt"))
	wantGrid(t, level, "...#/.#3./....")
	wantPoint(t, level, "start", 5, 5)
	wantPoint(t, level, "GOAL", 35, 25)
	if level.Name != "room" || !level.Grid.FourWay() {
		t.Errorf("name %q, four-way %v", level.Name, level.Grid.FourWay())
	}
}

func TestTextLegends(t *testing.T) {
	own := header + "// A pond.\nlegend ≈ wall water\nlegend \" \" 2\nmark @ hero\nmap\n≈ @\n#x \n"
	level := mustLoad(t, levels.Options{Legend: levels.Legend{"x": 5}}, "own.txt", own)
	wantGrid(t, level, "#2./#52")
	wantPoint(t, level, "hero", 2.5, 0.5)
	if got := level.Terrain(nav.Cell{}) + level.Terrain(nav.Cell{X: 1}) + level.Terrain(nav.Cell{X: -1}); got != "water" {
		t.Errorf("terrain = %q", got)
	}
	boat := levels.Options{Legend: levels.Legend{"≈": 1, " ": levels.Wall, levels.Other: levels.Wall}}
	wantGrid(t, mustLoad(t, boat, "own.txt", own), ".#./###")
	stairs := levels.Options{Legend: levels.Legend{"<": 2, "{": 3}}
	wantGrid(t, mustLoad(t, stairs, "rogue.txt", "<.#\n{.#"), "2.#/3.#")
}

func TestMovingAI(t *testing.T) {
	swamp := sample(t, "swamp.map")
	wantGrid(t, mustLoad(t, levels.Options{}, "a.map", swamp), "...#/###./....")
	wantGrid(t, mustLoad(t, levels.Options{Legend: levels.Legend{"S": 3}}, "a.map", swamp), "..3#/###./....")
}

func TestScenarios(t *testing.T) {
	got, err := levels.LoadScenariosFS(files("a.scen", "Version 1.0\n\n3 my maps/a.map 4 3 0 1 2 0 2.41\n"), "a.scen")
	want := levels.Scenario{
		Line: 3, Bucket: 3, Map: "my maps/a.map", Width: 4, Height: 3, From: nav.Cell{Y: 1}, To: nav.Cell{X: 2}, Length: 2.41,
	}
	if err != nil || !slices.Equal(got, []levels.Scenario{want}) {
		t.Fatalf("got %+v, %v", got, err)
	}
	if !want.Matches(1+math.Sqrt2) || want.Matches(2.43) || want.Matches(math.NaN()) {
		t.Error("Matches has the wrong tolerance")
	}
	for text, cause := range map[string]string{
		"":                                 "empty",
		"type octile":                      `line 1: a scenario file starts with "version 1"`,
		"version 2":                        `not "version 2"`,
		"version 1\n0 a 4 3 0 0 2":         "line 2: the row has 7 of 9 columns",
		"version 1\n0 a 4 3 0 x 2 0 2":     `line 2: start y is "x"`,
		"version 1\n0 a 4 3 0 0 4 0 2":     "outside the 4×3 map",
		"version 1\n0 a 4 3 0 0 2 0 NaN":   `the length is "NaN"`,
		"version 1\n0 a 4 3 0 0 2 0 -1.25": "negative",
	} {
		_, err := levels.LoadScenariosFS(files("a.scen", text), "a.scen")
		wantError(t, err, "a.scen", cause)
	}
}

// The golden file is what version 1 writes. Every later release must read it.
func TestTextVersion1(t *testing.T) {
	golden := sample(t, "harbour.v1.txt")
	level := mustLoad(t, levels.Options{}, "harbour.txt", golden)
	wantGrid(t, level, "..##+./.3##../......")
	wantPoint(t, level, "north \"gate\"\n2", 8, 12.5)
	wantPoint(t, level, "spawn", -24, 4.5)
	want := nav.GridConfig{Width: 6, Height: 3, CellSize: 16, CellHeight: 8, Origin: nav.Vec{X: -32, Y: 0.5}, FourWay: true}
	if got := level.Grid.Config(); got != want {
		t.Errorf("config = %+v", got)
	}
	links := []nav.Link{{To: nav.Cell{X: 5, Y: 2}, Cost: 2.5, TwoWay: true, Tag: 7}, {From: nav.Cell{X: 1, Y: 2}, To: nav.Cell{X: 3, Y: 1}, Cost: 1}}
	if got := slices.Collect(level.Grid.Links()); !slices.Equal(got, links) {
		t.Errorf("links = %+v", got)
	}
	level.Grid.Cover(nav.Rect{Max: nav.Cell{X: 2, Y: 2}})
	if got := asText(t, level); got != golden {
		t.Errorf("wrote\n%s", got)
	}
}

func TestEditsAreWritten(t *testing.T) {
	level := mustLoad(t, levels.Options{}, "a.txt", header+"legend . 2 grass\nlegend # 1 road\nmap\n..##\n")
	if err := errors.Join(level.Grid.SetCost(nav.Cell{X: 1}, 1), level.Grid.SetBlocked(nav.Cell{X: 3}, true)); err != nil {
		t.Fatal(err)
	}
	again := mustLoad(t, levels.Options{}, "a.txt", asText(t, level))
	wantGrid(t, again, "2..#")
	for x, want := range []string{"grass", "", "road", ""} {
		if got := again.Terrain(nav.Cell{X: x}); got != want {
			t.Errorf("terrain at %d = %q, want %q", x, got, want)
		}
	}
}

func randomLevel(t *rapid.T) *levels.Level {
	coordinate := rapid.Map(rapid.IntRange(-1e6, 1e6), func(n int) float64 { return float64(n) / 7 })
	grid, err := nav.NewGrid(nav.GridConfig{
		Width: rapid.IntRange(1, 24).Draw(t, "width"), Height: rapid.IntRange(1, 24).Draw(t, "height"),
		CellSize: rapid.Float64Range(0.01, 64).Draw(t, "cell"), Origin: nav.Vec{X: coordinate.Draw(t, "origin")},
	})
	if err != nil {
		t.Fatal(err)
	}
	cell := rapid.Custom(func(t *rapid.T) nav.Cell {
		return nav.Cell{X: rapid.IntRange(0, grid.Width()-1).Draw(t, "x"), Y: rapid.IntRange(0, grid.Height()-1).Draw(t, "y")}
	})
	level := &levels.Level{Grid: grid}
	for range rapid.IntRange(0, 3).Draw(t, "extras") {
		// The grid refuses some of these links, which is as good a case as any.
		_ = grid.AddLink(nav.Link{From: cell.Draw(t, "from"), To: cell.Draw(t, "to"), Cost: 1.0 / 3, Tag: rapid.Int().Draw(t, "tag")})
		name, class := rapid.String().Draw(t, "name"), rapid.String().Draw(t, "class")
		level.Points = append(level.Points, levels.Point{Name: name, Class: class, Position: nav.Vec{Y: coordinate.Draw(t, "point")}})
	}
	for range rapid.IntRange(0, 300).Draw(t, "edits") {
		c := cell.Draw(t, "edited")
		if err := errors.Join(grid.SetCost(c, rapid.IntRange(1, nav.MaxCost).Draw(t, "cost")), grid.SetBlocked(c, c.X%2 == 0)); err != nil {
			t.Fatal(err)
		}
	}
	return level
}

func TestEveryWrittenFormLoads(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		level := randomLevel(r)
		binary, errBinary := level.Grid.MarshalBinary()
		quoted, errJSON := json.Marshal(level.Grid)
		if err := errors.Join(errBinary, errJSON); err != nil {
			r.Fatal(err)
		}
		for i, form := range [][]byte{[]byte(asText(t, level)), binary, quoted} {
			again, err := levels.Parse(form, levels.Options{})
			if err != nil {
				r.Fatal(err)
			}
			if saved, _ := again.Grid.MarshalBinary(); !bytes.Equal(saved, binary) {
				r.Fatalf("the grid changed on its way through\n%s", form)
			}
			if i == 0 && !slices.Equal(again.Points, level.Points) {
				r.Fatalf("points %v became %v", level.Points, again.Points)
			}
		}
	})
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, os.ErrPermission }

func TestWriteTextFailures(t *testing.T) {
	level := mustLoad(t, levels.Options{}, "a.txt", "S.")
	if err := level.WriteText(fullDisk{}); !errors.Is(err, os.ErrPermission) {
		t.Errorf("a failed write gave %v", err)
	}
	level.Points[0].Position.X = math.NaN()
	wantError(t, level.WriteText(fullDisk{}), `point "start"`)
	wantError(t, new(levels.Level).WriteText(fullDisk{}), "no grid")
}

func TestBuiltinLevels(t *testing.T) {
	for _, name := range levels.BuiltinNames() {
		level, err := levels.Builtin(name)
		if err != nil {
			t.Fatal(err)
		}
		picture := draw(level.Grid)
		if costly := strings.ContainsAny(picture, "23456789+"); costly != (name == "town") {
			t.Errorf("%s: has costs = %v", name, costly)
		}
		if level.Name != name || level.Grid.Regions() != 1 || len(level.PointsNamed("start")) != 1 || len(level.PointsNamed("goal")) != 1 {
			t.Errorf("%s: name %q, %d regions, points %v", name, level.Name, level.Grid.Regions(), level.Points)
		}
		for _, point := range level.Points {
			if !level.Grid.Fits(point.Position, 1) {
				t.Errorf("%s: no room at %q", name, point.Name)
			}
		}
	}
	_, err := levels.Builtin("moon")
	wantError(t, err, `"moon"`, `"town", "caves", "fortress"`)
}
