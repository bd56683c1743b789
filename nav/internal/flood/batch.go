package flood

import (
	"encoding/binary"
	"math/bits"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// batch takes the steps from some cells of a band. It goes direction by direction, so that each loop has few
// values to keep, and no branch that depends on the map but its end. Inlined, the loops would spill registers.
type batch[H Height] struct {
	graph *graph.Graph
	way   graph.Way
	// What a straight and a diagonal step cost, for each unit of the cost of the cell here and of the one there.
	here, there [2]H
	onward      [16]graph.Dirs // by arrival: the further steps that may count at a junction

	cells  [batchCells]bandCell[H]
	costs  [batchCells]uint8
	dirs   [batchCells]uint8
	raised [8 * batchCells]bandCell[H]
	cellAt [batchCells]uint8 // by the slot of a bit of byDirection
}

// slot gives each single bit a number below 64, by a de Bruijn sequence. Counting its zeros would tie each turn
// of a loop to the one before, since that instruction of amd64 also reads its destination.
func slot(bit uint64) uint64 { return bit * 0x03f79d71b4ca8b09 >> 58 }

func (b *batch[H]) begin(g *graph.Graph, way graph.Way) {
	b.graph, b.way = g, way
	for k, d := range [...]graph.Dir{graph.N, graph.NE} {
		b.here[k], b.there[k] = H(g.PriceBy(d, 1, 0, way)), H(g.PriceBy(d, 0, 1, way))
	}
	for d := range graph.Anywhere {
		// On squares, the cell before reaches both cells beside the way back for less.
		if b.onward[d] = ^d.Turn(4).Set(); !g.Hex() {
			b.onward[d] &^= d.Turn(3).Set() | d.Turn(5).Set()
		}
	}
	b.onward[graph.Anywhere] = 0xff
	for bit := range batchCells {
		b.cellAt[slot(1<<bit)] = uint8(bit%8*8 + bit/8)
	}
}

// stepFrom returns the cells that the steps from some others have raised, and the number of steps.
func (b *batch[H]) stepFrom(cells []bandCell[H], heights []H) (raised []bandCell[H], steps int) {
	g, count := b.graph, uint(0)
	copy(b.cells[:], cells)
	if clear(b.dirs[:]); g.Plain() {
		b.choosePlain(len(cells), heights, g.Tiles, &g.Order)
	} else {
		b.choose(len(cells), heights, g.Tiles, &g.Order)
	}
	for k := 0; g.Fences.Ledges > 0 && k < len(cells); k++ {
		if i := int(cells[k].place >> 4); g.Tiles[i].Junction() && cells[k].height == heights[i] {
			b.dirs[k] = uint8(g.MovesBy(i, b.way))
		}
	}
	for d, from := range b.byDirection() {
		if from == 0 {
			continue
		}
		step, here, there := uint32(g.Step[d])<<4|uint32(d), b.here[d&1], b.there[d&1]
		if steps += bits.OnesCount64(from); g.Plain() {
			count = b.takePlain(count, from, step, (here+there)*H(g.LowestCost), heights)
		} else {
			count = b.take(count, from, step, here, there, heights, g.Tiles)
		}
	}
	return b.raised[:count], steps
}

// choose notes the steps that are worth taking from each cell: none if it has been raised since it was listed,
// and else those of the canonical order.
//
//go:noinline
func (b *batch[H]) choose(count int, heights []H, tiles []graph.Tile, order *graph.Order) {
	tiles = tiles[:len(heights)]
	for k := range min(count, batchCells) {
		c := b.cells[k]
		tile, arrival := &tiles[c.place>>4], graph.Dir(c.place&15)
		junction := graph.Dirs(-((uint(tile.JumpMask) + 1) >> 8))
		dirs := (order.Onward(graph.Tile{Open: tile.Open}, arrival) | b.onward[arrival]&junction) & tile.Moves
		b.dirs[k], b.costs[k] = uint8(dirs)&uint8(below(c.height, heights[c.place>>4])-1), tile.Cost
	}
}

// choosePlain is choose on a plain graph.
//
//go:noinline
func (b *batch[H]) choosePlain(count int, heights []H, tiles []graph.Tile, order *graph.Order) {
	tiles = tiles[:len(heights)]
	for k := range min(count, batchCells) {
		c := b.cells[k]
		dirs := order.Onward(graph.Tile{Open: tiles[c.place>>4].Open}, graph.Dir(c.place))
		b.dirs[k] = uint8(dirs) & uint8(below(c.height, heights[c.place>>4])-1)
	}
}

// byDirection returns, for each direction, a bit for each cell that steps in it: bit 8×j+k for cell 8×k+j. That is
// eight transpositions of 8×8 bits at once.
func (b *batch[H]) byDirection() (words [8]uint64) {
	for k := range words {
		words[k] = binary.LittleEndian.Uint64(b.dirs[8*k:])
	}
	swap := func(low, high int, mask uint64) {
		shift := high - low
		differ := (words[low]>>shift ^ words[high]) & mask
		words[low], words[high] = words[low]^differ<<shift, words[high]^differ
	}
	const nibbles, pairs, singles = 0x0f0f0f0f0f0f0f0f, 0x3333333333333333, 0x5555555555555555
	swap(0, 4, nibbles)
	swap(1, 5, nibbles)
	swap(2, 6, nibbles)
	swap(3, 7, nibbles)
	swap(0, 2, pairs)
	swap(1, 3, pairs)
	swap(4, 6, pairs)
	swap(5, 7, pairs)
	swap(0, 1, singles)
	swap(2, 3, singles)
	swap(4, 5, singles)
	swap(6, 7, singles)
	return words
}

// take takes a step from some of the cells. It adds those that this raises to the count so far, and returns that.
//
//go:noinline
func (b *batch[H]) take(count uint, from uint64, step uint32, here, there H, heights []H, tiles []graph.Tile) uint {
	tiles = tiles[:len(heights)]
	for ; from != 0; from &= from - 1 {
		k := b.cellAt[slot(from&-from)] % batchCells
		place := b.cells[k].place&^15 + step
		height := b.cells[k].height - here*H(b.costs[k]) - there*H(tiles[place>>4].Cost)
		old := heights[place>>4]
		heights[place>>4], b.raised[count%(8*batchCells)] = max(old, height), bandCell[H]{height, place}
		count += uint(below(old, height))
	}
	return count
}

// takePlain is take for a step that costs the same everywhere.
//
//go:noinline
func (b *batch[H]) takePlain(count uint, from uint64, step uint32, cost H, heights []H) uint {
	for ; from != 0; from &= from - 1 {
		c := b.cells[b.cellAt[slot(from&-from)]%batchCells]
		place, height := c.place&^15+step, c.height-cost
		old := heights[place>>4]
		heights[place>>4], b.raised[count%(8*batchCells)] = max(old, height), bandCell[H]{height, place}
		count += uint(below(old, height))
	}
	return count
}

// below is 1 if a < b, and 0 otherwise.
func below[H Height](a, b H) int { return int(uint64(int64(a)-int64(b)) >> 63) }
