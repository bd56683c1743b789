package systems

import "github.com/mlange-42/arche/ecs"

// has reports whether e is alive and has a component.
func has(w *ecs.World, e ecs.Entity, id ecs.ID) bool { return alive(w, e) && w.HasUnchecked(e, id) }

// alive is World.Alive for any value of e. Arche panics at an entity that the world never made,
// such as one from before a Reset, and offers no way to ask first.
func alive(w *ecs.World, e ecs.Entity) bool {
	defer func() { _ = recover() }()
	if e.IsZero() || !w.Alive(e) {
		return false
	}
	w.Mask(e) // panics at a free ID, whose generation an entity from before a Reset may share
	return true
}
