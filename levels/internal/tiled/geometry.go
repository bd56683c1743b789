package tiled

import (
	"fmt"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// geometry is what follows from a map's orientation.
type geometry struct {
	lattice    scene.Lattice
	projection scene.Projection // From the world to the screen.
	plane      scene.Projection // From the coordinates of objects to the screen.
	cell       nav.Vec          // The size of a tile on the screen.
	// foot is where on the screen the bottom left corner of a tile's image lies, if the tile's corner is the world's (0, 0).
	foot       nav.Vec
	orthogonal bool
}

func geometryOf(file *mapFile) (geometry, error) {
	if file.TileWidth < 1 || file.TileHeight < 1 {
		return geometry{}, fmt.Errorf("the map's tile size is %d×%d, but must be at least 1×1", file.TileWidth, file.TileHeight)
	}
	cell := nav.Vec{X: float64(file.TileWidth), Y: float64(file.TileHeight)}
	g := geometry{lattice: scene.Lattice{Tile: cell}, cell: cell, foot: nav.Vec{Y: cell.Y}}
	var err error
	switch strings.ToLower(file.Orientation) {
	case "orthogonal", "":
		g.orthogonal = true
	case "isometric":
		g.setDiamonds(float64(float64(file.Height) * cell.X / 2))
		g.plane = g.projection
	case "oblique":
		g.projection.Shear = nav.Vec{X: file.SkewX / cell.Y, Y: file.SkewY / cell.X}
		if !g.projection.Invertible() {
			return g, fmt.Errorf("a skew of %g, %g leaves the tiles no area", file.SkewX, file.SkewY)
		}
		g.plane, g.foot = g.projection, g.projection.ToScreen().Apply(g.foot)
	case "staggered":
		err = g.setStagger(file, scene.Diamonds, 0)
	case "hexagonal":
		err = g.setStagger(file, scene.Hexagons, file.HexSide)
	default:
		return g, fmt.Errorf("the map's orientation is %s, which is none of orthogonal, isometric, oblique, staggered and hexagonal",
			source.Quote(file.Orientation))
	}
	return g, err
}

// setDiamonds draws square cells as diamonds, with the world's (0, 0) at the screen x of left.
func (g *geometry) setDiamonds(left float64) {
	g.lattice.Tile = nav.Vec{X: g.cell.Y, Y: g.cell.Y}
	g.projection.Isometric = scene.Isometric{Tile: g.cell, Left: left}
	g.foot = nav.Vec{X: left - float64(g.cell.X/2), Y: g.cell.Y}
}

// setStagger shifts every other row or column. The editor lays these out in whole pixels, so it rounds odd halves down.
func (g *geometry) setStagger(file *mapFile, tiling scene.Tiling, side int) error {
	axis, index := strings.ToLower(file.StaggerAxis), strings.ToLower(file.StaggerIndex)
	if axis != "" && axis != "x" && axis != "y" || index != "" && index != "odd" && index != "even" {
		return fmt.Errorf("the stagger axis and index are %s and %s, but must be x or y, and odd or even", source.Quote(axis), source.Quote(index))
	}
	stagger := scene.Stagger{Columns: axis == "x", Even: index == "even"}
	// A tile is long from one shifted row or column to the next, and wide along it.
	long, wide := file.TileHeight, file.TileWidth&^1
	turn := func(wide, long int) nav.Vec { return nav.Vec{X: float64(wide), Y: float64(long)} }
	if stagger.Columns {
		long, wide = file.TileWidth, file.TileHeight&^1
		turn = func(wide, long int) nav.Vec { return nav.Vec{X: float64(long), Y: float64(wide)} }
	}
	tip := (long - side) / 2
	if side < 0 || side > long || tip+side == 0 || wide == 0 {
		return fmt.Errorf("tiles of %d×%d with a side of %d cannot be staggered", file.TileWidth, file.TileHeight, side)
	}
	g.cell = turn(wide, 2*tip+side)
	g.lattice = scene.Lattice{Tiling: tiling, Stagger: stagger, Side: float64(side)}
	switch {
	case tiling == scene.Hexagons:
		g.lattice.Tile, g.lattice.Origin = turn(wide, tip+side), turn(0, tip).Scale(0.5)
		g.foot = nav.Vec{Y: g.cell.Y}.Sub(g.lattice.Origin)
	case stagger.Even:
		g.setDiamonds(0)
	default:
		g.setDiamonds(float64(g.cell.X / 2))
	}
	return nil
}
