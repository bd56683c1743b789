package bench

import (
	"fmt"
	"time"

	"github.com/archenav/arche-nav/internal/baseline"
	"github.com/archenav/arche-nav/nav"
)

// race times searches against the baseline's. All must agree on every cost.
type race struct {
	*run
	grid   *nav.Grid
	finder *nav.Finder
	plain  *baseline.Search
	trips  []trip
	costs  []float64
	err    error
}

func (r *run) race(m Map, trips []trip) *race {
	c := &race{run: r, grid: m.grid, finder: nav.NewFinder(m.grid), plain: baseline.New(m.grid), trips: trips}
	for _, t := range trips {
		c.costs = append(c.costs, c.finder.Find(t.from, t.to).Cost)
	}
	return c
}

// against returns the baseline's time for all trips, and that of each pass. The baseline is too slow
// to repeat, so it does a share of the trips in each turn.
func (c *race) against(passes ...func()) (plain time.Duration, times []time.Duration) {
	count := c.size(turns)
	times = make([]time.Duration, len(passes))
	for turn := range count {
		plain += c.median(func() { c.checkByBaseline(len(c.trips)*turn/count, len(c.trips)*(turn+1)/count) })
		for i, pass := range passes {
			times[i] += c.median(pass) / time.Duration(count)
		}
	}
	return plain, times
}

func (c *race) checkByBaseline(first, end int) {
	for i := first; i < end; i++ {
		if t := c.trips[i]; !same(c.plain.AStar(t.from, t.to), c.costs[i]) {
			c.err = fmt.Errorf("from %v to %v: cost %g, want %g", t.from, t.to, c.costs[i], c.plain.AStar(t.from, t.to))
		}
	}
}

// pass returns a function that searches every trip.
func (c *race) pass(q nav.Query) func() {
	return func() {
		for i := range c.trips {
			c.search(&q, i)
		}
	}
}

func (c *race) search(q *nav.Query, i int) {
	q.From, q.To = c.trips[i].from, c.trips[i].to
	if route := c.finder.Search(*q); route.Status != nav.Found || !same(route.Cost, c.costs[i]) ||
		route.Cells[0] != q.From || route.Cells[len(route.Cells)-1] != q.To {
		c.err = fmt.Errorf("%v from %v to %v: %v at cost %g, want %g", q.Algorithm, q.From, q.To, route.Status, route.Cost, c.costs[i])
	}
}

// smoothingPass checks the smooth line of every trip, and returns a pass that searches and smooths them all.
func (c *race) smoothingPass() func() {
	q := nav.Query{Radius: 0.3 * c.grid.CellSize()}
	var line nav.Line
	smooth := func(i int) {
		c.search(&q, i)
		line = c.finder.AppendSmoothLine(nav.Line{Points: line.Points[:0]}, c.grid.Center(q.From), c.grid.Center(q.To))
	}
	for i := range c.trips {
		smooth(i)
		for k := 1; k < len(line.Points); k++ {
			if !c.grid.LineOfSight(line.Points[k-1], line.Points[k], q.Radius) {
				c.err = fmt.Errorf("the smooth line from %v to %v touches a wall", q.From, q.To)
			}
		}
	}
	return func() {
		for i := range c.trips {
			smooth(i)
		}
	}
}
