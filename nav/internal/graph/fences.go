package graph

import (
	"image"
	"math/bits"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/bitmap"
)

// Fences holds, for each cell, the sides by which it cannot be left. It takes no memory until the first.
type Fences struct {
	Count  int // of closed steps
	Ledges int // of those whose opposite is open

	size   image.Point
	closed []Dirs
	marked bitmap.Bitmap // the cells that have any
}

// NewFences returns the fences of a grid that has none.
func NewFences(width, height int) Fences { return Fences{size: image.Pt(width, height)} }

// Clone returns a copy that shares no memory with f.
func (f *Fences) Clone() Fences {
	clone := *f
	clone.closed, clone.marked = slices.Clone(f.closed), f.marked.Clone()
	return clone
}

// Closed returns the closed sides of a cell, and none outside the grid.
func (f *Fences) Closed(p image.Point) Dirs {
	if f.Count == 0 || uint(p.X) >= uint(f.size.X) || uint(p.Y) >= uint(f.size.Y) {
		return 0
	}
	return f.closed[p.Y*f.size.X+p.X]
}

// Set sets the closed sides of a cell of the grid.
func (f *Fences) Set(p image.Point, closed Dirs) {
	old := f.Closed(p)
	if old == closed {
		return
	}
	if f.closed == nil {
		f.closed, f.marked = make([]Dirs, f.size.X*f.size.Y), bitmap.New(f.size.X, f.size.Y)
	}
	for dirs := old ^ closed; dirs != 0; dirs = dirs.Rest() {
		if d := dirs.First(); closed.Has(d) == f.Closed(d.From(p)).Has(d.Turn(4)) {
			f.Ledges--
		} else {
			f.Ledges++
		}
	}
	f.Count += bits.OnesCount8(uint8(closed)) - bits.OnesCount8(uint8(old))
	f.closed[p.Y*f.size.X+p.X] = closed
	f.marked.Set(p.X, p.Y, closed != 0)
}

// In calls yield with the cells of an area that have closed sides, in reading order, until it returns false.
// It reports whether it got through.
func (f *Fences) In(area image.Rectangle, yield func(image.Point, Dirs) bool) bool {
	if f.Count == 0 {
		return true
	}
	first, last := max(area.Min.X, 0), min(area.Max.X, f.size.X)-1
	for y := max(area.Min.Y, 0); y < min(area.Max.Y, f.size.Y); y++ {
		for x := f.marked.NextSet(first, last, y); x <= last; x = f.marked.NextSet(x+1, last, y) {
			if !yield(image.Pt(x, y), f.closed[y*f.size.X+x]) {
				return false
			}
		}
	}
	return true
}

// Any reports whether a cell of an area has a closed side.
func (f *Fences) Any(area image.Rectangle) bool {
	return !f.In(area, func(image.Point, Dirs) bool { return false })
}

// Across returns the directions in which a block of squares cannot move as one.
func (f *Fences) Across(block image.Rectangle) (closed Dirs) {
	f.In(block, func(_ image.Point, sides Dirs) bool { closed |= sides; return true })
	return closed
}

// Splits reports whether a fence that is closed both ways runs through a block of squares.
func (f *Fences) Splits(block image.Rectangle) bool {
	return !f.In(block, func(p image.Point, sides Dirs) bool {
		east := sides.Has(E) && p.X+1 < block.Max.X && f.Closed(E.From(p)).Has(W)
		south := sides.Has(S) && p.Y+1 < block.Max.Y && f.Closed(S.From(p)).Has(N)
		return !east && !south
	})
}

// Narrow cuts a span of columns round x down to those in which a line can cross from row y to row y+dy,
// with no fence along the way or between the columns.
func (f *Fences) Narrow(span bitmap.Span, x, y, dy int) bitmap.Span {
	lo, hi := int(span.Lo), int(span.Hi)
	for _, row := range [...]int{y, y + dy} {
		f.In(image.Rect(lo, row, hi, row+1), func(p image.Point, sides Dirs) bool {
			part := func(border int) {
				if border <= x {
					lo = max(lo, border)
				} else {
					hi = min(hi, border)
				}
			}
			across := row == y && p.X != x && sides.Has(Toward(0, dy))
			if across || sides.Has(W) {
				part(p.X)
			}
			if across || sides.Has(E) {
				part(p.X + 1)
			}
			return p.X < hi
		})
	}
	return bitmap.Span{Lo: int32(lo), Hi: int32(hi)}
}
