package bench

import (
	"fmt"
	"math"
	"time"

	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
)

func (r *run) avoidance() error {
	r.row("Avoidance: mean of 300 steps, radius 0.3, speed 3, on a lattice 2 apart, 10 neighbours within 3, horizon 1 s")
	r.row("agents|one thread ms|two threads ms|speed-up|allocations a step|")
	for _, agents := range []int{r.size(1000), r.size(10_000)} {
		config := avoid.Config{Neighbors: 10, Range: 3, Horizon: 1}
		one, allocations, err := r.timeLattice(agents, config)
		if err != nil {
			return err
		}
		workers := pool.New(2)
		config.Parallel = onPool(workers)
		two, _, err := r.timeLattice(agents, config)
		workers.Close()
		if err != nil {
			return err
		}
		r.row("%d|%.2f|%.2f|%.2f×|%.2f|", agents, millis(one), millis(two), ratio(one, two), allocations)
	}
	return nil
}

func (r *run) timeLattice(count int, config avoid.Config) (mean time.Duration, allocations float64, err error) {
	const dt, radius = 1.0 / 60, 0.3
	side, rng := int(math.Ceil(math.Sqrt(float64(count)))), seeded()
	crowd, agents, goals := avoid.NewCrowd(nil, config), make([]avoid.Agent, count), make([]nav.Vec, count)
	for i := range agents {
		agents[i] = avoid.Agent{Position: nav.Vec{X: float64(i % side), Y: float64(i / side)}.Scale(2), Radius: radius, MaxSpeed: 3}
		goals[i] = nav.Vec{X: rng.Float64(), Y: rng.Float64()}.Scale(2 * float64(side-1))
	}
	solve := func() { crowd.Solve(agents, dt) }
	solve()
	steps := make(laps, 0, r.size(300))
	mallocs := memStats().Mallocs
	for range cap(steps) {
		for i := range agents {
			a := &agents[i]
			a.Position = a.Position.Add(a.Velocity.Scale(dt))
			a.Preferred = goals[i].Sub(a.Position).Scale(1 / dt).Limit(a.MaxSpeed)
		}
		steps.time(solve)
	}
	allocations = float64(memStats().Mallocs-mallocs) / float64(len(steps))
	for i := range agents {
		for _, other := range agents[:i] {
			if gap := other.Position.Dist(agents[i].Position); !(gap >= 0.9*2*radius) {
				return 0, 0, fmt.Errorf("two agents of radius %g are %g apart", radius, gap)
			}
		}
	}
	return steps.mean(), allocations, nil
}

// onPool returns an avoid.Config.Parallel that shares out work as the plugin does.
func onPool(workers *pool.Pool) func(int, func(lo, hi int)) {
	var current func(lo, hi int)
	relay := func(_, lo, hi int) { current(lo, hi) }
	return func(n int, job func(lo, hi int)) {
		current = job
		workers.Run(n, 256, relay)
	}
}
