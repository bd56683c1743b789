package plan

import (
	"math"
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// longSearch is the one search that goes on from tick to tick. It has a searcher of its own.
type longSearch struct {
	searcher *searcher
	entity   ecs.Entity // zero while there is none
	work     int        // so far
	version  uint64     // of the grid when it began
	edited   bool       // the grid, between then and a load
	targets  []Destination
}

// savedSearch is what a save holds of a longSearch: enough to begin it again and take it as far.
type savedSearch struct {
	Entity ecs.Entity
	errand
	To      nav.Cell
	Areas   []nav.Area    `json:",omitempty"`
	Targets []Destination // by area
	Work    int
	Edited  bool `json:",omitempty"`
}

// serveLong spends about so much work on the long searches, first on the one that is under way, and
// returns what it did.
func (p *Planner) serveLong(work int) (did int) {
	l, tickets, served := &p.long, p.queue.tickets, len(p.served)
	current := p.longTicket()
	if current >= 0 && tickets[current].long {
		did = p.advance(current, work)
	} else {
		p.endLong()
	}
	// One that has to begin again does so behind all others.
	begin := func(i int) {
		if l.entity.IsZero() && did < work && !slices.Contains(p.served[served:], i) {
			did += p.advance(i, work-did)
		}
	}
	for i := range tickets {
		if tickets[i].long {
			if p.report.Long++; i != current {
				begin(i)
			}
		}
	}
	if current >= 0 && tickets[current].long {
		begin(current)
	}
	p.report.Long, p.report.Work = p.report.Long-(len(p.served)-served), p.report.Work+did
	return did
}

// longTicket returns the place in the queue of the search that is under way, or -1.
func (p *Planner) longTicket() int {
	if p.long.entity.IsZero() {
		return -1
	}
	return slices.IndexFunc(p.queue.tickets, func(t ticket) bool { return t.Entity == p.long.entity })
}

// keepLong spares the search that is under way another try as a short one, if only its goal has drifted.
func (p *Planner) keepLong() {
	if i := p.longTicket(); i >= 0 && p.queue.tickets[i].reason != bypass {
		t, errand := &p.queue.tickets[i], &p.long.searcher.errand
		request := *t.request()
		if request.Kind, request.Radius = errand.Request.Kind, errand.Request.Radius; request.Goal != errand.Request.Goal && errand.drifted(request) {
			p.queue.markLong(t)
		}
	}
}

// dropLong ends the search that is under way with no answer. Its ticket's wait begins anew, so that a request
// which keeps changing holds up no other.
func (p *Planner) dropLong(t ticket) {
	p.queue.record(t.Entity).Since = p.tick
	p.endLong()
}

func (p *Planner) endLong() {
	p.long.entity = ecs.Entity{}
	p.Fields.Hold(0)
}

// advance begins or continues the search for a ticket, and returns its work.
func (p *Planner) advance(i, work int) (did int) {
	l, s, t, r := &p.long, p.long.searcher, p.queue.tickets[i], &p.results[i]
	var now errand
	if !s.read(t, r, &now) {
		return p.finishLong(i)
	}
	if !l.entity.IsZero() && !s.errand.serves(&now) {
		if s.errand.Own != now.Own {
			stop(t)
		}
		p.dropLong(t)
		return r.work
	}
	baking, baked := p.prepare(r, work)
	if r.work += baking; !baked || l.entity.IsZero() && p.Fields.Overdue(now.Request.Penalty) {
		return r.work
	}
	if l.entity.IsZero() {
		if s.errand = now; !s.aim(r) {
			return p.finishLong(i)
		}
		s.keepTargets(l)
		p.beginLong(t.Entity)
	}
	route := s.finder().Continue(max(work-r.work, 1))
	if r.work, l.work = r.work+route.Work-l.work, route.Work; route.Status == nav.Pending {
		return r.work
	}
	if !p.conclude(t, r, &route, &now) {
		p.dropLong(t)
		return r.work
	}
	return p.finishLong(i)
}

// serves reports whether a search for e answers another errand too, though the mover may have walked on, and
// the goal drifted.
func (e *errand) serves(other *errand) bool {
	same := *other
	same.From, same.Request, same.Exact = e.From, e.Request, e.Exact
	return same == *e && e.drifted(other.Request)
}

// stop halts a ticket's path, so that its mover stays where the next search for it starts.
func stop(t ticket) {
	if t.reason != scout && t.Path != nil && t.Path.Walkable() {
		halt(t.Path)
	}
}

// keepTargets gives the goals a candidate for each area that outlasts the tick.
func (s *searcher) keepTargets(l *longSearch) {
	g := &s.goals
	l.targets = l.targets[:0]
	for _, owner := range g.owners {
		l.targets = append(l.targets, Destination{Entity: g.candidates[owner].Entity, Place: obstacle.PointAt(g.candidates[owner].Place.Center)})
	}
	g.setTargets(l.targets)
}

func (g *goals) setTargets(targets []Destination) {
	g.candidates, g.owners = targets, g.owners[:0]
	for i := range targets {
		g.owners = append(g.owners, i)
	}
}

// beginLong starts the search for the query of the long search's searcher.
func (p *Planner) beginLong(entity ecs.Entity) {
	l, s := &p.long, p.long.searcher
	l.entity, l.work, l.version, l.edited = entity, 0, s.ground.Grid.Version(), false
	s.finder().Start(s.query)
	p.Fields.Hold(s.errand.Request.Penalty)
}

func (p *Planner) finishLong(i int) (work int) {
	p.endLong()
	p.finish(i)
	return p.results[i].work
}

// conclude makes the result's path from a long search's route, for the errand as it is now.
// It reports false if the world has moved on too far, so that the search must begin again.
func (p *Planner) conclude(t ticket, r *result, route *nav.Route, now *errand) bool {
	l, s, path, at := &p.long, p.long.searcher, &r.path, now.From
	if !path.Request.Target.IsZero() {
		path.Destination, path.Request.Goal = path.Request.Target, l.targets[0].Place.Center
	}
	if s.answer(r, route); now.Request.Goal != s.errand.Request.Goal && !s.redirect(r, now.Request.Goal) {
		return false
	}
	r.dated = (route.Status != nav.Found || path.Request.Fresh) && (l.edited || l.version != s.ground.Grid.Version())
	if !path.Destination.IsZero() {
		if _, there := p.scene.Place(path.Destination); !there || path.Request.Target.IsZero() && p.scene.Group(path.Destination) != path.Request.Nearest {
			return false
		}
		if t.claims() && !p.claims.open(path.Destination, t.Entity) {
			return false
		}
	}
	if at == s.errand.From {
		return true
	}
	if !path.Walkable() {
		r.start = s.query.From // it is retried if the mover has left that cell
		return true
	}
	join, next, cost := path.Points[0], 1, path.Cost
	for i, least := 1, math.Inf(1); i < len(path.Points); i++ {
		if _, byLink := path.LinkTo(i); !byLink {
			if on := at.OnSegment(path.Points[i-1], path.Points[i]); on.Dist(at) < least {
				join, next, least = on, i, on.Dist(at)
			}
		}
	}
	if s.errand.From = at; !s.makeQuery() || !s.lead(r, join, path, next, nil) {
		stop(t)
		return false
	}
	path.Cost = cost
	return true
}

// saveLong returns nil if there is no long search.
func (p *Planner) saveLong() *savedSearch {
	l, s := &p.long, p.long.searcher
	if l.entity.IsZero() {
		return nil
	}
	return &savedSearch{
		Entity: l.entity, errand: s.errand, To: s.query.To, Areas: slices.Clone(s.query.Areas), Targets: slices.Clone(l.targets),
		Work: l.work, Edited: l.edited || l.version != s.ground.Grid.Version(),
	}
}

// restoreLong begins a saved search again and takes it as far as it was. It drops one that makes no sense.
func (p *Planner) restoreLong(saved *savedSearch) {
	l, s, request := &p.long, p.long.searcher, &saved.Request
	grid := p.Grids.Of(request.Kind)
	if grid == nil || !clean(request) || len(saved.Targets) < max(len(saved.Areas), 1) {
		return
	}
	s.errand, s.ground = saved.errand, nav.Ground{Grid: grid, Own: saved.Own}
	if !s.makeQuery() {
		return
	}
	s.query.To, s.query.Areas, l.targets = saved.To, saved.Areas, saved.Targets
	s.goals.setTargets(l.targets)
	p.beginLong(saved.Entity)
	l.work, l.edited = s.finder().Continue(max(saved.Work, 0)).Work, saved.Edited
}
