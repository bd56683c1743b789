package index

import (
	"image"
	"math/bits"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// What it costs, in grains, to sort an entry into a label, and to pass a cell of a diagonal.
const sortGrains, listGrains = 35, 24

// eachLabel calls a function with each direction in which a corner is a jump point, and the moves that may
// follow. A label needs only the hubs whose routes begin with one of those: to any other hub, there is a
// shorter route than through the corner, or one that comes first in the canonical order.
func (b *Builder) eachLabel(corner int, visit func(onward graph.Dirs)) (grains int) {
	at := b.corners.at[corner]
	tile := b.graph.Tiles[b.graph.Index(at.X, at.Y)]
	for dirs := tile.JumpMask; dirs != 0; dirs = dirs.Rest() {
		visit(b.graph.Onward(tile, dirs.First()))
		grains += sortGrains * len(b.labeller.labels[corner])
	}
	return grains
}

// leadsOn reports whether the route from a step begins with one of some moves, or is at its hub.
func (b *Builder) leadsOn(k uint32, onward graph.Dirs) bool {
	steps := &b.labeller.steps
	at, parent := steps.at(k).at.point(), steps.at(steps.at(k).next).at.point()
	next := b.index.bend(parent, at)
	if next == at {
		next = parent
	}
	return at == parent || onward.Has(graph.Toward(sign(next.X-at.X), sign(next.Y-at.Y)))
}

// placeLabels finds where the labels of a corner begin. Offset 0 stays free, to end lists.
func (b *Builder) placeLabels(corner int) (grains int) {
	b.offsets = append(b.offsets, uint32(b.size+1))
	return b.eachLabel(corner, func(onward graph.Dirs) {
		b.size++
		for _, k := range b.labeller.routes[corner] {
			if b.leadsOn(k, onward) {
				b.size++
			}
		}
	})
}

func (b *Builder) allocateLabels() (grains int) {
	x := b.index
	x.entries, x.firstSteps = make([]entry, 1, b.size+1), make([]uint32, 1, b.size+1)
	x.hubs = b.labeller.hubs
	return entryBytes * b.size
}

func (b *Builder) allocateSteps() (grains int) {
	b.index.steps = make([]step, b.labeller.steps.length)
	return stepBytes * len(b.index.steps)
}

func (b *Builder) writeSteps(page int) (grains int) {
	return stepBytes * copy(b.index.steps[page*pageSize:], b.labeller.steps.pages[page][:])
}

func (b *Builder) writeLabels(corner int) (grains int) {
	x, l := b.index, &b.labeller
	return b.eachLabel(corner, func(onward graph.Dirs) {
		header := len(x.entries)
		x.entries, x.firstSteps = append(x.entries, entry{hub: uint32(pack(b.corners.at[corner]))}), append(x.firstSteps, 0)
		for i, k := range l.routes[corner] {
			if b.leadsOn(k, onward) {
				x.entries, x.firstSteps = append(x.entries, l.labels[corner][i]), append(x.firstSteps, k)
			}
		}
		x.entries[header].distance = uint32(len(x.entries) - header - 1)
	})
}

func (b *Builder) allocateCells() (grains int) {
	x, g := b.index, b.graph
	x.cells, x.openCells, b.size = make([]cell, g.Width*g.Height), g.OpenCells(), 1
	return cellBytes * len(x.cells)
}

func (b *Builder) allocateLists() (grains int) {
	b.index.lists = make([]uint32, 1, b.size)
	return listBytes * b.size
}

// measureRow takes the kth row of two passes, down and then up, that count the free steps from each cell,
// and the size of the lists.
func (b *Builder) measureRow(k int) (grains int) {
	g, cells := b.graph, b.index.cells
	y, x, dx, dirs := k, 0, 1, [...]graph.Dir{graph.W, graph.NW, graph.N, graph.NE}
	if k >= g.Height {
		y, x, dx, dirs = 2*g.Height-1-k, g.Width-1, -1, [...]graph.Dir{graph.E, graph.SE, graph.S, graph.SW}
	}
	for ; x >= 0 && x < g.Width; x += dx {
		i, tile := y*g.Width+x, g.Tiles[g.Index(x, y)]
		if tile.Cost == 0 {
			continue
		}
		for _, d := range dirs {
			if g.Sweeps.Has(d) && !tile.Moves.Has(d) {
				b.size++ // a list ends
			} else if !g.Sweeps.Has(d) && g.Jumps[g.Index(x, y)][d] > 0 {
				b.size += 2 // a run belongs to two sweeps
			}
			if tile.Moves.Has(d) {
				cells[i].free[d] = min(cells[i+d.DY()*g.Width+d.DX()].free[d], mostFree-1) + 1
			}
		}
	}
	return 6 * cellGrains * g.Width
}

// listRow lists the diagonals of one sweep that begin in one row.
func (b *Builder) listRow(k int) (grains int) {
	g := b.graph
	slot, y, sweeps := k/g.Height, k%g.Height, g.Sweeps
	for range slot {
		sweeps = sweeps.Rest()
	}
	for x, d := 0, sweeps.First(); sweeps != 0 && x < g.Width; x++ {
		if tile := g.Tiles[g.Index(x, y)]; tile.Cost != 0 && !tile.Moves.Has(d.Turn(4)) {
			grains += b.listLine(image.Pt(x, y), d, slot)
		}
	}
	return grains + g.Width
}

// listLine lists the jump points that the runs from a whole diagonal hit.
func (b *Builder) listLine(at image.Point, d graph.Dir, slot int) (grains int) {
	g, x := b.graph, b.index
	// Each of a cell's own runs belongs to two sweeps, of which one lists it.
	withOwn := d == graph.NE || d == graph.SW || d == graph.N
	for i, more := g.Index(at.X, at.Y), true; more; i, at, grains = i+g.Step[d], at.Add(offset(d)), grains+listGrains {
		first := len(x.lists)
		for _, run := range [...]graph.Dir{d.Turn(-g.Branch), d.Turn(g.Branch)} {
			if steps := int(g.Jumps[i][run]); steps > 0 {
				x.lists, grains = append(x.lists, b.labelAt(i+steps*g.Step[run], run)), grains+listGrains
			}
		}
		if !withOwn {
			first = len(x.lists)
		}
		x.cells[at.Y*x.width+at.X].lists[slot], more = uint32(first), g.Tiles[i].Moves.Has(d)
	}
	x.lists = append(x.lists, 0)
	return grains
}

// labelAt returns the offset of the label of the corner at cell i, for a direction of arrival.
func (b *Builder) labelAt(i int, arrival graph.Dir) uint32 {
	offset := b.offsets[b.corners.number[i]]
	for range bits.OnesCount8(uint8(b.graph.Tiles[i].JumpMask & (arrival.Set() - 1))) {
		offset += 1 + b.index.entries[offset].distance
	}
	return offset
}
