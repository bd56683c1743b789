package levels_test

import (
	"image"
	"image/color"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/archenav/arche-nav/levels"
)

// fuzzFile varies the file called varied while loading the level called name, seeded with that
// file and all bad ones of its kind. Whatever loads must survive a trip through the text format.
func fuzzFile(f *testing.F, name, varied string, opts levels.Options, seeds ...string) {
	all := resaved(f, unchanged, unchanged)
	if file, ok := all[varied]; ok {
		seeds = append(seeds, string(file.Data))
	}
	for _, test := range brokenFiles(f) {
		for i := 0; i < len(test.files); i += 2 {
			if path.Ext(test.files[i]) == path.Ext(varied) {
				seeds = append(seeds, test.files[i+1])
			}
		}
	}
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		fsys := maps.Clone(all)
		fsys[varied] = &fstest.MapFile{Data: data}
		level, err := levels.LoadFS(fsys, name, opts)
		if err != nil {
			wantError(t, err, name)
			wantPrintable(t, err.Error())
			return
		}
		wantPrintable(t, strings.Join(level.Warnings, ""))
		for object := range level.Objects() {
			object.Waypoints()
			object.WaypointsIn("to")
		}
		if level.Grid.Width()*level.Grid.Height() > 1<<14 {
			return
		}
		again := mustLoad(t, levels.Options{}, "again.txt", asText(t, level))
		wantGrid(t, again, draw(level.Grid))
		if !slices.Equal(again.Points, level.Points) || !slices.Equal(again.Maps, level.Maps) ||
			again.Grid.Config() != level.Grid.Config() || fencesOf(again.Grid) != fencesOf(level.Grid) {
			t.Errorf("changed on its way through\n%s", asText(t, level))
		}
	})
}

// everything makes rules look at all items and all shapes.
func everything() levels.Options {
	return rules(levels.Rule{}, levels.Rule{Shapes: true}, levels.Rule{CostProperty: "cost"}, levels.Rule{Name: "gap", Open: true}, levels.Rule{Link: "to"})
}

func FuzzText(f *testing.F) {
	fuzzFile(f, "room.txt", "room.txt", levels.Options{}, sample(f, "harbour.v1.txt"), sample(f, "marsh.v2.txt"), sample(f, "realm.v2.txt"), "\xff\xfe.\x00#\x00")
}

func FuzzMovingAI(f *testing.F) { fuzzFile(f, "swamp.map", "swamp.map", levels.Options{}) }

func FuzzCSV(f *testing.F) {
	fuzzFile(f, "tiles.csv", "tiles.csv", samples()["tiles.csv"], "sep=;\n\"1\";17,0;\n")
}

func FuzzPNG(f *testing.F) {
	fuzzFile(f, "a.png", "a.png", levels.Options{}, pngOf(f, image.NewGray(image.Rect(0, 0, 3, 2)), color.White))
}

func FuzzTiledXML(f *testing.F) {
	fuzzFile(f, "village.tmx", "village.tmx", everything(),
		tmx(2, 1, packedLayer("zstd", packed(f, "zstd", []uint32{1, 0}))),
		`<map orientation="isometric" infinite="1" tilewidth="8" tileheight="4"><layer offsetx="1"><data encoding="csv">`+
			`<chunk x="-2" y="0" width="2" height="2">1,0,0,1</chunk></data></layer>`+
			walls(`<object width="9" height="3" rotation="30"><ellipse/></object><object><polyline points="0,0 -7,5"/></object>`)+`</map>`)
}

func FuzzTiledJSON(f *testing.F) { fuzzFile(f, "village.tmj", "village.tmj", everything()) }

func FuzzTileset(f *testing.F) {
	fuzzFile(f, "village.tmx", "village/terrain.tsx", everything(), sample(f, "village/terrain.tsj"))
}

func FuzzTemplate(f *testing.F) {
	fuzzFile(f, "village.tmx", "village/crate.tx", everything(), sample(f, "village/crate.tj"))
}

func FuzzLDtk(f *testing.F) {
	fuzzFile(f, "manor.ldtk", "manor.ldtk", levels.Options{Level: "a1", InWorld: true, Rules: []levels.Rule{{}}}, sample(f, "manor/Cellar.ldtkl"))
}

func FuzzWorld(f *testing.F) {
	fuzzFile(f, "realm/realm.world", "realm/realm.world", realmOptions(),
		`{"maps":[{"fileName":"keep.tmx"}, {"fileName":"keep.tmx", "x":8}, {"fileName":"cellar.tmj", "x":-40, "y":3}]}`)
}

func FuzzMapOfAWorld(f *testing.F) {
	fuzzFile(f, "realm/realm.world", "realm/cellar.tmj", realmOptions(), sample(f, "realm/keep.tmx"),
		`<map infinite="1" tilewidth="16" tileheight="16"><layer name="walls"><data encoding="csv"><chunk x="-2" width="2" height="2">0,1,0,0</chunk></data></layer></map>`)
}

func FuzzProject(f *testing.F) {
	fuzzFile(f, "realm/realm.world", "realm/realm.tiled-project", realmOptions(), project,
		`<objecttypes><objecttype name="Stairs"><property name="effort" default="2"/></objecttype></objecttypes>`)
}

func FuzzOrientations(f *testing.F) {
	var seeds []string
	for _, l := range []layout{{"hexagonal", 14, 12, 6, "x", "even"}, {"hexagonal", 8, 9, 0, "y", "odd"}, {"staggered", 16, 8, 0, "y", "even"}, {"oblique", 8, 8, 0, "x", "odd"}} {
		seeds = append(seeds, l.tmx(`width="3" height="2" skewx="3"`, csvLayer("walls", "1,0,0,0,1,0")+walls(
			`<object id="1" x="3" y="2"><polyline points="0,0 9,14 30,14"/></object><object name="gap" width="9" height="9"><ellipse/></object>
			<object x="5" width="20" height="7"><capsule/></object>
			<object gid="1" x="9" y="9" width="4" height="4"><properties><property name="to" type="list"><item value="1"/></property></properties></object>`)))
	}
	fuzzFile(f, "a.tmx", "a.tmx", everything(), seeds...)
}

func FuzzLDtkWorld(f *testing.F) {
	fuzzFile(f, "a.ldtk", "a.ldtk", levels.Options{SideBySide: true, Rules: []levels.Rule{{Link: "to"}}}, tower())
}

func FuzzScenarios(f *testing.F) {
	f.Add(sample(f, "swamp.map.scen"))
	f.Fuzz(func(t *testing.T, text string) {
		scenarios, err := levels.LoadScenariosFS(files("a.scen", text), "a.scen")
		if err != nil && !strings.Contains(err.Error(), "a.scen") {
			t.Errorf("%v does not name the file", err)
		}
		for _, s := range scenarios {
			if !s.Matches(s.Length) || s.From.X < 0 || s.To.Y >= s.Height {
				t.Errorf("accepted %+v", s)
			}
		}
	})
}
