package levels_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// The golden file is what version 2 writes. Every later release must read it.
func TestTextOfVersion2(t *testing.T) {
	golden := sample(t, "marsh.v2.txt")
	level := mustLoad(t, levels.Options{Hex: nav.HexOddRows}, "marsh.txt", golden)
	wantGrid(t, level, "..33./.#3../.....")
	want := nav.GridConfig{
		Width: 5, Height: 3, CellSize: 32, CellHeight: 28, Origin: nav.Vec{X: -32, Y: 0.5},
		Corners: nav.CutCorners, EqualSteps: true, PayOnEntry: true, Hex: nav.HexEvenColumns, HexSide: 14,
	}
	var fences [][4]int
	for side := range level.Grid.Fences(level.Grid.Bounds()) {
		fences = append(fences, [4]int{side.From.X, side.From.Y, side.To.X, side.To.Y})
	}
	if level.Grid.Config() != want || !slices.Equal(fences, [][4]int{{1, 0, 2, 0}, {2, 0, 1, 0}, {3, 2, 3, 1}}) {
		t.Errorf("got %+v with fences %v", level.Grid.Config(), fences)
	}
	var text strings.Builder
	if err := level.WriteText(&text); err != nil || text.String() != golden {
		t.Errorf("it is written as\n%s%v", &text, err)
	}
}

func TestOptionsSetTheRules(t *testing.T) {
	opts := levels.Options{Corners: nav.SqueezeCorners, EqualSteps: true, PayOnEntry: true, Hex: nav.HexOddColumns, CellSize: 10}
	for name, text := range map[string]string{"a.txt": "...\n...", "a.csv": "0,0,0\n0,0,0", "a.map": "type octile\nheight 2\nwidth 3\nmap\n...\n...\n"} {
		opts.Legend = levels.Legend{levels.Other: 1}
		level := mustLoad(t, opts, name, text)
		var written strings.Builder
		if err := level.WriteText(&written); err != nil {
			t.Fatal(err)
		}
		c, again := level.Grid.Config(), mustLoad(t, levels.Options{}, "b.txt", written.String()).Grid.Config()
		if c.Corners != opts.Corners || !c.EqualSteps || !c.PayOnEntry || c.Hex != opts.Hex || level.Grid.CellSize() != 10 || again != c {
			t.Errorf("%s: got %+v, and after writing %+v", name, c, again)
		}
	}
	level := mustLoad(t, opts, "a.txt", header+"cell 4\npoint well 9 5\nmap\n...\n...")
	if well, _ := level.Point("well"); well != level.Grid.Center(nav.Cell{X: 2, Y: 1}) {
		t.Errorf("the point has left its cell, for %v", well)
	}
}

func TestBadRulesAreRefused(t *testing.T) {
	for lines, cause := range map[string]string{
		"1\ncorners cut":                     `line 2: corners needs "arche-nav level 2"`,
		"2\ncorners round":                   `line 2: expected keep, cut or squeeze, found "round"`,
		"2\nhex squares":                     "line 2: expected odd-rows",
		"2\nhex odd-rows 9":                  "HexSide 9",
		"2\nhex odd-rows\nfour-way":          "cannot be FourWay",
		"2\nfence 0 0 1 1":                   "line 2: nav: fence from {0 0} to {1 1}: the cells share no side",
		"2\nfence 0 0 65537 0":               "line 2: fence from {0 0} to {65537 0}: a cell lies outside",
		"2\nfence 0 0 1 0 up":                `line 2: expected one-way, found "up"`,
		"2\nhex odd-rows\nisometric 32 16 0": "isometric",
	} {
		if _, err := levels.Parse([]byte("arche-nav level "+lines+"\nmap\n..\n.."), levels.Options{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", lines, err, cause)
		}
	}
}
