// Package trip holds the orders that outlast one route: waypoints, patrols and group moves. It hands the planner
// one leg at a time, so each entity still has an ordinary Path, which is kept true like any other.
package trip

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/formation"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// Mover is an entity as it is now. Any of its components may be nil. Request may be one that is yet to be added.
type Mover struct {
	At      nav.Vec
	Placed  bool
	Agent   *components.Agent
	Path    *components.Path
	Request *components.PathRequest
}

// Scene is what a [Book] asks about the world.
type Scene interface {
	// Mover returns an entity, or false if it is dead.
	Mover(ecs.Entity) (Mover, bool)
	// Agent returns that of any entity, or nil.
	Agent(ecs.Entity) *components.Agent
	// Resting appends the agents that have nowhere to go, in order of ID.
	Resting(dst []Stander) []Stander
	Grid(components.Kind) *nav.Grid
	Collide(a, b components.Kind) bool
	// TickSeconds returns the length of a tick.
	TickSeconds() float64
	// TerrainSpeed reports whether costs slow agents.
	TerrainSpeed() bool
}

// Stander is an agent that has nowhere to go.
type Stander struct {
	Entity ecs.Entity
	Agent  *components.Agent
	At     nav.Vec
}

// Book is all the trips of one world. The zero value has none; set its Scene.
type Book struct {
	Scene Scene

	tick   int
	solo   []*Trip
	groups []*Group
	byID   []*Trip

	due      []ecs.Entity
	traffic  map[nav.Vec]float64 // by waypoint: the summed squares of the radii of those who near it
	cohorts  map[nav.Vec]cohort  // by waypoint
	layout   formation.Layout
	units    []formation.Unit
	members  []*Trip // by unit
	standers []Stander
	stood    int // the tick in which those were listed
	bodies   []formation.Body
	swappers []swapper
	spare    []*stage
}

// Empty reports whether nobody is on a trip.
func (b *Book) Empty() bool { return len(b.solo)+len(b.groups) == 0 }

func (b *Book) find(e ecs.Entity) *Trip {
	if id := int(e.ID()); id < len(b.byID) && b.byID[id] != nil && b.byID[id].Entity == e {
		return b.byID[id]
	}
	return nil
}

// enter makes a trip its entity's only one.
func (b *Book) enter(t *Trip) {
	b.byID = buffer.Extend(b.byID, int(t.Entity.ID())+1)
	if old := b.byID[t.Entity.ID()]; old != nil {
		b.end(old)
	}
	b.byID[t.Entity.ID()] = t
}

// end takes a trip out of the book, though a list may hold it until the next Update.
func (b *Book) end(t *Trip) {
	if t.ended = true; t.group != nil {
		t.group.Members[t.index] = nil
	}
	b.byID[t.Entity.ID()] = nil
}

// Drop ends an entity's trip, if it has one.
func (b *Book) Drop(e ecs.Entity) {
	if t := b.find(e); t != nil {
		b.end(t)
	}
}

// Waypoints returns the stops of an entity's trip, and which of them it is bound for.
func (b *Book) Waypoints(e ecs.Entity) ([]nav.Vec, int) {
	t := b.find(e)
	if !b.look(t) {
		return nil, 0
	}
	return slices.Clip(t.course().Stops), t.Leg
}

// look reads a trip's entity, and ends the trip if that is dead or has had another order.
func (b *Book) look(t *Trip) bool {
	if t == nil || t.ended {
		return false
	}
	var alive bool
	if t.mover, alive = b.Scene.Mover(t.Entity); alive && t.stands() {
		return true
	}
	if alive && t.mover.Path != nil {
		t.mover.Path.Via = false
	}
	b.end(t)
	return false
}

// Update moves all trips on, and runs the searches of groups that are short. It returns the entities that
// the planner must see in this tick, whatever their components.
func (b *Book) Update(planner *plan.Planner) []ecs.Entity {
	if b.tick, b.due = b.tick+1, b.due[:0]; b.Empty() {
		return nil
	}
	b.solo = slices.DeleteFunc(b.solo, func(t *Trip) bool { return !b.look(t) })
	b.spreadOut()
	b.countTraffic()
	for _, t := range b.solo {
		if b.passes(t) {
			t.goOn(b.Scene)
		}
		if t.finished() && !b.repeated(&t.Given) {
			b.end(t)
		} else {
			b.note(t)
		}
	}
	for _, g := range b.groups {
		b.lead(g, planner)
	}
	b.groups = slices.DeleteFunc(b.groups, func(g *Group) bool { return g.Stages == nil })
	b.hasTime(planner)
	return b.due
}

// hasTime charges the work done so far, and reports whether this tick has time for more.
func (b *Book) hasTime(planner *plan.Planner) bool {
	planner.Charge(b.layout.Work)
	b.layout.Work = 0
	return planner.HasTime()
}

// note lists a trip if it needs a route, and else tells its Path whether more is to come.
func (b *Book) note(t *Trip) {
	if t.Due || t.mover.Request != nil {
		b.due = append(b.due, t.Entity)
	} else {
		t.mover.Path.Via = t.leadsOn()
	}
}

// Brief tells the planner what a client's trip asks of it.
func (b *Book) Brief(c *plan.Client) {
	t := b.find(c.Entity)
	if t == nil {
		return
	}
	if c.Via = t.leadsOn(); t.Due && c.Request == nil {
		c.Request, c.Leg = &t.Asked, true
	}
	switch s := t.stage; {
	case s == nil:
	case !s.Ready:
		if c.Held = true; s.proxy == t {
			c.Scout = &s.Scout
		}
	default:
		if c.Short = s.Scout.Status == nav.Partial; len(s.Corridor.Stations) > 0 {
			c.Lane = t
		}
	}
}

// Answered notes that an entity's request has become its Path.
func (b *Book) Answered(e ecs.Entity) {
	if t := b.find(e); t != nil {
		t.Walked, t.Walking, t.Due = t.Asked, true, false
	}
}

// Given is when an order was last given, and whether its game keeps repeating it.
type Given struct {
	Tick    int
	Repeats bool `json:",omitempty"`
}

func (b *Book) repeated(g *Given) bool {
	return g.Repeats && b.tick-g.Tick <= body.Ticks(plan.RepeatSeconds, 1/b.Scene.TickSeconds())
}

// repeat notes that an order has been given again, and reports whether it simply goes on: by the planner's rule
// for requests.
func (b *Book) repeat(g *Given, finished bool) bool {
	*g = Given{b.tick, !finished || b.repeated(g)}
	return g.Repeats
}
