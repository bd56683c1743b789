package systems_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// depot has enough carts, and large enough fields, for their jobs to be left to another worker.
type depot struct {
	*scene
	rng            *rand.Rand
	carts, walkers []ecs.Entity
}

func newDepot(t *testing.T, workers, budget int) *depot {
	d := &depot{rng: rand.New(rand.NewPCG(3, 3))}
	d.scene = sceneOn(t, scatteredGrid(t, 128, d.rng), systems.Config{Workers: workers, Budget: budget, Fields: []systems.Field{
		systems.DistanceField{ID: fieldA, Interval: 3}, systems.InfluenceField{ID: fieldB, Range: 60, Interval: 4},
	}})
	for i := range 60 {
		d.carts = append(d.carts, give(d.scene, d.spawn(freeSpot(d.grid, d.rng)), components.Obstacle{Width: 2, Height: 2}))
		d.walkers = append(d.walkers, give(d.scene, d.spawn(freeSpot(d.grid, d.rng)), components.Agent{Radius: []float64{0.3, 0.7}[i%2], MaxSpeed: 30}))
		if i%20 == 0 {
			give(d.scene, d.walkers[i], components.FieldSource{Fields: fieldA | fieldB, Strength: 5})
		}
	}
	return d
}

// meddle moves the carts in two of three spells, and gives orders: in some ticks with a Penalty, or inside a query.
func (d *depot) meddle(tick int) {
	for i := 0; i < len(d.carts) && tick/10%3 != 2; i++ {
		at, _ := d.plugin.Position(d.carts[i])
		d.move(d.carts[i], at.Add(nav.Vec{X: float64(i%3-1) / 3, Y: float64(i%5-2) / 7}))
	}
	if tick%11 == 0 {
		q := d.world.Query(ecs.All())
		defer q.Close()
	}
	for k := range 6 {
		request := components.PathRequest{Goal: freeSpot(d.grid, d.rng)}
		if k == 0 && tick%25 == 7 {
			request.Penalty = fieldB
		}
		d.plugin.Request(d.walkers[(6*tick+k)%len(d.walkers)], request)
	}
}

func TestJobsLeftToAnotherWorkerChangeNoResult(t *testing.T) {
	t.Parallel()
	for _, budget := range []int{0, 25_000} {
		together, inTurn := newDepot(t, 2, budget), newDepot(t, 1, budget)
		for tick := range 60 {
			together.meddle(tick)
			together.plugin.Update(&together.world)
			inTurn.meddle(tick)
			inTurn.plan(1)
			p := inTurn.plugin
			p.Following.Update(&inTurn.world)
			p.Avoidance.Update(&inTurn.world)
			p.Movement.Update(&inTurn.world)

			got, want := together.plugin.Stats(), p.Stats()
			if got.Timings, want.Timings = nil, nil; !reflect.DeepEqual(got, want) {
				t.Fatalf("budget %d, tick %d: %+v, want %+v", budget, tick, got, want)
			}
			for _, e := range together.walkers {
				if *part[components.Agent](together.scene, e) != *part[components.Agent](inTurn.scene, e) ||
					!reflect.DeepEqual(part[components.Path](together.scene, e), part[components.Path](inTurn.scene, e)) {
					t.Fatalf("budget %d, tick %d: %v differs", budget, tick, e)
				}
			}
		}
	}
}
