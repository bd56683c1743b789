package levels_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

func TestPublicEditorFiles(t *testing.T) {
	table, err := os.ReadFile(fixture.Shared(t, "editors/expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	if len(rows) == 0 {
		t.Fatal("the table has no rows")
	}
	for _, row := range rows {
		column := strings.Split(row, "\t")
		t.Run(strings.Join(column[:3], ","), func(t *testing.T) { checkExpected(t, column) })
	}
}

func checkExpected(t *testing.T, column []string) {
	opts := levels.Options{Level: strings.TrimPrefix(column[1], "-"), Layer: column[2]}
	level, err := levels.Load(fixture.Shared(t, "editors/"+column[0]), opts)
	if err != nil {
		t.Fatal(err)
	}
	config := level.Grid.Config()
	if column[8] == "staggered" {
		checkStaggered(t, column)
		return
	}
	if hexagons := config.Hex != nav.Squares; hexagons != (column[8] == "hexagonal") {
		t.Errorf("the cells of an %s map are %v", column[8], config.Hex)
	} else if hexagons {
		// The map's first tile fills the box from (0, 0) to (60, 60), and the second lies 45 to the right and 30 down.
		for cell, want := range map[nav.Cell]nav.Vec{{}: {X: 30, Y: 30}, {X: 1}: {X: 75, Y: 60}, {X: 18, Y: 19}: {X: 840, Y: 1170}} {
			if got := level.Grid.Center(cell); got != want {
				t.Errorf("cell %v is at %v, want %v", cell, got, want)
			}
		}
	}
	// The table gives the corner in tiles of the layer, which this one map shifts on the screen.
	if column[0] == "pytiled_parser/layer_tests/infinite_map/map.json" {
		config.Origin = config.Origin.Sub(nav.Vec{X: 163.089434111595, Y: 116.462603878116})
	}
	got := []float64{
		float64(config.Width), float64(config.Height), config.Origin.X / config.CellSize, config.Origin.Y / config.CellHeight,
		float64(strings.Count(draw(level.Grid), "#")),
	}
	for i, name := range []string{"width", "height", "origin x", "origin y", "blocked cells"} {
		if want, _ := strconv.ParseFloat(column[3+i], 64); got[i] != want {
			t.Errorf("%s = %v, want %v", name, got[i], want)
		}
	}
	if level.Isometric() != (column[8] == "isometric") {
		t.Errorf("Isometric() = %v on an %s map", level.Isometric(), column[8])
	}
}

// checkStaggered counts tiles by a cost, since the corners of the grid that are off the map are walls.
func checkStaggered(t *testing.T, column []string) {
	level, err := levels.Load(fixture.Shared(t, "editors/"+column[0]), rules(levels.Rule{Layer: column[2], Cost: 2}))
	if err != nil {
		t.Fatal(err)
	}
	width, _ := strconv.Atoi(column[3])
	height, _ := strconv.Atoi(column[4])
	tiles := 0
	for i := range width * height {
		cell, _ := level.Grid.CellAt(level.FromScreen(layout{"staggered", 64, 32, 0, "y", "odd"}.centre(i%width, i/width)))
		if level.Grid.Cost(cell) == 2 && !level.Grid.Blocked(cell) {
			tiles++
		}
	}
	if strconv.Itoa(tiles) != column[7] || strings.Count(draw(level.Grid), "2") != tiles || !level.Isometric() {
		t.Errorf("%d tiles are where the editor draws them, want %s", tiles, column[7])
	}
}

func TestPublicWorldsAreTheirLevels(t *testing.T) {
	for file, layer := range map[string]string{
		"ldtk/samples/Typical_TopDown_example.ldtk": "Collisions", "ldtk/samples/SeparateLevelFiles.ldtk": "IntGrid",
		"ldtk/samples/Test_file_for_API_showing_all_features.ldtk": "IntGrid_with_rules", "ldtk/tests/multiWorldsTest.ldtk": "IntGrid",
	} {
		path := fixture.Shared(t, "editors/"+file)
		world, err := levels.Load(path, levels.Options{Layer: layer, SideBySide: true})
		if err != nil {
			t.Fatal(err)
		}
		rows := strings.Split(draw(world.Grid), "/")
		for _, m := range world.Maps {
			alone, err := levels.Load(path, levels.Options{Layer: layer, Level: m.Name})
			if err != nil {
				t.Fatal(err)
			}
			var part []string
			for _, row := range rows[m.Area.Min.Y:m.Area.Max.Y] {
				part = append(part, row[m.Area.Min.X:m.Area.Max.X])
			}
			wantGrid(t, alone, strings.Join(part, "/"))
		}
		if wantWarnings(t, world); len(world.Maps) < 3 {
			t.Errorf("%s has %d maps", file, len(world.Maps))
		}
	}
}

func TestPublicScenariosFitTheirMaps(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(fixture.Shared(t, "maps"), "*.scen"))
	total := 0
	for _, file := range files {
		scenarios, err := levels.LoadScenarios(file)
		if err != nil {
			t.Fatal(err)
		}
		if total += len(scenarios); testing.Short() {
			continue
		}
		level, err := levels.Load(strings.TrimSuffix(file, ".scen"), levels.Options{})
		if err != nil {
			t.Fatal(err)
		}
		last := scenarios[len(scenarios)-1]
		if route := nav.NewFinder(level.Grid).Find(last.From, last.To); !last.Matches(route.Cost) {
			t.Errorf("%s:%d: cost %v, want %v", file, last.Line, route.Cost, last.Length)
		}
	}
	if total != 22267 {
		t.Errorf("read %d rows, want 22267", total)
	}
}
