package levels

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// maxCSVLine bounds a row before it is split: generous for the widest grid.
const maxCSVLine = 32 * nav.MaxSide

// csvTable is a CSV file being read.
type csvTable struct {
	canvas
	legend   Legend
	meanings map[string]ground // By cell text, as the file spells it.
	unknown  []string          // Numbers that the legend lacks.
	firstGap string            // The place of the first of them.
	blankRow int
	trimmed  bool // Blank cells have been dropped from the end of a row.
}

// readCSV reads a table of tile numbers.
func readCSV(text string, opts Options) (*Level, error) {
	table := csvTable{legend: Legend{}, meanings: map[string]ground{}}
	for _, key := range opts.Legend.keys() {
		number, _ := tileNumber(key)
		table.legend[number] = opts.Legend[key]
	}
	if err := table.read(text); err != nil {
		return nil, err
	}
	if len(table.unknown) > 0 {
		return nil, fmt.Errorf("%s: the legend must say what blocks and what is open, but lacks %s",
			table.firstGap, source.List(table.unknown))
	}
	if table.height == 0 {
		return nil, errEmpty
	}
	return table.level(opts.config())
}

func (t *csvTable) read(text string) error {
	for number, line := range source.Lines(text) {
		if len(line) > maxCSVLine {
			return fmt.Errorf("line %d: past the limit of %d cells a side", number, nav.MaxSide)
		}
	}
	reader := newCSVReader(text)
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		line, _ := reader.FieldPos(0)
		if err := t.addRow(line, record); err != nil {
			return err
		}
	}
}

// newCSVReader finds the separator: the one that a spreadsheet's "sep=" line names, or that the first row uses.
func newCSVReader(text string) *csv.Reader {
	separator := ' '
	first, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	if named, ok := strings.CutPrefix(strings.ToLower(first), "sep="); ok {
		text, first = strings.Replace(text, first, "", 1), cmp.Or(named, "\t")
	}
	for _, candidate := range ";,\t|" {
		if strings.ContainsRune(first, candidate) {
			separator = candidate
			break
		}
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = separator, -1, true
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}

func (t *csvTable) addRow(line int, record []string) error {
	if len(record) == 1 && t.width != 1 && strings.TrimSpace(record[0]) == "" {
		return nil // A line of spaces, with no separator, is no row.
	}
	// Exports end rows with a separator, and spreadsheets pad them, unless blank cells mean something.
	if _, blankIsCell := t.legend[""]; !blankIsCell {
		for len(record) > 0 && strings.TrimSpace(record[len(record)-1]) == "" {
			record, t.trimmed = record[:len(record)-1], true
		}
	}
	if len(record) == 0 {
		if t.height > 0 && t.blankRow == 0 {
			t.blankRow = line
		}
		return nil
	}
	if t.height++; t.height == 1 {
		t.width = len(record)
	}
	switch err := source.CheckSize(t.width, t.height); {
	case err != nil:
		return fmt.Errorf("line %d: %w", line, err)
	case t.blankRow != 0:
		return fmt.Errorf(`line %d: a row of blank cells inside the map: fill it, or give the legend a "" entry`, t.blankRow)
	case len(record) != t.width && t.trimmed:
		return fmt.Errorf(`line %d: the row has %d cells, but the first has %d; blank cells at the end count only if the legend has a "" entry`,
			line, len(record), t.width)
	case len(record) != t.width:
		return fmt.Errorf("line %d: the row has %d cells, but the first has %d", line, len(record), t.width)
	}
	for x, cell := range record {
		meaning, known := t.meanings[cell]
		if !known {
			var err error
			if meaning, err = t.learn(cell, fmt.Sprintf("line %d, column %d", line, x+1)); err != nil {
				return err
			}
		}
		t.cells = append(t.cells, meaning)
	}
	return nil
}

// learn looks up a cell's text when it is first met.
func (t *csvTable) learn(cell, place string) (ground, error) {
	key, isNumber := tileNumber(cell)
	if _, listed := t.legend[key]; !listed && !isNumber {
		return ground{}, fmt.Errorf("%s: %s is not a tile number, nor in the legend", place, source.Quote(key))
	}
	if len(t.meanings) == maxKinds {
		return ground{}, fmt.Errorf("%s: past the limit of %d different tiles", place, maxKinds)
	}
	meaning, ok := t.legend.ground(key)
	const mostListed = 100
	if !ok && len(t.unknown) < mostListed && !slices.Contains(t.unknown, key) {
		if t.unknown = append(t.unknown, key); t.firstGap == "" {
			t.firstGap = place
		}
	}
	t.meanings[strings.Clone(cell)] = meaning
	return meaning, nil
}

// tileNumber returns the plain spelling of a whole number, without the flip
// flags that Tiled's export leaves in it. Other text is only trimmed.
func tileNumber(text string) (string, bool) {
	const flagged = 1 << 28
	text = strings.TrimSpace(text)
	// A spreadsheet may write 17 as "17,0" or "1.7E+01". But "17.000" could be thousands, so it stays an error.
	digits := strings.Replace(strings.Replace(text, ",", ".", 1), "−", "-", 1)
	value, err := strconv.ParseFloat(digits, 64)
	if err != nil || value != math.Trunc(value) || value < math.MinInt32 || value > math.MaxUint32 || strings.HasSuffix(digits, ".000") {
		return text, false
	}
	number := int64(value)
	if number >= flagged || number <= -flagged {
		number &= flagged - 1
	}
	return strconv.FormatInt(number, 10), true
}
