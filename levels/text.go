package levels

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

const (
	textSignature = "arche-nav level"
	textVersion   = 2
	maxPoints     = 1 << 20
)

var errTooManyPoints = fmt.Errorf("past the limit of %d points", maxPoints)

// textAlphabet returns the symbols that every text level starts with.
func textAlphabet() *alphabet {
	letters := newAlphabet(".", "#")
	for cost := 1; cost <= 9; cost++ {
		letters.add(symbol{char: '0' + rune(cost), ground: groundOf(cost)})
	}
	letters.add(symbol{char: 'S', mark: "start"})
	letters.add(symbol{char: 'G', mark: "goal"})
	return letters
}

// textHeader is what a text level says above its rows.
type textHeader struct {
	version   int  // 0 until the first line is read
	hexagonal bool // the file says so itself
	config    nav.GridConfig
	isometric scene.Isometric
	shear     nav.Vec
	maps      []Map
	letters   *alphabet
	points    []Point
	links     []numberedLink
	fences    []numberedFence
}

type numberedLink struct {
	nav.Link
	line   int
	closed bool // A wall may stand on an end.
}

// readBareText reads a text level that is nothing but rows.
func readBareText(text string, opts Options) (*Level, error) {
	header := textHeader{config: opts.config(), letters: textAlphabet()}
	return header.level(block{text: text}, opts.Legend)
}

// readText reads a text level that starts with the signature.
func readText(text string, opts Options) (*Level, error) {
	header := textHeader{config: opts.config(), letters: textAlphabet()}
	body, err := splitHeader(text, header.readLine)
	if err != nil {
		return nil, err
	}
	body.width, body.height = header.config.Width, header.config.Height
	return header.level(body, opts.Legend)
}

func (h *textHeader) readLine(number int, line string) error {
	w := &words{rest: line}
	if h.version == 0 {
		return h.readVersion(w)
	}
	switch keyword := w.keyword("a keyword"); keyword {
	case "size":
		h.config.Width, h.config.Height = w.integer("the width"), w.integer("the height")
		if w.err == nil {
			w.err = source.CheckSize(h.config.Width, h.config.Height)
		}
	case "cell":
		h.config.CellSize = w.positive("the cell size")
		if w.more() {
			h.config.CellHeight = w.positive("the cell height")
		}
	case "origin":
		h.config.Origin = w.vec("origin")
	case "four-way":
		h.config.FourWay = true
	case "isometric":
		h.isometric.Tile = nav.Vec{X: w.positive("the tile width"), Y: w.positive("the tile height")}
		h.isometric.Left = w.number("the screen x of the world's origin")
	case "legend", "mark":
		h.readSymbol(w, keyword == "mark")
	case "point":
		h.readPoint(w)
	case "link":
		h.readLink(w, number)
	default:
		if !h.readRule(w, keyword, number) {
			w.fail("expected size, cell, origin, four-way, corners, equal-steps, pay-on-entry, hex, isometric, oblique, "+
				"legend, mark, area, point, link, fence or map, found %s", source.Quote(keyword))
		}
	}
	return w.end()
}

func (h *textHeader) readVersion(w *words) error {
	for want := range strings.FieldsSeq(textSignature) {
		if w.keyword(want) != want {
			return fmt.Errorf(`a text level starts with "%s %d"`, textSignature, textVersion)
		}
	}
	if h.version = w.integer("the version"); h.version < 1 || h.version > textVersion {
		w.fail("the level has version %d, but this release reads versions 1 to %d", h.version, textVersion)
	}
	return w.end()
}

func (h *textHeader) readSymbol(w *words, isMark bool) {
	s, err := h.letters.define(w.text("the symbol"))
	if err != nil {
		w.fail("%w", err)
		return
	}
	if isMark {
		s.mark = w.text("the point's name")
		return
	}
	*s = symbol{char: s.char, ground: readGround(w)}
	if w.more() {
		s.terrain = w.text("the terrain")
	}
}

// readGround reads "3", "wall", or "wall:3" for a wall that costs 3 once it is opened.
func readGround(w *words) ground {
	word := w.keyword("the cost")
	if word == "wall" {
		return groundOf(Wall)
	}
	digits, wall := strings.CutPrefix(word, "wall:")
	cost, err := strconv.Atoi(digits)
	if err != nil || !validCost(cost) {
		w.fail("the cost is %s, not wall or a whole number from 1 to %d", source.Quote(word), nav.MaxCost)
	}
	return ground{wall: wall, extra: uint8(cost - 1)}
}

func (h *textHeader) readPoint(w *words) {
	point := Point{Name: w.text("the point's name"), Position: w.vec("point")}
	if w.more() {
		point.Class = w.text("the class")
	}
	if w.more() && h.version >= 2 {
		point.Map = w.text("the map")
	}
	if h.points = append(h.points, point); len(h.points) > maxPoints {
		w.fail("%w", errTooManyPoints)
	}
}

func (h *textHeader) readLink(w *words, number int) {
	link := numberedLink{line: number}
	link.From, link.To, link.Cost = w.cell("from"), w.cell("to"), w.positive("the link's cost")
	for w.more() {
		switch keyword := w.keyword("two-way, closed or tag"); keyword {
		case "two-way":
			link.TwoWay = true
		case "closed":
			link.closed = true
		case "tag":
			link.Tag = w.integer("the tag")
		default:
			w.fail("expected two-way, closed or tag, found %s", source.Quote(keyword))
		}
	}
	if h.links = append(h.links, link); len(h.links) > nav.MaxLinks {
		w.fail("past the limit of %d links", nav.MaxLinks)
	}
}

func (h *textHeader) level(body block, legend Legend) (*Level, error) {
	if err := h.letters.override(legend); err != nil {
		return nil, err
	}
	drawn, err := body.read(h.letters)
	if err != nil {
		return nil, err
	}
	level, err := drawn.canvas().level(h.config)
	if err != nil {
		return nil, err
	}
	if err := h.checkProjection(level.Grid); err != nil {
		return nil, err
	}
	for _, fence := range h.fences {
		if err := fence.addTo(level.Grid); err != nil {
			return nil, err
		}
	}
	h.movePoints(level.Grid)
	level.Points, level.isometric, level.terrain = h.points, h.isometric, drawn
	level.Maps, level.shear = h.maps, h.shear
	for _, link := range h.links {
		if err := link.addTo(level.Grid); err != nil {
			return nil, fmt.Errorf("line %d: %w", link.line, err)
		}
	}
	return level, level.addMarks()
}

// addTo adds the link. A grid takes none that ends in a wall, so those of a closed link are lifted meanwhile.
func (l numberedLink) addTo(grid *nav.Grid) error {
	for _, end := range []nav.Cell{l.From, l.To} {
		if l.closed && grid.Blocked(end) && grid.SetBlocked(end, false) == nil {
			defer func() { _ = grid.SetBlocked(end, true) }() // It has just worked for this cell.
		}
	}
	return grid.AddLink(l.Link)
}

func (l *Level) addMarks() error {
	width := l.Grid.Width()
	for i, index := range l.terrain.cells {
		name := l.terrain.symbols[index].mark
		if name == "" {
			continue
		}
		if len(l.Points) == maxPoints {
			return errTooManyPoints
		}
		l.Points = append(l.Points, Point{Name: name, Position: l.Grid.Center(nav.Cell{X: i % width, Y: i / width})})
	}
	return nil
}
