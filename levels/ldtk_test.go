package levels_test

import (
	"errors"
	"io/fs"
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
