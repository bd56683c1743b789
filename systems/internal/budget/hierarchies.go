package budget

import (
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// SavedHierarchy is what a save holds of the hierarchy of one grid and width.
type SavedHierarchy struct {
	Bit   int  // as in SavedTables
	InUse bool `json:",omitempty"` // by the plugin, and not only by the game's own searches
	Baked bool `json:",omitempty"`
	Begun int  `json:",omitempty"` // the work done since it last was
}

// UseHierarchy keeps the hierarchy for a radius on a kind's grid in repair from now on. With now, it also bakes it.
func (t *Tables) UseHierarchy(kind components.Kind, radius float64, now bool) {
	grid := t.grids.Of(kind)
	if grid == nil || !(radius >= 0 && radius <= grid.MaxRadius()) {
		return
	}
	t.kinds[slices.Index(t.grids, grid)].hierarchy(bitOf(radius, grid)).InUse = true
	if now {
		grid.BakeHierarchy(radius, Unlimited)
	}
}

func (s *SavedTables) hierarchy(bit int) *SavedHierarchy {
	k, found := slices.BinarySearchFunc(s.Hierarchies, bit, func(h SavedHierarchy, bit int) int { return h.Bit - bit })
	if !found {
		s.Hierarchies = slices.Insert(s.Hierarchies, k, SavedHierarchy{Bit: bit})
	}
	return &s.Hierarchies[k]
}

// RepairHierarchies works on those in use, given the work of the grids' stage and what Repair took of it. It
// returns its own work, and how many are still behind.
//
// Searches go on without them, so they get half of what is left. In a tick with edits they get a quarter: that
// keeps up with a door, and wastes little where obstacles move all over the map.
func (t *Tables) RepairHierarchies(work, repaired int) (did, behind int) {
	if work = (work - repaired) / 2; repaired > 0 {
		work /= 2
	}
	work = max(work, Slice)
	for grid, tables := range t.distinct {
		for k := range tables.Hierarchies {
			h := &tables.Hierarchies[k]
			radius, done := radiusOf(h.Bit, grid), 0
			if h.InUse && grid.Baked(radius) {
				done = grid.BakeHierarchy(radius, max(work-did, 0))
			}
			if did += done; grid.HierarchyBaked(radius) {
				h.Begun = 0
			} else if h.InUse {
				h.Begun, behind = int(min(int64(h.Begun)+int64(done), Unlimited)), behind+1
			}
		}
	}
	return did, behind
}

func (s *SavedTables) noteHierarchies(grid *nav.Grid) {
	for k := range s.Hierarchies {
		s.Hierarchies[k].Baked = false
	}
	for bit := range widths {
		if grid.HierarchyBaked(radiusOf(bit, grid)) {
			s.hierarchy(bit).Baked = true
		}
	}
}

func (s *SavedTables) loadHierarchies(grid *nav.Grid) {
	for _, h := range s.Hierarchies {
		if radius := radiusOf(h.Bit, grid); h.Baked {
			grid.BakeHierarchy(radius, Unlimited)
		} else if grid.Baked(radius) {
			grid.BakeHierarchy(radius, max(h.Begun, 0))
		}
	}
}
