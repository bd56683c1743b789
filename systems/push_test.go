package systems_test

import (
	"math"
	"math/rand/v2"
	"testing"

	archeserde "github.com/mlange-42/arche-serde"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func (a *arena) push(e ecs.Entity, by nav.Vec, seconds float64) {
	a.plugin.Push(e, a.toWorld(by).Sub(a.toWorld(nav.Vec{})), seconds)
}

func (a *arena) isAt(e ecs.Entity, want nav.Vec, within float64) {
	a.tb.Helper()
	if got := a.at(e); got.Dist(want) > within {
		a.tb.Errorf("tick %d: an agent is at %v, want %v", a.ticks, got, want)
	}
}

func TestPushSlidesAnAgentWhateverItsSpeed(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a := newArena(t, s, 60, 20)
		for i, speed := range []float64{0, 0.1, s.speed, s.speed, s.speed, s.speed} {
			a.add(xy(5, 2+3*float64(i)), s.radius, speed)
		}
		a.agent(a.agents[3]).Manual = true
		a.agent(a.agents[4]).MaxAccel, a.agent(a.agents[4]).TurnRate = 10*a.cell, 2
		a.runFor(1) // they fall asleep
		facing := a.agent(a.agents[2]).Facing
		for _, e := range a.agents {
			a.push(e, xy(3, 1), 0.25)
		}
		a.push(a.agents[5], xy(20, 0), 0)
		a.runFor(0.1)
		if way := a.at(a.agents[0]).X - 5; way < 1 || way > 2.5 {
			t.Errorf("after 0.1 s of 0.25 it has slid %.2f of 3", way)
		}
		a.runFor(0.15)
		for range 2 {
			for i, e := range a.agents {
				a.isAt(e, xy(8+float64(i/5*20), 3+3*float64(i)), 0.01+float64(i%5/4)/5)
			}
			a.runFor(2)
		}
		if got := a.agent(a.agents[2]).Facing; got != facing {
			t.Errorf("it has turned from %v to %v", facing, got)
		}
	})
}

func TestPushEndsAtAWall(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a := newArena(t, s, 20, 20)
		a.wall(10, 0, 1, 20)
		straight, hard, slant := a.add(xy(8.5, 2), s.radius, s.speed), a.add(xy(2, 5), s.radius, s.speed), a.add(xy(9, 10), s.radius, s.speed)
		a.push(straight, xy(3, 0), 0.2)
		a.push(hard, xy(1e200, 0), 0)
		a.push(slant, xy(3, 3), 0.3)
		a.runFor(1)
		a.isAt(straight, xy(10-s.radius, 2), 0.02)
		a.isAt(hard, xy(10-s.radius, 5), 0.02)
		a.isAt(slant, xy(10-s.radius, 13), 0.2)
		a.send(hard, xy(2, 5))
		a.arrive(1+8/s.speed, 0.1)
	})
}

func TestPushShovesOthersByMass(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a := newArena(t, s, 30, 20)
		masses := []float64{0.1, 1, 10}
		for i, mass := range masses {
			a.agent(a.add(xy(5, 3+4*float64(i)), s.radius, s.speed)).Mass = 1
			a.agent(a.add(xy(6+2*s.radius, 3+4*float64(i)), s.radius, 0.5)).Mass = mass
		}
		post := a.add(xy(6+2*s.radius, 16), s.radius, 0)
		stopped := a.add(xy(5, 16), s.radius, s.speed)
		a.runFor(1)
		for i := range masses {
			a.push(a.agents[2*i], xy(5, 0), 0.4)
		}
		a.push(stopped, xy(5, 0), 0.4)
		a.runFor(1)
		for i, mass := range masses {
			a.isAt(a.agents[2*i+1], xy(6+2*s.radius+4/(1+mass), 3+4*float64(i)), 0.1+0.4/(1+mass))
		}
		a.isAt(post, xy(6+2*s.radius, 16), 1e-9)
		a.isAt(stopped, xy(6, 16), 0.3)
	})
}

func TestPushedAgentsCarryOn(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a := doorArena(t, withField(s, systems.DistanceField{ID: lure}), 3, 1)
		a.source(xy(35.5, 17.5))
		a.follower(s, xy(17, 12), xy(35.5, 17.5), components.FieldFollower{})
		a.walker(s, xy(17, 8), xy(35, 3))
		for range 2 { // on their way, and at their goals
			a.runFor(2 / s.speed)
			for _, e := range a.agents {
				a.push(e, xy(-1, 0).Add(xy(0, a.at(e).Y-10).Unit().Scale(2.5)), 0.3)
			}
			a.runFor(0.3 + 34/s.speed)
			for _, e := range a.agents {
				if a.isAt(e, a.goals[e], 0.1); a.agent(e).State != components.Arrived {
					t.Errorf("an agent is %v", a.agent(e).State)
				}
			}
		}
	})
}

func TestPushedCrowdScattersAndSettles(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a := newArena(t, s, 24, 24)
		a.wall(16, 4, 1, 16)
		center := xy(12.1, 12.2)
		squad := a.squad(s, 64, 8, xy(8, 8.5))
		a.runFor(0.5)
		for _, e := range squad {
			if way := a.at(e).Sub(center); way.Len() < 2.5 {
				a.push(e, way.Unit().Scale(4), 0.3)
			}
		}
		a.standStill(3)
		for _, e := range squad {
			if a.at(e).Dist(center) < 2 {
				t.Errorf("an agent is still at %v", a.at(e))
			}
		}
	})
}

func TestPushIgnoresBadData(t *testing.T) {
	a := newArena(t, setting{cell: 1}, 20, 20)
	e, pinned, dead := a.add(xy(5, 5), 0.3, 4), a.add(xy(5, 10), 0.3, 4), a.add(xy(5, 15), 0.3, 4)
	a.agent(pinned).Pinned = true
	a.remove(dead)
	for _, other := range []ecs.Entity{pinned, dead, {}, a.world.NewEntity()} {
		a.push(other, xy(3, 0), 0.1)
	}
	a.plugin.Push(e, xy(math.NaN(), 0), 0.1)
	a.plugin.Push(e, xy(math.Inf(1), 0), 0.1)
	a.plugin.Push(e, xy(3, 0), math.NaN())
	a.plugin.Push(e, xy(3, 0), math.Inf(1))
	a.runFor(0.5)
	a.isAt(e, xy(5, 5), 0)
	a.isAt(pinned, xy(5, 10), 0)
	inQuery(&a.world, func() { a.push(e, xy(1, 0), -5) })
	a.tick()
	a.isAt(e, xy(6, 5), 1e-9)
}

func TestALoadCarriesOnWithSlidesInertiaAndTeams(t *testing.T) {
	start := func(workers int) *scene {
		grid := scatteredGrid(t, 24, rand.New(rand.NewPCG(1, 1)))
		grid.SetCostRect(nav.Rect{Max: nav.Cell{X: 9, Y: 24}}, 2)
		return sceneOn(t, grid, systems.Config{
			Workers: workers, Grids: map[components.Kind]*nav.Grid{1: grid},
			Crowd: systems.CrowdConfig{Collide: []components.KindSet{components.Kinds(0, 1)}, TerrainSpeed: true},
		})
	}
	game, rng := start(1), rand.New(rand.NewPCG(2, 2))
	var agents []ecs.Entity
	for i := range 60 {
		agent := components.Agent{MaxSpeed: 4, Kind: components.Kind(i % 2), MaxAccel: float64(i % 3 * 6), TurnRate: float64(i % 5)}
		agents = append(agents, give(game, game.ask(freeSpot(game.grid, rng), components.PathRequest{Goal: freeSpot(game.grid, rng)}), agent))
	}
	play := func(s *scene, from, to int) {
		for tick := from; tick < to; tick++ {
			s.plugin.Update(&s.world)
			s.plugin.Push(agents[tick*7%len(agents)], xy(float64(tick%5-2), float64(tick%7-3)), 0.4)
		}
	}
	play(game, 0, 100)
	data, err := archeserde.Serialize(&game.world)
	if err != nil {
		t.Fatal(err)
	}
	loaded := start(3)
	if err := archeserde.Deserialize(data, &loaded.world); err != nil {
		t.Fatal(err)
	}
	play(game, 100, 250)
	play(loaded, 100, 250)
	for _, e := range agents {
		if a, b := part[components.Agent](game, e), part[components.Agent](loaded, e); *a != *b {
			t.Fatalf("%v is\n%+v, and in the load\n%+v", e, *a, *b)
		}
	}
}

func TestPushLeavesNoMomentum(t *testing.T) {
	eachDrive(t, func(t *testing.T, s setting, d drive) {
		a := newArena(t, s, 30, 12)
		brief, long := a.add(xy(5, 3), s.radius, s.speed), a.add(xy(5, 8), s.radius, s.speed)
		a.limit(d)
		a.push(brief, xy(2, 0), 0)
		a.push(long, xy(5, 0), 0.3)
		a.runFor(2)
		a.isAt(brief, xy(7, 3), 0.01)
		a.isAt(long, xy(10, 8), 0.01)
	})
}
