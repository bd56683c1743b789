package nav

import (
	"math"
	"math/bits"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/landmark"
)

// heuristic is a lower bound on the cost from a cell to the nearest goal. It is the highest of several
// consistent bounds (octile distance and landmarks), so a node is final when it is first expanded.
type heuristic struct {
	lo, hi Cell // the box round the goals
	// A cell along the longer axis costs long, and each along the shorter adds short.
	long, short int64
	// On hexagons each step costs long, and the box is measured in doubled coordinates.
	lattice      graph.Lattice
	hexLo, hexHi Cell
	// byLink bounds every route that takes a shortcut link: it costs at least the last such link and the
	// walk from its exit, however many came before.
	byLink int64

	// A landmark bounds the cost by |its distance to the cell − its distance to the goal|. To save the
	// absolute value, only the sign that it has at the start is used: where that is negative, flip is −1,
	// and an XOR with it negates both terms. Base is the goal's term; of several, the one that bounds least.
	distances  []landmark.Bank // nil without landmarks
	shift      uint
	flip, base [landmark.Most]int32
}

func (h *heuristic) aim(f *Finder, useLandmarks bool) {
	cs := f.space
	h.lo, h.hi = f.goals[0], f.goals[0]
	for _, goal := range f.goals[1:] {
		h.lo, h.hi = Cell{min(h.lo.X, goal.X), min(h.lo.Y, goal.Y)}, Cell{max(h.hi.X, goal.X), max(h.hi.Y, goal.Y)}
	}
	h.long, h.short = int64(cs.LowestCost)*graph.Straight, int64(cs.LowestCost)*int64(2*cs.Length(graph.NE)-graph.Straight)
	if f.grid.FourWay() {
		h.short = h.long
	}
	if h.lattice = cs.Lattice; cs.Hex() {
		h.aimHexagons(f.goals)
	}

	h.byLink = math.MaxInt64
	for _, arc := range cs.Arcs {
		if cs.Usable(arc, f.way) {
			if through := int64(arc.Cost) + h.onFoot(cs.cell(arc.To)); through < h.onFoot(cs.cell(arc.At)) {
				h.byLink = min(h.byLink, through)
			}
		}
	}
	f.route.Work += cs.ArcCount / 4

	if h.distances = nil; useLandmarks && f.grid.tables.landmarks.AnyValid() {
		h.aimLandmarks(f.grid.tables.landmarks, cs, f.starts[0], f.goals, f.slices.active && f.slices.restarts > 0)
	}
}

// aimLandmarks leaves out, for a lasting search, those that are about to be rebuilt.
func (h *heuristic) aimLandmarks(table *landmark.Table, cs *configSpace, start Cell, goals []Cell, lasting bool) {
	h.distances, h.shift = table.Banks, table.Shift
	from := table.Of(cs.index(start))
	for bank, to := range table.Of(cs.index(goals[0])) {
		flip, base := h.bank(bank)
		for k, distance := range &from[bank] {
			flip[k] = (distance - to[k]) >> 31
			base[k] = to[k] ^ flip[k]
		}
	}
	for _, goal := range goals[1:] {
		for bank, to := range table.Of(cs.index(goal)) {
			flip, base := h.bank(bank)
			for k, distance := range to {
				base[k] = max(base[k], distance^flip[k])
			}
		}
	}
	for unfit := table.Unfit(lasting); unfit != 0; unfit &= unfit - 1 {
		h.drop(bits.TrailingZeros(unfit))
	}
}

func (h *heuristic) bank(k int) (flip, base *landmark.Bank) {
	return (*landmark.Bank)(h.flip[k*landmark.BankSize:]), (*landmark.Bank)(h.base[k*landmark.BankSize:])
}

// drop stops using a landmark, and reports whether it was in use.
func (h *heuristic) drop(k int) (used bool) {
	used = h.flip[k] != 0 || h.base[k] != math.MaxInt32
	h.flip[k], h.base[k] = 0, math.MaxInt32
	return used
}

func (h *heuristic) aimHexagons(goals []Cell) {
	var box Rect
	for _, goal := range goals {
		along, across := h.lattice.Doubled(goal.point())
		box = box.union(Cell{along, across}.rect())
	}
	h.hexLo, h.hexHi = box.Min, Cell{box.Max.X - 1, box.Max.Y - 1}
}

func (h *heuristic) onHexagons(c Cell) int64 {
	along, across := h.lattice.Doubled(c.point())
	return int64(graph.HexSteps(max(h.hexLo.X-along, along-h.hexHi.X, 0), max(h.hexLo.Y-across, across-h.hexHi.Y, 0))) * h.long
}

func (h *heuristic) onFoot(c Cell) int64 {
	if h.lattice.Hex() {
		return h.onHexagons(c)
	}
	return h.onSquares(c)
}

func (h *heuristic) onSquares(c Cell) int64 {
	dx, dy := max(h.lo.X-c.X, c.X-h.hi.X, 0), max(h.lo.Y-c.Y, c.Y-h.hi.Y, 0)
	return int64(max(dx, dy))*h.long + int64(min(dx, dy))*h.short
}

// at returns the bound for cell c, whose index is i.
func (h *heuristic) at(c Cell, i int) int64 {
	bound := h.onSquares(c) // and not onFoot, which is too large to be inlined
	if h.lattice.Hex() {
		bound = h.onHexagons(c)
	}
	if bound = min(bound, h.byLink); h.distances == nil {
		return bound
	}
	flip, base := &h.flip, &h.base
	if h.shift != 0 {
		i *= 2
		at := &h.distances[i+1]
		bound = max(bound, int64(max(
			max((at[0]^flip[8])-base[8], (at[1]^flip[9])-base[9], (at[2]^flip[10])-base[10], (at[3]^flip[11])-base[11]),
			max((at[4]^flip[12])-base[12], (at[5]^flip[13])-base[13], (at[6]^flip[14])-base[14], (at[7]^flip[15])-base[15]),
		)))
	}
	at := &h.distances[i]
	return max(bound, int64(max(
		max((at[0]^flip[0])-base[0], (at[1]^flip[1])-base[1], (at[2]^flip[2])-base[2], (at[3]^flip[3])-base[3]),
		max((at[4]^flip[4])-base[4], (at[5]^flip[5])-base[5], (at[6]^flip[6])-base[6], (at[7]^flip[7])-base[7]),
	)))
}
