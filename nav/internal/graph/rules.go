package graph

import (
	"image"
	"math"
)

// Corners is how many of the two cells beside a diagonal step may be walls.
type Corners uint8

// The rules for corners.
const (
	Keep Corners = iota
	Cut
	Squeeze
)

// Rules is the one description of a grid's moves: which steps there are, what walls and fences bar, and
// what a step costs. Tiles, the canonical order and everything that reads a grid's own cells derive from it.
type Rules struct {
	Lattice
	Corners    Corners
	EqualSteps bool // every step has length 1
	PayOnEntry bool // a step costs by the cell that it enters, and not by both

	surplus           int // of a diagonal's length over a straight step's
	leaving, entering int // the shares of a step's two cells in its cost; they add up to 2
}

// NewRules returns the rules of a lattice, less those that have no bearing on it.
func NewRules(lattice Lattice, corners Corners, equalSteps, payOnEntry bool) Rules {
	r := Rules{Lattice: lattice, EqualSteps: lattice.Hex(), PayOnEntry: payOnEntry, leaving: 1, entering: 1}
	if lattice == EightWay {
		r.Corners, r.EqualSteps = corners, equalSteps
	}
	if !r.EqualSteps {
		r.surplus = diagonalLength - straightLength
	}
	if payOnEntry {
		r.leaving, r.entering = 0, 2
	}
	return r
}

// Length returns half of what a step costs between cells of cost 1.
func (r *Rules) Length(d Dir) int { return straightLength + int(d&1)*r.surplus }

// Price returns what a step costs between cells of the given costs.
func (r *Rules) Price(d Dir, from, to int) int { return r.Length(d) * (from*r.leaving + to*r.entering) }

// PriceBy is Price for a search that goes from here to there in the given way. Taken both ways, a step
// costs the less of the two.
func (r *Rules) PriceBy(d Dir, here, there int, way Way) int {
	switch way {
	case Forward:
		return r.Price(d, here, there)
	case Backward:
		return r.Price(d, there, here)
	}
	return min(r.Price(d, here, there), r.Price(d, there, here))
}

// Toll is Price for further costs that are not whole numbers.
func (r *Rules) Toll(d Dir, from, to float64) int64 {
	if r.PayOnEntry {
		from = to
	}
	return int64(math.Round(float64(r.Length(d)) * (from + to)))
}

// pastWalls returns the steps that walls leave, given the open neighbours.
func (r *Rules) pastWalls(open Dirs) Dirs {
	left, right := open<<1|open>>7, open>>1|open<<7
	switch {
	case r.Lattice == FourWay:
		return open & axisDirs
	case r.Hex() || r.Corners == Squeeze:
		return open
	case r.Corners == Cut:
		return open & (axisDirs | left | right)
	}
	return open & (axisDirs | left&right)
}

// Barred reports whether fences bar a step from a cell, given the sides that each cell cannot be left by.
// A diagonal on squares needs both ways round its corner.
func (r *Rules) Barred(p image.Point, d Dir, closed func(image.Point) Dirs) bool {
	if r.Hex() || d&1 == 0 {
		return closed(p).Has(d)
	}
	left, right := d.Turn(-1), d.Turn(1)
	return closed(p)&(left.Set()|right.Set()) != 0 || closed(left.From(p)).Has(right) || closed(right.From(p)).Has(left)
}

// barredRound returns the directions in which fences bar a step out of a cell, and a step into it.
func (r *Rules) barredRound(p image.Point, closed func(image.Point) Dirs) (out, in Dirs) {
	for d := range Anywhere {
		if r.Barred(p, d, closed) {
			out |= d.Set()
		}
		if r.Barred(d.From(p), d.Turn(4), closed) {
			in |= d.Set()
		}
	}
	return out, in
}

// MovesOn returns the legal steps from an open cell of any ground, given which cells are open and,
// unless closed is nil, their fences. Backward, they lead to the cells that have a step to this one.
func (r *Rules) MovesOn(p image.Point, way Way, open func(image.Point) bool, closed func(image.Point) Dirs) Dirs {
	var around Dirs
	for dirs := r.Around(p); dirs != 0; dirs = dirs.Rest() {
		if d := dirs.First(); open(d.From(p)) {
			around |= d.Set()
		}
	}
	moves := r.pastWalls(around)
	if closed == nil {
		return moves
	}
	out, in := r.barredRound(p, closed)
	return way.pick(moves&^out, moves&^in)
}

// Joining returns the directions that suffice to join all cells that any steps join.
func (r *Rules) Joining() Dirs {
	if r.Hex() || r.Corners == Squeeze {
		return allDirs
	}
	return axisDirs
}
