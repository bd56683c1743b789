package levels_test

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

func loadManor(t *testing.T, level string, opts levels.Options) *levels.Level {
	t.Helper()
	opts.Level = level
	loaded, err := levels.Load("testdata/manor.ldtk", opts)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func TestLDtkRules(t *testing.T) {
	type rule = levels.Rule
	for name, test := range map[string]struct {
		opts levels.Options
		want string
	}{
		"evident layer":   {levels.Options{}, "###./...."},
		"value":           {rules(rule{Layer: "Collisions", IDs: []int{1, 5}}), "#.#./...."},
		"value name":      {rules(rule{Name: "wall"}, rule{Name: "water", Cost: 3}), "#3../...."},
		"value group":     {rules(rule{Name: "liquid"}), ".#../...."},
		"exceptions":      {rules(rule{Name: "ladder", Cost: 2, Open: true}), "##2./...."},
		"tile layer":      {levels.Options{Layer: "meublé"}, "...#/#..."},
		"painted tiles":   {levels.Options{Layer: "Collisions/tiles"}, "..../.#.."},
		"enum tag":        {rules(rule{Tag: "solid"}), "...#/.#.."},
		"custom data":     {rules(rule{CostProperty: "data"}), "###./4..."},
		"entity tag":      {rules(rule{Tag: "furniture"}), "..../..##"},
		"entity field":    {rules(rule{Name: "Door", Property: "locked"}), "..../..##"},
		"two resolutions": {rules(rule{Name: "wall"}, rule{Layer: "Fine"}), "##....../##....../......../.......#"},
	} {
		t.Run(name, func(t *testing.T) {
			level := loadManor(t, "House/Hall", test.opts)
			wantGrid(t, level, test.want)
			wantPoint(t, level, "Player", 8, 24)
			wantPoint(t, level, "Zoé", 8, 24)
		})
	}
}

func TestLDtkLevels(t *testing.T) {
	wantGrid(t, loadManor(t, "cellar", levels.Options{}), "#.#")
	alone, err := levels.Load("testdata/manor/Cellar.ldtkl", rules(levels.Rule{Name: "wall"}))
	if err != nil {
		t.Fatal(err)
	}
	wantGrid(t, alone, "..#")

	house := loadManor(t, "a1", levels.Options{InWorld: true})
	wantPoint(t, house, "Player", -56, 56)
	garden := loadManor(t, "Garden/Hall", levels.Options{InWorld: true, Layer: "Hedges"})
	wantGrid(t, garden, ".#")
	for level, want := range map[*levels.Level]nav.Vec{house: {X: -64, Y: 32}, garden: {X: 48, Y: 4}} {
		if got := level.Grid.Config().Origin; got != want || level.Name != "Hall" {
			t.Errorf("%s has origin %v, want %v", level.Name, got, want)
		}
	}

	for name, want := range map[string]string{
		"":      `"House/Hall", "House/Cellar", "Garden/Gate", "Garden/Hall"`,
		"Attic": `no level is called "Attic"`,
		"Hall":  `name one; the levels are: "House/Hall", "Garden/Hall"`,
		"Gate":  "testdata/manor/Absent.ldtkl",
	} {
		_, err := levels.Load("testdata/manor.ldtk", levels.Options{Level: name})
		wantError(t, err, "manor.ldtk", want)
		if errors.Is(err, fs.ErrNotExist) != (name == "Gate") {
			t.Errorf("level %q: %v", name, err)
		}
	}
}

func TestALevelFileFindsItsProjectFromAnyFolder(t *testing.T) {
	byName := rules(levels.Rule{Name: "wall"})
	t.Chdir("testdata/manor")
	for _, name := range []string{"Cellar.ldtkl", "./Cellar.ldtkl", "../manor/Cellar.ldtkl"} {
		level, err := levels.Load(name, byName)
		if err != nil {
			t.Fatal(err)
		}
		wantGrid(t, level, "..#")
	}
	_, err := levels.LoadFS(os.DirFS("."), "Cellar.ldtkl", byName)
	wantError(t, err, "the level's project", "a rule needs")
	level, err := levels.LoadFS(os.DirFS("."), "Cellar.ldtkl", levels.Options{Layer: "Collisions"})
	if err != nil {
		t.Fatal(err)
	}
	wantWarnings(t, level, "the level's project")
}

// tower returns a project of one named world, with a hall, a yard beside it, and a loft above it.
func tower() string {
	level := func(name, place, walls, entities string) string {
		return `{"identifier":"` + name + `", ` + place + `, "pxWid":32, "pxHei":16, "layerInstances":[
			{"__identifier":"Things", "__type":"Entities", "__cWid":4, "__cHei":2, "__gridSize":8, "entityInstances":[` + entities + `]},
			{"__identifier":"Collisions", "__type":"IntGrid", "__cWid":4, "__cHei":2, "__gridSize":8, "intGridCsv":[` + walls + `]}]}`
	}
	return `{"jsonVersion":"1.5.3", "defs":{"entities":[{"uid":7, "tags":["heavy"]}]}, "worlds":[{"identifier":"Tower", "worldLayout":"Free", "levels":[` +
		level("Loft", `"worldDepth":1`, "0,0,0,1, 0,0,0,1", `{"__identifier":"Hatch", "iid":"h", "px":[0,0], "width":8, "height":8}`) + "," +
		level("Hall", `"worldDepth":0`, "1,1,1,1, 0,0,0,0", `{"__identifier":"Ladder", "__pivot":[0.5,1], "px":[4,16], "width":8, "height":20,
			"fieldInstances":[{"__identifier":"to", "__value":{"entityIid":"h"}}]}`) + "," +
		level("Yard", `"worldX":32, "worldY":8`, "0,0,0,0, 0,0,0,0", `{"__identifier":"Guard", "defUid":7, "px":[24,8], "width":8, "height":8, "fieldInstances":[
			{"__identifier":"post", "__value":{"cx":2, "cy":1}}, {"__identifier":"fears", "__value":["Fire", null, "Dogs"]},
			{"__identifier":"patrol", "__value":[{"cx":0, "cy":0}, {"cx":3, "cy":0}]}]}`) + `]}]}`
}

func TestLDtkEntities(t *testing.T) {
	for _, r := range []levels.Rule{{Tag: "heavy"}, {Property: "fears"}, {Property: "fears", Value: "dogs"}, {Property: "patrol"}, {Property: "post", Value: "2,1"}} {
		wantGrid(t, mustLoad(t, levels.Options{Level: "Tower/Yard", Rules: []levels.Rule{r}}, "a.ldtk", tower()), "..../...#")
	}
	level := mustLoad(t, levels.Options{Level: "Hall"}, "a.ldtk", tower())
	wantPoint(t, level, "ladder", 4, 6)
	if ladder, _ := level.Object("ladder"); ladder.Pivot != (nav.Vec{X: 4, Y: 16}) || ladder.Cell != (nav.Cell{Y: 1}) {
		t.Errorf("the ladder stands at %v, in %v", ladder.Pivot, ladder.Cell)
	}
}

func TestLDtkWorld(t *testing.T) {
	for _, opts := range []levels.Options{{InWorld: true}, {Level: "tower"}, {Maps: []string{"*"}}} {
		opts.Rules = []levels.Rule{{Link: "to", TwoWay: true}}
		level := mustLoad(t, opts, "a.ldtk", tower())
		wantGrid(t, level, "#########...#/........#...#/####....#####")
		wantWarnings(t, level, `other floors, and laid beside the rest: "Loft"`, "guessed")
		wantRoute(t, level, "guard", "hatch", true)

		guard, _ := level.Object("guard")
		if got := guard.Waypoints(); guard.Map != "Yard" || !slices.Equal(got, []nav.Vec{{X: 36, Y: 12}, {X: 60, Y: 12}}) {
			t.Errorf("the guard in %q patrols %v", guard.Map, got)
		}
		if got := guard.WaypointsIn("post"); !slices.Equal(got, []nav.Vec{{X: 52, Y: 20}}) {
			t.Errorf("the guard's post is %v", got)
		}
	}
	level := mustLoad(t, levels.Options{Maps: []string{"!loft"}, Rules: []levels.Rule{{Link: "to"}, {Link: "post"}}}, "a.ldtk", tower())
	wantWarnings(t, level, "guessed", `map "Hall": layer "Things": object "Ladder" has no link to "h"`)
	wantLinks(t, level, nav.Link{From: nav.Cell{X: 7, Y: 2}, To: nav.Cell{X: 6, Y: 2}, Cost: 1})

	_, err := levels.Load("testdata/manor.ldtk", levels.Options{InWorld: true})
	wantError(t, err, `several worlds, "House", "Garden"`)
}
