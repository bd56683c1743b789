// Package project_test checks the rules that span packages and pages.
package project_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	module = "github.com/archenav/arche-nav/"
	root   = "../.."
	arche  = "github.com/mlange-42/arche"
	ebiten = "github.com/hajimehoshi/ebiten/v2"
)

func goCommand(t *testing.T, args ...string) string {
	t.Helper()
	var log strings.Builder
	command := exec.Command("go", args...)
	command.Dir, command.Stderr = root, &log
	out, err := command.Output()
	if err != nil {
		t.Fatalf("go %v: %v\n%s", args, err, &log)
	}
	return strings.TrimSpace(string(out))
}

func within(path, folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") }

// room is a folder, and what it may import besides itself and the standard library.
type room struct {
	folder    string
	mayImport []string
}

// rooms lists inner folders before the ones that hold them.
func rooms() []room {
	core := []string{"nav", "nav/steer", "nav/avoid", "components", "systems", arche}
	basics := []string{"internal/buffer", "internal/formula", "internal/portable"}
	// inner returns a room of the plugin that may import the given other rooms.
	inner := func(name string, others ...string) room {
		r := room{"systems/internal/" + name, slices.Concat(basics, []string{
			"nav", "nav/steer", "internal/avoidance", "components", "internal/memory", "internal/pool", "internal/spatial", arche + "/ecs",
		})}
		for _, other := range others {
			r.mayImport = append(r.mayImport, "systems/internal/"+other)
		}
		return r
	}
	return []room{
		{"nav/steer", append([]string{"nav"}, basics...)},
		{"nav/avoid", []string{"nav", "internal/avoidance"}},
		{"internal/avoidance", append([]string{"nav", "internal/spatial"}, basics...)},
		{"nav", basics},
		{"internal/memory", []string{"nav", "nav/steer", "internal/avoidance", arche + "/ecs"}},
		{"components", []string{"nav", "nav/steer", "nav/avoid", "internal/memory", arche}},
		inner("body"),
		inner("obstacle", "body"),
		inner("budget", "body"),
		inner("fields", "body", "obstacle", "budget"),
		inner("plan", "body", "obstacle", "fields", "budget"),
		inner("formation", "body"),
		inner("trip", "body", "formation", "plan"),
		inner("seal", "obstacle"),
		inner("follow", "body", "obstacle", "fields"),
		inner("behavior", "body", "fields"),
		inner("crowd", "body", "obstacle"),
		{"systems/overlay", append([]string{ebiten, "golang.org/x/image", "systems/internal/body"}, core...)},
		{"systems", slices.Concat([]string{"internal/avoidance", "internal/memory", "internal/pool", module + "systems/internal"}, basics, core)},
		{"levels", []string{"nav", "internal/portable", "github.com/klauspost/compress", "golang.org/x/text"}},
		{"internal/spatial", append([]string{"nav"}, basics...)},
		{"internal/fixture", []string{"nav", arche + "/ecs"}},
		{"internal/buffer", nil},
		{"internal/formula", nil},
		{"internal/pool", nil},
		{"internal/portable", nil},
		{"internal/figures", []string{"nav", "levels"}},
		{"internal", []string{"nav"}},
		{"cmd", append([]string{"levels", "internal", "internal/pool"}, core...)},
		{"examples", append([]string{"levels", "systems/overlay", ebiten}, core...)},
		{"demo", append([]string{"levels", "systems/overlay", ebiten, "golang.org/x/image"}, core...)},
	}
}

func roomOf(path string) room {
	for _, r := range rooms() {
		if within(path, module+r.folder) {
			return r
		}
	}
	return room{}
}

func TestImportsRunDownOnly(t *testing.T) {
	for line := range strings.Lines(goCommand(t, "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		own := roomOf(paths[0])
		if own.folder == "" {
			t.Errorf("%s lies in no known folder", paths[0])
		}
		for _, path := range paths[1:] {
			first, _, _ := strings.Cut(path, "/")
			standard := !strings.Contains(first, ".") && path != "unsafe" && path != "C"
			listed := slices.ContainsFunc(own.mayImport, func(name string) bool { return name == roomOf(path).folder || within(path, name) })
			if !standard && !listed && roomOf(path).folder != own.folder {
				t.Errorf("%s must not import %s", paths[0], path)
			}
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestReadmeProgramPrintsWhatItSays(t *testing.T) {
	match := regexp.MustCompile("(?s)```go\n(package main.*// ([^\n]*)\n}\n)```").FindStringSubmatch(read(t, filepath.Join(root, "README.md")))
	if match == nil {
		t.Fatal("the README has no program whose last line gives its output")
	}
	file := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(file, []byte(match[1]), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := goCommand(t, "run", file); got != match[2] {
		t.Errorf("it prints %q, not %q", got, match[2])
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		prose := regexp.MustCompile("(?s)```.*?```").ReplaceAllString(read(t, page), "") // generic calls look like links
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+)[#)]`).FindAllStringSubmatch(prose, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
