package nav

// Ground is a grid as the owner of a cover sees it: a building, or a cart that blocks the cells under
// it. Walls and other covers count there as anywhere.
type Ground struct {
	Grid *Grid
	// Own is the cells of a [Grid.Cover] that is on the grid now. It may be empty.
	Own Rect
}

// LineOfSight is [Grid.LineOfSight] without the own cover.
func (g *Ground) LineOfSight(a, b Vec, radius float64) bool {
	return g.Grid.lineOfSight(a, b, radius, &g.Own)
}

// CellFor is [Grid.CellFor] without the own cover.
func (g *Ground) CellFor(p Vec, radius float64) (Cell, bool) {
	shape, ok := g.Grid.footprintOf(radius)
	if !ok {
		return nowhere, false
	}
	return g.cellFor(p, shape)
}

// Sees reports whether a ray from p gets to the nearest point of an area's box, or to a blocked cell
// that the box lies in.
func (g *Ground) Sees(p Vec, area Area) bool {
	_, hidden := g.hides(p, &area)
	return !hidden
}

// behindFence stands for the wall where a fence hides an area. No ray gets there.
var behindFence = Cell{-2, -2}

// hides returns the wall that hides an area from p, or behindFence.
func (g *Ground) hides(p Vec, area *Area) (Cell, bool) {
	aim := area.nearest(p)
	hit, blocked := g.Grid.raycast(p, aim, &g.Own)
	if hit.Fence || g.Grid.fences.Count > 0 && g.fencedOff(p, aim, area) {
		return behindFence, true
	}
	return hit.Cell, blocked && !g.Grid.partOf(hit.Cell, area) && !(hit.Point.Dist(aim) < tolerance*g.Grid.CellSize())
}

// fencedOff reports whether a fence runs along an area's box, where a ray from p ends at aim without crossing it.
func (g *Ground) fencedOff(p, aim Vec, area *Area) bool {
	within := depth
	if g.Grid.Hex() {
		within = 0.5 // a hexagon does not fill its box
	}
	inward := area.Min.Lerp(area.Max, 0.5).Sub(aim).Limit(within * g.Grid.CellSize())
	if aim == p || inward == (Vec{}) {
		return false
	}
	hit, _ := g.Grid.raycast(p, aim.Add(inward), &g.Own)
	return hit.Fence
}

// partOf reports whether an area's box lies in a cell.
func (g *Grid) partOf(c Cell, area *Area) bool {
	own, ok := g.CellAt(area.Min.Lerp(area.Max, 0.5))
	if g.Hex() {
		return ok && own == c || area.nearest(g.Center(c)) == g.Center(c)
	}
	return ok && own == c || g.CellsIn(area.Min, area.Max).Contains(c)
}

// onlyOwn reports whether a blocked cell would be open without a cover on some cells, which may be nil.
func (g *Grid) onlyOwn(c Cell, own *Rect) bool {
	return own != nil && own.Contains(c) && !g.walls.Get(c.X, c.Y) && g.covers[g.offset(c)] == 1
}

func (g *Grid) blockedBut(c Cell, own *Rect) bool { return g.Blocked(c) && !g.onlyOwn(c, own) }

// roomFor is [Grid.roomFor] without the own cover.
func (g *Ground) roomFor(c Cell, size int) bool {
	square := c.square(size)
	if square.Intersect(g.Own).Empty() {
		return g.Grid.roomFor(c, size)
	}
	for c := range square.cells {
		if g.Grid.blockedBut(c, &g.Own) {
			return false
		}
	}
	return !g.Grid.splits(c, size)
}
