package bench

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/archenav/arche-nav/nav"
)

// clusterer is a grid of any release but the first.
type clusterer interface {
	BakeHierarchy(radius float64, work int) int
}

// hierarchical returns a query by that algorithm, if this build has it.
func hierarchical() (q nav.Query, ok bool) {
	err := q.Algorithm.UnmarshalText([]byte("hierarchical"))
	return q, err == nil
}

func (r *run) hierarchy() error {
	r.row("The hierarchy: routes against the cheapest, and a one-cell edit with its Bake")
	q, ok := hierarchical()
	if !ok {
		r.row("this build has none")
		return nil
	}
	r.row("map|Find µs|hierarchical|speed-up|dearer, mean|worst|tables s|bytes a cell|edit, of that time|")
	var mean means
	for _, m := range r.Maps {
		exact, grid := r.checkedRace(m), m.grid.Clone()
		grid.Bake()
		before := heapSize()
		build := buildHierarchy(grid)
		bytes := (heapSize() - before) / float64(grid.Width()*grid.Height())
		took, excess, worst, err := r.timeHierarchical(grid, q, exact)
		find := r.least(exact.pass(nav.Query{}))
		edit, editErr := r.timeSmallEdit(m, grid)
		if err = cmp.Or(err, editErr, exact.err); err != nil {
			return fmt.Errorf("%s: %w", m.Name, err)
		}
		count := len(exact.trips)
		mean.add(m.hard, micros(find, count), micros(took, count), ratio(find, took))
		r.row("%s|%.1f|%.1f|%.1f×|%.2f%%|%.1f%%|%.2f|%.0f|1/%.0f|", m.Name, micros(find, count), micros(took, count), ratio(find, took),
			100*excess, 100*worst, build.Seconds(), bytes, ratio(build, edit))
	}
	if mean.count > 0 {
		r.row("mean of %d hard maps|%.1f|%.1f|%.1f×||||||", mean.count, mean.of(0), mean.of(1), mean.of(2))
	}
	return nil
}

func buildHierarchy(grid *nav.Grid) time.Duration {
	start := time.Now()
	if baker, ok := any(grid).(clusterer); ok {
		baker.BakeHierarchy(0, -1)
	}
	return time.Since(start)
}

// timeHierarchical returns the time for all of a race's trips, and by what share they are dearer than the best.
func (r *run) timeHierarchical(grid *nav.Grid, q nav.Query, exact *race) (took time.Duration, mean, worst float64, err error) {
	finder := nav.NewFinder(grid)
	for i, t := range exact.trips {
		q.From, q.To = t.from, t.to
		route := finder.Search(q)
		if route.Status != nav.Found || route.Cells[0] != t.from || route.Cells[len(route.Cells)-1] != t.to ||
			!same(walk(grid, route), route.Cost) || route.Cost < exact.costs[i]-1e-3 {
			return 0, 0, 0, fmt.Errorf("hierarchical from %v to %v: %v at cost %g, where the best costs %g", t.from, t.to, route.Status, route.Cost, exact.costs[i])
		}
		if t.from != t.to {
			excess := route.Cost/exact.costs[i] - 1
			mean, worst = mean+excess/float64(len(exact.trips)), max(worst, excess)
		}
	}
	return r.least(searchAll(finder, q, exact.trips)), mean, worst, nil
}

func searchAll(finder *nav.Finder, q nav.Query, trips []trip) func() {
	return func() {
		for _, t := range trips {
			q.From, q.To = t.from, t.to
			finder.Search(q)
		}
	}
}

// walk returns what the steps of a route cost, or +Inf if one meets a wall.
func walk(grid *nav.Grid, route nav.Route) (cost float64) {
	steps := route.AppendSteps(nil)
	for k, to := range steps[1:] {
		from, length := steps[k], 1.0
		if from.X != to.X && from.Y != to.Y {
			length = math.Sqrt2
		}
		if grid.Blocked(to) || grid.Blocked(nav.Cell{X: from.X, Y: to.Y}) || grid.Blocked(nav.Cell{X: to.X, Y: from.Y}) {
			return math.Inf(1)
		}
		cost += length * float64(grid.Cost(from)+grid.Cost(to)) / 2
	}
	return cost
}

// hierarchyGrowth times routes on generated hills of two sizes.
func (r *run) hierarchyGrowth() error {
	r.row("Hierarchical routes on generated hills")
	q, ok := hierarchical()
	if !ok {
		r.row("this build has none")
		return nil
	}
	r.row("side|tables s|route µs|of the first|")
	var first float64
	for _, side := range []int{512, 2048} {
		if r.Quick {
			side /= 8
		}
		grid, err := hills(side)
		if err != nil {
			return err
		}
		grid.Bake()
		build, rng, trips := buildHierarchy(grid), seeded(), []trip(nil)
		for len(trips) < r.size(1000) {
			t := trip{nav.Cell{X: rng.IntN(side), Y: rng.IntN(side)}, nav.Cell{X: rng.IntN(side), Y: rng.IntN(side)}}
			if grid.Reachable(t.from, t.to, 0) {
				trips = append(trips, t)
			}
		}
		took := micros(r.least(searchAll(nav.NewFinder(grid), q, trips)), len(trips))
		first = cmp.Or(first, took)
		r.row("%d|%.2f|%.1f|%.1f×|", side, build.Seconds(), took, took/first)
	}
	return nil
}

// hills returns an unbaked square grid with lakes and bands of cost from 1 to 5, of one size whatever its side.
func hills(side int) (*nav.Grid, error) {
	grid, err := nav.NewGrid(nav.GridConfig{Width: side, Height: side})
	if err != nil {
		return nil, err
	}
	broad, fine := valueNoise(side, 64), valueNoise(side, 23)
	for c := range cells(grid) {
		const shore, band = 0.22, 0.16
		height := 0.75*broad(c) + 0.25*fine(c)
		err = cmp.Or(err, grid.SetCost(c, 1+int(max(height-shore, 0)/band)), grid.SetBlocked(c, height < shore))
	}
	return grid, err
}

// valueNoise returns a smooth blend of random values from 0 to 1, which lie so many cells apart.
func valueNoise(side, apart int) func(nav.Cell) float64 {
	columns, rng := side/apart+2, seeded()
	values := make([]float64, columns*columns)
	for i := range values {
		values[i] = rng.Float64()
	}
	blend := func(a, b float64, at int) float64 {
		t := float64(at%apart) / float64(apart)
		return a + (b-a)*t*t*(3-2*t)
	}
	return func(c nav.Cell) float64 {
		at := values[c.Y/apart*columns+c.X/apart:]
		return blend(blend(at[0], at[1], c.X), blend(at[columns], at[columns+1], c.X), c.Y)
	}
}
