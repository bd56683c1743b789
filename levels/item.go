package levels

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
)

// Item is a tile, an IntGrid value, an object or an entity, as a [Rule] sees it.
type Item struct {
	Layer   string // With its groups, as in "House/Walls".
	Tileset string // Of a tile or a tile object.
	ID      int    // A tile's ID within its tileset, or an IntGrid value; otherwise -1.
	Name    string // Of an object or an IntGrid value, or an entity's field "name".
	Class   string // Tiled's class or type, an entity's identifier, or an IntGrid value's group.

	LayerClass, TilesetClass string // Tiled's.
	ShapeName, ShapeClass    string // Of the collision shape that a rule asks about.

	key   string // Of an object.
	from  scene.Item
	layer *scene.Layer
	shape *scene.Properties
}

func newItem(layer *scene.Layer, from scene.Item) Item {
	item := Item{Layer: layer.Path, ID: from.ID, Name: from.Name, Class: from.Class, LayerClass: layer.Class, from: from, layer: layer}
	if from.Tileset != nil {
		item.Tileset, item.TilesetClass = from.Tileset.Name, from.Tileset.Class
	}
	return item
}

func objectItem(layer *scene.Layer, object *scene.Object) Item {
	item := newItem(layer, object.Item)
	item.key = object.Key
	return item
}

// withPart returns the item as one of its collision shapes.
func (i Item) withPart(part *scene.Part) Item {
	i.ShapeName, i.ShapeClass, i.shape = part.Name, part.Class, part.Properties
	return i
}

// Property returns a custom property as text, and whether it is set. A list's items are joined by commas.
//
// In Tiled it is sought on the collision shape, the object, its template, its tile, the class, the tileset, the
// layer and its groups, in that order. In LDtk it is an entity's field, or "data" for a tile's custom data.
func (i Item) Property(name string) (string, bool) {
	value, ok := i.value(name)
	if value.Text == "" {
		return strings.Join(value.Items(), ","), ok
	}
	return value.Text, ok
}

// List returns the items of a list or array property, or the names that a Tiled enum stands for.
// Any other property that is not empty is a list of one.
func (i Item) List(name string) []string {
	value, _ := i.value(name)
	return slices.Clone(value.Items())
}

// HasTag reports whether an LDtk tile has this enum tag, or an entity this tag.
func (i Item) HasTag(tag string) bool {
	return slices.ContainsFunc(i.from.Tags, func(own string) bool { return sameName(own, tag) })
}

func (i Item) value(name string) (scene.Value, bool) {
	name = source.Fold(name)
	sets := append(append(make([]*scene.Properties, 0, 8), i.shape), i.from.Properties[:]...)
	if i.from.Tileset != nil {
		sets = append(sets, i.from.Tileset.Properties)
	}
	if i.layer != nil {
		sets = append(sets, i.layer.Properties)
	}
	for _, set := range sets {
		if value, ok := set.Get(name); ok {
			value.Default = value.Default || set == i.from.Properties[scene.FromClass]
			return value, true
		}
	}
	return scene.Value{}, false
}

func (i Item) isTrue(property string) bool {
	value, _ := i.value(property)
	return value.True()
}

// answers reports whether [Rule].Name picks the item.
func (i Item) answers(name string) bool {
	name = source.Fold(name)
	for _, own := range [...]string{i.Name, i.Class, i.ShapeName, i.ShapeClass, i.TilesetClass} {
		if own != "" && source.Fold(own) == name {
			return true
		}
	}
	return slices.Contains(i.layer.Classes, name)
}

func (i Item) describe() string {
	switch {
	case i.key != "" && i.Name == "" && i.Class == "":
		return "object " + i.key
	case i.key != "":
		return fmt.Sprintf("object %s (%s)", source.Quote(cmp.Or(i.Name, i.Class)), i.key)
	case i.ID == scene.NoID:
		return "object " + source.Quote(cmp.Or(i.Name, i.Class))
	case i.layer.Kind == scene.IntGrid:
		return fmt.Sprintf("value %d", i.ID)
	case i.Tileset == "":
		return fmt.Sprintf("tile %d", i.ID)
	}
	return fmt.Sprintf("tile %d of %s", i.ID, source.Quote(i.Tileset))
}
