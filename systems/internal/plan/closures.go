package plan

import (
	"math"
	"math/bits"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
)

// bands is how many strips an index of closures has along each axis.
const bands = 256

// closure is an area in which cells were blocked or a link was removed.
type closure struct {
	box
	passing  bool    // an obstacle has moved there,
	velocity nav.Vec // at this
}

// closures is those of one tick, with an index that finds the ones near a stretch of a path, at a cost
// that hardly grows with their number.
type closures struct {
	all    []closure
	bounds box

	sets          []bandSets // for each 64 closures
	origin, scale nav.Vec
}

// bandSets holds, for each axis and band, two sets of closures, a bit for each: those that begin in the band or
// before, and those that end in it or after. A box meets the ones that are in four such sets.
type bandSets struct{ begun, unended [2][bands]uint64 }

func (c *closures) clear() { c.all, c.sets, c.bounds = c.all[:0], c.sets[:0], emptyBox() }

func (c *closures) add(area closure) {
	c.all, c.bounds = append(c.all, area), c.bounds.joined(area.box)
}

// index readies the closures for meeting. Its bands span the given part of the world.
func (c *closures) index(world box) {
	c.sets, c.origin = buffer.Resize(c.sets, (len(c.all)+63)/64), world.lo
	c.scale = nav.Vec{X: bands / (world.hi.X - world.lo.X), Y: bands / (world.hi.Y - world.lo.Y)}
	clear(c.sets)
	for i := range c.all {
		sets, bit := &c.sets[i/64], uint64(1)<<(i%64)
		left, top := c.band(c.all[i].lo)
		right, bottom := c.band(c.all[i].hi)
		sets.begun[0][left] |= bit
		sets.begun[1][top] |= bit
		sets.unended[0][right] |= bit
		sets.unended[1][bottom] |= bit
	}
	for i := range 2 * len(c.sets) {
		begun, unended := &c.sets[i/2].begun[i%2], &c.sets[i/2].unended[i%2]
		for k := 1; k < bands; k++ {
			begun[k] |= begun[k-1]
			unended[bands-1-k] |= unended[bands-k]
		}
	}
}

func (c *closures) band(p nav.Vec) (x, y int) {
	return bandAt((p.X - c.origin.X) * c.scale.X), bandAt((p.Y - c.origin.Y) * c.scale.Y)
}

func bandAt(x float64) int {
	if x > 0 && x < bands {
		return int(x)
	} else if x > 0 {
		return bands - 1
	}
	return 0 // NaN too
}

// next returns the first point from the given one on whose stretch may come within a distance of a closure, or else
// the number of points. It is far faster than to meet each.
func (c *closures) next(points []nav.Vec, first int, distance float64) int {
	if first >= len(points) {
		return first
	}
	pad := c.scale.Scale(distance)
	padX, padY := bandAt(pad.X)+1, bandAt(pad.Y)+1
	var left, top, right, bottom uint8 // of the point before
	for i := max(first-1, 0); i < len(points); i++ {
		x, y := bandAt((points[i].X-c.origin.X)*c.scale.X), bandAt((points[i].Y-c.origin.Y)*c.scale.Y)
		l, t, r, b := uint8(max(x-padX, 0)), uint8(max(y-padY, 0)), uint8(min(x+padX, bands-1)), uint8(min(y+padY, bands-1))
		if i == 0 {
			left, top, right, bottom = l, t, r, b
		}
		// The sets grow from band to band, so joining those of both ends spares a branch on which is the farther.
		for word := range c.sets {
			s := &c.sets[word]
			near := (s.begun[0][right] | s.begun[0][r]) & (s.unended[0][left] | s.unended[0][l]) &
				(s.begun[1][bottom] | s.begun[1][b]) & (s.unended[1][top] | s.unended[1][t])
			for ; near != 0 && i >= first; near &= near - 1 {
				if c.all[64*word+bits.TrailingZeros64(near)].byLine(points[max(i-1, 0)], points[i], distance) {
					return i
				}
			}
		}
		left, top, right, bottom = l, t, r, b
	}
	return len(points)
}

// meeting is how closures lie across a stretch.
type meeting struct {
	found, passing bool // there is one; all are passing
	// The shares of the stretch between which the first of them lies.
	enter, leave float64
	first        *closure
}

// meet finds the closures that come within a distance of a stretch, along both axes.
func (c *closures) meet(from, to nav.Vec, distance float64) (m meeting) {
	// With no branch on the direction, which cannot be predicted.
	middle := nav.Vec{X: float64((from.X + to.X) / 2), Y: float64((from.Y + to.Y) / 2)}
	half := nav.Vec{X: float64(math.Abs(to.X-from.X)/2) + distance, Y: float64(math.Abs(to.Y-from.Y)/2) + distance}
	stretch := box{middle.Sub(half), middle.Add(half)}
	left, top := c.band(stretch.lo)
	right, bottom := c.band(stretch.hi)
	for word := range c.sets {
		sets := &c.sets[word]
		set := sets.begun[0][right] & sets.unended[0][left] & sets.begun[1][bottom] & sets.unended[1][top]
		for ; set != 0; set &= set - 1 {
			area := &c.all[64*word+bits.TrailingZeros64(set)]
			enter, leave := area.grown(distance).clip(from, to)
			if enter > leave {
				continue
			}
			if m.passing = area.passing && (m.passing || !m.found); !m.found || enter < m.enter {
				m.found, m.enter, m.leave, m.first = true, enter, leave, area
			}
		}
	}
	return m
}
