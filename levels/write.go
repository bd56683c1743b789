package levels

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/archenav/arche-nav/nav"
)

// WriteText writes the level in the text format, which [Load] reads back: the grid as it is
// now, with its walls, fences, costs, links, cell size, origin and rules, and the level's points,
// maps, terrain names and projection. Cells that obstacles cover for the moment are written as open.
// A level that needs no more is written as version 1, which older releases read.
func (l *Level) WriteText(w io.Writer) error {
	if l.Grid == nil || l.Grid.Width() == 0 {
		return errors.New("levels: the level has no grid to write")
	}
	if len(l.Points) > maxPoints {
		return inFile("", errTooManyPoints)
	}
	for _, point := range l.Points {
		if !point.Position.Finite() {
			return fmt.Errorf("levels: point %q lies at %v, which cannot be written", point.Name, point.Position)
		}
	}
	if err := l.checkMaps(); err != nil {
		return inFile("", err)
	}
	grid, letters := l.Grid.Clone(), newLegendBuilder() // A clone has no covers.
	rows := letters.rows(grid, &l.terrain)
	if len(letters.taken) > maxSymbols {
		return fmt.Errorf("levels: past the limit of %d different symbols", maxSymbols)
	}

	out := &lineWriter{bufio.NewWriter(w)}
	l.writeGeometry(out)
	for _, s := range letters.legend {
		out.line("legend", word(string(s.char)), s.word(), optionalWord(s.terrain))
	}
	for _, m := range l.Maps {
		out.area(m)
	}
	for _, point := range l.Points {
		out.point(point)
	}
	for link := range grid.Links() {
		out.link(link, grid.Blocked(link.From) || grid.Blocked(link.To))
	}
	out.fences(grid)
	out.line("map")
	for _, row := range rows {
		out.line(row)
	}
	return inFile("", out.Flush())
}

func (l *Level) writeGeometry(out *lineWriter) {
	config, version := l.Grid.Config(), 1
	if hasRules(l.Grid) || l.Oblique() || l.hasMaps() {
		version = textVersion
	}
	out.line(textSignature, strconv.Itoa(version))
	out.line("size", strconv.Itoa(config.Width), strconv.Itoa(config.Height))
	if config.CellHeight != config.CellSize || l.Grid.Hex() {
		out.line("cell", decimal(config.CellSize), decimal(config.CellHeight))
	} else {
		out.line("cell", decimal(config.CellSize))
	}
	if config.Origin != (nav.Vec{}) {
		out.line("origin", decimal(config.Origin.X), decimal(config.Origin.Y))
	}
	if config.FourWay {
		out.line("four-way")
	}
	out.rules(config)
	if l.Isometric() {
		out.line("isometric", decimal(l.isometric.Tile.X), decimal(l.isometric.Tile.Y), decimal(l.isometric.Left))
	}
	if l.Oblique() {
		out.line("oblique", decimal(l.shear.X), decimal(l.shear.Y))
	}
}

// lineWriter writes lines of words. Flush returns the first error.
type lineWriter struct{ *bufio.Writer }

func (w *lineWriter) line(words ...string) {
	_, _ = w.WriteString(strings.TrimSuffix(strings.Join(words, " "), " "))
	_ = w.WriteByte('\n')
}

func (w *lineWriter) link(link nav.Link, closed bool) {
	words := []string{fmt.Sprintf("link %d %d %d %d", link.From.X, link.From.Y, link.To.X, link.To.Y), decimal(link.Cost)}
	if link.TwoWay {
		words = append(words, "two-way")
	}
	if closed {
		words = append(words, "closed")
	}
	if link.Tag != 0 {
		words = append(words, "tag", strconv.Itoa(link.Tag))
	}
	w.line(words...)
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// word quotes text unless it reads back as it is.
func word(text string) string {
	quoted := strconv.Quote(text)
	if text == "" || quoted[1:len(quoted)-1] != text || strings.ContainsFunc(text, unicode.IsSpace) {
		return quoted
	}
	return text
}

func optionalWord(text string) string {
	if text == "" {
		return ""
	}
	return word(text)
}

// word returns the form that readGround reads.
func (g ground) word() string {
	switch {
	case !g.wall:
		return strconv.Itoa(g.cost())
	case g.extra > 0:
		return "wall:" + strconv.Itoa(g.cost())
	}
	return "wall"
}
