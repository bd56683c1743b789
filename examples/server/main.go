// Server runs several matches at once with no window, as a game server does. It links no
// graphics library. Each match has its own world, grid, plugin and goroutine, and two matches
// with the same seed end in the same state.
package main

import (
	"flag"
	"fmt"
	"hash/fnv"
	"log"
	"math/rand/v2"
	"sync"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

const (
	tps    = 20
	agents = 100
	radius = 0.3
)

type result struct {
	served, arrivals int
	hash             uint64
}

// play runs one match of errands.
func play(level *levels.Level, seed uint64, ticks int) result {
	grid := level.Grid.Clone() // a plugin writes to its grid
	start, _ := level.Point("start")
	home, _ := grid.CellAt(start)
	rng := rand.New(rand.NewPCG(seed, 0))
	somewhere := func() nav.Vec {
		cell, _ := grid.RandomReachable(home, radius, rng)
		return grid.Center(cell)
	}

	world := ecs.NewWorld()
	plugin := systems.New(grid, systems.Config{TPS: tps, Workers: 1}) // the matches fill the cores
	plugin.Initialize(&world)
	defer plugin.Finalize(&world)

	spawner := generic.NewMap3[components.Position, components.Agent, components.PathRequest](&world)
	for range agents {
		at := components.Position(somewhere())
		spawner.NewWith(&at, &components.Agent{Radius: radius, MaxSpeed: 6}, &components.PathRequest{Goal: somewhere()})
	}
	for range ticks { // a live server would wait on a time.Ticker here
		plugin.Update(&world)
		for _, e := range plugin.Following.Arrivals() {
			plugin.Request(e, components.PathRequest{Goal: somewhere()})
		}
	}

	hash := fnv.New64a()
	for q := generic.NewFilter1[components.Position]().Query(&world); q.Next(); {
		fmt.Fprint(hash, *q.Get())
	}
	return result{plugin.Stats().Served, plugin.Stats().Arrivals, hash.Sum64()}
}

// playAll runs a match for each seed, all at once.
func playAll(ticks int, seeds ...uint64) ([]result, error) {
	level, err := levels.Builtin("caves")
	if err != nil {
		return nil, err
	}
	results := make([]result, len(seeds))
	var matches sync.WaitGroup
	for i, seed := range seeds {
		matches.Go(func() { results[i] = play(level, seed, ticks) })
	}
	matches.Wait()
	return results, nil
}

func main() {
	seconds := flag.Int("seconds", 60, "game time to play")
	flag.Parse()
	seeds := []uint64{1, 2, 1}
	results, err := playAll(*seconds*tps, seeds...)
	if err != nil {
		log.Fatal(err)
	}
	for i, r := range results {
		fmt.Printf("seed %d: %d requests served, %d arrivals, state %016x\n", seeds[i], r.served, r.arrivals, r.hash)
	}
}
