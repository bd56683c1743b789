package levels_test

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// twoMaps returns a world of a.tmx at (0, 0) and b.tmx x pixels to the right.
func twoMaps(a, b string, x int) []string {
	return []string{"a.world", fmt.Sprintf(`{"maps":[{"fileName":"maps/a.tmx"}, {"fileName":"maps/b.tmx", "x":%d}]}`, x), "maps/a.tmx", a, "maps/b.tmx", b}
}

func TestInfiniteMapsEndWhereTheirTilesDo(t *testing.T) {
	// The editor pads a map of 3×1 tiles to a chunk of 16×16, which lies over its neighbours.
	infinite := func(objects string) string {
		chunk := func(name, row string) string {
			return `<layer name="` + name + `"><data encoding="csv"><chunk width="16" height="16">` + row + strings.Repeat(",0", 253) + `</chunk></data></layer>`
		}
		return `<map infinite="1" tilewidth="10" tileheight="10">` + chunk("ground", "1,1,1") + chunk("walls", "0,1,0") + `<objectgroup>` + objects + `</objectgroup></map>`
	}
	files := twoMaps(infinite(""), infinite(`<object x="25" y="15"/>`), 30)
	level := mustLoad(t, levels.Options{Layer: "walls"}, files...)
	wantGrid(t, level, ".#..#./###...")
	wantWarnings(t, level)
	if alone := mustLoad(t, levels.Options{Layer: "walls", Level: "a"}, files...); alone.Grid.Width() != 16 {
		t.Errorf("alone, a map is %d wide", alone.Grid.Width())
	}
}

func TestMapsThatMissByAPixelStillTouch(t *testing.T) {
	room := tmx(2, 1, csvLayer("walls", "0,1"))
	wantGrid(t, mustLoad(t, levels.Options{Layer: "walls", SideBySide: true}, twoMaps(room, room, 22)...), ".#.#")
	wantGrid(t, mustLoad(t, levels.Options{Layer: "walls", SideBySide: true}, twoMaps(room, room, 26)...), ".##.#")
}

func TestAMapOffTheGridNamesTheRemedy(t *testing.T) {
	room := tmx(2, 1, csvLayer("walls", "1,0"))
	files := twoMaps(room, room, 24)
	wantWarnings(t, mustLoad(t, levels.Options{Layer: "walls"}, files...), "cover all cells under them; Subdivide 5 would line them up; SideBySide moves maps into line")
	wantWarnings(t, mustLoad(t, levels.Options{Layer: "walls", Subdivide: 5}, files...))
	wantWarnings(t, mustLoad(t, levels.Options{Layer: "walls", SideBySide: true}, files...))

	hexagons := layout{"hexagonal", 14, 12, 6, "y", "odd"}.tmx(`width="2" height="1"`, csvLayer("walls", "1,0"))
	wantWarnings(t, mustLoad(t, levels.Options{Layer: "walls"}, twoMaps(hexagons, hexagons, 31)...), "so each covers the nearest hexagon")
}

func TestPointsByTheirMap(t *testing.T) {
	room := func(objects string) string { return tmx(2, 1, walls("")+`<objectgroup>`+objects+`</objectgroup>`) }
	const spawn = `<object type="spawn" name="east" x="15" y="5"/><object name="spawn" x="5" y="5"/>`
	level := mustLoad(t, levels.Options{Layer: "walls"}, twoMaps(room(spawn+`<object name="b/east" x="1" y="1"/>`), room(spawn), 20)...)
	for name, want := range map[string][]nav.Vec{
		"spawn":        {{X: 5, Y: 5}, {X: 25, Y: 5}, {X: 15, Y: 5}, {X: 35, Y: 5}},
		"maps/b/spawn": {{X: 25, Y: 5}, {X: 35, Y: 5}},
		"B/Spawn":      {{X: 25, Y: 5}, {X: 35, Y: 5}},
		"a.tmx/east":   {{X: 15, Y: 5}},
		"b/east":       {{X: 1, Y: 1}, {X: 35, Y: 5}},
		"c/spawn":      nil,
		"/spawn":       nil,
	} {
		for _, l := range []*levels.Level{level, mustLoad(t, levels.Options{}, "a.txt", asText(t, level))} {
			if got := l.PointsNamed(name); !slices.Equal(got, want) {
				t.Errorf("%s: %v, want %v", name, got, want)
			}
		}
		if object, ok := level.Object(name); ok != (want != nil) || ok && object.Position != want[0] {
			t.Errorf("%s: the object is at %v, %v", name, object.Position, ok)
		}
	}
}

func TestErrorsOfWorldsNameAWayOut(t *testing.T) {
	files := twoMaps(tmx(1, 1, walls("")), "", 10)[:4]
	_, err := load(levels.Options{Layer: "walls"}, files...)
	if wantError(t, err, "maps/b.tmx", `"!maps/b"`); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v is not fs.ErrNotExist", err)
	}
	mustLoad(t, levels.Options{Layer: "walls", Maps: []string{"!maps/b"}}, files...)

	_, err = load(levels.Options{}, "a.ldtk", tower())
	wantError(t, err, "name one", "InWorld")
}
