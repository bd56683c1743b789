// Package landmark is the ALT heuristic (Goldberg and Harrelson, "Computing the Shortest Path: A* Search
// Meets Graph Theory", 2005): by the triangle inequality, two cells are at least as far apart as their
// distances from a landmark differ.
//
// Each landmark is one far-off cell in every group of regions, measured with steps and links taken both ways.
// Its distances need not be exact, only valid: between the ends of any move or link they differ by no
// more than its cost. Walls and higher costs keep that true, and Repair restores it after other edits.
package landmark

import (
	"image"
	"math/bits"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/region"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// Each region has one bank of landmarks, or on rough ground two.
const (
	BankSize = 8
	Most     = 2 * BankSize
)

// Bank holds a cell's distances from some landmarks: MaxInt32 less each, as a flood writes them.
// Only differences count, so the offset and the sign do no harm. Past MaxInt32 they stay at 0.
type Bank [BankSize]int32

const (
	// mostRoughCells is the largest graph that gets two banks, which then take 270 MB.
	mostRoughCells = 1 << 22
	// repairLimit is how many cells Repair corrects for one landmark before it leaves the rest to Refine.
	repairLimit = 256
	// wearLimit is how many edited cells make all landmarks loose enough to be worth rebuilding.
	wearLimit = 512
	// relaxGrains is what it costs to check one landmark at one cell.
	relaxGrains = 60
	// checkGrains is the same for finding out whether a bank needs that.
	checkGrains = 50
)

// Table holds the distances from the landmarks of a graph.
type Table struct {
	// Banks holds those of cell i from i<<Shift on. It is nil until the first landmark is built.
	Banks []Bank
	Shift uint

	graph     *graph.Graph
	regions   *region.Map
	ground    func(i int) uint8
	valid     uint // bit by landmark
	due       uint // bit by landmark: to be rebuilt
	rewrites  [Most]uint32
	wear      int
	losses    uint32
	repair    repair
	corrected []int32
	job       job
}

// repair is how far the correction of some landmarks has got.
type repair struct {
	steps     work.Steps
	corrected [Most]int // cells, by landmark
}

// New returns a table whose landmarks are all due. Ground gives the cost that a cell has beneath any
// covers, and 0 for a wall.
func New(g *graph.Graph, regions *region.Map, ground func(i int) uint8) *Table {
	return &Table{graph: g, regions: regions, ground: ground, due: 1<<BankSize - 1}
}

// Count returns the number of landmarks in each region.
func (t *Table) Count() int { return BankSize << t.Shift }

func (t *Table) all() uint { return 1<<t.Count() - 1 }

// Of returns the banks of cell i.
func (t *Table) Of(i int) []Bank { return t.Banks[i<<(t.Shift&1) : (i+1)<<(t.Shift&1)] }

// Distance returns where the distance of cell i from a landmark is kept.
func (t *Table) Distance(i, landmark int) *int32 {
	return &t.Banks[i<<t.Shift+landmark/BankSize][landmark%BankSize]
}

// AnyValid reports whether searches may use any landmark.
func (t *Table) AnyValid() bool { return t.valid != 0 }

// Valid reports whether searches may use a landmark.
func (t *Table) Valid(landmark int) bool { return t.valid>>landmark&1 != 0 }

// Unfit returns a bit for each landmark that is not valid, or for a lasting search, is to be rebuilt.
func (t *Table) Unfit(lasting bool) uint {
	if lasting {
		return t.all()&^t.valid | t.due
	}
	return t.all() &^ t.valid
}

// Rewrites counts, by landmark, the times that its distances have begun to be replaced.
func (t *Table) Rewrites() [Most]uint32 { return t.rewrites }

// Losses counts the times that edits have made landmarks due, or undone the rebuilding of one.
func (t *Table) Losses() uint32 { return t.losses }

// Repair keeps each landmark valid after the graph has had the given edits, or gives it up for Refine
// where they have shortened many routes. It reports whether it has finished; if not, call it again with
// the same edits.
func (t *Table) Repair(edits []graph.Edit, m *work.Meter) bool {
	s := &t.repair.steps
	return s.Resume(m) &&
		s.Do(func() int { t.noteEdits(edits); return len(edits) }) &&
		t.correct(&t.repair, edits, &t.valid) &&
		s.Finish()
}

func (t *Table) noteEdits(edits []graph.Edit) {
	t.job.interrupt(edits, t.due != 0 && t.job.begun)
	for _, edit := range edits {
		if !edit.Cover || !t.job.restless {
			t.wear = min(t.wear+work.Cells(edit.Area), wearLimit)
		}
	}
	if !t.job.begun {
		t.retireWorn()
	}
}

// retireWorn makes all landmarks due if edits have worn them. That waits for any round of rebuilding
// to end, or steady edits would keep it at the first landmark.
func (t *Table) retireWorn() {
	if t.wear >= wearLimit {
		t.wear, t.due, t.losses = 0, t.all(), t.losses+1
	}
}

// correct is two links of a chain that make some landmarks valid after edits. It takes those for which
// that is too much work out of the set, and makes them due.
func (t *Table) correct(r *repair, edits []graph.Edit, landmarks *uint) bool {
	return r.steps.Do(func() int { r.corrected = [Most]int{}; return 0 }) &&
		r.steps.Bands(len(edits), func(i int) image.Rectangle {
			if !edits[i].Shortens || *landmarks == 0 {
				return image.Rectangle{}
			}
			return edits[i].Area.Inset(-1).Intersect(t.graph.Bounds())
		}, func(band image.Rectangle) (grains int) {
			grains = checkGrains * work.Cells(band) << t.Shift
			for left := *landmarks & t.broken(band); left != 0; left &= left - 1 {
				landmark := bits.TrailingZeros(left)
				grains += relaxGrains * t.correctIn(band, landmark, repairLimit-r.corrected[landmark])
				if r.corrected[landmark] += len(t.corrected); r.corrected[landmark] > repairLimit {
					*landmarks &^= 1 << landmark
					t.due, t.losses = t.due|1<<landmark, t.losses+1
				}
			}
			return grains
		})
}

// broken returns a bit for each landmark that may not be valid on the links of an area's cells, or on their moves
// to later cells. Most openings only undo a closing, and break none.
func (t *Table) broken(area image.Rectangle) (landmarks uint) {
	g, later := t.graph, graph.Dirs(0)
	for d := range graph.Anywhere {
		if g.Step[d] > 0 {
			later |= d.Set()
		}
	}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		first, end := g.Index(area.Min.X, y), g.Index(area.Max.X, y)
		if len(g.ArcsBetween(first, end)) > 0 {
			return t.all()
		}
		for i := first; i < end; i++ {
			for moves := g.MovesBy(i, graph.BothWays) & later; moves != 0; moves = moves.Rest() {
				d := moves.First()
				cost, here, there := int32(g.StepCostBy(i, d, graph.BothWays)), t.Of(i), t.Of(i+g.Step[d])
				for bank := range there {
					landmarks |= here[bank].apart(&there[bank], cost) << (bank * BankSize)
				}
			}
		}
	}
	return landmarks
}

// apart returns a bit for each landmark whose distances in two banks differ by more than a cost.
func (b *Bank) apart(other *Bank, cost int32) uint {
	over := func(k int) uint { gap := b[k] - other[k]; return uint(uint32((cost-gap)|(cost+gap)) >> 31 << k) }
	return over(0) | over(1) | over(2) | over(3) | over(4) | over(5) | over(6) | over(7)
}

// correctIn makes a landmark valid in an area and wherever that leads, but stops once more than limit
// cells are in corrected. It returns how many cells it looked at.
func (t *Table) correctIn(area image.Rectangle, landmark, limit int) (cells int) {
	t.corrected = t.corrected[:0]
	for y := area.Min.Y; y < area.Max.Y && len(t.corrected) <= limit; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			t.relax(landmark, t.graph.Index(x, y))
		}
		cells += area.Dx()
	}
	for next := 0; next < len(t.corrected) && len(t.corrected) <= limit; next++ {
		t.relax(landmark, int(t.corrected[next]))
		cells++
	}
	return cells
}

// relax makes every move and link at cell i valid, by shortening the distance of its farther end.
func (t *Table) relax(landmark, i int) {
	g := t.graph
	here, directed := t.Distance(i, landmark), g.Directed()
	for moves := g.MovesBy(i, graph.BothWays); moves != 0; moves = moves.Rest() {
		d := moves.First()
		cost := g.StepCost(i, d)
		if directed {
			cost = g.StepCostBy(i, d, graph.BothWays)
		}
		if gap := int64(*here) - int64(*t.Distance(i+g.Step[d], landmark)); max(gap, -gap) > int64(cost) {
			t.relaxPair(landmark, i, i+g.Step[d], cost)
		}
	}
	for _, arc := range g.ArcsAt(i) {
		if g.Usable(arc, graph.BothWays) {
			t.relaxPair(landmark, i, arc.To, arc.Cost)
		}
	}
}

func (t *Table) relaxPair(landmark, near, far, cost int) {
	high, low := t.Distance(near, landmark), t.Distance(far, landmark)
	if *high < *low {
		high, low, far = low, high, near
	}
	if floor := *high - int32(cost); *low < floor {
		*low = floor
		t.corrected = append(t.corrected, int32(far))
	}
}
