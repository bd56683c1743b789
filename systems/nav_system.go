package systems

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// NavSystem replaces each PathRequest with a Path, and replans Paths as the world changes.
//
// A tick serves requests and replans by priority, and the longest wait first among equals, until
// [Config.Budget] is spent. Those that have waited a second take every other turn whatever their
// priority, so none starves. The searches are shared among the workers. One that proves long is set
// aside, and goes on over the next ticks with half of the budget.
type NavSystem struct {
	system
	requests, paths, places selection
	clients                 []plan.Client
	destinations            []plan.Destination
}

func newNavSystem(e *env) *NavSystem {
	s := &NavSystem{}
	s.system = newSystem(e, "nav", s)
	return s
}

func (s *NavSystem) bind() {
	e := s.env
	s.requests, s.paths = selecting(e.ids.request), selecting(e.ids.path)
	s.places = selecting(e.ids.destination, e.position.id)
}

func (s *NavSystem) step() {
	e := s.env
	epoch, trips := e.epoch, &e.resource.trips
	if e.searching = 0; len(e.resource.orders.deferred) > 0 || !trips.Empty() {
		e.catchUp() // listeners may do anything, and trips search
	}
	if e.resource.orders.finishDeferred(e); e.changedSince(epoch) {
		return
	}
	ordered := e.resource.orders.count
	e.planner.Begin()
	s.gather(trips.Update(e.planner))
	for i := 0; i < len(s.clients) && !trips.Empty(); i++ {
		trips.Brief(&s.clients[i])
	}
	report := e.planner.Update(s.clients, s.destinations)
	for i := 0; i < len(report.Answers) && !trips.Empty(); i++ {
		trips.Answered(report.Answers[i].Entity)
	}
	e.stats.Served += len(report.Answers)
	e.stats.Replanned += report.Replanned
	backlog := &e.stats.Backlog
	e.stats.Waiting, backlog.Long, backlog.Unbaked = report.Waiting, report.Long, report.Unbaked
	backlog.Queued = report.Waiting - report.Long - report.Unbaked
	e.ledger.Searched = report.Work - report.Upkeep
	e.spend(report.Work, report.Waiting > 0)
	// Last first: Arche then seldom has to fill a gap with another entity.
	for i := len(report.Answers) - 1; i >= 0 && !e.changedSince(epoch); i-- {
		s.answer(&report.Answers[i], ordered)
	}
}

// gather lists the destinations, and the clients: those whose components call for it, and some more.
func (s *NavSystem) gather(more []ecs.Entity) {
	e := s.env
	for _, entity := range more {
		s.paths.add(entity)
	}
	q := e.world.Query(&s.paths.filter)
	s.clients = slices.Grow(s.clients[:0], q.Count()) // now, and not in the tick of the first edit
	for q.Next() {
		if !q.Has(e.position.id) || !e.planner.Sound(q.Entity(), (*components.Path)(q.Get(e.ids.path))) {
			s.paths.add(q.Entity())
		}
	}
	s.paths.mark(e.world, &s.requests.filter)
	for _, entity := range e.planner.Bypasses.Users() {
		if alive(e.world, entity) {
			s.paths.add(entity)
		}
	}
	entities := s.paths.list()
	s.clients = slices.Grow(s.clients, len(entities))
	for _, entity := range entities {
		s.clients = append(s.clients, plan.Client{
			Entity: entity, Request: e.request(entity), Path: e.path(entity), Agent: e.agent(entity),
			Placed: e.world.HasUnchecked(entity, e.position.id),
		})
	}
	s.destinations = s.destinations[:0]
	for _, entity := range s.places.gather(e.world) {
		s.destinations = append(s.destinations, plan.Destination{Entity: entity, Group: e.Group(entity), Place: e.placeOf(entity)})
	}
}

// answer takes a request away, and gives its entity the Path if it has none.
func (s *NavSystem) answer(a *plan.Answer, ordered uint64) {
	e := s.env
	// The game's listener hears of each change, and may have changed any entity in turn.
	switch {
	case !e.world.Alive(a.Entity) || e.request(a.Entity) == nil:
	case e.resource.orders.since(a.Entity, ordered) || !a.Answers(e.request(a.Entity)): // a newer one waits its turn
	case e.path(a.Entity) != nil:
		e.world.Remove(a.Entity, e.ids.requestOnly...)
	default:
		e.world.ExchangeFn(a.Entity, e.ids.pathOnly, e.ids.requestOnly, func(entity ecs.Entity) { *e.path(entity) = *a.Path })
	}
}
