package scene

import "github.com/archenav/arche-nav/nav"

// NoID is the ID of an item that is not a tile.
const NoID = -1

// Item is what a rule can ask about a tile, an IntGrid value or an object.
type Item struct {
	Tileset     *Tileset
	ID          int
	Name, Class string
	Tags        []string
	Properties  Inheritance
	Collision   *Collision
	Missing     *Missing
	// Oversize marks a tile whose image is larger than its cell.
	Oversize bool
}

// Tileset is what the tiles of one tileset share.
type Tileset struct {
	Name, Class string
	Properties  *Properties
}

// Inheritance is the sets of properties that an item has before those of its tileset and layer, the strongest first.
type Inheritance [4]*Properties

// The places in an [Inheritance].
const (
	Own = iota
	FromTemplate
	FromTile
	FromClass
)

// Collision is the shapes that Tiled's collision editor gave to a tile.
type Collision struct {
	Parts []Part
	Place Affine // Takes the shapes into the world.
}

// Part is shapes that no rule can tell apart.
type Part struct {
	Name, Class string
	Properties  *Properties
	Shapes      []Shape
}

// Missing is a file that could not be read, and what is unknown about an item without it.
type Missing struct {
	Err   error
	Hides Facts
}

// Facts is a set of things that a rule may ask about an item.
type Facts uint8

// The facts of an item.
const (
	FactNames Facts = 1 << iota
	FactTileset
	FactTags
	FactProperties
	FactShapes
	FactOutline // What the item covers, which all rules ask.
)

// Object is an item that lies anywhere. Its places are in the world.
type Object struct {
	Item
	Key      string // What references to it hold: Tiled's ID or LDtk's IID.
	Outline  Shape
	Position nav.Vec // The middle of an area, or the start of a line.
	Pivot    nav.Vec // The position that the editor shows.
	Foot     nav.Vec // A point within the cell that the object stands in.
}

// Nudge returns a point moved a hair towards another: off the edge of a box, and into it.
func Nudge(p, towards nav.Vec) nav.Vec {
	const hair = 1.0 / 64 // Of a pixel.
	d := towards.Sub(p)
	return p.Add(nav.Vec{X: max(-hair, min(d.X, hair)), Y: max(-hair, min(d.Y, hair))})
}
