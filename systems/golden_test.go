package systems_test

import (
	"encoding/binary"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// goldenHash is how the fair ends, on every platform. Code that is only moved must leave it as it is.
// A commit that changes behaviour on purpose sets it to the value that the failing test prints.
const goldenHash uint64 = 0xe737698f67da075a

func TestGoldenHash(t *testing.T) {
	f := newFair(t, 2)
	f.populate()
	f.run(0, 400)
	if got := f.hash(); got != goldenHash {
		t.Errorf("the hash is %#x, want %#x", got, goldenHash)
	}
	if stats := f.plugin.Stats(); stats.Replanned < 100 || stats.Arrivals < 30 || f.crossings == 0 || f.waits == 0 {
		t.Errorf("the scene has gone quiet: %d ticks on links, %d with a backlog, %+v", f.crossings, f.waits, stats)
	}
}

// fair is a scene that uses routes, edits, links, fields, steering and crowds. What the game does in
// a tick follows from the tick's number alone, so a loaded fair can go on from any tick.
type fair struct {
	*scene
	still            bool // the map is never edited, and no obstacle moves
	walkers, all     []ecs.Entity
	door, cart       ecs.Entity
	crossings, waits int
}

const fairSide = 48

func newFair(tb testing.TB, workers int) *fair {
	rng := rand.New(rand.NewPCG(11, 11))
	grid := scatteredGrid(tb, fairSide, rng)
	area := func(x, y, width, height int) nav.Rect {
		return nav.Rect{Min: nav.Cell{X: x, Y: y}, Max: nav.Cell{X: x + width, Y: y + height}}
	}
	grid.SetCostRect(area(4, 20, 12, 9), 4)
	grid.SetBlockedRect(area(20, 0, 9, fairSide), false)
	grid.SetBlockedRect(area(24, 0, 1, fairSide), true)
	for _, y := range []int{8, 24, 40} {
		grid.SetBlockedRect(area(24, y, 1, 1+y/16), false)
	}
	for _, y := range []int{15, 32} {
		link := nav.Link{From: nav.Cell{X: 21, Y: y}, To: nav.Cell{X: 27, Y: y}, Cost: 3, TwoWay: y > 20, Tag: y / 20}
		if err := grid.AddLink(link); err != nil {
			tb.Fatal(err)
		}
	}
	return &fair{scene: sceneOn(tb, grid, systems.Config{
		Workers: workers, Budget: 3000,
		Grids: map[components.Kind]*nav.Grid{1: blankGrid(tb, grid.Config())},
		Crowd: systems.CrowdConfig{LinkSeconds: func(link nav.Link) float64 { return float64(link.Tag) / 4 }},
		Fields: []systems.Field{
			systems.DistanceField{ID: fieldA},
			systems.InfluenceField{ID: fieldB, HalfLife: 0.7, Range: 9, Interval: 7},
			systems.SumField{ID: fieldC, Terms: []systems.Term{{Field: fieldB, Weight: 3}}},
			systems.DistanceField{ID: fieldD, Range: 14, Interval: 4},
		},
	})}
}

func (f *fair) populate() {
	rng := rand.New(rand.NewPCG(12, 12))
	f.door = give(f.scene, f.spawn(mid(24, 24)), components.Obstacle{Height: 3, Open: true})
	f.cart = give(f.scene, f.spawn(mid(34, 4)), components.Obstacle{Width: 2, Height: 2, Except: components.Kinds(1)})
	give(f.scene, f.spawn(mid(24, 8)), components.Agent{Radius: 0.45, Pinned: true})
	f.source(mid(27, 8), fieldA)
	for y := 6; y < 11; y += 2 { // they find their door held
		e := give(f.scene, f.spawn(mid(22, y)), components.Agent{MaxSpeed: 5})
		f.all = append(f.all, give(f.scene, e, components.FieldFollower{Field: fieldA}))
	}
	steerings := []components.Behaviors{
		{{Do: components.Wander}, {Do: components.AvoidWalls, Weight: 2}},
		{{Do: components.Flock}, {Do: components.AvoidObstacles}},
		{{Do: components.FleeField, Field: fieldB}, {Do: components.Separate}},
	}
	for i := range 160 {
		agent := components.Agent{Radius: float64(5+i%4) / 20, MaxSpeed: float64(4 + i%5), Priority: i % 3 / 2}
		if i%40 == 39 {
			agent.Radius = 0.7
		} else if i%16 == 7 {
			agent.Kind = 1
		}
		e := give(f.scene, f.spawn(freeSpot(f.grid, rng)), agent)
		f.all = append(f.all, e)
		switch i % 20 {
		case 0:
			give(f.scene, give(f.scene, e, components.FieldSource{Fields: fieldB | fieldD}), components.Destination{Group: 1})
		case 1, 2, 3, 4, 5:
			follower := []components.FieldFollower{{Field: fieldA}, {Field: fieldD, Within: 2}, {Field: fieldD, Flee: true}, {Field: fieldB}, {Field: fieldA}}
			give(f.scene, e, follower[i%20-1])
			continue
		case 8, 9, 10:
			give(f.scene, e, components.Steering{Behaviors: steerings[i%20-8], Combine: components.Combine(i / 20 % 3)})
			continue
		}
		f.walkers = append(f.walkers, e)
	}
}

// run plays the ticks from one number up to another.
func (f *fair) run(from, to int) {
	for tick := from; tick < to; tick++ {
		f.plugin.Update(&f.world)
		f.play(tick)
		f.waits += min(f.plugin.Stats().Waiting, 1)
		for _, e := range f.all {
			if part[components.Agent](f.scene, e).State == components.OnLink {
				f.crossings++
			}
		}
	}
}

// play is the game's part of a tick.
func (f *fair) play(tick int) {
	rng := rand.New(rand.NewPCG(13, uint64(tick)))
	for range []int{40, 0, 0, 0, 0}[min(tick%100, 4)] + tick%4/3 {
		request := components.PathRequest{Goal: freeSpot(f.grid, rng), Priority: rng.IntN(2), Partial: rng.IntN(2) == 0}
		switch rng.IntN(10) {
		case 0:
			request.Target, request.Within = f.all[rng.IntN(len(f.all))], float64(rng.IntN(3))
		case 1:
			request.Nearest = 1
		case 2:
			request.Penalty = fieldC
		case 3:
			request.Target = f.cart
		}
		f.plugin.Request(f.walkers[rng.IntN(len(f.walkers))], request)
	}
	if f.still {
		return
	}
	part[components.Obstacle](f.scene, f.door).Open = tick/45%2 == 0
	f.move(f.cart, nav.Vec{X: 34.5, Y: float64(90+tick) / 20})
	if c := (nav.Cell{X: rng.IntN(20), Y: rng.IntN(fairSide)}); tick%9 == 0 {
		f.grid.SetBlocked(c, !f.grid.Blocked(c))
		f.grid.SetCost(nav.Cell{X: c.X + 28, Y: c.Y}, 1+rng.IntN(3))
	}
}

// hash sums up what a game can see of the agents and the fields.
func (f *fair) hash() uint64 {
	var data []byte
	put := func(values ...float64) {
		for _, value := range values {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
		}
	}
	for _, e := range f.all {
		at, agent := part[components.Position](f.scene, e), part[components.Agent](f.scene, e)
		put(at.X, at.Y, agent.Velocity.X, agent.Velocity.Y, agent.Preferred.X, agent.Preferred.Y, float64(agent.State))
		put(f.plugin.Fields.Sample(fieldA, at.Vec()), f.plugin.Fields.Sample(fieldC, at.Vec()), f.plugin.Fields.Sample(fieldD, at.Vec()))
		if path := part[components.Path](f.scene, e); path != nil {
			put(float64(path.Status), float64(path.Serial), float64(path.Next), path.Cost)
			for _, p := range path.Points {
				put(p.X, p.Y)
			}
		}
	}
	hash := fnv.New64a()
	hash.Write(data)
	return hash.Sum64()
}

func TestResultsDoNotDependOnArchetypesOrWorkers(t *testing.T) {
	type tag struct{}
	plain, shuffled := newFair(t, 1), newFair(t, 4)
	plain.populate()
	shuffled.populate()
	id, rng := ecs.ComponentID[tag](&shuffled.world), rand.New(rand.NewPCG(1, 1))
	for tick := range 150 {
		for _, e := range shuffled.all {
			if tagged := shuffled.world.Has(e, id); rng.IntN(4) == 0 && tagged {
				shuffled.world.Remove(e, id)
			} else if rng.IntN(4) == 0 && !tagged {
				shuffled.world.Add(e, id)
			}
		}
		plain.run(tick, tick+1)
		shuffled.run(tick, tick+1)
	}
	if plain.hash() != shuffled.hash() {
		t.Error("the games differ")
	}
}
