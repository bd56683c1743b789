package nav_test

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

func readShared(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile(fixture.Shared(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	return strings.TrimSpace(string(data))
}

// The example is figure 14.9 of Rabin and Silva, "JPS+", Game AI Pro 2.
func TestJumpDistancesOfTheWorkedExample(t *testing.T) {
	grid, _, _ := fixture.Grid(t, readShared(t, "maps/gameaipro-14-9.txt"))
	checked := 0
	for _, row := range strings.Split(readShared(t, "maps/gameaipro-14-9.tsv"), "\n")[1:] {
		var numbers []int
		for _, word := range strings.Fields(row) {
			number, err := strconv.Atoi(word)
			if err != nil {
				t.Fatal(err)
			}
			numbers = append(numbers, number)
		}
		if c, want := cell(numbers[0], numbers[1]), [8]int(numbers[2:]); grid.Jumps(c) != want {
			t.Errorf("%v has %v, want %v", c, grid.Jumps(c), want)
		}
		checked += 8
	}
	if checked != 280 {
		t.Errorf("checked %d distances, want 280", checked)
	}
}

func TestEveryScenarioRow(t *testing.T) {
	t.Parallel()
	files, err := filepath.Glob(filepath.Join(fixture.Shared(t, "maps"), "*.scen"))
	if err != nil {
		t.Fatal(err)
	}
	rows := 0
	for _, file := range files {
		level, err := levels.Load(strings.TrimSuffix(file, ".scen"), levels.Options{})
		if err != nil {
			t.Fatal(err)
		}
		scenarios, err := levels.LoadScenarios(file)
		if err != nil {
			t.Fatal(err)
		}
		rows += len(scenarios)
		finders := []*nav.Finder{nav.NewFinder(level.Grid)}
		if indexed := level.Grid.Clone(); !testing.Short() || indexed.Width() < 512 {
			if err := indexed.BakeIndex(); err == nil {
				finders = append(finders, nav.NewFinder(indexed))
			} else if !strings.Contains(file, "random") {
				t.Errorf("%s: %v", file, err)
			}
		}
		for i, s := range scenarios {
			if testing.Short() && i%50 != 0 {
				continue
			}
			for _, finder := range finders {
				route := finder.Find(s.From, s.To)
				if route.Status != nav.Found || !s.Matches(route.Cost) || route.Cells[0] != s.From || route.Cells[len(route.Cells)-1] != s.To {
					t.Fatalf("%s: %+v: got %+v", file, s, route)
				}
				if err := (&reference{grid: level.Grid}).check(route); err != nil {
					t.Fatalf("%s: %+v: %v", file, s, err)
				}
			}
		}
	}
	if rows < 22_267 {
		t.Errorf("found %d rows, want 22,267", rows)
	}
}
