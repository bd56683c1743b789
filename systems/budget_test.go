package systems_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	archeserde "github.com/mlange-42/arche-serde"
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

const (
	// siteBudget makes long jobs of those on a site, which is far quicker to set up than a map that would
	// do so for the default.
	siteBudget = 60_000
	// siteLimit allows for the short search that a tick starts last, and for the step that ends a slice.
	siteLimit = siteBudget + 20_000
	siteSide  = 320
)

// site is a scene on a map with a few long walls, which has had its first tick.
type site struct {
	*scene
	config systems.Config
	threat ecs.Entity // of all fields, on the goal
}

func emptySite(t *testing.T, budget, workers int) *site {
	grid := blankGrid(t, nav.GridConfig{Width: siteSide, Height: siteSide})
	for x := 60; x < siteSide; x += 100 {
		grid.SetBlockedRect(cells(x, x%120, 2, 200), true)
	}
	s := &site{config: systems.Config{Budget: budget, Workers: workers, Fields: []systems.Field{
		systems.DistanceField{ID: fieldA, FleeFactor: -1.6, Interval: 1},
		systems.InfluenceField{ID: fieldB, Range: 200, HalfLife: 0.02, Interval: 2},
		systems.SumField{ID: fieldC, Terms: []systems.Term{{Field: fieldB, Weight: 2}}},
		systems.DistanceField{ID: fieldD, Range: 5, Interval: 1},
	}}}
	s.scene = sceneOn(t, grid, s.config)
	s.start, s.goal = mid(10, 10), mid(siteSide-10, siteSide-10)
	return s
}

func newSite(t *testing.T, budget, workers int) *site {
	s := emptySite(t, budget, workers)
	s.threat = give(s.scene, s.spawn(s.goal), components.FieldSource{Fields: fieldA | fieldB | fieldD, Strength: 30})
	s.plan(1)
	return s
}

// bareSite has no fields.
func bareSite(t *testing.T) *site {
	s := emptySite(t, siteBudget, 1)
	s.config.Fields = nil
	s.plugin = systems.New(s.grid, s.config)
	s.plugin.Initialize(&s.world)
	s.plan(1)
	return s
}

func cells(x, y, width, height int) nav.Rect {
	return nav.Rect{Min: nav.Cell{X: x, Y: y}, Max: nav.Cell{X: x + width, Y: y + height}}
}

// until runs ticks that must keep to the budget, with something before each, and returns their number.
func (s *site) until(done func() bool, before func(tick int)) (ticks int) {
	s.Helper()
	for ; ticks == 0 || !done(); ticks++ {
		if before != nil {
			before(ticks)
		}
		s.plugin.Update(&s.world)
		stats := s.plugin.Stats()
		if b := stats.Backlog; ticks > 200 || stats.Work > siteLimit || b.Queued < 0 || b.Queued+b.Long+b.Unbaked != stats.Waiting {
			s.Fatalf("tick %d: %+v", ticks, stats)
		}
	}
	return ticks
}

func (s *site) await(e ecs.Entity, before func(tick int)) int {
	s.Helper()
	return s.until(func() bool { return s.answered(e) }, before)
}

func longRequests(goal nav.Vec) map[string]components.PathRequest {
	return map[string]components.PathRequest{
		"dijkstra": {Goal: goal, Algorithm: nav.Dijkstra}, "penalty": {Goal: goal, Penalty: fieldC},
		"width": {Goal: goal, Radius: 1.4}, "in sight": {Goal: goal, Within: 150, InSight: true, Algorithm: nav.BreadthFirst},
	}
}

func TestALongSearchIsSlicedAndHoldsUpNoShortOne(t *testing.T) {
	t.Parallel()
	s, atOnce := newSite(t, siteBudget, 2), newSite(t, -1, 1)
	for name, request := range longRequests(s.goal) {
		long, twin, short := s.ask(s.start, request), atOnce.ask(s.start, request), ecs.Entity{}
		ticks := s.await(long, func(int) {
			if backlog := s.plugin.Stats().Backlog; !short.IsZero() && (!s.answered(short) || backlog.Long+backlog.Unbaked != 1) {
				t.Fatalf("%s: a short request waits, or the long one does not show: %+v", name, backlog)
			}
			short = s.ask(s.start, components.PathRequest{Goal: s.goal})
		})
		atOnce.plan(1)
		if got, want := s.path(long, nav.Found), atOnce.path(twin, nav.Found); ticks < 2 || !slices.Equal(got.Points, want.Points) {
			t.Errorf("%s: %v after %d ticks, want %v", name, got.Points, ticks, want.Points)
		}
	}
}

func TestManyLongSearchesSoonLetAShortOnePass(t *testing.T) {
	s := bareSite(t)
	for range 30 {
		s.ask(s.start, components.PathRequest{Goal: s.goal, Algorithm: nav.Dijkstra})
	}
	if ticks := s.await(s.ask(s.start, components.PathRequest{Goal: s.goal}), nil); ticks > 6 {
		t.Errorf("it took %d ticks", ticks)
	}
}

func TestAFieldShowsWholeOrNotAtAll(t *testing.T) {
	t.Parallel()
	s := newSite(t, siteBudget, 2)
	read := func(id components.FieldID) [2]float64 {
		return [2]float64{s.plugin.Fields.Sample(id, s.start), s.plugin.Fields.Sample(id, s.goal)}
	}
	old, flee := read(fieldA), s.plugin.Fields.Values(fieldA).Flee
	oldFlee := flee.Sample(s.goal)
	s.move(s.threat, s.start)
	ticks := s.until(func() bool { return read(fieldA) != old }, func(tick int) {
		if tick > 0 && (read(fieldD)[0] != 0 || s.plugin.Stats().Backlog.Fields == 0) {
			t.Fatalf("tick %d: the small field waits for the large ones, or those do not show as waiting", tick)
		}
		if b, c := read(fieldB), read(fieldC); c != [2]float64{2 * b[0], 2 * b[1]} || flee.Sample(s.goal) != oldFlee {
			t.Fatalf("tick %d: the sum or the flee map is out of step", tick)
		}
	})
	if got := read(fieldA); ticks < 2 || got != [2]float64{0, old[0]} || flee.Sample(s.goal) == oldFlee {
		t.Errorf("%v after %d ticks; it was %v", got, ticks, old)
	}
}

func TestLongJobsEndOnAMapThatIsEditedEveryTick(t *testing.T) {
	t.Parallel()
	s, rng := newSite(t, siteBudget, 2), rand.New(rand.NewPCG(4, 4))
	var covers [40]nav.Rect
	edit := func(tick int) {
		for i := tick % 20; i < len(covers); i += 20 {
			s.grid.Uncover(covers[i])
			covers[i] = cells(20+rng.IntN(siteSide-50), 20+rng.IntN(siteSide-50), 4, 4)
			s.grid.Cover(covers[i])
		}
	}
	for _, name := range []string{"dijkstra", "penalty", "width"} {
		e := s.ask(s.start, longRequests(s.goal)[name])
		s.await(e, edit)
		s.leadsTo(e, s.goal)
		s.world.RemoveEntity(e)
	}
	s.move(s.threat, s.start)
	s.until(func() bool { return s.plugin.Fields.Sample(fieldA, s.start) == 0 }, edit)
	if far := s.plugin.Fields.Sample(fieldA, s.goal); math.IsInf(far, 0) {
		t.Error("the field does not reach the far corner")
	}
}

func TestAfterALargeEditNobodyBakesOrWalksIntoIt(t *testing.T) {
	t.Parallel()
	s := newSite(t, siteBudget, 2)
	var walkers []ecs.Entity
	for i := range 8 {
		agent := components.Agent{MaxSpeed: 60, Radius: []float64{0.3, 0.9}[i%2]}
		e := give(s.scene, s.spawn(mid(165+i/4*14, 40+5*i)), agent)
		if walkers = append(walkers, e); i%4 < 2 {
			give(s.scene, e, components.FieldFollower{Field: fieldA})
		} else {
			give(s.scene, e, components.PathRequest{Goal: s.goal})
		}
	}
	s.until(func() bool { return s.plugin.Stats().Waiting == 0 }, nil)
	s.grid.SetBlockedRect(cells(178, 10, 100, 280), true)
	for _, system := range slices.Repeat([]interface{ Update(*ecs.World) }{s.plugin.Following, s.plugin.Avoidance, s.plugin.Movement}, 30) {
		if system.Update(&s.world); s.grid.Baked(0) || s.grid.Baked(0.9) {
			t.Fatalf("%T has baked outside the budget", system)
		}
	}
	ticks := s.until(func() bool { return s.plugin.Stats().Backlog.Grids+s.plugin.Stats().Waiting == 0 }, func(tick int) {
		for _, e := range walkers {
			if at, _ := s.plugin.Position(e); tick > 0 && !s.grid.Fits(at, 0.25) {
				t.Fatalf("tick %d: %v is in the wall", tick, e)
			}
		}
	})
	if ticks < 2 {
		t.Errorf("it took %d ticks", ticks)
	}
}

func TestALongSearchFollowsItsRequest(t *testing.T) {
	t.Parallel()
	for name, meanwhile := range map[string]func(s *site, e, target ecs.Entity) (end nav.Vec){
		"changed": func(s *site, e, _ ecs.Entity) nav.Vec {
			s.plugin.Request(e, components.PathRequest{Goal: mid(300, 20), Algorithm: nav.Dijkstra})
			return mid(300, 20)
		},
		"walked on":  func(s *site, e, _ ecs.Entity) nav.Vec { s.move(e, mid(30, 12)); return s.goal },
		"teleported": func(s *site, e, _ ecs.Entity) nav.Vec { s.move(e, mid(250, 5)); return s.goal },
		"walled off": func(s *site, _, _ ecs.Entity) nav.Vec {
			s.grid.SetBlockedRect(cells(0, 30, 55, 1), true)
			return s.goal
		},
		"taken": func(s *site, _, target ecs.Entity) nav.Vec {
			s.world.RemoveEntity(target)
			return mid(siteSide-2, siteSide-2)
		},
	} {
		s := bareSite(t)
		target := give(s.scene, s.spawn(s.goal), components.Destination{Group: 1})
		give(s.scene, s.spawn(mid(siteSide-2, siteSide-2)), components.Destination{Group: 1})
		e := s.ask(s.start, components.PathRequest{Nearest: 1, Algorithm: nav.Dijkstra})
		if s.plan(2); s.answered(e) {
			t.Fatal("the search is not long")
		}
		end := meanwhile(s, e, target)
		s.await(e, nil)
		if at, _ := s.plugin.Position(e); s.leadsTo(e, end).Points[0] != at {
			t.Errorf("%s: the path starts at %v, and its entity is at %v", name, s.leadsTo(e, end).Points[0], at)
		}
	}
}

// busyTick has a site's threat move, and sends long and short requests.
func (s *site) busyTick(tick int) (outcome string) {
	if tick%7 == 1 {
		s.move(s.threat, mid(300-tick, 290))
	}
	if tick < 4 {
		s.ask(s.start, longRequests(s.goal)[[]string{"penalty", "width", "dijkstra", "in sight"}[tick]])
	}
	s.ask(mid(tick, 200), components.PathRequest{Goal: s.goal})
	s.plugin.Update(&s.world)
	stats := s.plugin.Stats()
	outcome = fmt.Sprint(stats.Work, stats.Backlog)
	for _, id := range []components.FieldID{fieldA, fieldB, fieldC} {
		outcome += fmt.Sprint(" ", s.plugin.Fields.Sample(id, mid(280, 280)))
	}
	costs := map[uint32]float64{}
	for q := s.world.Query(ecs.All(ecs.ComponentID[components.Path](&s.world))); q.Next(); {
		costs[q.Entity().ID()] = part[components.Path](s.scene, q.Entity()).Cost
	}
	return outcome + fmt.Sprint(costs)
}

func (s *site) save() []byte {
	data, err := archeserde.Serialize(&s.world)
	if err != nil {
		s.Fatal(err)
	}
	return data
}

func TestJobsUnderWayCarryOnAlikeAfterALoadWithOtherWorkers(t *testing.T) {
	t.Parallel()
	s := newSite(t, siteBudget, 1)
	var outcomes []string
	saves := map[int][]byte{}
	for tick := 0; tick < 4 || s.plugin.Stats().Waiting > 0; tick++ {
		if tick == 2 || tick == 3 || tick%11 == 6 && !testing.Short() {
			saves[tick] = s.save()
		}
		if outcomes = append(outcomes, s.busyTick(tick)); tick > 200 {
			t.Fatalf("%+v", s.plugin.Stats())
		}
	}
	for from, data := range saves {
		loaded := emptySite(t, siteBudget, 2+from%2)
		loaded.threat = s.threat
		if err := archeserde.Deserialize(data, &loaded.world); err != nil {
			t.Fatal(err)
		}
		for tick := from; tick < min(from+12, len(outcomes)); tick++ {
			if got := loaded.busyTick(tick); got != outcomes[tick] {
				t.Fatalf("the load of tick %d, at tick %d:\n%s, want\n%s", from, tick, got, outcomes[tick])
			}
		}
	}
}

func TestBadJobsInASaveDoNoHarm(t *testing.T) {
	t.Parallel()
	s := newSite(t, siteBudget, 1)
	for tick := range 3 {
		s.busyTick(tick)
	}
	s.grid.SetBlockedRect(cells(0, 100, 20, 20), true)
	data, number := s.save(), regexp.MustCompile(`"(Work|Phase|Stage|Spent|InUse|Seconds|Tick|Kind)": ?\d+`)
	for _, bad := range []string{"0", "2", "200"} {
		loaded := emptySite(t, siteBudget, 1)
		if archeserde.Deserialize(number.ReplaceAll(data, []byte(`"$1":`+bad)), &loaded.world) == nil {
			loaded.plan(3)
		}
	}
}

func TestADetourStaysLocal(t *testing.T) {
	s := bareSite(t)
	s.grid.SetBlockedRect(cells(20, 0, 1, 40), true)
	s.grid.SetBlocked(nav.Cell{X: 20, Y: 10}, false)
	for i := range 40 {
		s.grid.SetCostRect(cells(80+5*i, 80, 2, 230), 3) // so that the rest of the way is costly to search
	}
	for _, at := range []nav.Vec{mid(20, 10), s.goal} {
		give(s.scene, s.spawn(at), components.Agent{Radius: 0.45})
	}
	e := give(s.scene, s.ask(s.start, components.PathRequest{Goal: s.goal}), components.Agent{MaxSpeed: 4})
	for s.plan(1); s.plugin.Stats().Work > 0; {
		s.plan(1)
	}
	part[components.Path](s.scene, e).Replan = components.ReplanAround
	s.plan(1)
	if path := s.leadsTo(e, s.goal); closest(path, mid(20, 10)) < 1 || s.plugin.Stats().Work > 3000 {
		t.Errorf("%v, for %d work", path.Points, s.plugin.Stats().Work)
	}
}

func TestPathsStayLegalAmongMovingObstacles(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 5))
		grid := scatter(blankGrid(t, nav.GridConfig{Width: 120, Height: 120, FourWay: seed == 3}), rng)
		for range 6 * int(seed%2) {
			_ = grid.AddLink(nav.Link{From: nav.Cell{X: rng.IntN(120), Y: rng.IntN(120)}, To: nav.Cell{X: rng.IntN(120), Y: rng.IntN(120)}, Cost: 9})
		}
		s := sceneOn(t, grid, systems.Config{Workers: 2})
		var carts, askers []ecs.Entity
		for i := range 40 {
			carts = append(carts, give(s, s.spawn(freeSpot(grid, rng)), components.Obstacle{Width: 2, Height: 2}))
			askers = append(askers, s.ask(freeSpot(grid, rng), components.PathRequest{
				Goal: freeSpot(grid, rng), Radius: []float64{0.3, 0.3, 0.7}[i%3], Smoothing: components.Smoothing(i % 2),
			}))
		}
		s.plan(1)
		for range 150 {
			for i, e := range carts {
				at, _ := s.plugin.Position(e)
				s.move(e, at.Add(nav.Vec{X: float64(i%3-1) / 12, Y: float64(i%5-2) / 25}))
			}
			s.plan(1)
			for _, e := range askers {
				if path := part[components.Path](s, e); path.Walkable() {
					s.checkClear(path)
					if at, _ := s.plugin.Position(e); lastPoint(path).Dist(path.Request.Goal) > 3 || path.Points[0].Dist(at) > 3 {
						t.Fatalf("seed %d: %v does not lead from %v to %v", seed, path.Points, at, path.Request.Goal)
					}
				}
			}
		}
		if s.plugin.Stats().Replanned < 100 {
			t.Errorf("seed %d: only %d paths were crossed", seed, s.plugin.Stats().Replanned)
		}
	}
}

func TestALoadCarriesOnLikeAGameThatWasResyncedInMidBake(t *testing.T) {
	t.Parallel()
	s := newSite(t, siteBudget, 1)
	for tick := range 6 {
		s.grid.SetBlockedRect(cells(70+tick, 20, 60, 200), tick%2 == 0)
		s.busyTick(tick)
	}
	s.plugin.Resync()
	loaded := emptySite(t, siteBudget, 2)
	loaded.threat = s.threat
	if err := archeserde.Deserialize(s.save(), &loaded.world); err != nil {
		t.Fatal(err)
	}
	for tick := 6; tick < 24; tick++ {
		for _, each := range []*site{s, loaded} {
			each.grid.SetBlockedRect(cells(200, 20, 40, 30*(tick%4)), tick%3 == 0)
		}
		if got, want := loaded.busyTick(tick), s.busyTick(tick); got != want {
			t.Fatalf("tick %d:\n%s, want\n%s", tick, got, want)
		}
	}
}

func TestTheLowestBudgetAnswersARequestATickBesideLongJobs(t *testing.T) {
	s := newSite(t, 1, 1)
	s.move(s.threat, s.start)
	wide := s.ask(s.start, components.PathRequest{Goal: s.goal, Radius: 2, Priority: 1})
	for tick := 0; !s.answered(wide) || s.plugin.Fields.Sample(fieldA, s.start) != 0; tick++ {
		short, before := s.ask(s.start, components.PathRequest{Goal: s.goal}), s.plugin.Stats().Served
		if s.plan(1); s.plugin.Stats().Served != before+1 || tick > 200 {
			t.Fatalf("tick %d: %+v", tick, s.plugin.Stats())
		}
		s.world.RemoveEntity(short)
	}
}

func TestALongSearchLeavesAThirdOfTheBudget(t *testing.T) {
	t.Parallel()
	s := bareSite(t)
	for _, name := range []string{"dijkstra", "width"} {
		s.await(s.ask(s.start, longRequests(s.goal)[name]), func(tick int) {
			// The first try, as a short search, comes on top.
			if work := s.plugin.Stats().Work; tick > 1 && work > siteBudget*7/10 {
				t.Errorf("%s: tick %d takes %d", name, tick, work)
			}
		})
	}
}

func TestLandmarksGetLittleWhileEditsGoOnAndNobodySearches(t *testing.T) {
	t.Parallel()
	s := bareSite(t)
	s.grid.SetBlockedRect(cells(160, 40, 2, 200), false)
	s.until(func() bool { return s.plugin.Stats().Backlog.Grids == 0 }, nil)
	s.plan(1)
	still := s.plugin.Stats()
	s.grid.SetBlocked(nav.Cell{X: 60, Y: 100}, false)
	s.plan(1)
	if edited := s.plugin.Stats(); still.Backlog.Landmarks != 1 || edited.Work > still.Work/2 {
		t.Errorf("with an edit %+v, and with none %+v", edited, still)
	}
}

func TestALargeRefreshIsSpreadOverHalfItsInterval(t *testing.T) {
	t.Parallel()
	const interval = 8
	grid := scatteredGrid(t, 720, rand.New(rand.NewPCG(1, 1)))
	s := sceneOn(t, grid, systems.Config{Budget: 1 << 24, Fields: []systems.Field{systems.DistanceField{ID: fieldA, Interval: interval}}})
	rng := rand.New(rand.NewPCG(2, 2))
	source := give(s, s.spawn(freeSpot(grid, rng)), components.FieldSource{Fields: fieldA})
	s.plan(interval)
	s.move(source, freeSpot(grid, rng))
	var works []int
	for refreshed := s.plugin.Stats().Refreshed; s.plugin.Stats().Refreshed == refreshed && len(works) < interval; {
		s.plan(1)
		works = append(works, s.plugin.Stats().Work)
	}
	if len(works) < 2 || len(works) > interval/2+1 {
		t.Errorf("its ticks take %v", works)
	}
}

func TestAPathSkirtsAnObstacleWhileTheTablesAreBehind(t *testing.T) {
	t.Parallel()
	s := bareSite(t)
	walker := give(s.scene, s.spawn(mid(10, 10)), components.Agent{MaxSpeed: 1})
	cart := give(s.scene, s.spawn(mid(30, 12)), components.Obstacle{Width: 1, Height: 1})
	s.plugin.Request(walker, components.PathRequest{Goal: mid(50, 10)})
	s.plan(1)
	s.move(cart, mid(30, 11))
	s.plan(1)
	s.move(cart, mid(30, 10))
	s.grid.SetBlockedRect(cells(0, 60, siteSide, siteSide-60), true)
	s.plan(1)
	path := part[components.Path](s.scene, walker)
	if s.grid.Baked(0) || path.Status != nav.Found || len(path.Points) < 3 {
		t.Errorf("%+v, with %+v", path, s.plugin.Stats())
	}
}
