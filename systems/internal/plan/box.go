package plan

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// box is a rectangle in world units.
type box struct{ lo, hi nav.Vec }

func emptyBox() box {
	far := nav.Vec{X: math.Inf(1), Y: math.Inf(1)}
	return box{far, far.Scale(-1)}
}

// include stretches b to hold p. The built-in min and max are several times slower, for NaN's sake.
func (b *box) include(p nav.Vec) {
	if p.X < b.lo.X {
		b.lo.X = p.X
	}
	if p.X > b.hi.X {
		b.hi.X = p.X
	}
	if p.Y < b.lo.Y {
		b.lo.Y = p.Y
	}
	if p.Y > b.hi.Y {
		b.hi.Y = p.Y
	}
}

func (b box) joined(c box) box {
	b.include(c.lo)
	b.include(c.hi)
	return b
}

func (b box) grown(by float64) box {
	return box{nav.Vec{X: b.lo.X - by, Y: b.lo.Y - by}, nav.Vec{X: b.hi.X + by, Y: b.hi.Y + by}}
}

func (b *box) touches(c *box) bool {
	return b.lo.X <= c.hi.X && c.lo.X <= b.hi.X && b.lo.Y <= c.hi.Y && c.lo.Y <= b.hi.Y
}

// clip returns the shares of the way between two points at which it enters and leaves b. The first is
// the greater if it misses b.
func (b box) clip(from, to nav.Vec) (enter, leave float64) {
	enter, leave = 0, 1
	for _, axis := range [...][4]float64{{from.X, to.X, b.lo.X, b.hi.X}, {from.Y, to.Y, b.lo.Y, b.hi.Y}} {
		start, length, lo, hi := axis[0], axis[1]-axis[0], axis[2], axis[3]
		if length < 0 {
			lo, hi = hi, lo
		} else if length == 0 {
			if start < lo || start > hi {
				return 1, 0
			}
			continue
		}
		if share := (lo - start) / length; share > enter {
			enter = share
		}
		if share := (hi - start) / length; share < leave {
			leave = share
		}
	}
	return enter, leave
}

// byLine reports whether the endless line through two points may come within a distance of b, along both axes.
func (b *box) byLine(from, to nav.Vec, distance float64) bool {
	way, size := to.Sub(from), b.hi.Sub(b.lo).Add(nav.Vec{X: 2 * distance, Y: 2 * distance})
	off := way.Cross(b.lo.Add(b.hi).Sub(from.Scale(2)))
	return !(math.Abs(off) > 1.001*size.Dot(nav.Vec{X: math.Abs(way.Y), Y: math.Abs(way.X)}))
}
