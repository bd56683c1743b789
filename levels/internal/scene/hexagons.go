package scene

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// Hexagons are worked on in the regular plane: there rows are shifted, whichever way the
// lattice has it, neighbours are 1 apart, and the middle of an unshifted cell (0, 0) is at (0, 0).

// rowPitch is the distance between rows of regular hexagons: √3/2.
const rowPitch = 0.8660254037844386

// How near to a hexagon's middle, in steps, an outline must come to cover it.
const (
	// lineReach stays clear of the sides, which are 0.43 away on the most squashed hexagons.
	lineReach = 0.4
	// areaReach spares the neighbours of a hexagon that has a box drawn round it, which are 0.29 away, or less if its tips are long.
	areaReach = 0.125
)

// toRegular maps the world to the regular plane.
func (l Lattice) toRegular() Affine {
	toCells := Move(l.Origin.Add(l.Tile.Scale(0.5)).Scale(-1)).Then(Scale(1/l.Tile.X, 1/l.Tile.Y))
	return toCells.Then(Affine{X: l.turn(nav.Vec{X: 1}), Y: l.turn(nav.Vec{Y: 1})}).Then(Scale(1, rowPitch))
}

// middle returns the middle of a cell in the regular plane.
func (l Lattice) middle(c nav.Cell) nav.Vec {
	c = l.turnCell(c)
	return nav.Vec{X: float64(c.X) + float64(float64(l.Stagger.shift(c.Y))/2), Y: float64(float64(c.Y) * rowPitch)}
}

// hexagonAt returns the cell whose middle is nearest to a point of the regular plane.
func (l Lattice) hexagonAt(p nav.Vec) nav.Cell {
	inRow := func(row int) nav.Cell {
		return l.turnCell(nav.Cell{X: floor(p.X + 0.5 - float64(float64(l.Stagger.shift(row))/2)), Y: row})
	}
	row := floor(p.Y / rowPitch)
	above, below := inRow(row), inRow(row+1)
	if snap(p.Dist(l.middle(below))-p.Dist(l.middle(above))) < 0 {
		return below
	}
	return above
}

// neighbours returns the six cells round a hexagon.
func (l Lattice) neighbours(c nav.Cell) [6]nav.Cell {
	c = l.turnCell(c)
	left := c.X - 1 + l.Stagger.shift(c.Y)
	cells := [...]nav.Cell{
		{X: c.X - 1, Y: c.Y}, {X: c.X + 1, Y: c.Y},
		{X: left, Y: c.Y - 1}, {X: left + 1, Y: c.Y - 1}, {X: left, Y: c.Y + 1}, {X: left + 1, Y: c.Y + 1},
	}
	for i := range cells {
		cells[i] = l.turnCell(cells[i])
	}
	return cells
}

// hexShape covers the hexagons whose middle is in the outline or near it. So that no wall leaks or
// vanishes, the steps that the outline crosses between other hexagons are fenced.
func (r *Raster) hexShape(line bool) {
	if r.stamps == nil {
		r.stamps = make([]uint32, r.grid.Area.Max.X*r.grid.Area.Max.Y)
	}
	r.stamp++
	reach := lineReach
	if !line {
		reach = areaReach
		r.hexInside()
		r.outline = append(r.outline, r.outline[0])
	} else if r.Fence == nil {
		reach = 0.5 // A road has no gaps where it runs along a side.
	}
	r.alongOutline(func(c nav.Cell, a, b nav.Vec) {
		if middle := r.grid.middle(c); snap(middle.Dist(middle.OnSegment(a, b))) <= reach {
			r.hexagon(c)
		}
	})
	if lo, hi := Bounds(r.outline); !line && !r.Touched && max(hi.X-lo.X, hi.Y-lo.Y) <= 1 { // Too small to reach any middle.
		r.hexagon(r.grid.hexagonAt(lo.Lerp(hi, 0.5)))
	}
	if r.Fence == nil {
		return
	}
	r.alongOutline(func(c nav.Cell, a, b nav.Vec) {
		for _, next := range r.grid.neighbours(c) {
			if !r.stamped(c) && !r.stamped(next) && crosses(a, b, r.grid.middle(c), r.grid.middle(next)) {
				r.fence(c, next)
			}
		}
	})
}

func (r *Raster) hexagon(c nav.Cell) {
	if r.work--; r.Clip.Contains(c) {
		r.stamps[c.Y*r.grid.Area.Max.X+c.X] = r.stamp
		r.run(c.Y, c.X, c.X+1)
	}
}

// stamped reports whether the present shape covers a cell.
func (r *Raster) stamped(c nav.Cell) bool {
	return r.Clip.Contains(c) && r.stamps[c.Y*r.grid.Area.Max.X+c.X] == r.stamp
}

// hexInside covers the hexagons whose middle is inside the outline.
func (r *Raster) hexInside() {
	lo, hi := r.grid.turnCell(r.Clip.Min), r.grid.turnCell(r.Clip.Max)
	r.scan(Box(nav.Vec{Y: 0.5}, nav.Vec{X: 1, Y: 1 / rowPitch}), lo.Y, hi.Y, func(row int, from, to float64) {
		shift := float64(float64(r.grid.Stagger.shift(row)) / 2)
		for x := max(int(math.Ceil(from-shift)), lo.X); x < min(int(math.Ceil(to-shift)), hi.X); x++ {
			r.hexagon(r.grid.turnCell(nav.Cell{X: x, Y: row}))
		}
	})
}

// alongOutline visits, for each segment of the outline, at least the cells of the clip that lie within a step of it.
func (r *Raster) alongOutline(visit func(c nav.Cell, a, b nav.Vec)) {
	lo, hi := r.grid.turnCell(r.Clip.Min), r.grid.turnCell(r.Clip.Max)
	for i := 1; i < len(r.outline) && r.work >= 0; i++ {
		a, b := r.outline[i-1], r.outline[i]
		if a.Y > b.Y {
			a, b = b, a
		}
		for row := max(floor(a.Y/rowPitch), lo.Y); row < min(floor(b.Y/rowPitch)+2, hi.Y); row++ {
			enter, leave := a.X, b.X
			if y := float64(float64(row) * rowPitch); a.Y < b.Y {
				enter, leave = xAt(a, b, max(a.Y, min(y-1, b.Y))), xAt(a, b, max(a.Y, min(y+1, b.Y)))
			}
			r.work -= edgeWork
			for x := max(floor(min(enter, leave))-1, lo.X); x < min(floor(max(enter, leave))+2, hi.X); x++ {
				r.work -= hexWork
				visit(r.grid.turnCell(nav.Cell{X: x, Y: row}), a, b)
			}
		}
	}
}

// crosses reports whether two segments meet. A corner of an outline that lies on a step counts, so that nothing slips through it.
func crosses(a, b, c, d nav.Vec) bool {
	side := func(from, to, p nav.Vec) float64 { return snap(to.Sub(from).Cross(p.Sub(from))) }
	return side(a, b, c)*side(a, b, d) < 0 && side(c, d, a)*side(c, d, b) <= 0
}
