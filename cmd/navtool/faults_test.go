package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/archenav/arche-nav/internal/fixture"
)

// outcome is a command line, whose arguments are split by "|" if it has one, and what it must give.
type outcome struct {
	line     string
	code     int
	out, log string // Parts of the output.
}

func (o outcome) check(t *testing.T) {
	t.Helper()
	args := strings.Fields(o.line)
	if strings.Contains(o.line, "|") {
		args = strings.Split(o.line, "|")
	}
	var out, log strings.Builder
	code := run(args, &out, &log)
	raw := strings.ContainsFunc(out.String()+log.String(), func(r rune) bool { return r != '\n' && unicode.IsControl(r) })
	if code != o.code || raw || !strings.Contains(out.String(), o.out) || !strings.Contains(log.String(), o.log) {
		t.Errorf("navtool %s: exit %d, want %d with %q and %q; printed\n%s%s", o.line, code, o.code, o.out, o.log, &out, &log)
	}
}

// drawn is a command that prints a text level with these rows, split by "/".
func drawn(line, rows string) outcome {
	return outcome{line: line, out: "\nmap\n" + strings.ReplaceAll(rows, "/", "\n") + "\n"}
}

func (o outcome) warning(log string) outcome {
	o.log = log
	return o
}

// faultOutcomes has the right results of the public folders of faults, by the folder's number.
func faultOutcomes() map[string][]outcome {
	const water = " -rule layer=Collisions -rule name=water,open,cost=3"
	return map[string][]outcome{
		"01": {drawn("text m.tmx", "#...#").warning(`taken for art, since there is a collision layer: "Walls"`), {line: "route m.tmx 1,0 3,0", out: "cost     2.0000"}},
		"02": {
			drawn("text m.tmx", ".#./..."), {line: "route m.tmx 0,1 2,1", out: "cost     2.0000"},
			drawn("text fence.tmx", "..../...."), {line: "route fence.tmx 0,0 0,1", out: "cost     7.0000"},
		},
		"03": {
			drawn("text m.tmx -layer Collisions", "#.#").warning(`warning: tileset "gone.tsx"`),
			{line: "text m.tmx -rule property=solid", code: exitFailed, log: `tileset "gone.tsx"`},
		},
		"04":      {drawn("text game/Cave.ldtkl"+water, "#3.")},
		"04/game": {drawn("text Cave.ldtkl"+water, "#3.")},
		"05":      {{line: "info m.ldtk", out: "at 24, 12, cell 1,0, blocked; pivot at 24, 32, cell 1,1, region"}, {line: "route m.ldtk Player 0,1", out: "cell     1,1\n"}},
		"06":      {drawn("text m.tmx -rule property=solid", "#.#")},
		"07":      {drawn("text m.tmx -rule shapes", "##"), drawn("text m.tmx -rule shapes,name=collision", "#."), drawn("text m.tmx -rule shapes -rule name=sensor,open", "#.")},
		"08":      {drawn("text m.tmx -rule name=Solid", "#."), drawn("text m.tmx -layer Solid", "#.")},
		"09": {
			drawn("text m.tmx -rule property=blocks", "#.."), drawn("text m.tmj -rule property=blocks", "#.."),
			drawn("text m.tmx -rule property=blocks,value=walker", "#.."), drawn("text m.tmj -rule property=blocks,value=walker", "#.."),
		},
		"10": {drawn("text m.tmx", "#."), {line: "info m.tmx", out: "view     oblique"}},
		"11": {drawn("text shift.tmx", ".#."), drawn("text small.tmx", "#..")},
		"12": {drawn("text m.tmx -rule property=solid", "##")},
		"13": {drawn("text m.tmx", "#.#"), {line: "info m.tmx", out: `point    "crate" at 8, 8`}},
		"14": {drawn("text m.tmx", "#..#"), {line: "info m.tmx", out: `"spawn" at -24, 8, cell 1,0, region`}},
		"15": {drawn("text m.ldtk -rule layer=Collisions -rule tag=solid", "#.#")},
		"16": {drawn("text m.ldtk -level Over/Cave", "##.")},
		"17": {drawn("text m.ldtk -rule layer=Collisions -rule property=blocks", "#.#"), {line: "info m.ldtk", out: "1 waypoints"}},
		"18": {
			drawn("text w.world", "#.#."), drawn("text w.ldtk -in-world", "##.##."),
			{line: "info w.ldtk -in-world", out: `map      "B" at 48, 0, cells 3,0 to 5,0`},
		},
		"19": {
			drawn("text hex.tmx", "#./.."), {line: "route hex.tmx 1,0 0,1", out: "cost     1.0000"},
			drawn("text stag.tmx", "#../#.#"), {line: "info stag.tmx", out: "view     isometric"},
		},
		"20": {drawn("text m.tmx", ".../#..").warning("drawn larger than their cell"), drawn("text obj.tmx", "##./##.")},
		"21": {drawn("text|m.tmx|-rule|layer=Rocks, trees", "#."), drawn(`text|m.tmx|-rule|layer="Rocks, trees",id=0`, "#.")},
		"22": {
			{line: "info m.tmj", log: `tileset "\x1b[31mred\nsecond line.tsx"`}, {line: "info t.tmj", log: `template "\x1b[31mred.tx"`},
			{line: "info m.ldtk", code: exitFailed, log: `in "\x1b[31mx\nforged line.ldtkl"`},
		},
		"23": {{line: "info m.ldtk", code: exitFailed, log: "past the limit of 1024 bytes"}},
		"24": {drawn("text m.tmj", "#.")},
	}
}

func TestPublicFaults(t *testing.T) {
	root, outcomes := fixture.Shared(t, "level-faults"), faultOutcomes()
	entries, err := os.ReadDir(root)
	if err != nil {
		t.Fatal(err)
	}
	folders := map[string]string{}
	for _, entry := range entries {
		number, _, _ := strings.Cut(entry.Name(), "-")
		folders[number] = entry.Name()
	}
	for place, list := range outcomes {
		t.Run(place, func(t *testing.T) {
			number, within, _ := strings.Cut(place, "/")
			t.Chdir(filepath.Join(root, folders[number], within))
			for _, o := range list {
				o.check(t)
			}
		})
	}
}
