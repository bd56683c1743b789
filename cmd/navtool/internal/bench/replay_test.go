package bench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
)

func replayFolder(dir string) (string, error) {
	options, out := Options{Quick: true}, &strings.Builder{}
	if err := options.Add(dir); err != nil {
		return "", err
	}
	err := Run(out, options)
	return out.String(), err
}

func TestEveryAnswerOfTheDynamicScenarioIsRight(t *testing.T) {
	if out, err := replayFolder(fixture.Shared(t, "dynamic")); err != nil || !strings.Contains(out, "439    2000") {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestABadReplayNamesItsFault(t *testing.T) {
	const patch = "type patch\r\npatches 1\r\npatch 0\r\nheight 2\r\nwidth 1\r\nmap\r\n@\r\n@\r\n"
	const head = "version 2\nheight 3\nwidth 3\ncost 1 octile\npatch a.patch\ncommands\n"
	for commands, want := range map[string]string{
		"P 0 0 1 0\nQ 0 0 0 2 0 6": "",
		"P 0 0 1 0\nQ 0 0 0 2 0 2": "want 2",
		"P 0 7 1 0":                "no patch 7",
		"P 0 0 1 2":                "outside",
		"Q 0 0 0 2":                "ends early",
		"Q 0 0 0 2 0 far":          "no number",
		"R 0":                      "expected P or Q",
	} {
		dir := t.TempDir()
		for name, text := range map[string]string{"a.patch": patch, "a.scen": head + commands} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := replayFolder(dir); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", commands, err, want)
		}
	}
}
