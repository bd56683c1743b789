package systems_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/mlange-42/arche-model/model"
	modelsystem "github.com/mlange-42/arche-model/system"
	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// bustle is a world in which everything happens at once.
type bustle struct {
	*scene
	rng    *rand.Rand
	people []ecs.Entity
	door   ecs.Entity
}

func newBustle(tb testing.TB, workers, budget int) *bustle {
	b := &bustle{rng: rand.New(rand.NewPCG(7, 7))}
	b.scene = sceneOn(tb, scatteredGrid(tb, 48, b.rng), systems.Config{Workers: workers, Budget: budget, Fields: []systems.Field{
		systems.DistanceField{ID: fieldA, Interval: 1},
		systems.InfluenceField{ID: fieldB, Interval: 1, HalfLife: 1, Range: 5},
		systems.SumField{ID: fieldC, Terms: []systems.Term{{Field: fieldB, Weight: 3}}},
	}})
	b.door = give(b.scene, b.spawn(mid(24, 24)), components.Obstacle{Width: 9})
	for i := range 300 {
		e := give(b.scene, b.spawn(freeSpot(b.grid, b.rng)), components.Agent{Radius: 0.3, MaxSpeed: 6})
		switch i % 30 {
		case 0:
			give(b.scene, give(b.scene, e, components.FieldSource{Fields: fieldA | fieldB}), components.Destination{Group: 1})
		case 1, 2:
			give(b.scene, e, components.FieldFollower{Field: fieldA, Flee: i%2 == 0})
			continue
		}
		b.people = append(b.people, e)
	}
	return b
}

func (b *bustle) stir() {
	for range 40 {
		request := components.PathRequest{Goal: freeSpot(b.grid, b.rng), Priority: b.rng.IntN(3), Partial: true}
		switch b.rng.IntN(12) {
		case 0:
			request.Target = b.people[b.rng.IntN(len(b.people))]
		case 1:
			request.Nearest = 1
		case 2:
			request.Penalty = fieldC
		}
		b.plugin.Request(b.people[b.rng.IntN(len(b.people))], request)
	}
	part[components.Obstacle](b.scene, b.door).Open = b.rng.IntN(2) == 0
}

func (b *bustle) state() string {
	var text strings.Builder
	for q := b.world.Query(ecs.All()); q.Next(); {
		e := q.Entity()
		data, err := json.Marshal([]any{e, part[components.Position](b.scene, e), part[components.Agent](b.scene, e), part[components.Path](b.scene, e)})
		if err != nil {
			b.Error(err)
		}
		text.Write(data)
	}
	stats := b.plugin.Stats()
	fmt.Fprint(&text, stats.Served, stats.Replanned, stats.Waiting, stats.Work, stats.Refreshed)
	return text.String()
}

func TestWorldsSideBySideAgreeWhateverTheirWorkersAndQueries(t *testing.T) {
	states := make([]string, 3)
	var worlds sync.WaitGroup
	for i, workers := range []int{1, 4, 3} {
		b := newBustle(t, workers, 8000)
		worlds.Go(func() {
			waited := false
			for range 60 {
				b.stir()
				b.plugin.Update(&b.world)
				waited = waited || b.plugin.Stats().Waiting > 0
				if workers == 3 {
					b.state()
					b.plugin.Fields.Direction(components.FieldFollower{Field: fieldA, Flee: true}, mid(9, 9))
					nav.NewFinder(b.grid).Search(nav.Query{To: nav.Cell{X: 40, Y: 40}, Radius: 1.2, Partial: true})
				}
			}
			if states[i] = b.state(); !waited {
				t.Error("the budget never ran out")
			}
		})
	}
	worlds.Wait()
	if states[0] != states[1] || states[0] != states[2] {
		t.Errorf("the state differs: with 4 workers %v, with queries %v", states[0] != states[1], states[0] != states[2])
	}
}

func TestAWarmTickAllocatesNothing(t *testing.T) {
	b := newBustle(t, 2, 0)
	tick := func() {
		b.stir()
		b.plugin.Update(&b.world)
	}
	for range 60 {
		tick()
	}
	if allocs := testing.AllocsPerRun(40, tick); allocs != 0 {
		t.Errorf("%v allocations a tick", allocs)
	}
}

func TestUnderTheArcheModelSchedulerAndAgainAfterItsReset(t *testing.T) {
	grid, start, goal := fixture.Grid(t, "S.#.G/.....")
	m, plugin := model.New(), systems.New(grid, systems.Config{})
	for range 2 {
		m.AddSystem(plugin)
		m.AddSystem(&modelsystem.FixedTermination{Steps: 200})
		id := ecs.ComponentID[components.Position](&m.World)
		walkers := generic.NewMap3[components.Position, components.Agent, components.PathRequest](&m.World)
		from := components.Position(grid.Center(start))
		e := walkers.NewWith(&from, &components.Agent{Radius: 0.3, MaxSpeed: 4}, &components.PathRequest{Goal: grid.Center(goal)})
		m.Run()
		if at := (*components.Position)(m.World.Get(e, id)).Vec(); at.Dist(grid.Center(goal)) > 0.3 {
			t.Errorf("the walker ended at %v", at)
		}
		m.Reset()
	}
}

func TestResetForgetsTheOldWorld(t *testing.T) {
	s := newScene(t, "S...G", withFields(systems.DistanceField{ID: fieldA}))
	give(s, s.spawn(mid(2, 0)), components.Obstacle{})
	s.ask(s.start, components.PathRequest{Goal: s.goal})
	gone := s.source(s.goal, fieldA)
	s.plan(1)
	s.world.Reset()
	e, chaser := s.ask(s.start, components.PathRequest{Goal: s.goal}), s.ask(s.start, components.PathRequest{Target: gone})
	s.plan(1)
	s.leadsTo(e, s.goal)
	s.path(chaser, nav.TargetLost)
	s.samples(fieldA, s.goal, math.Inf(1))
}

func TestChangeOfLevel(t *testing.T) {
	config := withFields(systems.DistanceField{ID: fieldA})
	for name, change := range map[string]func(*scene, *nav.Grid){
		"SetGrid":    func(s *scene, next *nav.Grid) { s.plugin.SetGrid(0, next) },
		"new plugin": func(s *scene, next *nav.Grid) { s.plugin = systems.New(next, config) },
	} {
		t.Run(name, func(t *testing.T) {
			s := newScene(t, "S...G/.....", config)
			e, later := s.ask(s.start, components.PathRequest{Goal: s.goal}), s.ask(s.start, components.PathRequest{Goal: mid(6, 2)})
			s.source(s.goal, fieldA)
			give(s, s.spawn(mid(2, 1)), components.Obstacle{})
			s.plan(1)
			s.path(later, nav.OutOfBounds)
			next, _, _ := fixture.Grid(t, "..#..../......./.......")
			change(s, next)
			s.plan(1)
			s.samples(fieldA, s.start, s.leadsTo(e, s.goal).Cost)
			s.leadsTo(later, mid(6, 2))
			if c := (nav.Cell{X: 2, Y: 1}); s.grid.Blocked(c) || !next.Blocked(c) {
				t.Error("the obstacle did not move to the new grid")
			}
		})
	}
}

func TestNavSystemWorksAlone(t *testing.T) {
	grid, start, goal := fixture.Grid(t, "S...G/.....")
	s := &scene{TB: t, world: ecs.NewWorld(), plugin: systems.New(grid, systems.Config{})}
	e := s.ask(grid.Center(start), components.PathRequest{Goal: grid.Center(goal)})
	s.plugin.Nav.Update(&s.world)
	grid.SetBlocked(nav.Cell{X: 2}, true)
	s.plugin.Nav.Update(&s.world)
	s.leadsTo(e, grid.Center(goal))
}

func TestAGamesOwnPositionTypeReplacesOurs(t *testing.T) {
	type transform struct{ x, y, angle float32 }
	s := newScene(t, "S.#.G/.....", systems.Config{Position: systems.UsePosition(
		func(t *transform) nav.Vec { return nav.Vec{X: float64(t.x), Y: float64(t.y)} },
		func(t *transform, to nav.Vec) { t.x, t.y = float32(to.X), float32(to.Y) },
	)})
	flag := give(s, s.world.NewEntity(), transform{x: 4.5, y: 0.5})
	e := give(s, give(s, s.world.NewEntity(), transform{0.5, 0.5, 7}), components.Agent{Radius: 0.3, MaxSpeed: 4})
	s.plugin.Request(e, components.PathRequest{Target: flag})
	for range 200 {
		s.plugin.Update(&s.world)
	}
	if at, _ := s.plugin.Position(e); at.Dist(s.goal) > 0.3 || part[transform](s, e).angle != 7 {
		t.Errorf("it ended as %+v", part[transform](s, e))
	}
	for _, id := range ecs.ComponentIDs(&s.world) {
		if info, _ := ecs.ComponentInfo(&s.world, id); info.Type.String() == "components.Position" {
			t.Error("components.Position was registered")
		}
	}
}

func TestMisusePanicsWithTheFix(t *testing.T) {
	s := newScene(t, "S.G", systems.Config{})
	setUp := func(config systems.Config) func() { return func() { systems.New(s.grid, config) } }
	a, other := systems.InfluenceField{ID: fieldA}, ecs.NewWorld()
	for fix, misuse := range map[string]func(){
		"nav.NewGrid":        func() { systems.New(nil, systems.Config{}) },
		"0 for 60":           setUp(systems.Config{TPS: math.NaN()}),
		"1 << iota":          setUp(withFields(systems.DistanceField{ID: 3})),
		"its own ID":         setUp(withFields(a, a)),
		"Config.Grids":       setUp(withFields(systems.DistanceField{ID: fieldA, Kind: 1})),
		"a positive number":  setUp(withFields(systems.DistanceField{ID: fieldA, Range: -1})),
		"a negative number":  setUp(withFields(systems.DistanceField{ID: fieldA, FleeFactor: 1})),
		"before it":          setUp(withFields(systems.TensionField{ID: fieldB, A: fieldA, B: fieldA}, a)),
		"only influence":     setUp(withFields(systems.DistanceField{ID: fieldA}, systems.TensionField{ID: fieldB, A: fieldA, B: fieldA})),
		"Config.Fields":      func() { s.plugin.Fields.Sample(fieldA, s.start) },
		"one Plugin for":     func() { s.plugin.Update(&other) },
		"Initialize before":  func() { systems.New(s.grid, systems.Config{}).Request(ecs.Entity{}, components.PathRequest{}) },
		"finish or Close it": func() { q := s.world.Query(ecs.All()); defer q.Close(); s.plugin.Update(&s.world) },
	} {
		func() {
			defer func() {
				if message := fmt.Sprint(recover()); !strings.HasPrefix(message, "systems: ") || !strings.Contains(message, fix) {
					t.Errorf("the panic is %q, without %q", message, fix)
				}
			}()
			misuse()
		}()
	}
}
