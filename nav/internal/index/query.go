package index

import (
	"image"
	"math"
	"slices"
)

// What the parts of a query cost, in grains.
const queryGrains, labelGrains, entryGrains, stepGrains = 200, 16, 1, 10

// A hub's way from the start is one number, of which the lowest is the best: a stamp that falls from query to
// query, so that nothing needs clearing; the distance; and which of the start's jump points it leads through.
const (
	slotBits   = 18
	stampShift = slotBits + 33
	firstStamp = 1<<12 - 1
)

// Query is the scratch memory and the result of one query after another. The zero value is ready.
type Query struct {
	// Points is the latest route: cells that straight or 45° runs join. A cell may come twice in a row.
	Points []image.Point
	// Grains is what it cost.
	Grains int

	ways   []uint64 // by hub
	stamp  uint64
	labels []uint32 // of the start's jump points, then of the goal's
	starts int
	corner []packed // by label
}

// Route finds a shortest route between two open cells, and returns its length at cost 1. It reports false
// if there is none.
func (q *Query) Route(x *Index, from, to image.Point) (length int64, ok bool) {
	q.Points, q.Grains, q.labels, q.corner = append(q.Points[:0], from), queryGrains, q.labels[:0], q.corner[:0]
	start, goal := x.cells[from.Y*x.width+from.X].lists, x.cells[to.Y*x.width+to.X].lists
	if x.direct(from, to) {
		q.Points = append(q.Points, x.bend(from, to), to)
		return int64(x.length(from, to)), true
	}
	q.list(x, &start)
	q.starts = len(q.labels)
	q.list(x, &goal)
	for _, label := range q.labels {
		q.corner = append(q.corner, packed(x.entries[label].hub)) // in one loop, the cache misses overlap
	}
	q.Grains += labelGrains * len(q.labels)

	q.spread(x, from)
	best, last := q.meet(x, to)
	length = int64((best - q.stamp<<stampShift) >> slotBits)
	// The goal may see a jump point of the start's that is none from its side.
	var turn image.Point
	turns := false
	for _, corner := range q.corner[:q.starts] {
		at := corner.point()
		if through := int64(x.length(from, at) + x.length(at, to)); through < length && x.direct(to, at) {
			length, turn, turns = through, at, true
		}
	}
	switch {
	case turns:
		q.Points = append(q.Points, x.bend(from, turn), turn, x.bend(to, turn), to)
	case last < 0:
		return 0, false
	default:
		q.unpack(x, from, to, best, last)
	}
	return length, true
}

// Trace calls a function with each jump point whose label the latest query read.
func (q *Query) Trace(visit func(image.Point)) {
	for _, corner := range q.corner {
		visit(corner.point())
	}
}

func (q *Query) list(x *Index, lists *[4]uint32) {
	labels := q.labels
	for _, first := range lists {
		for _, label := range x.lists[first:] {
			if label == 0 {
				break
			}
			labels = append(labels, label)
		}
	}
	q.labels = labels
}

func (x *Index) label(offset uint32) []entry {
	return x.entries[offset+1:][:x.entries[offset].distance]
}

// spread notes the best way from the start to each hub of its jump points.
func (q *Query) spread(x *Index, from image.Point) {
	if len(q.ways) < x.hubs {
		q.ways, q.stamp = make([]uint64, x.hubs), 0
	}
	if q.stamp == 0 {
		for hub := range q.ways {
			q.ways[hub] = math.MaxInt64
		}
		q.stamp = firstStamp
	}
	q.stamp--
	ways := q.ways
	for slot, offset := range q.labels[:q.starts] {
		label := x.label(offset)
		base := q.stamp<<stampShift | uint64(x.length(from, q.corner[slot].point()))<<slotBits | uint64(slot)
		for _, e := range label {
			ways[e.hub] = min(ways[e.hub], base+uint64(e.distance)<<slotBits)
		}
		q.Grains += entryGrains * len(label)
	}
}

// meet returns the best way on through a hub to the goal, and the jump point of the goal's that it passes, or −1.
func (q *Query) meet(x *Index, to image.Point) (best uint64, slot int) {
	best, slot = (q.stamp+1)<<stampShift-1, -1
	for k := q.starts; k < len(q.labels); k++ {
		label := x.label(q.labels[k])
		if way := cheapest(q.ways, label) + uint64(x.length(to, q.corner[k].point()))<<slotBits; way < best {
			best, slot = way, k
		}
		q.Grains += entryGrains * len(label)
	}
	return best, slot
}

// cheapest returns the best way on through any hub of a label. Inlined, its loop would get a branch.
//
//go:noinline
func cheapest(ways []uint64, label []entry) uint64 {
	best := uint64(math.MaxInt64)
	for _, e := range label {
		best = min(best, ways[e.hub]+uint64(e.distance)<<slotBits)
	}
	return best
}

// unpack lists the route of the best way, which passes the goal's jump point in a slot.
func (q *Query) unpack(x *Index, from, to image.Point, best uint64, slot int) {
	rest := best - uint64(x.length(to, q.corner[slot].point()))<<slotBits
	last := q.labels[slot] + 1
	for q.ways[x.entries[last].hub]+uint64(x.entries[last].distance)<<slotBits != rest {
		last++
	}
	first := q.labels[best&(1<<slotBits-1)] + 1
	for x.entries[first].hub != x.entries[last].hub {
		first++
	}
	outward, homeward := x.firstSteps[first], x.firstSteps[last]
	q.climb(x, from, outward)
	half := len(q.Points)
	q.Points = append(q.Points, to)
	q.climb(x, to, homeward)
	slices.Reverse(q.Points[half:])
	q.Grains += stepGrains * len(q.Points)
}

// climb appends the way from an end of the route to its jump point, and on to the hub.
func (q *Query) climb(x *Index, end image.Point, k uint32) {
	at, points := x.steps[k].at.point(), q.Points
	points = append(points, x.bend(end, at), at)
	for next := x.steps[k].next; next != k; k, next = next, x.steps[next].next {
		parent := x.steps[next].at.point()
		points, at = append(points, x.bend(parent, at), parent), parent
	}
	q.Points = points
}
