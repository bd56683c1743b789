package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/nav"
)

// Replay is a scenario of the dynamic track of the Grid-based Path Planning Competition: an open grid, patches
// that are laid on it, and routes between those.
type Replay struct {
	name          string
	width, height int
	commands      []command
}

// command lays a patch with its top left at from, or else asks for a route.
type command struct {
	patch    []string
	from, to nav.Cell
	length   float64
}

// words reads a file word by word, and keeps the first error.
type words struct {
	path string
	rest []string
	err  error
}

func readWords(path string) *words {
	data, err := os.ReadFile(path)
	return &words{path, strings.Fields(strings.TrimPrefix(string(data), "\ufeff")), err}
}

func (w *words) fail(format string, args ...any) {
	if w.err == nil {
		w.err = fmt.Errorf("%s: %s", w.path, fmt.Sprintf(format, args...))
	}
}

func (w *words) next() (word string) {
	if len(w.rest) == 0 {
		w.fail("the file ends early")
		return ""
	}
	word, w.rest = w.rest[0], w.rest[1:]
	return word
}

// after passes some keywords.
func (w *words) after(keywords string) *words {
	for keyword := range strings.FieldsSeq(keywords) {
		if word := w.next(); !strings.EqualFold(word, keyword) {
			w.fail("expected %q, found %q", keyword, word)
		}
	}
	return w
}

func (w *words) integer() int {
	word := w.next()
	n, err := strconv.Atoi(word)
	if err != nil {
		w.fail("expected a whole number, found %q", word)
	}
	return n
}

func (w *words) cell() nav.Cell { return nav.Cell{X: w.integer(), Y: w.integer()} }

// isReplay reports whether a file is a scenario of version 2.
func isReplay(path string) bool {
	return strings.EqualFold(filepath.Ext(path), ".scen") && readWords(path).after("version 2").err == nil
}

func loadReplay(path string) (*Replay, error) {
	w := readWords(path).after("version 2")
	p := &Replay{name: stem(path), height: w.after("height").integer(), width: w.after("width").integer()}
	patchFile := w.after("cost 1 octile patch").next()
	if w.after("commands"); w.err != nil {
		return nil, w.err
	}
	patches, err := loadPatches(filepath.Join(filepath.Dir(path), filepath.Base(patchFile)))
	if err != nil {
		return nil, err
	}
	for len(w.rest) > 0 && w.err == nil {
		var c command
		switch kind, _ := w.next(), w.integer(); strings.ToUpper(kind) {
		case "P":
			number := w.integer()
			if c.patch, c.from = patches[number], w.cell(); c.patch == nil {
				w.fail("there is no patch %d", number)
			}
		case "Q":
			c.from, c.to = w.cell(), w.cell()
			if c.length, err = strconv.ParseFloat(w.next(), 64); err != nil {
				w.fail("the length from %v to %v is no number", c.from, c.to)
			}
		default:
			w.fail("expected P or Q, found %q", kind)
		}
		p.commands = append(p.commands, c)
	}
	return p, w.err
}

func loadPatches(path string) (map[int][]string, error) {
	w, patches := readWords(path), map[int][]string{}
	for count := w.after("type patch patches").integer(); count > 0 && w.err == nil; count-- {
		number, height, width := w.after("patch").integer(), w.after("height").integer(), w.after("width").integer()
		for w.after("map"); len(patches[number]) < height && w.err == nil; {
			row := w.next()
			if patches[number] = append(patches[number], row); len(row) != width {
				w.fail("a row of patch %d has %d cells, not %d", number, len(row), width)
			}
		}
	}
	return patches, w.err
}
