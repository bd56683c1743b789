package obstacle

import (
	"slices"
	"sort"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// Item is an entity with an Obstacle.
type Item struct {
	Entity ecs.Entity
	Place  Place
	// Velocity is set by a Tracker, for one that is on its way somewhere.
	Velocity nav.Vec `json:"-"`
}

// Board is the grids of one world, and the cells that obstacles cover on them.
//
// Kinds that were given one grid share it, until an obstacle stops one and not another. The lowest kind
// then keeps the grid, and the other gets a view of it.
type Board struct {
	// Grids holds the grid in use for each kind.
	Grids body.Grids
	// Shifted holds the cells to which the latest Update has moved an obstacle from beside them, and its Velocity.
	Shifted map[nav.Rect]nav.Vec

	given  body.Grids
	owners []int // by kind: the lowest kind that was given the same grid
	loads  []int // by kind: its grid's Loads at the latest Update

	placed, spare []placement // in order of ID
	lifted        []cover     // to take off once all new covers are down, so that no cell opens in passing
	free          [][]nav.Rect
	moved         []nav.Rect // scratch, by kind
	has           []uint64   // a bit for each ID that is placed
}

// placement is where an obstacle lies. An entity that takes over a dead one's ID simply moves it.
type placement struct {
	Item
	cells []nav.Rect // by kind
	stale bool       // cells may not be those of Place
}

// cover is some cells to block on a grid, or with undo, to open on a view where its base has them blocked.
type cover struct {
	grid  *nav.Grid
	cells nav.Rect
	undo  bool
}

func (c cover) apply(on bool) {
	if on != c.undo {
		c.grid.Cover(c.cells)
	} else {
		c.grid.Uncover(c.cells)
	}
}

// SetGrid lifts all obstacles, and gives a kind a grid.
func (b *Board) SetGrid(kind components.Kind, grid *nav.Grid) {
	b.Clear()
	for int(kind) >= len(b.given) {
		b.given = append(b.given, nil)
	}
	b.given[kind], b.free = grid, nil
	b.Clear()
}

// Clear lifts all obstacles, and drops the views that they called for.
func (b *Board) Clear() {
	b.Update(nil)
	b.Grids, b.owners, b.loads = slices.Clone(b.given), make([]int, len(b.given)), make([]int, len(b.given))
	for kind, grid := range b.given {
		if b.owners[kind] = slices.Index(b.given, grid); grid != nil {
			b.loads[kind] = grid.Loads()
		}
	}
}

// Given returns the grids that the game gave.
func (b *Board) Given() body.Grids { return b.given }

// Footprint returns the cells that an entity covers on the grid of a kind, as of the latest Update.
// Workers may call it.
func (b *Board) Footprint(entity ecs.Entity, kind components.Kind) nav.Rect {
	if id := entity.ID(); int(id/64) >= len(b.has) || b.has[id/64]>>(id%64)&1 == 0 {
		return nav.Rect{}
	}
	i := sort.Search(len(b.placed), func(i int) bool { return b.placed[i].Entity.ID() >= entity.ID() })
	if i == len(b.placed) || b.placed[i].Entity != entity || int(kind) >= len(b.placed[i].cells) {
		return nav.Rect{}
	}
	return b.placed[i].cells[kind]
}

// EachFootprint calls a function with the cells that each obstacle covers on the grid of a kind.
func (b *Board) EachFootprint(kind components.Kind, call func(nav.Rect)) {
	for i := range b.placed {
		if cells := b.placed[i].cells; int(kind) < len(cells) {
			call(cells[kind])
		}
	}
}

func (b *Board) hasView(kind int) bool { return b.Grids[kind] != b.given[kind] }

// Split makes the views that some obstacles call for, and reports whether Grids has changed.
func (b *Board) Split(items []Item) (changed bool) {
	for kind, owner := range b.owners {
		if owner == kind || b.given[kind] == nil || b.hasView(kind) {
			continue
		}
		differs := func(item Item) bool {
			except := item.Place.Obstacle.Except
			return except.Has(components.Kind(kind)) != except.Has(components.Kind(owner))
		}
		if slices.ContainsFunc(items, differs) {
			b.split(kind)
			changed = true
		}
	}
	return changed
}

func (b *Board) split(kind int) {
	b.forgetDropped()
	b.Grids = slices.Clone(b.Grids)
	b.Grids[kind] = b.given[kind].View()
}

// Update covers the footprints of the items, which are in order of ID, and lifts those of all others.
// Split must have seen them.
func (b *Board) Update(items []Item) {
	b.forgetDropped()
	clear(b.Shifted)
	old, placed := b.placed, b.spare[:0]
	for _, item := range items {
		for ; len(old) > 0 && old[0].Entity.ID() < item.Entity.ID(); old = old[1:] {
			b.remove(&old[0])
		}
		p := placement{stale: true}
		if len(old) > 0 && old[0].Entity.ID() == item.Entity.ID() {
			p, old = old[0], old[1:]
		} else {
			p.cells = b.blankCells()
		}
		p.stale = p.stale || p.Place != item.Place
		if p.Item = item; p.stale {
			b.move(&p)
		}
		placed = append(placed, p)
	}
	for i := range old {
		b.remove(&old[i])
	}
	b.placed, b.spare = placed, b.placed
	b.index()
	// On a view, what undoes a cover of its base goes first, so that no count falls below zero.
	for _, c := range slices.Backward(b.lifted) {
		c.apply(false)
	}
	clear(b.lifted)
	b.lifted = b.lifted[:0]
}

// index fills has.
func (b *Board) index() {
	clear(b.has)
	for i := range b.placed {
		id := b.placed[i].Entity.ID()
		b.has = buffer.Extend(b.has, int(id/64)+1)
		b.has[id/64] |= 1 << (id % 64)
	}
}

// forgetDropped notes that a grid which has been loaded anew has lost its covers.
func (b *Board) forgetDropped() {
	dropped := func(kind int) bool { return b.given[kind] != nil && b.given[kind].Loads() != b.loads[kind] }
	for kind := range b.loads {
		if !dropped(kind) {
			continue
		}
		for i := range b.placed {
			b.placed[i].cells[kind], b.placed[i].stale = nav.Rect{}, true
		}
		b.loads[kind] = b.given[kind].Loads()
	}
}

func (b *Board) blankCells() (cells []nav.Rect) {
	if last := len(b.free) - 1; last >= 0 {
		cells, b.free = b.free[last], b.free[:last]
		clear(cells)
	}
	return buffer.Extend(cells, len(b.Grids))
}

func (b *Board) move(p *placement) {
	b.moved = buffer.Resize(b.moved, len(b.Grids))
	cells := b.moved
	for kind, grid := range b.Grids {
		if cells[kind] = (nav.Rect{}); grid != nil {
			cells[kind] = p.Place.Footprint(components.Kind(kind), grid)
		}
	}
	if p.stale = false; slices.Equal(cells, p.cells) {
		return
	}
	for kind := range cells {
		if was, now := b.coverOf(kind, p.cells), b.coverOf(kind, cells); was != now {
			if now.grid != nil {
				now.apply(true)
			}
			b.lift(was)
			b.noteShift(was.cells, now.cells, p.Velocity)
		}
	}
	copy(p.cells, cells)
}

func (b *Board) noteShift(from, to nav.Rect, velocity nav.Vec) {
	if from.Empty() || to.Empty() || from.Min.X > to.Max.X || to.Min.X > from.Max.X || from.Min.Y > to.Max.Y || to.Min.Y > from.Max.Y {
		return
	}
	if b.Shifted == nil {
		b.Shifted = map[nav.Rect]nav.Vec{}
	}
	b.Shifted[to] = velocity
}

func (b *Board) remove(p *placement) {
	for kind := range p.cells {
		b.lift(b.coverOf(kind, p.cells))
	}
	b.free = append(b.free, p.cells)
}

func (b *Board) lift(c cover) {
	if c.grid != nil {
		b.lifted = append(b.lifted, c)
	}
}

// coverOf returns what a kind's grid needs, beyond what it has from its owner's, to show a footprint.
// It has no grid if that is nothing.
func (b *Board) coverOf(kind int, cells []nav.Rect) cover {
	own, owners := cells[kind], cells[b.owners[kind]]
	switch {
	case !own.Empty() && (b.owners[kind] == kind || b.hasView(kind) && owners.Empty()):
		return cover{b.Grids[kind], own, false}
	case own.Empty() && b.hasView(kind) && !owners.Empty():
		return cover{b.Grids[kind], owners, true}
	}
	return cover{}
}
