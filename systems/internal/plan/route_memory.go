package plan

import (
	"math/bits"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// RouteMemory owns the arrays behind every Path, by entity ID.
//
// Arche moves components as raw bytes, unseen by the garbage collector, which can then free an
// array that only a component points to. Holding each array here as well prevents that. An ID's
// arrays serve its next route and its next entity, so memory follows the peak number of entities.
type RouteMemory []heldRoute

type heldRoute struct {
	points    []nav.Vec
	links     []components.PathLink
	pointsEnd *nav.Vec
	linksEnd  *components.PathLink
	fresh     bool // the request's Fresh, where Sound need not fetch that
	bounds    box  // of the points and the radius round them
}

// of returns an entity's memory, which reserve must have made.
func (m RouteMemory) of(e ecs.Entity) *heldRoute { return &m[e.ID()] }

func (m *RouteMemory) reserve(e ecs.Entity) *heldRoute {
	if int(e.ID()) >= len(*m) {
		*m = append(*m, make(RouteMemory, int(e.ID())+1-len(*m))...)
	}
	return &(*m)[e.ID()]
}

// holds reports whether the path's memory is h's.
func (h *heldRoute) holds(path *components.Path) bool {
	return arrayEnd(path.Points) == h.pointsEnd && arrayEnd(path.Links) == h.linksEnd
}

// adopt gives new memory to a path that was loaded, copied or made by the game.
// The old memory is not reused: it may be in another entity's copy, yet to be adopted.
func (h *heldRoute) adopt(path *components.Path) {
	h.points, h.links = append([]nav.Vec(nil), path.Points...), append([]components.PathLink(nil), path.Links...)
	h.show(path)
}

// store copies a route into h and makes it the path's.
func (h *heldRoute) store(path *components.Path, points []nav.Vec, links []components.PathLink, from *slab) {
	if len(points) > cap(h.points) {
		h.points = from.take(len(points))
	}
	h.points, h.links = append(h.points[:0], points...), append(h.links[:0], links...)
	h.show(path)
}

func (h *heldRoute) show(path *components.Path) {
	path.Points, path.Links, h.fresh = h.points, h.links, path.Request.Fresh
	h.pointsEnd, h.linksEnd, h.bounds = arrayEnd(h.points), arrayEnd(h.links), emptyBox()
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
		s.size = min(max(2*s.size, 8*smallest), largestSlab)
		s.rest = make([]nav.Vec, max(n, s.size))
	}
	taken := s.rest[:0:n]
	s.rest = s.rest[n:]
	return taken
}

// Adopt makes a loaded Path safe from the garbage collector.
func (m *RouteMemory) Adopt(e ecs.Entity, path *components.Path) { m.reserve(e).adopt(path) }
