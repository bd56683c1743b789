package source

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Quote quotes a file's text for a message, cut short if it is long.
func Quote(text string) string { return strconv.Quote(shorten(text, 80)) }

func shorten(text string, most int) string {
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "…"
	}
	return text
}

// QuotePath is [Quote] for the name of a file, whose end tells the most.
func QuotePath(name string) string {
	const most = 240
	if len(name) > most {
		name = "…" + strings.ToValidUTF8(name[len(name)-most:], "")
	}
	return strconv.Quote(name)
}

// List quotes names for a message, leaving out the end of a long list.
func List(names []string) string {
	const most = 100
	if len(names) == 0 {
		return "none"
	}
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}

// Printable escapes whatever a terminal or a log would not show as text on one line.
func Printable(message string) string {
	var text strings.Builder
	for message != "" {
		char, size := utf8.DecodeRuneInString(message)
		if strconv.IsGraphic(char) && (char != utf8.RuneError || size > 1) {
			text.WriteRune(char)
		} else {
			text.WriteString(strings.Trim(strconv.Quote(message[:size]), `"`))
		}
		message = message[size:]
	}
	return text.String()
}

// maxWarnings is more than anybody reads.
const maxWarnings = 100

// Warnings collects what was skipped or guessed while a level was read.
type Warnings struct {
	lines   []string
	dropped int
	skipped error
}

// Warn adds a warning, unless it has been given already.
func (w *Warnings) Warn(format string, args ...any) {
	switch line := Printable(fmt.Sprintf(format, args...)); {
	case slices.Contains(w.lines, line):
	case len(w.lines) == maxWarnings:
		w.dropped++
	default:
		w.lines = append(w.lines, line)
	}
}

// Skip warns of a file that could not be read, and returns the reason.
func (w *Warnings) Skip(reason error) error {
	w.Warn("%v; no rule needs it, but points may lack what it holds", reason)
	w.skipped = cmp.Or(w.skipped, reason)
	return reason
}

// Skipped returns the reason for the first file that was skipped, if any.
func (w *Warnings) Skipped() error { return w.skipped }

// All returns the warnings in the order in which they were given.
func (w *Warnings) All() []string {
	if w.dropped > 0 {
		return append(slices.Clip(w.lines), fmt.Sprintf("and %d more warnings", w.dropped))
	}
	return w.lines
}
