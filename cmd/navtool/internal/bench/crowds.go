package bench

import (
	"errors"
	"math"
	"time"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

const (
	capacityScene = "capacity"
	frameTime     = 16 * time.Millisecond
)

func crowdScenes() []scene {
	return []scene{
		{"press", pressOnSource}, {"rest", atRest},
		{"spawn-1000", spawnOnOnePoint(1000)}, {"spawn", spawnOnOnePoint(4000)}, {"spawn-10000", spawnOnOnePoint(10_000)},
		{"flock", flock(false)}, {"giant", flock(true)}, {"obstacles", movingObstacles(0)},
		{"obstacles-later", movingObstacles(720)},
	}
}

func (r *run) crowds() error {
	m, err := r.squareMap(r.usualSides()[0])
	if err != nil {
		return err
	}
	r.row("Crowds: Update on %s, with the default workers", m.Name)
	r.row("scene|mean ms|worst ms|agents that moved|")
	for _, sc := range crowdScenes() {
		if !r.picked(sc.name) {
			continue
		}
		shown, err := r.play(sc, m, 0)
		if err != nil {
			return err
		}
		r.row("%s|%.3f|%.2f|%.0f%%|", sc.name, millis(shown.ticks.mean()), millis(shown.ticks.quantile(1)), 100*shown.moved)
	}
	if r.picked(capacityScene) {
		return r.capacity()
	}
	return nil
}

// capacity finds how many agents of a city fit a frame on two workers. A tick's time is about linear in
// them, so a few guesses by proportion get there.
func (r *run) capacity() error {
	const guesses, errand, most = 3, 48, 400_000
	agents, mean := r.size(10_000), time.Duration(0)
	for guess := range r.size(guesses) {
		if guess > 0 {
			agents = min(max(int(float64(agents)*ratio(frameTime, mean)), tripTicks), most)
		}
		grid, err := suburb(max(int(math.Sqrt(float64(agents*cellsPerAgent*3/2))), MinSide))
		if err != nil {
			return err
		}
		result, err := newCity(newMap("suburb", grid), agents, errand, 2).measure(r.size(100)+tripTicks, r.size(100))
		if err != nil {
			return err
		}
		mean = result.ticks.mean()
	}
	r.row("%d moving agents take %.2f ms on two workers, so about %.0f fit %v", agents, millis(mean), float64(agents)*ratio(frameTime, mean), frameTime)
	return nil
}

// lattice puts walkers some cells apart in a clearing that has as much room again round them.
func (s *stage) lattice(count int, apart float64) (agents []ecs.Entity, spot func(i int) nav.Vec) {
	columns := int(math.Ceil(math.Sqrt(float64(count))))
	middle := s.grid.Center(s.clearing(int(2 * apart * float64(columns))))
	spot = func(i int) nav.Vec {
		return middle.Add(nav.Vec{X: float64(i%columns - columns/2), Y: float64(i/columns - columns/2)}.Scale(apart))
	}
	for i := range count {
		agents = append(agents, s.walker(spot(i)))
	}
	return agents, spot
}

// pressOnSource has field followers crowd round a source that walks, so that they never come to rest.
func pressOnSource(s *stage) script {
	const circle, pace = 6, 1.0 / 60 // cells, and cells a tick
	s.start(systems.DistanceField{ID: sceneField})
	agents, spot := s.lattice(s.size(5000), 0.8)
	middle := s.grid.Center(s.clearing(1))
	source := give(s, s.spawn(middle), components.FieldSource{Fields: sceneField})
	for _, e := range agents {
		give(s, e, components.FieldFollower{Field: sceneField})
	}
	walk := func(tick int) {
		sin, cos := math.Sincos(float64(tick) * pace / circle)
		*component[components.Position](s, source) = components.Position(middle.Add(nav.Vec{X: cos, Y: sin}.Scale(circle)))
	}
	for tick := -s.size(aftermath); tick < 0; tick++ {
		walk(tick)
		s.update()
	}
	return script{ticks: s.size(aftermath), before: walk, check: func() error { return s.checkCrowd(agents, spot, 0.9) }}
}

// atRest has agents stand after a short errand.
func atRest(s *stage) script {
	s.start()
	agents, spot := s.lattice(s.size(10_000), 1.5)
	for i, e := range agents {
		s.plugin.Request(e, components.PathRequest{Goal: spot(i).Add(nav.Vec{X: 0.5})})
	}
	s.load()
	for range aftermath {
		s.update()
	}
	return script{ticks: s.size(aftermath), check: func() error {
		for _, e := range agents {
			if agent := component[components.Agent](s, e); agent.State != components.Arrived || agent.Velocity != (nav.Vec{}) {
				return errors.New("an agent is not at rest")
			}
		}
		return s.checkCrowd(agents, spot, 1)
	}}
}

func spawnOnOnePoint(count int) func(*stage) script {
	const ticks = 20 // the first are the worst
	return func(s *stage) script {
		point := s.grid.Center(s.clearing(MinSide))
		s.start()
		s.load()
		agents := make([]ecs.Entity, s.size(count))
		for i := range agents {
			agents[i] = s.walker(point)
		}
		// The first release leaves thousands on their point for good, so how many move is only reported.
		return script{ticks: ticks, check: func() error { return s.checkCrowd(agents, func(int) nav.Vec { return point }, 0) }}
	}
}

// flock has agents flock, with or without one of the greatest radius beside them.
func flock(giant bool) func(*stage) script {
	return func(s *stage) script {
		s.start()
		agents, spot := s.lattice(s.size(5000), 3)
		for _, e := range agents {
			give(s, e, components.Steering{Behaviors: components.Behaviors{{Do: components.Flock}}})
		}
		if giant {
			at := spot(0).Sub(nav.Vec{X: nav.MaxRadius, Y: nav.MaxRadius})
			c, _ := s.grid.CellAt(at)
			s.must(s.grid.SetBlockedRect(square(c, 2*nav.MaxRadius+4).Intersect(s.grid.Bounds()), false))
			give(s, give(s, s.spawn(at), components.Agent{Radius: nav.MaxRadius, MaxSpeed: 1}),
				components.Steering{Behaviors: components.Behaviors{{Do: components.Seek, Point: spot(len(agents) - 1)}}})
		}
		s.load()
		return script{ticks: s.size(aftermath / 2), check: func() error { return s.checkCrowd(agents, spot, 0.9) }}
	}
}

// movingObstacles has carts drive about among as many walkers, after some ticks that are not timed.
func movingObstacles(untimed int) func(*stage) script {
	return func(s *stage) script {
		const pace = 3.0 / 60 // cells a tick
		s.start()
		count := s.size(1000)
		carts, steps, walkers, were := make([]ecs.Entity, count), make([]nav.Vec, count), make([]ecs.Entity, count), make([]nav.Vec, count)
		for i := range count {
			at := s.somewhere().Add(nav.Vec{X: s.rng.Float64(), Y: s.rng.Float64()})
			carts[i] = give(s, s.spawn(at), components.Obstacle{Width: 2, Height: 2})
			steps[i] = nav.Vec{X: s.rng.NormFloat64(), Y: s.rng.NormFloat64()}.Unit().Scale(pace)
			were[i] = s.somewhere()
			walkers[i] = s.walker(were[i])
			s.plugin.Request(walkers[i], components.PathRequest{Goal: s.somewhere()})
		}
		s.load()
		drive := func(int) {
			for i, e := range carts {
				*component[components.Position](s, e) = components.Position(s.at(e).Add(steps[i]))
			}
		}
		for tick := 0; untimed > 0 && tick < s.size(untimed); tick++ {
			drive(tick)
			s.update()
		}
		return script{
			ticks: s.size(aftermath), before: drive,
			check: func() error {
				// The carts leave, since one may have just driven onto a walker.
				for _, e := range carts {
					s.world.RemoveEntity(e)
				}
				s.update()
				return s.checkCrowd(walkers, func(i int) nav.Vec { return were[i] }, 0.75)
			},
		}
	}
}
