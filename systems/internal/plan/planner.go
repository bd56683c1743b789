// Package plan answers requests for routes, and keeps the answers true as the world changes. It is the
// one planner: every search of the plugin waits in its queue and is paid from its budget.
package plan

import (
	"sync/atomic"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/fields"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// Config is what a [Planner] works with.
type Config struct {
	Grids  body.Grids
	Fields *fields.Set
	Routes *RouteMemory
	Pool   *pool.Pool
	Tables *budget.Tables
	// Budget is the work of a whole tick, of which Update gets a part.
	Budget int
	// Second is the number of ticks in a second.
	Second float64
	// Algorithm takes the place of a request's nav.Auto.
	Algorithm nav.Algorithm
}

// Scene is what the planner asks about any entity. Several goroutines ask at once.
type Scene interface {
	// Place returns where an entity is, or false if it is dead or has no position.
	Place(ecs.Entity) (obstacle.Place, bool)
	// Footprint returns the cells that an entity covers on the grid of a kind.
	Footprint(ecs.Entity, components.Kind) nav.Rect
	// Group returns the group of destinations that a living entity is in, or 0.
	Group(ecs.Entity) components.Group
	// Shifted returns the cells to which obstacles have just moved from nearby. Only one goroutine calls it.
	Shifted() map[nav.Rect]nav.Vec
	// Standing appends the agents that are fixed or stuck. Only one goroutine calls it.
	Standing(dst []Blocker) []Blocker
	// Busy tells what another worker is writing. Await waits for that, and returns the work for this tick's
	// searches. Only one goroutine calls these.
	Busy() Busy
	Await() (work int)
}

// Busy is something that the planner must not read while it is being written.
type Busy uint8

// What another worker may be busy with.
const (
	Idle Busy = iota
	Tables
	Fields
)

// Client is an entity that may need a search. Any of its components may be nil.
type Client struct {
	Entity  ecs.Entity
	Request *components.PathRequest
	Path    *components.Path
	Agent   *components.Agent
	// Placed says that it has a position.
	Placed bool

	// The rest is for an entity that goes by waypoints or in a group.

	// Leg says that Request is the next leg of a trip, and no component. Its Path is walked until that is answered.
	Leg bool
	// Via becomes the Path's.
	Via bool
	// Short says that its goal is only as near as its group can get, so that a route there is Partial.
	Short bool
	// Held says that it needs no search of its own for now: it waits for its group's.
	Held bool
	// Scout is that search, for the one of the held who stands in the queue for all.
	Scout *Scout
	// Lane, unless nil, is tried before any search.
	Lane Lane
}

// Answer is the outcome of a PathRequest.
type Answer struct {
	Entity ecs.Entity
	// Request is the component as it was when it was served.
	Request components.PathRequest
	// Path has been written into the client's, if that had one.
	Path *components.Path
}

// Answers reports whether a request is still the one that was served. Here NaN equals NaN.
func (a *Answer) Answers(request *components.PathRequest) bool {
	served, now := a.Request, *request
	return served == now || clean(&served) == clean(&now) && served == now
}

// Report tells what a tick did. The next tick overwrites it.
type Report struct {
	Answers []Answer
	// Replanned counts the other searches, and Waiting those left for later.
	Replanned, Waiting int
	// Long counts those of the waiting that take several ticks, and Unbaked those that wait for tables.
	Long, Unbaked int
	// Upkeep is the part of the Work that went on checking paths against edits, and on mending them.
	Work, Upkeep int
}

// Planner is the queue, the budget and the workers of one world.
type Planner struct {
	Config
	Bypasses Bypasses

	scene            Scene
	tick             int
	queue            queue
	edits            []edits // by kind
	closed           box     // round the cells that have closed in this tick, on any grid,
	anyClosed        bool    // if there are any
	suspects         []suspect
	crossed          []*suspect // those to be skirted
	checked, skirted int        // the work of checking and skirting those, and how many that has mended
	destinations     destinations
	claims           claims
	unsettled        []*Client // whose Path needs a review
	repeated         []*Client // whose request is the one that they are carrying out
	standing         []Blocker
	blockers         []blockers // by kind

	searchers    []*searcher // by worker
	results      []result    // by place in the queue
	served       []int       // the places in the queue
	long         longSearch
	trial        Client // of Try,
	tried        result // and its result
	share, probe int    // the work for short searches in this tick, and for one of them
	early        int    // the work done in this tick before Update
	spent        atomic.Int64
	usualWork    int // of a ticket, lately
	report       Report

	checkJob, skirtJob, searchJob, deliverJob pool.Job
}

// worthSharing is the work below which waking another goroutine costs more than it saves.
const worthSharing = 1000

// New returns a planner that has seen no tick.
func New(config Config, scene Scene) *Planner {
	p := &Planner{Config: config, scene: scene, usualWork: worthSharing}
	p.checkJob, p.skirtJob, p.searchJob, p.deliverJob = p.checkSuspectRange, p.skirtRange, p.searchRange, p.deliverRange
	p.queue.patience = body.Ticks(1, config.Second)
	p.blockers = make([]blockers, len(p.Grids))
	for _, grid := range p.Grids {
		p.edits = append(p.edits, newEdits(grid))
	}
	for range p.Pool.Workers() {
		p.searchers = append(p.searchers, newSearcher(p))
	}
	p.long.searcher = newSearcher(p)
	p.Fields.Hold(0)
	return p
}

// reserve readies finders for the first kind, so that no later tick waits for their memory. It spares that of
// most workers of many, which would outweigh the grid.
func (p *Planner) reserve() {
	const workers = 3
	p.long.searcher.finderFor(0).Reserve()
	for _, s := range p.searchers[:min(len(p.searchers), workers)] {
		s.finderFor(0).Reserve()
	}
}

// Begin starts a tick, by reading the edits.
func (p *Planner) Begin() {
	if p.searchers[0].finders[0] == nil {
		p.reserve()
	}
	p.tick, p.early = p.tick+1, 0
	p.closed, p.anyClosed = emptyBox(), false
	for kind := range p.edits {
		if p.edits[kind].read(p.scene.Shifted()); len(p.edits[kind].closed.all) > 0 {
			p.closed, p.anyClosed = p.closed.joined(p.edits[kind].closed.bounds), true
		}
	}
}

// Update runs the tick for all who have a request, a bypass, or a Path that is not [Planner.Sound].
// Both lists are in order of ID.
func (p *Planner) Update(clients []Client, places []Destination) *Report {
	p.destinations.set(places, p.Grids[0])

	p.queue.open(p.tick, len(clients))
	if len(clients) > 0 { // the highest ID first, so that the tables by ID grow once
		p.queue.record(clients[len(clients)-1].Entity)
		p.Routes.reserve(clients[len(clients)-1].Entity)
	}
	p.watch(clients)
	p.queueClaims(clients)
	for kind := range p.edits {
		p.edits[kind].markRead()
	}
	p.queueBypasses(clients)
	p.queue.sort()
	if len(p.queue.tickets) > 0 {
		p.destinations.sort()
	}
	if p.queue.around {
		p.markBlockers()
	}

	p.report = Report{Answers: p.report.Answers[:0]}
	p.serve()
	p.Pool.Run(len(p.served), 64, p.deliverJob)
	for _, i := range p.served {
		if t := p.queue.tickets[i]; t.reason == newRequest {
			p.report.Answers = append(p.report.Answers, Answer{t.Entity, *t.Request, &p.results[i].path})
		}
	}
	p.report.Replanned, p.report.Waiting = p.skirted+len(p.served)-len(p.report.Answers), len(p.queue.tickets)-len(p.served)
	p.report.Work, p.report.Upkeep = p.report.Work+p.early+p.checked, p.report.Upkeep+p.checked
	for _, c := range p.repeated {
		p.report.Answers = append(p.report.Answers, Answer{c.Entity, *c.Request, c.Path})
	}
	return &p.report
}

func (p *Planner) deliverRange(worker, lo, hi int) {
	for _, i := range p.served[lo:hi] {
		p.searchers[worker].deliver(p.queue.tickets[i], &p.results[i])
	}
}

// deliver moves a result into its entity's memory, and into the Path if that exists already.
func (s *searcher) deliver(t ticket, r *result) {
	s.queue.served(t, r)
	if t.reason == bypass {
		deliverBypass(s.Bypasses.Of(t.Entity), &r.path)
		return
	}
	if t.reason == scout {
		t.Scout.deliver(&r.path)
		return
	}
	if t.Short && r.path.Status == nav.Found {
		r.path.Status = nav.Partial
	}
	if t.reason == retry && sameOutcome(t.Path, &r.path) || t.reason == refresh && !s.pays(t, &r.path) {
		return
	}
	r.path.Via = t.Via
	s.Routes.store(t.Entity, &r.path, &s.slab)
	r.path.Serial++
	if t.Path != nil {
		r.path.Serial = max(r.path.Serial, t.Path.Serial+1)
		if t.reason != newRequest {
			r.path.Replans = t.Path.Replans + 1
		}
		*t.Path = r.path
	}
}

// sameOutcome reports whether a retry fails as before, or ends at the same place.
func sameOutcome(old, fresh *components.Path) bool {
	if old.Status != fresh.Status || len(old.Points) == 0 || len(fresh.Points) == 0 {
		return old.Status == fresh.Status && len(old.Points) == len(fresh.Points)
	}
	return old.Points[len(old.Points)-1] == fresh.Points[len(fresh.Points)-1]
}

// position returns where a client that is Placed stands.
func (p *Planner) position(c *Client) nav.Vec {
	place, _ := p.scene.Place(c.Entity)
	return place.Center
}

// groundOf returns the grid of a kind as a client sees it: without its own footprint.
func (p *Planner) groundOf(c *Client, kind components.Kind) nav.Ground {
	return nav.Ground{Grid: p.Grids.Of(kind), Own: p.scene.Footprint(c.Entity, kind)}
}
