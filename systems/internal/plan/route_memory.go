package plan

import (
	"math/bits"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
)

// RouteMemory owns the arrays behind every Path, by entity ID.
//
// Arche moves components as raw bytes, unseen by the garbage collector, which can then free an
// array that only a component points to. Holding each array here as well prevents that. An ID's
// arrays serve its next route and its next entity, so memory follows the peak number of entities.
type RouteMemory struct {
	held  []heldRoute
	marks []routeMarks
}

// routeMarks is what every tick checks of every path. It is kept apart, so that all of it fits the cache.
type routeMarks struct {
	pointsEnd *nav.Vec
	linksEnd  *components.PathLink
	fresh     bool // the request's Fresh
}

type heldRoute struct {
	points []nav.Vec
	links  []components.PathLink
	bounds box // of the points and the radius round them
}

// reserve makes room for an entity. All other methods but Adopt need that.
func (m *RouteMemory) reserve(e ecs.Entity) {
	if id := int(e.ID()); id >= len(m.held) {
		m.held, m.marks = buffer.Extend(m.held, id+1), buffer.Extend(m.marks, id+1)
	}
}

// holds reports whether the path's memory is the entity's.
func (m *RouteMemory) holds(e ecs.Entity, path *components.Path) bool {
	marks := &m.marks[e.ID()]
	return arrayEnd(path.Points) == marks.pointsEnd && arrayEnd(path.Links) == marks.linksEnd
}

func (m *RouteMemory) fresh(e ecs.Entity) bool  { return m.marks[e.ID()].fresh }
func (m *RouteMemory) bounds(e ecs.Entity) *box { return &m.held[e.ID()].bounds }

// Adopt gives new memory to a path that was loaded, copied or made by the game, which makes it safe from the
// garbage collector. The old memory is not reused: it may be in another entity's copy, yet to be adopted.
func (m *RouteMemory) Adopt(e ecs.Entity, path *components.Path) {
	m.reserve(e)
	h := &m.held[e.ID()]
	h.points, h.links = append([]nav.Vec(nil), path.Points...), append([]components.PathLink(nil), path.Links...)
	m.show(e, path)
}

// store copies a path's route into the entity's memory, and makes that the path's.
func (m *RouteMemory) store(e ecs.Entity, path *components.Path, from *slab) {
	h := &m.held[e.ID()]
	if len(path.Points) > cap(h.points) {
		h.points = from.take(len(path.Points))
	}
	h.points, h.links = append(h.points[:0], path.Points...), append(h.links[:0], path.Links...)
	m.show(e, path)
}

func (m *RouteMemory) show(e ecs.Entity, path *components.Path) {
	h := &m.held[e.ID()]
	path.Points, path.Links, h.bounds = h.points, h.links, emptyBox()
	m.marks[e.ID()] = routeMarks{arrayEnd(h.points), arrayEnd(h.links), path.Request.Fresh}
	for _, point := range h.points {
		h.bounds.include(point)
	}
	h.bounds = h.bounds.grown(path.Request.Radius)
}

// arrayEnd identifies the array behind a slice, however that was resliced. It is nil for none.
func arrayEnd[T any](s []T) *T {
	if cap(s) == 0 {
		return nil
	}
	return &s[:cap(s)][cap(s)-1]
}

// slab hands out arrays of points cut from larger ones, so that routes seldom allocate.
type slab struct {
	rest []nav.Vec
	size int
}

// take returns an empty slice with room for n points, and to spare.
func (s *slab) take(n int) []nav.Vec {
	const smallest, largestSlab = 32, 1 << 15
	n = max(smallest, 1<<bits.Len(uint(n)))
	if n > len(s.rest) {
		s.size = min(max(s.size+s.size/4, 8*smallest), largestSlab) // so that little lies unused
		s.rest = make([]nav.Vec, max(n, s.size))
	}
	taken := s.rest[:0:n]
	s.rest = s.rest[n:]
	return taken
}
