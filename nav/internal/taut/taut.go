// Package taut pulls a route of cells tight round the walls that it passes, like a string.
//
// Between two rows a route goes through a door: a stretch of columns that is open in both. The doors, in
// order, make a sleeve, and the funnel algorithm finds the shortest line through it in about one
// pass. The agent is a square, which holds its disc.
package taut

import (
	"math"

	"github.com/archenav/arche-nav/nav/internal/bitmap"
)

// Point is a position in cells.
type Point struct{ X, Y float64 }

// door joins row y to row y+1 in the columns from lo up to hi.
type door struct {
	y, lo, hi int
	down      bool
}

// gate is a horizontal stretch that the middle of the agent must cross.
type gate struct{ y, left, right float64 }

// String is scratch memory for pulling one route at a time. The zero value is ready.
type String struct {
	doors []door
	gates []gate
}

// Reset starts a new route.
func (s *String) Reset() { s.doors = s.doors[:0] }

// Run extends the route from cell (x, y) by a straight or 45° run to cell (toX, toY).
func (s *String) Run(walls *bitmap.Bitmap, x, y, toX, toY int) {
	dx, dy := min(max(toX-x, -1), 1), min(max(toY-y, -1), 1)
	for ; y != toY; x, y = x+dx, y+dy {
		d := door{y: min(y, y+dy), down: dy > 0}
		d.lo, d.hi = walls.Gap(x, d.y)
		// A route that goes back through the door it came by need not go through at all.
		if last := len(s.doors) - 1; last >= 0 && s.doors[last].y == d.y && s.doors[last].lo == d.lo {
			s.doors = s.doors[:last]
		} else {
			s.doors = append(s.doors, d)
		}
	}
}

// Pull appends to dst the corners of the shortest line along the route, then its end. The line keeps
// inset, which is at most half a cell, from the walls. Its ends must lie that far inside the route's
// first and last cell.
func (s *String) Pull(dst []Point, from, to Point, inset float64) []Point {
	// A hair less keeps any two gates, and the ends, on different lines.
	inset -= 1e-7
	s.gates = s.gates[:0]
	for i, d := range s.doors {
		across := inset
		if !d.down {
			across = -inset
		}
		border := float64(d.y + 1)
		entry := gate{border - across, float64(d.lo) + inset, float64(d.hi) - inset}
		switch {
		case i == 0 || s.doors[i-1].down == d.down:
			if i == 0 || d.juts(s.doors[i-1]) {
				s.gates = append(s.gates, entry)
			}
		default:
			// The route turns back, round the wall between this door and the one before.
			last := len(s.gates) - 1
			leave, enter := Point{s.gates[last].right, entry.y}, Point{entry.left, entry.y}
			if d.lo < s.doors[i-1].lo {
				leave.X, enter.X = s.gates[last].left, entry.right
			}
			s.gates = s.gates[:last]
			dst = append(s.funnel(dst, from, leave), enter)
			from, s.gates = enter, s.gates[:0]
		}
		if i+1 == len(s.doors) || s.doors[i+1].down != d.down || d.juts(s.doors[i+1]) {
			s.gates = append(s.gates, gate{border + across, entry.left, entry.right})
		}
	}
	return s.funnel(dst, from, to)
}

// juts reports whether a wall of d stands out past that of its neighbour. Only there can the line bend.
func (d door) juts(neighbour door) bool { return (neighbour.lo-d.lo)|(d.hi-neighbour.hi) < 0 }

// funnel appends the corners of the shortest line through gates that all lead one way, then its end.
func (s *String) funnel(dst []Point, apex, end Point) []Point {
	s.gates = append(s.gates, gate{end.Y, end.X, end.X})
	gates := s.gates
	// The funnel is the range of slopes, X over Y, that passes every gate since the apex.
	low, high, lowGate, highGate := math.Inf(-1), math.Inf(1), 0, 0
	for i := 0; i < len(gates) && len(gates) > 1; i++ {
		perRise := 1 / math.Abs(gates[i].y-apex.Y)
		left, right := (gates[i].left-apex.X)*perRise, (gates[i].right-apex.X)*perRise
		if left > high || right < low {
			if left > high {
				i, apex = highGate, Point{gates[highGate].right, gates[highGate].y}
			} else {
				i, apex = lowGate, Point{gates[lowGate].left, gates[lowGate].y}
			}
			dst = append(dst, apex)
			low, high = math.Inf(-1), math.Inf(1)
			continue
		}
		if left >= low {
			low, lowGate = left, i
		}
		if right <= high {
			high, highGate = right, i
		}
	}
	return append(dst, end)
}
