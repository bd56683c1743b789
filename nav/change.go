package nav

// Change tells what an edit did, and where. A link that is added or removed gives one at each end.
type Change struct {
	Area     Rect
	Closed   bool // a cell was blocked, or a link removed
	Opened   bool // a cell was opened, or a link added
	Repriced bool // a cost changed
}

// journal remembers the latest changes.
type journal struct {
	version uint64
	changes [256]Change
}

// Version counts the edits that have changed the grid.
func (g *Grid) Version() uint64 { return g.journal.version }

// AppendChanges appends the changes since an earlier [Grid.Version] to dst, oldest first. The grid
// remembers 256; if there were more, a single change stands for all and covers the whole grid.
func (g *Grid) AppendChanges(dst []Change, since uint64) []Change {
	const kept = uint64(len(g.journal.changes))
	if g.journal.version-since > kept {
		return append(dst, g.totalChange())
	}
	for ; since < g.journal.version; since++ {
		dst = append(dst, g.journal.changes[since%kept])
	}
	return dst
}

func (g *Grid) totalChange() Change {
	return Change{Area: g.Bounds(), Closed: true, Opened: true, Repriced: true}
}

func (g *Grid) record(change Change) {
	if change.Closed || change.Opened || change.Repriced {
		g.journal.changes[g.journal.version%uint64(len(g.journal.changes))] = change
		g.journal.version++
		g.tables.invalidate(change.Area, len(g.costs))
	}
}
