package systems_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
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
