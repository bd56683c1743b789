package graph

import (
	"image"
	"sync"
)

// Order is the canonical order of moves (Sturtevant and Rabin, "Canonical Orderings on Grids", 2016).
// Of all equally short routes it keeps those that sweep first and run afterwards.
// A sweep is diagonal on an eight-way grid and vertical on a four-way
// grid; from each of its cells a run branches off to either side.
type Order struct {
	Legal  Dirs // the directions that exist
	Sweeps Dirs // the directions that sweep; the other legal ones run
	Branch int  // eighths of a turn between a sweep and its two runs

	moves      [256]Dirs     // by open neighbours: the legal moves
	jumpMasks  [256]Dirs     // by open neighbours: the arrivals that have a forced neighbour
	successors [256][16]Dirs // by open neighbours and arrival
}

// Each is built on first use, and constant from then on. The lengths of steps make no difference to them.
var (
	eightWayOrders = [...]func() *Order{lazyOrder(EightWay, Keep), lazyOrder(EightWay, Cut), lazyOrder(EightWay, Squeeze)}
	fourWayOrder   = lazyOrder(FourWay, Keep)
	hexOrder       = sync.OnceValue(newHexOrder)
)

func (r *Rules) order() *Order {
	switch {
	case r.Hex():
		return hexOrder()
	case r.Lattice == FourWay:
		return fourWayOrder()
	}
	return eightWayOrders[r.Corners]()
}

func lazyOrder(lattice Lattice, corners Corners) func() *Order {
	return sync.OnceValue(func() *Order {
		r := NewRules(lattice, corners, false, false)
		return r.deriveOrder()
	})
}

// deriveOrder works the order out from the rules: a move that does not go on in canonical order is forced,
// unless the previous cell has another way there that is as good.
func (r *Rules) deriveOrder() *Order {
	o := &Order{Legal: allDirs, Sweeps: ^axisDirs, Branch: 1}
	if r.Lattice == FourWay {
		o.Legal, o.Sweeps, o.Branch = axisDirs, N.Set()|S.Set(), 2
	}
	for pattern := range 256 {
		open := Dirs(pattern)
		moves := r.pastWalls(open)
		o.moves[open], o.successors[open][Anywhere] = moves, moves
		var movesFrom [8]Dirs // each neighbour, to the others
		for d := range Anywhere {
			movesFrom[d] = r.MovesOn(d.From(image.Point{}), Forward, func(p image.Point) bool {
				return p == image.Point{} || max(abs(p.X), abs(p.Y)) == 1 && open.Has(Toward(p.X, p.Y))
			}, nil)
		}
		for arrivals := o.Legal; arrivals != 0; arrivals = arrivals.Rest() {
			arrival := arrivals.First()
			next, back := arrival.Set(), arrival.Turn(4)
			if o.Sweeps.Has(arrival) {
				next |= arrival.Turn(o.Branch).Set() | arrival.Turn(-o.Branch).Set()
			}
			for turns := moves &^ next &^ back.Set(); turns != 0 && moves.Has(back); turns = turns.Rest() {
				if d := turns.First(); !r.bypassed(o, &movesFrom, arrival, d) {
					next, o.jumpMasks[open] = next|d.Set(), o.jumpMasks[open]|arrival.Set()
				}
			}
			o.successors[open][arrival] = next & moves
		}
	}
	return o
}

// bypassed reports whether two moves through a cell have a better alternative among its neighbours.
func (r *Rules) bypassed(o *Order, movesFrom *[8]Dirs, arrival, d Dir) bool {
	back := arrival.Turn(4)
	for _, way := range alternatives[arrival][d] {
		if !movesFrom[back].Has(way.first) {
			continue
		}
		length := r.Length(way.first)
		if way.second != Anywhere {
			if !movesFrom[Toward(back.DX()+way.first.DX(), back.DY()+way.first.DY())].Has(way.second) {
				continue
			}
			length += r.Length(way.second)
		}
		if o.prefers(way, length, d, r.Length(arrival)+r.Length(d)) {
			return true
		}
	}
	return false
}

// prefers reports whether an alternative beats a way that ends with the move d: it costs less, or the same in
// canonical order.
func (o *Order) prefers(way alternative, cost int, d Dir, through int) bool {
	return cost < through || cost == through && way.second != Anywhere && o.Sweeps.Has(d) && !o.Sweeps.Has(way.second)
}

// newHexOrder makes every cell a junction: a straight line of hexagons is none in offset coordinates.
// Their own order is in hexjumps.go.
func newHexOrder() *Order {
	o := &Order{Legal: allDirs}
	for pattern := range 256 {
		open := Dirs(pattern)
		o.moves[open], o.jumpMasks[open], o.successors[open][Anywhere] = open, allDirs, open
		for arrival := range Anywhere {
			o.successors[open][arrival] = open &^ arrival.Turn(4).Set()
		}
	}
	return o
}

// Onward is Successors for a tile that is no junction, or on a plain graph.
func (o *Order) Onward(tile Tile, arrival Dir) Dirs { return o.successors[tile.Open][arrival&15] }
