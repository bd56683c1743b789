package systems_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func TestAdvanceRunsTheTicksThatAreDue(t *testing.T) {
	for _, c := range []struct {
		config        systems.Config
		frame         float64
		frames, ticks int
	}{
		{systems.Config{}, 1.0 / 60, 1000, 1000},
		{systems.Config{}, float64(float32(1.0 / 60)), 1000, 1000},
		{systems.Config{}, 1.0 / 144, 144, 60},
		{systems.Config{}, 0.1, 10, 60},
		{systems.Config{}, 5, 2, 30},
		{systems.Config{}, math.Inf(1), 1, 15},
		{systems.Config{LongestFrame: 0.05}, 5, 2, 6},
		{systems.Config{TPS: 2}, 0.5, 3, 3},
		{systems.Config{}, 0, 9, 0},
		{systems.Config{}, -1, 9, 0},
		{systems.Config{}, math.NaN(), 9, 0},
	} {
		calls, ticks := 0, 0
		c.config.EachTick = func(*ecs.World) { calls++ }
		s := newScene(t, "...", c.config)
		for range c.frames {
			ticks += s.plugin.Advance(&s.world, c.frame)
		}
		if ticks != c.ticks || calls != c.ticks || c.config.TPS == 0 && s.plugin.Advance(&s.world, 1.0/60) != 1 {
			t.Errorf("%d frames of %v s run %d ticks and %d calls, not %d", c.frames, c.frame, ticks, calls, c.ticks)
		}
	}
}

func TestAdvanceGivesTheSameGameAtAnyFrameRateAndLosesNoArrival(t *testing.T) {
	play := func(frame func() float64) (hash string) {
		var s *scene
		var walkers []ecs.Entity
		rng, ticks, arrivals := rand.New(rand.NewPCG(1, 1)), 0, 0
		s = sceneOn(t, scatteredGrid(t, 20, rng), systems.Config{EachTick: func(*ecs.World) {
			for _, e := range s.plugin.Following.Arrivals() {
				s.plugin.Request(e, components.PathRequest{Goal: freeSpot(s.grid, rng)})
			}
			if ticks++; ticks == 300 {
				for _, e := range walkers {
					hash += fmt.Sprint(*part[components.Position](s, e))
				}
			}
		}})
		for range 20 {
			walkers = append(walkers, give(s, s.ask(freeSpot(s.grid, rng), components.PathRequest{Goal: freeSpot(s.grid, rng)}), components.Agent{MaxSpeed: 8}))
		}
		for ticks < 300 {
			s.plugin.Advance(&s.world, frame())
			arrivals += len(s.plugin.Following.Arrivals())
		}
		if arrivals != s.plugin.Stats().Arrivals || arrivals < 20 {
			t.Errorf("the game hears of %d arrivals of %d", arrivals, s.plugin.Stats().Arrivals)
		}
		return hash
	}
	rng := rand.New(rand.NewPCG(2, 2))
	if play(func() float64 { return 1.0 / 60 }) != play(func() float64 { return max(0, rng.Float64()-0.3) / 10 }) {
		t.Error("the games differ")
	}
}

func TestDrawPositionMovesEvenlyBetweenTicks(t *testing.T) {
	s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 40, Height: 3}), systems.Config{TPS: 10})
	e, post := give(s, s.ask(mid(0, 1), components.PathRequest{Goal: mid(39, 1)}), components.Agent{MaxSpeed: 4}), s.spawn(mid(2, 2))
	s.plugin.Update(&s.world)
	if at, _ := s.plugin.DrawPosition(e); at != part[components.Position](s, e).Vec() {
		t.Errorf("with no Advance it is drawn at %v", at)
	}
	s.plugin.Advance(&s.world, 0.1)
	for _, seconds := range []float64{0.007, 0.03, 0, 0.16, 0.001, 0.2, 0, 0.09} {
		was, _ := s.plugin.DrawPosition(e)
		s.plugin.Advance(&s.world, seconds)
		if now, _ := s.plugin.DrawPosition(e); math.Abs(now.X-was.X-4*seconds) > 1e-9 {
			t.Errorf("in %v s it is drawn from %v to %v", seconds, was, now)
		}
	}
	if at, ok := s.plugin.DrawPosition(post); !ok || at != mid(2, 2) {
		t.Errorf("a post is drawn at %v", at)
	}
	if _, ok := s.plugin.DrawPosition(ecs.Entity{}); ok {
		t.Error("nobody is drawn")
	}
}

func TestAdvanceInsideATickNamesTheFix(t *testing.T) {
	var s *scene
	s = newScene(t, "...", systems.Config{EachTick: func(w *ecs.World) { s.plugin.Advance(w, 1) }})
	if message := fmt.Sprint(recovered(func() { s.plugin.Advance(&s.world, 1) })); !strings.Contains(message, "game's loop") {
		t.Errorf("it panics with %q", message)
	}
}
