package fields

import (
	"slices"

	"github.com/archenav/arche-nav/systems/internal/body"
)

// Refresh is a refresh of a field that has begun and does not show yet: all that it depends on, and how
// far it has got.
type Refresh struct {
	Phase   phase
	Tick    int
	Work    int
	Seconds float64  // by which the field fades
	Sources []Source `json:",omitempty"`
	Digest  body.Digest
	Changed bool `json:",omitempty"` // the sources or the grid, since the refresh before
	Fled    bool `json:",omitempty"`
	Edited  bool `json:",omitempty"` // the grid, between Tick and a load
	version uint64
}

type phase uint8

const (
	idle phase = iota
	running
	complete
)

// begin starts a refresh.
func (f *Field) begin(next Refresh) {
	next.Phase, next.Work, next.version = running, 0, f.Grid.Version()
	f.next, f.tasks = next, 0
}

// runnable reports whether the refresh has work to do, and all that it needs of the field's parts.
func (f *Field) runnable() bool {
	return f.next.Phase == running && !slices.ContainsFunc(f.parts, func(part *Field) bool { return part.next.Phase == running })
}

// advance does about so much work on the refresh, whose tables must be baked.
func (f *Field) advance(work int) {
	for f.next.Phase == running && work > 0 {
		if f.tasks > 0 {
			did, done := f.job.Run(work)
			if f.next.Work, work = f.next.Work+did, work-did; !done {
				return
			}
		}
		if !f.content.task(f, f.tasks) {
			f.next.Phase = complete
		}
		f.tasks++
	}
}

// publish shows a refresh that is complete.
func (f *Field) publish() {
	f.content.publish(f)
	next := f.next
	f.next = Refresh{Sources: f.sources[:0]}
	f.sources, f.was, f.refresh = next.Sources, next.Digest, next.Tick
	f.version, f.wasEdited, f.took = next.version, next.Edited, next.Work
}
