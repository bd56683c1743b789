package graph

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/work"
)

// What the parts of a repair cost, in grains.
const (
	tileGrains  = 5 // to classify a cell
	fillGrains  = 7 // for a cell in each of the two passes over the whole table
	lineGrains  = 8 // to start on a line
	entryGrains = 8 // for each entry of a line, which seldom lies in the cache

	hexTileGrains, hexEntryGrains = 15, 14 // the same on hexagons
)

// Edit is an area in which costs, fences or links have changed.
type Edit struct {
	Area image.Rectangle
	// Shortens says that some route may have become cheaper.
	Shortens bool
	// Cover says that only covers have changed, and Link that only links have.
	Cover, Link bool
}

// flip is a cell whose run in direction dir has gained or lost its jump point.
type flip struct {
	cell int32
	dir  Dir
}

// retiling is a cell whose tile has changed, and the directions in which it has.
type retiling struct {
	cell            int32
	moves, jumpMask Dirs
}

// repair is how far Repair has got.
type repair struct {
	steps   work.Steps
	retiled []retiling // by area, in reading order
	flipped []flip
	// scattered is how many more entries may be repaired line by line. Below zero, the orderly passes
	// over the whole table are faster.
	scattered int
}

// Repair derives moves and jump distances from the costs and links, which have changed only in the
// given edits. It reports whether it has finished; if not, call it again with the same edits.
func (g *Graph) Repair(edits []Edit, m *work.Meter) bool {
	r := &g.repair
	s := &r.steps
	around := func(i int) image.Rectangle { return edits[i].Area.Inset(-1).Intersect(g.Bounds()) }
	lines := func(dirs Dirs) bool {
		for ; dirs != 0; dirs = dirs.Rest() {
			d := dirs.First()
			if !s.Each(r.ifScattered((len(r.retiled)+tilesPerStep-1)/tilesPerStep), func(k int) int { return g.repairTiles(k, d) }) {
				return false
			}
		}
		return true
	}
	if !(s.Resume(m) && s.Do(func() int { return g.beginRepair(edits) }) && s.Bands(len(edits), around, g.classify)) {
		return false
	}
	if g.Hex() {
		return g.repairHexagons(len(edits), around) && s.Finish()
	}
	return lines(g.Legal&^g.Sweeps) && lines(g.Sweeps) && // runs come first, since sweeps are made from them
		s.Each(r.ifScattered((len(r.flipped)+flipsPerStep-1)/flipsPerStep), g.repairBranches) &&
		s.Each(2*g.Height-r.ifScattered(2*g.Height), g.fillPass) &&
		s.Finish()
}

func (r *repair) ifScattered(count int) int {
	if r.scattered < 0 {
		return 0
	}
	return count
}

func (g *Graph) beginRepair(edits []Edit) (grains int) {
	// The least that a cell of an edit costs line by line, as a multiple of its cost in the passes.
	const dearer = 8
	g.sumUp()
	r := &g.repair
	r.retiled, r.flipped, r.scattered = r.retiled[:0], r.flipped[:0], len(g.Tiles)+1024
	least := 0
	for _, edit := range edits {
		if least += dearer * work.Cells(edit.Area.Inset(-1)); least > r.scattered || edit.Area == g.Bounds() {
			r.scattered = -1
			break
		}
	}
	return len(g.costCounts)
}

// tilesPerStep is how many changed tiles one step of a repair takes, each of which may start a long line.
const tilesPerStep = 16

// noteTile lists a cell whose tile is about to be replaced, unless the whole table is to be filled.
func (r *repair) noteTile(i int, old, fresh Tile) {
	if moves, jumpMask := old.Moves^fresh.Moves, old.JumpMask^fresh.JumpMask; moves|jumpMask != 0 && r.scattered >= 0 {
		r.retiled = append(r.retiled, retiling{int32(i), moves, jumpMask})
	}
}

// repairTiles repairs the lines in direction d through the kth share of the changed tiles. Those ahead go
// first, so that a line is seldom repaired twice.
func (g *Graph) repairTiles(k int, d Dir) (grains int) {
	retiled, step := g.repair.retiled, g.Step[d&7]
	for n := k * tilesPerStep; n < min((k+1)*tilesPerStep, len(retiled)); n++ {
		tile := retiled[n]
		if step > 0 {
			tile = retiled[len(retiled)-1-n]
		}
		if tile.moves.Has(d) {
			grains += g.repairLine(int(tile.cell), d)
		}
		if tile.jumpMask.Has(d) {
			grains += g.repairLine(int(tile.cell)-step, d)
		}
	}
	return grains + tilesPerStep
}

// flipsPerStep is how many flips one step of a repair takes.
const flipsPerStep = 64

// repairBranches repairs the two sweeps from which each run branches off, for the kth share of the flips. Most of
// them branched there before and still do. The first loop finds the others, and has no branch that would keep
// its cache misses from overlapping.
func (g *Graph) repairBranches(k int) (grains int) {
	flips := g.repair.flipped[k*flipsPerStep:]
	flips = flips[:min(len(flips), flipsPerStep)]
	var stale [2 * flipsPerStep]flip
	n := 0
	for _, f := range flips {
		i, left, right := int(f.cell), f.dir.Turn(-g.Branch)&7, f.dir.Turn(g.Branch)&7
		here, a, b := &g.Jumps[i], i-g.Step[left], i-g.Step[right]
		stale[n] = flip{int32(a), left}
		n += mayChange(g.Jumps[a][left], here[f.dir&7], here[left.Turn(-g.Branch)&7])
		stale[n] = flip{int32(b), right}
		n += mayChange(g.Jumps[b][right], here[f.dir&7], here[right.Turn(g.Branch)&7])
	}
	for _, f := range stale[:n] {
		grains += g.repairLine(int(f.cell), f.dir)
	}
	return grains + entryGrains*len(flips)
}

// mayChange returns 0 if a sweep's entry is sure to agree with the two runs from the next cell, and else 1.
func mayChange(entry, run, other int16) int {
	stops, branches := uint32(int32(uint16(entry^1))-1)>>31, uint32(-int32(run)|-int32(other))>>31
	return int(stops ^ branches)
}

// repairLine recomputes the entries for direction d from cell i backwards, until one is unchanged.
func (g *Graph) repairLine(i int, d Dir) (grains int) {
	r := &g.repair
	if r.scattered < 0 {
		return lineGrains
	}
	entries := 0
	if g.Sweeps.Has(d) {
		entries = g.repairSweep(i, d&7)
	} else {
		entries = g.repairRun(i, d&7)
	}
	r.scattered -= entries
	return lineGrains + entries*entryGrains
}

// repairSweep is repairLine for a sweep. It returns the number of entries that it has looked at.
func (g *Graph) repairSweep(i int, d Dir) (entries int) {
	step, left, right := g.Step[d], d.Turn(-g.Branch)&7, d.Turn(g.Branch)&7
	tiles, jumps := g.Tiles, g.Jumps
	nextTile, next := tiles[i+step], &jumps[i+step]
	for entries = 1; ; entries, i = entries+1, i-step {
		tile, entry := tiles[i], &jumps[i]
		fresh := jump(d, tile, nextTile, next[d], max(next[left], next[right]) > 0)
		if fresh == entry[d] {
			return entries
		}
		entry[d], nextTile, next = fresh, tile, entry
	}
}

// repairRun is the same for a run, and lists the cells that flip. It takes a stretch between two jump points or
// walls at a time, on which the entries only count up, and either all flip or none.
func (g *Graph) repairRun(i int, d Dir) (entries int) {
	step, tiles, jumps, r := g.Step[d], g.Tiles, g.Jumps, &g.repair
	for {
		fresh, old := jump(d, tiles[i], tiles[i+step], jumps[i+step][d], false), jumps[i][d]
		if entries++; fresh == old {
			return entries
		}
		end := countUp(tiles, jumps, i, step, d, fresh)
		for at := i; at != end && (fresh > 0) != (old > 0); at -= step {
			r.flipped = append(r.flipped, flip{int32(at), d})
		}
		entries, i = entries+(i-end)/step-1, end
	}
}

// countUp writes an entry, and those behind it that only count on from it and differ from what they were in the
// same way. It returns the first cell that it has not written.
func countUp(tiles []Tile, jumps [][8]int16, i, step int, d Dir, fresh int16) int {
	d &= 7
	bit, old := d.Set(), jumps[i][d]
	rise, oldRise := (fresh-1)>>15|1, (old-1)>>15|1
	for {
		jumps[i][d] = fresh
		behind := i - step
		if fresh, old = fresh+rise, old+oldRise; (tiles[i].JumpMask|^tiles[behind].Moves)&bit != 0 || jumps[behind][d] != old {
			return behind
		}
		i = behind
	}
}
