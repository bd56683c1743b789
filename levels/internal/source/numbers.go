package source

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Numbers reads a block of width×height unsigned numbers separated by commas.
// It takes no more memory than the text's length justifies.
func Numbers(text string, width, height int) ([]uint32, error) {
	text = strings.TrimSuffix(strings.TrimSpace(text), ",")
	count := strings.Count(text, ",") + 1
	if text == "" {
		count = 0
	}
	switch ragged := raggedRow(text, width, height); {
	case ragged != "":
		return nil, fmt.Errorf("%s tiles, but the layer is %d wide", ragged, width)
	case count != width*height:
		return nil, WrongCount(count, width, height)
	}
	values := make([]uint32, 0, count)
	for word := range strings.SplitSeq(text, ",") {
		value, err := strconv.ParseUint(withoutZeroFraction(strings.TrimSpace(word)), 10, 32)
		if err != nil {
			return nil, fmt.Errorf("row %d, column %d: %s is not a tile number",
				len(values)/width+1, len(values)%width+1, Quote(strings.TrimSpace(word)))
		}
		values = append(values, uint32(value))
	}
	return values, nil
}

// WrongCount reports a block of tiles that does not match its declared size.
func WrongCount(count, width, height int) error {
	return fmt.Errorf("the data has %d tiles, but %d×%d makes %d", count, width, height, width*height)
}

// raggedRow names the first line of the wrong length, if the text has a row on each line.
func raggedRow(text string, width, height int) string {
	wrong, right := "", 0
	for number, line := range Lines(text) {
		count := strings.Count(strings.TrimSuffix(strings.TrimSpace(line), ","), ",") + 1
		if count == width {
			right++
		} else if wrong == "" {
			wrong = fmt.Sprintf("row %d has %d", number, count)
		}
	}
	// Other layouts are legal: LDtk wraps its lines anywhere, and so may a formatter.
	if right == 0 || strings.Count(text, "\n") != height-1 {
		return ""
	}
	return wrong
}

// withoutStrconv rewords a failure to parse a number for whoever drew the level.
func withoutStrconv(err error) error {
	var number *strconv.NumError
	if errors.As(err, &number) {
		return fmt.Errorf("%s is not a valid number here", Quote(number.Num))
	}
	return err
}
