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

func wantWarnings(t *testing.T, level *levels.Level, parts ...string) {
	t.Helper()
	if !slices.EqualFunc(level.Warnings, parts, strings.Contains) {
		t.Errorf("warnings:\n%s\nwant:\n%s", strings.Join(level.Warnings, "\n"), strings.Join(parts, "\n"))
	}
}

func TestCollisionLayersWinOverArt(t *testing.T) {
	art := csvLayer("Walls", "1,1,0") + csvLayer("Solid", "0,1,0")
	for _, collisions := range []string{
		csvLayer("Colliders", "0,0,1"),
		`<group name="collision">` + csvLayer("walls", "0,0,1") + `</group>`,
		`<objectgroup name="Boxes" class="Collision"><object x="20" width="10" height="10"/></objectgroup>`,
	} {
		level := mustLoad(t, levels.Options{}, "a.tmx", tmx(3, 1, art+collisions))
		wantGrid(t, level, "..#")
		wantWarnings(t, level, "guessed to be", `taken for art, since there is a collision layer: "Walls", "Solid"`)
	}
	leftover := mustLoad(t, levels.Options{}, "a.tmx", tmx(3, 1, art+csvLayer("Collision", "0,0,0")))
	wantGrid(t, leftover, "##.")
	wantWarnings(t, leftover, `guessed to be "Walls", "Solid"`, `nothing is on it: "Collision"`)
	wantWarnings(t, mustLoad(t, levels.Options{Layer: "Walls"}, "a.tmx", tmx(3, 1, art)))
}

func TestWhatIsSkippedIsAWarning(t *testing.T) {
	level := mustLoad(t, rules(levels.Rule{Layer: "walls"}, levels.Rule{Name: "mud", Cost: 2}), "a.tmx", tmx(2, 2,
		`<tileset firstgid="1" tilewidth="20" tileheight="20"/>`+csvLayer("walls", "0,0,1,0")+
			`<layer name="walls" offsetx="5"><data encoding="csv">0,0,0,0</data></layer>`+
			`<layer name="walls" offsety="-5"><data encoding="csv">0,1,0,0</data></layer>`+
			walls(`<object name="far" x="-30" width="10" height="10"/><object x="5" y="5"/>`)))
	wantGrid(t, level, ".#/#.")
	wantWarnings(t, level, "larger than their cell, but cover only that: 1", "do not line up with the grid",
		"lie outside the map: 1", "have no area: 1", "points that lie outside their map: 1", "rule 2 applies to nothing")

	var many strings.Builder
	for i := range 150 {
		fmt.Fprintf(&many, `<tileset source="%d.tsx"/>`, i)
	}
	level = mustLoad(t, levels.Options{Layer: "walls"}, "a.tmx", tmx(1, 1, many.String()+walls("")))
	if len(level.Warnings) != 101 || level.Warnings[100] != "and 50 more warnings" {
		t.Errorf("%d warnings, the last %q", len(level.Warnings), level.Warnings[len(level.Warnings)-1])
	}
}

func TestAMissingFileMattersOnlyIfARuleNeedsIt(t *testing.T) {
	type rule = levels.Rule
	text := tmx(3, 1, `<tileset firstgid="1" name="known" tilewidth="10" tileheight="10"><tile id="0" type="rock"/></tileset>`+
		`<tileset firstgid="5" source="lost.tsx"/>`+csvLayer("art", "5,6,0")+csvLayer("rocks", "0,0,1")+
		`<objectgroup name="props"><object gid="5" type="crate" y="10" width="10" height="10"/></objectgroup>`+
		`<objectgroup name="copies"><object template="lost.tx"/></objectgroup>`)
	for want, r := range map[string]rule{
		"##.": {Layer: "art"}, ".#.": {Layer: "art", IDs: []int{1}}, "..#": {Layer: "rocks", Name: "rock"}, "#..": {Layer: "props", Name: "crate"},
	} {
		level := mustLoad(t, rules(r), "a.tmx", text)
		wantGrid(t, level, want)
		wantWarnings(t, level, `tileset "lost.tsx"`, `template "lost.tx"`)
	}
	for _, r := range []rule{
		{Layer: "art", Name: "rock"}, {Layer: "art", Tileset: "known"}, {Layer: "art", Property: "solid"}, {Layer: "art", CostProperty: "cost"},
		{Layer: "art", Shapes: true}, {Layer: "art", Match: func(levels.Item) bool { return true }}, {Layer: "copies"},
	} {
		_, err := load(rules(rule{Layer: "rocks"}, r), "a.tmx", text)
		if wantError(t, err, `"lost.t`, "a rule needs"); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%v does not wrap its cause", err)
		}
	}
}

func TestOldAndGeneratedMaps(t *testing.T) {
	for want, files := range map[string][]string{
		".../..#": {"a.tmx", tmx(3, 2, `<layer name="walls" x="1" y="1" width="2" height="1"><data encoding="csv">0,1</data></layer>`)},
		"#../...": {"a.tmj", `{"width":3, "height":2, "tilewidth":8, "tileheight":8,
			"layers":[{"type":"tilelayer", "name":"walls", "x":-1, "width":2, "height":1, "data":[1,1]}]}`},
		".#": {"a.tmj", `{"width":2.0, "height":1e0, "tilewidth":0.8e1, "tileheight":8.00, "tilesets":[{"firstgid":1.0, "tiles":[{"id":0.0}]}],
			"layers":[{"type":"tilelayer", "name":"walls", "width":2.0, "height":1, "data":[0.0,2.147483649e9]}]}`},
		"#.":  {"a.tmx", `<map width="2.0" height="1" tilewidth="8.0" tileheight="8">` + csvLayer("walls", "1.0,0.0") + `</map>`},
		"..#": {"a.ldtk", ldtkLayer(`"__type":"IntGrid", "__cWid":3.0, "__cHei":1.0, "intGridCsv":[0,0.0,1.0]`)},
		"##.": {"a.tmx", tmx(3, 1, walls(`<object template="b.tx" name="" width="0" height="0"/>`)),
			"b.tx", `<template><object name="bench" width="20" height="10"/></template>`},
		"#..../....#": {"a.tmx", `<map infinite="1" width="1" height="1" tilewidth="10" tileheight="10"><layer name="empty"/>` +
			walls(`<object x="-20" y="-10" width="10" height="10"/><object x="20" width="10" height="10"/>`) + `</map>`},
	} {
		wantGrid(t, mustLoad(t, levels.Options{}, files...), want)
	}
	scripted := strings.Replace(ldtkLayer(`"__type":"IntGrid", "__cWid":2, "__cHei":1, "layerDefUid":3.0, "intGridCsv":[1,2]`),
		`"levels"`, `"defs":{"layers":[{"uid":3.0, "intGridValues":[{"value":2.0, "identifier":"lava"}]}]}, "levels"`, 1)
	wantGrid(t, mustLoad(t, rules(levels.Rule{Name: "lava"}), "a.ldtk", scripted), ".#")
	_, err := load(levels.Options{}, "a.tmj", `{"width":2.5, "height":1, "tilewidth":8, "tileheight":8}`)
	wantError(t, err, `"width" must be a whole number`)

	level := mustLoad(t, levels.Options{Layer: "walls"}, "a.tmx", `<map infinite="1" tilewidth="10" tileheight="10">`+
		walls(`<object name="a" x="-10" y="5"/><object name="b" x="20" y="5"/>`)+`</map>`)
	if wantGrid(t, level, "...."); level.Grid.Config().Origin != (nav.Vec{X: -10}) {
		t.Errorf("origin %v", level.Grid.Config().Origin)
	}
}

func TestNamesFromAFileStayText(t *testing.T) {
	const evil = `\u001b[2J\nforged\u202e`
	layer := func(fields string) string {
		return `{"width":1, "height":1, "tilewidth":8, "tileheight":8, "layers":[{"name":"` + evil + `", ` + fields + `}]}`
	}
	for _, files := range [][]string{
		{"a.tmj", `{"width":1, "height":1, "tilewidth":8, "tileheight":8, "tilesets":[{"source":"` + evil + `"}]}`},
		{"a.tmj", layer(`"type":"objectgroup", "objects":[{"template":"` + evil + `"}]`)},
		{"a.tmj", layer(`"type":"tilelayer", "encoding":"` + evil + `", "data":""`)},
		{"a.tmj", `{"width":1, "height":1, "tilewidth":8, "tileheight":8, "tilesets":[{"tileproperties":{"` + evil + `":{}}}]}`},
		{"a.tmx", "<map>&\x1b[2J;</map>"},
		{"a.ldtk", `{"levels":[{"identifier":"` + evil + `", "externalRelPath":"` + evil + `"}]}`},
		{"a.world", `{"maps":[{"fileName":"` + evil + `"}]}`},
		{"a.world", `{"patterns":[{"regexp":"` + evil + `("}]}`},
		{"a\x1b\n\x9b.txt", "?"},
	} {
		_, err := load(rules(levels.Rule{Property: "solid"}), files...)
		if err == nil {
			t.Fatalf("%q loads", files)
		}
		wantPrintable(t, err.Error())
	}
	level := mustLoad(t, levels.Options{Layer: "walls"}, "a.tmx", tmx(1, 1, `<tileset source="a&#10;b"/>`+walls("")))
	wantWarnings(t, level, `"a\nb"`)
}

func TestCollisionLayersUnderLongerNames(t *testing.T) {
	art := csvLayer("Walls", "1,0,0")
	for _, name := range []string{"Collision Layer", "CollisionMap", "collision_objects", "Colliders 2", "tile-collisions"} {
		level := mustLoad(t, levels.Options{}, "a.tmx", tmx(3, 1, art+csvLayer(name, "0,0,1")))
		wantGrid(t, level, "..#")
		wantWarnings(t, level, fmt.Sprintf("guessed to be %q", name), "taken for art")
	}
	// Any other word may turn the meaning round, and a numbered twin may be another floor.
	for _, name := range []string{"No collision", "CameraColliders", "Collision 2"} {
		level := mustLoad(t, levels.Options{}, "a.tmx", tmx(3, 1, csvLayer("Collision", "1,0,0")+csvLayer(name, "0,0,1")))
		wantGrid(t, level, "#..")
		wantWarnings(t, level, `guessed to be "Collision"`, fmt.Sprintf("speaks of collisions: %q", name))
	}
	level := mustLoad(t, levels.Options{}, "a.tmx", tmx(3, 1, art+csvLayer("No collision", "0,0,1")))
	wantGrid(t, level, "#..")
	wantWarnings(t, level, `guessed to be "Walls"`, `speaks of collisions: "No collision"`)
}

func TestAnOutlineRoundTheMapIsAWall(t *testing.T) {
	level := mustLoad(t, levels.Options{}, "a.tmx", tmx(2, 1, walls(polyline("0,0 20,0 20,10 0,10 0,0"))))
	wantGrid(t, level, "..")
}

func TestACapsuleHasRoundEnds(t *testing.T) {
	const lying = ".##########./############/############/############/############/############/############/.##########."
	xml := mustLoad(t, levels.Options{Layer: "walls"}, "a.tmx", tmx(12, 8, walls(`<object name="log" width="120" height="80"><capsule/></object>`)))
	wantGrid(t, xml, lying)
	if log, _ := xml.Object("log"); log.Waypoints() != nil || log.Position != (nav.Vec{X: 60, Y: 40}) {
		t.Errorf("the log is at %v, with the waypoints %v", log.Position, log.Waypoints())
	}
	wantGrid(t, mustLoad(t, levels.Options{Layer: "walls"}, "a.tmj", `{"width":12, "height":8, "tilewidth":10, "tileheight":10, "layers":[
		{"type":"objectgroup", "name":"walls", "objects":[{"x":120, "width":80, "height":120, "rotation":90, "capsule":true}]}]}`), lying)
}
