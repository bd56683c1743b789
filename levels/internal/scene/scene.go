// Package scene is what level editors have in common: layers of tiles and
// objects, placed in the world. Tiled and LDtk files are both read into it.
package scene

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// Limits of one map.
const (
	MaxLayers = 1024
	MaxName   = 1024 // Bytes of a name, or of a layer's path.
)

// Scene is one Tiled map or LDtk level.
type Scene struct {
	Name       string
	Lattice    Lattice // For a grid that no layer has a say in.
	Extent     Lattice // Its tiles are the ground that the map takes in a world.
	Projection Projection
	Origin     nav.Vec  // Where the map's own (0, 0) lies in the world.
	Layers     []*Layer // Bottom first.
	// SharedKeys says that the keys of objects hold across maps.
	SharedKeys bool
}

// Add puts a layer on top.
func (s *Scene) Add(layer *Layer) error {
	if len(s.Layers) == MaxLayers {
		return fmt.Errorf("past the limit of %d layers", MaxLayers)
	}
	s.Layers = append(s.Layers, layer)
	return CheckNames(layer.Path)
}

// Move shifts the map and all that is on it.
func (s *Scene) Move(by nav.Vec) {
	if by == (nav.Vec{}) {
		return
	}
	s.Origin, s.Lattice.Origin, s.Extent.Origin = s.Origin.Add(by), s.Lattice.Origin.Add(by), s.Extent.Origin.Add(by)
	for _, layer := range s.Layers {
		layer.Lattice.Origin = layer.Lattice.Origin.Add(by)
		for i := range layer.Objects {
			o := &layer.Objects[i]
			o.Position, o.Pivot, o.Foot = o.Position.Add(by), o.Pivot.Add(by), o.Foot.Add(by)
			if o.Outline = o.Outline.Then(Move(by)); o.Collision != nil {
				o.Collision.Place = o.Collision.Place.Then(Move(by))
			}
		}
	}
}

// CheckNames refuses long names. Many items may share one, and each is compared on its own.
func CheckNames(names ...string) error {
	for _, name := range names {
		if len(name) > MaxName {
			return fmt.Errorf("the name %s is past the limit of %d bytes", source.Quote(name), MaxName)
		}
	}
	return nil
}

// Kind is what a layer holds.
type Kind string

// The kinds of layer.
const (
	Tiles   Kind = "tiles"
	IntGrid Kind = "intgrid"
	Objects Kind = "objects"
)

// Layer holds either chunks of tiles or objects.
type Layer struct {
	Path       string // The names of its groups and its own, joined by slashes.
	Class      string
	Classes    []string // Its own and its groups', after [source.Fold].
	Kind       Kind
	Properties *Properties
	Lattice    Lattice
	// Decoration marks the tiles that LDtk paints over an IntGrid layer.
	Decoration bool

	Chunks []Chunk
	// Tile explains a non-zero value of a chunk. The item's shapes are placed
	// for a tile whose corner is the world's (0, 0).
	Tile func(value uint32) Item

	Objects []Object
}

// Within reports whether the layer, or a group that holds it, has the given name, class or path.
// A leading slash ties the path to the top level.
func (l *Layer) Within(name string) bool {
	name = source.Fold(name)
	path := "/" + source.Fold(l.Path) + "/"
	return strings.HasPrefix(path, name+"/") || strings.Contains(path, "/"+name+"/") || slices.Contains(l.Classes, name)
}

// Values yields the cells that hold a tile.
func (l *Layer) Values() iter.Seq2[nav.Cell, uint32] {
	return func(yield func(nav.Cell, uint32) bool) {
		for _, chunk := range l.Chunks {
			for i, value := range chunk.Values {
				if value != 0 && !yield(nav.Cell{X: chunk.Min.X + i%chunk.Width, Y: chunk.Min.Y + i/chunk.Width}, value) {
					return
				}
			}
		}
	}
}

// Chunk is a block of values, row by row. 0 is an empty cell.
type Chunk struct {
	Min    nav.Cell
	Width  int
	Values []uint32
}
