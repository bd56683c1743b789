package nav

import (
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
)

// stepping is what Auto runs where nothing can jump: A* by single steps, with a loop of its own.
const stepping = algorithmCount

// What the parts of a search by steps cost, in grains: to expand a node, to queue one, and to read a penalty.
const stepsGrains, queueGrains, penaltyGrains = 46, 30, 14

// suitsSteps reports whether the search that has chosen its ends must do without the jump table, or gains little
// from jumps that it has to scan for.
func (f *Finder) suitsSteps() bool {
	return f.penalty.values != nil || f.occupancy.active || f.manyToMany() && f.space.Rough()
}

// searchSteps searches until it has expanded a goal.
func (f *Finder) searchSteps() outcome {
	cs := f.space
	f.queueStarts()
	for !f.outOfWork() {
		entry, ok := f.open.pop()
		if !ok {
			return spoilt // chooseEnds kept only goals that could be reached
		}
		at := packedCell(entry.Cell)
		c := at.cell()
		i := cs.index(c)
		if !f.nodes.close(i) {
			f.spendOnSteps(queueGrains + queueGrains*cs.remoteness/4)
			continue
		}
		if f.trace != nil {
			f.trace(c)
		}
		parent := f.nodes.note(at, origin(entry.Tag))
		if f.isGoal(c) {
			return complete
		}
		f.stepAround(at, i, parent)
		f.followLinks(i, parent)
	}
	return paused
}

// stepAround relaxes every neighbour of a closed node, going forward. That is faster than pruning them first.
func (f *Finder) stepAround(at packedCell, i int, parent origin) {
	cs, n, grains := f.space, &f.nodes, stepsGrains
	var through [8]uint64
	moves := cs.Tiles[i].Moves & f.prices.improving(cs, n.states, i, &through)
	var extra float64
	if f.penalty.values != nil && moves != 0 {
		extra = f.penalty.at(at.cell())
	}
	for ; moves != 0; moves = moves.Rest() {
		d := moves.First()
		next, to, state := at+packedSteps[d], i+cs.Step[d], through[d]
		if f.penalty.values != nil {
			grains += penaltyGrains
			if state -= uint64(cs.Toll(d, extra, f.penalty.at(next.cell()))) << 1; state <= n.states[to] {
				continue
			}
		}
		if n.states[to], grains = state, grains+queueGrains; !f.blocks.has(next) {
			f.fetchBlock(next)
		}
		key := (n.free-state)>>1 + uint64(f.estimate.at(next.cell(), to))
		f.open.push(queue.Entry{Key: key, Cell: uint32(next), Tag: uint32(parent.heading(d))})
	}
	f.spendOnSteps(grains)
}

// spendOnSteps counts some grains, and what the trips to memory add on a large grid.
func (f *Finder) spendOnSteps(grains int) {
	remoteness := f.space.remoteness
	f.progress.grains += grains + grains*remoteness*(2*remoteness-1)/4
	f.countGrains()
}

// followLinks relaxes the far ends of the links at a closed node.
func (f *Finder) followLinks(i int, parent origin) {
	cs := f.space
	for _, arc := range cs.ArcsAt(i) {
		if cs.Usable(arc, f.way) {
			f.relaxPacked(cs.cell(arc.To).pack(), arc.To, f.nodes.cost(i)+int64(arc.Cost), parent.heading(graph.Anywhere))
		}
	}
}

// prices is what a straight and a diagonal step take off a node's state, for each unit of the cost of the cell that
// it leaves and of the one that it enters.
type prices struct{ leaving, entering [2]uint64 }

func stepPrices(cs *configSpace) (p prices) {
	for k, d := range [...]graph.Dir{graph.N, graph.NE} {
		p.leaving[k], p.entering[k] = uint64(cs.Price(d, 1, 0))<<1, uint64(cs.Price(d, 0, 1))<<1
	}
	return p
}

// improving works out the state that each neighbour of closed cell i would have by a step from there, legal or not,
// and returns those for which that is better. It has no branch.
func (p *prices) improving(cs *configSpace, states []uint64, i int, through *[8]uint64) graph.Dirs {
	up, down := i-cs.Stride-1, i+cs.Stride-1
	above, row, below := (*[3]graph.Tile)(cs.Tiles[up:up+3]), (*[3]graph.Tile)(cs.Tiles[i-1:i+2]), (*[3]graph.Tile)(cs.Tiles[down:down+3])
	own, cost := states[i]&^isClosed, uint64(row[1].Cost)
	straight, diagonal := own-cost*p.leaving[0], own-cost*p.leaving[1]
	through[graph.N], through[graph.S] = straight-p.entering[0]*uint64(above[1].Cost), straight-p.entering[0]*uint64(below[1].Cost)
	through[graph.W], through[graph.E] = straight-p.entering[0]*uint64(row[0].Cost), straight-p.entering[0]*uint64(row[2].Cost)
	through[graph.NW], through[graph.NE] = diagonal-p.entering[1]*uint64(above[0].Cost), diagonal-p.entering[1]*uint64(above[2].Cost)
	through[graph.SW], through[graph.SE] = diagonal-p.entering[1]*uint64(below[0].Cost), diagonal-p.entering[1]*uint64(below[2].Cost)
	north, level, south := (*[3]uint64)(states[up:up+3]), (*[3]uint64)(states[i-1:i+2]), (*[3]uint64)(states[down:down+3])
	better := func(d graph.Dir, old uint64) (dirs graph.Dirs) {
		if through[d] > old {
			dirs = 1
		}
		return dirs << d
	}
	return better(graph.N, north[1]) | better(graph.NE, north[2]) | better(graph.E, level[2]) | better(graph.SE, south[2]) |
		better(graph.S, south[1]) | better(graph.SW, south[0]) | better(graph.W, level[0]) | better(graph.NW, north[0])
}
