package plan

import (
	"cmp"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// hair is how much farther than its radius, in cells, a closure may be from a path for that to be checked.
const hair = 0.01

// edits is how a grid has changed since the tick before, whoever changed it.
type edits struct {
	grid    *nav.Grid    // nil for a kind that has none
	version uint64       // up to which the edits have been read, or are in carried
	carried []nav.Change // unread ones from before that
	changes []nav.Change

	closed           closures
	opened, repriced bool
}

// newEdits starts with all of a grid unread: Paths that exist already were planned for who knows what grid.
func newEdits(grid *nav.Grid) edits {
	if grid == nil {
		return edits{}
	}
	return edits{grid: grid, version: grid.Version(), carried: []nav.Change{{Area: everywhere(), Closed: true, Opened: true}}}
}

// everywhere returns an area that reaches far past any grid.
func everywhere() nav.Rect {
	const far = 1 << 30
	return nav.Rect{Min: nav.Cell{X: -far, Y: -far}, Max: nav.Cell{X: far, Y: far}}
}

func (d *edits) appendUnread(dst []nav.Change) []nav.Change {
	if d.grid == nil {
		return dst
	}
	return d.grid.AppendChanges(append(dst, d.carried...), d.version)
}

func (d *edits) restore(unread []nav.Change) { d.carried = unread }

// read sums up the unread edits. They stay unread until markRead, so that a panic in between loses none.
// Those on the given cells are by obstacles that are passing.
func (d *edits) read(shifted map[nav.Rect]nav.Vec) {
	d.closed.clear()
	d.changes, d.opened, d.repriced = d.appendUnread(d.changes[:0]), false, false
	for _, change := range d.changes {
		d.opened, d.repriced = d.opened || change.Opened, d.repriced || change.Repriced
		if change.Closed {
			velocity, passing := shifted[change.Area]
			d.closed.add(closure{d.boxOf(change.Area), passing, velocity})
		}
	}
	if len(d.closed.all) > 0 {
		d.closed.index(d.boxOf(d.grid.Bounds()))
	}
}

func (d *edits) boxOf(cells nav.Rect) (b box) {
	b.lo, b.hi = d.grid.Box(cells)
	return b
}

func (d *edits) markRead() {
	if d.grid != nil {
		d.version, d.carried = d.grid.Version(), nil
	}
}

// meet tells how the closures lie across the way of an agent between two points.
func (d *edits) meet(from, to nav.Vec, radius float64) meeting {
	return d.closed.meet(from, to, radius+float64(hair*d.grid.CellSize()))
}

// next returns the first point from the given one on whose stretch an agent may meet a closure.
func (d *edits) next(points []nav.Vec, first int, radius float64) int {
	return d.closed.next(points, first, radius+float64(hair*d.grid.CellSize()))
}

// damage is what edits have done to a path.
type damage struct {
	broken bool
	// Otherwise, obstacles that are passing may have crossed it: on the stretches to these points, and between.
	first, last int
}

func (d damage) crossed() bool { return !d.broken && d.last > 0 }

// damage tells whether the edits bar the part of a path that lies ahead of a walker. If it is not
// known where that is, the whole of its present stretch counts.
func (d *edits) damage(ground *nav.Ground, path *components.Path, walker nav.Vec, known bool) (found damage) {
	radius, first := path.Request.Radius, max(path.Next, 0)
	for i := d.next(path.Points, first, radius); i < len(path.Points); i = d.next(path.Points, i+1, radius) {
		from, to := path.Points[max(i-1, 0)], path.Points[i]
		m := d.meet(from, to, radius)
		if !m.found {
			continue
		}
		if link, ok := path.LinkTo(i); ok {
			_, linked := d.grid.LinkBetween(link.From, link.To)
			if !linked && !body.Squeezes(ground, link.From, link.To, radius) || !ground.LineOfSight(from, from, radius) || !ground.LineOfSight(to, to, radius) {
				return damage{broken: true}
			}
			continue
		}
		if breaksRules(ground, &path.Request, from, to) {
			return damage{broken: true}
		}
		if i == first && known {
			from = walker.OnSegment(from, to)
		}
		if ground.LineOfSight(from, to, radius) {
			continue
		}
		if !m.passing || i == 0 {
			return damage{broken: true}
		}
		found.first, found.last = cmp.Or(found.first, i), i
	}
	return found
}
