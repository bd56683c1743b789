package levels

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// block is the part of a text level or Moving AI map that draws the cells, a character each.
type block struct {
	text          string
	linesAbove    int
	width, height int // As declared, or 0.
}

// splitHeader hands each line above the line "map" to read, and returns what is below it.
// Blank lines and comments are skipped.
func splitHeader(text string, read func(number int, line string) error) (block, error) {
	rest, last := text, 0
	for number, line := range source.Lines(text) {
		rest, last = rest[min(len(line)+1, len(rest)):], number
		line = strings.TrimSpace(line)
		if line == "" || strings.HasPrefix(line, "//") {
			continue
		}
		if strings.EqualFold(line, "map") {
			return block{text: rest, linesAbove: number}, nil
		}
		if err := read(number, line); err != nil {
			return block{}, fmt.Errorf("line %d: %w", number, err)
		}
	}
	return block{}, fmt.Errorf(`line %d: the file ends before the line "map" and its rows`, last)
}

// read looks up every character of the block.
func (b block) read(letters *alphabet) (terrain, error) {
	_, spaceIsCell := letters.index[' ']
	rows, err := b.rows(spaceIsCell)
	if err != nil {
		return terrain{}, err
	}
	width := utf8.RuneCountInString(rows[0].text)
	cells := make([]uint16, 0, width*len(rows))
	for y, row := range rows {
		for _, char := range row.text {
			index, err := letters.find(char)
			if err != nil {
				return terrain{}, fmt.Errorf("line %d, column %d: %w", row.line, len(cells)-y*width+1, err)
			}
			cells = append(cells, index)
		}
	}
	return terrain{nav.Rect{Max: nav.Cell{X: width, Y: len(rows)}}, letters.symbols, cells}, nil
}

type row struct {
	line int
	text string
}

// rows returns at least one row, all of one width.
func (b block) rows(spaceIsCell bool) ([]row, error) {
	var rows []row
	width, gap := b.width, 0
	for number, text := range source.Lines(b.text) {
		number += b.linesAbove
		if !spaceIsCell {
			text = strings.TrimRightFunc(text, unicode.IsSpace)
		}
		if text == "" {
			// With no height to check against, a blank line may be a lost row or part two maps.
			if len(rows) > 0 && b.height == 0 && gap == 0 {
				gap = number
			}
			continue
		}
		length := utf8.RuneCountInString(text)
		if width == 0 {
			width = length
		}
		switch err := source.CheckSize(width, len(rows)+1); {
		case err != nil:
			return nil, fmt.Errorf("line %d: %w", number, err)
		case gap != 0:
			return nil, fmt.Errorf("line %d: a blank line inside the map", gap)
		case b.height > 0 && len(rows) == b.height:
			return nil, fmt.Errorf("line %d: more rows than the declared height of %d", number, b.height)
		case length != width:
			return nil, fmt.Errorf("line %d: the row has %d cells, but the map is %d wide", number, length, width)
		}
		rows = append(rows, row{number, text})
	}
	return rows, b.checkHeight(rows)
}

func (b block) checkHeight(rows []row) error {
	if len(rows) == 0 {
		return errors.New("the map has no rows")
	}
	if len(rows) < b.height {
		return fmt.Errorf("line %d: the file ends after %d of %d rows", rows[len(rows)-1].line, len(rows), b.height)
	}
	return nil
}

func (t *terrain) canvas() *canvas {
	c := newCanvas(t.area.Max.X, t.area.Max.Y)
	for i, index := range t.cells {
		c.cells[i] = t.symbols[index].ground
	}
	return c
}
