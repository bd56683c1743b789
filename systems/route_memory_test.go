package systems_test

import (
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
	"weak"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// Arche moves components without write barriers, so a collection that runs meanwhile can miss
// an array that only a Path points to. Its memory is then handed out again.
func TestPathsSurviveCollectionsWhileArcheMovesThem(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(1))
	rng := rand.New(rand.NewPCG(5, 5))
	s := sceneOn(t, scatteredGrid(t, 24, rng), systems.Config{})
	marker := ecs.ComponentID[components.Destination](&s.world)
	walkers, want := make([]ecs.Entity, 256), make([][]nav.Vec, 256)
	renew := func(i int) {
		if i%2 == 0 {
			walkers[i] = s.ask(freeSpot(s.grid, rng), components.PathRequest{Goal: freeSpot(s.grid, rng)})
		} else { // as if copied or loaded
			at := freeSpot(s.grid, rng)
			walkers[i] = give(s, s.spawn(at), components.Path{Status: nav.Found, Points: []nav.Vec{at, at, at, at}})
		}
		s.plan(1)
		want[i] = slices.Clone(part[components.Path](s, walkers[i]).Points)
	}
	for i := range walkers {
		renew(i)
	}
	litter := make([][]nav.Vec, 64)
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	for end := memory.NumGC + 150; memory.NumGC < end; runtime.ReadMemStats(&memory) {
		for range 2000 {
			e := walkers[rng.IntN(len(walkers))]
			if s.world.Has(e, marker) {
				s.world.Remove(e, marker)
			} else {
				s.world.Add(e, marker)
			}
			litter[rng.IntN(len(litter))] = make([]nav.Vec, 4<<rng.IntN(2))
		}
		i := rng.IntN(len(walkers))
		s.world.RemoveEntity(walkers[i])
		renew(i)
		for i, e := range walkers {
			if got := part[components.Path](s, e).Points; !slices.Equal(got, want[i]) {
				t.Fatalf("a path became %v; it was %v", got, want[i])
			}
		}
	}
}

// The same safeguard, with no luck involved: hidden from the collector, the arrays still live.
func TestThePluginHoldsEveryPathsArrays(t *testing.T) {
	s := newScene(t, "S...G", systems.Config{})
	mine := give(s, s.spawn(s.start), components.Path{Points: make([]nav.Vec, 9), Links: make([]components.PathLink, 2)})
	s.plan(1)
	path := part[components.Path](s, mine)
	points, links := weak.Make(&path.Points[0]), weak.Make(&path.Links[0])
	*path = components.Path{}
	runtime.GC()
	if points.Value() == nil || links.Value() == nil {
		t.Error("only the component held its arrays")
	}
}

func TestCopiedAndSwappedPathsKeepTheirPoints(t *testing.T) {
	s := newScene(t, "S...G", systems.Config{})
	a, b := s.ask(s.start, components.PathRequest{Goal: s.goal}), s.ask(s.start, components.PathRequest{Goal: mid(3, 0)})
	s.plan(1)
	first, second := s.path(a, nav.Found), s.path(b, nav.Found)
	*first, *second = *second, *first
	s.plan(1)
	s.leadsTo(b, s.goal)
	twin := give(s, s.spawn(s.start), *s.leadsTo(a, mid(3, 0)))
	s.plugin.Request(a, components.PathRequest{Goal: mid(1, 0)})
	s.plan(1)
	s.leadsTo(a, mid(1, 0))
	s.leadsTo(twin, mid(3, 0))
}

func TestMemoryFollowsThePeakNumberOfEntities(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	s := sceneOn(t, scatteredGrid(t, 24, rng), systems.Config{})
	heapAfter := func(rounds int) uint64 {
		for range rounds {
			for range 100 {
				s.ask(freeSpot(s.grid, rng), components.PathRequest{Goal: freeSpot(s.grid, rng)})
			}
			s.plan(1)
			s.world.Batch().RemoveEntities(ecs.All())
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		return memory.HeapAlloc
	}
	if early, late := heapAfter(10), heapAfter(100); late > early+200_000 {
		t.Errorf("the heap grew from %d to %d bytes", early, late)
	}
}
