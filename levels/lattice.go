package levels

import (
	"cmp"
	"errors"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

var errHexSubdivide = errors.New("hexagons cannot be subdivided")

// gridLattice returns where the grid's cells lie, and sets the area of each map.
func (b *builder) gridLattice() (scene.Lattice, error) {
	chosen := b.chooseLattice()
	if chosen.Tiling == scene.Hexagons { // FENCES
		return chosen, errors.New(`the map's orientation is "hexagonal", which does not load`)
	}
	if chosen.Tiling == scene.Hexagons && b.opts.Subdivide > 1 {
		return chosen, errHexSubdivide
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

func gridConfig(grid scene.Lattice, opts Options) nav.GridConfig {
	config := opts.config()
	config.CellSize, config.CellHeight, config.Origin = grid.Tile.X, grid.Tile.Y, grid.Origin
	return config
}
