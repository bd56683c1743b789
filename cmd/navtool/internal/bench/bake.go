package bench

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"github.com/archenav/arche-nav/internal/baseline"
	"github.com/archenav/arche-nav/nav"
)

func (r *run) bakes() error {
	r.row("Bakes: the first one in baseline floods of an open map of that size, and edits with their Bake")
	r.row("map|size|bake ms|floods|one cell µs|of a bake|a quarter of the map, in bakes|")
	for _, m := range r.Maps {
		small, err := r.timeSmallEdit(m, m.grid.Clone())
		if err != nil {
			return fmt.Errorf("%s: %w", m.Name, err)
		}
		full, flood, large, err := r.timeFullBakes(m)
		if err != nil {
			return fmt.Errorf("%s: %w", m.Name, err)
		}
		r.row("%s|%d×%d|%.1f|%.2f|%.1f|1/%.0f|%.2f|", m.Name, m.grid.Width(), m.grid.Height(), millis(full), ratio(full, flood),
			micros(small, 1), ratio(full, small), ratio(large, full))
	}
	return nil
}

// timeBake adds the time of a first bake, which includes getting the memory.
func (l *laps) timeBake(grid *nav.Grid) {
	fresh := grid.Clone()
	runtime.GC()
	l.time(fresh.Bake)
}

// timeFullBakes returns the median times of a first bake, of a baseline flood of an open map, and of
// blocking or opening a quarter of the map.
func (r *run) timeFullBakes(m Map) (full, flood, large time.Duration, err error) {
	open, err := nav.NewGrid(m.grid.Config())
	if err != nil {
		return 0, 0, 0, err
	}
	plain, grid, middle := baseline.New(open), m.grid.Clone(), nav.Cell{X: open.Width() / 2, Y: open.Height() / 2}
	grid.Bake()
	var fulls, floods, larges laps
	for i := range r.size(2 * turns) {
		fulls.timeBake(m.grid)
		floods.time(func() { plain.Flood(middle) })
		larges.time(func() {
			[...]func(nav.Rect){grid.Cover, grid.Uncover}[i%2](nav.Rect{Max: middle})
			grid.Bake()
		})
	}
	return fulls.quantile(0.5), floods.quantile(0.5), larges.quantile(0.5), checkBake(grid, m.places[0])
}

// timeSmallEdit returns the median time of blocking or opening a cell where agents walk, on a copy of a map.
func (r *run) timeSmallEdit(m Map, grid *nav.Grid) (median time.Duration, err error) {
	rng := seeded()
	grid.Bake()
	var times laps
	for i := range r.size(400) {
		c := m.place(rng)
		for range 1 + i%2 {
			times.time(func() {
				err = cmp.Or(err, grid.SetBlocked(c, !grid.Blocked(c)))
				grid.Bake()
			})
		}
	}
	return times.quantile(0.5), cmp.Or(err, checkBake(grid, m.place(rng)))
}

// checkBake compares a field, which reads the whole jump table, with the baseline's.
func checkBake(grid *nav.Grid, source nav.Cell) error {
	free, _ := grid.NearestFree(grid.Center(source), 0)
	source, ok := grid.CellAt(free)
	if !ok || grid.Blocked(source) {
		return nil
	}
	plain, field := baseline.New(grid), nav.NewField(grid)
	plain.Flood(source)
	return cmp.Or(field.Compute(nav.Source{Cell: source}), compareFields(grid, field, plain))
}
