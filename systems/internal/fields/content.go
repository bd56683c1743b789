package fields

import (
	"cmp"
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/internal/portable"
	"github.com/archenav/arche-nav/nav"
)

// The errors of Compute, Flee and Add name bad sources that they skipped. One entity's bad
// values must not spoil a field for the others, so skipping is all that is wanted here.

// DistanceOptions are as in systems.DistanceField.
type DistanceOptions struct{ Radius, Range, FleeFactor float64 }

// InfluenceOptions are as in systems.InfluenceField, with the defaults filled in.
type InfluenceOptions struct {
	Range, HalfLife float64
	Falloff         nav.Falloff
}

// buffered is a map that others read, and the spare one that a refresh fills. They swap contents, so that
// the address of the first stays.
type buffered[T nav.Field | nav.Influence] struct{ shown, spare *T }

func (b *buffered[T]) swap() { *b.shown, *b.spare = *b.spare, *b.shown }

type distanceContent struct {
	DistanceOptions
	distance, flee buffered[nav.Field]
	outward        buffered[nav.Field] // the danger, once a directed grid has called for it
	oneWay         bool                // in the latest refresh
	cells          []nav.Cell
	seeds          []nav.Source
	owners, next   []owner    // of the seeds: as shown, and in the refresh
	sole           ecs.Entity // the owner of all that are shown, if they have the same
	byCell         []int32    // scratch memory
}

// owner is the source of a seed.
type owner struct {
	entity ecs.Entity
	at     nav.Vec
	rival  int32 // the next seed with the same cell and start, round in a ring
}

func (c *distanceContent) reset(f *Field) {
	c.distance, c.flee, c.outward = c.newFields(f.Grid, false), buffered[nav.Field]{}, buffered[nav.Field]{}
	f.Distance, f.Flee, f.danger = c.distance.shown, nil, nil
}

func (c *distanceContent) newFields(grid *nav.Grid, outward bool) buffered[nav.Field] {
	shown := nav.NewField(grid)
	shown.Range, shown.Radius, shown.Outward = c.Range, c.Radius, outward
	spare := *shown
	return buffered[nav.Field]{shown, &spare}
}

func (c *distanceContent) flees(f *Field) bool { return f.next.Fled || c.FleeFactor != 0 }

func (c *distanceContent) task(f *Field, n int) bool {
	switch {
	case n == 0:
		c.listSeeds(f)
		_ = f.job.Compute(c.distance.spare, c.seeds...)
	case n > 2 || !c.flees(f):
		return false
	case n == 1:
		// Danger is how far the sources must walk. On most grids that is the distance to them.
		if c.oneWay = directed(f.Grid); c.oneWay {
			if c.outward.shown == nil {
				c.outward = c.newFields(f.Grid, true)
			}
			_ = f.job.Compute(c.outward.spare, c.seeds...)
		}
	default:
		if c.flee.shown == nil {
			c.flee = c.newFields(f.Grid, false)
		}
		_ = f.job.Flee(c.flee.spare, c.danger().spare, c.FleeFactor)
	}
	return true
}

func (c *distanceContent) danger() *buffered[nav.Field] {
	if c.oneWay {
		return &c.outward
	}
	return &c.distance
}

func (c *distanceContent) listSeeds(f *Field) {
	c.seeds, c.next = c.seeds[:0], c.next[:0]
	for i := range f.next.Sources {
		src := &f.next.Sources[i]
		c.cells = src.Place.AppendApproaches(c.cells[:0], f.Kind, f.Grid, c.Radius)
		for _, cell := range c.cells {
			c.seeds = append(c.seeds, nav.Source{Cell: cell, Start: src.Start})
			c.next = append(c.next, owner{entity: src.Entity, at: src.Place.Center})
		}
	}
	c.byCell = c.byCell[:0]
	for i := range c.seeds {
		c.byCell = append(c.byCell, int32(i))
	}
	slices.SortFunc(c.byCell, func(i, j int32) int {
		a, b := &c.seeds[i], &c.seeds[j]
		return cmp.Or(a.Cell.Y-b.Cell.Y, a.Cell.X-b.Cell.X, cmp.Compare(a.Start, b.Start), int(i-j))
	})
	first := int32(0)
	for k, i := range c.byCell {
		if k > 0 && c.seeds[i] == c.seeds[first] {
			c.next[c.byCell[k-1]].rival = i
		} else {
			first = i
		}
		c.next[i].rival = first
	}
}

// mostRivals bounds the sources in one cell that are told apart.
const mostRivals = 16

// nearestOwner returns, of the sources that tie with that of a seed, the nearest to a point.
func (c *distanceContent) nearestOwner(seed int, p nav.Vec) ecs.Entity {
	best := &c.owners[seed]
	for i, n := best.rival, 1; int(i) != seed && n < mostRivals; i, n = c.owners[i].rival, n+1 {
		if c.owners[i].at.Dist(p) < best.at.Dist(p) {
			best = &c.owners[i]
		}
	}
	return best.entity
}

func (c *distanceContent) publish(f *Field) {
	c.distance.swap()
	if f.refresh == 0 {
		defer c.warm()
	}
	c.owners, c.next, f.Flee, f.danger = c.next, c.owners, nil, nil
	if c.sole = (ecs.Entity{}); len(c.owners) > 0 && !slices.ContainsFunc(c.owners, func(o owner) bool { return o.entity != c.owners[0].entity }) {
		c.sole = c.owners[0].entity
	}
	if !c.flees(f) {
		return
	}
	if c.flee.swap(); c.oneWay {
		c.outward.swap()
	}
	f.Flee, f.danger = c.flee.shown, c.danger().shown
}

// warm gives the spare fields their memory while the level loads, for on a large map that takes a whole tick.
func (c *distanceContent) warm() {
	for _, spare := range [...]*nav.Field{c.distance.spare, c.flee.spare, c.outward.spare} {
		if spare != nil {
			_ = spare.Compute()
		}
	}
}

// directed reports whether a way may cost more than the way back.
func directed(grid *nav.Grid) bool {
	for side := range grid.Fences(grid.Bounds()) {
		if !grid.Fence(side.To, side.From) {
			return true
		}
	}
	for link := range grid.Links() {
		if !link.TwoWay {
			return true
		}
	}
	return grid.Config().PayOnEntry
}

// forgotten is the share of past influence that is dropped, so that a field comes to rest.
const forgotten = 1.0 / (1 << 16)

// influenceValues is the part that all other types of field have in common.
type influenceValues struct{ buffered[nav.Influence] }

func (v *influenceValues) reset(f *Field) {
	f.Influence = nav.NewInfluence(f.Grid)
	v.shown, v.spare = f.Influence, nav.NewInfluence(f.Grid)
}

func (v *influenceValues) publish(*Field) { v.swap() }

// upcoming returns the values that an influence field will have once its family's refresh is published.
func (f *Field) upcoming() *nav.Influence {
	if c, ok := f.content.(interface{ spareValues() *nav.Influence }); ok && f.next.Phase == complete {
		return c.spareValues()
	}
	return f.Influence
}

func (v *influenceValues) spareValues() *nav.Influence { return v.spare }

type influenceContent struct {
	InfluenceOptions
	influenceValues
	present  *nav.Influence // without the past, for a field with a half-life
	past     float64        // the share left of what the sources gave before their last change
	emitters []nav.Emitter
}

func (c *influenceContent) reset(f *Field) {
	if c.influenceValues.reset(f); c.HalfLife > 0 {
		c.present, c.past = nav.NewInfluence(f.Grid), 0
	}
}

func (c *influenceContent) task(f *Field, n int) bool {
	switch {
	case n == 0 && c.HalfLife == 0:
		c.emit(f, c.spare)
	case n > 1 || c.HalfLife == 0:
		return false
	case n == 1:
		keep, _ := c.fade(f)
		f.job.Remember(c.spare, c.shown, c.present, keep)
	case f.next.Changed || f.refresh == 0:
		c.emit(f, c.present)
	}
	return true
}

// fade returns the share of its values that the field keeps in this refresh, and what past will then be.
func (c *influenceContent) fade(f *Field) (keep, past float64) {
	if past = c.past; f.next.Changed && f.refresh != 0 {
		past = 1
	}
	keep = portable.Exp2(-f.next.Seconds / c.HalfLife)
	if past *= keep; past < forgotten {
		keep = 0
	}
	return keep, past
}

func (c *influenceContent) publish(f *Field) {
	if c.swap(); c.HalfLife > 0 {
		keep, past := c.fade(f)
		f.fading, c.past = keep > 0, past
	}
}

func (c *influenceContent) emit(f *Field, into *nav.Influence) {
	c.emitters = c.emitters[:0]
	for i := range f.next.Sources {
		src := &f.next.Sources[i]
		at := src.Place.Center
		if !src.Place.Footprint(f.Kind, f.Grid).Empty() {
			at, _ = f.Grid.NearestFree(at, 0)
		}
		if cell, ok := f.Grid.CellAt(at); ok {
			c.emitters = append(c.emitters, nav.Emitter{
				Cell: cell, Strength: cmp.Or(src.Strength, 1), Range: cmp.Or(src.Range, c.Range), Falloff: c.Falloff,
			})
		}
	}
	_ = f.job.Emit(into, c.emitters...)
}

type sumContent struct {
	influenceValues
	terms []nav.Term
}

func (c *sumContent) task(f *Field, n int) bool {
	if n == 0 {
		for i, part := range f.parts {
			c.terms[i].Map = part.upcoming()
		}
		f.job.Combine(c.spare, c.terms...)
	}
	return n == 0
}

type tensionContent struct{ influenceValues }

func (c *tensionContent) task(f *Field, n int) bool {
	if n == 0 {
		f.job.Tension(c.spare, f.parts[0].upcoming(), f.parts[1].upcoming())
	}
	return n == 0
}
