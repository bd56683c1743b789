package systems

import (
	"iter"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/walk"
)

// Sample returns a field's value at a point. A distance field gives cells, and +Inf where no
// source reaches. Like all that reads a field, it panics at an ID that was not declared.
func (s *FieldSystem) Sample(id components.FieldID, at nav.Vec) float64 {
	f := s.declared(id)
	if f.distance != nil {
		return f.distance.Sample(at)
	}
	return f.influence.Sample(at)
}

// Direction returns the way that a follower at a point would go, as a unit vector,
// or zero if there is none.
func (s *FieldSystem) Direction(follower components.FieldFollower, at nav.Vec) nav.Vec {
	f := s.declared(follower.Field)
	if g := s.guide(&follower); g.Leads() {
		return g.Direction(at)
	}
	return f.distance.Direction(at).Scale(-1) // no flee map is kept
}

// Nearest returns the source of a distance field that is the shortest walk from a point.
// It reports false if none reaches there, or if that one has died since the last refresh.
func (s *FieldSystem) Nearest(id components.FieldID, at nav.Vec) (ecs.Entity, bool) {
	f := s.declared(id)
	c, ok := f.content.(*distanceContent)
	if !ok {
		misuse("field %d has no nearest source; use a DistanceField", id)
	}
	if cell, ok := f.grid.CellFor(at, c.Radius); ok {
		if i, ok := f.distance.Nearest(cell); ok && has(s.env.world, c.owners[i], s.env.ids.source) {
			return c.owners[i], true
		}
	}
	return ecs.Entity{}, false
}

// FieldValues is a declared field as package nav has it, for drawing and for calls such as
// nav.Finder.Best. Only read it, and fetch it again after an Update.
type FieldValues struct {
	ID   components.FieldID
	Grid *nav.Grid
	// Distance is set for a distance field, and Flee too while its flee map is kept.
	Distance, Flee *nav.Field
	// Influence is set for any other field.
	Influence *nav.Influence
}

// Values returns the whole of a field.
func (s *FieldSystem) Values(id components.FieldID) FieldValues {
	f := s.declared(id)
	return FieldValues{f.id, f.grid, f.distance, f.flee, f.influence}
}

// All yields every field, in the order of their declaration.
func (s *FieldSystem) All() iter.Seq[FieldValues] {
	return func(yield func(FieldValues) bool) {
		for _, f := range s.fields {
			if !yield(s.Values(f.id)) {
				return
			}
		}
	}
}

func (s *FieldSystem) declared(id components.FieldID) *field {
	f := s.find(id)
	if f == nil {
		misuse("field %d is not declared; add it to Config.Fields", id)
	}
	return f
}

// guide returns what a follower steers by. For an unknown field it leads nowhere.
func (s *FieldSystem) guide(follower *components.FieldFollower) walk.Guide {
	f := s.find(follower.Field)
	if f == nil {
		return walk.Guide{}
	}
	g := walk.Guide{Downhill: f.distance, Distance: f.distance, Slope: f.influence, Sign: 1, Within: follower.Within}
	if follower.Flee {
		g.Downhill, g.Sign, g.Flee = f.flee, -1, true
	}
	return g
}

// sampler returns the field's values by cell.
func (f *field) sampler() nav.Sampler {
	if f.distance != nil {
		return f.distance
	}
	return f.influence
}
