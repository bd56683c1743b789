package trip

import (
	"cmp"
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/formation"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// Style is how a group moves.
type Style struct {
	Shape formation.Shape `json:",omitempty"`
	// Facing is of length 1, or zero for a shape that turns with the route.
	Facing   nav.Vec `json:",omitzero"`
	Gap      float64 `json:",omitempty"`
	OwnSpeed bool    `json:",omitempty"`
}

// Group is some entities with one order.
type Group struct {
	Course
	Style
	Given Given
	// Members is in order of ID, and nil where one has left.
	Members []*Trip
	// Kept holds each member's offset in a shape that is kept, once that has been measured.
	Kept []nav.Vec `json:",omitempty"`
	// Boxed says that they had no shape to keep, and were given a box.
	Boxed bool `json:",omitempty"`
	// Waited is the way that it has lately given up to keep its shape.
	Waited float64 `json:",omitempty"`
	// Stages holds the legs from the rearmost member's to the foremost's.
	Stages []*stage
}

// March gives an order to some living entities, each once and in order of ID. With extend, a group of just these
// adds the stops to its own. March returns the request to give each, or false if they need none.
func (b *Book) March(entities []ecs.Entity, course Course, style Style, extend bool) (components.PathRequest, bool) {
	old := b.groupOf(entities)
	switch {
	case old == nil:
	case extend:
		old.Stops, old.Repeat = append(old.Stops, course.Stops...), course.Repeat
		return components.PathRequest{}, false
	case old.Style == style && old.Repeat == course.Repeat && slices.Equal(old.Stops, course.Stops) && b.repeat(&old.Given, old.finished()):
		return components.PathRequest{}, false
	}
	g := &Group{Course: course, Style: style, Given: Given{Tick: b.tick}, Stages: []*stage{b.newStage()}}
	if old != nil {
		g.Waited = old.Waited // or each click would have it wait anew
	}
	if old != nil && old.Shape == formation.Kept && len(old.Kept) > 0 {
		// It may be squeezed by a gap just now.
		g.Boxed = old.Boxed
		for _, e := range entities {
			g.Kept = append(g.Kept, old.Kept[b.find(e).index])
		}
	}
	request := placeRequest(course.Stops[0])
	trips := make([]Trip, len(entities))
	for i, e := range entities {
		trips[i] = Trip{Entity: e, Asked: request, Due: true, group: g, index: i, stage: g.Stages[0]}
		g.Members = append(g.Members, &trips[i])
		b.enter(g.Members[i])
	}
	b.groups = append(b.groups, g)
	return request, true
}

func placeRequest(place nav.Vec) components.PathRequest {
	return components.PathRequest{Goal: place, Partial: true}
}

// groupOf returns the group that has just these members, or nil.
func (b *Book) groupOf(entities []ecs.Entity) *Group {
	first := b.find(entities[0])
	if first == nil || first.group == nil {
		return nil
	}
	for t := range first.group.present {
		if !b.look(t) {
			continue
		}
		if len(entities) == 0 || entities[0] != t.Entity {
			return nil
		}
		entities = entities[1:]
	}
	if len(entities) > 0 {
		return nil
	}
	return first.group
}

// present yields the members that have not left.
func (g *Group) present(yield func(*Trip) bool) {
	for _, t := range g.Members {
		if t != nil && !yield(t) {
			return
		}
	}
}

// finished reports whether all are at the end, or have no way there.
func (g *Group) finished() bool {
	for t := range g.present {
		if !t.walking() || t.leadsOn() || !t.mover.Path.Done() && (t.mover.Path.Walkable() || t.mover.Path.Status == nav.Pending) {
			return false
		}
	}
	return true
}

// lead moves a group on by a tick. One that is over is left with no stages.
func (b *Book) lead(g *Group, planner *plan.Planner) {
	left := 0
	for t := range g.present {
		if b.look(t) {
			left++
		}
	}
	// One that has got only as near as it can waits for a way to open.
	if left == 0 || b.dress(g) && g.finished() && !b.repeated(&g.Given) && g.Stages[len(g.Stages)-1].Scout.Status != nav.Partial {
		for t := range g.present {
			b.end(t)
		}
		b.spare, g.Stages = append(b.spare, g.Stages...), nil
		return
	}
	for t := range g.present {
		if b.passes(t) {
			b.stepOn(g, t)
		}
	}
	b.dropStages(g)
	for _, s := range g.Stages {
		if s.Ready && b.outdated(g, s) {
			s.Ready, s.Scouts, s.Scout.Status = false, 0, nav.Pending
		}
		if !s.Ready {
			b.prepare(g, s, planner)
		}
	}
	b.setPace(g)
	b.swapPlaces(g, planner)
	for t := range g.present {
		if t.Due && t.stage.Ready {
			t.ask(placeRequest(t.stage.Places[t.index]))
		}
		b.note(t)
	}
}

// ask changes what a member is waiting for.
func (t *Trip) ask(request components.PathRequest) {
	if t.Asked = request; t.mover.Request != nil {
		*t.mover.Request = request
	}
}

// stepOn takes a member to its next stage, which the first to get there makes.
func (b *Book) stepOn(g *Group, t *Trip) {
	i := slices.Index(g.Stages, t.stage) + 1
	if i == len(g.Stages) {
		next := b.newStage()
		next.Step, next.End = t.Step+1, t.stage.End
		next.Cursor, _ = g.after(t.stage.Cursor)
		g.Stages = append(g.Stages, next)
	}
	t.join(g.Stages[i])
}

func (t *Trip) join(s *stage) {
	t.stage, t.Step, t.Cursor, t.Station, t.Due = s, s.Step, s.Cursor, 0, true
}

// dropStages forgets the stages that all have left, once the next has been laid out from there. On a patrol, those
// who are two rounds behind are moved up.
func (b *Book) dropStages(g *Group) {
	for len(g.Stages) > 1 && g.Stages[1].Ready {
		lapped := len(g.Stages) > 2*len(g.Stops)
		for t := range g.present {
			if t.stage == g.Stages[0] && !lapped {
				return
			} else if t.stage == g.Stages[0] {
				t.join(g.Stages[1])
			}
		}
		b.spare, g.Stages = append(b.spare, g.Stages[0]), slices.Delete(g.Stages, 0, 1)
	}
}

// SortByID sorts some entities, and removes those that come twice.
func SortByID(entities []ecs.Entity) []ecs.Entity {
	slices.SortFunc(entities, func(a, b ecs.Entity) int { return cmp.Compare(a.ID(), b.ID()) })
	return slices.Compact(entities)
}
