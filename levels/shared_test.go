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
	if orientation := column[8]; orientation == "staggered" {
		return // FENCES
	} else if orientation == "hexagonal" {
		wantError(t, err, `orientation is "`+orientation+`"`)
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	config := level.Grid.Config()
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
