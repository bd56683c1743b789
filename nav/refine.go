package nav

import (
	"sync/atomic"

	"github.com/archenav/arche-nav/nav/internal/work"
)

const (
	// refineWork is the work of one [Grid.Refine]: a landmark on a map of 512×512, in about two milliseconds.
	refineWork = 1 << 15
	// searchShare is the work of searches that repays a unit of work on landmarks.
	searchShare = 4
	// What searches have not repaid is written off: a little with each call of Refine, and all after so many
	// calls with no edit.
	writeOff, calm = refineWork / 16, 30
)

// Refine does a bounded share of rebuilding the landmarks and a resting index, and reports whether more is left.
// Call it once a tick if you edit the grid; the ECS plugin does.
//
// Routes are right without it. But an edit that shortens many routes puts landmarks out of use, and many
// new walls blunt them, which makes searches up to a few times slower until they are rebuilt. If edits undo
// its work on them before [Finder.Find] and [Finder.Search] have repaid that, it slows down to what they
// do repay, until the grid has stood still for 30 calls.
func (g *Grid) Refine() bool {
	g.Bake()
	t := &g.tables
	meter, more := g.beginRefining(refineWork), true
	if t.upkeep.allows(t.landmarks.Losses(), g.Version()) {
		before := meter.Units()
		more = t.landmarks.Refine(meter)
		t.upkeep.owed.Add(searchShare * int64(meter.Units()-before))
	}
	return g.refineOthers(meter) || more
}

// RefineSome is [Grid.Refine] with a share of the given work, as for [Grid.BakeSome], and also returns the
// work that it did. It never waits for searches. It does not bake, and does nothing until the grid is baked for radius 0.
func (g *Grid) RefineSome(work int) (done int, more bool) {
	if !g.baked(1) {
		return 0, true
	}
	meter := g.beginRefining(work)
	more = g.tables.landmarks.Refine(meter)
	more = g.refineOthers(meter) || more
	return meter.Units(), more
}

// beginRefining gives a resting index up to half of some work, and returns a meter that allows the rest.
// Steady edits can keep the landmarks busy for ever, so the index cannot wait for what those leave over.
func (g *Grid) beginRefining(units int) *work.Meter {
	m := g.tables.meter.Start(units - units/2)
	g.index.quiet = min(g.index.quiet+1, indexCalm)
	g.index.refine(g, m)
	m.Allow(remainder(units, m.Units()))
	return m
}

// refineOthers refines the hierarchies and the index, and reports whether more is left.
func (g *Grid) refineOthers(m *work.Meter) (more bool) {
	for _, cs := range g.tables.inUse {
		more = cs.clusters.current.Load() && cs.clusters.table.Refine(m) || more
	}
	return g.index.refine(g, m) || more
}

// upkeep is the account of what Refine has spent on landmarks.
type upkeep struct {
	owed    atomic.Int64 // by searches, in their work
	losses  uint32       // of the landmarks, when nothing was owed
	version uint64       // of the grid at the latest call
	quiet   int          // calls since that changed
}

// allows reports whether Refine may work on the landmarks, which edits have set back so often.
func (u *upkeep) allows(losses uint32, version uint64) bool {
	if u.quiet = min(u.quiet+1, calm); version != u.version {
		u.version, u.quiet = version, 0
	}
	if u.owed.Add(-writeOff) <= 0 || u.quiet == calm {
		u.settle(losses)
	}
	return losses == u.losses
}

func (u *upkeep) settle(losses uint32) {
	u.owed.Store(0)
	u.losses = losses
}

// repay counts a search. Several goroutines may call it, and do not write while nothing is owed.
func (u *upkeep) repay(units int) {
	if u.owed.Load() > 0 {
		u.owed.Add(-int64(units))
	}
}
