package siege

import (
	"flag"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
)

var soakTicks = flag.Int("soak", 0, "run the soak for this many ticks, with 500 agents in the town")

// TestSoak plays an endless game in which walls and gates never stop changing.
func TestSoak(t *testing.T) {
	config, ticks := Config{Level: hamlet(t), Agents: 120, Seed: 3, Endless: true}, 6000
	if testing.Short() {
		ticks = 2000
	}
	if *soakTicks > 0 {
		config.Level, config.Agents, ticks = builtin(t, "town"), 500, *soakTicks
	}
	g := start(t, config)
	rng, watch := rand.New(rand.NewPCG(4, 5)), newWatchman()
	var heap []uint64
	for tick := 1; tick <= ticks; tick++ {
		if tick%10 == 0 {
			meddle(g, rng)
		}
		g.Tick()
		watch.check(t, g)
		if tick%(ticks/10) == 0 {
			heap = append(heap, liveKilobytes())
		}
	}

	tally, stats := g.Tally(), g.Plugin.Stats()
	t.Logf("%d ticks, %d edits, %d raids; %d raiders fell, %d villagers were lost", ticks, g.Grid.Version(), tally.Raid, tally.Defeated, tally.Lost)
	t.Logf("%d requests, %d replans, %d arrivals; longest wait %d ticks", stats.Served, stats.Replanned, stats.Arrivals, watch.longest)
	t.Logf("live heap in KB, by tenths: %v", heap)
	if tally.Defeated == 0 || tally.Errands == 0 || stats.Replanned == 0 {
		t.Error("too little happened to prove anything")
	}
	// Buffers grow with the largest crowd so far, which the first half need not have seen.
	if warm, last := heap[len(heap)/2-1], heap[len(heap)-1]; last > warm+warm/20+128 {
		t.Errorf("the heap grew from %d KB to %d KB", warm, last)
	}
}

// meddle makes a random edit or gives a random order, often right where someone stands.
func meddle(g *Game, rng *rand.Rand) {
	const mostBarriers = 60
	at := g.spotIn(g.somePlace())
	for figure := range g.People() {
		if rng.IntN(g.Crowd()) == 0 {
			at = figure.At
			break
		}
	}
	cell, _ := g.Grid.CellAt(at)
	g.tally.Coins = GatePrice
	switch barriers, dice := g.Barriers(), rng.IntN(20); {
	case len(barriers) > mostBarriers:
		g.Demolish(barriers[rng.IntN(len(barriers))].Area.Min)
	case dice == 0:
		g.SetGates(rng.IntN(4) > 0)
	case dice == 1:
		_ = g.BuildGate(cell)
	case dice == 2:
		g.Order(rng.IntN(len(g.Squads())), at)
	default:
		_ = g.BuildWall(cell)
	}
}

// watchman checks that nobody is in a wall or waits long for a route.
type watchman struct {
	since   map[ecs.Entity]int // the tick at which each wait began
	longest int
}

func newWatchman() *watchman { return &watchman{since: map[ecs.Entity]int{}} }

func (w *watchman) check(t *testing.T, g *Game) {
	t.Helper()
	now, alive := g.tally.Ticks, [3]int{}
	for figure := range g.People() {
		alive[figure.Role]++
		if !g.Grid.Fits(figure.At, g.radius-0.02*g.cell) {
			t.Fatalf("tick %d: in a wall: %+v", now, figure)
		}
		path := g.store.paths.Get(figure.Entity)
		if !g.store.requests.Has(figure.Entity) && (path == nil || path.Status != nav.Pending) {
			delete(w.since, figure.Entity)
		} else if since, ok := w.since[figure.Entity]; !ok {
			w.since[figure.Entity] = now
		} else if w.longest = max(w.longest, now-since); w.longest > TPS {
			t.Fatalf("tick %d: no answer for a second: %+v", now, figure)
		}
	}
	for e := range w.since {
		if !g.World.Alive(e) {
			delete(w.since, e)
		}
	}
	if alive != g.tally.Alive {
		t.Fatalf("tick %d: %v are alive, and the tally says %v", now, alive, g.tally.Alive)
	}
}

func liveKilobytes() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc / 1024
}
