package systems_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// town is an arena of houses, with 16 cells for each agent. One agent in four follows a field;
// the others run errands of up to 40 cells for ever.
type town struct {
	*arena
	side float64
}

func newTown(tb testing.TB, agents, workers int) town {
	s := withField(setting{cell: 1, seed: 5, radius: 0.3, speed: 4}, systems.DistanceField{ID: lure})
	s.config.Workers = workers
	side := 4 * int(math.Sqrt(float64(agents)))
	t := town{newArena(tb, s, side, side), float64(side)}
	for y := 2; y < side; y += 12 {
		for x := 2; x < side; x += 12 {
			t.wall(x+t.rng.IntN(3), y+t.rng.IntN(3), 3+t.rng.IntN(5), 3+t.rng.IntN(5))
		}
	}
	middle := xy(t.side/2, t.side/2)
	for i := range agents {
		switch at := t.placeNear(middle, t.side); i % 8 {
		case 0, 1:
			t.follower(s, at, nav.Vec{}, components.FieldFollower{Flee: i%8 == 1})
			if i%400 == 0 {
				t.source(t.placeNear(middle, t.side))
			}
		default:
			t.send(t.add(at, s.radius, s.speed), t.placeNear(at, 80))
		}
	}
	return t
}

func (t town) placeNear(center nav.Vec, side float64) nav.Vec {
	for {
		if p := center.Add(xy(t.rng.Float64()-0.5, t.rng.Float64()-0.5).Scale(side)); t.grid.Fits(p, 0.3) {
			return p
		}
	}
}

func (t town) step() {
	t.plugin.Update(&t.world)
	for _, e := range t.plugin.Following.Arrivals() {
		if t.paths.Has(e) {
			t.plugin.Request(e, components.PathRequest{Goal: t.placeNear(t.at(e), 80)})
		}
	}
}

func TestCrowdSameStateWithAnyWorkers(t *testing.T) {
	one, four := newTown(t, 1100, 1), newTown(t, 1100, 4)
	ticks := 200
	if testing.Short() {
		ticks = 60
	}
	for range ticks {
		one.step()
		four.step()
		four.plugin.Fields.Sample(lure, xy(9, 9))
		nav.NewFinder(four.grid).Find(nav.Cell{}, nav.Cell{X: 60, Y: 1})
	}
	for i, e := range one.agents {
		if *one.agent(e) != *four.agent(e) || one.at(e) != four.at(e) {
			t.Fatalf("agent %d is %+v with one worker and %+v with four", i, *one.agent(e), *four.agent(e))
		}
	}
}

func TestCrowdMovesWithoutAllocating(t *testing.T) {
	town := newTown(t, 600, 1)
	for range 60 {
		town.step()
	}
	allocations := testing.AllocsPerRun(60, func() {
		town.plugin.Following.Update(&town.world)
		town.plugin.Avoidance.Update(&town.world)
		town.plugin.Movement.Update(&town.world)
	})
	if allocations > 0 {
		t.Errorf("%v allocations a tick", allocations)
	}
}

// BenchmarkTown times whole ticks, and reports the share of each system.
func BenchmarkTown(b *testing.B) {
	for _, agents := range []int{1000, 10_000, 100_000} {
		for workers := 1; workers <= 2; workers++ {
			b.Run(fmt.Sprintf("agents=%d/workers=%d", agents, workers), func(b *testing.B) {
				town := newTown(b, agents, workers)
				for range 60 {
					town.step()
				}
				spent := make([]float64, len(town.plugin.Stats().Timings))
				for b.Loop() {
					town.step()
					for i, timing := range town.plugin.Stats().Timings {
						spent[i] += float64(timing.Duration)
					}
				}
				for i, timing := range town.plugin.Stats().Timings {
					b.ReportMetric(spent[i]/float64(b.N*agents), timing.System+"-ns/agent")
				}
			})
		}
	}
}
