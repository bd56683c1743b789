package nav_test

import (
	"container/heap"
	"fmt"
	"math"
	"slices"

	"github.com/archenav/arche-nav/nav"
)

// reference is plain Dijkstra in floating point. It shares no code with the package under test.
type reference struct {
	grid      *nav.Grid
	size      int                    // of the agent, in cells; 0 is 1
	extra     func(nav.Cell) float64 // added to each cell's cost
	occupied  func(nav.Cell) bool    // cells that no step or link enters
	backward  bool                   // take steps and links against their direction
	countHops bool                   // every step costs 1
	room      []bool                 // by cell: what open says, if it has been worked out
}

func cell(x, y int) nav.Cell   { return nav.Cell{X: x, Y: y} }
func vec(x, y float64) nav.Vec { return nav.Vec{X: x, Y: y} }

func rect(x0, y0, x1, y1 int) nav.Rect { return nav.Rect{Min: cell(x0, y0), Max: cell(x1, y1)} }

func allCells(g *nav.Grid) []nav.Cell {
	cells := make([]nav.Cell, 0, g.Width()*g.Height())
	for y := range g.Height() {
		for x := range g.Width() {
			cells = append(cells, cell(x, y))
		}
	}
	return cells
}

func (r *reference) open(c nav.Cell) bool {
	if r.room != nil {
		return !r.grid.Blocked(c) && r.room[c.Y*r.grid.Width()+c.X]
	}
	size := max(r.size, 1)
	for y := range size {
		for x := range size {
			at := cell(c.X-size/2+x, c.Y-size/2+y)
			if r.grid.Blocked(at) || x > 0 && thinWall(r.grid, at, cell(at.X-1, at.Y)) || y > 0 && thinWall(r.grid, at, cell(at.X, at.Y-1)) {
				return false
			}
		}
	}
	return true
}

func (r *reference) joins(a, b nav.Cell) bool {
	return r.open(a) && r.open(b) && (r.occupied == nil || !r.occupied(b))
}

func thinWall(g *nav.Grid, a, b nav.Cell) bool { return g.Fence(a, b) && g.Fence(b, a) }

// fenced reports whether a fence stops any cell of the agent in a step over a side.
func (r *reference) fenced(a, b nav.Cell) bool {
	size := max(r.size, 1)
	for i := range size * size {
		x, y := i%size-size/2, i/size-size/2
		if r.grid.Fence(cell(a.X+x, a.Y+y), cell(b.X+x, b.Y+y)) {
			return true
		}
	}
	return false
}

// place returns where a cell lies on a lattice whose neighbours are 1 apart.
func place(hex nav.Hex, c nav.Cell) nav.Vec {
	x, y, pitch := float64(c.X), float64(c.Y), math.Sqrt(3)/2
	switch hex {
	case nav.HexOddRows:
		return vec(x+float64(c.Y&1)/2, y*pitch)
	case nav.HexEvenRows:
		return vec(x+float64(1-c.Y&1)/2, y*pitch)
	case nav.HexOddColumns:
		return vec(x*pitch, y+float64(c.X&1)/2)
	case nav.HexEvenColumns:
		return vec(x*pitch, y+float64(1-c.X&1)/2)
	}
	return vec(x, y)
}

// cellGap is the straight line between two cells, rounded so that equal ones compare equal.
func cellGap(g *nav.Grid, a, b nav.Cell) float64 {
	hex := g.Config().Hex
	way := place(hex, a).Sub(place(hex, b))
	return math.Sqrt(math.Round(way.Dot(way)))
}

// passes reports whether a diagonal step gets past the walls and fences at its corner.
func (r *reference) passes(a, b nav.Cell, corners nav.Corners) bool {
	walls := 0
	for _, beside := range []nav.Cell{cell(a.X, b.Y), cell(b.X, a.Y)} {
		if r.fenced(a, beside) || r.fenced(beside, b) {
			return false
		}
		if !r.open(beside) {
			walls++
		}
	}
	return walls == 0 || walls == 1 && corners == nav.CutCorners || corners == nav.SqueezeCorners
}

// remember works out once where the agent has room. It holds until the grid is edited.
func (r *reference) remember() {
	room := make([]bool, 0, r.grid.Width()*r.grid.Height())
	for _, c := range allCells(r.grid) {
		room = append(room, r.open(c))
	}
	r.room = room
}

// step returns the cost of a move between neighbours, or +Inf if it is not legal.
func (r *reference) step(a, b nav.Cell) float64 {
	if r.backward {
		a, b = b, a
	}
	config, length := r.grid.Config(), cellGap(r.grid, a, b)
	if length == 0 || length > 1.5 || !r.joins(a, b) ||
		length == 1 && r.fenced(a, b) || length > 1 && (config.FourWay || !r.passes(a, b, config.Corners)) {
		return math.Inf(1)
	}
	costOf := func(c nav.Cell) float64 {
		if r.extra != nil {
			return float64(r.grid.Cost(c)) + r.extra(c)
		}
		return float64(r.grid.Cost(c))
	}
	if config.EqualSteps {
		length = 1
	}
	if config.PayOnEntry {
		return length * costOf(b)
	}
	return length * (costOf(a) + costOf(b)) / 2
}

func (r *reference) link(a, b nav.Cell) float64 {
	if r.backward {
		a, b = b, a
	}
	for link := range r.grid.Links() {
		if (link.From == a && link.To == b || link.TwoWay && link.From == b && link.To == a) && r.joins(a, b) {
			return link.Cost
		}
	}
	return math.Inf(1)
}

type distances struct {
	width  int
	values []float64
}

func (d distances) At(c nav.Cell) float64 { return d.values[c.Y*d.width+c.X] }

func (r reference) flood(sources ...nav.Source) distances {
	d := distances{r.grid.Width(), slices.Repeat([]float64{math.Inf(1)}, r.grid.Width()*r.grid.Height())}
	r.remember()
	open := &sourceHeap{}
	reach := func(c nav.Cell, value, cost float64) {
		if r.countHops && cost > 0 && !math.IsInf(cost, 1) {
			cost = 1
		}
		if !math.IsInf(cost, 1) && r.open(c) && value+cost < d.At(c)-1e-9 {
			d.values[c.Y*d.width+c.X] = value + cost
			heap.Push(open, nav.Source{Cell: c, Start: value + cost})
		}
	}
	for _, s := range sources {
		reach(s.Cell, s.Start, 0)
	}
	for open.Len() > 0 {
		at := heap.Pop(open).(nav.Source)
		if at.Start > d.At(at.Cell) {
			continue
		}
		for i := range 9 {
			next := cell(at.Cell.X+i%3-1, at.Cell.Y+i/3-1)
			if r.open(next) && d.At(next) > at.Start {
				reach(next, at.Start, r.step(at.Cell, next))
			}
		}
		for link := range r.grid.Links() {
			if link.From == at.Cell {
				reach(link.To, at.Start, r.link(at.Cell, link.To))
			} else if link.To == at.Cell {
				reach(link.From, at.Start, r.link(at.Cell, link.From))
			}
		}
	}
	return d
}

type sourceHeap []nav.Source

func (h sourceHeap) Len() int           { return len(h) }
func (h sourceHeap) Less(i, j int) bool { return h[i].Start < h[j].Start }
func (h sourceHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *sourceHeap) Push(x any)        { *h = append(*h, x.(nav.Source)) }
func (h *sourceHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// check walks a route step by step, and reports what is illegal or does not add up to its cost.
func (r *reference) check(route nav.Route) error {
	cost := 0.0
	for i := 0; i+1 < len(route.Cells); i++ {
		a, b := route.Cells[i], route.Cells[i+1]
		if slices.Contains(route.Links, i) {
			cost += r.link(a, b)
			continue
		}
		dx, dy := b.X-a.X, b.Y-a.Y
		steps := max(dx, -dx, dy, -dy)
		if steps == 0 || dx%steps != 0 || dy%steps != 0 {
			return fmt.Errorf("%v to %v is no straight or 45° run", a, b)
		}
		for ; a != b; a = cell(a.X+dx/steps, a.Y+dy/steps) {
			cost += r.step(a, cell(a.X+dx/steps, a.Y+dy/steps))
		}
	}
	if !r.near(cost, route.Cost) {
		return fmt.Errorf("route %v with links %v walks for %v, but claims %v", route.Cells, route.Links, cost, route.Cost)
	}
	return nil
}

// near allows for the rounding of a penalty at each step.
func (r *reference) near(a, b float64) bool {
	return near(a, b) || r.extra != nil && math.Abs(a-b) <= 1e-4*min(a, b)
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-5+1e-7*math.Abs(min(a, b)) }
