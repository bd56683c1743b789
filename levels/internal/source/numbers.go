package source

import (
	"errors"
	"fmt"
	"math"
	"slices"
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

// withoutZeroFraction turns "2.0" into "2". Any other text stays as it is.
func withoutZeroFraction(number string) string {
	if whole, fraction, _ := strings.Cut(number, "."); fraction != "" && strings.Trim(fraction, "0") == "" {
		return whole
	}
	return number
}

// plainIntegers returns JSON in which whole numbers have no point or exponent, and those of Integers no quotes:
// scripts write 2.0 and "2", and package json takes neither for an integer. The values of custom properties keep their spelling.
func (l *Limits) plainIntegers(text string) []byte {
	const exact = 1 << 53
	plain := make([]byte, 0, len(text))
	key, copied := "", 0
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			end := stringEnd(text, i)
			word := text[i+1 : end]
			if end < len(text) && isInteger(word) && strings.HasSuffix(strings.TrimRight(text[:i], " \t\n"), ":") && slices.Contains(l.Integers, key) {
				plain, copied = fmt.Appendf(append(plain, text[copied:i]...), " %s ", word), end+1
			}
			key, i = word, end
			continue
		}
		start, fancy := i, false
		for ; i < len(text) && (isDigit(text[i]) || i > start && strings.IndexByte(".eE+-", text[i]) >= 0); i++ {
			fancy = fancy || !isDigit(text[i])
		}
		if fancy && key != l.CustomValue {
			if x, err := strconv.ParseFloat(text[start:i], 64); err == nil && x < exact && x == math.Trunc(x) {
				// The padding keeps the columns of errors true.
				plain = fmt.Appendf(append(plain, text[copied:start]...), "%-*d", i-start, int64(x))
				copied = i
			}
		}
		i = max(start, i-1)
	}
	return append(plain, text[copied:]...)
}

// isInteger reports whether text is a whole number as JSON spells it.
func isInteger(text string) bool {
	const longest = 11
	if text == "" || len(text) > longest || !isDigit(text[len(text)-1]) {
		return false
	}
	number, err := strconv.ParseInt(text, 10, 64)
	return err == nil && strconv.FormatInt(number, 10) == text
}

func isDigit(char byte) bool { return '0' <= char && char <= '9' }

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
