package source

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxDepth    = 128
	maxXMLTiles = 1 << 24 // <tile> elements within <data>, which cost four bytes each.
)

var errTooDeep = fmt.Errorf("nesting is past the limit of %d levels", maxDepth)

// Limits bounds what one XML or JSON file may decode to. An element of three bytes can become a struct of hundreds.
type Limits struct {
	// Elements counts XML elements, or the items of JSON arrays.
	Elements int
	// NumberLists are the keys of JSON arrays that decode to plain numbers, and so are not counted.
	NumberLists []string
}

func (l Limits) exceeded() error { return fmt.Errorf("past the limit of %d elements", l.Elements) }

// IsXML reports whether text looks like XML, as opposed to JSON.
func IsXML(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), "<") }

// Decode reads XML or JSON, whichever text is. Errors give the line.
func Decode[T any](text string, limits Limits) (*T, error) {
	into := new(T)
	if IsXML(text) {
		return into, decodeXML(text, limits, into)
	}
	return into, decodeJSON(text, limits, into)
}

func decodeXML[T any](text string, limits Limits, into *T) error {
	tokens := xml.NewDecoder(strings.NewReader(text))
	// The text is UTF-8 by now, whatever its declaration says.
	tokens.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	decoder := xml.NewTokenDecoder(&boundedXML{tokens: tokens, limits: limits})
	err := decoder.Decode(into)
	if err == nil {
		err = checkXMLEnd(decoder)
	}
	if err == nil {
		return nil
	}
	var syntax *xml.SyntaxError
	if errors.As(err, &syntax) {
		err = errors.New(syntax.Msg)
	}
	if errors.Is(err, io.EOF) || strings.HasPrefix(err.Error(), "unexpected EOF") {
		err = errCutShort
	}
	line, _ := tokens.InputPos()
	return fmt.Errorf("line %d: %w", line, withoutStrconv(err))
}

var errCutShort = errors.New("the file is cut short")

func checkXMLEnd(decoder *xml.Decoder) error {
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if start, ok := token.(xml.StartElement); ok {
			return fmt.Errorf("a second root element, %s", Quote(start.Name.Local))
		}
	}
}

// boundedXML enforces the limits as tokens go by.
type boundedXML struct {
	tokens                 *xml.Decoder
	depth, elements, tiles int
	limits                 Limits
	dataDepth              int // The depth of the open <data> element, or 0.
}

func (b *boundedXML) Token() (xml.Token, error) {
	token, err := b.tokens.RawToken()
	switch token := token.(type) {
	case xml.StartElement:
		if b.depth++; token.Name.Local == "data" {
			b.dataDepth = b.depth
		}
		if b.dataDepth > 0 && token.Name.Local == "tile" {
			b.tiles++
		} else {
			b.elements++
		}
	case xml.EndElement:
		if b.depth--; b.depth < b.dataDepth {
			b.dataDepth = 0
		}
	}
	switch {
	case b.depth > maxDepth:
		return nil, errTooDeep
	case b.elements > b.limits.Elements:
		return nil, b.limits.exceeded()
	case b.tiles > maxXMLTiles:
		return nil, fmt.Errorf("past the limit of %d <tile> elements", maxXMLTiles)
	}
	return token, err
}

func decodeJSON[T any](text string, limits Limits, into *T) error {
	if offset, err := limits.checkJSON(text); err != nil {
		return at(text, offset, err)
	}
	err := json.Unmarshal([]byte(text), into)
	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax) && strings.HasPrefix(syntax.Error(), "unexpected end"):
		return at(text, len(text), errCutShort)
	case syntax != nil:
		return at(text, int(syntax.Offset)-1, err)
	case errors.As(err, &mismatch) && mismatch.Field == "":
		return at(text, int(mismatch.Offset), fmt.Errorf("expected a JSON object, found %s", mismatch.Value))
	case mismatch != nil:
		return at(text, int(mismatch.Offset), Mismatch(mismatch))
	}
	return err
}

// Mismatch rewords a JSON value of the wrong type for whoever drew the level.
func Mismatch(err *json.UnmarshalTypeError) error {
	want := "another kind of value"
	switch kind := err.Type.Kind(); {
	case kind >= reflect.Int && kind <= reflect.Uint64:
		want = "a whole number within range"
	case kind == reflect.Float64:
		want = "a number"
	case kind == reflect.String:
		want = "a string"
	}
	return fmt.Errorf("%s must be %s, but is %.40s", Quote(err.Field), want, err.Value)
}

// checkJSON returns the offset at which text passes a limit.
func (l Limits) checkJSON(text string) (int, error) {
	var counted [maxDepth + 1]bool // By depth: whether a comma starts an element.
	depth, elements, key := 0, 0, ""
	for i := 0; i < len(text); i++ {
		switch char := text[i]; char {
		case '"':
			end := stringEnd(text, i)
			key, i = text[i+1:end], end
		case '{', '[':
			if depth++; depth > maxDepth {
				return i, errTooDeep
			}
			counted[depth] = char == '[' && !slices.Contains(l.NumberLists, key)
			fallthrough
		case ',':
			if counted[depth] {
				elements++
			}
		case '}', ']':
			depth = max(depth-1, 0)
		}
		if elements > l.Elements {
			return i, l.exceeded()
		}
	}
	return 0, nil
}

// stringEnd returns the offset of the quote that closes a JSON string, or the length of text.
func stringEnd(text string, start int) int {
	i := start + 1
	for ; i < len(text) && text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return min(i, len(text))
}

// at puts the line and column of an offset before an error.
func at(text string, offset int, err error) error {
	before := text[:max(0, min(offset, len(text)))]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	return fmt.Errorf("line %d, column %d: %w", strings.Count(before, "\n")+1, column, err)
}

// Scalar returns a JSON string's text, or the literal of a number or boolean.
// It returns false for null, arrays and objects.
func Scalar(raw json.RawMessage) (string, bool) {
	if len(raw) == 0 || raw[0] == 'n' || raw[0] == '[' || raw[0] == '{' {
		return "", false
	}
	var text string
	if raw[0] == '"' && json.Unmarshal(raw, &text) == nil {
		return text, true
	}
	return string(raw), true
}
