package systems_test

import (
	"math/rand/v2"
	"testing"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// reversals returns a check for each tick, which counts how often some agents turn about.
func (a *arena) reversals(agents ...ecs.Entity) (check func(), count *int) {
	last, count := make([]nav.Vec, len(agents)), new(int)
	return func() {
		for i, e := range agents {
			v := a.velocity(e).Scale(a.cell / a.agent(e).MaxSpeed)
			if v.Dot(last[i]) < -0.02 {
				*count++
			}
			last[i] = v
		}
	}, count
}

func (a *arena) watch(seconds float64, eachTick ...func()) {
	a.until(seconds, func() bool {
		for _, check := range eachTick {
			check()
		}
		return false
	})
}

func TestCalmACrowdAtAGoalAmongPillarsComesToRest(t *testing.T) {
	t.Parallel()
	for run := range 12 {
		s, rng := setting{cell: 1, radius: 0.3, speed: 4}, rand.New(rand.NewPCG(uint64(run), 3))
		a := newArena(t, s, 24, 18)
		for range 24 {
			a.wall(6+rng.IntN(16), rng.IntN(16), 1+rng.IntN(2), 1+rng.IntN(2))
		}
		a.open(13, 8, 3, 3)
		if !a.grid.Reachable(a.cellAt(1, 1), a.cellAt(14, 9), 0) {
			continue
		}
		for _, e := range a.squad(s, 20, 2, xy(1, 4)) {
			a.plugin.Request(e, components.PathRequest{Goal: xy(14.5, 9.5)})
		}
		a.runFor(25)
		check, count := a.reversals(a.agents...)
		if a.watch(3, check); *count > 0 {
			t.Errorf("run %d: they still turn about %d times", run, *count)
		}
	}
}

func TestCalmAWalkerIsNeitherHerdedNorShakenByAMovingObstacle(t *testing.T) {
	for _, speed := range []float64{2, 4} {
		for _, drive := range []nav.Vec{xy(0, 0.25), xy(0, 0.5), xy(-0.25, 0.25), xy(-0.5, 0), xy(0.25, 0.25), xy(1.5, 0), xy(1.3, 0.7)} {
			for off := -2.0; off <= 1; off++ {
				s := setting{cell: 1, radius: 0.3, speed: speed}
				a := newArena(t, s, 44, 30)
				at := func() nav.Vec { return xy(22.5, 12.5+off).Add(drive.Scale(speed*a.seconds() - 12)) }
				cart, walker := a.obstacle(at(), 2, 2), a.walker(s, xy(10.5, 12.5), xy(34.5, 12.5))
				check, count := a.reversals(walker)
				if a.arrive(33/speed, 0.01, func() { a.put(cart, at()) }, check); *count > 3 {
					t.Errorf("at speed %v, cart at %v, %v off: it turns about %d times", speed, drive, off, *count)
				}
			}
		}
	}
}

func TestCalmAFollowerStaysOffItsSourceUntilACartHasPassed(t *testing.T) {
	s := withField(setting{cell: 1, radius: 0.3, speed: 4}, systems.DistanceField{ID: lure})
	a := newArena(t, s, 30, 16)
	a.source(xy(15.5, 8.5))
	cart, e := a.obstacle(xy(2, 8.2), 2, 2), a.follower(s, xy(15.5, 9.5), xy(15.5, 8.5), components.FieldFollower{})
	check, count := a.reversals(e)
	a.watch(14, check, func() { a.put(cart, xy(2+1.5*a.seconds(), 8.2)) })
	if *count > 3 || !a.agent(e).InRange {
		t.Errorf("it turns about %d times, and ends at %v", *count, a.at(e))
	}
}

func TestCalmAPackDoesNotBounceOffATargetThatTurnsBack(t *testing.T) {
	for _, do := range []components.Action{0, components.Flock} {
		s := setting{cell: 1, radius: 0.3, speed: 4}
		a := newArena(t, s, 30, 20)
		target, pack := a.add(xy(12, 10), 0.4, 2), a.squad(s, 10, 2, xy(2, 8))
		steerings := generic.NewMap1[components.Steering](&a.world)
		for _, e := range pack {
			steerings.Assign(e, &components.Steering{Behaviors: components.Behaviors{{Do: do, Weight: 0.3}}})
		}
		a.attack(target, 0, false, pack...)
		check, count := a.reversals(pack...)
		for _, goal := range []nav.Vec{xy(24, 10), xy(8, 11), xy(24, 9)} {
			a.send(target, goal)
			a.watch(8, check)
		}
		if *count > 12*len(pack) {
			t.Errorf("with %v they turn about %d times", do, *count)
		}
	}
}

func TestCalmVehiclesBoardALinkThatTheyCannotTurnOnto(t *testing.T) {
	t.Parallel()
	for run := range 16 {
		s := withField(setting{cell: 1, radius: 0.3, speed: 4, seed: uint64(run)}, systems.DistanceField{ID: lure})
		a := newArena(t, s, 24, 12)
		a.wall(11, 0, 2, 12)
		a.link(10, 6, 13, 6, true)
		a.source(xy(21.5, 6.5))
		for _, at := range a.spots(6, s.radius, xy(2, 1), xy(10, 11)) {
			a.agent(a.follower(s, at, xy(21.5, 6.5), components.FieldFollower{})).TurnRate = 1.5
		}
		a.settle(20, a.agents)
	}
}

func TestCalmARequestInEveryTickEndsOnHexagonsToo(t *testing.T) {
	b := openBoard(t, nav.GridConfig{Hex: 1}, 8, 8)
	e, goal := b.agent(at(1, 1), 0.3), b.grid.Center(at(5, 5)).Add(xy(-0.03, 0.08))
	for range 180 {
		b.plugin.Request(e, components.PathRequest{Goal: goal})
		b.tick()
	}
	if agent := part[components.Agent](b.scene, e); agent.State != components.Arrived {
		t.Errorf("it is %v at %v", agent.State, b.where(e))
	}
}
