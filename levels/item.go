package levels

import (
	"cmp"
	"fmt"
	"slices"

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

	tags       []string
	properties [4]*scene.Properties
	shaped     bool
}

func newItem(layer *scene.Layer, from scene.Item) Item {
	item := Item{
		Layer: layer.Path, Tileset: from.Tileset, ID: from.ID, Name: from.Name, Class: from.Class,
		tags: from.Tags, shaped: len(from.Shapes) > 0,
	}
	item.properties[copy(item.properties[:], from.Properties[:])] = layer.Properties
	return item
}

// Property returns a custom property as text, and whether it is set. In Tiled it is
// sought on the object, its template, its tile, the tileset, the layer and its groups,
// in that order. In LDtk it is an entity's field, or "data" for a tile's custom data.
func (i Item) Property(name string) (string, bool) {
	name = source.Fold(name)
	for _, properties := range i.properties {
		if value, ok := properties.Get(name); ok {
			return value, true
		}
	}
	return "", false
}

// HasTag reports whether an LDtk tile has this enum tag, or an entity this tag.
func (i Item) HasTag(tag string) bool {
	return slices.ContainsFunc(i.tags, func(own string) bool { return sameName(own, tag) })
}

func (i Item) describe() string {
	if i.ID == scene.NoID {
		return "object " + source.Quote(cmp.Or(i.Name, i.Class))
	}
	return fmt.Sprintf("tile %d of %s", i.ID, source.Quote(i.Tileset))
}
