package seal

import (
	"math/bits"

	"github.com/archenav/arche-nav/nav"
)

// side is that of a block, in cells.
const side = 8

// block is a square of cells. Each word holds a bit for each, in reading order.
type block struct {
	lifted uint64 // its cover is about to go
	shut   uint64 // it is about to be blocked; once read is set, or it is now
	room   uint64 // the mover fits there, once measured is set
	linked uint64 // a link leads to it
	joined uint64 // a route leads from it to a goal,
	fresh  uint64 // and the steps into it have yet to be followed

	bars           int32 // 1 + its index in Trial.bars, once that is known
	read, measured bool
}

// bars holds, by direction, the cells of a block that fences bar the step into from there.
type bars [directions]uint64

const directions = 9

func direction(to, from nav.Cell) int { return 3*(from.Y-to.Y+1) + from.X - to.X + 1 }

// corner returns the first cell of a cell's block.
func corner(c nav.Cell) nav.Cell { return nav.Cell{X: c.X &^ (side - 1), Y: c.Y &^ (side - 1)} }

func place(c nav.Cell) int  { return c.Y&(side-1)*side + c.X&(side-1) }
func bit(c nav.Cell) uint64 { return 1 << place(c) }

// first returns the first of some cells of the block at a corner.
func first(cells uint64, at nav.Cell) nav.Cell {
	i := bits.TrailingZeros64(cells)
	return nav.Cell{X: at.X + i%side, Y: at.Y + i/side}
}

func square(at nav.Cell, width int) nav.Rect {
	return nav.Rect{Min: at, Max: nav.Cell{X: at.X + width, Y: at.Y + width}}
}

// mask returns the cells of a rectangle in the block at a corner.
func mask(r nav.Rect, at nav.Cell) (cells uint64) {
	r = r.Intersect(square(at, side))
	for y := r.Min.Y; y < r.Max.Y; y++ {
		cells |= (1<<(r.Max.X-r.Min.X) - 1) * bit(nav.Cell{X: r.Min.X, Y: y})
	}
	return cells
}

func (t *Trial) block(c nav.Cell) *block { return &t.blocks[c.Y/side*t.across+c.X/side] }

// openCells returns those of the block at a corner, which may lie off the grid.
func (t *Trial) openCells(at nav.Cell) uint64 {
	if !t.bounds.Contains(at) {
		return 0
	}
	b := t.block(at)
	if !b.read {
		var blocked uint64
		for y := range side {
			for x := range side {
				var one uint64
				if t.grid.Blocked(nav.Cell{X: at.X + x, Y: at.Y + y}) {
					one = 1
				}
				blocked = blocked>>1 | one<<63
			}
		}
		for covers := blocked & b.lifted; covers != 0; covers &= covers - 1 {
			if c := first(covers, at); !t.grid.Wall(c) {
				blocked &^= bit(c)
			}
		}
		b.shut, b.read = b.shut|blocked, true
	}
	return ^b.shut
}

// room returns the cells of the block at a corner where the mover's whole square is open.
func (t *Trial) room(at nav.Cell) uint64 {
	if !t.bounds.Contains(at) {
		return 0
	}
	b := t.block(at)
	if !b.measured {
		if b.room, b.measured = t.openCells(at), true; t.width > 1 && b.room != 0 {
			b.room = t.erode(at)
		}
	}
	return b.room
}

// erode is room for a mover that is wider than a cell.
func (t *Trial) erode(at nav.Cell) (room uint64) {
	// The rows hold all blocks that the squares touch, side by side.
	const mostBlocks = 2*nav.MaxRadius/side + 2
	var rows [mostBlocks * side]uint64
	from := nav.Cell{X: at.X - t.width/2, Y: at.Y - t.width/2}
	base, span := corner(from), side+t.width-1
	for y := 0; base.Y+y < from.Y+span; y += side {
		for x := 0; base.X+x < from.X+span; x += side {
			open := t.openCells(nav.Cell{X: base.X + x, Y: base.Y + y})
			for row := range side {
				rows[y+row] |= open >> (row * side) & (1<<side - 1) << x
			}
		}
	}
	for y := range side {
		all := ^uint64(0)
		for _, row := range rows[from.Y-base.Y+y:][:t.width] {
			all &= row
		}
		for done := 1; done < t.width; done *= 2 {
			all &= all >> min(done, t.width-done)
		}
		room |= all >> (from.X - base.X) & (1<<side - 1) << (y * side)
	}
	return room
}

// barsOf returns those of the block at a corner.
func (t *Trial) barsOf(at nav.Cell) *bars {
	b := t.block(at)
	if b.bars == 0 {
		reach := t.width/2 + 1
		around := square(nav.Cell{X: at.X - reach, Y: at.Y - reach}, side+2*reach)
		if b.bars = 1; t.grid.Fenced(around) {
			t.bars = append(t.bars, t.findBars(at, around, reach))
			b.bars = int32(len(t.bars))
		}
	}
	return &t.bars[b.bars-1]
}

// findBars reads the fences round a block. Where one may bar more than its own step, the grid tells which.
func (t *Trial) findBars(at nav.Cell, around nav.Rect, reach int) (barred bars) {
	var near uint64
	for fence := range t.grid.Fences(around) {
		if t.width > 1 || t.squeeze {
			near |= mask(square(nav.Cell{X: fence.From.X - reach, Y: fence.From.Y - reach}, 2*reach+1), at)
		} else if corner(fence.To) == at {
			barred[direction(fence.To, fence.From)] |= bit(fence.To)
		}
	}
	for d := range barred {
		barred[d] |= near
	}
	var steps [directions]nav.Cell
	for near &= t.room(at); near != 0; near &= near - 1 {
		to := first(near, at)
		for _, from := range t.grid.AppendStepsInto(steps[:0], to, t.radius, t.fits) {
			barred[direction(to, from)] &^= bit(to)
		}
	}
	return barred
}
