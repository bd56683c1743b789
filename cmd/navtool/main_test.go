package main

import (
	"errors"
	"image/png"
	"os"
	"strings"
	"testing"
)

// inFolder makes the test's working directory a folder of small levels.
func inFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.Mkdir("terrain", 0o700); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{
		"room.txt":          "S.#.#.\n..#.#G\n3...#.\n",
		"jump.txt":          "arche-nav level 1\nlink 0 0 2 0 5\nmap\nS#G\n",
		"terrain/swamp.txt": "..3.\n.#3.\n....\n",
		"yard.txt":          "arche-nav level 2\nfence 0 0 1 0\nfence 0 1 1 1 one-way\nmap\n..\n..\n",
		"tiles.csv":         "0,7\n0,0\n",
		"a.map":             "type octile\nheight 2\nwidth 3\nmap\n.@.\n...\n",
		"a.map.scen":        "version 1\n0 maps/a.map 3 2 0 0 2 0 4\n0 maps/a.map 3 2 0 1 2 1 2\n",
		"wrong.scen":        "version 1\n0 a.map 3 2 0 0 2 0 4\n0 a.map 3 2 0 0 2 0 2\n",
		"resized.scen":      "version 1\n0 a.map 9 9 0 0 2 0 4\n",
		"lost.scen":         "version 1\n0 b.map 3 2 0 0 2 0 4\n",
		"art.tmx": `<map width="2" height="1" tilewidth="8" tileheight="8">
			<layer name="Art"><data encoding="csv">1,2</data></layer></map>`,
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestCommands(t *testing.T) {
	inFolder(t)
	for _, test := range []struct {
		line     string
		code     int
		out, log string
	}{
		{"", exitUsage, "", "Usage: navtool COMMAND"},
		{"help", exitOK, "route LEVEL FROM TO", ""},
		{"help draw", exitOK, "-field place", ""},
		{"route -h", exitOK, "-algorithm", ""},
		{"bench -quick", exitOK, "a wall toggled each tick", ""},
		{"bench -quick -only routes,fields,bake .", exitOK, "mean of 1 game maps", ""},
		{"bench -only speed", exitUsage, "", `no part is called "speed"`},
		{"bench -quick -only frames -scene link -side 130", exitOK, "link  suburb   130", ""},
		{"bench -scene speed", exitUsage, "", `no scene is called "speed"`},
		{"bench -side 9", exitUsage, "", `"9" is no side from 128 to 4096`},
		{"bench -quick -only routes terrain", exitOK, "swamp", ""},
		{"bench -quick -only dynamic", exitFailed, "", "the part dynamic needs a .scen file of version 2"},
		{"bench -trips 0", exitUsage, "", `"0" is no number from 1 up`},
		{"bench nowhere", exitFailed, "", "nowhere"},
		{"frobnicate", exitUsage, "", `unknown command "frobnicate"`},
		{"info", exitUsage, "", "too few arguments"},
		{"info a.map a.map", exitUsage, "", "unexpected argument"},
		{"info a.map -nope", exitUsage, "", "-nope"},
		{"info missing.txt", exitFailed, "", "missing.txt"},
		{"info room.txt", exitOK, "blocked  5\nopen     12 at cost 1\nopen     1 at cost 3\nregions  2, the largest of 10 cells", ""},
		{"info fortress", exitOK, `point    "main gate" of class "gate"`, ""},
		{"info art.tmx", exitFailed, "", "the layers are: \"Art\"\nPick one with -layer"},
		{"info art.tmx -layer art", exitOK, `layer    "Art" tiles, 2 items, used`, ""},
		{"text art.tmx -rule layer=Art,id=1 -rule id=0,cost=4", exitOK, "cell 8\nmap\n4#\n", ""},
		{"text art.tmx -rule colour=red", exitUsage, "", `"colour" is none of`},
		{"text tiles.csv -legend 7=wall -legend other=2", exitOK, "map\n2#\n22\n", ""},
		{"text tiles.csv -legend 7=0", exitUsage, "", "neither wall nor"},
		{"text caves -four-way", exitOK, "four-way\n", ""},
		{"route a.map 0,0 2,0", exitOK, "cost     4.0000\ncell     0,0\ncell     0,1\ncell     2,1\ncell     2,0\n", ""},
		{"route a.map 0,0 2,0 -corners cut -equal-steps", exitOK, "cost     2.0000\ncell     0,0\ncell     1,1\n", ""},
		{"route a.map 0,1 2,1 -hex odd-rows", exitOK, "cost     2.0000\ncell     0,1\ncell     1,1\ncell     2,1\n", ""},
		{"route a.map 0,1 2,1 -hex odd-rows -radius 1", exitUsage, "", "-radius must be from 0 to 0.5 "},
		{"route room.txt 0,1 0,2 -pay-on-entry", exitOK, "cost     3.0000", ""},
		{"route yard.txt 0,0 1,0", exitFailed, "", "unreachable"},
		{"route yard.txt 1,0 0,0", exitOK, "cost     3.0000", ""},
		{"info yard.txt -corners squeeze", exitOK, "rule     corners squeeze\n", ""},
		{"info yard.txt", exitOK, "fences   1 closed both ways, 1 one way\n", ""},
		{"info a.map -corners round", exitUsage, "", "use one of keep, cut, squeeze"},
		{"info a.map -hex odd-rows -four-way", exitFailed, "", "cannot be FourWay"},
		{"draw yard.txt out.png -hex even-columns", exitOK, "", ""},
		{"route -smooth a.map 0,1 2,1", exitOK, "point    0.5,1.5\npoint    2.5,1.5\n", ""},
		{"route jump.txt start goal", exitOK, "cell     0,0 link\ncell     2,0\n", ""},
		{"route room.txt start goal", exitFailed, "", "no route from start to goal"},
		{"route room.txt start goal -partial", exitOK, "cell     3,1\n", ""},
		{"route room.txt start nowhere", exitFailed, "", `"nowhere" is neither`},
		{"route room.txt start goal -radius NaN", exitUsage, "", "-radius must be from 0 to 16"},
		{"draw room.txt out.png -field 0,0 -radius 2", exitFailed, "", "too tight"},
		{"draw room.txt a.map", exitUsage, "", "must end in .png"},
		{"draw room.txt out.png -from start", exitUsage, "", "both -from and -to"},
		{"draw room.txt out.png -scale 100000", exitUsage, "", "-scale must be"},
		{"draw room.txt out.png -field 2,0", exitFailed, "", "is blocked"},
		{"scen a.map.scen -progress 1ns", exitOK, "rows     2\nwrong    0\n", "2 of 2 rows, 0 wrong"},
		{"scen wrong.scen", exitFailed, "line 3: 0,0 to 2,0", "1 of 2 rows are wrong"},
		{"scen resized.scen", exitFailed, "", "line 2: the row is for a map of 9×9"},
		{"scen lost.scen", exitFailed, "", "not beside the scenario file"},
		{"scen lost.scen a.map", exitOK, "wrong    0", ""},
	} {
		var out, log strings.Builder
		code := run(strings.Fields(test.line), &out, &log)
		holds := func(got, want string) bool { return strings.Contains(got, want) && (want != "" || got == "") }
		if code != test.code || !holds(out.String(), test.out) || !holds(log.String(), test.log) {
			t.Errorf("navtool %s: exit %d, want %d with %q and %q; printed\n%s%s", test.line, code, test.code, test.out, test.log, &out, &log)
		}
	}
}

func TestDrawShowsWallsFieldAndRoute(t *testing.T) {
	inFolder(t)
	var log strings.Builder
	if code := run(strings.Fields("draw room.txt out.png -scale 20 -field 0,0 -from 0,0 -to 3,0"), &log, &log); code != exitOK {
		t.Fatal(log.String())
	}
	if code := run(strings.Fields("draw out.png ./out.png"), &log, &log); code != exitUsage {
		t.Errorf("drawing a mask over itself: exit %d", code)
	}
	file, err := os.Open("out.png")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	for _, pixel := range []struct {
		x, y int
		want rgb
	}{{50, 10, wallColour}, {1, 1, nearColour}, {110, 50, unreachedColour}, {10, 10, startColour}, {50, 50, routeColour}} {
		if got := picture.At(pixel.x, pixel.y); got != pixel.want.rgba() {
			t.Errorf("pixel (%d, %d) = %v, want %v", pixel.x, pixel.y, got, pixel.want.rgba())
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestLostOutputFails(t *testing.T) {
	var log strings.Builder
	if code := run([]string{"info", "caves"}, fullDisk{}, &log); code != exitFailed || !strings.Contains(log.String(), "no space left") {
		t.Errorf("exit %d, printed %q", code, &log)
	}
}
