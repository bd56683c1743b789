package nav

import (
	"cmp"
	"fmt"
	"math"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// hexagons is where the cells of a hexagonal grid lie in the world. Its measures are those of hexagons in rows;
// for columns, X and Y are swapped on the way in and out.
type hexagons struct {
	lattice graph.Lattice
	origin  Vec
	width   float64 // between the two upright sides
	pitch   float64 // between rows
	tip     float64 // the height by which rows overlap

	corners [6]Vec // from the centre, in the world: where the side that each Heading crosses begins
	// slim is the radius of the widest disc that takes every step with room to spare.
	slim float64
}

// withHexDefaults makes the hexagons regular, as far as their measures are not set.
func (c GridConfig) withHexDefaults() GridConfig {
	columns := c.rules().Columns()
	if c.CellHeight == 0 {
		if c.CellHeight = float64(c.CellSize * 2 / math.Sqrt(3)); columns {
			c.CellSize, c.CellHeight = c.CellHeight, c.CellSize
		}
	}
	c.HexSide = cmp.Or(c.HexSide, c.hexLength()/2)
	return c
}

// hexLength returns the length of a hexagon from tip to tip.
func (c GridConfig) hexLength() float64 {
	if c.rules().Columns() {
		return c.CellSize
	}
	return c.CellHeight
}

func (c GridConfig) checkHexSide() error {
	if length := c.hexLength(); c.Hex != Squares && !(c.HexSide >= length*tolerance && c.HexSide <= length) {
		return fmt.Errorf("nav: HexSide %g must be above 0 and at most %g, a hexagon's length from tip to tip", c.HexSide, length)
	}
	return nil
}

func newHexagons(c GridConfig) hexagons {
	if c.Hex == Squares {
		return hexagons{}
	}
	h := hexagons{lattice: c.rules().Lattice}
	size := h.flip(Vec{c.CellSize, c.CellHeight})
	h.origin, h.width, h.pitch, h.tip = h.flip(c.Origin), size.X, float64((size.Y+c.HexSide)/2), float64((size.Y-c.HexSide)/2)
	x, y, tip := size.X/2, c.HexSide/2, size.Y/2
	h.corners = [6]Vec{{0, -tip}, {x, -y}, {x, y}, {0, tip}, {-x, y}, {-x, -y}}
	if h.lattice.Columns() {
		h.corners = [6]Vec{{-y, -x}, {y, -x}, {tip, 0}, {y, x}, {-y, x}, {-tip, 0}}
	}
	const spare = 0.96 // leaves a hundredth of a regular cell
	h.slim = math.Inf(1)
	for k := range h.corners {
		step := h.corners[k].Add(h.corners[(k+1)%6])
		for side := range h.corners {
			if side != k {
				h.slim = min(h.slim, spare*segmentGap(Vec{}, step, h.corners[side], h.corners[(side+1)%6]))
			}
		}
	}
	return h
}

func (h *hexagons) flip(v Vec) Vec {
	if h.lattice.Columns() {
		return Vec{v.Y, v.X}
	}
	return v
}

func (h *hexagons) flipCell(c Cell) Cell {
	if h.lattice.Columns() {
		return Cell{c.Y, c.X}
	}
	return c
}

// shift returns by how many cells a row is shifted.
func (h *hexagons) shift(row int) float64 {
	return float64(float64(h.lattice.Shift(Cell{row, row}.point())) / 2)
}

// corner returns the top-left corner of a cell's bounding box.
func (h *hexagons) corner(c Cell) Vec {
	c = h.flipCell(c)
	return h.flip(h.origin.Add(Vec{(float64(c.X) + h.shift(c.Y)) * h.width, float64(c.Y) * h.pitch}))
}

func (h *hexagons) center(c Cell) Vec {
	return h.corner(c).Add(h.flip(Vec{h.width, h.pitch + h.tip}).Scale(0.5))
}

// toLattice converts a point to cells along the rows and rows across them, no farther than just off any grid.
func (h *hexagons) toLattice(p Vec) Vec {
	const far = 2 * MaxSide
	p = h.flip(p).Sub(h.origin)
	return Vec{clamp(p.X/h.width, -far, far), clamp(p.Y/h.pitch, -far, far)}
}

// cellAt returns the hexagon that holds a finite point, be that outside the grid.
func (h *hexagons) cellAt(p Vec) Cell {
	at := h.toLattice(p)
	row := math.Floor(at.Y)
	along := at.X - h.shift(int(row))
	if fromTip := math.Abs(along - math.Floor(along) - 0.5); (at.Y-row)*h.pitch < 2*fromTip*h.tip {
		row--
		along = at.X - h.shift(int(row))
	}
	return h.flipCell(Cell{int(math.Floor(along)), int(row)})
}

// cellsIn returns the cells whose bounding boxes a box overlaps by more than a margin in cells, and with
// several rows, the few more that make those a rectangle. It may reach outside the grid.
func (h *hexagons) cellsIn(lo, hi Vec, margin float64) Rect {
	lo, hi = h.toLattice(lo), h.toLattice(hi)
	top, bottom := int(math.Floor(lo.Y-h.tip/h.pitch+margin)), int(math.Ceil(hi.Y-margin))
	least, most := h.shifts(top, bottom)
	return Rect{
		h.flipCell(Cell{int(math.Floor(lo.X - most + margin)), top}),
		h.flipCell(Cell{int(math.Ceil(hi.X - least - margin)), bottom}),
	}
}

// shifts returns the range of the shifts of the rows from top up to bottom.
func (h *hexagons) shifts(top, bottom int) (least, most float64) {
	if bottom-top > 1 {
		return 0, 0.5
	}
	return h.shift(top), h.shift(top)
}

// box returns the bounding box of some cells.
func (h *hexagons) box(r Rect) (lo, hi Vec) {
	first, end := h.flipCell(r.Min), h.flipCell(r.Max)
	least, most := h.shifts(first.Y, end.Y)
	lo = Vec{(float64(first.X) + least) * h.width, float64(first.Y) * h.pitch}
	hi = Vec{(float64(end.X) + most) * h.width, float64(float64(end.Y)*h.pitch) + h.tip}
	return h.flip(h.origin.Add(lo)), h.flip(h.origin.Add(hi))
}

// under returns the cells whose centres a box holds, by the row of its middle; at least the cell there.
func (h *hexagons) under(at, lo, hi Vec) Rect {
	middle := h.flipCell(h.cellAt(at))
	centre := Vec{0.5 + h.shift(middle.Y), (h.pitch + h.tip) / h.pitch / 2}
	lo, hi = h.toLattice(lo).Sub(centre), h.toLattice(hi).Sub(centre)
	first := Cell{min(int(math.Ceil(lo.X+tolerance)), middle.X), min(int(math.Ceil(lo.Y+tolerance)), middle.Y)}
	last := Cell{max(int(math.Floor(hi.X-tolerance)), middle.X), max(int(math.Floor(hi.Y-tolerance)), middle.Y)}
	return Rect{h.flipCell(first), h.flipCell(Cell{last.X + 1, last.Y + 1})}
}

// side returns the kth side of a cell with the given centre.
func (h *hexagons) side(c Cell, centre Vec, k int) Side {
	to := c.step(h.lattice.Course(c.point(), h.lattice.Dir(graph.Heading(k))))
	return Side{From: c, To: to, A: centre.Add(h.corners[k]), B: centre.Add(h.corners[(k+1)%6])}
}

// inside returns the point nearest to p that lies some distance within a cell, which must be less than any side
// is from the centre.
func (h *hexagons) inside(c Cell, p Vec, inset float64) Vec {
	centre := h.center(c)
	scale, offset, within := 1.0, p.Sub(centre), true
	for k, a := range h.corners {
		along := h.corners[(k+1)%6].Sub(a).Unit()
		scale = min(scale, 1-inset/a.Cross(along))
	}
	best := Vec{}
	for k, a := range h.corners {
		a, b := a.Scale(scale), h.corners[(k+1)%6].Scale(scale)
		if within = within && b.Sub(a).Cross(offset.Sub(a)) >= 0; offset.OnSegment(a, b).Dist(offset) < best.Dist(offset) {
			best = offset.OnSegment(a, b)
		}
	}
	if within {
		return p
	}
	return centre.Add(best)
}
