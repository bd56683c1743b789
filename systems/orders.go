package systems

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
)

// orders carries out [Plugin.Request] and [Plugin.Stop], so that an entity's newest order wins.
//
// While the world is locked, components can be written but not added or removed. An order then writes
// what it can at once, and leaves the rest to be done later, if the components show nothing newer.
type orders struct {
	deferred []order
	count    uint64   // of all orders so far
	latest   []uint64 // by entity ID: the number of its latest order,
	places   []int    // and where in deferred that is, if it is
}

type order struct {
	Entity  ecs.Entity
	Request components.PathRequest
	Stop    bool `json:",omitempty"`
	number  uint64
}

// withdrawn is what a waiting request becomes until it can be removed: a request to stay put.
func withdrawn(entity ecs.Entity) components.PathRequest {
	return components.PathRequest{Target: entity}
}

// give carries out an order, as far as the world's lock allows.
func (s *orders) give(e *env, o order) {
	if !alive(e.world, o.Entity) {
		return
	}
	s.count++
	s.latest = buffer.Extend(s.latest, int(o.Entity.ID())+1)
	o.number, s.latest[o.Entity.ID()] = s.count, s.count
	if agent := e.agent(o.Entity); agent != nil {
		agent.InRange = false
	}
	switch request := e.request(o.Entity); {
	case o.Stop:
		if request != nil {
			*request = withdrawn(o.Entity)
		}
		if path := e.path(o.Entity); path != nil {
			*path = components.Path{}
		}
		if follower := e.follower(o.Entity); follower != nil {
			*follower = components.FieldFollower{}
		}
	case request != nil:
		*request = o.Request
		return
	}
	if e.world.IsLocked() {
		s.places = buffer.Extend(s.places, int(o.Entity.ID())+1)
		s.deferred, s.places[o.Entity.ID()] = append(s.deferred, o), len(s.deferred)
	} else {
		s.finish(e, &o)
	}
}

// waiting returns a living entity's request that has had no answer, be it deferred, or nil.
func (s *orders) waiting(e *env, entity ecs.Entity) *components.PathRequest {
	if request := e.request(entity); request != nil && *request != withdrawn(entity) {
		return request
	}
	if id := int(entity.ID()); id < len(s.places) && s.places[id] < len(s.deferred) {
		if o := &s.deferred[s.places[id]]; o.Entity == entity && !o.Stop && s.open(e, o) {
			return &o.Request
		}
	}
	return nil
}

// since reports whether an entity has had an order after the given count.
func (s *orders) since(entity ecs.Entity, count uint64) bool {
	return int(entity.ID()) < len(s.latest) && s.latest[entity.ID()] > count
}

// open reports whether anything may be left to do of an order.
func (s *orders) open(e *env, o *order) bool {
	return alive(e.world, o.Entity) && (o.Stop || !s.since(o.Entity, o.number) && e.request(o.Entity) == nil)
}

// finish adds or removes the components of an order.
func (s *orders) finish(e *env, o *order) {
	entity, request := o.Entity, o.Request
	if !o.Stop {
		e.world.AddFn(entity, func(ecs.Entity) { *e.request(entity) = request }, e.ids.requestOnly...)
		return
	}
	var which int
	if request := e.request(entity); request != nil && *request == withdrawn(entity) {
		which |= 1
	}
	if path := e.path(entity); path != nil && path.Status == nav.Pending && path.Replan == components.NoReplan {
		which |= 2
	}
	if follower := e.follower(entity); follower != nil && *follower == (components.FieldFollower{}) {
		which |= 4
	}
	if which != 0 {
		e.world.Remove(entity, e.ids.orders[which]...)
	}
}

// finishDeferred finishes the orders given while the world was locked. A listener may give more meanwhile.
func (s *orders) finishDeferred(e *env) {
	for i, epoch := 0, e.epoch; i < len(s.deferred); i++ {
		if o := s.deferred[i]; s.open(e, &o) {
			s.deferred[i].Entity = ecs.Entity{}
			if s.finish(e, &o); e.changedSince(epoch) {
				return
			}
		}
	}
	s.deferred = s.deferred[:0]
}

// pending returns the deferred orders that are still open.
func (s *orders) pending(e *env) (list []order) {
	for _, o := range s.deferred {
		if s.open(e, &o) {
			list = append(list, o)
		}
	}
	return list
}

// restore replaces the deferred orders with saved ones. A saved request is newer than any component.
func (s *orders) restore(e *env, list []order) {
	s.deferred = nil
	lock := e.world.Query(ecs.All()) // they stay deferred, as in the game that was saved
	defer lock.Close()
	for _, o := range list {
		if o.Stop {
			s.deferred = append(s.deferred, o)
		} else {
			s.give(e, o)
		}
	}
}
