package source

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"unicode/utf8"
)

// IsXML reports whether text looks like XML, as opposed to JSON.
func IsXML(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), "<") }

// Decode reads XML or JSON, whichever text is. Errors give the line.
func Decode[T any](text string, limits *Limits) (*T, error) {
	into := new(T)
	if IsXML(text) {
		return into, decodeXML(text, limits, into)
	}
	return into, decodeJSON(text, limits, into)
}

func decodeXML[T any](text string, limits *Limits, into *T) error {
	if offset, err := limits.checkXML(text); err != nil {
		return at(text, offset, err)
	}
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
		err = errors.New(shorten(syntax.Msg, 200)) // It may hold a name of any length.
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

func decodeJSON[T any](text string, limits *Limits, into *T) error {
	if offset, err := limits.checkJSON(text); err != nil {
		return at(text, offset, err)
	}
	err := json.Unmarshal(limits.plainIntegers(text), into)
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
