package levels

import (
	"errors"
	"fmt"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/nav"
)

// This file reads and writes what version 2 of the text format keeps of an editor's level: its shear and its maps.

func (h *textHeader) readOblique(w *words) {
	if h.shear = w.vec("the shear in"); !(scene.Projection{Shear: h.shear}).Invertible() {
		w.fail("a shear of %g, %g leaves the cells no area", h.shear.X, h.shear.Y)
	}
}

func (h *textHeader) readArea(w *words) {
	m := Map{Name: w.text("the map's name"), Area: nav.Rect{Min: w.cell("from"), Max: w.cell("up to")}, Origin: w.vec("origin")}
	if h.maps = append(h.maps, m); len(h.maps) > scene.MaxMaps {
		w.fail("%w", errTooManyMaps)
	}
}

func (h *textHeader) checkProjection(grid *nav.Grid) error {
	switch isometric := h.isometric != (scene.Isometric{}); {
	case isometric && grid.Hex():
		return errors.New("an isometric level is of squares, and cannot be of hexagons")
	case h.shear != (nav.Vec{}) && (isometric || grid.Hex()):
		return errors.New("an oblique level can be neither isometric nor of hexagons")
	}
	return nil
}

// hasMaps reports whether the level names any map.
func (l *Level) hasMaps() bool {
	return len(l.Maps) > 0 || slices.ContainsFunc(l.Points, func(p Point) bool { return p.Map != "" })
}

// checkMaps refuses maps that would not read back.
func (l *Level) checkMaps() error {
	if len(l.Maps) > scene.MaxMaps {
		return errTooManyMaps
	}
	for _, m := range l.Maps {
		if !m.Origin.Finite() {
			return fmt.Errorf("map %q lies at %v, which cannot be written", m.Name, m.Origin)
		}
	}
	return nil
}

func (w *lineWriter) area(m Map) {
	cells := fmt.Sprintf("%d %d %d %d", m.Area.Min.X, m.Area.Min.Y, m.Area.Max.X, m.Area.Max.Y)
	w.line("area", word(m.Name), cells, decimal(m.Origin.X), decimal(m.Origin.Y))
}

func (w *lineWriter) point(p Point) {
	if x, y := decimal(p.Position.X), decimal(p.Position.Y); p.Map == "" {
		w.line("point", word(p.Name), x, y, optionalWord(p.Class))
	} else {
		w.line("point", word(p.Name), x, y, word(p.Class), word(p.Map))
	}
}
