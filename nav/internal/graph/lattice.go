package graph

import "image"

// Lattice is how cells adjoin. Hexagons are in offset coordinates, where a cell's six neighbours lie in six
// of the eight directions; which six depends on whether its row or column is shifted.
type Lattice uint8

// The lattices. The named rows or columns of hexagons are shifted right or down by half a cell.
const (
	EightWay Lattice = iota
	FourWay
	OddRows
	EvenRows
	OddColumns
	EvenColumns
)

// Hex reports whether the cells are hexagons.
func (l Lattice) Hex() bool { return l >= OddRows }

// Columns reports whether the cells are hexagons in shifted columns.
func (l Lattice) Columns() bool { return l >= OddColumns }

// Shift is 1 for a hexagon whose row or column is shifted, and 0 for any other hexagon.
func (l Lattice) Shift(p image.Point) int {
	if l.Columns() {
		return (p.X ^ int(l)) & 1
	}
	return (p.Y ^ int(l)) & 1
}

// Around returns the directions of the cells that touch one.
func (l Lattice) Around(p image.Point) Dirs {
	const ne, se, sw, nw = 1 << NE, 1 << SE, 1 << SW, 1 << NW
	switch {
	case !l.Hex():
		return allDirs
	case l.Columns():
		return axisDirs | [...]Dirs{ne | nw, se | sw}[l.Shift(p)&1]
	}
	return axisDirs | [...]Dirs{nw | sw, ne | se}[l.Shift(p)&1]
}

// Sides returns the directions of the cells that share a side with one.
func (l Lattice) Sides(p image.Point) Dirs {
	if l.Hex() {
		return l.Around(p)
	}
	return axisDirs
}

// Doubled returns where a hexagon lies: along its row or column in half cells, and across in rows or columns.
func (l Lattice) Doubled(p image.Point) (along, across int) {
	if l.Columns() {
		return 2*p.Y + l.Shift(p), p.X
	}
	return 2*p.X + l.Shift(p), p.Y
}

// HexSteps returns the steps between hexagons that lie so far apart in doubled coordinates.
func HexSteps(along, across int) int { return max(across, (along+across)>>1) }

// Steps returns the fewest steps between two cells on open ground.
func (l Lattice) Steps(a, b image.Point) int {
	switch {
	case l.Hex():
		along, across := l.between(a, b)
		return HexSteps(abs(along), abs(across))
	case l == FourWay:
		return abs(b.X-a.X) + abs(b.Y-a.Y)
	}
	return max(abs(b.X-a.X), abs(b.Y-a.Y))
}

func (l Lattice) between(a, b image.Point) (along, across int) {
	along, across = l.Doubled(b)
	fromAlong, fromAcross := l.Doubled(a)
	return along - fromAlong, across - fromAcross
}

// Gap returns a number that grows with the straight line between two cells: a multiple of its square.
func (l Lattice) Gap(a, b image.Point) int {
	if !l.Hex() {
		return l.LeastGap(b.X-a.X, b.Y-a.Y)
	}
	along, across := l.between(a, b)
	return along*along + 3*across*across
}

// LeastGap returns the least Gap between cells that are so many columns and rows apart.
func (l Lattice) LeastGap(dx, dy int) int {
	if !l.Hex() {
		return dx*dx + dy*dy
	}
	if l.Columns() {
		dx, dy = dy, dx
	}
	along := max(2*abs(dx)-1, 0)
	return along*along + 3*dy*dy
}

// Leg is some steps with one heading: the direction in which they lead in the world.
type Leg struct {
	Heading Dir
	Steps   int
}

// Legs returns the two legs that every shortest line between two cells is a mix of, on hexagons or eight ways.
func (l Lattice) Legs(a, b image.Point) [2]Leg {
	if !l.Hex() {
		dx, dy := b.X-a.X, b.Y-a.Y
		straight := Toward(sign(dx), 0)
		if abs(dy) > abs(dx) {
			straight = Toward(0, sign(dy))
		}
		return [2]Leg{{straight, abs(abs(dx) - abs(dy))}, {Toward(sign(dx), sign(dy)), min(abs(dx), abs(dy))}}
	}
	heading := func(along, across int) Dir {
		if l.Columns() {
			return Toward(across, along)
		}
		return Toward(along, across)
	}
	along, across := l.between(a, b)
	if abs(along) >= abs(across) {
		return [2]Leg{{heading(sign(along), 0), (abs(along) - abs(across)) / 2}, {heading(sign(along), sign(across)), abs(across)}}
	}
	return [2]Leg{{heading(1, sign(across)), (abs(across) + along) / 2}, {heading(-1, sign(across)), (abs(across) - along) / 2}}
}

// Course returns the direction of the step from a cell that has a heading.
func (l Lattice) Course(p image.Point, heading Dir) Dir {
	switch {
	case l.Around(p).Has(heading):
		return heading
	case l.Columns():
		return Toward(heading.DX(), 0)
	}
	return Toward(0, heading.DY())
}

func abs(x int) int { return max(x, -x) }

func sign(x int) int { return min(max(x, -1), 1) }
