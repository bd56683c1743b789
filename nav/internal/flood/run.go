package flood

import "github.com/archenav/arche-nav/nav/internal/graph"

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

// sweep walks cell by cell and starts a run to either side from each.
func (f *Flood[H]) sweep(i int, height H, d graph.Dir) {
	g, heights := f.graph, f.Heights
	step, fall := g.Step[d&7], H(g.StepCost(i, d))
	left, right := d.Turn(-g.Branch), d.Turn(g.Branch)
	for n := 1; ; n++ {
		if n%prefetchCells == 2 {
			f.prefetch(i, step)
		}
		i += step
		if height -= fall; heights[i] >= height {
			return
		}
		heights[i] = height
		f.touched.note(i)
		tile, jumps := g.Tiles[i], &g.Jumps[i]
		if tile.Junction() {
			f.push(i, height, d)
			return
		}
		runFall := H(tile.Cost) * graph.Straight
		if end, there := run(heights, i, g.Step[left], jumps[left], height, runFall); there > 0 || f.touched.on {
			f.endRun(i, end, there, left)
		}
		if end, there := run(heights, i, g.Step[right], jumps[right], height, runFall); there > 0 || f.touched.on {
			f.endRun(i, end, there, right)
		}
		if !tile.Moves.Has(d) {
			return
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
