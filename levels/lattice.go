package levels

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

var errHexSubdivide = errors.New("hexagons cannot be subdivided")

// gridLattice returns where the grid's cells lie, and sets the area of each map.
func (b *builder) gridLattice() (scene.Lattice, error) {
	chosen := b.chooseLattice()
	if chosen.Tiling == scene.Hexagons && b.opts.Subdivide > 1 {
		return chosen, errHexSubdivide
	}
	if b.opts.SideBySide && chosen.Tiling == scene.Squares {
		b.lineUp(chosen.Tile)
		chosen = b.chooseLattice()
	}
	grid := chosen.Cells(cmp.Or(b.opts.Subdivide, 1))
	if !b.world {
		b.maps[0].Extent = chosen
	}
	var all nav.Rect
	for _, m := range b.maps {
		all = scene.Union(all, grid.Under(m.Extent))
	}
	if err := source.CheckSize(all.Max.X-all.Min.X, all.Max.Y-all.Min.Y); err != nil {
		if b.world {
			err = b.tooLarge(err, len(b.maps), b.maps[0].Name)
		}
		return grid, err
	}
	grid = grid.Cropped(all)
	for _, m := range b.maps {
		m.area = grid.Under(m.Extent).Intersect(grid.Area)
	}
	return grid, nil
}

// lineUp moves each map by at most half a tile, so that its tiles line up with the first map's.
func (b *builder) lineUp(tile nav.Vec) {
	toWhole := func(offset, size float64) float64 { return float64(math.Floor(offset/size+0.5)*size) - offset }
	for _, m := range b.maps[1:] {
		offset := m.Origin.Sub(b.maps[0].Origin)
		m.Move(nav.Vec{X: toWhole(offset.X, tile.X), Y: toWhole(offset.Y, tile.Y)})
	}
}

// chooseLattice returns the lattice of the finest layer that the rules name or use,
// tiles before objects, and the earliest rule's on a tie.
func (b *builder) chooseLattice() scene.Lattice {
	var best *scene.Layer
	better := func(layer *scene.Layer) bool {
		if loose := layer.Kind == scene.Objects; loose != (best.Kind == scene.Objects) {
			return !loose
		}
		return layer.Lattice.Tile.X < best.Lattice.Tile.X
	}
	for _, m := range b.maps {
		for i, rule := range m.rules {
			for _, layer := range m.layers {
				matters := layer.follows[i] || rule.Layer != "" && layer.sees[i]
				if matters && (best == nil || better(layer.Layer)) {
					best = layer.Layer
				}
			}
		}
	}
	if best == nil {
		return b.maps[0].Lattice
	}
	return best.Lattice
}

// coarsest returns the lattice of a map's largest tiles, than which no grid of it is coarser.
func coarsest(s *scene.Scene) scene.Lattice {
	if len(s.Layers) == 0 {
		return s.Lattice
	}
	return slices.MaxFunc(s.Layers, func(a, b *scene.Layer) int { return cmp.Compare(a.Lattice.Tile.X, b.Lattice.Tile.X) }).Lattice
}

// gridConfig returns the caller's rules of movement with the geometry of a lattice.
func gridConfig(grid scene.Lattice, opts Options) nav.GridConfig {
	config := opts.config()
	config.CellSize, config.CellHeight, config.Origin, config.Hex = grid.Tile.X, grid.Tile.Y, grid.Origin, nav.Squares
	if grid.Tiling != scene.Hexagons {
		return config
	}
	// A hexagon is longer than the distance to the next row or column, by one of its tips.
	length, start, layouts := &config.CellHeight, &config.Origin.Y, [...]nav.Hex{nav.HexOddRows, nav.HexEvenRows}
	if grid.Stagger.Columns {
		length, start, layouts = &config.CellSize, &config.Origin.X, [...]nav.Hex{nav.HexOddColumns, nav.HexEvenColumns}
	}
	if config.Hex = layouts[0]; grid.Stagger.Even {
		config.Hex = layouts[1]
	}
	const shortestSide = 1.0 / 64 // Of a pixel: the editor allows 0, but a grid does not.
	config.HexSide = max(grid.Side, shortestSide)
	tip := *length - config.HexSide
	*length, *start = *length+tip, *start-float64(tip/2)
	return config
}
