package landmark

import (
	"math"
	"math/bits"
	"slices"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav/internal/flood"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/work"
)

const (
	peak = math.MaxInt32
	// samples is about how many cells are tried as a landmark.
	samples = 1 << 14
	// What it costs, in grains, to try a cell, and to copy a cell's distance into the table.
	sampleGrains, copyGrains = 12, 1
	// cachedBanks is how many stay in a CPU's caches. Past that, each copy costs three times as much.
	cachedBanks = 1 << 20
	// calm is the calls of Refine with no edit after which covers are taken to stay where they are:
	// half a second, at one call a tick.
	calm = 30
	// mostMissed is the most edits that a rebuild keeps for checking its result. Past that it starts again.
	mostMissed = 1 << 16
)

// job is the rebuilding of one landmark after another.
//
// On a grid that is edited meanwhile it is restless. It then floods by single steps, which edits do not
// upset, and beneath covers, so that the result stays valid wherever those move.
type job struct {
	repair
	meter    work.Meter // for Build
	flood    flood.Flood[int32]
	landmark uint // its bit, while one is being rebuilt
	picks    []pick
	seeded   int          // of the picks
	missed   []graph.Edit // since the flood began

	begun         bool // Refine has worked on what is due
	flooding      bool
	restless      bool
	bare          bool // this flood goes beneath covers
	beneathCovers bool // some landmark was measured so, and is blunter than it could be
	quiet         int  // calls of Refine since the latest edit
}

// pick is the best cell so far for a group of regions.
type pick struct {
	cell       int
	remoteness float64
	samples    int32 // in the group
}

// interrupt tells the job of edits.
func (j *job) interrupt(edits []graph.Edit, underWay bool) {
	if j.flooding && !j.restless || len(j.missed) > mostMissed {
		j.abandon()
	}
	j.restless, j.quiet = j.restless || underWay, -1
	for _, edit := range edits {
		// What is measured beneath covers holds wherever they move, as long as the ground stays the same.
		if harmless := edit.Cover && j.bare && len(j.missed) == 0; edit.Shortens && j.landmark != 0 && !harmless {
			j.missed = append(j.missed, edit)
		}
	}
}

func (j *job) abandon() {
	j.steps.Finish()
	j.landmark, j.flooding, j.missed = 0, false, j.missed[:0]
}

// Drop puts all landmarks out of use, which spares their repair before a Build.
func (t *Table) Drop() { t.valid = 0 }

// Reset puts all landmarks out of use, for Refine to make anew.
func (t *Table) Reset() {
	t.job.abandon()
	t.valid, t.due, t.wear, t.job.restless, t.job.beneathCovers = 0, t.all(), 0, false, false
}

// Build makes all landmarks anew.
func (t *Table) Build() {
	t.Reset()
	t.Refine(t.job.meter.Start(work.Unlimited))
}

// Refine rebuilds the landmarks that are due until the meter runs out, and reports whether more is left.
func (t *Table) Refine(m *work.Meter) bool {
	j := &t.job
	if j.quiet = min(j.quiet+1, calm); j.quiet == calm && j.beneathCovers && t.due == 0 {
		t.due, j.restless, j.beneathCovers = t.all(), false, false
	}
	for finished := true; finished && t.due != 0; {
		finished = t.rebuild(m)
	}
	if t.due == 0 {
		t.retireWorn()
	}
	j.begun, j.restless = t.due != 0, j.restless && (t.due != 0 || j.beneathCovers)
	return t.due != 0 || j.beneathCovers && j.quiet > 0
}

// fit gives a table as many landmarks as its graph repays, if all are to be rebuilt anyway. On rough ground they
// are all that speeds a search up.
func (t *Table) fit() {
	var shift uint
	if g := t.graph; g.Rough() && g.Width*g.Height <= mostRoughCells && (!g.Hex() || !g.Plain()) {
		shift = 1
	}
	if t.due == t.all() && (t.Banks == nil || shift != t.Shift) {
		t.Banks, t.Shift = make([]Bank, len(t.graph.Tiles)<<shift), shift
		t.valid, t.due = 0, t.all()
	}
}

// rebuild works on one landmark, and reports whether it has finished with it.
func (t *Table) rebuild(m *work.Meter) bool {
	j, cells := &t.job, len(t.graph.Tiles)
	if j.landmark == 0 {
		if m.Left() <= 0 {
			return false
		}
		t.fit()
		j.landmark = t.due & -t.due
	}
	s, landmark, valid := &j.steps, bits.TrailingZeros(j.landmark), j.landmark
	if !(s.Resume(m) &&
		s.Do(func() int { j.flood.Start(t.graph, graph.BothWays, peak, false); return 0 }) &&
		s.Ranges(cells, j.flood.Clear) &&
		s.Do(func() int { return t.choose(landmark) }) &&
		s.Until(func() bool { return t.propagate(m) }) &&
		s.Do(func() int { t.valid &^= j.landmark; t.rewrites[landmark]++; return 0 }) &&
		s.Ranges(cells, func(from, to int) int {
			banks, shift := t.Banks[from<<t.Shift+landmark/BankSize:], t.Shift&1
			for i, height := range j.flood.Heights[from:to] {
				banks[i<<shift][landmark&(BankSize-1)] = height
			}
			return copyGrains * (1 + 2*min(len(t.Banks)/cachedBanks, 1)) * (to - from) << shift
		}) &&
		t.correct(&j.repair, j.missed, &valid)) && valid != 0 {
		return false
	}
	t.valid, t.due = t.valid|valid, t.due&^valid
	j.abandon()
	return true
}

// propagate floods from the picks, and reports whether that is complete.
func (t *Table) propagate(m *work.Meter) bool {
	j := &t.job
	if !j.restless {
		j.flooding = !j.flood.Run(m)
		return !j.flooding
	}
	ground := func(i int) uint8 {
		cost := t.ground(i)
		j.beneathCovers = j.beneathCovers || cost != 0
		return cost
	}
	// A group that covers alone cut off has been reached by its turn, and needs no landmark of its own.
	for ; j.flood.RunSteps(m, ground); j.seeded++ {
		if j.seeded == len(j.picks) {
			j.flooding = false
			return true
		}
		if cell := j.picks[j.seeded].cell; j.flood.Heights[cell] == 0 {
			j.flood.Seed(cell, peak)
		}
	}
	return false
}

// remoteness returns the product of cell i's distances from the first so many landmarks. Unlike the least of them,
// that is highest at the edge of the map, where a landmark lies behind the ends of most routes.
func (t *Table) remoteness(i, landmarks int) float64 {
	product := 1.0
	for k := range landmarks {
		product *= float64(peak - *t.Distance(i, k))
	}
	return product
}

// choose places a landmark in each group of regions, on the sampled cell that is most remote from the landmarks
// before it.
func (t *Table) choose(landmark int) (grains int) {
	g, j := t.graph, &t.job
	j.picks = buffer.Resize(j.picks, t.regions.Count())
	clear(j.picks)
	stride := 1 + len(g.Tiles)/samples
	for y := range g.Height {
		// Rows start at scattered columns, so that no regular pattern of walls hides a region.
		for x := int(uint32(y)*2654435761>>8) % stride; x < g.Width; x += stride {
			region := t.regions.At(x, y)
			if region < 0 {
				continue
			}
			candidate := pick{cell: g.Index(x, y)}
			candidate.remoteness = t.remoteness(candidate.cell, landmark)
			best := &j.picks[t.regions.Group(region)]
			if best.samples++; best.cell == 0 || candidate.remoteness > best.remoteness {
				best.cell, best.remoteness = candidate.cell, candidate.remoteness
			}
		}
	}
	j.picks = slices.DeleteFunc(j.picks, func(p pick) bool { return p.cell == 0 })
	for k, p := range j.picks {
		if !j.restless {
			j.flood.Seed(p.cell, peak)
		} else if p.samples > j.picks[0].samples {
			j.picks[0], j.picks[k] = p, j.picks[0] // the largest group goes first
		}
	}
	j.seeded, j.flooding, j.bare, j.missed = 0, true, j.restless, j.missed[:0]
	return sampleGrains * len(g.Tiles) / stride
}
