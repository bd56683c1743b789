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
		full := r.timeBake(m.grid)
		flood, err := r.timeOpenFlood(m.grid)
		if err != nil {
			return err
		}
		small, large, err := r.timeEdits(m)
		if err != nil {
			return fmt.Errorf("%s: %w", m.Name, err)
		}
		r.row("%s|%d×%d|%.1f|%.2f|%.1f|1/%.0f|%.2f|", m.Name, m.grid.Width(), m.grid.Height(), millis(full), ratio(full, flood),
			micros(small, 1), ratio(full, small), ratio(large, full))
	}
	return nil
}

// timeBake returns the median time of a first bake, which includes getting the memory.
func (r *run) timeBake(grid *nav.Grid) time.Duration {
	var times laps
	for range r.size(7) {
		fresh := grid.Clone()
		runtime.GC()
		times.time(fresh.Bake)
	}
	return times.quantile(0.5)
}

func (r *run) timeOpenFlood(like *nav.Grid) (time.Duration, error) {
	open, err := nav.NewGrid(like.Config())
	if err != nil {
		return 0, err
	}
	plain := baseline.New(open)
	return r.median(func() { plain.Flood(nav.Cell{X: open.Width() / 2, Y: open.Height() / 2}) }), nil
}

// timeEdits returns the median times of blocking or opening a cell where agents walk, and of
// blocking or opening a quarter of the map.
func (r *run) timeEdits(m Map) (small, large time.Duration, err error) {
	grid, rng := m.grid.Clone(), seeded()
	grid.Bake()
	var smalls, larges laps
	for i := range r.size(400) {
		c := m.place(rng)
		for range 1 + i%2 {
			smalls.time(func() {
				err = cmp.Or(err, grid.SetBlocked(c, !grid.Blocked(c)))
				grid.Bake()
			})
		}
	}
	err = cmp.Or(err, checkBake(grid, m.place(rng)))
	quarter := nav.Rect{Max: nav.Cell{X: grid.Width() / 2, Y: grid.Height() / 2}}
	for i := range 2 * r.size(3) {
		larges.time(func() {
			[...]func(nav.Rect){grid.Cover, grid.Uncover}[i%2](quarter)
			grid.Bake()
		})
	}
	return smalls.quantile(0.5), larges.quantile(0.5), cmp.Or(err, checkBake(grid, m.place(rng)))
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
