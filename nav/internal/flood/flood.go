// Package flood is Canonical Dijkstra: distances from many sources to every cell, written in runs
// whose lengths come from the jump table, with only jump points queued.
package flood

import (
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
)

// Height is the type of a flood's values. The narrow one is faster where it suffices.
type Height interface{ int32 | int64 }

// Flood stores distances upside down, as heights that fall from a peak by the distance walked. Zero
// is then "not reached", so that clearing is cheap and a range needs no test of its own.
// The zero value is ready for Start.
type Flood[H Height] struct {
	Heights []H
	// Lowest is the lowest height of a jump point so far.
	Lowest H

	graph   *graph.Graph
	way     graph.Way
	peak    H
	open    queue.Buckets
	touched blocks
}

// Start clears the flood. No seed may be higher than peak. A sparse flood notes what it touches,
// so that the next Start and Spans cost in line with the area reached.
func (f *Flood[H]) Start(g *graph.Graph, way graph.Way, peak H, sparse bool) {
	if len(f.Heights) == len(g.Tiles) {
		for from, to := range f.Spans {
			clear(f.Heights[from:to])
		}
	} else {
		f.Heights = make([]H, len(g.Tiles))
	}
	f.Restart(g, way, peak)
	f.touched.reset(len(g.Tiles), sparse)
}

// Restart is Start for a caller that has cleared Heights itself.
func (f *Flood[H]) Restart(g *graph.Graph, way graph.Way, peak H) {
	f.graph, f.way, f.peak, f.Lowest = g, way, peak, peak
	f.open.Clear()
}

// Spans yields ranges of cells that together hold every reached cell once.
func (f *Flood[H]) Spans(yield func(from, to int) bool) {
	if !f.touched.on {
		yield(0, len(f.Heights))
		return
	}
	for _, block := range f.touched.list {
		from := int(block) * blockSize
		if !yield(from, min(from+blockSize, len(f.Heights))) {
			return
		}
	}
}

// Seed raises open cell i to the given height.
func (f *Flood[H]) Seed(i int, height H) {
	if height > f.Heights[i] {
		f.Heights[i] = height
		f.touched.note(i)
		f.push(i, height, graph.Anywhere)
	}
}

// Run expands at most limit jump points, and reports whether the flood is complete.
func (f *Flood[H]) Run(limit int) bool {
	g := f.graph
	for ; limit > 0; limit-- {
		entry, ok := f.open.Pop()
		if !ok {
			return true
		}
		i, height := int(entry.Cell), f.peak-H(entry.Key)
		if f.Heights[i] != height {
			continue
		}
		f.Lowest = min(f.Lowest, height)
		dirs := g.Successors(i, graph.Dir(entry.Tag))
		for runs := dirs &^ g.Sweeps; runs != 0; runs = runs.Rest() {
			d := runs.First()
			f.run(i, height, H(g.StepCost(i, d)), d)
		}
		for sweeps := dirs & g.Sweeps; sweeps != 0; sweeps = sweeps.Rest() {
			f.sweep(i, height, sweeps.First())
		}
		for _, arc := range g.ArcsAt(i) {
			if g.Usable(arc, f.way) {
				f.Seed(arc.To, height-H(arc.Cost))
			}
		}
	}
	return false
}

func (f *Flood[H]) push(i int, height H, arrival graph.Dir) {
	f.open.Push(queue.Entry{Key: uint64(f.peak - height), Cell: uint32(i), Tag: uint32(arrival)})
}

// run writes falling heights along a straight line, up to a wall, a jump point or a cell that is as high.
func (f *Flood[H]) run(i int, height, fall H, d graph.Dir) {
	jump, step, heights := int(f.graph.Jumps[i][d&7]), f.graph.Step[d&7], f.Heights
	end := i + max(jump, -jump)*step
	if f.touched.on {
		end = f.noteRun(i, end, step, height, fall)
	}
	for i != end {
		i += step
		height -= fall
		if heights[i] >= height {
			return
		}
		heights[i] = height
	}
	if jump > 0 {
		f.push(i, height, d)
	}
}

func (f *Flood[H]) noteRun(i, end, step int, height, fall H) int {
	for ; i != end && height-fall > f.Heights[i+step]; height -= fall {
		i += step
		f.touched.note(i)
	}
	return end
}

// sweep walks cell by cell and starts a run to either side from each.
func (f *Flood[H]) sweep(i int, height H, d graph.Dir) {
	g := f.graph
	step, fall := g.Step[d&7], H(g.StepCost(i, d))
	left, right := d.Turn(-g.Branch), d.Turn(g.Branch)
	for {
		i += step
		height -= fall
		if f.Heights[i] >= height {
			return
		}
		f.Heights[i] = height
		f.touched.note(i)
		tile := g.Tiles[i]
		if tile.Junction() {
			f.push(i, height, d)
			return
		}
		runFall := H(tile.Cost) * graph.Straight
		f.run(i, height, runFall, left)
		f.run(i, height, runFall, right)
		if !tile.Moves.Has(d) {
			return
		}
	}
}
