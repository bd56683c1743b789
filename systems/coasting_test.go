package systems_test

import (
	"math/rand/v2"
	"testing"

	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// phases is a number of ticks in which an agent's turns to aim and to look round come in every order.
const phases = 24

// inMidWalk runs a scene in which an agent has walked east from (2, 4) for each of so many ticks, by path and by field.
func inMidWalk(t *testing.T, scene func(a *arena, agent *components.Agent, at nav.Vec)) {
	for ticks := 2; ticks < 2+phases; ticks++ {
		for _, byField := range []bool{false, true} {
			s := withField(setting{cell: 1, radius: 0.3, speed: 4}, systems.DistanceField{ID: lure})
			a := newArena(t, s, 40, 9)
			if byField {
				a.source(xy(38.5, 4.5))
				a.follower(s, xy(2.5, 4.5), xy(38.5, 4.5), components.FieldFollower{})
			} else {
				a.walker(s, xy(2.5, 4.5), xy(38.5, 4.5))
			}
			for range ticks {
				a.tick()
			}
			scene(a, a.agent(a.agents[0]), a.at(a.agents[0]))
		}
	}
}

func TestCoastingEndsAtAWallThatComesAtAnyTick(t *testing.T) {
	for _, newLevel := range []bool{false, true} {
		inMidWalk(t, func(a *arena, _ *components.Agent, at nav.Vec) {
			if newLevel {
				a.grid = a.grid.Clone()
				a.plugin.SetGrid(0, a.grid)
			}
			a.wall(int(at.X+0.3)+1, 4, 1, 1)
			a.runFor(0.5)
		})
	}
}

func TestCoastingEndsAtAnAgentThatComesAtAnyTick(t *testing.T) {
	inMidWalk(t, func(a *arena, _ *components.Agent, at nav.Vec) {
		a.agent(a.add(at.Add(xy(0.62, 0)), 0.3, 4)).Pinned = true
		a.runFor(0.3)
	})
}

func TestATravellerHeedsANewSpeedInTheNextTick(t *testing.T) {
	for _, speed := range []float64{0, 3.5, 9} {
		inMidWalk(t, func(a *arena, agent *components.Agent, _ nav.Vec) {
			agent.MaxSpeed = speed
			if a.tick(); agent.Velocity.Dist(xy(speed, 0)) > 1e-6 {
				t.Fatalf("tick %d: at a MaxSpeed of %v it goes %v", a.ticks, speed, agent.Velocity)
			}
		})
	}
}

func TestMostOfACrowdInFileCoastsAndKeepsItsAim(t *testing.T) {
	s := setting{cell: 1, radius: 0.3, speed: 4}
	a := newArena(t, s, 60, 8)
	for i := range 40 { // too close to be sure of a single step
		at := xy(2+0.75*float64(i%10), 2+0.75*float64(i/10))
		a.walker(s, at, at.Add(xy(45, 0)))
	}
	a.runFor(1)
	looks, aims := 0, 0
	for range 5 * phases {
		a.tick()
		for _, e := range a.agents {
			m := memory.Open(&a.agent(e).Memory)
			if m.Crowd.Steps == 0 {
				looks++
			}
			if m.Aiming == 0 {
				aims++
			}
		}
	}
	if all := 5 * phases * len(a.agents); looks > all/4 || aims > all/6 {
		t.Errorf("in %d steps they look round %d times, and aim %d times", all, looks, aims)
	}
}

func TestCoastingEndsWhenAnotherTakesTheSameKind(t *testing.T) {
	for ticks := range phases {
		s := setting{cell: 1, radius: 0.3, speed: 4}
		s.config.Grids = map[components.Kind]*nav.Grid{1: blankGrid(t, nav.GridConfig{Width: 12, Height: 5})}
		a := newArena(t, s, 12, 5)
		for range ticks {
			a.tick()
		}
		one, other := a.walker(s, xy(2.5, 2.5), xy(10.5, 2.5)), a.walker(s, xy(9.5, 2.5), xy(1.5, 2.5))
		a.agent(other).Kind = 1
		a.until(2, func() bool { return a.at(one).Dist(a.at(other)) < 0.85 })
		a.agent(other).Kind = 0
		a.runFor(0.5)
	}
}

func TestTwoWhoMeetNearlyHeadOnSlipPast(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for run := range 12 * phases {
		s := setting{cell: 1, radius: 0.3, speed: float64(3 + run/phases)}
		a := newArena(t, s, 14, 7)
		for range run % phases {
			a.tick()
		}
		off := func() nav.Vec { return xy(rng.Float64()-0.5, rng.Float64()-0.5).Scale(0.2) }
		east, west := a.walker(s, xy(2, 3.5).Add(off()), xy(12, 3.5)), a.walker(s, xy(12, 3.5).Add(off()), xy(2, 3.5))
		back := 0.0
		for a.at(east).X < a.at(west).X+1 && a.seconds() < 10 {
			a.tick()
			back += (max(0, -a.velocity(east).X) + max(0, a.velocity(west).X)) / 60
		}
		if back > s.radius/2 {
			t.Errorf("run %d: they are driven back by %.2f", run, back)
		}
	}
}

func TestATravellerHeedsAnEditOfItsOrdersInTheNextTick(t *testing.T) {
	inMidWalk(t, func(a *arena, agent *components.Agent, at nav.Vec) {
		followers := generic.NewMap[components.FieldFollower](&a.world)
		if path := a.paths.Get(a.agents[0]); path != nil {
			path.Points[0], path.Points[1] = at, xy(at.X, 8)
		} else {
			followers.Get(a.agents[0]).Field = 0
		}
		if a.tick(); agent.Velocity.X > 1e-6 {
			t.Fatalf("tick %d: it walks on at %v", a.ticks, agent.Velocity)
		}
	})
}

func TestALoneWalkersOwnTurnsAreNoStrain(t *testing.T) {
	b := openBoard(t, tileRules()["rows"], 24, 24)
	e := b.agent(at(2, 2), 0.3)
	b.plugin.Request(e, components.PathRequest{Goal: b.grid.Center(at(3, 21))})
	for range 90 {
		b.tick()
		if m := memory.Open(&part[components.Agent](b.scene, e).Memory); m.Crowd.Strain > 0.01 {
			t.Fatalf("at %v: %+v", b.where(e), m.Crowd)
		}
	}
}
