// Package obstacle puts the footprints of obstacles on the grids, and takes them off again.
package obstacle

import (
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav"
)

// Place is where an entity is: a point, with a footprint round it if the entity is an obstacle.
type Place struct {
	Center   nav.Vec
	Obstacle components.Obstacle
	// Radius is that of its body, if it is an agent.
	Radius float64 `json:",omitempty"`
}

// PointAt returns the place of an entity that is no obstacle.
func PointAt(center nav.Vec) Place {
	return Place{Center: center, Obstacle: components.Obstacle{Open: true}}
}

// Footprint returns the cells that the place blocks for a kind of mover.
func (p *Place) Footprint(kind components.Kind, grid *nav.Grid) nav.Rect {
	if p.Obstacle.Open || p.Obstacle.Except.Has(kind) {
		return nav.Rect{}
	}
	return grid.CellsUnder(p.Center, nav.Vec{X: p.Obstacle.Width, Y: p.Obstacle.Height})
}

// AppendApproaches appends the cells in which a mover has reached the place: the one it lies in,
// or those along the sides of its footprint. Off the grid there are none.
func (p *Place) AppendApproaches(dst []nav.Cell, kind components.Kind, grid *nav.Grid, radius float64) []nav.Cell {
	add := func(at nav.Vec) {
		if cell, ok := grid.CellFor(at, radius); ok {
			dst = append(dst, cell)
		}
	}
	area := p.Footprint(kind, grid)
	if area.Empty() {
		add(p.Center)
		return dst
	}
	if grid.Hex() {
		return appendNeighbors(dst, area, grid)
	}
	first := len(dst)
	gap := float64(float64(formula.Width(radius/grid.CellSize())) * grid.CellSize() / 2)
	lo, hi := grid.Corner(area.Min), grid.Corner(area.Max)
	for cell := area.Min; cell.X < area.Max.X; cell.X++ {
		x := grid.Center(cell).X
		add(nav.Vec{X: x, Y: lo.Y - gap})
		add(nav.Vec{X: x, Y: hi.Y + gap})
	}
	for cell := area.Min; cell.Y < area.Max.Y; cell.Y++ {
		y := grid.Center(cell).Y
		add(nav.Vec{X: lo.X - gap, Y: y})
		add(nav.Vec{X: hi.X + gap, Y: y})
	}
	behindFence := func(cell nav.Cell) bool {
		inner := nav.Cell{X: min(max(cell.X, area.Min.X), area.Max.X-1), Y: min(max(cell.Y, area.Min.Y), area.Max.Y-1)}
		return grid.Fence(cell, inner)
	}
	return dst[:first+len(slices.DeleteFunc(dst[first:], behindFence))]
}

// appendNeighbors appends the cells from which a side of some others can be stepped over.
func appendNeighbors(dst []nav.Cell, area nav.Rect, grid *nav.Grid) []nav.Cell {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			for side := range grid.Sides(nav.Cell{X: x, Y: y}) {
				if !area.Contains(side.To) && grid.Bounds().Contains(side.To) && !grid.Fence(side.To, side.From) {
					dst = append(dst, side.To)
				}
			}
		}
	}
	return dst
}
