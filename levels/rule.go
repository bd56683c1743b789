package levels

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// Rule picks items of a Tiled or LDtk level and makes them walls or gives them a cost.
// An item must meet every condition that is set. Names match in any letter case.
//
// Rules apply in order. A later cost replaces an earlier one, but never removes a wall: only Open does.
type Rule struct {
	// Layer is a layer, a group, or a path such as "House/Walls". Empty means all layers.
	Layer string
	// Tileset is the name of the tile's tileset.
	Tileset string
	// IDs are tile IDs within their tileset, as the editor shows them, or IntGrid values.
	IDs []int
	// Name is an item's name or class: see [Item].
	Name string
	// Tag is an LDtk enum tag on a tile, or a tag of an entity.
	Tag string
	// Property is a custom property that is set to Value or, if Value
	// is empty, to anything but false, 0 or nothing.
	Property, Value string
	// Match is any further condition. It is asked once for each kind of tile on a layer, and for each object.
	Match func(Item) bool
	// Shapes picks only tiles that have shapes from Tiled's collision editor,
	// and covers the cells under those shapes, not the tile's own. It refines
	// an earlier rule that blocks the same tiles whole.
	Shapes bool

	// Cost is from 1 to [nav.MaxCost]. If it is 0 or [Wall], and no field below is set, the rule blocks.
	Cost int
	// CostProperty picks only items that have this property, and takes the cost from it.
	CostProperty string
	// Open removes the walls that earlier rules made in the same cells: a bridge over water,
	// or an exception to "everything on this layer".
	Open bool
}

func (r Rule) costs() bool { return r.Cost > 0 || r.CostProperty != "" }

func (r Rule) blocks() bool { return !r.costs() && !r.Open }

func (r Rule) validate() error {
	switch {
	case r.Cost < Wall || r.Cost > nav.MaxCost:
		return fmt.Errorf("cost %d is neither Wall nor from 1 to %d", r.Cost, nav.MaxCost)
	case r.Cost != 0 && r.CostProperty != "":
		return errors.New("set Cost or CostProperty, not both")
	case r.Cost == Wall && r.Open:
		return errors.New("a rule cannot both block and open")
	case r.Value != "" && r.Property == "":
		return errors.New("a Value needs a Property")
	}
	return nil
}

// sees reports whether the rule looks at a layer at all.
func (r Rule) sees(layer *scene.Layer) bool {
	// The tiles that LDtk paints over an IntGrid spill into empty cells, so
	// they only count for a rule that is plainly about them.
	if layer.Decoration && r.Tag == "" && r.Tileset == "" && source.Fold(r.Layer) != source.Fold(layer.Path) {
		return false
	}
	return r.Layer == "" || layer.Within(r.Layer)
}

// selective reports whether the rule asks more of an item than its layer.
func (r Rule) selective() bool {
	return r.Tileset != "" || r.IDs != nil || r.Name != "" || r.Tag != "" || r.Property != "" || r.Match != nil || r.Shapes
}

func (r Rule) picks(item Item) bool {
	switch {
	case r.Tileset != "" && !sameName(r.Tileset, item.Tileset),
		r.IDs != nil && !slices.Contains(r.IDs, item.ID),
		r.Name != "" && !sameName(r.Name, item.Name) && !sameName(r.Name, item.Class),
		r.Tag != "" && !item.HasTag(r.Tag),
		r.Property != "" && !r.acceptsProperty(item),
		r.Shapes && !item.shaped:
		return false
	}
	if r.CostProperty != "" {
		if _, ok := item.Property(r.CostProperty); !ok {
			return false
		}
	}
	return r.Match == nil || r.Match(item)
}

func (r Rule) acceptsProperty(item Item) bool {
	value, ok := item.Property(r.Property)
	if len(value) > scene.MaxName {
		// Every object may inherit this one long text, so it is not worth folding or parsing.
		return r.Value == "" || r.Value == value
	}
	if r.Value != "" {
		return ok && sameName(value, r.Value)
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	return value != "" && !sameName(value, "false") && (err != nil || number != 0)
}

// costOf returns the cost that the rule gives to an item that it picks, or 0 for none.
func (r Rule) costOf(item Item) (int, error) {
	if r.CostProperty == "" {
		return max(r.Cost, 0), nil
	}
	value, _ := item.Property(r.CostProperty)
	cost, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil || len(value) > scene.MaxName || cost != float64(int(cost)) || !validCost(int(cost)) {
		return 0, fmt.Errorf("%s: property %q is %s, not a whole number from 1 to %d",
			item.describe(), r.CostProperty, source.Quote(value), nav.MaxCost)
	}
	return int(cost), nil
}

func sameName(a, b string) bool { return source.Fold(a) == source.Fold(b) }
