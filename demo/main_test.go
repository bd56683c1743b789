package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
)

func demo(args ...string) (code int, stdout, stderr string) {
	var out, errs strings.Builder
	code = run(args, &out, &errs)
	return code, out.String(), errs.String()
}

func TestHeadlessReportsTheSameWithAnyWorkers(t *testing.T) {
	report := regexp.MustCompile(`(?s)agents: +500\n.*requests served: +[1-9].*arrivals: +[1-9].*time per tick: .*(state hash: +\w{16})\n`)
	var hashes []string
	for _, workers := range []string{"1", "3"} {
		code, stdout, stderr := demo("-headless", "-ticks", "120", "-seed", "7", "-workers", workers)
		match := report.FindStringSubmatch(stdout)
		if code != 0 || match == nil {
			t.Fatalf("exit code %d:\n%s%s", code, stdout, stderr)
		}
		hashes = append(hashes, match[1])
	}
	if hashes[0] != hashes[1] {
		t.Error(hashes)
	}
}

func TestPublicLevelsRun(t *testing.T) {
	for _, level := range [][]string{
		{"maps/Aftershock.map"},
		{"editors/ldtk/tests/tiled/lab8.tmx"},
		{"editors/rs-tiled/tiled_base64_zlib_infinite.tmx", "-layer", "Overlay"},
		{"editors/ldtk/samples/Typical_TopDown_example.ldtk", "-ldtk-level", "World_Level_0"},
		{"editors/ldtk/samples/Typical_TopDown_example.ldtk", "-world"},
	} {
		code, stdout, stderr := demo(append([]string{"-headless", "-ticks", "30", "-level", fixture.Shared(t, level[0])}, level[1:]...)...)
		if code != 0 || !regexp.MustCompile(`requests served: +[1-9]`).MatchString(stdout) {
			t.Errorf("%s: exit code %d:\n%s%s", level[0], code, stdout, stderr)
		}
	}
}

func TestMistakesAreExplained(t *testing.T) {
	file := func(name, content string) string {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	const tiled = `<map orientation="orthogonal" width="2" height="1" tilewidth="8" tileheight="8">
		<tileset firstgid="1" name="t" tilewidth="8" tileheight="8" tilecount="1"/>
		<layer name="Ground" width="2" height="1"><data encoding="csv">1,1</data></layer></map>`
	for _, c := range []struct {
		args []string
		code int
		says string
	}{
		{[]string{"-nonsense"}, 2, "-nonsense"},
		{[]string{"-agents", "many"}, 2, "-agents"},
		{[]string{"-agents", "0"}, 2, "from 1 to"},
		{[]string{"-agents", "100001"}, 2, "from 1 to"},
		{[]string{"-ticks", "-1"}, 2, "negative"},
		{[]string{"-workers", "-1"}, 2, "-workers"},
		{[]string{"-scene", "moon"}, 2, "game, lab"},
		{[]string{"-scene", "lab"}, 2, "only the game"},
		{[]string{"-screenshot", "a.png"}, 2, "needs a display"},
		{[]string{"a.map"}, 2, "after -level"},
		{[]string{"-layer", "walls"}, 1, "built in"},
		{[]string{"-level", "village"}, 1, "caves"},
		{[]string{"-level", "missing.map"}, 1, "missing.map"},
		{[]string{"-level", file("cut.map", "type octile\nheight 3\n")}, 1, "cut.map"},
		{[]string{"-level", file("a.tmx", tiled)}, 1, "with -layer"},
		{[]string{"-level", file("b.tmx", tiled), "-layer", "Ground"}, 1, "every cell is a wall"},
		{[]string{"-level", file("c.tmx", strings.Replace(tiled, "orthogonal", "hexagonal", 1)), "-layer", "Ground"}, 1, "the map is hexagonal"},
	} {
		code, stdout, stderr := demo(append([]string{"-headless"}, c.args...)...)
		if code != c.code || stdout != "" || !strings.Contains(stderr, c.says) {
			t.Errorf("%v: exit code %d, output %q, error %q", c.args, code, stdout, stderr)
		}
	}
}

func TestWithNoDisplayItSaysWhatToDo(t *testing.T) {
	t.Setenv("DISPLAY", "")
	t.Setenv("WAYLAND_DISPLAY", "")
	if hasDisplay() {
		t.Skip("this system always has a display")
	}
	if code, _, stderr := demo(); code != 1 || !strings.Contains(stderr, "-headless") {
		t.Errorf("exit code %d: %s", code, stderr)
	}
}

func TestTheManualNamesEveryFlag(t *testing.T) {
	manual, err := os.ReadFile("../docs/demo.md")
	code, help, _ := demo("-h")
	flags := regexp.MustCompile(`(?m)^  (-[\w-]+)`).FindAllStringSubmatch(help, -1)
	if err != nil || code != 0 || len(flags) == 0 {
		t.Fatalf("error %v, exit code %d, help %q", err, code, help)
	}
	for _, flag := range flags {
		if !strings.Contains(string(manual), "`"+flag[1]) {
			t.Errorf("docs/demo.md does not name %s", flag[1])
		}
	}
}
