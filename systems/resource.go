package systems

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/plan"
	"github.com/archenav/arche-nav/systems/internal/trip"
)

// NavResource is the Arche resource that Initialize adds to a world. Through it, arche-serde
// saves and loads what components do not hold: the grids with their edits, the fields, the
// queue of searches, waypoints and groups.
// A load overwrites the plugin's grids in place. To save without them, name this type in
// archeserde.Opts.SkipResources.
type NavResource struct {
	env    *env
	routes plan.RouteMemory // here, to last as long as the world's Paths even if the plugin is replaced
	orders orders
	trips  trip.Book
	frame  frame
}

// saveVersion is that of the format written. Version 1 has only the grids, the influence and the orders.
const saveVersion = 2

type saved struct {
	Version int
	Grids   map[components.Kind]string
	Orders  []order    `json:",omitempty"`
	Trips   trip.State `json:",omitzero"`
	Frame   frame      `json:",omitzero"`
	state
}

var errNoPlugin = errors.New("systems: this NavResource belongs to no plugin; let Plugin.Initialize add it")

// MarshalJSON implements json.Marshaler. The format has a version, and later releases read it.
func (r *NavResource) MarshalJSON() ([]byte, error) {
	if r.env == nil {
		return nil, errNoPlugin
	}
	save := saved{Version: saveVersion, Grids: map[components.Kind]string{}, Orders: r.orders.pending(r.env), state: r.env.state()}
	save.Trips, save.Frame = r.trips.State(), r.frame
	for kind, grid := range r.env.board.Given() {
		if grid == nil {
			continue
		}
		text, err := grid.MarshalText()
		if err != nil {
			return nil, fmt.Errorf("systems: saving the grid of kind %d: %w", kind, err)
		}
		save.Grids[components.Kind(kind)] = string(text)
	}
	return json.Marshal(save)
}

// UnmarshalJSON implements json.Unmarshaler. After an error the grids are as they were.
func (r *NavResource) UnmarshalJSON(data []byte) error {
	if r.env == nil {
		return errNoPlugin
	}
	r.adoptPaths()
	var save saved
	if err := json.Unmarshal(data, &save); err != nil {
		return fmt.Errorf("systems: reading the saved NavResource: %w", err)
	}
	if err := r.check(&save); err != nil {
		return err
	}
	e := r.env
	e.board.Clear()
	for kind, grid := range e.board.Given() {
		if text, ok := save.Grids[components.Kind(kind)]; ok {
			_ = grid.UnmarshalText([]byte(text)) // check has read it
		}
	}
	e.board.Clear()
	e.board.Restore(save.Obstacles)
	if save.Clock.Grids > 0 {
		e.rebake() // an edit before the next tick is then a repair, as in the game that was saved
	}
	budget.NewTables(e.board.Grids).Load(save.Tables)
	e.restore(save.state)
	r.orders.restore(e, save.Orders)
	r.trips.Restore(save.Trips, func(entity ecs.Entity) bool { return alive(e.world, entity) })
	r.frame = frame{Due: min(max(save.Frame.Due, -earlyTick), 1), Paced: save.Frame.Paced}
	return nil
}

// check tries a save out on spare memory.
func (r *NavResource) check(save *saved) error {
	if save.Version < 1 || save.Version > saveVersion {
		return fmt.Errorf("systems: the save has version %d, and this release reads versions 1 to %d", save.Version, saveVersion)
	}
	for kind, text := range save.Grids {
		if r.env.board.Grids.Of(kind) == nil {
			return fmt.Errorf("systems: the save has a grid for kind %d, and Config.Grids has none", kind)
		}
		if err := new(nav.Grid).UnmarshalText([]byte(text)); err != nil {
			return fmt.Errorf("systems: loading the grid of kind %d: %w", kind, err)
		}
	}
	return nil
}

// adoptPaths makes loaded Paths safe at once, for the game may move them before the next tick.
func (r *NavResource) adoptPaths() {
	id := r.env.ids.path
	q := r.env.world.Query(ecs.All(id))
	for q.Next() {
		r.routes.Adopt(q.Entity(), (*components.Path)(q.Get(id)))
	}
}
