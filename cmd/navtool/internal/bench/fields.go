package bench

import (
	"cmp"
	"fmt"
	"time"

	"github.com/archenav/arche-nav/internal/baseline"
	"github.com/archenav/arche-nav/nav"
)

const fleeFactor = -1.2

func (r *run) fields() error {
	r.row("Fields: speed-up over baseline Dijkstra, and time against filling the field's memory")
	r.row("map|Dijkstra µs|field µs|field|flee µs|flee map|of a fill|")
	var mean means
	for _, m := range r.Maps {
		t, err := r.timeFields(m)
		if err != nil {
			return fmt.Errorf("%s: %w", m.Name, err)
		}
		ratios := []float64{ratio(t.plain, t.field), ratio(t.plainFlee, t.flee), ratio(t.field, r.timeFill(m.grid))}
		mean.add(m.game, ratios...)
		r.row("%s|%.0f|%.0f|%.1f×|%.0f|%.1f×|%.1f×|", m.Name, micros(t.plain, 1), micros(t.field, 1), ratios[0], micros(t.flee, 1), ratios[1], ratios[2])
	}
	if mean.count > 0 {
		r.row("mean of %d game maps|||%.1f×||%.1f×|%.1f×|", mean.count, mean.of(0), mean.of(1), mean.of(2))
	}
	return nil
}

type fieldTimes struct{ plain, field, plainFlee, flee time.Duration }

// timeFields returns mean times over some sources. Each pass takes them all in turn, so that no
// flood finds the branch predictor trained on itself.
func (r *run) timeFields(m Map) (t fieldTimes, err error) {
	plain, field, flee := baseline.New(m.grid), nav.NewField(m.grid), nav.NewField(m.grid)
	sources := m.places[:min(r.size(20), len(m.places))]
	var plainFlees, flees laps
	for _, source := range sources {
		plain.Flood(source)
		err = cmp.Or(err, field.Compute(nav.Source{Cell: source}), compareFields(m.grid, field, plain))
		plainFlees.time(func() { plain.Flee(fleeFactor) })
		flees.time(func() { err = cmp.Or(err, flee.Flee(field, fleeFactor)) })
		err = cmp.Or(err, compareFields(m.grid, flee, plain))
	}
	t.plainFlee, t.flee = plainFlees.quantile(0.5), flees.quantile(0.5)
	times := r.rivals(func() {
		for _, source := range sources {
			plain.Flood(source)
		}
	}, func() {
		for _, source := range sources {
			err = cmp.Or(err, field.Compute(nav.Source{Cell: source}))
		}
	})
	t.plain, t.field = times[0]/time.Duration(len(sources)), times[1]/time.Duration(len(sources))
	return t, err
}

func compareFields(grid *nav.Grid, got, want nav.Sampler) error {
	for c := range cells(grid) {
		if !same(got.At(c), want.At(c)) {
			return fmt.Errorf("the field has %g at %v, want %g", got.At(c), c, want.At(c))
		}
	}
	return nil
}

// timeFill times a plain loop that writes a different value to each cell, which no flood can beat.
func (r *run) timeFill(grid *nav.Grid) time.Duration {
	values := make([]int32, grid.Width()*grid.Height())
	return r.median(func() {
		for i := range values {
			values[i] = int32(i)
		}
	})
}
