package systems

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/avoidance"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/crowd"
	"github.com/archenav/arche-nav/systems/internal/fields"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// env is what the systems of one plugin share: the world and the rooms. No system refers to another.
type env struct {
	config   Config  // with defaults filled in
	dt       float64 // seconds a tick
	pool     *pool.Pool
	stats    Stats
	clock    clock
	updating bool

	overlaps  bool // a system may leave a job running
	left      *leftJob
	searching int // the work for this tick's searches, once that is known

	ledger  budget.Ledger
	tables  *budget.Tables
	board   obstacle.Board
	tracker obstacle.Tracker
	fields  *fields.Set
	planner *plan.Planner
	solids  body.Solids
	crowds  []*crowd.Crowd // by the lowest kind in each; nil elsewhere

	world    *ecs.World
	ids      componentIDs
	position positions
	roster   roster
	resource *NavResource
	resID    ecs.ResID
	// epoch grows whenever side tables go stale: a new or reset world, a load, another grid.
	epoch uint64
}

type componentIDs struct {
	agent, request, path, destination, obstacle, source, follower, steering ecs.ID
	// Arche keeps the lists that it is given, so a fresh one for each call would be allocated.
	requestOnly, pathOnly []ecs.ID
	orders                [8][]ecs.ID // each subset of request, path and follower, by bits in that order
}

func newEnv(grid *nav.Grid, config Config) *env {
	config = config.withDefaults()
	e := &env{config: config, dt: 1 / config.TPS, pool: pool.New(config.Workers)}
	if other, ok := config.Grids[0]; ok && other != grid {
		misuse("kind 0 uses the grid given to New; number the kinds in Config.Grids from 1")
	}
	e.setGrid(0, grid)
	for kind, other := range config.Grids {
		e.setGrid(kind, other)
	}
	for _, set := range config.Crowd.Collide {
		e.solids.Join(set)
	}
	e.roster.job = e.readPositions
	e.fields = fields.NewSet(e.pool, e.dt)
	e.declare(config.Fields)
	e.fields.Reset(e.board.Grids)
	return e
}

func (e *env) setGrid(kind components.Kind, grid *nav.Grid) {
	if grid == nil {
		misuse("the grid of kind %d is nil; make one with nav.NewGrid or levels.Load", kind)
	}
	if kind >= components.MaxKinds {
		misuse("kind %d is too high; number kinds below %d", kind, components.MaxKinds)
	}
	e.board.SetGrid(kind, grid)
}

// invalidate lifts all obstacles, and drops what the planner and the crowds know.
func (e *env) invalidate() {
	e.board.Clear()
	e.clock, e.tracker = clock{}, obstacle.Tracker{}
	e.makeRooms()
}

// changedSince reports whether the game's code, such as a listener, has reset, loaded or given another
// grid to the world since an epoch. What a system has gathered is then void.
func (e *env) changedSince(epoch uint64) bool { return e.epoch != epoch || !e.owns(e.world) }

// spend closes the budget's stage for a system.
func (e *env) spend(work int, behind bool) {
	e.ledger.Close(work, behind)
	e.stats.Work = e.ledger.Spent
}

// makeRooms makes a new planner and new crowds, and has every system bind again before its next step.
func (e *env) makeRooms() {
	e.epoch++
	e.ledger, e.tables = budget.Ledger{Limit: e.config.Budget}, budget.NewTables(e.board.Grids)
	if e.resource == nil {
		return
	}
	e.planner = plan.New(plan.Config{
		Grids: e.board.Grids, Fields: e.fields, Routes: &e.resource.routes, Pool: e.pool,
		Tables: e.tables, Budget: e.config.Budget, Second: e.config.TPS, Algorithm: e.config.Algorithm,
	}, e)
	tuning := e.config.Crowd
	config := avoidance.Config{Method: avoidance.Method(tuning.Method), Horizon: tuning.Horizon, Neighbors: tuning.Neighbors}
	e.crowds = make([]*crowd.Crowd, len(e.board.Grids))
	for kind, grid := range e.board.Grids {
		if first := e.solids.Lowest(components.Kind(kind)); grid != nil && e.crowds[first] == nil {
			grids := make(body.Grids, len(e.board.Grids))
			for other := range body.Kinds(e.solids.With(first)) {
				if int(other) < len(grids) {
					grids[other] = e.board.Grids[other]
				}
			}
			e.crowds[first] = crowd.New(crowd.Config{Grids: grids, Avoidance: config, DT: e.dt, Pool: e.pool, Locate: e.Place})
		}
	}
}

// crowdOf returns the crowd of a kind that has a grid.
func (e *env) crowdOf(kind components.Kind) *crowd.Crowd { return e.crowds[e.solids.Lowest(kind)] }

// owns reports whether w is the world that e was attached to, and has not been reset since.
func (e *env) owns(w *ecs.World) bool {
	held, _ := w.Resources().Get(e.resID).(*NavResource)
	return held != nil && held == e.resource
}

// attach registers the component types and the resource with w, unless that is done.
func (e *env) attach(w *ecs.World) {
	if w == e.world && e.owns(w) {
		return
	}
	e.world = w
	e.position = newPositions(w, e.config.Position)
	e.ids = componentIDs{
		agent:       ecs.ComponentID[components.Agent](w),
		request:     ecs.ComponentID[components.PathRequest](w),
		path:        ecs.ComponentID[components.Path](w),
		destination: ecs.ComponentID[components.Destination](w),
		obstacle:    ecs.ComponentID[components.Obstacle](w),
		source:      ecs.ComponentID[components.FieldSource](w),
		follower:    ecs.ComponentID[components.FieldFollower](w),
		steering:    ecs.ComponentID[components.Steering](w),
	}
	e.ids.requestOnly, e.ids.pathOnly = []ecs.ID{e.ids.request}, []ecs.ID{e.ids.path}
	for subset := range e.ids.orders {
		for bit, id := range [...]ecs.ID{e.ids.request, e.ids.path, e.ids.follower} {
			if subset>>bit&1 != 0 {
				e.ids.orders[subset] = append(e.ids.orders[subset], id)
			}
		}
	}
	e.roster.filter = ecs.All(e.ids.agent, e.position.id)
	e.resID = ecs.ResourceID[NavResource](w)
	if !w.Resources().Has(e.resID) {
		w.Resources().Add(e.resID, &NavResource{})
	}
	e.resource = ecs.GetResource[NavResource](w)
	if former := e.resource.env; former != nil && former != e {
		former.invalidate()
		former.resource = nil
	}
	e.resource.env, e.resource.trips.Scene = e, e
	e.invalidate()
	e.fields.Reset(e.board.Grids)
}
