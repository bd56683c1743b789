package nav

import (
	"image"
	"math"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/queue"
)

const (
	// widestMargin is how far, in cells, a departure looks for a way round a wall that parts the cover.
	widestMargin = 36
	marginGrowth = 6 // from one try to the next: most such walls are short
	stopWork     = 4 // each stop tries all moves
)

// departure is the way out from under the query's own cover, which the baked tables show as a wall.
// Dijkstra's algorithm walks the cells round the cover, and the search goes on from all that are open.
type departure struct {
	active bool
	zone   Rect   // at least the cells whose moves the cover changes
	stops  []stop // the zone in reading order, then the starts and link exits outside it
	links  []graph.Arc
	open   queue.Heap
	rest   Route
	chain  []int
	// last is the index in Route.Cells at which the search took over.
	last int
}

// stop is a cell of a departure.
type stop struct {
	cell   Cell
	cost   int64
	parent int // −1 at a start
	room   bool
	byLink bool
}

func (s *stop) reached() bool { return s.cost != math.MaxInt64 }

// find returns the index of a cell's stop, or −1.
func (d *departure) find(c Cell) int {
	width := d.zone.Max.X - d.zone.Min.X
	if d.zone.Contains(c) {
		return (c.Y-d.zone.Min.Y)*width + c.X - d.zone.Min.X
	}
	for i := d.zone.area(); i < len(d.stops); i++ {
		if d.stops[i].cell == c {
			return i
		}
	}
	return -1
}

func (d *departure) reaches(c Cell) bool {
	return d.active && d.zone.Contains(c) && d.stops[d.find(c)].reached()
}

// startCost returns what it costs to get to a start of the search.
func (d *departure) startCost(c Cell) int64 {
	if !d.active {
		return 0
	}
	return d.stops[d.find(c)].cost
}

// depart adds the starts of the search, and reports whether any of the given ones has room.
func (f *Finder) depart(starts []Cell) (room bool) {
	d := &f.departure
	d.active = true
	unreached := func(s stop) bool { return s.room && !s.reached() && !f.space.open(s.cell) }
	for margin := 1; ; margin *= marginGrowth {
		d.zone = f.ground.Own.grown(f.space.size/2 + margin).Intersect(f.grid.Bounds())
		// A wall may part the cover, and the search cannot enter the part on the other side.
		if room = f.walkZone(starts); !room || margin >= widestMargin || !slices.ContainsFunc(d.stops, unreached) {
			break
		}
	}
	for i := range d.stops {
		if d.stops[i].reached() {
			f.addStart(d.stops[i].cell)
		}
	}
	return room
}

// walkZone finds the cheapest way to each stop, and reports whether any start has room.
func (f *Finder) walkZone(starts []Cell) (room bool) {
	d, cs := &f.departure, f.space
	d.stops, d.links = d.stops[:0], d.links[:0]
	for c := range d.zone.cells {
		d.stops = append(d.stops, stop{cell: c, cost: math.MaxInt64, room: f.ground.roomFor(c, cs.size)})
	}
	for _, arc := range cs.Arcs {
		if arc.Way == graph.Forward && d.zone.Contains(cs.cell(arc.At)) {
			d.links = append(d.links, arc)
		}
	}
	f.route.Work += stopWork*len(d.stops) + cs.ArcCount/4
	d.open.Clear()
	for _, start := range starts {
		f.offer(stop{cell: start, parent: -1}, false)
	}
	for room = d.open.Len() > 0; d.open.Len() > 0; {
		entry := d.open.Pop()
		i := int(entry.Cell)
		if uint64(d.stops[i].cost) == entry.Key && i < d.zone.area() {
			f.leave(i)
		}
	}
	return room
}

// leave offers the moves and links from a stop in the zone.
func (f *Finder) leave(i int) {
	d, cs := &f.departure, f.space
	at := d.stops[i]
	room := func(p image.Point) bool { return d.zone.Contains(Cell(p)) && d.stops[d.find(Cell(p))].room }
	for dirs := f.grid.moves(at.cell, cs.size, graph.Forward, room); dirs != 0; dirs = dirs.Rest() {
		dir := dirs.First()
		to := at.cell.step(dir)
		// Of equal ways, the one that ends with a run has the fewest corners.
		f.offer(stop{cell: to, cost: at.cost + f.price(at.cell, to), parent: i}, !cs.Sweeps.Has(dir))
	}
	for _, arc := range d.links {
		if arc.At == cs.index(at.cell) {
			f.offer(stop{cell: cs.cell(arc.To), cost: at.cost + int64(arc.Cost), parent: i, byLink: true}, false)
		}
	}
}

// offer takes a way to a cell if it has room, and the way is the cheapest so far.
func (f *Finder) offer(way stop, winsTies bool) {
	d := &f.departure
	i := d.find(way.cell)
	if i < 0 {
		i, d.stops = len(d.stops), append(d.stops, stop{cost: math.MaxInt64, cell: way.cell, room: f.space.open(way.cell)})
	}
	old := &d.stops[i]
	if way.room = old.room; !way.room || f.occupancy.blocks(way.cell) || way.cost > old.cost || way.cost == old.cost && !winsTies {
		return
	}
	if way.cost < old.cost {
		d.open.Push(queue.Entry{Key: uint64(way.cost), Cell: uint32(i)})
	}
	*old = way
}

// prependDeparture puts the way to the route's first cell before it.
func (f *Finder) prependDeparture() {
	d, r := &f.departure, &f.route
	d.rest.Cells, d.rest.Links = append(d.rest.Cells[:0], r.Cells...), append(d.rest.Links[:0], r.Links...)
	d.chain = d.chain[:0]
	for i := d.find(r.Cells[0]); i >= 0; i = d.stops[i].parent {
		d.chain = append(d.chain, i)
	}
	slices.Reverse(d.chain)
	r.Cells, r.Links = append(r.Cells[:0], d.stops[d.chain[0]].cell), r.Links[:0]
	for _, i := range d.chain[1:] {
		if d.stops[i].byLink {
			r.linkTo(d.stops[i].cell)
		} else {
			r.runTo(d.stops[i].cell)
		}
	}
	d.last = len(r.Cells) - 1
	r.Cells = append(r.Cells, d.rest.Cells[1:]...)
	for _, link := range d.rest.Links {
		r.Links = append(r.Links, d.last+link)
	}
}
