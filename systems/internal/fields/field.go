package fields

import (
	"cmp"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// Field is one field: its values, and when to refresh them. Others only read it.
type Field struct {
	ID   components.FieldID
	Kind components.Kind
	Grid *nav.Grid
	// Distance is set for a distance field, and Flee too while its flee map is kept.
	Distance, Flee *nav.Field
	// Influence is set for any other field.
	Influence *nav.Influence

	danger   *nav.Field // what Flee is made from: the distance from the sources
	interval int        // the least ticks between refreshes
	parts    []*Field   // what a combination is made of
	depth    int        // 0 for a field with sources, else one more than its deepest part
	content  content
	// family is the fields that are joined by combinations. A refresh shows in all of them in one tick.
	family components.FieldID

	next  Refresh
	job   nav.Job
	tasks int // of the refresh, that the job has been given

	gathered, sources []Source    // as last gathered, and at the last refresh
	now, was          body.Digest // of those
	version           uint64      // of the grid at the last refresh
	wasEdited         bool        // the grid was edited between that refresh and a load
	fled              bool        // some follower flees it
	fading            bool
	took              int // the work of the last refresh
	refresh           int // the tick in which the last refresh began; 0 for never
}

// content is what differs between the types of field.
type content interface {
	// reset gives f empty values for f.Grid.
	reset(f *Field)
	// task gives f's job the nth task of the refresh, which may be nothing, or reports false if there are
	// no more. It runs on a worker.
	task(f *Field, n int) bool
	// publish shows what the tasks have made.
	publish(f *Field)
}

// NewDistance returns a field of walking distances.
func NewDistance(id components.FieldID, kind components.Kind, interval int, options DistanceOptions) *Field {
	return &Field{ID: id, Kind: kind, interval: interval, content: &distanceContent{DistanceOptions: options}}
}

// NewInfluence returns a field of summed strengths.
func NewInfluence(id components.FieldID, kind components.Kind, interval int, options InfluenceOptions) *Field {
	return &Field{ID: id, Kind: kind, interval: interval, content: &influenceContent{InfluenceOptions: options}}
}

// NewSum returns a weighted sum of fields of one kind, none of them a distance field.
func NewSum(id components.FieldID, parts []*Field, weights []float64) *Field {
	sum := &sumContent{}
	for _, weight := range weights {
		sum.terms = append(sum.terms, nav.Term{Weight: weight})
	}
	return newCombination(id, sum, parts...)
}

// NewTension returns a field that is high where two such fields are both strong.
func NewTension(id components.FieldID, a, b *Field) *Field {
	return newCombination(id, &tensionContent{}, a, b)
}

func newCombination(id components.FieldID, c content, parts ...*Field) *Field {
	f := &Field{ID: id, Kind: parts[0].Kind, parts: parts, content: c}
	for _, part := range parts {
		f.depth = max(f.depth, part.depth+1)
	}
	return f
}

// IsDistance reports whether f is a distance field.
func (f *Field) IsDistance() bool {
	_, ok := f.content.(*distanceContent)
	return ok
}

// missing reports whether f, or the flee map that a follower needs, has yet to be built.
func (f *Field) missing() bool { return f.refresh == 0 || f.fled && f.Distance != nil && f.Flee == nil }

// edited reports whether the grid has changed since the last refresh.
func (f *Field) edited() bool { return f.wasEdited || f.version != f.Grid.Version() }

// changed reports whether the grid or the sources differ from those of the last refresh.
func (f *Field) changed() bool { return f.now != f.was || f.edited() }

// radius returns the radius that the field is computed for, which decides how cells and points match.
func (f *Field) radius() float64 {
	if f.Distance != nil {
		return f.Distance.Radius
	}
	return 0
}

// Refreshed returns a number that changes whenever the field shows new values.
func (f *Field) Refreshed() int { return f.refresh }

// Sampler returns the field's values by cell.
func (f *Field) Sampler() nav.Sampler {
	if f.Distance != nil {
		return f.Distance
	}
	return f.Influence
}

// Sample returns the field's value at a point.
func (f *Field) Sample(at nav.Vec) float64 {
	if f.Distance != nil {
		return f.Distance.Sample(at)
	}
	return f.Influence.Sample(at)
}

// Direction returns the way that a follower at a point would go, as a unit vector, or zero.
func (f *Field) Direction(flee bool, at nav.Vec) nav.Vec {
	var g Guide
	if f.Guide(&g, &components.FieldFollower{Flee: flee}); g.Leads() {
		return g.Direction(at)
	}
	return f.Distance.Direction(at).Scale(-1) // no flee map is kept
}

// Nearest returns the source of a distance field that was the shortest walk from a point.
// The walk is taken up at a point on its way, via.
func (f *Field) Nearest(at, via nav.Vec) (ecs.Entity, bool) {
	if cell, ok := f.Grid.CellFor(via, f.radius()); ok {
		if i, ok := f.Distance.Nearest(cell); ok {
			return f.content.(*distanceContent).nearestOwner(i, at), true
		}
	}
	return ecs.Entity{}, false
}

// Sole returns the source of a distance field that has only one, and else the zero entity.
func (f *Field) Sole() ecs.Entity { return f.content.(*distanceContent).sole }

// Guide makes g what leads a follower of the field, which may be nil. It is filled in place, since a copy is slow.
func (f *Field) Guide(g *Guide, follower *components.FieldFollower) {
	if f == nil {
		*g = Guide{}
		return
	}
	g.Downhill, g.Distance, g.Slope, g.Sign, g.Flee, g.Within = f.Distance, f.Distance, f.Influence, 1, follower.Flee, follower.Within
	if follower.Flee {
		g.Downhill, g.Distance, g.Sign = f.Flee, cmp.Or(f.danger, f.Distance), -1
	}
}
