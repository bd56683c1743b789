// Package fields keeps distance, flee and influence maps up to date with their sources: what each
// field holds, and when it is due.
package fields

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// Source is an entity that feeds some fields.
type Source struct {
	Entity ecs.Entity
	Place  obstacle.Place
	components.FieldSource
}

// Set is the fields of one world. Add them all and call Reset. Then, in each tick, call Begin,
// Feed with the sources if Begin asks for any, Start, Advance and Publish.
type Set struct {
	pool   *pool.Pool
	dt     float64
	fields []*Field // as added
	byBit  [64]*Field
	quota  int // refreshes a tick that keep every field to its interval

	tick         int
	due          components.FieldID
	held         components.FieldID
	batch        []*Field
	share        int // of the work, for each field of the batch
	alone        bool
	advanceBatch pool.Job
}

// NewSet returns an empty set, for ticks of dt seconds.
func NewSet(workers *pool.Pool, dt float64) *Set {
	s := &Set{pool: workers, dt: dt}
	s.advanceBatch = func(_, lo, hi int) {
		for _, f := range s.batch[lo:hi] {
			f.advance(s.share)
		}
	}
	return s
}

// Add adds a field whose ID is a single bit that no other has. Its parts must have been added.
func (s *Set) Add(f *Field) {
	s.byBit[bits.TrailingZeros64(uint64(f.ID))] = f
	s.fields = append(s.fields, f)
	f.family = f.ID
	for _, part := range f.parts {
		f.family |= part.family
	}
	for _, other := range s.fields {
		if other.ID&f.family != 0 {
			other.family = f.family
		}
	}
	rate := 0.0
	for _, f := range s.fields {
		if f.depth == 0 {
			rate += 1 / float64(f.interval)
		}
	}
	s.quota = int(math.Ceil(rate - 1e-9))
}

// All returns the fields in the order of their adding.
func (s *Set) All() []*Field { return s.fields }

// Find returns a field, or nil.
func (s *Set) Find(id components.FieldID) *Field {
	if bits.OnesCount64(uint64(id)) != 1 {
		return nil
	}
	return s.byBit[bits.TrailingZeros64(uint64(id))]
}

// Reset empties all fields, to be built on the next tick.
func (s *Set) Reset(grids body.Grids) {
	for _, f := range s.fields {
		f.reset(grids.Of(f.Kind))
	}
	s.held = 0
}

func (f *Field) reset(grid *nav.Grid) {
	f.Grid, f.sources, f.refresh, f.fading, f.next = grid, f.sources[:0], 0, false, Refresh{}
	f.content.reset(f)
}

// Regrid moves the fields of each kind that has got a view of its grid there, and builds them anew at once.
func (s *Set) Regrid(grids body.Grids) {
	moved := Set{tick: s.tick}
	for _, f := range s.fields {
		if f.Grid != grids.Of(f.Kind) {
			moved.fields = append(moved.fields, f)
		}
	}
	state, fading := moved.State()
	moved.Reset(grids)
	moved.Restore(state, fading)
}

// Begin starts a tick in which followers flee the given fields. It returns the fields whose interval
// has passed and whose family is not being refreshed, which need their sources.
func (s *Set) Begin(fled components.FieldID) components.FieldID {
	s.tick++
	s.batch, s.due = s.batch[:0], 0
	busy := s.in(running) | s.in(complete)
	for _, f := range s.fields {
		f.fled = fled&f.ID != 0
		if f.depth == 0 && f.family&busy == 0 && (f.missing() || s.tick-f.refresh >= f.interval) {
			s.due |= f.ID
			f.gathered, f.now = f.gathered[:0], 0
			s.batch = append(s.batch, f)
		}
	}
	return s.due
}

// Feed gives a source to those of its fields that are due. One off the grid or with a bad number is ignored.
func (s *Set) Feed(src *Source) {
	if !formula.Finite(src.Start) || !formula.Finite(src.Strength) || !formula.Finite(src.Range) || src.Range < 0 {
		return
	}
	for feeds := uint64(src.Fields & s.due); feeds != 0; feeds &= feeds - 1 {
		f := s.byBit[bits.TrailingZeros64(feeds)]
		if cell, ok := f.Grid.CellFor(src.Place.Center, f.radius()); ok {
			f.gathered = append(f.gathered, *src)
			if src.Place.Footprint(f.Kind, f.Grid).Empty() {
				f.gathered[len(f.gathered)-1].Place = obstacle.PointAt(src.Place.Center) // with no size that a save could not hold
			}
			f.now.Add(src.Entity, cell, src.Start, src.Strength, src.Range)
		}
	}
}

// in returns the fields whose refresh is in a phase.
func (s *Set) in(phase phase) (ids components.FieldID) {
	for _, f := range s.fields {
		if f.next.Phase == phase {
			ids |= f.ID
		}
	}
	return ids
}

// Hold keeps the values of a field as they are, for a search that reads them over several ticks. It ends any
// earlier hold; 0 is no field.
func (s *Set) Hold(id components.FieldID) { s.held = id }

// Overdue reports whether a field has a refresh that only a hold has kept from showing. It must not be
// held again until that has shown.
func (s *Set) Overdue(id components.FieldID) bool {
	f := s.Find(id)
	return f != nil && f.family&s.in(running) == 0 && f.family&s.in(complete) != 0
}

// Report tells what Advance did.
type Report struct {
	Work int
	// Behind says that more work would have got further.
	Behind bool
}

// Start begins to refresh the fields whose turn it is, and reports whether any is being refreshed.
func (s *Set) Start() bool {
	s.pickSourced()
	s.beginBatch()
	return s.in(running) != 0
}

// SuitsOneWorker reports whether Advance needs no tables baked, and would keep few other workers busy.
func (s *Set) SuitsOneWorker() bool {
	return bits.OnesCount64(uint64(s.in(running))) <= max(1, 4/s.pool.Workers()) && !slices.ContainsFunc(s.fields, func(f *Field) bool {
		return f.next.Phase == running && !f.Grid.Baked(f.radius())
	})
}

// Advance shares about so much work among all fields that are being refreshed. Those that have never been built are
// built whatever that takes, and count no work. Alone, it does without the pool.
func (s *Set) Advance(tables *budget.Tables, work int, alone bool) (report Report) {
	loading := slices.ContainsFunc(s.batch, func(f *Field) bool { return f.refresh == 0 })
	if s.alone = alone; loading {
		work = budget.Unlimited
	} else if work != budget.Unlimited {
		work = int(min(int64(work), s.pace()))
	}
	for report.Work < work && s.in(running) != 0 {
		s.batch = s.batch[:0]
		for _, f := range s.fields {
			if f.runnable() {
				s.batch = append(s.batch, f)
			}
		}
		did := s.advance(tables, work, report.Work)
		if !loading {
			report.Work += did
		}
	}
	report.Behind = s.in(running) != 0
	return report
}

// pace returns the work for a tick with which each refresh takes half its interval, going by the one before. All at
// once, a large one would make a long frame among short ones.
func (s *Set) pace() (work int64) {
	for _, f := range s.fields {
		if f.next.Phase == running {
			work += 2 * int64(max(f.took, f.next.Work)) / int64(max(f.interval, 1))
		}
	}
	return max(work, 2*budget.Slice)
}

// Publish shows the refreshes that are complete, and returns their number and that of the others.
func (s *Set) Publish() (refreshed, unfinished int) {
	waiting := s.in(running) | s.held
	for _, f := range s.fields {
		if f.next.Phase == complete && f.family&waiting == 0 {
			f.publish()
			refreshed++
		} else if f.next.Phase != idle {
			unfinished++
		}
	}
	return refreshed, unfinished
}

// advance gives the fields of the batch equal shares of what is left of the work, so that a long refresh
// does not hold up a short one. It returns what they did.
func (s *Set) advance(tables *budget.Tables, work, spent int) (did int) {
	if s.share = work; work != budget.Unlimited {
		s.share = max((work-spent)/len(s.batch), 1)
	}
	s.batch = slices.DeleteFunc(s.batch, func(f *Field) bool {
		baking, baked := tables.Prepare(f.Kind, f.radius(), s.share)
		did += baking
		return !baked || baking > 0 // that was its share
	})
	for _, f := range s.batch {
		did -= f.next.Work
	}
	if s.alone {
		s.advanceBatch(0, 0, len(s.batch))
	} else {
		s.pool.Run(len(s.batch), 1, s.advanceBatch)
	}
	for _, f := range s.batch {
		did += f.next.Work
	}
	return did
}

// pickSourced leaves in the batch the changed fields whose turn it is: the longest overdue.
func (s *Set) pickSourced() {
	s.batch = slices.DeleteFunc(s.batch, func(f *Field) bool { return !f.changed() && !f.fading && !f.missing() })
	slices.SortStableFunc(s.batch, func(a, b *Field) int {
		return cmp.Compare(a.refresh+a.interval, b.refresh+b.interval)
	})
	turns, picked := s.quota, s.batch[:0]
	for _, f := range s.fields {
		if f.interval == 1 {
			turns-- // its share of the quota, which it never has to wait for
		}
	}
	for _, f := range s.batch {
		if f.missing() || f.interval == 1 {
			picked = append(picked, f)
		} else if turns > 0 {
			picked = append(picked, f)
			turns--
		}
	}
	s.batch = picked
}

// beginBatch begins to refresh the fields of the batch, and the combinations that are made of them.
func (s *Set) beginBatch() {
	var begun components.FieldID
	for _, f := range s.batch {
		ticks := f.interval // a field that had come to rest starts to fade only now
		if f.fading && f.refresh != 0 {
			ticks = s.tick - f.refresh
		}
		sources := f.gathered
		f.gathered, begun = f.next.Sources, begun|f.ID
		f.begin(Refresh{Tick: s.tick, Seconds: float64(ticks) * s.dt, Sources: sources, Digest: f.now, Changed: f.changed(), Fled: f.fled})
	}
	for _, f := range s.fields {
		if slices.ContainsFunc(f.parts, func(part *Field) bool { return part.ID&begun != 0 }) {
			begun |= f.ID
			f.begin(Refresh{Tick: s.tick})
		}
	}
}
