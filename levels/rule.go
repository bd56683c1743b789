package levels

import (
	"errors"
	"fmt"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// Rule picks items of a Tiled or LDtk level and makes them walls, gives them a cost, or makes links of them.
// An item must meet every condition that is set. Names match in any letter case.
//
// Rules apply in order. A later cost replaces an earlier one, but never removes a wall: only Open does.
type Rule struct {
	// Layer is the name or class of a layer or group, or a path such as "House/Walls". Empty means all layers.
	Layer string
	// Tileset is the name or class of the tile's tileset.
	Tileset string
	// IDs are tile IDs within their tileset, as the editor shows them, or IntGrid values.
	IDs []int
	// Name is the name or class of an item or of a tile's collision shape, or the class of its tileset, layer or group.
	Name string
	// Tag is an LDtk enum tag on a tile, or a tag of an entity.
	Tag string
	// Property is a custom property that is set to Value or, if Value
	// is empty, to anything but false, 0 or nothing. A list need only hold Value.
	Property, Value string
	// Match is any further condition. It is asked once for each kind of tile on a layer,
	// and for each object; with Shapes, for each of their shapes.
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
	// or an exception to "everything on this layer". It also removes the fences between those cells.
	Open bool

	// Link picks only objects that have this property, and adds a link from each to the
	// objects that it refers to or names, or to its LDtk points. It leaves their cells as they are:
	// Cost or CostProperty is the link's, which is otherwise 1.
	Link string
	// TwoWay and LinkTag are those of the [nav.Link].
	TwoWay  bool
	LinkTag int
}

func (r Rule) costs() bool { return r.Link == "" && (r.Cost > 0 || r.CostProperty != "") }

func (r Rule) blocks() bool { return r.Link == "" && !r.costs() && !r.Open }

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
	case r.Link != "" && (r.Open || r.Shapes || r.Cost == Wall):
		return errors.New("a rule that links cannot also block, open or pick shapes")
	case r.Link == "" && (r.TwoWay || r.LinkTag != 0):
		return errors.New("TwoWay and LinkTag need a Link")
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
	if r.Link != "" && layer.Kind != scene.Objects {
		return false
	}
	return r.Layer == "" || layer.Within(r.Layer)
}

func (r Rule) seesAny(s *scene.Scene) bool { return slices.ContainsFunc(s.Layers, r.sees) }

// selective reports whether the rule asks more of an item than its layer.
func (r Rule) selective() bool {
	return r.Tileset != "" || r.IDs != nil || r.Name != "" || r.Tag != "" || r.Property != "" || r.Match != nil || r.Shapes
}

func (r Rule) picks(item *Item) bool {
	switch {
	case r.Tileset != "" && !sameName(r.Tileset, item.Tileset) && !sameName(r.Tileset, item.TilesetClass),
		r.IDs != nil && !slices.Contains(r.IDs, item.ID),
		r.Name != "" && !item.answers(r.Name),
		r.Tag != "" && !item.HasTag(r.Tag),
		r.Property != "" && !r.acceptsProperty(item),
		r.CostProperty != "" && !r.hasCost(item),
		r.Link != "" && !item.isTrue(r.Link):
		return false
	}
	return r.Match == nil || r.Match(*item)
}

func (r Rule) acceptsProperty(item *Item) bool {
	if r.Value == "" {
		return item.isTrue(r.Property)
	}
	value, ok := item.value(r.Property)
	return ok && value.Is(r.Value)
}

// hasCost reports whether an item has the CostProperty. The 0 that a class gives a number unless told otherwise is no cost.
func (r Rule) hasCost(item *Item) bool {
	value, ok := item.value(r.CostProperty)
	return ok && (!value.Default || value.True())
}

// needs reports whether the rule can only be applied to an item with the file that is missing for it.
func (r Rule) needs(item *Item) bool {
	missing := item.from.Missing
	if missing == nil {
		return false
	}
	hides := func(fact scene.Facts) bool { return missing.Hides&fact != 0 }
	unknown := func(property string) bool {
		_, own := item.from.Properties[scene.Own].Get(source.Fold(property))
		return property != "" && !own && hides(scene.FactProperties)
	}
	switch {
	case r.Link != "" && !item.isTrue(r.Link), r.IDs != nil && item.ID != scene.NoID && !slices.Contains(r.IDs, item.ID):
		return false
	case hides(scene.FactOutline):
		return true
	}
	return r.Name != "" && hides(scene.FactNames) && !item.answers(r.Name) && item.Class == "" ||
		r.Tileset != "" && hides(scene.FactTileset) || r.Tag != "" && hides(scene.FactTags) ||
		(r.Shapes || r.Match != nil) && hides(scene.FactShapes) || unknown(r.Property) || unknown(r.CostProperty)
}

// costOf returns the cost that the rule gives to an item that it picks, or 0 for none.
func (r Rule) costOf(item *Item) (int, error) {
	if r.CostProperty == "" {
		return max(r.Cost, 0), nil
	}
	value, _ := item.Property(r.CostProperty)
	cost, ok := scene.Number(value)
	if !ok || cost != float64(int(cost)) || !validCost(int(cost)) {
		return 0, fmt.Errorf("%s: property %q is %s, not a whole number from 1 to %d",
			item.describe(), r.CostProperty, source.Quote(value), nav.MaxCost)
	}
	return int(cost), nil
}

func sameName(a, b string) bool { return source.Fold(a) == source.Fold(b) }
