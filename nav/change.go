package nav

import "github.com/archenav/arche-nav/nav/internal/graph"

// Change tells what an edit did, and where. A link that is added or removed gives one at each end.
type Change struct {
	Area     Rect
	Closed   bool // a cell was blocked, a fence set or a link removed
	Opened   bool // a cell or a fence was opened, or a link added
	Repriced bool // a cost changed
}

// A journal remembers at least so many changes, and one for every so many cells of a larger grid, where
// more happens in a tick and it costs more to take everything as changed.
const leastChanges, cellsPerChange, mostChanges = 256, 64, 8192

// journal remembers the latest changes.
type journal struct {
	version uint64
	first   uint64   // the version before changes[0] was first written
	changes []Change // a ring, which grows until it is full
}

// Version counts the edits that have changed the grid.
func (g *Grid) Version() uint64 { return g.journal.version }

// AppendChanges appends the changes since an earlier [Grid.Version] to dst, oldest first. The grid
// remembers 256, and a large one up to 8,192; if there were more, a single change
// stands for all and covers the whole grid.
func (g *Grid) AppendChanges(dst []Change, since uint64) []Change {
	j := &g.journal
	kept := uint64(len(j.changes))
	if j.version-since > kept {
		return append(dst, g.totalChange())
	}
	for ; since < j.version; since++ {
		dst = append(dst, j.changes[(since-j.first)%kept])
	}
	return dst
}

func (g *Grid) totalChange() Change {
	return Change{Area: g.Bounds(), Closed: true, Opened: true, Repriced: true}
}

// record notes a change, if it is one. Its cells that now differ all lie in the given area.
func (g *Grid) record(change Change, differs Rect, edit graph.Edit) {
	if !change.Closed && !change.Opened && !change.Repriced {
		return
	}
	j := &g.journal
	if j.changes == nil {
		j.first, j.changes = j.version, make([]Change, 0, min(max(len(g.costs)/cellsPerChange, leastChanges), mostChanges))
	}
	if len(j.changes) < cap(j.changes) {
		j.changes = append(j.changes, change)
	} else {
		j.changes[(j.version-j.first)%uint64(len(j.changes))] = change
	}
	j.version++
	if change.Opened && !edit.Link {
		g.index.noteOpening(g, differs, edit.Cover)
	}
	edit.Shortens = edit.Shortens || change.Opened
	g.invalidate(differs, edit)
}
