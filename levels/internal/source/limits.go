package source

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
)

const (
	maxDepth = 128
	// maxObjects bounds the elements that take the most memory: about a kilobyte each, while a level is read.
	maxObjects  = 1 << 19
	maxXMLTiles = 1 << 24 // <tile> elements within <data>, which cost four bytes each.
	// freeMembers is more attributes or members than an editor gives one element. Further ones count as elements.
	freeMembers = 64
	// cornersAnElement is how many corners of an XML polygon take the memory of one element.
	cornersAnElement = 16
)

var errTooDeep = fmt.Errorf("nesting is past the limit of %d levels", maxDepth)

// Limits bounds what the XML or JSON files of one level may decode to, together.
// An element of three bytes can become a struct of hundreds, so they are counted before any is decoded.
type Limits struct {
	// Elements bounds XML elements, and the items of JSON arrays.
	Elements int
	// ObjectLists are the keys of the JSON arrays whose items count as objects, as each XML <object> does.
	ObjectLists []string
	// NumberLists are the keys of JSON arrays that decode to plain numbers, and so are not counted.
	NumberLists []string
	// Integers are the XML attributes and JSON keys that hold a whole number, even if it is spelt as a fraction or a text.
	Integers []string
	// CustomValue is the JSON key of the values of custom properties.
	CustomValue string

	elements, objects int
}

// Count charges elements that a reader finds within a text, such as the items of a list.
func (l *Limits) Count(elements int) error {
	if l.elements += elements; l.elements > l.Elements {
		return fmt.Errorf("past the limit of %d elements", l.Elements)
	}
	return nil
}

func (l *Limits) countObject() error {
	if l.objects++; l.objects > maxObjects {
		return fmt.Errorf("past the limit of %d objects", maxObjects)
	}
	return nil
}

// checkXML counts all elements but <tile>, and the corners of polygons, and returns the offset at which text passes the limit.
// It looks only at single bytes, so it errs on the high side.
func (l *Limits) checkXML(text string) (int, error) {
	attributes, corners, inPoints := 0, 0, false
	for i := range len(text) - 1 {
		counts := false
		switch text[i] {
		case '<':
			rest := text[i+1:]
			attributes, inPoints = 0, false
			counts = strings.IndexByte("/!?", rest[0]) < 0 && !startsElement(rest, "tile")
			if startsElement(rest, "object") {
				if err := l.countObject(); err != nil {
					return i, err
				}
			}
		case '=':
			attributes++
			counts = attributes > freeMembers
			inPoints = inPoints || strings.HasSuffix(strings.TrimRight(text[:i], " \t\n"), "points")
		case ',':
			if inPoints {
				corners++
				counts = corners%cornersAnElement == 0
			}
		}
		if counts {
			if err := l.Count(1); err != nil {
				return i, err
			}
		}
	}
	return 0, nil
}

func startsElement(text, name string) bool {
	rest, ok := strings.CutPrefix(text, name)
	return ok && rest != "" && (rest[0] <= ' ' || rest[0] == '/' || rest[0] == '>')
}

// boundedXML enforces, as tokens go by, the limits that depend on where an element stands.
type boundedXML struct {
	tokens       *xml.Decoder
	limits       *Limits
	depth, tiles int
	dataDepth    int // The depth of the open <data> element, or 0.
}

func (b *boundedXML) Token() (xml.Token, error) {
	token, err := b.tokens.RawToken()
	switch token := token.(type) {
	case xml.StartElement:
		if err := b.open(token); err != nil {
			return nil, err
		}
	case xml.EndElement:
		if b.depth--; b.depth < b.dataDepth {
			b.dataDepth = 0
		}
	}
	return token, err
}

func (b *boundedXML) open(element xml.StartElement) error {
	for i, attribute := range element.Attr {
		if whole := withoutZeroFraction(attribute.Value); whole != attribute.Value && slices.Contains(b.limits.Integers, attribute.Name.Local) {
			element.Attr[i].Value = whole
		}
	}
	switch b.depth++; {
	case b.depth > maxDepth:
		return errTooDeep
	case element.Name.Local == "data":
		b.dataDepth = b.depth
	case element.Name.Local != "tile":
	case b.dataDepth == 0:
		return b.limits.Count(1)
	default:
		if b.tiles++; b.tiles > maxXMLTiles {
			return fmt.Errorf("past the limit of %d <tile> elements", maxXMLTiles)
		}
	}
	return nil
}

// container is an open JSON array or object.
type container struct {
	free    int // How many more of its items are not counted.
	objects bool
}

// checkJSON returns the offset at which text passes a limit.
func (l *Limits) checkJSON(text string) (int, error) {
	var open [maxDepth + 1]container
	depth, key := 0, ""
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			end := stringEnd(text, i)
			key, i = text[i+1:end], end
		case '{', '[':
			if depth++; depth > maxDepth {
				return i, errTooDeep
			}
			if open[depth] = l.container(text[i], key); i+1 < len(text) && text[i+1] == ']' {
				continue
			}
			fallthrough
		case ',':
			if err := l.countItem(&open[depth]); err != nil {
				return i, err
			}
		case '}', ']':
			depth, key = max(depth-1, 0), ""
		}
	}
	return 0, nil
}

func (l *Limits) container(bracket byte, key string) container {
	// Package json matches keys in any letter case, and after unescaping them.
	is := func(list string) bool { return strings.EqualFold(list, key) || strings.Contains(key, `\`) }
	switch {
	case bracket == '{':
		return container{free: freeMembers}
	case slices.Contains(l.NumberLists, key):
		return container{free: MaxBytes}
	}
	return container{objects: slices.ContainsFunc(l.ObjectLists, is)}
}

func (l *Limits) countItem(in *container) error {
	if in.free > 0 {
		in.free--
		return nil
	}
	if in.objects {
		if err := l.countObject(); err != nil {
			return err
		}
	}
	return l.Count(1)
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
