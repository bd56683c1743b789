package obstacle

import (
	"cmp"
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
)

// State is what a save holds of a Board: the covers as they lie, which may be a tick behind the components.
type State struct {
	Views  []int        `json:",omitempty"` // the kinds that have one
	Covers []SavedCover `json:",omitempty"`
}

// SavedCover is the cells that an obstacle covers, by kind.
type SavedCover struct {
	Entity ecs.Entity
	Cells  []nav.Rect
}

// State returns the board's state.
func (b *Board) State() (state State) {
	b.forgetDropped()
	for kind := range b.Grids {
		if b.hasView(kind) {
			state.Views = append(state.Views, kind)
		}
	}
	for _, p := range b.placed {
		state.Covers = append(state.Covers, SavedCover{p.Entity, slices.Clone(p.cells)})
	}
	return state
}

// Restore puts saved covers on a board that is clear. The next Update corrects what does not fit the game.
func (b *Board) Restore(state State) {
	for kind, owner := range b.owners {
		if owner != kind && b.given[kind] != nil && slices.Contains(state.Views, kind) {
			b.split(kind)
		}
	}
	slices.SortStableFunc(state.Covers, func(a, b SavedCover) int { return cmp.Compare(a.Entity.ID(), b.Entity.ID()) })
	for _, saved := range state.Covers {
		p := placement{Item: Item{Entity: saved.Entity}, cells: b.blankCells(), stale: true}
		for kind, grid := range b.Grids {
			if grid != nil && kind < len(saved.Cells) {
				p.cells[kind] = saved.Cells[kind]
			}
			if c := b.coverOf(kind, p.cells); c.grid != nil {
				c.apply(true)
			}
		}
		b.placed = append(b.placed, p)
	}
	b.index()
}
