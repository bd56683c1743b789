// Package landmark gives searches a lower bound on the distance between two cells that knows about walls.
//
// The table holds several lanes. Each is a flood from one far-off cell in every region, with links taken
// both ways. What a search needs of a lane is only that it is valid: between the ends of any move or
// link its heights differ by no more than the cost. Walls and higher costs keep that true, and Repair
// restores it after other edits.
package landmark

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/region"
)

// Lanes is the number of landmarks in each region.
const Lanes = 8

const (
	allLanes = 1<<Lanes - 1
	// repairLimit is how many cells Repair raises in one lane before it leaves the lane to Refine.
	repairLimit = 256
	// wearLimit is how many edited cells make all lanes loose enough to be worth rebuilding.
	wearLimit = 512
)

// Table holds the lanes of a graph.
type Table struct {
	Heights [][Lanes]int32 // by cell

	graph   *graph.Graph
	regions *region.Map
	valid   uint // bit by lane
	due     uint // bit by lane: to be rebuilt
	wear    int
	raised  []int32
	job     job
}

// New returns a table with no valid lane.
func New(g *graph.Graph, regions *region.Map) *Table {
	return &Table{Heights: make([][Lanes]int32, len(g.Tiles)), graph: g, regions: regions}
}

// Valid reports whether searches may use a lane.
func (t *Table) Valid(lane int) bool { return t.valid>>lane&1 != 0 }

// Repair keeps each lane valid after the graph changed in the given areas, or gives it up for Refine
// where the change has shortened many routes.
func (t *Table) Repair(areas []image.Rectangle) {
	t.job.abandon()
	for _, area := range areas {
		t.wear += area.Dx() * area.Dy()
	}
	if t.wear >= wearLimit {
		t.wear, t.due = 0, allLanes
	}
	for lane := range Lanes {
		if t.Valid(lane) && !t.repairLane(lane, areas) {
			t.valid &^= 1 << lane
			t.due |= 1 << lane
		}
	}
}

func (t *Table) repairLane(lane int, areas []image.Rectangle) bool {
	t.raised = t.raised[:0]
	for _, area := range areas {
		area = area.Inset(-1).Intersect(t.graph.Bounds())
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for x := area.Min.X; x < area.Max.X; x++ {
				t.level(lane, t.graph.Index(x, y))
			}
			if len(t.raised) > repairLimit {
				return false
			}
		}
	}
	for next := 0; next < len(t.raised); next++ {
		if len(t.raised) > repairLimit {
			return false
		}
		t.level(lane, int(t.raised[next]))
	}
	return true
}

// level makes every move and link at cell i valid, by raising the lower of its ends.
func (t *Table) level(lane, i int) {
	g := t.graph
	for moves := g.Tiles[i].Moves; moves != 0; moves = moves.Rest() {
		d := moves.First()
		t.levelPair(lane, i, i+g.Step[d], g.StepCost(i, d))
	}
	for _, arc := range g.ArcsAt(i) {
		if g.Usable(arc, graph.BothWays) {
			t.levelPair(lane, i, arc.To, arc.Cost)
		}
	}
}

func (t *Table) levelPair(lane, high, low, cost int) {
	if t.Heights[high][lane] < t.Heights[low][lane] {
		high, low = low, high
	}
	if floor := t.Heights[high][lane] - int32(cost); t.Heights[low][lane] < floor {
		t.Heights[low][lane] = floor
		t.raised = append(t.raised, int32(low))
	}
}
