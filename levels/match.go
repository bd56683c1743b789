package levels

import (
	"fmt"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
)

const (
	// maxKinds bounds the different tiles on one layer; each flip of a tile counts.
	maxKinds = 1 << 18
	// maxParts bounds the collision shapes that the rules are asked about, in all maps together.
	maxParts = 1 << 22
)

// mark is what one rule does to an item, or to one part of its collision shapes.
type mark struct {
	rule int
	part *scene.Part // To cover in place of the item itself.
	cost int         // 0 leaves the cost alone.
	wall bool        // Whether the rule blocks or opens here.
}

// matchedTile is a kind of tile with its marks.
type matchedTile struct {
	marks    []mark
	place    scene.Affine
	oversize bool
}

// matchedLayer is a layer with the marks of each of its items.
type matchedLayer struct {
	*scene.Layer
	items   int
	sees    []bool // By rule: whether it looks at this layer.
	follows []bool // By rule: whether any item follows it.
	tiles   map[uint32]matchedTile
	objects [][]mark
	kept    *objectLayer // What the level keeps of a layer of objects.
}

func (l *matchedLayer) used() bool { return slices.Contains(l.follows, true) }

// matcher finds the rules that items follow.
type matcher struct {
	rules []Rule
	layer *matchedLayer
	parts int
	// verdicts are the present item's, then those of its parts.
	verdicts []verdict
}

// verdict is which rules have had the last word on an item or part so far.
type verdict struct {
	wall, cost bool
	opener     int // 1 + the index of the mark that opens a part which its rule picked by name or property.
}

func (m *matcher) matchMap(of *editorMap) error {
	m.rules = of.rules
	for _, layer := range of.Layers {
		if err := m.matchLayer(layer); err != nil {
			return fmt.Errorf("%s: %w", of.place(layer), err)
		}
		of.layers = append(of.layers, m.layer)
	}
	return nil
}

// matchLayer finds the marks of each object and each distinct tile of a layer.
func (m *matcher) matchLayer(layer *scene.Layer) error {
	l := &matchedLayer{Layer: layer, items: len(layer.Objects), follows: make([]bool, len(m.rules)), tiles: map[uint32]matchedTile{}}
	for _, rule := range m.rules {
		l.sees = append(l.sees, rule.sees(layer))
	}
	m.layer = l
	seen := slices.Contains(l.sees, true)
	if seen {
		l.objects = make([][]mark, len(layer.Objects))
	}
	for i := range l.objects {
		var err error
		if l.objects[i], err = m.decide(objectItem(layer, &layer.Objects[i])); err != nil {
			return err
		}
	}
	var last uint32
	for _, value := range l.Values() {
		if l.items++; !seen || value == last {
			continue
		}
		last = value
		if _, known := l.tiles[value]; known {
			continue
		}
		if len(l.tiles) == maxKinds {
			return fmt.Errorf("past the limit of %d different tiles", maxKinds)
		}
		item := layer.Tile(value)
		marks, err := m.decide(newItem(layer, item))
		if err != nil {
			return err
		}
		tile := matchedTile{marks: marks, oversize: item.Oversize}
		if item.Collision != nil {
			tile.place = item.Collision.Place
		}
		l.tiles[value] = tile
	}
	return nil
}

// decide finds, for an item and for each of its parts, the last rule that blocks
// or opens it and the last that gives it a cost; and all rules that link it.
func (m *matcher) decide(item Item) (marks []mark, err error) {
	from := &item.from
	var parts []scene.Part
	if from.Collision != nil {
		parts = from.Collision.Parts
	}
	m.verdicts = append(m.verdicts[:0], verdict{})
	for i, rule := range slices.Backward(m.rules) {
		whole := m.verdicts[0]
		switch {
		case !m.layer.sees[i], rule.Link == "" && (!rule.Shapes || len(m.verdicts) == 1) && !whole.leftTo(rule):
		case rule.needs(&item):
			return nil, fmt.Errorf("%s: %w, and a rule needs that file", item.describe(), from.Missing.Err)
		case !rule.Shapes && rule.picks(&item):
			marks, err = m.add(marks, i, &item, nil)
			for k := range m.verdicts {
				m.verdicts[k].settle(rule)
			}
		case rule.Shapes || rule.Link == "" && (rule.Name != "" || rule.Property != "" || rule.CostProperty != ""):
			marks, err = m.decideParts(marks, i, item, parts)
		}
		if err != nil {
			return nil, err
		}
	}
	return marks, nil
}

// decideParts applies a rule to those of an item's collision shapes that it picks.
func (m *matcher) decideParts(marks []mark, index int, item Item, parts []scene.Part) (_ []mark, err error) {
	if m.parts += len(parts); m.parts > maxParts {
		return nil, fmt.Errorf("past the limit of %d collision shapes that rules ask about", maxParts)
	}
	for len(m.verdicts) <= len(parts) {
		m.verdicts = append(m.verdicts, m.verdicts[0])
	}
	rule, refines := m.rules[index], false
	for i := range parts {
		part, v := item.withPart(&parts[i]), &m.verdicts[1+i]
		if !rule.Shapes && part.shape == nil || !v.leftTo(rule) && v.opener == 0 || !rule.picks(&part) {
			continue
		}
		if v.opener > 0 && rule.blocks() {
			// An exception to "all shapes block" only takes this shape back: a sensor must not open the wall beneath it.
			marks[v.opener-1].wall = false
		}
		if v.leftTo(rule) {
			if marks, err = m.add(marks, index, &part, &parts[i]); err != nil {
				return nil, err
			}
			if !v.wall && rule.Open && !rule.Shapes {
				v.opener = len(marks)
			}
			v.settle(rule)
		}
		refines = rule.Shapes
	}
	if refines {
		m.verdicts[0].settle(rule)
	}
	return marks, nil
}

func (m *matcher) add(marks []mark, index int, item *Item, part *scene.Part) ([]mark, error) {
	rule := m.rules[index]
	cost, err := rule.costOf(item)
	m.layer.follows[index] = true
	return append(marks, mark{rule: index, part: part, cost: cost, wall: rule.blocks() || rule.Open}), err
}

// leftTo reports whether no later rule has decided all that this one would.
func (v *verdict) leftTo(rule Rule) bool {
	return !v.wall && (rule.blocks() || rule.Open) || !v.cost && rule.costs()
}

func (v *verdict) settle(rule Rule) {
	v.wall, v.cost = v.wall || rule.blocks() || rule.Open, v.cost || rule.costs()
}
