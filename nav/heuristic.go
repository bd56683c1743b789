package nav

import (
	"math"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/landmark"
)

// heuristic is a lower bound on the cost from a cell to the nearest goal. It is the highest of several
// bounds that each fall by no more than a move costs, so a node is final when it is first expanded.
type heuristic struct {
	lo, hi Cell // the box round the goals
	// A cell along the longer axis costs long, and each along the shorter adds short.
	long, short int64
	// byLink bounds every route that takes a shortcut link: it costs at least the last such link and the
	// walk from its exit, however many came before.
	byLink int64

	heights     [][landmark.Lanes]int32 // nil without landmarks
	floor, ceil [landmark.Lanes]int32   // the range of the goals' heights in each lane
}

func (h *heuristic) aim(f *Finder, useLandmarks bool) {
	l := f.layer
	h.lo, h.hi = f.goals[0], f.goals[0]
	for _, goal := range f.goals[1:] {
		h.lo, h.hi = Cell{min(h.lo.X, goal.X), min(h.lo.Y, goal.Y)}, Cell{max(h.hi.X, goal.X), max(h.hi.Y, goal.Y)}
	}
	h.long, h.short = int64(l.lowestCost)*graph.Straight, int64(l.lowestCost)*(graph.Diagonal-graph.Straight)
	if f.grid.FourWay() {
		h.short = h.long
	}

	h.byLink = math.MaxInt64
	for _, arc := range l.Arcs {
		if l.Usable(arc, f.way) {
			if through := int64(arc.Cost) + h.onFoot(l.cell(arc.To)); through < h.onFoot(l.cell(arc.At)) {
				h.byLink = min(h.byLink, through)
			}
		}
	}
	f.route.Work += len(l.Arcs) / 4

	if h.heights = nil; useLandmarks {
		h.aimLandmarks(f.grid.tables.landmarks, l, f.goals)
	}
}

func (h *heuristic) aimLandmarks(table *landmark.Table, l *layer, goals []Cell) {
	h.heights = table.Heights
	h.floor = h.heights[l.index(goals[0])]
	h.ceil = h.floor
	for _, goal := range goals[1:] {
		for lane, height := range &h.heights[l.index(goal)] {
			h.floor[lane], h.ceil[lane] = min(h.floor[lane], height), max(h.ceil[lane], height)
		}
	}
	for lane := range landmark.Lanes {
		if !table.Valid(lane) {
			h.floor[lane], h.ceil[lane] = 0, math.MaxInt32
		}
	}
}

func (h *heuristic) onFoot(c Cell) int64 {
	dx, dy := max(h.lo.X-c.X, c.X-h.hi.X, 0), max(h.lo.Y-c.Y, c.Y-h.hi.Y, 0)
	return int64(max(dx, dy))*h.long + int64(min(dx, dy))*h.short
}

// at returns the bound for cell c, whose index is i.
func (h *heuristic) at(c Cell, i int) int64 {
	bound := min(h.onFoot(c), h.byLink)
	if h.heights == nil {
		return bound
	}
	at, floor, ceil := &h.heights[i], &h.floor, &h.ceil
	return max(bound, int64(max(
		max(max(at[0]-ceil[0], floor[0]-at[0]), max(at[1]-ceil[1], floor[1]-at[1])),
		max(max(at[2]-ceil[2], floor[2]-at[2]), max(at[3]-ceil[3], floor[3]-at[3])),
		max(max(at[4]-ceil[4], floor[4]-at[4]), max(at[5]-ceil[5], floor[5]-at[5])),
		max(max(at[6]-ceil[6], floor[6]-at[6]), max(at[7]-ceil[7], floor[7]-at[7])),
	)))
}
