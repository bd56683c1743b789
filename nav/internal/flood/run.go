package flood

import (
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// prefetchCells is how far a sweep reads ahead in the jump table.
const prefetchCells = 8

// run writes falling heights along a straight line, up to a wall, a jump point or a cell that is as high.
// It returns the last cell that it looked at, and its height if that is a new jump point.
// Inlined, its loop would spill registers.
//
//go:noinline
func run[H Height](heights []H, i, step int, jump int16, height, fall H) (int, H) {
	for end := i + step*max(int(jump), -int(jump)); i != end; {
		i += step
		height -= fall
		if heights[i] >= height {
			return i, 0
		}
		heights[i] = height
	}
	return i, height & H(-jump>>15) // all ones if jump is positive
}

// endRun does the bookkeeping for the result of a run from cell i.
func (f *Flood[H]) endRun(i, end int, height H, d graph.Dir) {
	if height > 0 {
		f.push(end, height, d)
	}
	for ; f.touched.on && end != i; end -= f.graph.Step[d&7] {
		f.touched.note(end)
	}
}

// tally is what runJumps has done since it last looked at the meter. The hot loops only add to it.
type tally struct {
	moved            [8]int // through the cells' indices, by the runs in each direction
	junctions, swept int
	pops             int // since the latest look between two jump points
}

// cachedCells is how many heights stay in a CPU's nearer caches.
const cachedCells = 1 << 19

// The meter is looked at after so many jump points, and so many cells of one sweep.
const popsPerLook, cellsPerLook = 32, 16

// look puts the tally on the meter, and reports whether work is left.
func (f *Flood[H]) look(m *work.Meter) bool {
	t, cells := &f.tally, 0
	for d, moved := range t.moved {
		if moved != 0 {
			cells += moved / f.graph.Step[d]
		}
	}
	if len(f.Heights) > cachedCells {
		cells += (t.moved[graph.S] - t.moved[graph.N]) / f.graph.Stride // each lies in another cache line
	}
	if f.touched.on {
		cells *= 2
	}
	m.Spend(runGrains*cells + sweepGrains*t.swept + junctionGrains*t.junctions)
	*t = tally{pops: t.pops}
	return m.Left() > 0
}

// sweeps is what is left of the sweeps from one jump point. One of them may write a quarter of the map,
// so a flood can stop within it.
type sweeps[H Height] struct {
	dirs               graph.Dirs
	from, at           int // the jump point, and how far the first sweep has got
	fromHeight, height H
}

// resume takes the sweeps that were paused, and reports whether they have ended.
func (f *Flood[H]) resume(m *work.Meter) bool {
	for p := &f.paused; p.dirs != 0; p.dirs, p.at, p.height = p.dirs.Rest(), p.from, p.fromHeight {
		if !f.sweep(p.at, p.height, p.dirs.First(), m) {
			return false
		}
	}
	return true
}

// sweep walks cell by cell and starts a run to either side from each. If the meter runs out, it notes where.
func (f *Flood[H]) sweep(i int, height H, d graph.Dir, m *work.Meter) (ended bool) {
	g, heights, t := f.graph, f.Heights, &f.tally
	step, fall := g.Step[d&7], H(g.StepCost(i, d))
	left, right := d.Turn(-g.Branch), d.Turn(g.Branch)
	for n := uint(1); ; n++ {
		if n%prefetchCells == 2 {
			f.prefetch(i, step)
		}
		i += step
		if height -= fall; heights[i] >= height {
			return true
		}
		heights[i] = height
		f.touched.note(i)
		t.swept++
		tile, jumps := g.Tiles[i], &g.Jumps[i]
		if tile.JumpMask.Has(d) {
			f.push(i, height, d)
			return true
		}
		runFall := H(tile.Cost) * graph.Straight
		end, there := run(heights, i, g.Step[left], jumps[left], height, runFall)
		if t.moved[left] += end - i; there > 0 || f.touched.on {
			f.endRun(i, end, there, left)
		}
		end, there = run(heights, i, g.Step[right], jumps[right], height, runFall)
		if t.moved[right] += end - i; there > 0 || f.touched.on {
			f.endRun(i, end, there, right)
		}
		if !tile.Moves.Has(d) {
			return true
		}
		if n%cellsPerLook == 0 && m.Limited() && !f.look(m) {
			f.paused.at, f.paused.height = i, height
			return false
		}
	}
}

// prefetch reads the entries of the next cells of a sweep together, so that their cache misses overlap.
func (f *Flood[H]) prefetch(i, step int) {
	jumps, tiles, sum := f.graph.Jumps, f.graph.Tiles, f.fetched
	for range prefetchCells {
		if i += step; uint(i) < uint(len(jumps)) {
			sum += jumps[i][0] + int16(tiles[i].Cost)
		}
	}
	f.fetched = sum
}
