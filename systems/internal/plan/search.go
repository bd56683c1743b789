package plan

import (
	"cmp"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// What a ticket costs besides its search, in the units of nav.Route.Work.
const (
	ticketWork   = 10
	stepsPerWork = 4 // of a route that is smoothed
)

// result is the outcome of a ticket. Its path's points and links lie in a searcher's memory.
type result struct {
	tick        int // in which it was found
	work        int
	outcome     outcome
	mended      bool
	needsTables bool    // for the path's Request
	dated       bool    // the grid was edited during its search, so that a retry may fare better
	excess      float64 // as in record
	field       int     // likewise
	start       nav.Cell
	path        components.Path
}

// outcome tells whether a result has a path.
type outcome uint8

const (
	answered outcome = iota
	tooLong
	unbaked
)

// errand is all that a search depends on, besides its grid, its penalty and its goals.
type errand struct {
	Request components.PathRequest // with the Kind and Radius to use
	From    nav.Vec
	Own     nav.Rect // the cells that the mover covers itself
	Smooth  bool
	Walks   bool `json:",omitempty"` // the mover is an agent, and its path lists cells
	Exact   bool `json:",omitempty"` // the request's hierarchy was behind, so the search does without it
}

// searcher is one worker's means to answer tickets. It writes only to its own memory.
type searcher struct {
	*Planner
	finders []*nav.Finder // by kind, made when first needed

	points  []nav.Vec // of this tick's answers
	links   []components.PathLink
	slab    slab
	skirted result

	ticket ticket // the current one
	errand errand
	ground nav.Ground
	query  nav.Query
	line   nav.Line
	lane   []nav.Vec
	run    []nav.Cell
	goals  goals
	around blockerPenalty
	_      [64]byte // keeps the next searcher off this cache line
}

func newSearcher(p *Planner) *searcher {
	return &searcher{Planner: p, finders: make([]*nav.Finder, len(p.Grids))}
}

// clear drops the answers of the tick before.
func (s *searcher) clear() { s.points, s.links = s.points[:0], s.links[:0] }

// plan tries to answer a ticket by a short search.
func (s *searcher) plan(t ticket, r *result) {
	if !s.read(t, r, &s.errand) {
		return
	}
	if !s.ground.Grid.Baked(s.errand.Request.Radius) || s.errand.Exact && s.bakesAtOnce() {
		r.outcome, r.work = unbaked, 1
		return
	}
	if t.Lane != nil && !s.errand.listsCells() && (t.reason == newRequest || t.reason == replan || t.reason == retry) && s.keepLane(t, r) {
		return
	}
	if (t.reason == replanAround || t.reason == bypass) && s.detour(t, r) {
		return
	}
	if t.reason == mend && !s.keepsToCenters() && s.mend(t, r, mendWork) {
		return
	}
	if s.errand.Request.Nearest != 0 && s.solveNearby(r) {
		return
	}
	if !s.aim(r) || t.reason == retry && s.endsAsNear(t, r) {
		return
	}
	if !s.solve(r, s.probe) {
		r.outcome = tooLong
	}
}

// endsAsNear answers the retry of a partial path with that path, if no route leads on from its end. That is far
// cheaper to find out than the whole route.
func (s *searcher) endsAsNear(t ticket, r *result) bool {
	old, start, radius := t.Path, s.query.From, s.query.Radius
	if old.Status != nav.Partial || len(old.Points) == 0 || old.Request.Radius != radius || !s.ground.Own.Empty() {
		return false
	}
	end := startCell(&s.ground, old.Points[len(old.Points)-1], radius)
	if !s.ground.Grid.Reachable(end, start, radius) || !s.ground.Grid.Reachable(start, end, radius) {
		return false
	}
	s.query.From = end
	route := s.route(r, s.probe)
	if s.query.From = start; route.Status != nav.Partial || len(route.Cells) > 1 || start == end {
		return false
	}
	r.path = *old
	return true
}

// read begins a ticket's result, and makes its errand. It reports false if the ticket is invalid, which answers it.
func (s *searcher) read(t ticket, r *result, e *errand) bool {
	*r = result{tick: s.tick, work: ticketWork, start: offGrid}
	request := &r.path.Request
	if s.ticket = t; t.reason == bypass {
		request.Goal = s.Bypasses.Of(t.Entity).Request.Goal
	} else {
		*request = *t.request()
	}
	if request.Fresh {
		r.field = s.refreshOf(request.Penalty)
		r.work += pricingWork(t, s.Grids.Of(request.Kind))
	}
	agent := t.Agent
	if t.reason == scout {
		agent = nil
	}
	if agent != nil {
		// The agent may remember a Path that the game has removed since.
		request.Kind, r.path.Serial = agent.Kind, memory.Open(&agent.Memory).Serial
	}
	grid := s.Grids.Of(request.Kind)
	if agent != nil && grid != nil {
		request.Radius = body.Radius(agent, grid)
	}
	valid := clean(request) && grid != nil && t.Placed &&
		(agent == nil || formula.Finite(agent.MaxSpeed) && agent.MaxSpeed >= 0)
	if r.path.Status = nav.Invalid; !valid {
		return false
	}
	from := s.position(t.Client)
	if t.reason == scout {
		from = t.Scout.From
	}
	s.ground = s.groundOf(t.Client, request.Kind)
	r.start = startCell(&s.ground, from, request.Radius)
	switch {
	case agent == nil:
	case agent.State == components.OnLink:
		from = agent.Crossing.To
	case t.reason != newRequest && r.start != offGrid && grid.Blocked(r.start) && !s.ground.LineOfSight(from, from, 0):
		// A wall was built on the agent, and movement is about to put it here.
		if free, ok := grid.NearestFree(from, request.Radius); ok {
			from = free
		}
	}
	smooth := request.Smoothing == components.SmoothAlways || request.Smoothing == components.SmoothAgents && agent != nil
	*e = errand{
		Request: *request, From: from, Own: s.ground.Own, Smooth: smooth,
		Walks: agent != nil && request.Smoothing == components.EveryCell,
		Exact: s.wantsHierarchy(request) && !grid.HierarchyBaked(request.Radius),
	}
	r.needsTables = from.Finite() && request.Radius <= grid.MaxRadius()
	return r.needsTables
}

// algorithmFor returns the algorithm that a request asks for.
func (p *Planner) algorithmFor(r *components.PathRequest) nav.Algorithm {
	return cmp.Or(r.Algorithm, p.Algorithm)
}

func (p *Planner) wantsHierarchy(r *components.PathRequest) bool {
	return p.algorithmFor(r) == nav.Hierarchical && r.Penalty == 0
}

// clean reports whether a request's numbers are usable, and zeroes those that no save could hold.
func clean(r *components.PathRequest) (ok bool) {
	ok = r.Radius >= 0 && r.Within >= 0 && r.Smoothing <= components.EveryCell
	for _, number := range [...]*float64{&r.Goal.X, &r.Goal.Y, &r.Within, &r.Radius, &r.Weight, &r.PenaltyWeight} {
		if !formula.Finite(*number) {
			*number, ok = 0, false
		}
	}
	if r.Algorithm > nav.Hierarchical {
		r.Algorithm, ok = nav.Auto, false
	}
	return ok
}

// Usable reports whether a request's numbers are, so that it can be kept and saved.
func Usable(r components.PathRequest) bool { return clean(&r) }

var offGrid = nav.Cell{X: -1, Y: -1}

func startCell(ground *nav.Ground, at nav.Vec, radius float64) nav.Cell {
	if cell, ok := ground.CellFor(at, radius); ok {
		return cell
	}
	return offGrid
}

// makeQuery makes the errand's query, all but its goals. It reports false if the penalty is invalid.
func (s *searcher) makeQuery() bool {
	request := &s.errand.Request
	s.query = nav.Query{
		From: startCell(&s.ground, s.errand.From, request.Radius), Own: s.ground.Own, Radius: request.Radius,
		InSight: needsSight(request, s.ground.Grid), Partial: request.Partial, AtCenter: s.errand.listsCells(),
		Algorithm: s.algorithmFor(request), Weight: request.Weight, PenaltyWeight: request.PenaltyWeight,
	}
	if s.errand.Exact {
		s.query.Algorithm = nav.Auto
	}
	return s.setPenalty(&s.query, request.Penalty, s.ground.Grid)
}

// aim makes the errand's query. It reports false if there is nothing to search for, which answers the ticket.
func (s *searcher) aim(r *result) bool { return s.aimAt(r, nil) }

// aimAt is aim for some members of the group.
func (s *searcher) aimAt(r *result, members []Destination) bool {
	r.path = components.Path{Status: nav.Invalid, Serial: r.path.Serial, Request: s.errand.Request}
	if !s.makeQuery() {
		return false
	}
	r.path.Status = s.setGoals(&s.query, &r.path, s.errand.From, members)
	r.work += len(s.goals.candidates)
	return r.path.Status == nav.Pending
}

func (s *searcher) finder() *nav.Finder { return s.finderFor(s.errand.Request.Kind) }

func (s *searcher) finderFor(kind components.Kind) *nav.Finder {
	if s.finders[kind] == nil {
		s.finders[kind] = nav.NewFinder(s.Grids[kind])
	}
	return s.finders[kind]
}

// route searches for the query with about so much work at most. The status is Pending if that is too little.
func (s *searcher) route(r *result, work int) nav.Route {
	finder := s.finder()
	finder.Start(s.query)
	route := finder.Continue(work)
	r.work += route.Work
	return route
}

// solve answers the ticket by the query, or reports false if that takes more work.
func (s *searcher) solve(r *result, work int) bool {
	route := s.route(r, work)
	if route.Status != nav.Pending {
		s.answer(r, &route)
	}
	return route.Status != nav.Pending
}

// answer makes the result's path from the route to the errand's goals.
func (s *searcher) answer(r *result, route *nav.Route) {
	if r.path.Status = route.Status; !r.path.Walkable() {
		return
	}
	to := s.goals.settle(&r.path, route)
	if s.goals.reached && !s.errand.listsCells() {
		s.line = nav.Line{Points: append(s.points, s.errand.From), Links: s.line.Links[:0], Squeezes: s.line.Squeezes[:0]}
		s.keepLine(&r.path, route)
	} else {
		s.draw(r, route, to)
	}
}

// draw makes the result's points and links from the finder's route.
func (s *searcher) draw(r *result, route *nav.Route, to nav.Vec) {
	line := nav.Line{Points: s.points, Links: s.line.Links[:0], Squeezes: s.line.Squeezes[:0]}
	switch {
	case s.errand.listsCells():
		s.line = s.cellLine(line, route)
		r.work += steps(route.Cells) / stepsPerWork
	case s.errand.Smooth:
		s.line = s.finder().AppendSmoothLine(line, s.errand.From, to)
		r.work += steps(route.Cells) / stepsPerWork
	default:
		s.line = s.finder().AppendLine(line, s.errand.From, to)
	}
	s.keepLine(&r.path, route)
}

// setPenalty reports false if the field is not declared, or its cells are not the grid's.
func (s *searcher) setPenalty(query *nav.Query, id components.FieldID, grid *nav.Grid) bool {
	if id == 0 {
		return true
	}
	f := s.Fields.Find(id)
	if f == nil {
		return false
	}
	query.Penalty = f.Sampler()
	far := grid.Bounds().Max
	return f.Grid.Bounds().Max == far && f.Grid.Corner(far) == grid.Corner(far) && f.Grid.Corner(nav.Cell{}) == grid.Corner(nav.Cell{})
}

// keepLine makes the line just drawn the path's points and links.
func (s *searcher) keepLine(path *components.Path, route *nav.Route) {
	path.Points, s.points = s.line.Points[len(s.points):], s.line.Points
	first := len(s.links)
	for i, index := range s.line.Links {
		from, to := route.Cells[route.Links[i]], route.Cells[route.Links[i]+1]
		link, _ := s.ground.Grid.LinkBetween(from, to)
		link.From, link.To = from, to
		s.links = append(s.links, components.PathLink{Index: index, Link: link})
	}
	if len(s.line.Squeezes) > 0 {
		s.addSqueezes(path.Points, first)
	}
	path.Links, path.Cost, path.Next = s.links[first:], route.Cost, 0
	if len(path.Points) > 1 && path.Points[0] == s.errand.From {
		path.Next = 1
	}
}

func steps(corners []nav.Cell) (n int) {
	for i, c := range corners[1:] {
		dx, dy := c.X-corners[i].X, c.Y-corners[i].Y
		n += max(dx, -dx, dy, -dy)
	}
	return n
}
