package systems

import (
	"cmp"
	"math/bits"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// Field declares a field for the [FieldSystem] to keep: a [DistanceField], an [InfluenceField],
// a [SumField] or a [TensionField].
type Field interface {
	declare(s *FieldSystem) *field
}

// DistanceField holds the walking distance, in cells, to the nearest of its sources.
// Agents seek the sources down its slope, and escape them by its flee map.
type DistanceField struct {
	ID components.FieldID
	// Kind and Radius say who walks: on which grid, and how wide, in world units.
	Kind   components.Kind
	Radius float64
	// Range is the greatest distance kept, in cells. A short one makes a refresh cheap.
	// Zero means no limit.
	Range float64
	// Interval is the least number of ticks between refreshes. Zero means a sixth of a second.
	Interval int
	// FleeFactor is negative, and the lower it is, the more those who flee prefer a far
	// refuge to a near one. If set, the flee map is always kept. Zero means -1.6, and a flee
	// map only while some FieldFollower flees this field.
	FleeFactor float64
}

// InfluenceField holds the summed strength of its sources, each falling off with walking distance.
type InfluenceField struct {
	ID components.FieldID
	// Kind says on which grid the influence spreads.
	Kind components.Kind
	// Range is how far a source reaches, in cells, unless it has its own. Zero means 16.
	Range   float64
	Falloff nav.Falloff
	// Interval is the least number of ticks between refreshes. Zero means a sixth of a second.
	Interval int
	// HalfLife makes influence linger where sources have been, halving in this many seconds.
	// Zero means that it goes with them.
	HalfLife float64
}

// SumField is a weighted sum of influence, sum or tension fields declared before it, such as own
// strength minus the enemy's. It is refreshed in the same tick as any of them.
type SumField struct {
	ID    components.FieldID
	Terms []Term
}

// Term is one part of a [SumField]. A zero Weight means 1.
type Term struct {
	Field  components.FieldID
	Weight float64
}

// TensionField is high where two influence or sum fields declared before it are both strong:
// the front. It is refreshed in the same tick as either of them.
type TensionField struct {
	ID   components.FieldID
	A, B components.FieldID
}

const defaultInfluenceRange = 16

func (d DistanceField) declare(s *FieldSystem) *field {
	checkNotNegative(d.ID, "Radius", d.Radius)
	checkNotNegative(d.ID, "Range", d.Range)
	if !(d.FleeFactor <= 0 && d.FleeFactor >= -100) {
		misuse("field %d: FleeFactor is %v; use a negative number down to -100, or 0 for -1.6", d.ID, d.FleeFactor)
	}
	f := s.newSourcedField(d.ID, d.Kind, d.Interval)
	if grid := s.env.grid(d.Kind); d.Radius > nav.MaxRadius*grid.CellSize() {
		misuse("field %d: Radius is %v; use at most %d cells", d.ID, d.Radius, nav.MaxRadius)
	}
	f.content = &distanceContent{DistanceField: d}
	return f
}

func (d InfluenceField) declare(s *FieldSystem) *field {
	checkNotNegative(d.ID, "Range", d.Range)
	checkNotNegative(d.ID, "HalfLife", d.HalfLife)
	if d.Falloff > nav.Constant {
		misuse("field %d: Falloff is %d; use nav.Linear, nav.Quadratic or nav.Constant", d.ID, d.Falloff)
	}
	if d.Range == 0 {
		d.Range = defaultInfluenceRange
	}
	f := s.newSourcedField(d.ID, d.Kind, d.Interval)
	f.content = &influenceContent{InfluenceField: d}
	return f
}

func (d SumField) declare(s *FieldSystem) *field {
	if len(d.Terms) == 0 {
		misuse("field %d: a SumField needs Terms", d.ID)
	}
	f, sum := &field{id: d.ID}, &sumContent{}
	for _, term := range d.Terms {
		if !finite(term.Weight) {
			misuse("field %d: a Weight is %v; use a finite number", d.ID, term.Weight)
		}
		s.addPart(f, term.Field)
		sum.terms = append(sum.terms, nav.Term{Weight: cmp.Or(term.Weight, 1)})
	}
	f.content = sum
	return f
}

func (d TensionField) declare(s *FieldSystem) *field {
	f := &field{id: d.ID, content: tensionContent{}}
	s.addPart(f, d.A)
	s.addPart(f, d.B)
	return f
}

func (s *FieldSystem) declare(declarations []Field) {
	for _, declaration := range declarations {
		if declaration == nil {
			misuse("Config.Fields holds a nil; remove it")
		}
		f := declaration.declare(s)
		if bits.OnesCount64(uint64(f.id)) != 1 {
			misuse("field ID %d is not a single bit; number fields with 1 << iota", f.id)
		}
		if s.find(f.id) != nil {
			misuse("field %d is declared twice; give each field its own ID", f.id)
		}
		s.byBit[bits.TrailingZeros64(uint64(f.id))] = f
		s.fields = append(s.fields, f)
	}
}

func (s *FieldSystem) newSourcedField(id components.FieldID, kind components.Kind, interval int) *field {
	if s.env.grid(kind) == nil {
		misuse("field %d: kind %d has no grid; add it to Config.Grids", id, kind)
	}
	checkNotNegative(id, "Interval", float64(interval))
	return &field{id: id, kind: kind, interval: cmp.Or(interval, s.env.ticks(1.0/6))}
}

// addPart makes f depend on another field.
func (s *FieldSystem) addPart(f *field, id components.FieldID) {
	part := s.find(id)
	if part == nil {
		misuse("field %d is made of field %d; declare that one before it", f.id, id)
	}
	if _, ok := part.content.(*distanceContent); ok {
		misuse("field %d is made of distance field %d; only influence can be combined", f.id, id)
	}
	if len(f.parts) > 0 && part.kind != f.kind {
		misuse("field %d is made of fields of kinds %d and %d; use one kind", f.id, f.kind, part.kind)
	}
	f.kind, f.depth = part.kind, max(f.depth, part.depth+1)
	f.parts = append(f.parts, part)
}

func checkNotNegative(id components.FieldID, name string, value float64) {
	if value < 0 || !finite(value) {
		misuse("field %d: %s is %v; use a positive number, or 0 for the default", id, name, value)
	}
}
