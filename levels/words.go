package levels

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// words takes a line apart. It keeps the first error, which end returns,
// so that a line's grammar reads straight down.
type words struct {
	rest string
	err  error
}

func (w *words) fail(format string, args ...any) {
	w.err = cmp.Or(w.err, fmt.Errorf(format, args...))
}

// more reports whether another word follows.
func (w *words) more() bool {
	w.rest = strings.TrimLeftFunc(w.rest, unicode.IsSpace)
	return w.err == nil && w.rest != ""
}

// text returns the next word, which may be quoted as in Go. Errors call it what.
func (w *words) text(what string) string {
	if !w.more() {
		w.fail("the line ends before %s", what)
		return ""
	}
	if w.rest[0] == '"' {
		quoted, err := strconv.QuotedPrefix(w.rest)
		if err != nil {
			w.fail("%s has an open quote or a bad escape", what)
		}
		w.rest = w.rest[len(quoted):]
		word, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it.
		return word
	}
	end := strings.IndexFunc(w.rest, unicode.IsSpace)
	if end < 0 {
		end = len(w.rest)
	}
	word := w.rest[:end]
	w.rest = w.rest[end:]
	return strings.Clone(word) // A kept word must not keep the whole file.
}

func (w *words) keyword(what string) string { return strings.ToLower(w.text(what)) }

func (w *words) integer(what string) int {
	word := w.text(what)
	n, err := strconv.Atoi(word)
	if err != nil {
		w.fail("%s is %s, not a whole number", what, source.Quote(word))
	}
	return n
}

func (w *words) number(what string) float64 {
	word := w.text(what)
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		w.fail("%s is %s, not a number such as 1.5", what, source.Quote(word))
	}
	return x
}

func (w *words) positive(what string) float64 {
	x := w.number(what)
	if x <= 0 {
		w.fail("%s is %v, but must be above 0", what, x)
	}
	return x
}

func (w *words) cell(what string) nav.Cell {
	return nav.Cell{X: w.integer(what + " x"), Y: w.integer(what + " y")}
}

func (w *words) vec(what string) nav.Vec {
	return nav.Vec{X: w.number(what + " x"), Y: w.number(what + " y")}
}

// end returns the first error, or an error if words are left over.
func (w *words) end() error {
	if w.more() {
		w.fail("unexpected %s at the end of the line", source.Quote(w.rest))
	}
	return w.err
}
