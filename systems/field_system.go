package systems

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/fields"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// FieldSystem keeps the fields of [Config.Fields] up to date with their sources and grids.
//
// All fields are built on the first tick. After that a field is refreshed only if a source has
// changed or entered another cell, its grid was edited, or its influence is still fading, and
// no sooner than its Interval. Fields that fall due together take turns, so that ticks cost
// about the same. A refresh that is larger than its share of [Config.Budget] takes several ticks, and
// the field keeps its old values until the new ones are complete.
type FieldSystem struct {
	system
	sources, followers selection

	refresh leftJob
	allowed int  // work
	alone   bool // the refresh has been left to one worker
	report  fields.Report
}

func newFieldSystem(e *env) *FieldSystem {
	s := &FieldSystem{}
	s.system, s.refresh = newSystem(e, "fields", s), leftJob{writes: plan.Fields, run: s.advance, finish: s.account}
	return s
}

func (s *FieldSystem) bind() {
	s.sources, s.followers = selecting(s.env.ids.source, s.env.position.id), selecting(s.env.ids.follower)
}

func (s *FieldSystem) step() {
	e := s.env
	if len(e.fields.All()) == 0 {
		return
	}
	var fled components.FieldID
	for _, entity := range s.followers.gather(e.world) {
		if follower := e.follower(entity); follower.Flee {
			fled |= follower.Field
		}
	}
	if due := e.fields.Begin(fled); due != 0 {
		for _, entity := range s.sources.gather(e.world) {
			if source := e.source(entity); source.Fields&due != 0 {
				e.fields.Feed(&fields.Source{Entity: entity, Place: e.placeOf(entity), FieldSource: *source})
			}
		}
	}
	if !e.fields.Start() {
		e.ledger.Behind[budget.Fields] = false
		s.publish()
		return
	}
	e.catchUp()
	s.allowed = e.ledger.Open(budget.Fields)
	s.alone = e.mayLeave(&s.refresh) && e.fields.SuitsOneWorker()
	e.do(&s.refresh, s.alone)
}

func (s *FieldSystem) advance() { s.report = s.env.fields.Advance(s.env.tables, s.allowed, s.alone) }

func (s *FieldSystem) account() {
	s.publish()
	s.refresh.work = max(s.report.Work, s.refresh.work/2) // fields take turns, and differ in size
	s.env.spend(s.report.Work, s.report.Behind)
}

func (s *FieldSystem) publish() {
	stats := &s.env.stats
	refreshed, unfinished := s.env.fields.Publish()
	stats.Refreshed, stats.Backlog.Fields = stats.Refreshed+refreshed, unfinished
}
