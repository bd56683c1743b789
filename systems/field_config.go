package systems

import (
	"cmp"
	"math/bits"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/fields"
)

// Field declares a field for the [FieldSystem] to keep: a [DistanceField], an [InfluenceField],
// a [SumField] or a [TensionField].
type Field interface {
	declare(e *env) *fields.Field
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

func (d DistanceField) declare(e *env) *fields.Field {
	checkNotNegative(d.ID, "Radius", d.Radius)
	checkNotNegative(d.ID, "Range", d.Range)
	if !(d.FleeFactor <= 0 && d.FleeFactor >= -100) {
		misuse("field %d: FleeFactor is %v; use a negative number down to -100, or 0 for -1.6", d.ID, d.FleeFactor)
	}
	interval := e.checkSourced(d.ID, d.Kind, d.Interval)
	if grid := e.board.Grids.Of(d.Kind); d.Radius > grid.MaxRadius() {
		misuse("field %d: Radius is %v; use at most %.6g on this grid", d.ID, d.Radius, grid.MaxRadius())
	}
	return fields.NewDistance(d.ID, d.Kind, interval, fields.DistanceOptions{Radius: d.Radius, Range: d.Range, FleeFactor: d.FleeFactor})
}

func (d InfluenceField) declare(e *env) *fields.Field {
	checkNotNegative(d.ID, "Range", d.Range)
	checkNotNegative(d.ID, "HalfLife", d.HalfLife)
	if d.Falloff > nav.Constant {
		misuse("field %d: Falloff is %d; use nav.Linear, nav.Quadratic or nav.Constant", d.ID, d.Falloff)
	}
	options := fields.InfluenceOptions{Range: cmp.Or(d.Range, defaultInfluenceRange), HalfLife: d.HalfLife, Falloff: d.Falloff}
	return fields.NewInfluence(d.ID, d.Kind, e.checkSourced(d.ID, d.Kind, d.Interval), options)
}

func (d SumField) declare(e *env) *fields.Field {
	if len(d.Terms) == 0 {
		misuse("field %d: a SumField needs Terms", d.ID)
	}
	var ids []components.FieldID
	var weights []float64
	for _, term := range d.Terms {
		if !formula.Finite(term.Weight) {
			misuse("field %d: a Weight is %v; use a finite number", d.ID, term.Weight)
		}
		ids, weights = append(ids, term.Field), append(weights, cmp.Or(term.Weight, 1))
	}
	return fields.NewSum(d.ID, e.partsOf(d.ID, ids...), weights)
}

func (d TensionField) declare(e *env) *fields.Field {
	parts := e.partsOf(d.ID, d.A, d.B)
	return fields.NewTension(d.ID, parts[0], parts[1])
}

func (e *env) declare(declarations []Field) {
	for _, declaration := range declarations {
		if declaration == nil {
			misuse("Config.Fields holds a nil; remove it")
		}
		f := declaration.declare(e)
		if bits.OnesCount64(uint64(f.ID)) != 1 {
			misuse("field ID %d is not a single bit; number fields with 1 << iota", f.ID)
		}
		if e.fields.Find(f.ID) != nil {
			misuse("field %d is declared twice; give each field its own ID", f.ID)
		}
		e.fields.Add(f)
	}
}

// checkSourced checks the options of a field that has sources, and returns its interval.
func (e *env) checkSourced(id components.FieldID, kind components.Kind, interval int) int {
	if e.board.Grids.Of(kind) == nil {
		misuse("field %d: kind %d has no grid; add it to Config.Grids", id, kind)
	}
	checkNotNegative(id, "Interval", float64(interval))
	return cmp.Or(interval, body.Ticks(1.0/6, e.config.TPS))
}

// partsOf returns the fields that another is made of.
func (e *env) partsOf(whole components.FieldID, ids ...components.FieldID) (parts []*fields.Field) {
	for _, id := range ids {
		part := e.fields.Find(id)
		switch {
		case part == nil:
			misuse("field %d is made of field %d; declare that one before it", whole, id)
		case part.IsDistance():
			misuse("field %d is made of distance field %d; only influence can be combined", whole, id)
		case len(parts) > 0 && part.Kind != parts[0].Kind:
			misuse("field %d is made of fields of kinds %d and %d; use one kind", whole, parts[0].Kind, part.Kind)
		}
		parts = append(parts, part)
	}
	return parts
}

func checkNotNegative(id components.FieldID, name string, value float64) {
	if value < 0 || !formula.Finite(value) {
		misuse("field %d: %s is %v; use a positive number, or 0 for the default", id, name, value)
	}
}
