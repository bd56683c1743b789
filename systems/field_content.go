package systems

import (
	"cmp"
	"math"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
)

// The errors of Compute, Flee and Add name bad sources that they skipped. One entity's bad
// values must not spoil a field for the others, so skipping is all that is wanted here.

type distanceContent struct {
	DistanceField
	spare  *nav.Field // the flee map's memory
	cells  []nav.Cell
	seeds  []nav.Source
	owners []ecs.Entity // of the seeds
}

func (c *distanceContent) reset(f *field) {
	f.distance, f.flee, c.spare = c.newField(f.grid), nil, nil
}

func (c *distanceContent) newField(grid *nav.Grid) *nav.Field {
	values := nav.NewField(grid)
	values.Range, values.Radius = c.Range, c.Radius
	return values
}

func (c *distanceContent) rebuild(f *field, _ float64) {
	c.seeds, c.owners = c.seeds[:0], c.owners[:0]
	for i := range f.sources {
		src := &f.sources[i]
		c.cells = src.place.appendApproaches(c.cells[:0], f.kind, f.grid, c.Radius)
		for _, cell := range c.cells {
			c.seeds = append(c.seeds, nav.Source{Cell: cell, Start: src.Start})
			c.owners = append(c.owners, src.entity)
		}
	}
	_ = f.distance.Compute(c.seeds...)

	f.flee = nil
	if f.fled || c.FleeFactor != 0 {
		if c.spare == nil {
			c.spare = c.newField(f.grid)
		}
		f.flee = c.spare
		_ = f.flee.Flee(f.distance, c.FleeFactor)
	}
}

// forgotten is the share of past influence that is dropped, so that a field comes to rest.
const forgotten = 1.0 / (1 << 16)

type influenceContent struct {
	InfluenceField
	present  *nav.Influence // without the past, for a field with a half-life
	past     float64        // the share left of what the sources gave before their last change
	emitters []nav.Emitter
}

func (c *influenceContent) reset(f *field) {
	f.influence, c.past = nav.NewInfluence(f.grid), 0
	c.present = f.influence
	if c.HalfLife > 0 {
		c.present = nav.NewInfluence(f.grid)
	}
}

func (c *influenceContent) rebuild(f *field, seconds float64) {
	if f.now != f.was || f.refresh == 0 {
		c.emit(f)
		if f.refresh != 0 {
			c.past = 1
		}
	}
	if c.HalfLife == 0 {
		return
	}
	keep := math.Exp2(-seconds / c.HalfLife)
	if c.past *= keep; c.past < forgotten {
		keep = 0
	}
	f.influence.Remember(c.present, keep)
	f.fading = keep > 0
}

func (c *influenceContent) emit(f *field) {
	c.emitters = c.emitters[:0]
	for i := range f.sources {
		src := &f.sources[i]
		at := src.place.center
		if !src.place.footprint(f.kind, f.grid).Empty() {
			at, _ = f.grid.NearestFree(at, 0)
		}
		if cell, ok := f.grid.CellAt(at); ok {
			c.emitters = append(c.emitters, nav.Emitter{
				Cell: cell, Strength: cmp.Or(src.Strength, 1), Range: cmp.Or(src.Range, c.Range), Falloff: c.Falloff,
			})
		}
	}
	c.present.Clear()
	_ = c.present.Add(c.emitters...)
}

type sumContent struct{ terms []nav.Term }

func (c *sumContent) reset(f *field) {
	f.influence = nav.NewInfluence(f.grid)
	for i, part := range f.parts {
		c.terms[i].Map = part.influence
	}
}

func (c *sumContent) rebuild(f *field, _ float64) { f.influence.Combine(c.terms...) }

type tensionContent struct{}

func (tensionContent) reset(f *field) { f.influence = nav.NewInfluence(f.grid) }

func (tensionContent) rebuild(f *field, _ float64) {
	f.influence.Tension(f.parts[0].influence, f.parts[1].influence)
}
