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
		s.Each(r.ifScattered(len(r.flipped)), func(k int) int { return g.repairBranches(r.flipped[k]) }) &&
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

// repairBranches repairs the two sweeps from which a run branches off.
func (g *Graph) repairBranches(f flip) (grains int) {
	for _, d := range [...]Dir{f.dir.Turn(-g.Branch), f.dir.Turn(g.Branch)} {
		grains += g.repairLine(int(f.cell)-g.Step[d], d)
	}
	return grains
}

// repairLine recomputes the entries for direction d from cell i backwards, until one is unchanged.
func (g *Graph) repairLine(i int, d Dir) (grains int) {
	r := &g.repair
	if r.scattered < 0 {
		return lineGrains
	}
	step, sweeps := g.Step[d&7], g.Sweeps.Has(d)
	left, right := d.Turn(-g.Branch), d.Turn(g.Branch)
	tiles, jumps := g.Tiles, g.Jumps
	nextTile, next := tiles[i+step], &jumps[i+step]
	for n := 1; ; n, i = n+1, i-step {
		tile, entry := tiles[i], &jumps[i]
		fresh := jump(d, tile, nextTile, next[d&7], sweeps && max(next[left], next[right]) > 0)
		if fresh == entry[d&7] {
			r.scattered -= n
			return lineGrains + n*entryGrains
		}
		if !sweeps && (fresh > 0) != (entry[d&7] > 0) {
			r.flipped = append(r.flipped, flip{int32(i), d})
		}
		entry[d&7], nextTile, next = fresh, tile, entry
	}
}
