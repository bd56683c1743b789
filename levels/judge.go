package levels

import (
	"fmt"
	"iter"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/nav"
)

// maxKinds bounds the different tiles on one layer; each flip of a tile counts.
const maxKinds = 1 << 18

// verdict is what a rule makes of one item.
type verdict struct {
	rule   int
	cost   int           // 0 leaves the cost alone.
	shapes []scene.Shape // To cover in place of the item itself.
	place  scene.Affine
}

// verdicts are those of the rules that an item follows: two at most.
type verdicts []verdict

// of returns a rule's verdict, or nil.
func (vs verdicts) of(rule int) *verdict {
	for i := range vs {
		if vs[i].rule == rule {
			return &vs[i]
		}
	}
	return nil
}

// judgedLayer is a layer with verdicts for each of its items.
type judgedLayer struct {
	*scene.Layer
	items   int
	sees    []bool // By rule: whether it looks at this layer.
	follows []bool // By rule: whether any item follows it.
	tiles   map[uint32]verdicts
	objects []verdicts
}

func judge(layer *scene.Layer, rules []Rule) (*judgedLayer, error) {
	j := &judgedLayer{Layer: layer, items: len(layer.Objects), follows: make([]bool, len(rules)), tiles: map[uint32]verdicts{}}
	for _, rule := range rules {
		j.sees = append(j.sees, rule.sees(layer))
	}
	for i := range layer.Objects {
		v, err := j.decide(layer.Objects[i].Item, rules)
		if err != nil {
			return nil, err
		}
		j.objects = append(j.objects, v)
	}
	seen, last := slices.Contains(j.sees, true), uint32(0)
	for _, value := range j.values() {
		if j.items++; !seen || value == last {
			continue
		}
		last = value
		if _, known := j.tiles[value]; known {
			continue
		}
		if len(j.tiles) == maxKinds {
			return nil, fmt.Errorf("past the limit of %d different tiles", maxKinds)
		}
		var err error
		if j.tiles[value], err = j.decide(layer.Tile(value), rules); err != nil {
			return nil, err
		}
	}
	return j, nil
}

// decide finds the last rule that blocks or opens an item, and the last that gives it a cost.
func (j *judgedLayer) decide(from scene.Item, rules []Rule) (verdicts, error) {
	item := newItem(j.Layer, from)
	var found verdicts
	var wallKnown, costKnown bool
	for i, rule := range slices.Backward(rules) {
		decidesWall, decidesCost := !wallKnown && (rule.blocks() || rule.Open), !costKnown && rule.costs()
		if !j.sees[i] || !decidesWall && !decidesCost || !rule.picks(item) {
			continue
		}
		wallKnown, costKnown, j.follows[i] = wallKnown || decidesWall, costKnown || decidesCost, true
		cost, err := rule.costOf(item)
		if err != nil {
			return nil, err
		}
		v := verdict{rule: i, cost: cost}
		if rule.Shapes {
			v.shapes, v.place = from.Shapes, from.Place
		}
		found = append(found, v)
	}
	return found, nil
}

func (j *judgedLayer) used() bool { return slices.Contains(j.follows, true) }

// values yields the cells that hold a tile.
func (j *judgedLayer) values() iter.Seq2[nav.Cell, uint32] {
	return func(yield func(nav.Cell, uint32) bool) {
		for _, chunk := range j.Chunks {
			for i, value := range chunk.Values {
				if value != 0 && !yield(nav.Cell{X: chunk.Min.X + i%chunk.Width, Y: chunk.Min.Y + i/chunk.Width}, value) {
					return
				}
			}
		}
	}
}
