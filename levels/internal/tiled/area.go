package tiled

import (
	"math"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// setArea gives all layers the map's extent. That of an infinite map is the box round
// its chunks or, if it has none, round its objects.
func (r *reader) setArea() error {
	if r.file.Infinite && r.area.Empty() {
		r.area = r.areaOfObjects()
	}
	if !r.file.Infinite || r.area.Empty() {
		r.area = nav.Rect{Max: nav.Cell{X: r.file.Width, Y: r.file.Height}}
	}
	r.scene.Lattice.Area = r.area
	if r.scene.Extent = r.scene.Lattice; r.file.Infinite {
		// Chunks are padded to 16 tiles, and the padding lies over the neighbours in a world.
		if drawn := scene.Union(r.areaOfTiles(), r.areaOfObjects()).Intersect(r.area); !drawn.Empty() {
			r.scene.Extent.Area = drawn
		}
	}
	for _, layer := range r.scene.Layers {
		layer.Lattice.Area = r.area
	}
	return source.CheckSize(r.area.Max.X-r.area.Min.X, r.area.Max.Y-r.area.Min.Y)
}

func (r *reader) areaOfTiles() nav.Rect {
	var area nav.Rect
	for _, layer := range r.scene.Layers {
		for cell := range layer.Values() {
			if !area.Contains(cell) {
				area = scene.Union(area, nav.Rect{Min: cell, Max: nav.Cell{X: cell.X + 1, Y: cell.Y + 1}})
			}
		}
	}
	return area
}

func (r *reader) areaOfObjects() nav.Rect {
	upright := r.lattice.Upright(r.projection)
	toTiles := upright.FromWorld.Then(scene.Scale(1/upright.Pitch.X, 1/upright.Pitch.Y))
	fringe := 0 // Shifted tiles leave a ragged border.
	if r.lattice.Tiling != scene.Squares {
		fringe = 1
	}
	tile := func(x float64) int { return int(max(-farthestChunk, min(x, farthestChunk))) }
	var area nav.Rect
	var corners []nav.Vec
	for _, layer := range r.scene.Layers {
		for i := range layer.Objects {
			// A point on a grid line belongs to the next tile; an outline that ends there does not.
			at := toTiles.Apply(layer.Objects[i].Position)
			at = nav.Vec{X: math.Floor(at.X) + 0.5, Y: math.Floor(at.Y) + 0.5}
			corners = layer.Objects[i].Outline.Then(toTiles).AppendOutline(append(corners[:0], at))
			if lo, hi := scene.Bounds(corners); lo.Finite() && hi.Finite() {
				area = scene.Union(area, nav.Rect{
					Min: nav.Cell{X: tile(math.Floor(lo.X+scene.Margin)) - fringe, Y: tile(math.Floor(lo.Y+scene.Margin)) - fringe},
					Max: nav.Cell{X: tile(math.Ceil(hi.X-scene.Margin)) + fringe, Y: tile(math.Ceil(hi.Y-scene.Margin)) + fringe},
				})
			}
		}
	}
	return area
}
