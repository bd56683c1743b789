package bench

import (
	"fmt"

	"github.com/archenav/arche-nav/nav"
)

// indexer is a grid of any release but the first.
type indexer interface{ BakeIndex() error }

func (r *run) index() error {
	r.row("The static index")
	r.row("map|Find µs|with the index|speed-up|bake s|bytes a cell|")
	var mean means
	for _, m := range r.Maps {
		plain := r.checkedRace(m)
		indexed, grid := *plain, m.grid.Clone()
		baker, ok := any(grid).(indexer)
		if !ok {
			r.row("this build has none")
			return nil
		}
		grid.Bake()
		var bake laps
		var refusal error
		before := heapSize()
		if bake.time(func() { refusal = baker.BakeIndex() }); refusal != nil {
			r.row("%s||||%.2f||  %v", m.Name, bake[0].Seconds(), refusal)
			continue
		}
		bytes := (heapSize() - before) / float64(grid.Width()*grid.Height())
		indexed.finder = nav.NewFinder(grid)
		without, with := r.least(plain.pass(nav.Query{})), r.least(indexed.pass(nav.Query{}))
		if indexed.err != nil {
			return fmt.Errorf("%s: %w", m.Name, indexed.err)
		}
		count := len(plain.trips)
		mean.add(m.game, micros(without, count), micros(with, count), ratio(without, with))
		r.row("%s|%.2f|%.2f|%.1f×|%.2f|%.0f|", m.Name, micros(without, count), micros(with, count), ratio(without, with), bake[0].Seconds(), bytes)
	}
	if mean.count > 0 {
		r.row("mean of %d game maps|%.2f|%.2f|%.1f×|||", mean.count, mean.of(0), mean.of(1), mean.of(2))
	}
	return nil
}
