package bench

import (
	"fmt"
	"math"
	"time"

	"github.com/archenav/arche-nav/internal/baseline"
	"github.com/archenav/arche-nav/nav"
)

func (r *run) routes() error {
	r.row("Routes: speed-up over baseline A*")
	r.row("map|routes|A* µs|Find µs|Find|no landmarks|online JPS|under 20 cells|smoothed µs|unreachable ns|")
	var mean means
	for _, m := range r.Maps {
		trips := m.trips[:r.size(len(m.trips))]
		all, short := r.race(m, trips), r.race(m, shortTrips(m, r.size(1000)))
		find := all.time(nav.Query{})
		ratios := []float64{
			ratio(all.baseline, find),
			ratio(all.baseline, all.time(nav.Query{NoLandmarks: true})),
			ratio(all.baseline, all.time(nav.Query{NoLandmarks: true, Algorithm: nav.JPS})),
			ratio(short.baseline, short.time(nav.Query{})),
		}
		smoothed := all.timeSmoothed()
		unreachable, err := r.timeUnreachable(m)
		for _, err := range []error{all.err, short.err, err} {
			if err != nil {
				return fmt.Errorf("%s: %w", m.Name, err)
			}
		}
		mean.add(m, ratios...)
		r.row("%s|%d|%.0f|%.2f|%.1f×|%.1f×|%.1f×|%.1f×|%.1f|%d|", m.Name, len(trips), micros(all.baseline, len(trips)),
			micros(find, len(trips)), ratios[0], ratios[1], ratios[2], ratios[3], micros(smoothed, len(trips)), unreachable.Nanoseconds())
	}
	if mean.count > 0 {
		r.row("mean of %d game maps||||%.1f×|%.1f×|%.1f×|%.1f×|||", mean.count, mean.of(0), mean.of(1), mean.of(2), mean.of(3))
	}
	return nil
}

// race times searches against the baseline's, whose costs they must match.
type race struct {
	*run
	grid     *nav.Grid
	finder   *nav.Finder
	trips    []trip
	costs    []float64
	baseline time.Duration
	err      error
}

func (r *run) race(m Map, trips []trip) *race {
	c := &race{run: r, grid: m.grid, finder: nav.NewFinder(m.grid), trips: trips, costs: make([]float64, len(trips))}
	plain := baseline.New(m.grid)
	c.baseline = r.median(func() {
		for i, t := range trips {
			c.costs[i] = plain.AStar(t.from, t.to)
		}
	})
	return c
}

func (c *race) time(q nav.Query) time.Duration {
	return c.median(func() {
		for i := range c.trips {
			c.search(&q, i)
		}
	})
}

func (c *race) search(q *nav.Query, i int) {
	q.From, q.To = c.trips[i].from, c.trips[i].to
	if route := c.finder.Search(*q); route.Status != nav.Found || !same(route.Cost, c.costs[i]) ||
		route.Cells[0] != q.From || route.Cells[len(route.Cells)-1] != q.To {
		c.err = fmt.Errorf("%v from %v to %v: %v at cost %g, want %g", q.Algorithm, q.From, q.To, route.Status, route.Cost, c.costs[i])
	}
}

// timeSmoothed times the search and the smoothing together.
func (c *race) timeSmoothed() time.Duration {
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
	return c.median(func() {
		for i := range c.trips {
			smooth(i)
		}
	})
}

// shortTrips returns trips that cost less than 20.
func shortTrips(m Map, count int) (trips []trip) {
	finder, rng := nav.NewFinder(m.grid), seeded()
	for range count {
		from := m.place(rng)
		near := finder.MoveRange(from, math.Nextafter(20, 0), 0)
		trips = append(trips, trip{from, near[rng.IntN(len(near))].Cell})
	}
	return trips
}

// timeUnreachable times one search for a goal that has been walled in.
func (r *run) timeUnreachable(m Map) (time.Duration, error) {
	grid, goal := m.grid.Clone(), m.places[0]
	grid.Cover(nav.Rect{Min: nav.Cell{X: goal.X - 1, Y: goal.Y - 1}, Max: nav.Cell{X: goal.X + 2, Y: goal.Y + 2}})
	grid.Uncover(nav.Rect{Min: goal, Max: nav.Cell{X: goal.X + 1, Y: goal.Y + 1}})
	grid.Bake()
	finder := nav.NewFinder(grid)
	var err error
	took := r.median(func() {
		for _, t := range m.trips {
			if status := finder.Find(t.from, goal).Status; status != nav.Unreachable && t.from != goal && !grid.Blocked(t.from) {
				err = fmt.Errorf("from %v to the sealed cell %v: %v", t.from, goal, status)
			}
		}
	})
	return took / time.Duration(len(m.trips)), err
}
