package systems_test

import (
	"math/rand/v2"
	"testing"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// mire makes some cells so dear that agents keep off them.
func (a *arena) mire(x, y, width, height int) {
	if err := a.grid.SetCostRect(a.area(x, y, width, height), 100); err != nil {
		a.tb.Fatal(err)
	}
}

func TestTrafficNeitherSnagsOnNorLeavesARoadThatItWalksTheBorderOf(t *testing.T) {
	for run := range phases {
		s, rng := setting{cell: 1, radius: 0.3, speed: 4}, rand.New(rand.NewPCG(uint64(run), 1))
		a := newArena(t, s, 32, 8)
		a.mire(8, 0, 16, 3)
		a.mire(8, 5, 16, 3)
		for y := 2.0; y <= 5; y++ {
			west, east := xy(3+0.4*rng.Float64(), y), xy(28+0.4*rng.Float64(), y)
			a.walker(s, west, east.Add(xy(2, 0)))
			a.walker(s, east, west.Add(xy(-2, 0)))
		}
		a.arrive(9.5, 0.5, func() {
			for _, e := range a.agents {
				if at := a.at(e); at.X > 9 && at.X < 23 && (at.Y < 3 || at.Y > 5) {
					t.Fatalf("run %d, tick %d: %v has left the road, at %v", run, a.ticks, e, at)
				}
			}
		})
	}
}

func TestNoBerthAtACornerLeadsAcrossDearGround(t *testing.T) {
	for run := range phases {
		s, rng := setting{cell: 1, radius: 0.3, speed: 4}, rand.New(rand.NewPCG(uint64(run), 1))
		a := newArena(t, s, 32, 24)
		for range 32 {
			a.mire(6+rng.IntN(18), rng.IntN(22), 2, 2)
		}
		for y := 6.5; y < 18; y++ {
			a.walker(s, xy(3, y), xy(31, y))
			a.walker(s, xy(29, y), xy(1, y))
		}
		a.arrive(25, 0.5)
	}
}

func TestAWideFollowerGetsRoundTheBendsOfARoad(t *testing.T) {
	for _, radius := range []float64{0.8, 1} {
		s := withField(setting{cell: 1, radius: radius, speed: 4}, systems.DistanceField{ID: lure, Radius: radius})
		a := newArena(t, s, 30, 16)
		a.mire(6, 0, 6, 10)
		a.mire(6, 12, 18, 4)
		a.mire(12, 0, 12, 4)
		a.mire(14, 6, 10, 6)
		a.source(xy(28, 5))
		a.follower(s, xy(2, 8), xy(28, 5), components.FieldFollower{})
		a.arrive(9, 2*radius)
	}
}

func TestThoseWhoAreStuckOnARoadPassOverDearGround(t *testing.T) {
	for run := range 12 {
		b, rng := openBoard(t, nav.GridConfig{Hex: nav.Hex(1 + run%4)}, 32, 12), rand.New(rand.NewPCG(uint64(run), 2))
		b.grid.SetCostRect(cells(6, 0, 19, 12), 100)
		for x, y := 6, 6; x < 24; x += 6 {
			next := 1 + rng.IntN(10)
			b.grid.SetCostRect(cells(x, y, 7, 1), 1)
			b.grid.SetCostRect(cells(x+6, min(y, next), 1, max(y, next)-min(y, next)+1), 1)
			y = next
		}
		for y := 1; y < 11; y += 2 {
			b.plugin.Request(b.agent(at(3, y), 0.45), components.PathRequest{Goal: b.grid.Center(at(31, y))})
			b.plugin.Request(b.agent(at(28, y), 0.45), components.PathRequest{Goal: b.grid.Center(at(0, y))})
		}
		b.arrive(30)
	}
}

func TestOneWhoIsPushedOffARoadStepsBackOntoIt(t *testing.T) {
	s := setting{cell: 1, radius: 0.3, speed: 4}
	s.config.Crowd.TerrainSpeed = true
	a := newArena(t, s, 24, 7)
	a.mire(0, 0, 24, 3)
	e := a.walker(s, xy(1.5, 3.5), xy(22.5, 3.5))
	a.runFor(0.5)
	a.put(e, a.at(e).Add(xy(0, -0.28)))
	a.tick()
	a.put(e, a.at(e).Add(xy(0, -0.28)))
	a.arrive(9, 0.01)
}
