package systems

import (
	"iter"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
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
	switch g := s.guide(&follower); {
	case g.slope != nil:
		return g.slope.Direction(at).Scale(g.sign)
	case g.downhill != nil:
		return g.downhill.Direction(at)
	default:
		return f.distance.Direction(at).Scale(-1) // no flee map is kept
	}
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

// guide is what a follower steers by: downhill, or slope times sign. For an unknown field, neither.
type guide struct {
	downhill *nav.Field // a distance field or its flee map
	distance *nav.Field // to the sources
	slope    *nav.Influence
	sign     float64
}

func (s *FieldSystem) guide(follower *components.FieldFollower) guide {
	switch f := s.find(follower.Field); {
	case f == nil:
		return guide{}
	case follower.Flee:
		return guide{f.flee, f.distance, f.influence, -1}
	default:
		return guide{f.distance, f.distance, f.influence, 1}
	}
}

// sampler returns the field's values by cell.
func (f *field) sampler() nav.Sampler {
	if f.distance != nil {
		return f.distance
	}
	return f.influence
}
