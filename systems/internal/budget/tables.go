package budget

import (
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// widths is how many widths of agent there are, each with its own tables.
const widths = 2 * nav.MaxRadius

// Tables keeps the grids baked for the widths of agent in use, and bakes them for new ones.
type Tables struct {
	grids body.Grids
	kinds []SavedTables // by kind; kinds that share a grid use the first one's
}

// SavedTables is what a save holds of one grid's tables.
type SavedTables struct {
	// A bit for each width, from 1 up: whether it is repaired after every edit, and whether it was baked
	// when the save was made, which the game's own searches may have done too.
	InUse, Baked uint32
	// Begun holds, by width from 1 up, the work done on tables that are not complete.
	Begun []int `json:",omitempty"`

	Hierarchies []SavedHierarchy `json:",omitempty"` // by rising width
	Indexed     bool             `json:",omitempty"`
}

// NewTables returns the tables of some grids, none of them in use yet.
func NewTables(grids body.Grids) *Tables { return &Tables{grids, make([]SavedTables, len(grids))} }

// distinct yields each grid once.
func (t *Tables) distinct(yield func(*nav.Grid, *SavedTables) bool) {
	for kind, grid := range t.grids {
		if grid != nil && slices.Index(t.grids, grid) == kind && !yield(grid, &t.kinds[kind]) {
			return
		}
	}
}

// radiusOf returns a radius of the width with the given bit.
func radiusOf(bit int, grid *nav.Grid) float64 { return (float64(bit) + 0.5) / 2 * grid.CellSize() }

// bitOf is the inverse of radiusOf.
func bitOf(radius float64, grid *nav.Grid) int {
	return min(formula.Width(radius/grid.CellSize()), widths) - 1
}

// Repair works on the tables in use after edits. It returns its work, and the number of grids still behind.
func (t *Tables) Repair(work int) (did, behind int) {
	// Each first gets enough for a small edit, so that a large one on another grid does not hold it up.
	for _, most := range [...]int{work / 8, work} {
		behind = 0
		for grid, tables := range t.distinct {
			if work == Unlimited {
				grid.Bake()
			}
			baked := true
			for bit := 0; baked && (tables.InUse|1)>>bit != 0; bit++ {
				if radius := radiusOf(bit, grid); (tables.InUse|1)>>bit&1 != 0 {
					did += grid.BakeSome(radius, max(min(most, work-did), 0))
					baked = grid.Baked(radius)
				}
			}
			if !baked {
				behind++
			}
		}
	}
	return did, behind
}

// Refine rebuilds landmarks. It returns its work, and the number of grids that have more to rebuild.
func (t *Tables) Refine(work int) (did, behind int) {
	for grid := range t.distinct {
		if !grid.Baked(0) {
			continue
		}
		done, more := grid.RefineSome(max(work-did, 0))
		if did += done; more {
			behind++
		}
	}
	return did, behind
}

// Prepare works on the tables for a radius on a kind's grid, and keeps them in use from then on. It returns
// its work and whether they are baked. With Unlimited it bakes as a search would, and counts nothing.
func (t *Tables) Prepare(kind components.Kind, radius float64, work int) (did int, baked bool) {
	grid := t.grids.Of(kind)
	if grid == nil || !(radius >= 0 && radius <= grid.MaxRadius()) {
		return 0, true // the search will say what is wrong
	}
	tables, bit := &t.kinds[slices.Index(t.grids, grid)], bitOf(radius, grid)
	switch {
	case grid.Baked(radius):
	case work == Unlimited:
		grid.Bake()
		grid.BakeSome(radius, work)
	default:
		did = grid.BakeSome(radius, max(work, 0))
	}
	if baked = grid.Baked(radius); baked {
		tables.InUse |= 1 << bit
	} else if tables.InUse>>bit&1 == 0 {
		if tables.Begun == nil {
			tables.Begun = make([]int, widths)
		}
		tables.Begun[bit] = int(min(int64(tables.Begun[bit])+int64(did), Unlimited))
	}
	return did, baked
}

// State returns what a save holds, by kind.
func (t *Tables) State() []SavedTables {
	for grid, tables := range t.distinct {
		tables.Baked, tables.Indexed = 0, grid.Index() == nav.IndexInUse || grid.Index() == nav.IndexResting
		tables.noteHierarchies(grid)
		for bit := range widths {
			if grid.Baked(radiusOf(bit, grid)) {
				tables.Baked |= 1 << bit
			}
		}
	}
	state := slices.Clone(t.kinds)
	for kind := range state {
		state[kind].Begun, state[kind].Hierarchies = slices.Clone(state[kind].Begun), slices.Clone(state[kind].Hierarchies)
	}
	return state
}

// Restore takes over a saved state for grids that are baked as far as it says.
func (t *Tables) Restore(state []SavedTables) {
	for kind, saved := range state[:min(len(state), len(t.kinds))] {
		if len(saved.Begun) != widths {
			saved.Begun = nil
		}
		saved.Hierarchies = slices.DeleteFunc(slices.Clone(saved.Hierarchies), func(h SavedHierarchy) bool { return h.Bit < 0 || h.Bit >= widths })
		t.kinds[kind] = saved
	}
}

// Load is Restore for grids that have just been loaded, and bakes them as far as they were.
func (t *Tables) Load(state []SavedTables) {
	t.Restore(state)
	for grid, tables := range t.distinct {
		if tables.Indexed {
			_ = grid.BakeIndex() // without one, routes are as cheap
		}
		for bit := range widths {
			if (tables.InUse|tables.Baked)>>bit&1 != 0 {
				grid.Bake()
				grid.BakeSome(radiusOf(bit, grid), Unlimited)
			} else if tables.Begun != nil {
				grid.BakeSome(radiusOf(bit, grid), max(tables.Begun[bit], 0))
			}
		}
		tables.loadHierarchies(grid)
	}
}
