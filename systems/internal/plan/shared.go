package plan

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/budget"
)

// Scout is the one search of a group, whose members then each walk a [Lane] beside its route.
type Scout struct {
	From    nav.Vec
	Request components.PathRequest
	// Status is nav.Pending until the search has ended.
	Status nav.Status
	Points []nav.Vec `json:",omitempty"`
	Linked bool      `json:",omitempty"` // the route takes a link
}

func (s *Scout) deliver(found *components.Path) {
	s.Status, s.Points, s.Linked = found.Status, append(s.Points[:0], found.Points...), len(found.Links) > 0
}

// Try answers a scout before Update, if a short search will do, so that its group sets off in this tick.
// Otherwise it must go to Update with a member. Try reports false if the tick has no work left for that.
func (p *Planner) Try(member ecs.Entity, s *Scout) bool {
	if p.early > p.Budget/2 {
		return false
	}
	t, r := ticket{Client: &p.trial, reason: scout}, &p.tried
	p.trial, p.probe = Client{Entity: member, Placed: true, Scout: s}, max(p.Budget/probeShare, budget.Slice)
	p.searchers[0].plan(t, r)
	did, baked := p.prepare(r, budget.Slice)
	if baked && r.outcome == unbaked {
		p.searchers[0].plan(t, r)
	}
	if p.Charge(did + r.work); r.outcome == answered {
		s.deliver(&r.path)
	}
	return true
}

// HasTime reports whether more work may be done before Update.
func (p *Planner) HasTime() bool { return p.early <= max(p.Budget, budget.Slice)/2 }

// Charge takes work that was done before Update from the budget.
func (p *Planner) Charge(work int) {
	p.early = int(min(int64(p.early)+int64(work), budget.Unlimited/2))
}

// Lane is a way to a client's goal that needs no search.
type Lane interface {
	// Draw appends the points of the way for a mover, each in sight of the one before. The first is from
	// if it can be, and the last its goal; otherwise they are nearby. It appends none if there is no such way. Workers may call it.
	Draw(dst []nav.Vec, ground *nav.Ground, from nav.Vec, radius float64) (points []nav.Vec, work int)
}

// joinCells is how far out of its way a mover goes to join its lane: round a house, but not round a long wall.
const joinCells = 10

// finishLane leads a lane on to the goal if it ends short of that, or reports false if the way is not found nearby.
func (s *searcher) finishLane(r *result) bool {
	from, end, goal, first := s.errand.From, s.lane[len(s.lane)-1], s.errand.Request.Goal, len(s.points)
	if end == goal {
		return true
	}
	defer func() { s.errand.From, s.points = from, s.points[:first] }()
	if s.errand.From = end; !s.makeQuery() {
		return false
	}
	s.query.To, s.query.Partial = startCell(&s.ground, goal, s.query.Radius), false
	route := s.route(r, detourWork/8)
	if route.Status != nav.Found || len(route.Links) > 0 {
		return false
	}
	s.draw(r, &route, goal)
	tail := r.path.Points
	s.lane, r.path.Cost = append(s.lane, tail[r.path.Next:]...), 0
	return s.ground.LineOfSight(end, tail[0], s.query.Radius)
}

// keepLane answers a ticket by its lane, or reports false.
func (s *searcher) keepLane(t ticket, r *result) bool {
	from, work := s.errand.From, 0
	s.lane, work = t.Lane.Draw(s.lane[:0], &s.ground, from, s.errand.Request.Radius)
	if r.work += work; len(s.lane) == 0 || !s.finishLane(r) {
		return false
	}
	if r.path.Status = nav.Found; s.lane[0] != from {
		if !s.makeQuery() || !s.lead(r, s.lane[0], &components.Path{Points: s.lane}, 0, nil) {
			return false
		}
		way := 0.0
		for i := 1; i < len(r.path.Points) && r.path.Points[i-1] != s.lane[0]; i++ {
			way += r.path.Points[i-1].Dist(r.path.Points[i])
		}
		return way <= from.Dist(s.lane[0])+float64(joinCells*s.ground.Grid.CellSize())
	}
	first := len(s.points)
	s.points = append(s.points, s.lane...)
	r.path.Points, r.path.Next = s.points[first:], min(1, len(s.lane)-1)
	for i, to := range s.lane[1:] {
		r.path.Cost += s.lane[i].Dist(to) / s.ground.Grid.CellSize()
	}
	return true
}
