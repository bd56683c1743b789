package levels

import (
	"fmt"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// maxReferences bounds the references that rules follow. Many objects may inherit one long list.
const maxReferences = 4 * nav.MaxLinks

// linker adds the links that rules make of objects.
type linker struct {
	*source.Warnings
	grid       *nav.Grid
	references int
	place      string // Of the present object, for a message.
}

func (b *builder) addLinks(level *Level) error {
	l := &linker{Warnings: b.Warnings, grid: level.Grid}
	for _, m := range b.maps {
		for i, rule := range m.rules {
			for _, layer := range m.layers {
				if rule.Link == "" || !layer.follows[i] {
					continue
				}
				if err := l.linkLayer(m, layer, i); err != nil {
					return fmt.Errorf("%s: %w", l.place, err)
				}
			}
		}
	}
	return nil
}

func (l *linker) linkLayer(m *editorMap, layer *matchedLayer, index int) error {
	rule := m.rules[index]
	for i, marks := range layer.objects {
		for _, mark := range marks {
			if mark.rule != index {
				continue
			}
			from := objectRef{layer.kept, i}.get()
			l.place = fmt.Sprintf("%s: %s", m.place(layer.Layer), from.describe())
			if err := l.linkObject(from, rule.Link, nav.Link{Cost: float64(max(mark.cost, 1)), TwoWay: rule.TwoWay, Tag: rule.LinkTag}); err != nil {
				return err
			}
		}
	}
	return nil
}

// linkObject adds a link like the given one from an object to each place in a property.
func (l *linker) linkObject(from Object, property string, link nav.Link) error {
	value, _ := from.value(property)
	if l.references += len(value.Items()); l.references > maxReferences {
		return fmt.Errorf("past the limit of %d references", maxReferences)
	}
	link.From = l.end(from)
	var ends []nav.Cell
	if value.List != nil && len(value.List.Cells) > 0 {
		for _, place := range from.WaypointsIn(property) {
			cell, _ := l.grid.CellAt(place)
			ends = append(ends, cell)
		}
	} else {
		for _, reference := range value.Items() {
			if target, ok := from.resolve(reference); ok {
				ends = append(ends, l.end(target))
			} else if reference != "0" { // Tiled's empty reference.
				l.Warn("%s has no link to %s, which is not one object of the maps that are loaded", l.place, source.Quote(reference))
			}
		}
	}
	for _, link.To = range ends {
		if err := l.add(link); err != nil {
			return err
		}
	}
	return nil
}

// end returns the cell in which a link meets an object. For a door that is drawn in a wall, that is the cell before it.
func (l *linker) end(o Object) nav.Cell {
	open := func(c nav.Cell) bool { return o.on.area.Contains(c) && !l.grid.Blocked(c) }
	if open(o.Cell) {
		return o.Cell
	}
	if middle, _ := l.grid.CellAt(o.Position); open(middle) {
		return middle
	}
	if !o.on.area.Contains(o.Cell) {
		return nav.Cell{X: -1, Y: -1}
	}
	var before []nav.Cell
	for side := range l.grid.Sides(o.Cell) {
		if open(side.To) && !l.grid.Fence(side.From, side.To) {
			before = append(before, side.To)
		}
	}
	if len(before) != 1 {
		return o.Cell
	}
	l.Warn("%s: an end of its link is in the wall at %d,%d, and is moved to the one open cell beside that", l.place, o.Cell.X, o.Cell.Y)
	return before[0]
}

// add adds a link in place of any that it makes needless.
func (l *linker) add(link nav.Link) error {
	known, joined := l.grid.LinkBetween(link.From, link.To)
	switch bounds := l.grid.Bounds(); {
	case !bounds.Contains(link.From) || !bounds.Contains(link.To):
		l.Warn("%s has no link, since an end lies outside its map", l.place)
		return nil
	case link.From == link.To:
		l.Warn("%s has no link, since both ends are in one cell", l.place)
		return nil
	case joined && known.TwoWay && !link.TwoWay:
		return nil
	case l.grid.Blocked(link.From) || l.grid.Blocked(link.To):
		l.Warn("%s: an end of its link is in a wall, so the link is out of use until that is opened", l.place)
	}
	if l.grid.RemoveLink(link.From, link.To); link.TwoWay {
		l.grid.RemoveLink(link.To, link.From)
	}
	return numberedLink{Link: link, closed: true}.addTo(l.grid)
}
