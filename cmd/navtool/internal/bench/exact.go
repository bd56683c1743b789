package bench

import (
	"cmp"
	"fmt"
	"time"

	"github.com/archenav/arche-nav/nav"
)

// checkedTrips is how many of a map's trips the baseline checks, in the parts that do not time it.
const checkedTrips = 50

// checkedRace returns a race whose first costs the baseline has checked.
func (r *run) checkedRace(m Map) *race {
	c := r.race(m, r.tripsOn(m))
	c.checkByBaseline(0, min(checkedTrips, len(c.trips)))
	return c
}

// least returns the shortest time of a pass, over at least two and a quarter of a second. The parts that
// are compared between builds use it, since they cannot take turns within a run.
func (r *run) least(pass func()) time.Duration {
	var times laps
	for start := time.Now(); len(times) == 0 || !r.Quick && (len(times) < 2 || time.Since(start) < time.Second/4); {
		times.time(pass)
	}
	return times.quantile(0)
}

// exact gives plain times, to compare builds by.
func (r *run) exact() error {
	r.row("Exact routes and full fields, µs")
	r.row("map|routes|Find|field|")
	var game, hard means
	for _, m := range r.Maps {
		c, field, sources := r.checkedRace(m), nav.NewField(m.grid), m.places[:min(r.size(20), len(m.places))]
		err := checkBake(m.grid, sources[0])
		find := micros(r.least(c.pass(nav.Query{})), len(c.trips))
		flood := micros(r.least(func() {
			for _, source := range sources {
				err = cmp.Or(err, field.Compute(nav.Source{Cell: source}))
			}
		}), len(sources))
		if err = cmp.Or(err, c.err); err != nil {
			return fmt.Errorf("%s: %w", m.Name, err)
		}
		game.add(m.game, find, flood)
		hard.add(m.hard, find, flood)
		r.row("%s|%d|%.2f|%.0f|", m.Name, len(c.trips), find, flood)
	}
	if game.count > 0 {
		r.row("mean of %d game maps||%.2f|%.0f|", game.count, game.of(0), game.of(1))
	}
	if hard.count > 0 {
		r.row("mean of %d hard maps||%.2f|%.0f|", hard.count, hard.of(0), hard.of(1))
	}
	return nil
}
