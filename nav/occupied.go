package nav

import (
	"image"
	"slices"
)

// Occupied names the cells on which others stand, for one query or move range and with no edit of the grid.
// They are no walls: a diagonal step may pass them, and they hide nothing. Those under the mover at its start do
// not count, so one list serves every unit. Cells outside the grid are passed over.
type Occupied struct {
	Blocking []Cell // may not be entered, as an enemy's
	Passable []Cell // may be passed but not stopped on, as a friend's
}

// occupancy is a query's Occupied in its configSpace.
type occupancy struct {
	active   bool
	blocking []packedCell // sorted, like taken
	taken    []packedCell // of both kinds
	// explored says that the search has run out of cells, so its closed nodes are all that can be reached.
	explored bool
}

// occupy notes the occupied cells of a query.
func (f *Finder) occupy(q *Query) {
	o := &f.occupancy
	if len(q.Occupied.Blocking)+len(q.Occupied.Passable) == 0 {
		return
	}
	o.blocking = f.appendOverlapping(o.blocking[:0], q.Occupied.Blocking, q)
	o.taken = f.appendOverlapping(append(o.taken[:0], o.blocking...), q.Occupied.Passable, q)
	slices.Sort(o.blocking)
	slices.Sort(o.taken)
	o.active, f.route.Work = len(o.taken) > 0, f.route.Work+len(o.taken)
}

// appendOverlapping appends the cells at which the mover would overlap any of the given ones.
func (f *Finder) appendOverlapping(dst []packedCell, cells []Cell, q *Query) []packedCell {
	size := f.shape.size
	for _, c := range cells {
		own := func(start Cell) bool { return start.square(size).Contains(c) }
		if !f.grid.contains(c) || len(q.Starts) == 0 && own(q.From) || slices.ContainsFunc(q.Starts, own) {
			continue
		}
		last := Cell{c.X + size/2, c.Y + size/2}
		for at := range (Rect{Cell{last.X - size + 1, last.Y - size + 1}, Cell{last.X + 1, last.Y + 1}}).Intersect(f.grid.Bounds()).cells {
			dst = append(dst, at.pack())
		}
	}
	return dst
}

func (o *occupancy) blocks(c Cell) bool { return o.active && listed(o.blocking, c) }

func (o *occupancy) takes(c Cell) bool { return o.active && listed(o.taken, c) }

func listed(sorted []packedCell, c Cell) bool {
	_, found := slices.BinarySearch(sorted, c.pack())
	return found
}

// closeOccupied keeps a search that has just begun out of the blocking cells. Only one by single steps notices.
func (f *Finder) closeOccupied() {
	if !f.occupancy.active {
		return
	}
	f.occupancy.explored = false
	for _, at := range f.occupancy.blocking {
		i := f.space.index(at.cell())
		f.nodes.improve(i, 0)
		f.nodes.close(i)
	}
}

// admits reports whether a route may end at a cell that the regions say it can reach.
func (f *Finder) admits(p image.Point) bool {
	o, c := &f.occupancy, Cell(p)
	return !o.takes(c) && (!o.explored || !f.space.open(c) || f.nodes.closed(f.space.index(c)))
}

// shutOut reports whether a search has run out of cells for the occupied ones alone. The ends are then
// chosen again, from the cells that it reached.
func (f *Finder) shutOut() bool {
	f.occupancy.explored = f.occupancy.active && !f.slices.edited
	return f.occupancy.explored
}
