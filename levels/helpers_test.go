package levels_test

import (
	"strings"
	"testing"
	"testing/fstest"
	"unicode"
	"unicode/utf8"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// draw returns a grid as rows split by "/": # for a wall, . for cost 1, a digit for a cost to 9, + above that.
func draw(grid *nav.Grid) string {
	var picture strings.Builder
	for y := range grid.Height() {
		if y > 0 {
			picture.WriteByte('/')
		}
		for x := range grid.Width() {
			if cell := (nav.Cell{X: x, Y: y}); grid.Blocked(cell) {
				picture.WriteByte('#')
			} else {
				picture.WriteByte("?.23456789+"[min(grid.Cost(cell), 10)])
			}
		}
	}
	return picture.String()
}

// files makes a file system from name, content, name, content…
func files(pairs ...string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for i := 0; i < len(pairs); i += 2 {
		fsys[pairs[i]] = &fstest.MapFile{Data: []byte(pairs[i+1])}
	}
	return fsys
}

// load loads the first of some files.
func load(opts levels.Options, pairs ...string) (*levels.Level, error) {
	return levels.LoadFS(files(pairs...), pairs[0], opts)
}

func mustLoad(t *testing.T, opts levels.Options, files ...string) *levels.Level {
	t.Helper()
	level, err := load(opts, files...)
	if err != nil {
		t.Fatal(err)
	}
	return level
}

func wantGrid(t *testing.T, level *levels.Level, want string) {
	t.Helper()
	if got := draw(level.Grid); got != want {
		t.Errorf("grid:\n%s\nwant:\n%s", strings.ReplaceAll(got, "/", "\n"), strings.ReplaceAll(want, "/", "\n"))
	}
}

func wantPoint(t *testing.T, level *levels.Level, name string, x, y float64) {
	t.Helper()
	if got, ok := level.Point(name); !ok || got.Dist(nav.Vec{X: x, Y: y}) > 1e-9 {
		t.Errorf("point %q = %v, %v; want (%v, %v)", name, got, ok, x, y)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one with %q", parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("error %q lacks %q", err, part)
		}
	}
}

func asText(t testing.TB, level *levels.Level) string {
	t.Helper()
	var text strings.Builder
	if err := level.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func rules(list ...levels.Rule) levels.Options { return levels.Options{Rules: list} }

func wantPrintable(t *testing.T, message string) {
	t.Helper()
	if !utf8.ValidString(message) || strings.ContainsFunc(message, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		t.Errorf("%q is not plain text on one line", message)
	}
}
