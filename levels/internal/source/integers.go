package source

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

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
