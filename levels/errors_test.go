package levels_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/levels"
)

// badFile is a file, the files it refers to, and what the error must say.
type badFile struct {
	files []string
	cause string
}

func bad(cause string, files ...string) badFile { return badFile{files, cause} }

func ldtkLayer(fields string) string {
	return `{"jsonVersion":"1", "levels":[{"identifier":"L", "layerInstances":[{"__identifier":"walls", "__gridSize":8, ` + fields + `}]}]}`
}

func brokenFiles(t testing.TB) []badFile {
	usesTileset := tmx(1, 1, `<tileset firstgid="1" source="sets/b.tsx"/>`)
	usesTemplate := tmx(1, 1, walls(`<object id="4" template="b.tx"/>`))
	return []badFile{
		bad("the file is empty", "a.txt", " \n"),
		bad("line 2: the row has 1 cells, but the map is 2 wide", "a.txt", "..\n.\n"),
		bad(`line 2, column 2: 'x' is not in the legend`, "a.txt", "..\n.x\n"),
		bad("line 2: a blank line inside", "a.txt", "..\n\n..\n"),
		bad("line 1: the level has version 3", "a.txt", "arche-nav level 3\nmap\n."),
		bad(`line 2: expected size`, "a.txt", header+"colour red\nmap\n."),
		bad(`line 2: the cost is "256"`, "a.txt", header+"legend x 256\nmap\n."),
		bad(`line 2: symbol "xy" is not one character`, "a.txt", header+"legend xy 2\nmap\n."),
		bad("line 2: the point's name has an open quote", "a.txt", header+"point \"a 1 1\nmap\n."),
		bad(`line 2: the cell size is "1,5"`, "a.txt", header+"cell 1,5\nmap\n."),
		bad("line 2: nav", "a.txt", header+"link 0 0 1 0 1\nmap\n.#"),
		bad("line 2: nav", "a.txt", header+"link 0 0 7 0 1 closed\nmap\n.#"),
		bad("line 2: a shear of 2, 0.5 leaves the cells no area", "a.txt", "arche-nav level 2\noblique 2 0.5\nmap\n."),
		bad("neither isometric nor", "a.txt", "arche-nav level 2\noblique 2 0\nisometric 2 1 0\nmap\n."),
		bad(`line 2: area needs "arche-nav level 2"`, "a.txt", header+"area a 0 0 1 1 0 0\nmap\n."),
		bad("line 6: more rows than the declared height", "a.map", "type octile\nheight 1\nwidth 1\nmap\n.\n."),
		bad("line 5: the file ends after 1 of 2 rows", "a.map", "type octile\nheight 2\nwidth 1\nmap\n."),
		bad("size 0×1", "a.map", "type octile\nheight 1\nmap\n."),
		bad("scenario file, not a level", "a.scen", "version 1\n"),
		bad("neither text, a PNG image nor a saved grid", "a.png", "\xff\xd8\xff\xe0\x00\x10JFIF"),
		bad("ends early", "a.grid", "ANAVGRID\x01"),
		bad("promises a Tiled map", "a.tmx", "..#\n"),
		bad("like a PNG image", "a.tmx", pngOf(t, image.NewGray(image.Rect(0, 0, 1, 1)))),
		bad("promises an LDtk project", "a.ldtk", tmx(1, 1, "")),
		bad(`holds "tileset", not a Tiled map`, "a.tsx", `<tileset name="a"/>`),
		bad(`holds "html", not a Tiled map`, "a.tmx", `<!DOCTYPE html><html><body/></html>`),
		bad("neither a Tiled map nor an LDtk project", "a.json", `{"name": "my game"}`),
		bad(`layer "walls": type "tiles" is none of`, "a.tmj", `{"width":1, "height":1, "tilewidth":8, "tileheight":8, "layers":[{"name":"walls", "type":"tiles"}]}`),
		bad("line 2, column 10: invalid character", "a.tmj", "{\n\"width\": x}"),
		bad(`"width" must be a whole number`, "a.tmj", `{"width": "wide"}`),
		bad(`line 2: "wide" is not a valid number`, "a.tmx", "<?xml version=\"1.0\"?>\n<map width=\"wide\"/>"),
		bad("line 2: the file is cut short", "a.tmx", "<map>\n<layer>"),
		bad("line 2: element <layer> closed by </map>", "a.tmx", "<map><layer>\n</map>"),
		bad("a second root element", "a.tmx", tmx(1, 1, "")+tmx(1, 1, "")),
		bad(`orientation is "triangular"`, "a.tmx", `<map orientation="triangular" tilewidth="8" tileheight="8"/>`),
		bad("with a side of 9 cannot be staggered", "a.tmx", `<map orientation="hexagonal" hexsidelength="9" tilewidth="8" tileheight="8"/>`),
		bad("cannot be staggered", "a.tmx", `<map orientation="staggered" tilewidth="8" tileheight="1"/>`),
		bad("must be x or y", "a.tmx", `<map orientation="staggered" staggeraxis="z" tilewidth="8" tileheight="8"/>`),
		bad("leaves the tiles no area", "a.tmx", `<map orientation="oblique" skewx="8" skewy="8" tilewidth="8" tileheight="8"/>`),
		bad("the world has no maps", "a.world", `{"type":"world"}`),
		bad("promises a Tiled world", "a.world", tmx(1, 1, "")),
		bad("map 1 has no fileName", "a.world", `{"maps":[{"x":1}]}`),
		bad(`map "b.tmx": file does not exist`, "a.world", `{"maps":[{"fileName":"b.tmx"}]}`),
		bad(`map "a.world": the file holds "world"`, "a.world", `{"type":"world", "maps":[{"fileName":"a.world"}]}`),
		bad(`pattern "(": error parsing regexp`, "a.world", `{"patterns":[{"regexp":"("}]}`),
		bad("needs two groups", "a.world", `{"patterns":[{"regexp":"m(\\d+)"}]}`),
		bad("which are not whole numbers", "a.world", `{"patterns":[{"regexp":"(b)(c)"}]}`, "bc.tmx", ""),
		bad("differ in orientation", "a.world", `{"maps":[{"fileName":"b.tmx"}, {"fileName":"c.tmx", "x":10}]}`,
			"b.tmx", tmx(1, 1, ""), "c.tmx", strings.Replace(tmx(1, 1, ""), "orthogonal", "isometric", 1)),
		bad("tile size is 0×0", "a.tmx", `<map width="1" height="1"/>`),
		bad("size -1×1", "a.tmx", tmx(-1, 1, "")),
		bad(`layer "walls": row 2 has 1 tiles, but the layer is 2 wide`, "a.tmx", tmx(2, 2, csvLayer("walls", "\n1,1,\n1\n"))),
		bad(`layer "walls": row 2 has 3`, "a.tmx", tmx(2, 3, csvLayer("walls", "\n1,1,\n1,0,0,\n1\n"))),
		bad(`row 1, column 2: "x" is not a tile number`, "a.tmx", tmx(2, 1, csvLayer("walls", "1,x"))),
		bad("illegal base64", "a.tmx", tmx(1, 1, packedLayer("", "!!!!"))),
		bad("the zlib data is damaged", "a.tmx", tmx(1, 1, packedLayer("zlib", packed(t, "zlib", []uint32{1})[:16]))),
		bad(`compression "lzma"`, "a.tmx", tmx(1, 1, packedLayer("lzma", "AAAA"))),
		bad(`object 3: "1;2" is not a point`, "a.tmx", tmx(1, 1, walls(`<object id="3"><polygon points="1;2"/></object>`))),
		bad("object 3: its position", "a.tmx", tmx(1, 1, walls(`<object id="3" x="NaN"/>`))),
		bad("absurdly far", "a.tmx", tmx(1, 1, walls(`<object width="1e30" height="1"/>`))),
		bad("chunk at (2147483647, 0): its position is past the limit", "a.tmj", `{"infinite":true, "width":1, "height":1, "tilewidth":8, "tileheight":8,
			"layers":[{"name":"walls", "type":"tilelayer", "chunks":[{"x":2147483647, "width":1, "height":1, "data":[1]}]}]}`),
		bad(`tileset "sets/b.tsx": file does not exist`, "a.tmx", usesTileset),
		bad(`tileset "sets/b.tsx": line 1: the file is cut short`, "a.tmx", usesTileset, "sets/b.tsx", "<tileset><tile"),
		bad(`holds "map", not a Tiled tileset`, "a.tmx", usesTileset, "sets/b.tsx", usesTileset),
		bad("outside the file system", "a.tmx", tmx(1, 1, `<tileset source="../b.tsx"/>`)),
		bad("cycle", "a.tmx", usesTileset, "sets/b.tsx", `<tileset source="../sets/b.tsx"/>`),
		bad(`object 4: template "b.tx": file does not exist`, "a.tmx", usesTemplate),
		bad("cycle", "a.tmx", usesTemplate, "b.tx", `<template><object template="c.tx"/></template>`,
			"c.tx", `<template><object template="b.tx"/></template>`),
		bad("cycle", "a.tmx", usesTemplate, "b.tx", `<template><tileset source="c.tsx"/><object/></template>`,
			"c.tsx", `<tileset><tile><objectgroup><object template="b.tx"/></objectgroup></tile></tileset>`),
		bad("has no levels", "a.ldtk", `{"jsonVersion":"1"}`),
		bad(`level "L": layer "walls": the data has 1 tiles`, "a.ldtk", ldtkLayer(`"__type":"IntGrid", "__cWid":2, "__cHei":1, "intGridCsv":[1]`)),
		bad("no intGridCsv", "a.ldtk", ldtkLayer(`"__type":"IntGrid", "__cWid":2, "__cHei":1`)),
		bad("has no layers", "a.ldtk", `{"levels":[{"externalRelPath":"a.ldtk"}]}`),
	}
}

func TestErrorsNameFilePlaceAndCause(t *testing.T) {
	for _, test := range brokenFiles(t) {
		t.Run(test.cause, func(t *testing.T) {
			_, err := load(levels.Options{}, test.files...)
			wantError(t, err, "levels: "+test.files[0]+": ", test.cause)
		})
	}
}

// hugePNG returns a tiny file that declares a square picture of the given side.
func hugePNG(t testing.TB, side uint32) string {
	data := []byte(pngOf(t, image.NewGray(image.Rect(0, 0, 1, 1))))
	binary.BigEndian.PutUint32(data[16:], side)
	binary.BigEndian.PutUint32(data[20:], side)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return string(data)
}

func oversizedFiles(t testing.TB) []badFile {
	const infinite = `<map infinite="1" tilewidth="8" tileheight="8"><layer name="walls"><data encoding="csv">%s</data></layer></map>`
	const wraps = math.MaxInt/2 + 1 // Four times this is 0.
	chain := []string{"a.tmx", tmx(1, 1, `<tileset source="0"/>`)}
	for i := range 20 {
		chain = append(chain, fmt.Sprint(i), fmt.Sprintf(`<tileset source="%d"/>`, i+1))
	}
	list := []badFile{
		bad("past the limit", "a.map", "type octile\nheight 99999\nwidth 99999\nmap\n."),
		bad("the row has 1 cells", "a.map", "type octile\nheight 4096\nwidth 4096\nmap\n."),
		bad(fmt.Sprintf("line 2: size %d×4 is past", wraps), "a.txt", fmt.Sprintf("%ssize %d 4\nmap\n.", header, wraps)),
		bad("past the limit", "a.txt", strings.Repeat(".", 20000)),
		bad("past the limit", "a.csv", strings.Repeat("0,", 20000)),
		bad("past the limit", "a.png", hugePNG(t, 5000)),
		bad("cannot hold 4096×4096", "a.png", hugePNG(t, 4096)),
		bad("past the limit", "a.tmx", tmx(5000, 5000, "")),
		bad("the data has 1 tiles", "a.tmx", tmx(4096, 4096, csvLayer("walls", "1"))),
		bad("the data has 1 tiles", "a.tmx", tmx(4096, 4096, packedLayer("zlib", packed(t, "zlib", []uint32{1})))),
		bad("past the limit", "a.tmx", fmt.Sprintf(infinite, `<chunk width="1" height="1">1</chunk><chunk x="-2000000000" width="1" height="1">1</chunk>`)),
		bad("nesting is past the limit", "a.tmx", tmx(1, 1, strings.Repeat("<group>", 1000))),
		bad("nesting is past the limit", "a.tmj", strings.Repeat(`{"layers":[`, 1000)),
		bad("past the limit of 1048576 elements", "a.tmj", `{"layers":[`+strings.Repeat("0,", 1<<20)+"0]}"),
		bad("past the limit of 1048576 elements", "a.tmx", tmx(1, 1, strings.Repeat("<group/>", 1<<20))),
		bad("past the limit of 524288 objects", "a.tmx", tmx(1, 1, walls(strings.Repeat("<object/>", 1<<19+1)))),
		bad("past the limit of 524288 objects", "a.tmj", `{"tilewidth":1, "layers":[{"objects":[`+strings.Repeat("{},", 1<<19)+"{}]}]}"),
		bad("past the limit of 1048576 elements", "a.tmx", "<map"+strings.Repeat(` a=""`, 1<<20+99)+"/>"),
		bad("past the limit of 1048576 elements", "a.tmj", `{"tilewidth":1, "tilesets":[{"tiles":{`+strings.Repeat(`"1":{},`, 1<<20+99)+`"1":{}}}]}`),
		bad("past the limit of 524288 objects", "a.ldtk", ldtkLayer(`"entityInstances":[`+strings.Repeat("{},", 1<<19)+"{}]")),
		bad("past the limit of 1024 bytes", "a.ldtk", ldtkLayer(`"__type":"Entities", "__cWid":1, "__cHei":1,
			"entityInstances":[{"fieldInstances":[{"__identifier":"name", "__value":"`+strings.Repeat("n", 2000)+`"}]}]`)),
		bad("past the limit of 1048576 elements", "a.tmx", tmx(1, 1, walls(`<object><polygon points = "`+strings.Repeat(",", 1<<24)+`"/></object>`))),
		bad("past the limit of 1024 layers", "a.tmx", tmx(1, 1, strings.Repeat("<objectgroup/>", 1025))),
		bad("past the limit of 1024 bytes", "a.tmx", tmx(1, 1, csvLayer(strings.Repeat("n", 2000), "1"))),
		bad("references in a chain", chain...),
		bad("past the limit", "a.ldtk", ldtkLayer(`"__type":"Tiles", "__cWid":99999, "__cHei":99999`)),
	}
	for _, compression := range []string{"zlib", "gzip"} {
		bomb := packed(t, compression, make([]uint32, 1<<23))
		list = append(list, bad("more tiles than the declared 1×1", "a.tmx", tmx(1, 1, packedLayer(compression, bomb))))
	}
	// A zstd frame names the memory that it wants.
	bomb := packed(t, "zstd", make([]uint32, 1<<23))
	return append(list, bad("more tiles than the declared 1×1", "a.tmx", tmx(1, 1, packedLayer("zstd", bomb))))
}

func TestLimitsHoldBeforeMemoryIsTaken(t *testing.T) {
	for _, test := range oversizedFiles(t) {
		t.Run(test.cause, func(t *testing.T) {
			var before, after runtime.MemStats
			fsys := files(test.files...)
			runtime.ReadMemStats(&before)
			_, err := levels.LoadFS(fsys, test.files[0], levels.Options{})
			runtime.ReadMemStats(&after)
			wantError(t, err, test.files[0], test.cause)
			if taken := after.TotalAlloc - before.TotalAlloc; taken > 24<<20 {
				t.Errorf("took %d bytes", taken)
			}
		})
	}
}

func TestBadOptions(t *testing.T) {
	for cause, opts := range map[string]levels.Options{
		"cell size NaN":                     {CellSize: math.NaN()},
		"subdivision -1":                    {Subdivide: -1},
		"past the limit":                    {Layer: "Ground", Subdivide: 4000},
		`"x" has cost 0`:                    {Legend: levels.Legend{"x": 0}},
		"use rules":                         {Legend: levels.Legend{"x": 1}},
		"rule 2: cost 256":                  rules(levels.Rule{}, levels.Rule{Cost: 256}),
		"not both":                          rules(levels.Rule{Cost: 2, CostProperty: "cost"}),
		"need a Link":                       rules(levels.Rule{TwoWay: true}),
		"links cannot also":                 rules(levels.Rule{Link: "to", Open: true}),
		"needs a Property":                  rules(levels.Rule{Value: "true"}),
		`tile 1 of "terrain": property "so`: rules(levels.Rule{CostProperty: "solid"}),
	} {
		_, err := levels.Load("testdata/village.tmx", opts)
		wantError(t, err, cause)
	}
	_, err := levels.Load("testdata/room.txt", rules(levels.Rule{}))
	wantError(t, err, "use a legend")
}

func TestUnreadablePaths(t *testing.T) {
	if _, err := levels.Load("testdata/absent.tmx", levels.Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
	_, err := levels.Load("testdata", levels.Options{})
	wantError(t, err, "is a folder")
	_, err = levels.Parse([]byte(sample(t, "village.tmx")), levels.Options{})
	wantError(t, err, "terrain.tsx", "use Load or LoadFS")

	huge := filepath.Join(t.TempDir(), "huge.txt")
	if err := errors.Join(os.WriteFile(huge, nil, 0o600), os.Truncate(huge, 257<<20)); err != nil {
		t.Fatal(err)
	}
	_, err = levels.Load(huge, levels.Options{})
	wantError(t, err, "past the limit of 256 MiB")
}

func TestCostRulesThatPickNothingGiveNoOpenGrid(t *testing.T) {
	art := tmx(1, 1, `<layer name="Art"><data encoding="csv">1</data></layer>`)
	for _, rule := range []levels.Rule{{Name: "mdu", Cost: 3}, {CostProperty: "cots"}, {Name: "bridge", Open: true}} {
		_, err := load(rules(rule), "a.tmx", art)
		wantError(t, err, "the rules pick nothing", `"Art"`)
	}
}

func TestLoadFSTakesAnySpellingOfAPathInside(t *testing.T) {
	fsys := files("maps/a.txt", ".#")
	if _, err := levels.LoadFS(fsys, "./maps//a.txt", levels.Options{}); err != nil {
		t.Error(err)
	}
	_, err := levels.LoadFS(fsys, "/maps/a.txt", levels.Options{})
	wantError(t, err, "/maps/a.txt: lies outside the file system")
	_, err = levels.LoadFS(nil, "a.txt", levels.Options{})
	wantError(t, err, "no file system")
}

func TestCSVWithBlankCellsSaysHowToKeepThem(t *testing.T) {
	_, err := load(levels.Options{Legend: levels.Legend{"1": levels.Wall}}, "a.csv", "1,,\n,,1\n")
	wantError(t, err, "line 2", `the legend has a "" entry`)
}
