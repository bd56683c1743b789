// Package scene is what level editors have in common: layers of tiles and
// objects, placed in the world. Tiled and LDtk files are both read into it.
package scene

import (
	"fmt"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// Limits of one level.
const (
	MaxLayers = 1024
	MaxTiles  = 4 * nav.MaxCells // In all layers together, empty ones included.
	MaxName   = 1024             // Bytes of a name, or of a layer's path.
)

// Scene is one level.
type Scene struct {
	Name      string
	Lattice   Lattice // For a grid that no layer has a say in.
	Isometric Isometric
	Layers    []*Layer // Bottom first.

	tiles int
}

// Add puts a layer on top.
func (s *Scene) Add(layer *Layer) error {
	if len(s.Layers) == MaxLayers {
		return fmt.Errorf("past the limit of %d layers", MaxLayers)
	}
	s.Layers = append(s.Layers, layer)
	return CheckNames(layer.Path)
}

// Reserve accounts for a block of tiles before it is decoded.
func (s *Scene) Reserve(width, height int) error {
	if err := source.CheckSize(width, height); err != nil {
		return err
	}
	if s.tiles += width * height; s.tiles > MaxTiles {
		return fmt.Errorf("past the limit of %d tiles in all layers together", MaxTiles)
	}
	return nil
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

// Lattice places tiles in the world.
type Lattice struct {
	Origin nav.Vec  // The top left corner of tile (0, 0).
	Tile   nav.Vec  // The size of a tile.
	Area   nav.Rect // The tiles that exist.
}

// Corner returns the top left corner of a tile.
func (l Lattice) Corner(c nav.Cell) nav.Vec {
	return l.Origin.Add(nav.Vec{X: float64(c.X) * l.Tile.X, Y: float64(c.Y) * l.Tile.Y})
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

// Within reports whether the layer, or a group that holds it, has the given name or path.
// A leading slash ties the path to the top level.
func (l *Layer) Within(name string) bool {
	path, name := "/"+source.Fold(l.Path)+"/", source.Fold(name)+"/"
	return strings.HasPrefix(path, name) || strings.Contains(path, "/"+name)
}

// Chunk is a block of values, row by row. 0 is an empty cell.
type Chunk struct {
	Min    nav.Cell
	Width  int
	Values []uint32
}

// NoID is the ID of an item that is not a tile.
const NoID = -1

// Item is what a rule can ask about a tile, an IntGrid value or an object.
type Item struct {
	Tileset     string
	ID          int
	Name, Class string
	Tags        []string
	// Properties are searched in order: an object's own, its template's, its tile's.
	Properties [3]*Properties
	// Shapes are the collision shapes of the item's tile; Place takes them into the world.
	Shapes []Shape
	Place  Affine
}

// Object is an item that lies anywhere.
type Object struct {
	Item
	Outline  Shape // In the world.
	Position nav.Vec
}

// Properties are custom values by name. A nil *Properties has none.
type Properties struct {
	Parent *Properties // Consulted for names that are not set here.
	values map[string]string
}

// Set sets a value.
func (p *Properties) Set(name, value string) {
	if p.values == nil {
		p.values = map[string]string{}
	}
	p.values[source.Fold(name)] = value
}

// Get returns the value for a name that has been through [source.Fold].
func (p *Properties) Get(folded string) (string, bool) {
	for ; p != nil; p = p.Parent {
		if value, ok := p.values[folded]; ok {
			return value, true
		}
	}
	return "", false
}
