// Package bitmap stores one bit a cell, so that a row of walls is scanned 64 cells at a time.
package bitmap

import (
	"math/bits"
	"slices"
)

// Bitmap is a rectangle of bits. Callers keep coordinates inside it, except where a method says otherwise.
type Bitmap struct {
	width, height, stride int
	words                 []uint64
}

// New returns a bitmap with every bit clear.
func New(width, height int) Bitmap {
	// Each row ends in a set bit, which stops scans at the edge.
	b := Bitmap{width: width, height: height, stride: width/64 + 1}
	b.words = make([]uint64, b.stride*height)
	for y := range height {
		b.Set(width, y, true)
	}
	return b
}

// Get returns a bit. Everything outside the bitmap is set.
func (b *Bitmap) Get(x, y int) bool {
	return uint(x) >= uint(b.width) || uint(y) >= uint(b.height) || b.words[y*b.stride+x>>6]>>(x&63)&1 != 0
}

// Set sets or clears a bit.
func (b *Bitmap) Set(x, y int, on bool) {
	if word := &b.words[y*b.stride+x>>6]; on {
		*word |= 1 << (x & 63)
	} else {
		*word &^= 1 << (x & 63)
	}
}

// SetWord sets 64 bits of row y, from column 64×word on. Those past the row's end must be set.
func (b *Bitmap) SetWord(word, y int, to uint64) { b.words[y*b.stride+word] = to }

// NextSet returns the first set bit of row y from x to last, or a value above last.
func (b *Bitmap) NextSet(x, last, y int) int { return b.next(x, last, y, 0) }

// NextClear returns the first clear bit of row y from x to last, or a value above last.
func (b *Bitmap) NextClear(x, last, y int) int { return b.next(x, last, y, ^uint64(0)) }

// PrevSet returns the first set bit of row y from x down to first, or a value below first.
func (b *Bitmap) PrevSet(x, first, y int) int { return b.prev(x, first, y, 0) }

// PrevClear returns the first clear bit of row y from x down to first, or a value below first.
func (b *Bitmap) PrevClear(x, first, y int) int { return b.prev(x, first, y, ^uint64(0)) }

func (b *Bitmap) next(x, last, y int, invert uint64) int {
	for ; x <= last; x = x | 63 + 1 {
		if word := (b.words[y*b.stride+x>>6] ^ invert) >> (x & 63); word != 0 {
			return x + bits.TrailingZeros64(word)
		}
	}
	return x
}

func (b *Bitmap) prev(x, first, y int, invert uint64) int {
	for ; x >= first; x = x&^63 - 1 {
		if word := (b.words[y*b.stride+x>>6] ^ invert) << (^x & 63); word != 0 {
			return x - bits.LeadingZeros64(word)
		}
	}
	return x
}

// Any reports whether a bit is set in the columns from left to right of the rows from top to bottom, or
// whether any of those lies outside the bitmap.
func (b *Bitmap) Any(left, top, right, bottom int) bool {
	if left < 0 || top < 0 || right >= b.width || bottom >= b.height {
		return true
	}
	if top > bottom {
		return false
	}
	for ; left <= right; left = left | 63 + 1 {
		words, sum := b.words[top*b.stride+left>>6:bottom*b.stride+left>>6+1], uint64(0)
		for i := 0; uint(i) < uint(len(words)); i += b.stride {
			sum |= words[i]
		}
		if sum >>= left & 63; sum != 0 && left+bits.TrailingZeros64(sum) <= right {
			return true
		}
	}
	return false
}

// Span is the columns from Lo up to Hi.
type Span struct{ Lo, Hi int32 }

// Gaps fills spans for a run from (x, y) in steps of (dx, dy), where dy is not 0. Each is the columns
// round the step's first cell, from left to right at most, that are clear in both of its rows.
func (b *Bitmap) Gaps(spans []Span, x, y, dx, dy, left, right int) {
	words, row, step := b.words, y*b.stride, dy*b.stride
	for k := range spans {
		at := row + x>>6
		both := words[at] | words[at+step]
		hi, ahead := x, both>>(x&63)
		for i := at + 1; ahead == 0 && hi|63 < right; i++ {
			hi, ahead = hi|63+1, words[i]|words[i+step]
		}
		lo, behind := x, both<<(^x&63)
		for i := at - 1; behind == 0 && lo&^63 > left; i-- {
			lo, behind = lo&^63-1, words[i]|words[i+step]
		}
		spans[k] = Span{int32(max(lo+1-bits.LeadingZeros64(behind), left)), int32(min(hi+bits.TrailingZeros64(ahead), right+1))}
		x, row = x+dx, row+step
	}
}

// Grown returns 64 bits of row y, from column 64×word on, as they would be if each were set wherever any
// is in the square of the given size round it. The square reaches size/2 up and to the left, and has
// at most 64 bits a side. Everything outside the bitmap counts as set.
func (b *Bitmap) Grown(word, y, size int) uint64 {
	top := y - size/2
	if top < 0 || top+size > b.height {
		return ^uint64(0)
	}
	column := func(word int) (sum uint64) {
		if uint(word) >= uint(b.stride) {
			return ^uint64(0)
		}
		for row := top; row < top+size; row++ {
			sum |= b.words[row*b.stride+word]
		}
		if word == b.stride-1 {
			sum |= ^uint64(0) << (b.width & 63)
		}
		return sum
	}
	left, here, right := column(word-1), column(word), column(word+1)
	grown := here
	for n := 1; n <= size/2; n++ {
		grown |= here<<n | left>>(64-n)
	}
	for n := 1; n < size-size/2; n++ {
		grown |= here>>n | right<<(64-n)
	}
	return grown
}

// NextClearGrown is NextClear in the bitmap that Grown describes.
func (b *Bitmap) NextClearGrown(x, last, y, size int) int {
	if size == 1 {
		return b.NextClear(x, last, y)
	}
	for ; x <= last; x = x | 63 + 1 {
		if word := ^b.Grown(x>>6, y, size) >> (x & 63); word != 0 {
			return x + bits.TrailingZeros64(word)
		}
	}
	return x
}

// PrevClearGrown is PrevClear in the bitmap that Grown describes.
func (b *Bitmap) PrevClearGrown(x, first, y, size int) int {
	if size == 1 {
		return b.PrevClear(x, first, y)
	}
	for ; x >= first; x = x&^63 - 1 {
		if word := ^b.Grown(x>>6, y, size) << (^x & 63); word != 0 {
			return x - bits.LeadingZeros64(word)
		}
	}
	return x
}

// Equal reports whether two bitmaps have the same size and bits.
func (b *Bitmap) Equal(other *Bitmap) bool {
	return b.width == other.width && slices.Equal(b.words, other.words)
}

// Clone returns a copy that shares no memory with b.
func (b *Bitmap) Clone() Bitmap {
	clone := *b
	clone.words = slices.Clone(b.words)
	return clone
}
