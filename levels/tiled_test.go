package levels_test

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// tmx returns a map of 10-pixel tiles.
func tmx(width, height int, body string) string {
	return fmt.Sprintf(`<map orientation="orthogonal" width="%d" height="%d" tilewidth="10" tileheight="10">%s</map>`, width, height, body)
}

func csvLayer(name, data string) string {
	return `<layer name="` + name + `"><data encoding="csv">` + data + `</data></layer>`
}

func walls(objects string) string { return `<objectgroup name="walls">` + objects + `</objectgroup>` }

// packed returns tiles as Tiled's base64 data.
func packed(t testing.TB, compression string, gids []uint32) string {
	t.Helper()
	var text bytes.Buffer
	encoder := base64.NewEncoder(base64.StdEncoding, &text)
	var packer io.WriteCloser
	var err error
	switch compression {
	case "zlib":
		packer = zlib.NewWriter(encoder)
	case "gzip":
		packer = gzip.NewWriter(encoder)
	case "zstd":
		packer, err = zstd.NewWriter(encoder, zstd.WithEncoderConcurrency(1))
	default:
		packer = encoder
	}
	if err = errors.Join(err, binary.Write(packer, binary.LittleEndian, gids), packer.Close(), encoder.Close()); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func packedLayer(compression, data string) string {
	return `<layer name="walls"><data encoding="base64" compression="` + compression + "\">\n  " + data + "\n</data></layer>"
}

func TestTiledRules(t *testing.T) {
	type rule = levels.Rule
	water := rule{Property: "ground.kind", Value: "Water"}
	for name, test := range map[string]struct {
		opts levels.Options
		want string
	}{
		"layer":           {levels.Options{Layer: "CLÔTURES"}, "..#.../#...../......"},
		"split accent":    {levels.Options{Layer: "Clo\u0302tures"}, "..#.../#...../......"},
		"group":           {levels.Options{Layer: "Forêt"}, "..#.../#...../......"},
		"path":            {levels.Options{Layer: "/Forêt/Clôtures"}, "..#.../#...../......"},
		"object layer":    {levels.Options{Layer: "Things"}, "....#./...###/......"},
		"property":        {rules(rule{Property: "solid"}), ".#..../....../.....#"},
		"property value":  {rules(water), "...#../...#../...#.."},
		"true if absent":  {rules(rule{Layer: "Ground"}, rule{Property: "solid", Value: "false", Open: true}), "######/..####/######"},
		"cost opens none": {rules(rule{Property: "solid"}, rule{Layer: "Ground", Cost: 2}), "2#2222/222222/22222#"},
		"ids":             {rules(rule{Tileset: "terrain", IDs: []int{2, 4}}), "..#.../##..../......"},
		"class":           {rules(rule{Name: "Rock"}), ".#..../....../.....#"},
		"template":        {rules(rule{Property: "heavy"}), "....#./....../......"},
		"template tile":   {rules(rule{Layer: "Things", IDs: []int{5}}), "....#./....##/......"},
		"function":        {rules(rule{Match: func(i levels.Item) bool { return i.Name == "basket" }}), "....../....##/......"},
		"costs only":      {rules(rule{CostProperty: "cost"}), "....../33..../......"},
		"walls stay":      {levels.Options{Layer: "Clôtures", Rules: []rule{{CostProperty: "cost"}}}, "..#.../#3..../......"},
		"later cost":      {rules(rule{Layer: "Ground", Cost: 2}, rule{Name: "prop", Cost: 7}), "222272/222277/222222"},
		"bridge":          {rules(water, rule{Name: "bridge", Open: true, Cost: 2}), "...#../...2../...#.."},
	} {
		for _, file := range []string{"testdata/village.tmx", "testdata/village.tmj"} {
			t.Run(name+" "+file, func(t *testing.T) {
				level, err := levels.Load(file, test.opts)
				if err != nil {
					t.Fatal(err)
				}
				wantGrid(t, level, test.want)
				wantPoint(t, level, "café", 8, 40)
				wantPoint(t, level, "bridge", 56, 24)
				if props := level.PointsNamed("prop"); !slices.Equal(props, []nav.Vec{{X: 72, Y: 8}, {X: 80, Y: 24}}) {
					t.Errorf("props at %v", props)
				}
			})
		}
	}
}

func TestTiledLayerData(t *testing.T) {
	gids := []uint32{0, 1 | 1<<31, 1 << 30, 2}
	maps := []string{
		tmx(2, 2, csvLayer("walls", "0,2147483649,\n1073741824,2")),
		tmx(2, 2, `<layer name="walls"><data><tile/><tile gid="1"/><tile gid="0"/><tile gid="2"/></data></layer>`),
	}
	for _, compression := range []string{"", "zlib", "gzip", "zstd"} {
		data := packed(t, compression, gids)
		maps = append(maps, tmx(2, 2, packedLayer(compression, data)+packedLayer(compression, data)),
			fmt.Sprintf(`{"width":2, "height":2, "tilewidth":8, "tileheight":8, "layers":[
				{"type":"tilelayer", "name":"walls", "encoding":"base64", "compression":%q, "data":%q}]}`, compression, data))
	}
	for _, text := range maps {
		wantGrid(t, mustLoad(t, levels.Options{}, "map", text), ".#/.#")
	}
}

func TestObjectShapes(t *testing.T) {
	for name, test := range map[string]struct{ object, want string }{
		"on the grid":   {`<object x="10" y="10" width="20" height="10"/>`, "...../.##../...../...../....."},
		"drawn by hand": {`<object x="9.8" y="9.9" width="20.4" height="10.3"/>`, "...../.##../...../...../....."},
		"thin":          {`<object x="19.9" y="0" width="0.2" height="20"/>`, "..#../..#../...../...../....."},
		"over the edge": {`<object x="-30" y="40" width="40" height="90"/><object x="-9" width="9" height="50"/>`, "...../...../...../...../#...."},
		"quarter turn":  {`<object x="20" y="10" width="30" height="10" rotation="90"/>`, "...../.#.../.#.../.#.../....."},
		"eighth turn":   {`<object x="25" y="11" width="19.8" height="19.8" rotation="45"/>`, "...../.###./.###./.###./....."},
		"ellipse":       {`<object x="4" y="4" width="42" height="42"><ellipse/></object>`, ".###./#####/#####/#####/.###."},
		"triangle":      {`<object x="10" y="10"><polygon points="0,0 30,0 0,30"/></object>`, "...../.###./.##../.#.../....."},
		"concave":       {`<object><polygon points="0,0 10,0 10,20 20,20 20,0 30,0 30,30 0,30"/></object>`, "#.#../#.#../###../...../....."},
		"polyline":      {`<object x="5" y="5"><polyline points="0,0 30,0 30,20"/></object>`, "####./...#./...#./...../....."},
		"tile":          {`<object gid="1" x="10" y="30" width="20" height="20"/>`, "...../.##../.##../...../....."},
		"turned tile":   {`<object gid="1" x="10" y="30" width="20" height="10" rotation="90"/>`, "...../...../...../.#.../.#..."},
		"no area":       {`<object x="5" y="5"/><object width="30" height="9"><text>Hi</text></object>`, "...../...../...../...../....."},
	} {
		t.Run(name, func(t *testing.T) {
			wantGrid(t, mustLoad(t, levels.Options{Layer: "walls"}, "a.tmx", tmx(5, 5, walls(test.object))), test.want)
		})
	}
}

func TestTileCollisionShapes(t *testing.T) {
	// The shape is the top right quarter of the tile, or of a tile twice as high.
	tileset := func(attributes, more string) string {
		return `<tileset firstgid="1" tilewidth="10" ` + attributes + `>` + more +
			`<tile id="0"><objectgroup><object x="5" width="5" height="5"/></objectgroup></tile></tileset>`
	}
	square, tall := tileset(`tileheight="10"`, ""), tileset(`tileheight="20"`, "")
	below := func(gid uint32) string { return csvLayer("art", fmt.Sprint("0,", gid)) }
	for name, test := range map[string]struct{ body, want string }{
		"plain":            {square + below(1), "../../.#/.."},
		"flipped across":   {square + below(1|1<<31), "../../#./.."},
		"flipped down":     {square + below(1|1<<30), "../../../.#"},
		"diagonal":         {square + below(1|1<<29), "../../../#."},
		"turned clockwise": {square + below(1|1<<29|1<<31), "../../../.#"},
		"tall":             {tall + below(1), ".#/../../.."},
		"offset":           {tileset(`tileheight="10"`, `<tileoffset x="-5" y="-5"/>`) + below(1), "../#./../.."},
		"drawn to fit":     {tileset(`tileheight="20" tilerendersize="grid"`, "") + below(1), "../../.#/.."},
		"stretched object": {square + walls(`<object gid="1" y="20" width="10" height="20"/>`), ".#/.#/../.."},
		"aligned object":   {tileset(`tileheight="10" objectalignment="center"`, "") + walls(`<object gid="1" x="5" y="10"/>`), "../.#/../.."},
	} {
		t.Run(name, func(t *testing.T) {
			opts := levels.Options{Subdivide: 2, Rules: []levels.Rule{{Shapes: true}}}
			wantGrid(t, mustLoad(t, opts, "a.tmx", tmx(1, 2, test.body)), test.want)
		})
	}
}

func TestTiledGeometry(t *testing.T) {
	level := mustLoad(t, levels.Options{}, "a.tmx", `<map width="9" height="9" tilewidth="32" tileheight="16" infinite="1">
		<layer name="empty"><data encoding="csv"/></layer>
		<group offsetx="3"><layer name="Obstacles" offsety="5"><data encoding="csv">
			<chunk x="-2" y="-1" width="2" height="1">1,0</chunk><chunk x="0" y="0" width="2" height="1">0,1</chunk>
		</data></layer><objectgroup offsety="1"><object name="spawn" x="-40" y="2"/></objectgroup></group></map>`)
	wantGrid(t, level, "#.../...#")
	wantPoint(t, level, "spawn", -37, 3)
	want := nav.GridConfig{Width: 4, Height: 2, CellSize: 32, CellHeight: 16, Origin: nav.Vec{X: -61, Y: -11}}
	if got := level.Grid.Config(); got != want {
		t.Errorf("config = %+v", got)
	}
	if p := (nav.Vec{X: 3, Y: 4}); level.Isometric() || level.ToScreen(p) != p || level.FromScreen(p) != p {
		t.Error("an orthogonal map has a projection")
	}
}

func TestIsometric(t *testing.T) {
	const text = `<map orientation="isometric" width="3" height="2" tilewidth="64" tileheight="32">
		<tileset firstgid="1" tilewidth="64" tileheight="80"><tile id="0"><objectgroup>
			<object y="64"><polygon points="0,0 32,-16 64,0 32,16"/></object></objectgroup></tile></tileset>
		<tileset firstgid="2" tilewidth="64" tileheight="80"><grid orientation="isometric" width="64" height="32"/>
			<tile id="0"><objectgroup><object width="32" height="32"/></objectgroup></tile></tileset>
		<layer name="art"><data encoding="csv">0,1,0,0,0,2</data></layer>
		<objectgroup name="zone"><object name="pit" y="32" width="32" height="32"/></objectgroup></map>`
	level := mustLoad(t, rules(levels.Rule{Shapes: true}, levels.Rule{Layer: "zone", Cost: 4}), "a.tmx", text)
	wantGrid(t, level, ".#./4.#")
	wantPoint(t, level, "pit", 16, 48)
	centre, pixel := level.Grid.Center(nav.Cell{X: 2, Y: 0}), nav.Vec{X: 128, Y: 48}
	if level.ToScreen(centre) != pixel || level.FromScreen(pixel) != centre {
		t.Errorf("%v is drawn at %v, and %v is %v", centre, level.ToScreen(centre), pixel, level.FromScreen(pixel))
	}
}

func TestInheritedAndOlderProperties(t *testing.T) {
	solid := rules(levels.Rule{Property: "solid"})
	group := `<group><properties><property name="Solid" value="1"/></properties>` + csvLayer("a", "1,0") + `</group>`
	wantGrid(t, mustLoad(t, solid, "a.tmx", tmx(2, 1, group+csvLayer("b", "1,1"))), "#.")
	wantGrid(t, mustLoad(t, solid, "a.json", `{"width":2, "height":1, "tilewidth":8, "tileheight":8,
		"tilesets":[{"firstgid":1, "tiles":{"0":{"type":"floor"}}, "tileproperties":{"1":{"solid":true}}}],
		"layers":[{"type":"tilelayer", "name":"a", "properties":{}, "data":[1,2]}]}`), ".#")
}

func TestWallsAreNeverASilentGuess(t *testing.T) {
	level := mustLoad(t, levels.Options{}, "a.tmx", tmx(3, 1, csvLayer("Wall tops", "1,1,1")+csvLayer("WALLS", "1,0,0")+csvLayer("Obstacle", "0,0,1")))
	wantGrid(t, level, "#.#")
	if want := (levels.Layer{Name: "WALLS", Kind: "tiles", Items: 1, Used: true}); level.Layers[1] != want || level.Layers[0].Used {
		t.Errorf("layers = %+v", level.Layers)
	}

	_, err := levels.Load("testdata/village.tmx", levels.Options{})
	var choice *levels.ChoiceError
	if !errors.As(err, &choice) || !slices.Equal(choice.Choices, []string{"Ground", "Forêt/Clôtures", "Things"}) {
		t.Errorf("with no rule: %v", err)
	}
	_, err = levels.Load("testdata/village.tmx", levels.Options{Layer: "Grund"})
	wantError(t, err, `no layer is called "Grund"`, `"Ground"`)
	_, err = levels.Load("testdata/village.tmx", rules(levels.Rule{Property: "soild"}))
	wantError(t, err, "the rules block nothing")

	empty := tmx(2, 1, csvLayer("walls", "0,0"))
	_, err = load(levels.Options{}, "a.tmx", empty)
	wantError(t, err, `"walls" blocks nothing`)
	wantGrid(t, mustLoad(t, levels.Options{Layer: "walls"}, "a.tmx", empty), "..")
}
