package nav

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"weak"

	"github.com/archenav/arche-nav/nav/internal/bitmap"
	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Limits. Anything past them is refused with an error or the status [Invalid].
const (
	MaxSide     = 16384   // width or height of a grid
	MaxCells    = 1 << 24 // width × height: 4096 × 4096
	MaxCost     = 255     // cost of a cell
	MaxLinks    = 65536   // links of a grid
	MaxLinkCost = 100_000 // cost of a link, in cells
	MaxRadius   = 16      // radius of an agent that plans, in cells; on hexagons, half a cell
)

// GridConfig describes a grid. Only Width and Height are required.
type GridConfig struct {
	Width, Height int     // in cells
	CellSize      float64 // width of a cell in world units; 1 unless set
	CellHeight    float64 // height of a cell in world units; CellSize unless set
	Origin        Vec     // the top-left corner of cell (0, 0) in the world
	FourWay       bool    // no diagonal moves

	// Corners and EqualSteps are about diagonal steps, and change nothing on a four-way grid or on hexagons.
	Corners    Corners // which walls a diagonal step may pass
	EqualSteps bool    // a diagonal step has length 1, like a straight one
	PayOnEntry bool    // a step costs its length times the cost of the cell that it enters, not the mean of both

	// Hex makes the cells hexagons, between which each step has length 1. CellSize and CellHeight are then
	// those of a hexagon's bounding box, as in Tiled, and Origin is the top-left corner of the whole map's.
	// Unless CellHeight is set, the hexagons are regular, with their centres CellSize apart.
	Hex Hex
	// HexSide is the length of the two sides that a hexagon shares within its row or column: Tiled's side
	// length. It is half the length from tip to tip unless set.
	HexSide float64
}

// Grid is a map of walls, fences, costs and links for one kind of mover, with the tables that make searches fast.
//
// Any number of goroutines may read and search a grid at once. Edits, [Grid.Bake] and [Grid.Refine]
// must not overlap with any other use. The zero Grid has no cells.
type Grid struct {
	config  GridConfig
	rules   graph.Rules
	hex     hexagons
	costs   []uint8
	dearest uint8         // no cost is higher
	walls   bitmap.Bitmap // set by SetBlocked
	covers  []uint32      // counts by cell; nil until the first Cover
	solid   bitmap.Bitmap // walls and covers
	fences  graph.Fences

	links     []Link
	linkIndex map[[2]Cell]int // by ends, in each direction that a link leads

	base  *Grid // of a view
	views []weak.Pointer[Grid]
	loads int

	journal journal
	tables  tables
	index   staticIndex
}

// NewGrid returns a grid whose cells are all open and cost 1.
func NewGrid(config GridConfig) (*Grid, error) {
	config, err := config.checked()
	if err != nil {
		return nil, err
	}
	g := &Grid{}
	g.reset(config)
	return g, nil
}

func (c GridConfig) checked() (GridConfig, error) {
	const smallest, largest, farthest = 1e-9, 1e9, 1e8
	if err := c.checkRules(); err != nil {
		return c, err
	}
	if c.CellSize = cmp.Or(c.CellSize, 1); c.Hex != Squares {
		c = c.withHexDefaults()
	}
	c.CellHeight = cmp.Or(c.CellHeight, c.CellSize)
	shorter := min(c.CellSize, c.CellHeight)
	switch {
	case c.Width < 1 || c.Height < 1:
		return c, fmt.Errorf("nav: grid of %d×%d cells: width and height must be at least 1", c.Width, c.Height)
	case c.Width > MaxSide || c.Height > MaxSide || c.Width*c.Height > MaxCells:
		return c, fmt.Errorf("nav: grid of %d×%d cells is too large: the limits are %d a side and %d in all",
			c.Width, c.Height, MaxSide, MaxCells)
	case !(shorter >= smallest && max(c.CellSize, c.CellHeight) <= largest):
		return c, fmt.Errorf("nav: cell size %g×%g must be from %g to %g", c.CellSize, c.CellHeight, smallest, largest)
	case !(max(math.Abs(c.Origin.X), math.Abs(c.Origin.Y)) <= farthest*shorter):
		return c, fmt.Errorf("nav: origin (%g, %g) must be within %g cells of zero", c.Origin.X, c.Origin.Y, farthest)
	}
	return c, c.checkHexSide()
}

// reset makes g an open grid. The journal carries on, so that those who follow it see the change.
func (g *Grid) reset(config GridConfig) {
	g.config, g.rules, g.hex = config, config.rules(), newHexagons(config)
	g.fences = graph.NewFences(config.Width, config.Height)
	g.costs, g.dearest = slices.Repeat([]uint8{1}, config.Width*config.Height), 1
	g.walls, g.solid = bitmap.New(config.Width, config.Height), bitmap.New(config.Width, config.Height)
	g.covers, g.links, g.linkIndex = nil, nil, nil
	g.tables = tables{}
}

// Clone returns a grid with the same walls, fences, costs and links, but no covers: a start for another
// kind of mover.
func (g *Grid) Clone() *Grid {
	clone := &Grid{}
	clone.reset(g.config)
	copy(clone.costs, g.costs)
	clone.dearest, clone.fences = g.dearest, g.fences.Clone()
	clone.walls, clone.solid = g.walls.Clone(), g.walls.Clone()
	for _, link := range g.links {
		clone.insertLink(link)
	}
	return clone
}

// Config returns the grid's configuration, with the defaults filled in.
func (g *Grid) Config() GridConfig { return g.config }

// Width returns the number of columns.
func (g *Grid) Width() int { return g.config.Width }

// Height returns the number of rows.
func (g *Grid) Height() int { return g.config.Height }

// Bounds returns all the cells.
func (g *Grid) Bounds() Rect { return Rect{Max: Cell{g.config.Width, g.config.Height}} }

// FourWay reports whether moves keep to the axes.
func (g *Grid) FourWay() bool { return g.config.FourWay }

// CellSize returns the side of a cell in world units; the shorter one if cells are not square.
// On regular hexagons, that is the distance between the centres of neighbours.
func (g *Grid) CellSize() float64 {
	if g.config.CellHeight < g.config.CellSize { // min is slower, for NaN's sake
		return g.config.CellHeight
	}
	return g.config.CellSize
}

// MaxRadius returns the radius of the widest agent that can plan on the grid, in world units.
func (g *Grid) MaxRadius() float64 {
	if g.Hex() {
		return (0.5 + tolerance/16) * g.CellSize()
	}
	return MaxRadius * g.CellSize()
}

// Blocked reports whether a cell is a wall, is covered, or lies outside the grid.
func (g *Grid) Blocked(c Cell) bool { return g.solid.Get(c.X, c.Y) }

// Wall reports whether a cell is a wall or lies outside the grid, covers aside.
func (g *Grid) Wall(c Cell) bool { return g.walls.Get(c.X, c.Y) }

// Cost returns the cost of a cell, which a wall keeps for when it opens. Outside the grid it is 0.
func (g *Grid) Cost(c Cell) int {
	if !g.contains(c) {
		return 0
	}
	if g.dearest == 1 { // which spares a cache miss
		return 1
	}
	return int(g.costs[g.offset(c)])
}

// CostBound returns a cost that no cell exceeds, at once: the highest that any has had since the grid was made or loaded.
func (g *Grid) CostBound() int { return int(g.dearest) }

func (g *Grid) contains(c Cell) bool {
	return uint(c.X) < uint(g.config.Width) && uint(c.Y) < uint(g.config.Height)
}

func (g *Grid) offset(c Cell) int { return c.Y*g.config.Width + c.X }
