package bench

import (
	"cmp"
	"fmt"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func (r *run) requests() error {
	m := r.crowdMap()
	trips := m.trips[:min(r.size(1000), len(m.trips))]
	bare := r.race(m, trips)
	desks := [...]*desk{newDesk(m.grid, trips, 1), newDesk(m.grid, trips, 2)}
	bare.checkByBaseline(0, len(trips))
	// The bare searches on two threads show what the machine allows.
	workers, halves := pool.New(2), [...]*race{bare, r.race(m, trips)}
	defer workers.Close()
	searchRange := func(worker, lo, hi int) {
		var q nav.Query
		for i := lo; i < hi; i++ {
			halves[worker].search(&q, i)
		}
	}
	var searches, shared laps
	// The four take turns, to share whatever else the machine is doing. A turn has several rounds, so
	// that each meets the caches as its own last tick left them.
	const rounds = 10
	for range r.size(20) {
		for range rounds {
			searches.time(bare.pass(nav.Query{}))
		}
		for range rounds {
			shared.time(func() { workers.RunInOrder(len(trips), 8, searchRange) })
		}
		for round := range rounds * len(desks) {
			if err := desks[round/rounds].serve(bare.costs); err != nil {
				return err
			}
		}
	}
	for _, d := range desks {
		d.plugin.Finalize(&d.world)
	}
	alone, one, two := searches.quantile(0.5), desks[0].ticks.quantile(0.5), desks[1].ticks.quantile(0.5)
	r.row("Requests: %d in one tick on %s, for entities with no Agent", len(trips), m.Name)
	r.row("bare searches ms|one worker ms|of bare|two workers ms|speed-up|speed-up of bare searches|")
	r.row("%.2f|%.2f|%.2f×|%.2f|%.2f×|%.2f×|", millis(alone), millis(one), ratio(one, alone), millis(two), ratio(one, two),
		ratio(alone, shared.quantile(0.5)))
	return cmp.Or(bare.err, halves[1].err)
}

// desk is a world whose entities all ask for a route in the same tick.
type desk struct {
	world    ecs.World
	plugin   *systems.Plugin
	trips    []trip
	entities []ecs.Entity
	ticks    laps
}

func newDesk(grid *nav.Grid, trips []trip, workers int) *desk {
	d := &desk{world: ecs.NewWorld(), plugin: systems.New(grid, systems.Config{Workers: workers, Budget: -1}), trips: trips}
	d.plugin.Initialize(&d.world)
	positions := generic.NewMap1[components.Position](&d.world)
	for _, t := range trips {
		at := components.Position(grid.Center(t.from))
		d.entities = append(d.entities, positions.NewWith(&at))
	}
	return d
}

func (d *desk) serve(costs []float64) error {
	paths := generic.NewMap[components.Path](&d.world)
	d.world.Batch().Remove(ecs.All(paths.ID()), paths.ID())
	for i, e := range d.entities {
		d.plugin.Request(e, components.PathRequest{Goal: d.plugin.Grid(0).Center(d.trips[i].to)})
	}
	d.ticks.time(func() { d.plugin.Update(&d.world) })
	for i, e := range d.entities {
		if path := paths.Get(e); path == nil || !same(path.Cost, costs[i]) {
			return fmt.Errorf("the request from %v to %v got %+v, want cost %g", d.trips[i].from, d.trips[i].to, path, costs[i])
		}
	}
	return nil
}
