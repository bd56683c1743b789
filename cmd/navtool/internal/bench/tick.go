package bench

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

const (
	cellsPerAgent = 16
	// tripTicks is how often each walker gets a new goal: 10,000 agents make 200 requests a tick.
	tripTicks = 50
)

func (r *run) ticks() error {
	m := r.crowdMap()
	agents := min(r.size(10_000), len(m.places)/cellsPerAgent+1)
	r.row("Whole tick: %d moving agents on %s, %d requests a tick, four fields, avoidance on", agents, m.Name, agents/tripTicks)
	r.row("scene|mean ms|99th percentile ms|of the first|allocations a tick|  ms by system")
	var first time.Duration
	for _, scene := range []string{"still map", "a wall toggled each tick"} {
		c := newCity(m, agents, math.MaxInt, 0)
		c.toggles = first != 0
		result, err := c.measure(r.size(300), r.size(1000))
		if err != nil {
			return err
		}
		first = cmp.Or(first, result.ticks.mean())
		r.row("%s|%.2f|%.2f|%.2f×|%.2f|  %s", scene, millis(result.ticks.mean()), millis(result.ticks.quantile(0.99)),
			ratio(result.ticks.mean(), first), result.allocations, result.systems)
	}
	return nil
}

// city is a crowd in which nine in ten run errands, and the others hunt or flee some of those.
type city struct {
	Map
	world   ecs.World
	plugin  *systems.Plugin
	rng     *rand.Rand
	agents  int
	walkers []ecs.Entity
	asked   int
	errand  int // the longest, in cells along each axis
	toggles bool
	err     error
}

func newCity(m Map, agents, errand, workers int) *city {
	const hunted, feared, own, enemy components.FieldID = 1, 2, 4, 8
	m.grid = m.grid.Clone()
	c := &city{Map: m, world: ecs.NewWorld(), rng: seeded(), agents: agents, errand: errand}
	budget := systems.DefaultBudget * (1 + agents/30_000) // so that no request waits
	c.plugin = systems.New(m.grid, systems.Config{Workers: workers, Budget: budget, Fields: []systems.Field{
		systems.DistanceField{ID: hunted}, systems.DistanceField{ID: feared, Range: 40},
		systems.InfluenceField{ID: own}, systems.InfluenceField{ID: enemy},
	}})
	c.plugin.Initialize(&c.world)
	spawner := generic.NewMap2[components.Position, components.Agent](&c.world)
	followers, sources := generic.NewMap1[components.FieldFollower](&c.world), generic.NewMap1[components.FieldSource](&c.world)
	for i, place := range m.places[:agents] {
		at, cell := components.Position(m.grid.Center(place)), m.grid.CellSize()
		e := spawner.NewWith(&at, &components.Agent{Radius: 0.3 * cell, MaxSpeed: 4 * cell})
		if i%10 == 9 {
			followers.Assign(e, &components.FieldFollower{Field: hunted << (i / 10 % 2), Flee: i/10%2 == 1})
			continue
		}
		if i%160 == 0 {
			sources.Assign(e, &components.FieldSource{Fields: hunted << (i / 160 % 4)})
		}
		c.walkers = append(c.walkers, e)
		c.ask(e)
	}
	return c
}

func (c *city) ask(e ecs.Entity) {
	goal := c.place(c.rng)
	if c.errand < c.grid.Width() {
		at, _ := c.plugin.Position(e)
		from, _ := c.grid.CellAt(at)
		for tries := 0; tries == 0 || tries < 100 && !c.grid.Reachable(from, goal, 0); tries++ {
			goal = nav.Cell{X: from.X + c.rng.IntN(2*c.errand) - c.errand, Y: from.Y + c.rng.IntN(2*c.errand) - c.errand}
		}
	}
	c.plugin.Request(e, components.PathRequest{Goal: c.grid.Center(goal)})
	c.asked++
}

func (c *city) tick() {
	for range c.agents / tripTicks {
		c.ask(c.walkers[c.asked%len(c.walkers)])
	}
	if c.toggles {
		wall := c.places[len(c.places)-1]
		c.err = cmp.Or(c.err, c.grid.SetBlocked(wall, !c.grid.Blocked(wall)))
	}
	c.plugin.Update(&c.world)
}

type tickResult struct {
	ticks       laps
	allocations float64
	systems     string
}

func (c *city) measure(warmUp, ticks int) (tickResult, error) {
	defer c.plugin.Finalize(&c.world)
	for range warmUp {
		c.tick()
	}
	result := tickResult{ticks: make(laps, 0, ticks)}
	spent := make([]time.Duration, len(c.plugin.Stats().Timings))
	mallocs := memStats().Mallocs
	for range ticks {
		result.ticks.time(c.tick)
		for i, timing := range c.plugin.Stats().Timings {
			spent[i] += timing.Duration
		}
	}
	result.allocations = float64(memStats().Mallocs-mallocs) / float64(ticks)
	var shares []string
	for i, timing := range c.plugin.Stats().Timings {
		shares = append(shares, fmt.Sprintf("%s %.2f", timing.System, millis(spent[i])/float64(ticks)))
	}
	result.systems = strings.Join(shares, ", ")
	return result, cmp.Or(c.err, c.check())
}

// check makes sure that the ticks did their work: requests are answered, and the crowd walks clear of walls.
func (c *city) check() error {
	if waiting := c.plugin.Stats().Waiting; waiting > c.agents/tripTicks {
		return fmt.Errorf("%d requests are still waiting", waiting)
	}
	agents, moving := generic.NewMap[components.Agent](&c.world), 0
	for _, e := range c.walkers {
		at, _ := c.plugin.Position(e)
		if !c.grid.Fits(at, agents.Get(e).Radius-0.02*c.grid.CellSize()) {
			return fmt.Errorf("an agent at %v is in a wall", at)
		}
		if agents.Get(e).Velocity != (nav.Vec{}) {
			moving++
		}
	}
	if moving < len(c.walkers)*3/4 {
		return fmt.Errorf("only %d of %d agents are moving", moving, len(c.walkers))
	}
	return nil
}
