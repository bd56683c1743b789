package nav

import (
	"fmt"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// SetBlocked makes a cell a wall, or opens it. A cell outside the grid is an error.
func (g *Grid) SetBlocked(c Cell, blocked bool) error {
	if err := g.checkCell(c); err != nil {
		return err
	}
	return g.SetBlockedRect(c.rect(), blocked)
}

// SetBlockedRect is [Grid.SetBlocked] for a rectangle, which must lie within the grid.
func (g *Grid) SetBlockedRect(r Rect, blocked bool) error {
	if err := g.checkRect(r); err != nil {
		return err
	}
	for g := range g.sharing {
		unseen := false // a wall opens beneath a cover, which only the landmarks need to know
		g.editWalls(r, graph.Edit{}, func(c Cell) {
			unseen = unseen || !blocked && g.covered(c) && g.Wall(c)
			g.walls.Set(c.X, c.Y, blocked)
		})
		if unseen {
			g.invalidate(r, graph.Edit{Shortens: true})
		}
	}
	return nil
}

// SetCost sets the cost of a cell, from 1 to [MaxCost]. A step costs its length times the mean of its
// two cells' costs, unless [GridConfig.PayOnEntry] is set. After an error the grid is as it was.
func (g *Grid) SetCost(c Cell, cost int) error {
	if err := g.checkCell(c); err != nil {
		return err
	}
	return g.SetCostRect(c.rect(), cost)
}

// SetCostRect is [Grid.SetCost] for a rectangle, which must lie within the grid.
func (g *Grid) SetCostRect(r Rect, cost int) error {
	if cost < 1 || cost > MaxCost {
		return fmt.Errorf("nav: cost %d must be from 1 to %d; use SetBlocked for a wall", cost, MaxCost)
	}
	if err := g.checkRect(r); err != nil {
		return err
	}
	for g := range g.sharing {
		change, cheaper := Change{Area: r}, false
		for c := range r.cells {
			if old := &g.costs[g.offset(c)]; *old != uint8(cost) {
				cheaper = cheaper || uint8(cost) < *old
				*old, change.Repriced, g.dearest = uint8(cost), true, max(g.dearest, uint8(cost))
			}
		}
		g.record(change, r, graph.Edit{Shortens: cheaper})
	}
	return nil
}

// Cover blocks the cells of r that lie in the grid until a matching [Grid.Uncover]. Covers may overlap
// each other and walls, and leave what is beneath them as it is: they suit doors and buildings.
// They are not saved with the grid, and a load drops them: see [Grid.Loads].
func (g *Grid) Cover(r Rect) {
	for g := range g.covering {
		if g.covers == nil {
			g.covers = make([]uint32, len(g.costs))
		}
		g.editWalls(r.Intersect(g.Bounds()), graph.Edit{Cover: true}, func(c Cell) { g.covers[g.offset(c)]++ })
	}
}

// Uncover takes one cover off each cell of r that has any.
func (g *Grid) Uncover(r Rect) {
	for g := range g.covering {
		g.editWalls(r.Intersect(g.Bounds()), graph.Edit{Cover: true}, func(c Cell) {
			if g.covered(c) {
				g.covers[g.offset(c)]--
			}
		})
	}
}

func (g *Grid) covered(c Cell) bool { return g.covers != nil && g.covers[g.offset(c)] > 0 }

func (g *Grid) editWalls(r Rect, kind graph.Edit, edit func(Cell)) {
	change, differs := Change{Area: r}, Rect{Min: r.Max, Max: r.Min}
	for c := range r.cells {
		edit(c)
		if solid := g.walls.Get(c.X, c.Y) || g.covered(c); solid != g.Blocked(c) {
			g.solid.Set(c.X, c.Y, solid)
			change.Closed, change.Opened = change.Closed || solid, change.Opened || !solid
			differs = Rect{Cell{min(differs.Min.X, c.X), min(differs.Min.Y, c.Y)}, Cell{max(differs.Max.X, c.X+1), c.Y + 1}}
		}
	}
	g.record(change, differs, kind)
}

func (g *Grid) checkCell(c Cell) error {
	if !g.contains(c) {
		return fmt.Errorf("nav: cell %v lies outside the %d×%d grid", c, g.Width(), g.Height())
	}
	return nil
}

func (g *Grid) checkRect(r Rect) error {
	switch {
	case r.Min.X > r.Max.X || r.Min.Y > r.Max.Y:
		return fmt.Errorf("nav: rectangle from %v to %v has its corners the wrong way round", r.Min, r.Max)
	case !r.Empty() && r.Intersect(g.Bounds()) != r:
		return fmt.Errorf("nav: rectangle from %v to %v reaches outside the %d×%d grid", r.Min, r.Max, g.Width(), g.Height())
	}
	return nil
}
