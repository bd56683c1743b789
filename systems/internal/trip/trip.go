package trip

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// Repeat says what follows the last stop. The numbers are those of systems.Repeat, and are saved.
type Repeat uint8

// The ways to repeat.
const (
	Once Repeat = iota
	Loop
	BackAndForth
)

// Course is the waypoints and the goal.
type Course struct {
	Stops  []nav.Vec `json:",omitempty"`
	Repeat Repeat    `json:",omitempty"`
}

// Cursor is a place on a course.
type Cursor struct {
	Leg  int  `json:",omitempty"` // the stop ahead
	Back bool `json:",omitempty"`
}

// after returns the next leg, or false at the end.
func (c *Course) after(at Cursor) (Cursor, bool) {
	last := len(c.Stops) - 1
	switch {
	case at.Back && at.Leg > 0:
		return Cursor{at.Leg - 1, true}, true
	case at.Leg < last:
		return Cursor{Leg: at.Leg + 1}, true
	case last == 0 || c.Repeat == Once:
		return at, false
	case c.Repeat == Loop:
		return Cursor{}, true
	}
	return Cursor{last - 1, true}, true
}

// Trip is one entity's part in an order.
type Trip struct {
	Entity ecs.Entity
	// These are for one who goes alone. The request is that for the last stop.
	Course
	Request components.PathRequest `json:",omitzero"`
	Given   Given                  `json:",omitzero"`
	// Offset is its place in the crowd that set off with it, on a disc of radius 1, and Spread that crowd's radius.
	// Room is as much of that as there is round this leg's waypoint.
	Offset       nav.Vec `json:",omitzero"`
	Spread, Room float64 `json:",omitempty"`
	// Began is the tick in which it set off, or 0 before that.
	Began int `json:",omitempty"`

	Cursor
	// Passed is 1 + the stop behind one who goes alone, or 0.
	Passed int `json:",omitempty"`
	// Asked is the request for the leg, and Due says that it has no route yet.
	Asked components.PathRequest
	Due   bool `json:",omitempty"`
	// Walked is the request that its Path answers, if Walking.
	Walked  components.PathRequest `json:",omitzero"`
	Walking bool                   `json:",omitempty"`

	// In a group: the number of its stage, the last station that it has passed, and its limit of speed or 0.
	Step, Station int     `json:",omitempty"`
	Speed         float64 `json:",omitempty"`
	// Threading says that a gap has put it out of its place, to which it is making its way through the ranks.
	Threading bool `json:",omitempty"`

	group *Group
	index int // among its members
	stage *stage
	// Of this tick: see pace.go. lead is how far ahead of the middle its place is.
	progress, lead float64
	inLane         bool
	mover          Mover // as of the latest look
	ended          bool
}

// Begin sends an entity by some waypoints to the goal of a request. It returns the request to give the entity,
// or false if this is the order that it is carrying out.
func (b *Book) Begin(e ecs.Entity, request components.PathRequest, via []nav.Vec, repeat Repeat) (components.PathRequest, bool) {
	old := b.find(e)
	if b.look(old) && old.group == nil && old.Request == request && old.Repeat == repeat &&
		slices.Equal(old.Stops[:len(old.Stops)-1], via) && b.repeat(&old.Given, old.finished()) {
		return request, false
	}
	t := &Trip{Entity: e, Course: Course{append(slices.Clone(via), request.Goal), repeat}, Request: request, Given: Given{Tick: b.tick}, Due: true}
	t.Asked = t.legRequest()
	b.enter(t)
	b.solo = append(b.solo, t)
	return t.Asked, true
}

// Extend adds a stop to whatever an entity is doing. One in a group leaves that, and keeps its waypoints.
// Extend reports false if the entity is going nowhere.
func (b *Book) Extend(e ecs.Entity, stop nav.Vec) bool {
	t := b.find(e)
	if !b.look(t) {
		mover, _ := b.Scene.Mover(e)
		switch path := mover.Path; {
		case mover.Request != nil:
			t = &Trip{Entity: e, Asked: *mover.Request, Due: true}
		case path != nil && !path.Done() && (path.Walkable() || path.Replan != components.NoReplan):
			t = &Trip{Entity: e, Asked: path.Request, Walked: path.Request, Walking: true}
		default:
			return false
		}
		if t.Request = t.Asked; !plan.Usable(t.Request) {
			return false
		}
		t.Stops = []nav.Vec{t.Asked.Goal}
		b.enter(t)
		b.solo = append(b.solo, t)
	}
	if g := t.group; g != nil {
		t = &Trip{
			Entity: e, Course: Course{slices.Clone(g.Stops), g.Repeat}, Request: t.Asked,
			Cursor: t.Cursor, Asked: t.Asked, Due: t.Due, Walked: t.Walked, Walking: t.Walking,
		}
		b.enter(t)
		b.solo = append(b.solo, t)
	}
	if !t.leadsOn() {
		t.Began = 0 // its goal becomes a waypoint
	}
	t.Stops, t.Request = append(t.Stops, stop), toPoint(t.Request, stop)
	return true
}

// toPoint returns a request with the options of another, for a point.
func toPoint(r components.PathRequest, point nav.Vec) components.PathRequest {
	r.Goal, r.Target, r.Nearest, r.Within, r.InSight, r.Claim = point, ecs.Entity{}, 0, 0, false, false
	return r
}

func (t *Trip) legRequest() components.PathRequest {
	if t.Leg == len(t.Stops)-1 {
		return t.Request
	}
	return toPoint(t.Request, t.Stops[t.Leg])
}

func (t *Trip) course() *Course {
	if t.group != nil {
		return &t.group.Course
	}
	return &t.Course
}

// leadsOn reports whether another leg follows this one.
func (t *Trip) leadsOn() bool {
	_, more := t.course().after(t.Cursor)
	return more
}

// stands reports whether the entity's components are still those of this trip.
func (t *Trip) stands() bool {
	if request := t.mover.Request; request != nil {
		t.Due = true
		return *request == t.Asked
	}
	path := t.mover.Path
	if !t.Walking || path == nil || path.Status == nav.Pending && path.Replan == components.NoReplan {
		return false
	}
	if t.Walked == (components.PathRequest{}) && path.Serial == 0 {
		t.Asked, t.Walked = path.Request, path.Request // the planner describes a route of the game's own only when it sees it
	}
	return plan.Same(&path.Request, &t.Walked)
}

// walking reports whether the entity has its route for this leg, or the reason why there is none.
func (t *Trip) walking() bool { return !t.Due && t.mover.Request == nil }

// finished reports whether the entity has walked its last leg.
func (t *Trip) finished() bool { return t.walking() && t.mover.Path.Done() && !t.leadsOn() }

// goOn starts the next leg of one who goes alone, and skips those that end where it is.
func (t *Trip) goOn(scene Scene) {
	t.Passed = t.Leg + 1
	for range t.Stops {
		t.Cursor, _ = t.after(t.Cursor)
		if t.Leg == len(t.Stops)-1 || t.mover.At.Dist(t.Stops[t.Leg]) > min(t.closeEnough(scene), t.mover.Path.Request.Radius) {
			break
		}
	}
	t.Asked, t.Due = t.legRequest(), true
	t.aim(scene)
}
