// Package flood is Canonical Dijkstra (Sturtevant and Rabin, "Canonical Orderings on Grids", 2016):
// distances from many sources to every cell, written in runs whose lengths
// come from the jump table, with only jump points queued.
package flood

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// cellsPerSeed is the area for each seed below which bands are faster than runs, since the runs
// of nearby seeds overwrite each other.
const cellsPerSeed = 64

// What the parts of a flood cost, in grains.
const (
	popGrains       = 44 // to take a cell from the queue and start its runs
	junctionGrains  = 30 // more for one that steps in every direction
	groundGrains    = 40 // more again for one whose moves are not in the graph
	sweepGrains     = 9  // for a cell of a sweep
	runGrains       = 2  // for a cell of a run
	bandGrains      = 10 // for a cell of a band
	stepGrains      = 4  // for each step from it
	batchGrains     = 60 // for a batch of those
	emptyBandGrains = 6  // to pass from band to band
)

// clearedPerGrain is how many cells a grain clears.
const clearedPerGrain = 3

// Height is the type of a flood's values. The narrow one is faster where it suffices.
type Height interface{ int32 | int64 }

// Flood stores for each cell its height: a peak value less the cell's distance, so higher is nearer. Zero
// is then "not reached", so that clearing is cheap and a range needs no test of its own.
// The zero value is ready for Start.
type Flood[H Height] struct {
	Heights []H
	// Lowest is the lowest height of a jump point so far.
	Lowest H

	graph          *graph.Graph
	way            graph.Way
	peak           H
	seeds          int
	begun, inBands bool
	open           queue.Buckets
	touched        blocks
	bands          *bands[H] // nil until a flood needs them
	paused         sweeps[H]
	tally          tally
	fetched        int16 // keeps the compiler from dropping the reads of prefetch
}

// Start readies the flood for seeds, none of which may be higher than peak. A sparse flood notes what it
// touches, so that the next Start and the spans cost in line with the area reached. Any other must be
// given to Clear first, all of it.
func (f *Flood[H]) Start(g *graph.Graph, way graph.Way, peak H, sparse bool) {
	switch {
	case len(f.Heights) != len(g.Tiles):
		f.Heights = make([]H, len(g.Tiles))
	case sparse:
		for k := range f.SpanCount() {
			f.Clear(f.Span(k))
		}
	}
	f.touched.reset(len(g.Tiles), sparse)
	f.graph, f.way, f.peak, f.Lowest = g, way, peak, peak
	f.open.Clear()
	f.seeds, f.begun, f.inBands, f.paused, f.tally = 0, false, false, sweeps[H]{}, tally{}
}

// Begun reports whether the flood has read the graph since Start.
func (f *Flood[H]) Begun() bool { return f.begun }

// Clear clears a range of cells.
func (f *Flood[H]) Clear(from, to int) (grains int) {
	clear(f.Heights[from:to])
	return (to - from) / clearedPerGrain
}

// SpanCount returns how many spans there are, and Span one of them: a range of cells of bounded length.
// Together they hold every reached cell once.
func (f *Flood[H]) SpanCount() int {
	if f.touched.on {
		return len(f.touched.list)
	}
	return (len(f.Heights) + denseSpan - 1) / denseSpan
}

// Span is explained at SpanCount.
func (f *Flood[H]) Span(k int) (from, to int) {
	from, length := k*denseSpan, denseSpan
	if f.touched.on {
		from, length = int(f.touched.list[k])*blockSize, blockSize
	}
	return from, min(from+length, len(f.Heights))
}

// Seed raises open cell i to the given height.
func (f *Flood[H]) Seed(i int, height H) {
	if height > f.Heights[i] {
		f.raise(i, height, graph.Anywhere)
		f.seeds++
	}
}

// AddBarrier stops the flood at cell i, by giving it a height that nothing improves on.
func (f *Flood[H]) AddBarrier(i int) {
	f.Heights[i] = f.peak
	f.touched.note(i)
}

// Run floods until the meter runs out, and reports whether the flood is complete. The graph must not
// change between its calls.
func (f *Flood[H]) Run(m *work.Meter) bool {
	if g := f.graph; !f.begun && m.Left() > 0 {
		// Taken both ways, a step that is paid on entry has no one price for each of its cells.
		f.begun, f.inBands = true, (g.Rough() || f.seeds > g.OpenCells()/cellsPerSeed) && (!g.PayOnEntry || f.way != graph.BothWays)
		if f.inBands {
			f.beginBands()
		}
	}
	if f.inBands {
		return f.runBands(m)
	}
	return m.Left() > 0 && f.resume(m) && f.runJumps(m)
}

func (f *Flood[H]) runJumps(m *work.Meter) (complete bool) {
	g, t := f.graph, &f.tally
	for {
		if t.pops == popsPerLook {
			m.Spend(popGrains * popsPerLook)
			if t.pops = 0; !f.look(m) {
				return false
			}
		}
		t.pops++
		entry, ok := f.open.Pop()
		if !ok {
			f.look(m)
			return true
		}
		i, height := int(entry.Cell), f.peak-H(entry.Key)
		if f.Heights[i] != height {
			continue
		}
		f.Lowest = min(f.Lowest, height)
		tile := g.Tiles[i]
		if tile.Junction() {
			t.junctions++
			f.expandJunction(i, height)
			continue
		}
		dirs := g.Onward(tile, graph.Dir(entry.Tag))
		for runs := dirs &^ g.Sweeps; runs != 0; runs = runs.Rest() {
			d := runs.First()
			end, there := run(f.Heights, i, g.Step[d], g.Jumps[i][d], height, H(tile.Cost)*graph.Straight)
			if t.moved[d] += end - i; there > 0 || f.touched.on {
				f.endRun(i, end, there, d)
			}
		}
		for dirs &= g.Sweeps; dirs != 0; dirs = dirs.Rest() {
			if !f.sweep(i, height, dirs.First(), m) {
				f.paused.dirs, f.paused.from, f.paused.fromHeight = dirs, i, height
				return false
			}
		}
	}
}

// RunSteps is Run as plain Dijkstra. That is several times slower, but assumes nothing about cells that
// it has not reached, so the graph may change between its calls: each cell then counts as it is when
// the flood arrives.
//
// Unless it is nil, ground gives the cost of cells that the graph has as walls, and 0 where they are to be so.
func (f *Flood[H]) RunSteps(m *work.Meter, ground func(i int) uint8) bool {
	g := f.graph
	for m.Left() > 0 {
		entry, ok := f.open.Pop()
		if !ok {
			return true
		}
		i, height := int(entry.Cell), f.peak-H(entry.Key)
		if m.Spend(popGrains / 2); f.Heights[i] != height {
			continue
		}
		f.Lowest = min(f.Lowest, height)
		if m.Spend(junctionGrains); ground == nil || g.Tiles[i].Open == 0xff {
			f.expandJunction(i, height)
		} else {
			m.Spend(groundGrains)
			f.expandOn(ground, i, height)
		}
	}
	return false
}

// expandOn is expandJunction on the given ground.
func (f *Flood[H]) expandOn(ground func(i int) uint8, i int, height H) {
	g := f.graph
	costOf := func(i int) uint8 {
		if cost := g.Tiles[i].Cost; cost != 0 {
			return cost
		}
		return ground(i)
	}
	cost := int(costOf(i))
	if cost == 0 {
		return
	}
	open, closed := func(p image.Point) bool { return costOf(g.Index(p.X, p.Y)) != 0 }, g.Fences.Closed
	if g.Fences.Count == 0 {
		closed = nil
	}
	for moves := g.MovesOn(image.Pt(g.Coords(i)), f.way, open, closed); moves != 0; moves = moves.Rest() {
		d := moves.First()
		next := i + g.Step[d]
		if there := height - H(g.PriceBy(d, cost, int(costOf(next)), f.way)); there > f.Heights[next] {
			f.raise(next, there, d)
		}
	}
	for _, arc := range g.ArcsBetween(i, i+1) {
		if arc.Way&f.way != 0 && costOf(arc.To) != 0 {
			f.Seed(arc.To, height-H(arc.Cost))
		}
	}
}

// expandJunction takes a single step in every direction, which is cheaper than working out the few that count.
func (f *Flood[H]) expandJunction(i int, height H) {
	g := f.graph
	if g.Directed() {
		f.stepDirected(i, height)
	} else {
		for moves := g.Tiles[i].Moves; moves != 0; moves = moves.Rest() {
			d := moves.First()
			if next, there := i+g.Step[d], height-H(g.StepCost(i, d)); there > f.Heights[next] {
				f.raise(next, there, d)
			}
		}
	}
	for _, arc := range g.ArcsAt(i) {
		if g.Usable(arc, f.way) {
			f.Seed(arc.To, height-H(arc.Cost))
		}
	}
}

// stepDirected takes the steps from cell i on a graph where the flood's way makes a difference to them.
func (f *Flood[H]) stepDirected(i int, height H) {
	g := f.graph
	for moves := g.MovesBy(i, f.way); moves != 0; moves = moves.Rest() {
		d := moves.First()
		if next, there := i+g.Step[d], height-H(g.StepCostBy(i, d, f.way)); there > f.Heights[next] {
			f.raise(next, there, d)
		}
	}
}

func (f *Flood[H]) raise(i int, height H, arrival graph.Dir) {
	f.Heights[i] = height
	f.touched.note(i)
	f.push(i, height, arrival)
}

func (f *Flood[H]) push(i int, height H, arrival graph.Dir) {
	f.open.Push(queue.Entry{Key: uint64(f.peak - height), Cell: uint32(i), Tag: uint32(arrival)})
}
