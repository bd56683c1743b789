package nav

// A block is 4×4 cells. Smaller ones overlap too few cache misses, and larger ones fetch too much in vain.
const blockShift = 2

// fetchedBlocks is the blocks whose tables a search over rough ground has read lately. Such a search touches most
// cells of the ground that it covers, each in a cache line of its own. Reading a block's at once overlaps the waits.
type fetchedBlocks [1024]packedCell

func (b *fetchedBlocks) slot(at packedCell) (slot *packedCell, block packedCell) {
	const inBlock = (1<<blockShift - 1) * (1<<15 | 1)
	return &b[at>>(15+blockShift)&31<<5|at>>blockShift&31], at | inBlock
}

func (b *fetchedBlocks) has(at packedCell) bool {
	slot, block := b.slot(at)
	return *slot == block
}

// fetchBlock loads the block of a cell into the cache. Go has no instruction for that, so it sums its entries up.
func (f *Finder) fetchBlock(at packedCell) {
	slot, block := f.blocks.slot(at)
	*slot = block
	cs, h, last := f.space, &f.estimate, block.cell()
	left, right := last.X+1-1<<blockShift, min(last.X, cs.Width-1)
	var sum int32
	for y := last.Y + 1 - 1<<blockShift; y <= min(last.Y, cs.Height-1); y++ {
		first, end := cs.Index(left, y), cs.Index(right, y)+1
		for k := first << h.shift; k < min(end<<h.shift, len(h.distances)); k += 2 {
			sum += h.distances[k][0]
		}
		sum += int32(f.nodes.states[first]) + int32(f.nodes.states[end-1]) + int32(cs.Tiles[first].Cost)
		if f.progress.jumps {
			sum += int32(cs.Jumps[first][0] + cs.Jumps[end-1][0])
		}
	}
	f.fetched += int16(sum)
}

// prefetch loads the jumps of cell i into the cache.
func (f *Finder) prefetch(i int) { f.fetched += f.space.Jumps[i][0] }

// fetchEnds loads what every search reads first of its two ends, so that those cache misses overlap.
func (f *Finder) fetchEnds(from, to Cell) {
	cs, table := f.space, f.grid.tables.landmarks
	if len(f.nodes.states) != len(cs.Tiles) || !f.grid.contains(from) || !f.grid.contains(to) || !table.AnyValid() {
		return
	}
	a, b := cs.index(from), cs.index(to)
	f.fetched += cs.Jumps[a][0] + cs.Jumps[b][0] + int16(table.Of(a)[0][0]+table.Of(b)[0][0]) + int16(f.nodes.states[a]+f.nodes.states[b])
}

// fetchLine loads the jumps of some cells along a line, from cell i on, and returns of how many. Each jump point of
// a sweep is known only from the one before, but they tend to lie close together.
func (f *Finder) fetchLine(i, step int) int {
	const cells = 8
	jumps, sum := f.space.Jumps, f.fetched
	for k := 0; k < cells && uint(i) < uint(len(jumps)); k, i = k+1, i+step {
		sum += jumps[i][0]
	}
	f.fetched = sum
	return cells
}
