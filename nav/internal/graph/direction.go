package graph

import (
	"image"
	"math/bits"
)

// Dir is one of the eight directions, clockwise from north. Odd ones are diagonal.
type Dir uint8

// The directions. Anywhere is the arrival at a start or over a link, after which any move may follow.
const (
	N Dir = iota
	NE
	E
	SE
	S
	SW
	W
	NW
	Anywhere
)

// Distances are whole numbers, so that equal routes compare equal. A step costs its length times
// two costs of cells, see Rules.Price; 3363/2378 is √2 to seven digits.
const (
	straightLength = 2378
	diagonalLength = 3363

	Straight = 2 * straightLength // one cell of distance
	Diagonal = 2 * diagonalLength // a diagonal step at cost 1
)

// DX returns the step along X: −1, 0 or 1.
func (d Dir) DX() int { return int(0x01a9>>(d&7*2)&3) - 1 }

// DY returns the step along Y: −1, 0 or 1.
func (d Dir) DY() int { return int(0x1a90>>(d&7*2)&3) - 1 }

// From returns the neighbour of a cell in direction d.
func (d Dir) From(p image.Point) image.Point { return image.Pt(p.X+d.DX(), p.Y+d.DY()) }

// Turn returns d turned clockwise by a number of eighths.
func (d Dir) Turn(eighths int) Dir { return (d + Dir(eighths)) & 7 }

// Set returns the set that holds only d.
func (d Dir) Set() Dirs { return 1 << (d & 7) }

// Dirs is a set of directions.
type Dirs uint8

const (
	allDirs  Dirs = 0xff
	axisDirs Dirs = 0x55
)

// Has reports whether d is in the set.
func (s Dirs) Has(d Dir) bool { return s>>(d&7)&1 != 0 }

// First returns the lowest direction of a set that is not empty.
func (s Dirs) First() Dir { return Dir(bits.TrailingZeros8(uint8(s))) & 7 }

// Rest returns the set without its first direction.
func (s Dirs) Rest() Dirs { return s & (s - 1) }

// Toward returns the direction of a step of −1, 0 or 1 along each axis.
func Toward(dx, dy int) Dir { return [...]Dir{NW, N, NE, W, Anywhere, E, SW, S, SE}[3*dy+dx+4] }
