package levels

import (
	"fmt"
	"math"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// This file reads and writes the lines that came with version 2 of the text format: rules, hexagons and fences.

// numberedFence is a line "fence". It is small, since a maze has millions.
type numberedFence struct {
	fromX, fromY, toX, toY int16
	line                   int32
	oneWay                 bool
}

// readRule reads the rest of a line, and reports false if its keyword is none of version 2.
func (h *textHeader) readRule(w *words, keyword string, number int) bool {
	switch keyword {
	case "corners":
		if word := w.text("the rule"); h.config.Corners.UnmarshalText([]byte(word)) != nil {
			w.fail("expected keep, cut or squeeze, found %s", source.Quote(word))
		}
	case "equal-steps":
		h.config.EqualSteps = true
	case "pay-on-entry":
		h.config.PayOnEntry = true
	case "hex":
		if word := w.text("the layout"); h.config.Hex.UnmarshalText([]byte(word)) != nil || h.config.Hex == nav.Squares {
			w.fail("expected odd-rows, even-rows, odd-columns or even-columns, found %s", source.Quote(word))
		}
		if h.hexagonal = true; w.more() {
			h.config.HexSide = w.positive("the side length")
		}
	case "oblique":
		h.readOblique(w)
	case "area":
		h.readArea(w)
	case "fence":
		h.readFence(w, number)
	default:
		return false
	}
	if h.version < 2 {
		w.fail(`%s needs "%s 2" as the first line`, keyword, textSignature)
	}
	return true
}

func (h *textHeader) readFence(w *words, number int) {
	from, to := w.cell("from"), w.cell("to")
	if anywhere := (nav.Rect{Max: nav.Cell{X: nav.MaxSide, Y: nav.MaxSide}}); !anywhere.Contains(from) || !anywhere.Contains(to) {
		w.fail("fence from %v to %v: a cell lies outside the grid", from, to)
	}
	fence := numberedFence{int16(from.X), int16(from.Y), int16(to.X), int16(to.Y), int32(number), w.more()}
	if fence.oneWay {
		if keyword := w.keyword("one-way"); keyword != "one-way" {
			w.fail("expected one-way, found %s", source.Quote(keyword))
		}
	}
	h.fences = append(h.fences, fence)
}

func (f numberedFence) addTo(grid *nav.Grid) error {
	from, to := nav.Cell{X: int(f.fromX), Y: int(f.fromY)}, nav.Cell{X: int(f.toX), Y: int(f.toY)}
	err := grid.SetFence(from, to, true)
	if err == nil && !f.oneWay {
		err = grid.SetFence(to, from, true)
	}
	if err != nil {
		return fmt.Errorf("line %d: %w", f.line, err)
	}
	return nil
}

// movePoints keeps each point in its cell where the options have turned a file's squares into hexagons.
func (h *textHeader) movePoints(grid *nav.Grid) {
	if h.hexagonal || !grid.Hex() {
		return
	}
	size := nav.Vec{X: h.config.CellSize, Y: h.config.CellHeight}
	if size.X == 0 {
		size.X = 1
	}
	if size.Y == 0 {
		size.Y = size.X
	}
	index := func(x float64) int { return int(math.Floor(max(-nav.MaxSide, min(x, nav.MaxSide)))) }
	for i := range h.points {
		at := h.points[i].Position.Sub(h.config.Origin)
		h.points[i].Position = grid.Center(nav.Cell{X: index(at.X / size.X), Y: index(at.Y / size.Y)})
	}
}

// hasRules reports whether a grid needs any line of version 2.
func hasRules(grid *nav.Grid) bool {
	c := grid.Config()
	return c.Corners != nav.KeepCorners || c.EqualSteps || c.PayOnEntry || grid.Hex() || grid.Fenced(grid.Bounds())
}

func (w *lineWriter) rules(config nav.GridConfig) {
	if config.Hex != nav.Squares {
		w.line("hex", config.Hex.String(), decimal(config.HexSide))
	}
	if config.Corners != nav.KeepCorners {
		w.line("corners", config.Corners.String())
	}
	if config.EqualSteps {
		w.line("equal-steps")
	}
	if config.PayOnEntry {
		w.line("pay-on-entry")
	}
}

func (w *lineWriter) fences(grid *nav.Grid) {
	for side := range grid.Fences(grid.Bounds()) {
		from, to, note := side.From, side.To, "one-way"
		if grid.Fence(to, from) {
			if note = ""; to.Y < from.Y || to.Y == from.Y && to.X < from.X {
				continue // it was written from the other side
			}
		}
		w.line(fmt.Sprintf("fence %d %d %d %d", from.X, from.Y, to.X, to.Y), note)
	}
}
