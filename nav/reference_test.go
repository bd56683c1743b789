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
	backward  bool                   // take links against their direction
	countHops bool                   // every step costs 1
}

func cell(x, y int) nav.Cell   { return nav.Cell{X: x, Y: y} }
func vec(x, y float64) nav.Vec { return nav.Vec{X: x, Y: y} }

func rect(x0, y0, x1, y1 int) nav.Rect { return nav.Rect{Min: cell(x0, y0), Max: cell(x1, y1)} }

func allCells(g *nav.Grid) (cells []nav.Cell) {
	for y := range g.Height() {
		for x := range g.Width() {
			cells = append(cells, cell(x, y))
		}
	}
	return cells
}

func (r reference) open(c nav.Cell) bool {
	size := max(r.size, 1)
	for i := range size * size {
		if r.grid.Blocked(cell(c.X-size/2+i%size, c.Y-size/2+i/size)) {
			return false
		}
	}
	return true
}

// step returns the cost of a move between neighbours, or +Inf if it is not legal.
func (r reference) step(a, b nav.Cell) float64 {
	length := math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y))
	if length == 0 || length > 1.5 || length > 1 && r.grid.FourWay() ||
		!r.open(a) || !r.open(b) || !r.open(cell(a.X, b.Y)) || !r.open(cell(b.X, a.Y)) {
		return math.Inf(1)
	}
	sum := float64(r.grid.Cost(a) + r.grid.Cost(b))
	if r.extra != nil {
		sum += r.extra(a) + r.extra(b)
	}
	return length * sum / 2
}

func (r reference) link(a, b nav.Cell) float64 {
	if r.backward {
		a, b = b, a
	}
	for link := range r.grid.Links() {
		if (link.From == a && link.To == b || link.TwoWay && link.From == b && link.To == a) && r.open(a) && r.open(b) {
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
			reach(next, at.Start, r.step(at.Cell, next))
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
func (r reference) check(route nav.Route) error {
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
func (r reference) near(a, b float64) bool {
	return near(a, b) || r.extra != nil && math.Abs(a-b) <= 1e-4*min(a, b)
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-5+1e-7*math.Abs(min(a, b)) }
