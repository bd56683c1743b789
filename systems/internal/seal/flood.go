package seal

import (
	"math/bits"
	"slices"

	"github.com/archenav/arche-nav/nav"
)

// shift takes some cells of a block to their neighbours in one direction, which all lie in one block.
type shift struct {
	cells               uint64
	direction, rotation int
	block               nav.Cell // the way to its corner
}

// listShifts lists enough of the grid's steps to join all cells that any do. They are alike in every block.
func (t *Trial) listShifts() {
	t.within, t.beyond = t.within[:0], t.beyond[:0]
	for parity := range 4 { // the neighbours of a hexagon depend on its row or column
		const evenCells = 0x0055_0055_0055_0055
		to := nav.Cell{X: parity % 2, Y: parity / 2}
		for s := range t.grid.Sides(to) {
			t.addShifts(evenCells*bit(to), s.To.X-to.X, s.To.Y-to.Y)
		}
		if t.squeeze {
			t.addShifts(^uint64(0), 2*to.X-1, 2*to.Y-1)
		}
	}
}

// addShifts adds a step from some cells of a block.
func (t *Trial) addShifts(cells uint64, dx, dy int) {
	for _, to := range [...]nav.Cell{{}, {X: side * dx}, {Y: side * dy}, {X: side * dx, Y: side * dy}} {
		s := shift{direction: direction(nav.Cell{}, nav.Cell{X: dx, Y: dy}), rotation: (dy-to.Y)*side + dx - to.X, block: to}
		list := &t.beyond
		if to == (nav.Cell{}) {
			list = &t.within
		}
		i := slices.IndexFunc(*list, func(old shift) bool { return old.direction == s.direction && old.block == to })
		if i < 0 {
			i, *list = len(*list), append(*list, s)
		}
		(*list)[i].cells |= cells & mask(square(nav.Cell{X: to.X - dx, Y: to.Y - dy}, side), nav.Cell{})
	}
}

func (s *shift) apply(cells uint64, barred *bars) uint64 {
	return bits.RotateLeft64(cells&s.cells&^barred[s.direction], s.rotation)
}

// visit joins a cell to the goals if the mover has room there.
func (t *Trial) visit(c nav.Cell) { t.join(corner(c), bit(c), &t.others) }

// join is visit for some cells of the block at a corner, which it puts on a list unless it is on one.
func (t *Trial) join(at nav.Cell, cells uint64, list *[]nav.Cell) {
	if cells &= t.room(at); cells == 0 {
		return
	}
	b := t.block(at)
	if cells &^= b.joined; cells != 0 && b.fresh == 0 {
		*list = append(*list, at)
	}
	b.joined, b.fresh = b.joined|cells, b.fresh|cells
}

// Joins reports whether a route leads from each of some points to a goal.
func (t *Trial) Joins(points []nav.Vec) bool {
	next := 0
	for _, p := range points {
		var ok bool
		if t.start, ok = t.cellFor(p); !ok {
			return false
		}
		for t.block(t.start).joined&bit(t.start) == 0 {
			var at nav.Cell
			switch last := len(t.nearer) - 1; {
			case last >= 0:
				at, t.nearer = t.nearer[last], t.nearer[:last]
			case next < len(t.others):
				at, next = t.others[next], next+1
			default:
				return false
			}
			t.expand(at)
		}
	}
	return true
}

// expand floods the block at a corner from its fresh cells, and visits those beyond with a step or a link to them.
func (t *Trial) expand(at nav.Cell) {
	b, barred := t.block(at), t.barsOf(at)
	cells, left := b.fresh, b.room&^b.joined
	for front := cells; front != 0 && left != 0; cells, left = cells|front, left&^front {
		var next uint64
		for i := range t.within {
			next |= t.within[i].apply(front, barred)
		}
		front = next & left
	}
	b.joined, b.fresh = b.joined|cells, 0
	for i := range t.beyond {
		s := &t.beyond[i]
		if across := s.apply(cells, barred); across != 0 {
			next, list := nav.Cell{X: at.X + s.block.X, Y: at.Y + s.block.Y}, &t.others
			if t.away(next) < t.away(at) {
				list = &t.nearer
			}
			t.join(next, across, list)
		}
	}
	for cells &= b.linked; cells != 0; cells &= cells - 1 {
		to := first(cells, at)
		i, _ := slices.BinarySearchFunc(t.links, to, func(link [2]nav.Cell, c nav.Cell) int { return compare(link[0], c) })
		for ; i < len(t.links) && t.links[i][0] == to; i++ {
			t.visit(t.links[i][1])
		}
	}
}

// away returns how far the block at a corner is from that of the start.
func (t *Trial) away(at nav.Cell) int {
	start := corner(t.start)
	return max(at.X-start.X, start.X-at.X) + max(at.Y-start.Y, start.Y-at.Y)
}
