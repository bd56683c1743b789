package overlay

import (
	"image/color"
	"math"
	"strconv"

	"github.com/archenav/arche-nav/nav"
)

// The least size of a cell on the screen, in pixels, at which each kind of detail is drawn.
const (
	jumpPointsFrom = 3
	jumpTailsFrom  = 10
	costNumberFrom = 28
	distancesFrom  = 48
)

// neighbors returns the cell in each direction, in the order of [nav.Grid.Jumps].
func neighbors(grid *nav.Grid, c nav.Cell) (cells [8]nav.Cell) {
	if grid.Hex() {
		k := 0
		for side := range grid.Sides(c) {
			cells[k], k = side.To, k+1
		}
		return cells
	}
	for k, step := range [...]nav.Cell{{Y: -1}, {X: 1, Y: -1}, {X: 1}, {X: 1, Y: 1}, {Y: 1}, {X: -1, Y: 1}, {X: -1}, {X: -1, Y: -1}} {
		cells[k] = nav.Cell{X: c.X + step.X, Y: c.Y + step.Y}
	}
	return cells
}

// terrain is the raster's walls and costs, kept for as long as the grid and the view stay the same.
type terrain struct {
	key    terrainKey
	pixels []byte
}

type terrainKey struct {
	grid    *nav.Grid
	version uint64
	cells   lattice
	layers  Layer
}

// layTerrain fills a clear raster with walls and costs.
func (f *frame) layTerrain(layers Layer) {
	key := terrainKey{f.grid, f.grid.Version(), f.raster.lattice, layers & (Walls | Costs)}
	if key == f.terrain.key {
		copy(f.raster.picture.Pix, f.terrain.pixels)
		return
	}
	f.paintTerrain(layers)
	f.terrain = terrain{key, append(f.terrain.pixels[:0], f.raster.picture.Pix...)}
}

func (f *frame) paintTerrain(layers Layer) {
	walls, costs := layers.has(Walls), layers.has(Costs)
	lastCost, costInk := 1, color.NRGBA{}
	for i, cell := range f.raster.all {
		if f.grid.Blocked(cell) {
			if walls {
				f.raster.paint(i, wallInk)
			}
		} else if cost := f.grid.Cost(cell); costs && cost > 1 {
			if cost != lastCost {
				// Most games use small costs, so those get most of the scale.
				lastCost, costInk = cost, costRamp.at(1-math.Sqrt(2/float64(cost)))
			}
			f.raster.paint(i, costInk)
		}
	}
}

// cellsFrom returns all cells in view, or none while a cell is smaller than that many pixels.
func (f *frame) cellsFrom(pixels float64) lattice {
	if f.cellPixels < pixels {
		return lattice{stride: 1}
	}
	return newLattice(f.view, 1)
}

func (f *frame) center(cell nav.Cell) nav.Vec { return f.project(f.grid.Center(cell)) }

// toward returns the point on the screen a share of the way from a cell's centre to its neighbour's.
func (f *frame) toward(cell, neighbor nav.Cell, share float64) nav.Vec {
	return f.center(cell).Lerp(f.center(neighbor), share)
}

func (f *frame) number(center nav.Vec, n int, ink color.NRGBA) {
	var digits [20]byte
	f.label(center, strconv.AppendInt(digits[:0], int64(n), 10), ink)
}

func (f *frame) drawCostNumbers() {
	cells := f.cellsFrom(costNumberFrom)
	for _, cell := range cells.all {
		if cost := f.grid.Cost(cell); cost > 1 && !f.grid.Blocked(cell) {
			f.number(f.center(cell), cost, textInk)
		}
	}
}

// drawJumpPoints marks the cells at which a straight jump stops: those one positive jump away.
func (f *frame) drawJumpPoints() {
	cells := f.cellsFrom(jumpPointsFrom)
	if f.cellPixels < jumpPointsFrom {
		f.panel.note("zoom in for jump points")
		return
	}
	f.marked = resized(f.marked, cells.columns*cells.rows)
	clear(f.marked)
	firstRun := 0 // every other direction sweeps
	if f.grid.Hex() {
		firstRun = 1
	}
	for _, from := range cells.all {
		jumps := f.grid.Jumps(from)
		for direction := firstRun; direction < len(jumps); direction += 2 {
			if jumps[direction] != 1 {
				continue
			}
			point := neighbors(f.grid, from)[direction]
			if f.cellPixels >= jumpTailsFrom {
				f.line(f.center(point), f.toward(from, point, 1-min(0.45, 11/f.cellPixels)), 1.5, jumpInk)
			}
			if i, ok := cells.index(point); ok && !f.marked[i] {
				f.marked[i] = true
				f.diamond(f.center(point), min(max(f.cellPixels/5, 2), 5), jumpInk)
			}
		}
	}
}

func (f *frame) drawJumpDistances() {
	cells := f.cellsFrom(distancesFrom)
	if f.cellPixels < distancesFrom {
		f.panel.note("zoom in for jump distances")
	}
	for _, cell := range cells.all {
		if f.grid.Blocked(cell) {
			continue
		}
		for side := range f.grid.Sides(cell) {
			if to := side.To; to.Y < cell.Y || to.Y == cell.Y && to.X < cell.X {
				f.line(f.project(side.A), f.project(side.B), 1, pendingInk)
			}
		}
		around := neighbors(f.grid, cell)
		for direction, jump := range f.grid.Jumps(cell) {
			switch at := f.toward(cell, around[direction], 0.33); {
			case jump > 0:
				f.number(at, jump, jumpInk)
			case jump < 0:
				f.number(at, -jump, faintInk)
			}
		}
	}
}

func (f *frame) drawLinks() {
	for link := range f.grid.Links() {
		from, to := f.center(link.From), f.center(link.To)
		f.arrow(from, to, 2, linkInk)
		if link.TwoWay {
			f.arrow(to, from, 2, linkInk)
		} else {
			f.diamond(from, 4, linkInk)
		}
	}
}
