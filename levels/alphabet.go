package levels

import (
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/archenav/arche-nav/levels/internal/source"
)

// maxSymbols bounds the different characters of one level.
const maxSymbols = 1 << 16

// symbol is the meaning of one character of a map.
type symbol struct {
	ground
	char    rune
	terrain string
	mark    string // The name of the point that each such cell is.
}

// alphabet is the characters that a map may use.
type alphabet struct {
	symbols []symbol
	index   map[rune]uint16
	ascii   [utf8.RuneSelf]int32 // Index + 1: spares most cells the map lookup.
	other   *ground
}

// newAlphabet returns an alphabet of plain ground and walls.
func newAlphabet(open, walls string) *alphabet {
	a := &alphabet{index: map[rune]uint16{}}
	for _, char := range open {
		a.add(symbol{char: char})
	}
	for _, char := range walls {
		a.add(symbol{char: char, ground: groundOf(Wall)})
	}
	return a
}

func (a *alphabet) add(s symbol) {
	index := uint16(len(a.symbols))
	a.symbols = append(a.symbols, s)
	a.index[s.char] = index
	if s.char < utf8.RuneSelf {
		a.ascii[s.char] = int32(index) + 1
	}
}

// define returns the symbol of a character, which is plain ground if it is new.
// The pointer is valid until the next call.
func (a *alphabet) define(char string) (*symbol, error) {
	r, size := utf8.DecodeRuneInString(char)
	if size == 0 || size != len(char) {
		return nil, fmt.Errorf("symbol %s is not one character", source.Quote(char))
	}
	if _, ok := a.index[r]; !ok {
		if len(a.symbols) == maxSymbols {
			return nil, fmt.Errorf("past the limit of %d different symbols", maxSymbols)
		}
		a.add(symbol{char: r})
	}
	return &a.symbols[a.index[r]], nil
}

// override applies the caller's legend.
func (a *alphabet) override(legend Legend) error {
	for _, key := range legend.keys() {
		meaning := groundOf(legend[key])
		if key == Other {
			a.other = &meaning
			continue
		}
		s, err := a.define(key)
		if err != nil {
			return fmt.Errorf("legend: %w", err)
		}
		s.ground = meaning
	}
	return nil
}

// find returns the index of a character's symbol.
func (a *alphabet) find(char rune) (uint16, error) {
	if char < utf8.RuneSelf && a.ascii[char] > 0 {
		return uint16(a.ascii[char] - 1), nil
	}
	if index, ok := a.index[char]; ok {
		return index, nil
	}
	if a.other == nil {
		known := string(slices.Sorted(maps.Keys(a.index)))
		return 0, fmt.Errorf("%q is not in the legend, which has %s", char, source.Quote(known))
	}
	s, err := a.define(string(char))
	if err != nil {
		return 0, err
	}
	s.ground = *a.other
	return a.index[char], nil
}
