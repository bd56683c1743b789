// Package graph holds a grid in the form that searches read: a flat array with a border of walls,
// each cell's legal moves, the JPS+ jump table and the links.
package graph

import "image"

// Tile is what a search needs to know about one cell.
type Tile struct {
	Cost     uint8 // 0 in a wall
	Open     Dirs  // the neighbours that are not walls, nor behind a fence that acts as one
	Moves    Dirs  // the legal steps out of it
	JumpMask Dirs  // the directions of travel for which this is a jump point
}

// Junction reports whether the canonical order does not hold here, so that every jump stops: at the
// end of a link, beside a cell of another cost or a ledge, and on hexagons.
func (t Tile) Junction() bool { return t.JumpMask == allDirs }

// Graph is a grid as one size of agent sees it. Set costs with SetCost and fences in Fences, then call Repair.
type Graph struct {
	Rules
	Width, Height int
	Stride        int    // index distance between rows
	Step          [8]int // index distance of a move
	Tiles         []Tile

	// Jumps holds, by cell and direction, the steps to the next jump point if positive, and otherwise
	// minus the steps that are free before a wall. On hexagons they go by Heading instead.
	Jumps [][8]int16

	Fences   Fences
	ArcCount int // two for each direction of each link

	LowestCost, HighestCost int // of the open cells

	// What follows from the rules, costs, links and fences, as of the latest Repair.
	plain, stepwise, jumpsTellMoves bool

	Order
	hex hexTables

	costCounts [256]int // by cost: how many cells have it; at 0, minus the open cells
	jumpPoints int      // cells that are a jump point for any direction
	rows       []arcRow // nil until the first link
	unsorted   []int32  // of rows
	repair     repair
}

// New returns a graph of walls.
func New(width, height int, rules Rules) *Graph {
	g := &Graph{Rules: rules, Order: *rules.order(), Width: width, Height: height, Stride: stride(width), Fences: NewFences(width, height)}
	for d := range Anywhere {
		g.Step[d] = d.DY()*g.Stride + d.DX()
	}
	if rules.Hex() {
		g.hex = newHexTables(rules.Lattice)
	}
	g.Tiles = make([]Tile, Len(width, height))
	g.Jumps = make([][8]int16, len(g.Tiles))
	return g
}

// stride leaves a column of border, which neighbouring rows share. Rows whose length is near a multiple
// of 128 get more, or the cells of a column would compete for the same few sets of the CPU's cache.
func stride(width int) int {
	if width > 128 && (width+8)%128 < 16 {
		return (width+8)&^127 + 12
	}
	return width + 1
}

// Len returns the length of the arrays of a graph of the given size.
func Len(width, height int) int { return stride(width)*(height+2) + 1 }

// Index is [Graph.Index] for any graph of the given width.
func Index(width, x, y int) int { return (y+1)*stride(width) + x + 1 }

// Index returns where cell (x, y) lies in the arrays.
func (g *Graph) Index(x, y int) int { return (y+1)*g.Stride + x + 1 }

// Coords is the inverse of Index.
func (g *Graph) Coords(i int) (x, y int) {
	row := int(uint32(i) / uint32(g.Stride))
	return i - row*g.Stride - 1, row - 1
}

// Bounds returns the cells of the graph.
func (g *Graph) Bounds() image.Rectangle { return image.Rect(0, 0, g.Width, g.Height) }

// SetCost sets the cost of a cell; 0 makes it a wall.
func (g *Graph) SetCost(i int, cost uint8) {
	if old := g.Tiles[i].Cost; old != cost {
		g.costCounts[old]--
		g.costCounts[cost]++
		g.Tiles[i].Cost = cost
	}
}

// sumUp finds what holds for the graph as a whole.
func (g *Graph) sumUp() {
	g.LowestCost, g.HighestCost = 255, 1
	for cost := 1; cost < len(g.costCounts); cost++ {
		if g.costCounts[cost] > 0 {
			g.LowestCost, g.HighestCost = min(g.LowestCost, cost), cost
		}
	}
	g.LowestCost = min(g.LowestCost, g.HighestCost)
	g.plain = g.LowestCost == g.HighestCost && g.ArcCount == 0 && g.Fences.Ledges == 0 && (g.Fences.Count == 0 || g.Corners == Keep)
	g.stepwise = g.Hex() || g.Directed()
	g.jumpsTellMoves = g.plain && g.Lattice == EightWay && g.Corners == Keep
}

// Plain reports whether all open cells cost the same, and there are no links and no fences but those that act
// as walls. Onward then holds for every tile.
func (g *Graph) Plain() bool { return g.plain }

// Classic reports whether steps go eight ways at their true lengths, cut no corner and meet no fence.
func (g *Graph) Classic() bool {
	return g.Lattice == EightWay && g.Corners == Keep && !g.EqualSteps && g.Fences.Count == 0
}

// Directed reports whether some step differs from its opposite, so that a search must mind its way: see
// MovesBy and StepCostBy. That can only be so at a junction.
func (g *Graph) Directed() bool {
	return g.Fences.Ledges > 0 || g.PayOnEntry && g.LowestCost != g.HighestCost
}

// Stepwise reports whether the jumps of cell i are of no use to a search by Step: they hold one way only, or go by Heading.
func (g *Graph) Stepwise(i int) bool { return g.stepwise && g.Tiles[i].Junction() }

// SweepsStop reports whether any tile has a sweep in its JumpMask.
func (g *Graph) SweepsStop() bool { return !g.plain || g.Corners != Keep }

// Cluttered reports whether so many cells are jump points that jumps save little.
func (g *Graph) Cluttered() bool { return 4*g.jumpPoints > g.OpenCells() }

// Rough reports whether jumps are so short that searches and floods expand a good share of the cells they pass.
func (g *Graph) Rough() bool { return 8*g.jumpPoints > g.OpenCells() }

// OpenCells returns the number of cells that are not walls.
func (g *Graph) OpenCells() int { return -g.costCounts[0] }

// CostAt returns the cost of open cell i. Like StepCost, it reads no tile unless costs differ.
func (g *Graph) CostAt(i int) int {
	if g.LowestCost == g.HighestCost {
		return g.LowestCost
	}
	return int(g.Tiles[i].Cost)
}

// StepCost returns the cost of the move from cell i in direction d. Every step of a jump costs the same.
func (g *Graph) StepCost(i int, d Dir) int {
	if g.LowestCost == g.HighestCost {
		return (straightLength + int(d&1)*g.surplus) * 2 * g.LowestCost
	}
	// This is Price, written out so that the whole is inlined.
	return (straightLength + int(d&1)*g.surplus) * (int(g.Tiles[i].Cost)*g.leaving + int(g.Tiles[i+g.Step[d&7]].Cost)*g.entering)
}

// StepCostBy is StepCost for a search in the given way.
func (g *Graph) StepCostBy(i int, d Dir, way Way) int {
	return g.PriceBy(d, int(g.Tiles[i].Cost), int(g.Tiles[i+g.Step[d&7]].Cost), way)
}

// MovesBy returns the moves from cell i for a search in the given way.
func (g *Graph) MovesBy(i int, way Way) Dirs {
	if g.Fences.Ledges == 0 {
		return g.Tiles[i].Moves
	}
	return g.movesAmongLedges(i, way)
}

func (g *Graph) movesAmongLedges(i int, way Way) Dirs {
	tile := g.Tiles[i]
	if way == Forward || !tile.Junction() {
		return tile.Moves
	}
	var in Dirs
	for d := range Anywhere {
		if g.Tiles[i+g.Step[d]].Moves.Has(d.Turn(4)) {
			in |= d.Set()
		}
	}
	return way.pick(tile.Moves, in)
}

// Successors returns the moves worth trying from cell i after arriving in the given direction.
func (g *Graph) Successors(i int, arrival Dir) Dirs {
	if tile := g.Tiles[i]; !tile.Junction() {
		return g.Onward(tile, arrival)
	}
	return g.junctionSuccessors(i, arrival)
}

// JumpSuccessors is Successors for a search that reads the cell's jumps anyway. On a plain eight-way
// graph that keeps corners those tell the legal moves, which saves the cache miss for the tile.
func (g *Graph) JumpSuccessors(i int, arrival Dir) Dirs {
	if !g.jumpsTellMoves {
		return g.Successors(i, arrival)
	}
	jumps := &g.Jumps[i]
	legal := func(d Dir) Dirs { return Dirs(uint16(jumps[d]|-jumps[d])>>15) << d }
	return g.successors[legal(N)|legal(NE)|legal(E)|legal(SE)|legal(S)|legal(SW)|legal(W)|legal(NW)][arrival&15]
}
