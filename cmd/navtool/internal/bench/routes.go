package bench

import (
	"fmt"
	"math"
	"time"

	"github.com/archenav/arche-nav/nav"
)

func (r *run) routes() error {
	r.row("Routes: speed-up over baseline A*")
	r.row("map|routes|A* µs|Find µs|Find|no landmarks|online JPS|under 20 cells|smoothed µs|unreachable ns|")
	var mean means
	for _, m := range r.Maps {
		trips := r.tripsOn(m)
		all, short := r.race(m, trips), r.race(m, shortTrips(m, r.size(1000)))
		plain, times := all.against(all.pass(nav.Query{}), all.pass(nav.Query{NoLandmarks: true}),
			all.pass(nav.Query{NoLandmarks: true, Algorithm: nav.JPS}), all.smoothingPass())
		shortTimes := r.rivals(func() { short.checkByBaseline(0, len(short.trips)) }, short.pass(nav.Query{}))
		find, smoothed := times[0], times[3]
		ratios := []float64{ratio(plain, find), ratio(plain, times[1]), ratio(plain, times[2]), ratio(shortTimes[0], shortTimes[1])}
		unreachable, err := r.timeUnreachable(m)
		for _, err := range []error{all.err, short.err, err} {
			if err != nil {
				return fmt.Errorf("%s: %w", m.Name, err)
			}
		}
		mean.add(m.game, ratios...)
		r.row("%s|%d|%.0f|%.2f|%.1f×|%.1f×|%.1f×|%.1f×|%.1f|%d|", m.Name, len(trips), micros(plain, len(trips)),
			micros(find, len(trips)), ratios[0], ratios[1], ratios[2], ratios[3], micros(smoothed, len(trips)), unreachable.Nanoseconds())
	}
	if mean.count > 0 {
		r.row("mean of %d game maps||||%.1f×|%.1f×|%.1f×|%.1f×|||", mean.count, mean.of(0), mean.of(1), mean.of(2), mean.of(3))
	}
	return nil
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
