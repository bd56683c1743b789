package systems_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/ecs/event"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// oneATick is a budget that the first search of a tick uses up.
var oneATick = systems.Config{Budget: 1}

func TestPriorityGoesFirstAndThenTheLongestWait(t *testing.T) {
	s := newScene(t, "S...G", oneATick)
	ask := func(priority int) ecs.Entity {
		return s.ask(s.start, components.PathRequest{Goal: s.goal, Priority: priority})
	}
	lowest, early, high := ask(-1), ask(0), ask(5)
	s.plan(1)
	late, higher := ask(0), ask(9)
	s.plugin.Request(early, components.PathRequest{Goal: mid(2, 0)}) // keeps its place
	order := []ecs.Entity{high, higher, early, late, lowest}
	for turn := range order {
		for i, e := range order {
			if s.answered(e) != (i <= turn) {
				t.Fatalf("after turn %d, request %d: answered is %v", turn, i, s.answered(e))
			}
		}
		s.plan(1)
	}
	s.leadsTo(early, mid(2, 0))
}

func TestAFloodOfUrgentRequestsStarvesNobody(t *testing.T) {
	s := newScene(t, "S...G", oneATick)
	humble := s.ask(s.start, components.PathRequest{Goal: s.goal, Priority: -1000})
	for range 63 {
		s.ask(s.start, components.PathRequest{Goal: s.goal, Priority: 1000})
		s.plan(1)
	}
	s.leadsTo(humble, s.goal)
}

func TestAnUrgentRequestPassesAnOverdueBacklog(t *testing.T) {
	s := newScene(t, "S...G", oneATick)
	for range 200 {
		s.ask(s.start, components.PathRequest{Goal: s.goal})
	}
	s.plan(100)
	urgent := s.ask(s.start, components.PathRequest{Goal: s.goal, Priority: 1})
	s.plan(2)
	s.leadsTo(urgent, s.goal)
}

func TestTenThousandRequestsAreSpreadOverTicks(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	s := sceneOn(t, scatteredGrid(t, 96, rng), systems.Config{})
	const requests = 10_000
	for range requests {
		s.ask(freeSpot(s.grid, rng), components.PathRequest{Goal: freeSpot(s.grid, rng)})
	}
	for tick := 1; s.plugin.Stats().Served < requests; tick++ {
		s.plan(1)
		stats := s.plugin.Stats()
		if stats.Work > systems.DefaultBudget*11/10 || stats.Served+stats.Waiting != requests ||
			tick == 1 && stats.Waiting == 0 || tick == 2 && stats.Served < 1000 {
			t.Fatalf("tick %d: %+v", tick, stats)
		}
	}
}

func TestRequestsIntoASealedRoomNeedNoSearch(t *testing.T) {
	s := sceneOn(t, blankGrid(t, nav.GridConfig{Width: 200, Height: 200}), systems.Config{})
	s.grid.SetBlockedRect(nav.Rect{Min: nav.Cell{X: 100, Y: 100}, Max: nav.Cell{X: 103, Y: 103}}, true)
	s.grid.SetBlocked(nav.Cell{X: 101, Y: 101}, false)
	var asked []ecs.Entity
	for i := range 500 {
		asked = append(asked, s.ask(mid(i%200, i/200), components.PathRequest{Goal: mid(101, 101)}))
	}
	s.plan(1)
	for _, e := range asked {
		s.path(e, nav.Unreachable)
	}
	if work := s.plugin.Stats().Work; work > 500*50 {
		t.Errorf("they took %d work", work)
	}
}

func TestAReusedIDGetsNoStrayPath(t *testing.T) {
	s := newScene(t, "S...G", oneATick)
	s.ask(s.start, components.PathRequest{Goal: s.goal, Priority: 1})
	waiting := s.ask(s.start, components.PathRequest{Goal: s.goal})
	s.plan(1)
	s.world.RemoveEntity(waiting)
	heir := s.spawn(s.start)
	s.plan(3)
	if heir.ID() != waiting.ID() || part[components.Path](s, heir) != nil {
		t.Errorf("%v, after %v, has path %v", heir, waiting, part[components.Path](s, heir))
	}
}

func TestAWaitingRequestHaltsTheOldPathUntilWithdrawn(t *testing.T) {
	s := newScene(t, "S...G", oneATick)
	e := s.ask(s.start, components.PathRequest{Goal: s.goal})
	s.plan(1)
	s.ask(s.start, components.PathRequest{Goal: s.goal, Priority: 1})
	s.plugin.Request(e, components.PathRequest{Goal: mid(2, 0)})
	s.plan(1)
	s.path(e, nav.Pending)
	s.world.Remove(e, ecs.ComponentID[components.PathRequest](&s.world))
	s.plan(1)
	s.leadsTo(e, s.goal)
}

func TestABlankPathAsksForNothing(t *testing.T) {
	s := newScene(t, "G...S", systems.Config{})
	e := give(s, s.spawn(s.start), components.Path{})
	s.plan(2)
	if path := s.path(e, nav.Pending); len(path.Points) > 0 {
		t.Errorf("got %+v", path)
	}
}

// reaper removes its victims as soon as any entity gets a Path.
type reaper struct {
	path    ecs.ID
	victims []ecs.Entity
}

func (r *reaper) Subscriptions() event.Subscription { return event.ComponentAdded }
func (r *reaper) Components() *ecs.Mask             { return nil }
func (r *reaper) Notify(w *ecs.World, e ecs.EntityEvent) {
	if e.Added.Get(r.path) && (*components.Path)(w.Get(e.Entity, r.path)).Status == nav.Found {
		r.victims = slices.DeleteFunc(r.victims, func(victim ecs.Entity) bool {
			if victim != e.Entity {
				w.RemoveEntity(victim)
			}
			return victim != e.Entity
		})
	}
}

func TestAListenerSeesTheFinishedPathAndMayChangeTheWorld(t *testing.T) {
	s := newScene(t, "S...G", systems.Config{})
	listener := &reaper{path: ecs.ComponentID[components.Path](&s.world)}
	for range 5 {
		listener.victims = append(listener.victims, s.ask(s.start, components.PathRequest{Goal: s.goal}))
	}
	s.world.SetListener(listener)
	s.plan(1)
	if len(listener.victims) != 1 {
		t.Fatalf("%d entities are left", len(listener.victims))
	}
	s.leadsTo(listener.victims[0], s.goal)
}
