package levels

import (
	"errors"
	"fmt"

	"github.com/archenav/arche-nav/nav"
)

// Rule picks items of a Tiled or LDtk level and makes them walls or gives them a cost.
// An item must meet every condition that is set. Names match in any letter case.
//
// Each item follows the last rule that picks it. A cell is blocked if any item
// blocks it, unless a later rule opens it; where costs meet, the later rule's holds.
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
	// and covers the cells under those shapes, not the tile's own.
	Shapes bool

	// Cost is from 1 to [nav.MaxCost]. If it is 0 or [Wall], and no field below is set, the rule blocks.
	Cost int
	// CostProperty picks only items that have this property, and takes the cost from it.
	CostProperty string
	// Open removes the walls that earlier rules made in the same cells: a bridge over water.
	Open bool
}

func (r Rule) blocks() bool { return r.Cost <= 0 && r.CostProperty == "" && !r.Open }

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

// Item is a tile, an IntGrid value, an object or an entity.
type Item struct{}
