package levels_test

import (
	"slices"
	"testing"

	"github.com/archenav/arche-nav/levels"
)

func TestClassesOfLayersGroupsAndTilesets(t *testing.T) {
	type rule = levels.Rule
	text := tmx(3, 1, `<tileset firstgid="1" name="a"/><tileset firstgid="9" name="b" class="Liquid"/>`+
		`<layer name="x" class="Cliff"><data encoding="csv">1,0,0</data></layer>`+
		`<group class="Upstairs">`+csvLayer("y", "0,1,0")+`</group>`+csvLayer("z", "0,0,9"))
	for want, list := range map[string][]rule{
		"#..": {{Name: "cliff"}, {Layer: "CLIFF"}, {Match: func(i levels.Item) bool { return i.LayerClass == "Cliff" }}},
		".#.": {{Name: "upstairs"}, {Layer: "upstairs"}},
		"..#": {{Name: "liquid"}, {Tileset: "liquid"}, {Match: func(i levels.Item) bool { return i.TilesetClass == "Liquid" }}},
	} {
		for _, r := range list {
			wantGrid(t, mustLoad(t, rules(r), "a.tmx", text), want)
		}
	}
}

func TestRulesPickCollisionShapes(t *testing.T) {
	type rule = levels.Rule
	// The tile is cut in four columns. Its trunk is the first, a sensor lies over three, and a plain shape is the last.
	tileset := `<tileset firstgid="1" tilewidth="10" tileheight="10"><tile id="0" type="tree"><objectgroup>
		<object name="trunk" width="2.5" height="10"><properties><property name="hard" value="true"/></properties></object>
		<object type="sensor" width="7.5" height="10"><properties><property name="drag" value="3"/></properties></object>
		<object x="7.5" width="2.5" height="10"/></objectgroup></tile></tileset>`
	for name, test := range map[string]struct {
		rules []rule
		want  string
	}{
		"all":             {[]rule{{Shapes: true}}, "####"},
		"by name":         {[]rule{{Shapes: true, Name: "trunk"}}, "#..."},
		"by tile's class": {[]rule{{Shapes: true, Name: "tree"}}, "####"},
		"name alone":      {[]rule{{Name: "sensor"}}, "###."},
		"by property":     {[]rule{{Property: "hard"}}, "#..."},
		"function":        {[]rule{{Shapes: true, Match: func(i levels.Item) bool { return i.Class == "tree" && i.ShapeClass == "" }}}, "#..#"},
		"refines":         {[]rule{{}, {Shapes: true, Name: "trunk"}}, "#..."},
		"exception":       {[]rule{{Shapes: true}, {Name: "sensor", Open: true}}, "#..#"},
		"slow exception":  {[]rule{{Shapes: true}, {CostProperty: "drag", Open: true}}, "#33#"},
		"opening":         {[]rule{{}, {Name: "sensor", Open: true}}, "...#"},
		"whole tile last": {[]rule{{Shapes: true, Name: "trunk"}, {Name: "tree"}}, "####"},
	} {
		for _, body := range []string{csvLayer("art", "1"), walls(`<object gid="1" y="10" width="10" height="10"/>`)} {
			t.Run(name, func(t *testing.T) {
				level := mustLoad(t, levels.Options{Subdivide: 4, Rules: test.rules}, "a.tmx", tmx(1, 1, tileset+body))
				wantGrid(t, level, test.want+"/"+test.want+"/"+test.want+"/"+test.want)
			})
		}
	}
}

const project = `{"propertyTypes":[
	{"name":"Rock", "type":"class", "useAs":["tile", "object"], "members":[
		{"name":"solid", "type":"bool", "value":true}, {"name":"cost", "type":"int", "value":0}]},
	{"name":"Bog", "type":"class", "useAs":["layer"], "members":[{"name":"cost", "type":"int", "value":4}]},
	{"name":"Who", "type":"enum", "storageType":"int", "valuesAsFlags":true, "values":["walker", "boat", "bird"]},
	{"name":"Gate", "type":"class", "members":[{"name":"stops", "type":"int", "propertyType":"Who", "value":1}, {"name":"tall", "value":true}]}]}`

func TestDefaultsFromAProject(t *testing.T) {
	text := tmx(6, 1, `<tileset firstgid="1" tilewidth="10" tileheight="10"><tile id="0" type="Rock"/><tile id="1" type="Bog"/>
		<tile id="2" type="Rock"><properties><property name="solid" value="false"/></properties></tile></tileset>`+
		csvLayer("art", "1,2,3,0,0,0")+`<group class="Bog">`+csvLayer("wet", "0,0,0,9,0,0")+`</group>
		<objectgroup><object class="Rock" x="40" width="10" height="10"/><object gid="1" x="50" y="10"/></objectgroup>`)
	opts := rules(levels.Rule{Property: "solid"}, levels.Rule{CostProperty: "cost"})
	level := mustLoad(t, opts, "game/maps/a.tmx", text, "game/Game.Tiled-Project", project, "other.tiled-project", "{}")
	wantGrid(t, level, "#..4##")
	wantWarnings(t, level, `nearest Tiled project, "Game.Tiled-Project"`)

	opts.Project = "../editor/b.tiled-project"
	level = mustLoad(t, opts, "maps/a.tmx", text, "editor/b.tiled-project", project)
	wantGrid(t, level, "#..4##")
	wantWarnings(t, level)
	_, err := load(opts, "maps/a.tmx", text)
	wantError(t, err, `project "editor/b.tiled-project": file does not exist`)

	wantGrid(t, mustLoad(t, rules(levels.Rule{Property: "solid"}), "a.tmx", text, "a.tiled-project", `{"objectTypesFile":"types.xml"}`,
		"types.xml", `<objecttypes><objecttype name="Rock"><property name="solid" type="bool" default="true"/></objecttype></objecttypes>`), "#...##")
	wantWarnings(t, mustLoad(t, levels.Options{Layer: "art"}, "a.tmx", text, "a.tiled-project", "{"), "cut short; the defaults of its classes are not seen")
}

func TestListsAndEnumsReadAlikeInXMLAndJSON(t *testing.T) {
	xml := tmx(1, 1, walls(`<object name="o" width="10" height="10"><properties>
		<property name="list" type="list"><item value="a"/><item type="float" value="2"/><item type="list"><item value="b"/></item></property>
		<property name="none" type="list"/>
		<property name="gates" type="list"><item type="class" propertytype="Gate"><properties>
			<property name="stops" type="int" propertytype="Who" value="2"/></properties></item></property>
		<property name="gate" type="class" propertytype="Gate"><properties><property name="stops" type="int" propertytype="Who" value="6"/></properties></property>
		<property name="plain" type="class" propertytype="Gate"/>
		<property name="words" propertytype="Unknown" value="x,y"/></properties></object>`))
	json := `{"width":1, "height":1, "tilewidth":10, "tileheight":10, "layers":[{"type":"objectgroup", "objects":[{"name":"o", "width":10, "height":10, "properties":[
		{"name":"list", "type":"list", "value":[{"type":"string", "value":"a"}, {"type":"float", "value":2}, {"type":"list", "value":[{"value":"b"}]}]},
		{"name":"none", "type":"list", "value":[]},
		{"name":"gates", "type":"list", "value":[{"type":"class", "propertytype":"Gate", "value":{"stops":2}}]},
		{"name":"gate", "type":"class", "propertytype":"Gate", "value":{"stops":6}},
		{"name":"plain", "type":"class", "propertytype":"Gate", "value":{}},
		{"name":"words", "propertytype":"Unknown", "value":"x,y"}]}]}]}`
	for _, text := range []string{xml, json} {
		object, _ := mustLoad(t, rules(levels.Rule{}), "map", text, "a.tiled-project", project).Object("o")
		for name, want := range map[string][]string{
			"list": {"a", "2", "b"}, "none": nil, "gates.stops": {"boat"}, "gate.stops": {"boat", "bird"}, "gate.tall": {"true"},
			"plain.stops": {"walker"}, "words": {"x", "y"},
		} {
			if got := object.List(name); !slices.Equal(got, want) {
				t.Errorf("%s = %q, want %q", name, got, want)
			}
		}
		if got, _ := object.Property("list"); got != "a,2,b" {
			t.Errorf("list = %q", got)
		}
		for condition, picks := range map[[2]string]bool{
			{"list"}: true, {"list", "B"}: true, {"list", "2.0"}: true, {"list", "c"}: false, {"none"}: false,
			{"gate.stops", "bird"}: true, {"gate.stops", "6"}: true, {"gate.stops", "walker"}: false,
		} {
			opts := rules(levels.Rule{}, levels.Rule{Property: condition[0], Value: condition[1], Open: true})
			if level := mustLoad(t, opts, "map", text, "a.tiled-project", project); (draw(level.Grid) == ".") != picks {
				t.Errorf("%q picks the object: %v", condition, !picks)
			}
		}
	}
}

func TestATileHasThePropertiesOfItsCollisionLayer(t *testing.T) {
	solid := rules(levels.Rule{Property: "solid"})
	wantGrid(t, mustLoad(t, solid, "a.tmx", tmx(2, 1, `<tileset firstgid="1"><tile id="1"><objectgroup>
		<properties><property name="solid" value="1"/></properties></objectgroup></tile></tileset>`+csvLayer("a", "1,2"))), ".#")
	wantGrid(t, mustLoad(t, solid, "a.tmj", `{"width":2, "height":1, "tilewidth":8, "tileheight":8,
		"tilesets":[{"firstgid":1, "tiles":{"0":{"objectgroup":{"properties":{"solid":true}}}}}],
		"layers":[{"type":"tilelayer", "data":[1,2]}]}`), "#.")
}

func TestAProjectBesideTheFileThatMacOSMakesOfIt(t *testing.T) {
	level := mustLoad(t, rules(levels.Rule{Property: "solid"}), "a.tmx", tmx(2, 1, walls(`<object type="Rock" width="10" height="10"/>`)),
		"._game.tiled-project", "\x00\x05\x16\x07",
		"game.tiled-project", `{"propertyTypes":[{"name":"Rock", "type":"class", "members":[{"name":"solid", "value":true}]}]}`)
	wantGrid(t, level, "#.")
}
