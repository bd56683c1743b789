package systems

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/seal"
)

// Plugin runs all the systems of one world, in the order of its fields. A game that wants only
// some of them, or its own systems in between, calls their Update instead of the plugin's.
//
// Like the world, a Plugin is for one goroutine at a time.
type Plugin struct {
	Grids     *GridSystem
	Fields    *FieldSystem
	Nav       *NavSystem
	Following *FollowSystem
	Steering  *SteeringSystem
	Avoidance *AvoidSystem
	Movement  *MoveSystem

	env   *env
	order []*system

	arrivals  []ecs.Entity // in the latest Advance
	advancing bool
	trial     seal.Trial // for StaysJoined,
	listed    selection  // like this
}

// New returns the systems for a grid. It panics if the Config contradicts itself.
func New(grid *nav.Grid, config Config) *Plugin {
	e := newEnv(grid, config)
	p := &Plugin{env: e, Grids: newGridSystem(e), Fields: newFieldSystem(e), Nav: newNavSystem(e)}
	p.Following, p.Steering, p.Avoidance = newFollowSystem(e), newSteeringSystem(e), newAvoidSystem(e)
	p.Movement = newMoveSystem(e)
	p.order = []*system{
		&p.Grids.system, &p.Fields.system, &p.Nav.system,
		&p.Following.system, &p.Steering.system, &p.Avoidance.system, &p.Movement.system,
	}
	return p
}

// Initialize registers the component types and the [NavResource] with a world.
// Call it before loading a save, also after World.Reset.
func (p *Plugin) Initialize(w *ecs.World) {
	for _, s := range p.order {
		s.Initialize(w)
	}
}

// Update runs one tick. No query may be open. If the game's own code panics, on whichever worker, Update
// panics with the same value and leaves the world unlocked.
func (p *Plugin) Update(w *ecs.World) {
	p.plan(w)
	p.env.shareRoster(true)
	defer p.env.shareRoster(false)
	p.Following.Update(w)
	p.Steering.Update(w)
	p.Avoidance.Update(w)
	p.Movement.Update(w)
}

// plan runs the systems up to the searches.
func (p *Plugin) plan(w *ecs.World) {
	p.env.overlaps = true
	defer func() {
		p.env.overlaps = false
		p.env.catchUp()
	}()
	p.Grids.Update(w)
	p.Fields.Update(w)
	p.Nav.Update(w)
}

// Finalize stops the worker goroutines, which otherwise end by themselves when idle,
// and lifts obstacles off the grids.
func (p *Plugin) Finalize(w *ecs.World) {
	for _, s := range p.order {
		s.Finalize(w)
	}
}

// Request gives an entity a PathRequest, in place of any that is waiting. Unlike adding the
// component, it may be called inside a query: the request is then added on the next tick, unless the
// entity has had a newer order by then. A dead entity is ignored.
//
// A game may give the same request again and again, as an attack-move does: an agent then stays on one
// trip, and arrives once.
func (p *Plugin) Request(e ecs.Entity, request components.PathRequest) {
	r := p.ready("Request")
	r.trips.Drop(e)
	r.orders.give(p.env, order{Entity: e, Request: request})
}

// Stop withdraws an entity's orders: its PathRequest, Path and FieldFollower, its waypoints and group,
// and any request made inside a query. It may be called inside a query too: the components then lead nowhere at once, and
// are removed on the next tick. Steering behaviours and a Manual agent's input are not orders.
// A dead entity is ignored.
func (p *Plugin) Stop(e ecs.Entity) {
	r := p.ready("Stop")
	r.trips.Drop(e)
	r.orders.give(p.env, order{Entity: e, Stop: true})
}

// Resync brings the game to the state that a save made now has once it is loaded. Call it before saving
// if the game and its load must carry on bit for bit alike, as when a player joins a lockstep game;
// every peer calls it in the same tick. It is needed only if a grid has changed since the first tick,
// by an edit or an Obstacle, and then costs a full bake of that grid and a refresh of each field.
func (p *Plugin) Resync() {
	p.ready("Resync")
	p.env.rebake()
	p.env.restore(p.env.state())
}

// ready returns the resource for a call that needs a world.
func (p *Plugin) ready(call string) *NavResource {
	if p.env.resource == nil {
		misuse("call Initialize before %s", call)
	}
	p.env.attach(p.env.world)
	return p.env.resource
}

// Position returns where an entity stands, whichever component holds that.
// It reports false for an entity that is dead or has no position.
func (p *Plugin) Position(e ecs.Entity) (nav.Vec, bool) {
	if p.env.world == nil {
		return nav.Vec{}, false
	}
	return p.env.position.find(e)
}

// Grid returns the grid of a kind of mover, or nil if it has none. If kinds were given one grid and an
// Obstacle tells them apart, it may be a [nav.Grid.View] of that.
func (p *Plugin) Grid(kind components.Kind) *nav.Grid { return p.env.board.Grids.Of(kind) }

// SetGrid changes the level for a kind of mover. On the next tick obstacles move to the new grid,
// fields are rebuilt, and paths that do not fit it are replanned.
func (p *Plugin) SetGrid(kind components.Kind, grid *nav.Grid) {
	p.env.setGrid(kind, grid)
	p.env.invalidate()
	p.env.fields.Reset(p.env.board.Grids)
}

// Stats returns counters, and the time that each system took in the latest tick.
func (p *Plugin) Stats() Stats { return p.env.stats }
