package scene

import (
	"iter"
	"math"

	"github.com/archenav/arche-nav/nav"
)

// Tiling is the shape of a lattice's tiles.
type Tiling uint8

// The tilings.
const (
	Squares Tiling = iota
	// Diamonds are the tiles of a staggered map: squares in the world, but numbered by their rows on the screen.
	Diamonds
	Hexagons
)

// Stagger says which tiles of diamonds and hexagons are drawn shifted by half a tile.
type Stagger struct {
	Columns bool // Columns are shifted down. Otherwise rows are shifted right.
	Even    bool
}

// shift returns 1 for a shifted row or column, and 0 for the others.
func (s Stagger) shift(index int) int {
	if s.Even {
		index++
	}
	return index & 1
}

// Lattice places tiles in the world.
type Lattice struct {
	Origin nav.Vec  // The top left corner of tile (0, 0), before any shift.
	Tile   nav.Vec  // The size of a tile. For hexagons, the distance between columns and between rows.
	Area   nav.Rect // The tiles that exist.

	Tiling  Tiling
	Stagger Stagger
	Side    float64 // The length of a hexagon's two sides that lie along an axis.
}

// farthestCell keeps cells, and the differences between them, within a 32-bit int.
const farthestCell = 1 << 29

// Corner returns the top left corner of a tile: of the box of size Tile round its middle.
func (l Lattice) Corner(c nav.Cell) nav.Vec {
	p := nav.Vec{X: float64(c.X), Y: float64(c.Y)}
	if l.Tiling != Squares && l.Stagger.Columns {
		p.Y += float64(float64(l.Stagger.shift(c.X)) / 2)
	} else if l.Tiling != Squares {
		p.X += float64(float64(l.Stagger.shift(c.Y)) / 2)
	}
	if l.Tiling == Diamonds {
		// In half tiles on the screen, a step right is one along x and back along y in the world.
		right, down := float64(2*p.X), p.Y
		if l.Stagger.Columns {
			right, down = p.X, float64(2*p.Y)
		}
		right += float64(l.Stagger.shift(0))
		p = nav.Vec{X: down + right, Y: down - right}.Scale(0.5)
	}
	return l.Origin.Add(nav.Vec{X: float64(p.X * l.Tile.X), Y: float64(p.Y * l.Tile.Y)})
}

// Center returns the middle of a tile.
func (l Lattice) Center(c nav.Cell) nav.Vec { return l.Corner(c).Add(l.Tile.Scale(0.5)) }

// Cells returns the lattice of a grid that lines up with l, with each square cut into cuts×cuts.
// Its cell (0, 0) is the first tile of l, and it has no area yet.
func (l Lattice) Cells(cuts int) Lattice {
	if l.Tiling == Hexagons {
		return l.Cropped(nav.Rect{Min: l.Area.Min, Max: l.Area.Min})
	}
	return Lattice{Origin: l.Corner(l.Area.Min), Tile: nav.Vec{X: l.Tile.X / float64(cuts), Y: l.Tile.Y / float64(cuts)}}
}

// Cropped returns an area of squares or hexagons, numbered from (0, 0).
func (l Lattice) Cropped(area nav.Rect) Lattice {
	l.Origin = Lattice{Origin: l.Origin, Tile: l.Tile}.Corner(area.Min)
	l.Area = nav.Rect{Max: nav.Cell{X: area.Max.X - area.Min.X, Y: area.Max.Y - area.Min.Y}}
	if first := l.turnCell(area.Min).Y; l.Tiling == Hexagons && first&1 == 1 {
		l.Stagger.Even = !l.Stagger.Even
	}
	return l
}

// Under returns the least area of l, which is of squares or hexagons, that has the cells under all tiles of other.
func (l Lattice) Under(other Lattice) nav.Rect {
	var area nav.Rect
	lo, hi := other.Area.Min, other.Area.Max
	// Shifts repeat after two tiles, so the outermost tiles are among these.
	for _, y := range [...]int{lo.Y, lo.Y + 1, hi.Y - 2, hi.Y - 1} {
		for _, x := range [...]int{lo.X, lo.X + 1, hi.X - 2, hi.X - 1} {
			if tile := (nav.Cell{X: x, Y: y}); other.Area.Contains(tile) {
				area = Union(area, l.underTile(other, tile))
			}
		}
	}
	return area
}

// AllUnder yields areas of l that together are the cells under the tiles of other.
func (l Lattice) AllUnder(other Lattice) iter.Seq[nav.Rect] {
	return func(yield func(nav.Rect) bool) {
		if other.Tiling == Squares {
			yield(l.Under(other))
			return
		}
		for y := other.Area.Min.Y; y < other.Area.Max.Y; y++ {
			for x := other.Area.Min.X; x < other.Area.Max.X; x++ {
				if !yield(l.underTile(other, nav.Cell{X: x, Y: y})) {
					return
				}
			}
		}
	}
}

// underTile returns the squares whose middle is in a tile, or the hexagon that holds the tile's middle.
func (l Lattice) underTile(other Lattice, tile nav.Cell) nav.Rect {
	if l.Tiling == Hexagons {
		c := l.hexagonAt(l.toRegular().Apply(other.Center(tile)))
		return nav.Rect{Min: c, Max: nav.Cell{X: c.X + 1, Y: c.Y + 1}}
	}
	nearest := func(p nav.Vec) nav.Cell {
		p = p.Sub(l.Origin)
		return nav.Cell{X: floor(p.X/l.Tile.X + 0.5), Y: floor(p.Y/l.Tile.Y + 0.5)}
	}
	return nav.Rect{Min: nearest(other.Corner(tile)), Max: nearest(other.Corner(tile).Add(other.Tile))}
}

// floor rounds down, after rounding error, to a coordinate of a cell.
func floor(x float64) int {
	if math.IsNaN(x) {
		return farthestCell
	}
	return int(math.Floor(snap(max(-farthestCell, min(x, farthestCell)))))
}

// Holds reports whether each tile of other is a whole number of l's cells.
func (l Lattice) Holds(other Lattice) bool {
	first := other.Area.Min
	cells := l.underTile(other, first)
	slack := Margin * min(l.Tile.X, l.Tile.Y)
	last := l.Corner(nav.Cell{X: cells.Max.X - 1, Y: cells.Max.Y - 1})
	return l.Corner(cells.Min).Dist(other.Corner(first)) <= slack &&
		last.Add(l.Tile).Dist(other.Corner(first).Add(other.Tile)) <= slack
}

// Union returns the least area that holds two others.
func Union(a, b nav.Rect) nav.Rect {
	switch {
	case a.Empty():
		return b
	case b.Empty():
		return a
	}
	return nav.Rect{
		Min: nav.Cell{X: min(a.Min.X, b.Min.X), Y: min(a.Min.Y, b.Min.Y)},
		Max: nav.Cell{X: max(a.Max.X, b.Max.X), Y: max(a.Max.Y, b.Max.Y)},
	}
}

// Upright describes a map in the plane where it is an upright box: the screen for diamonds, else the world.
type Upright struct {
	ToWorld, FromWorld Affine
	Pitch              nav.Vec // The distance between columns, and between rows.
}

// Upright returns the plane in which the tiles of l fill an upright box.
func (l Lattice) Upright(p Projection) Upright {
	if l.Tiling != Diamonds {
		return Upright{Scale(1, 1), Scale(1, 1), l.Tile}
	}
	pitch := l.turn(p.Isometric.Tile)
	pitch.Y /= 2
	// The world's (0, 0) is the top of a diamond, which is not where each map has it.
	p.Isometric.Left = 0
	return Upright{p.FromScreen(), p.ToScreen(), l.turn(pitch)}
}

// turn swaps the axes if columns are shifted, so that code need only deal with shifted rows.
func (l Lattice) turn(p nav.Vec) nav.Vec {
	if l.Stagger.Columns {
		return nav.Vec{X: p.Y, Y: p.X}
	}
	return p
}

func (l Lattice) turnCell(c nav.Cell) nav.Cell {
	if l.Stagger.Columns {
		return nav.Cell{X: c.Y, Y: c.X}
	}
	return c
}
