package systems_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// errands draws places on a game map that can all reach each other.
type errands struct {
	grid   *nav.Grid
	places []nav.Vec
	rng    *rand.Rand
}

func newErrands(b *testing.B, name string) *errands {
	level, err := levels.Load(fixture.Shared(b, "maps/"+name+".map"), levels.Options{})
	if err != nil {
		b.Fatal(err)
	}
	e := &errands{grid: level.Grid, rng: rand.New(rand.NewPCG(8, 8))}
	byRegion := map[int][]nav.Vec{}
	for i := range e.grid.Width() * e.grid.Height() {
		c := nav.Cell{X: i % e.grid.Width(), Y: i / e.grid.Width()}
		if region := e.grid.Region(c); region >= 0 {
			if byRegion[region] = append(byRegion[region], e.grid.Center(c)); len(byRegion[region]) > len(e.places) {
				e.places = byRegion[region]
			}
		}
	}
	e.rng.Shuffle(len(e.places), func(i, j int) { e.places[i], e.places[j] = e.places[j], e.places[i] })
	return e
}

func (e *errands) place() nav.Vec { return e.places[e.rng.IntN(len(e.places))] }

// laps collects the times of a benchmark's rounds.
type laps []time.Duration

func (l *laps) time(round func()) {
	start := time.Now()
	round()
	*l = append(*l, time.Since(start))
}

func (l laps) quantile(share float64) float64 {
	slices.Sort(l)
	return l[int(share*float64(len(l)-1))].Seconds() * 1000
}

func (l laps) mean() float64 {
	var sum time.Duration
	for _, lap := range l {
		sum += lap
	}
	return sum.Seconds() * 1000 / float64(len(l))
}

// BenchmarkThousandRequests times a tick with 1,000 requests against the bare searches.
// They take turns and the fastest round of each counts, so that other programs matter little.
func BenchmarkThousandRequests(b *testing.B) {
	for _, name := range []string{"Aftershock", "den520d"} {
		b.Run(name, func(b *testing.B) {
			e := newErrands(b, name)
			starts, goals := e.places[:1000], e.places[1000:2000]
			finder, other := nav.NewFinder(e.grid), nav.NewFinder(e.grid)
			search := func(finder *nav.Finder, lo, hi int) {
				for i := lo; i < hi; i++ {
					from, _ := e.grid.CellAt(starts[i])
					to, _ := e.grid.CellAt(goals[i])
					finder.Find(from, to)
				}
			}
			var bare, halves, one, two laps
			first := requestTick(b, e.grid, 1, starts, goals)
			second := requestTick(b, e.grid, 2, starts, goals)
			for b.Loop() {
				bare.time(func() { search(finder, 0, 1000) })
				halves.time(func() {
					var helper sync.WaitGroup
					helper.Go(func() { search(other, 0, 500) })
					search(finder, 500, 1000)
					helper.Wait()
				})
				first(&one)
				second(&two)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(bare.quantile(0), "bare-ms")
			b.ReportMetric(one.quantile(0)/bare.quantile(0), "1worker/bare")
			b.ReportMetric(one.quantile(0)/two.quantile(0), "2worker-speedup")
			b.ReportMetric(bare.quantile(0)/halves.quantile(0), "bare-speedup") // what the machine allows
		})
	}
}

// requestTick returns a function that times a tick in which entities with no Path get theirs.
func requestTick(b *testing.B, grid *nav.Grid, workers int, starts, goals []nav.Vec) func(*laps) {
	s := sceneOn(b, grid, systems.Config{Workers: workers, Budget: -1})
	entities := make([]ecs.Entity, len(starts))
	for i, start := range starts {
		entities[i] = s.spawn(start)
	}
	path := ecs.ComponentID[components.Path](&s.world)
	return func(times *laps) {
		s.world.Batch().Remove(ecs.All(path), path)
		for i, e := range entities {
			s.plugin.Request(e, components.PathRequest{Goal: goals[i]})
		}
		times.time(func() { s.plugin.Update(&s.world) })
	}
}

// BenchmarkRequestFlood times the ticks that answer 10,000 requests with the default budget.
func BenchmarkRequestFlood(b *testing.B) {
	for _, name := range []string{"Aftershock", "den520d", "random512-20-0"} {
		for _, smoothing := range []components.Smoothing{components.SmoothNever, components.SmoothAlways} {
			b.Run(fmt.Sprintf("%s/smooth=%v", name, smoothing == components.SmoothAlways), func(b *testing.B) {
				e := newErrands(b, name)
				s := sceneOn(b, e.grid, systems.Config{Workers: 1})
				var ticks laps
				for b.Loop() {
					s.world.Batch().RemoveEntities(ecs.All())
					for range 10_000 {
						s.ask(e.place(), components.PathRequest{Goal: e.place(), Radius: 0.3, Smoothing: smoothing})
					}
					for more := true; more; more = s.plugin.Stats().Waiting > 0 {
						ticks.time(func() { s.plan(1) })
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(float64(s.plugin.Stats().Served)/float64(len(ticks)), "requests/tick")
				b.ReportMetric(ticks.quantile(0.5), "median-ms")
			})
		}
	}
}

// BenchmarkQuietTick times what it costs to keep 10,000 Paths when nothing needs a search.
func BenchmarkQuietTick(b *testing.B) {
	e := newErrands(b, "den520d")
	s := sceneOn(b, e.grid, systems.Config{Budget: -1})
	const paths = 10_000
	for range paths {
		s.ask(e.place(), components.PathRequest{Goal: e.place()})
	}
	s.plan(1)
	var ticks laps
	for b.Loop() {
		ticks.time(func() { s.plan(1) })
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ticks.quantile(0)*1e6/paths, "ns/path")
}

// BenchmarkWholeTick times 10,000 moving agents with 200 new requests a tick and four fields.
func BenchmarkWholeTick(b *testing.B) {
	for _, toggle := range []bool{false, true} {
		b.Run(fmt.Sprintf("wall=%v", toggle), func(b *testing.B) {
			e := newErrands(b, "Aftershock")
			s, agents := newMetropolis(b, e)
			wall, _ := e.grid.CellAt(e.place())
			next := 0
			tick := func() {
				for range 200 {
					s.plugin.Request(agents[next%len(agents)], components.PathRequest{Goal: e.place()})
					next++
				}
				if toggle {
					e.grid.SetBlocked(wall, !e.grid.Blocked(wall))
				}
				s.plugin.Update(&s.world)
			}
			for range 120 {
				tick()
			}
			ticks, spent := make(laps, 0, 1<<16), make([]time.Duration, len(s.plugin.Stats().Timings))
			b.ReportAllocs()
			for b.Loop() {
				ticks.time(tick)
				for i, timing := range s.plugin.Stats().Timings {
					spent[i] += timing.Duration
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ticks.mean(), "mean-ms")
			b.ReportMetric(ticks.quantile(0.99), "p99-ms")
			for i, timing := range s.plugin.Stats().Timings {
				b.ReportMetric(spent[i].Seconds()*1000/float64(b.N), timing.System+"-ms")
			}
		})
	}
}

// newMetropolis has 9,000 agents on errands, which it returns, and 1,000 that hunt or flee some of them.
func newMetropolis(b *testing.B, e *errands) (*scene, []ecs.Entity) {
	s := sceneOn(b, e.grid, withFields(
		systems.DistanceField{ID: fieldA}, systems.DistanceField{ID: fieldB, Range: 40},
		systems.InfluenceField{ID: fieldC}, systems.InfluenceField{ID: fieldD},
	))
	var walkers []ecs.Entity
	for i, at := range e.places[:10_000] {
		agent := give(s, s.spawn(at), components.Agent{Radius: 0.3, MaxSpeed: 4})
		if i < 1000 {
			give(s, agent, components.FieldFollower{Field: fieldA << (i % 2), Flee: i%2 == 1})
			continue
		}
		if i < 1064 {
			give(s, agent, components.FieldSource{Fields: fieldA << (i % 4)})
		}
		walkers = append(walkers, give(s, agent, components.PathRequest{Goal: e.place()}))
	}
	return s, walkers
}
