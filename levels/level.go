package levels

import (
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/nav"
)

// Level is a grid with what its file says about it. To write a grid of your own
// as text, wrap it: Level{Grid: grid}.
type Level struct {
	// Name is the name of the LDtk level, or else of the file, without its extension.
	Name string
	// Grid is baked, and has the file's cell size and origin.
	Grid *nav.Grid
	// Points are the level's named places, in the file's order.
	Points []Point
	// Layers are those of a Tiled or LDtk level, bottom first.
	Layers []Layer
	// Maps are those of a world, in the file's order. A level of one map has none.
	Maps []Map
	// Warnings say what was skipped or guessed, each in one line of text.
	Warnings []string

	objects   []*objectLayer
	isometric scene.Isometric
	shear     nav.Vec
	terrain   terrain
}

// Point is a named place: a Tiled object with a name or a class, an LDtk
// entity, or a point of a text level. [Level.Object] tells more about the first two.
type Point struct {
	Name     string  // The class, for an object with no name of its own.
	Class    string  // Tiled's class or type; an LDtk entity's identifier.
	Position nav.Vec // In world units: the middle of an area, or the start of a line.
	Map      string  // The name of its map, if the level is a world.
}

// Layer describes one layer of a Tiled or LDtk level.
type Layer struct {
	Name  string // With its groups, as in "House/Walls".
	Kind  string // "tiles", "intgrid" or "objects".
	Items int    // How many tiles, non-zero values or objects it holds.
	Used  bool   // Whether any of them made a wall, a cost or a link.
	Class string // Tiled's.
}

// Point returns the first of [Level.PointsNamed], and whether there is one.
func (l *Level) Point(name string) (nav.Vec, bool) {
	if found := l.PointsNamed(name); len(found) > 0 {
		return found[0], true
	}
	return nav.Vec{}, false
}

// PointsNamed returns the positions of the points with this name, then of those
// with this class. In a world, "map/name" finds those of one map. Letter case makes no difference.
func (l *Level) PointsNamed(name string) []nav.Vec {
	query := newPointQuery(name)
	var found [noFit][]nav.Vec
	for _, point := range l.Points {
		if fit := query.fit(point); fit != noFit {
			found[fit] = append(found[fit], point.Position)
		}
	}
	return slices.Concat(found[:]...)
}

// Terrain returns the name that a text level's legend gives to a cell, such as
// "water", for a game to draw by. It is "" where the file names none.
// Edits of the grid do not change it.
func (l *Level) Terrain(c nav.Cell) string { return l.terrain.at(c).terrain }

// terrain keeps the symbols that a text level was drawn with.
type terrain struct {
	area    nav.Rect
	symbols []symbol
	cells   []uint16 // Indexes into symbols, row by row.
}

func (t *terrain) at(c nav.Cell) symbol {
	if !t.area.Contains(c) {
		return symbol{}
	}
	return t.symbols[t.cells[c.Y*t.area.Max.X+c.X]]
}

// Isometric reports whether the level is drawn as diamonds, as isometric and staggered maps are.
// Its world is a square grid whose unit is the tile's height, so that distances are the same in all directions.
func (l *Level) Isometric() bool { return l.isometric != scene.Isometric{} }

// Oblique reports whether the level is drawn sheared. Its world is the upright grid.
func (l *Level) Oblique() bool { return l.shear != nav.Vec{} }

// ToScreen returns the pixel at which the editor draws a world point.
// Unless the level is isometric or oblique, that is p itself.
func (l *Level) ToScreen(p nav.Vec) nav.Vec { return l.projection().ToScreen().Apply(p) }

// FromScreen is the inverse of [Level.ToScreen]: it turns a click into a world point.
func (l *Level) FromScreen(p nav.Vec) nav.Vec { return l.projection().FromScreen().Apply(p) }

func (l *Level) projection() scene.Projection {
	return scene.Projection{Isometric: l.isometric, Shear: l.shear}
}
