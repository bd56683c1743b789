package nav

import (
	"slices"
	"weak"
)

// View returns a grid that has g's cells, and differs only by covers: a gate that stops one team and
// not another. It starts with g's covers. Later ones that g gets or loses reach the view too, but the
// view's own Cover and Uncover do not reach g. Any other edit or load of either applies to both, so it
// must not overlap with any use of either. A view takes as much memory as g.
func (g *Grid) View() *Grid {
	view := g.Clone()
	view.base, view.covers, view.solid = g, slices.Clone(g.covers), g.solid.Clone()
	view.index = g.index.forView()
	g.views = slices.DeleteFunc(g.views, func(v weak.Pointer[Grid]) bool { return v.Value() == nil })
	g.views = append(g.views, weak.Make(view))
	return view
}

// andViews yields g, its views and theirs. It reports whether the loop ran to its end.
func (g *Grid) andViews(yield func(*Grid) bool) bool {
	if !yield(g) {
		return false
	}
	for _, pointer := range g.views {
		if view := pointer.Value(); view != nil && !view.andViews(yield) {
			return false
		}
	}
	return true
}

// covering yields the grids that a cover on g blocks.
func (g *Grid) covering(yield func(*Grid) bool) { g.andViews(yield) }

// sharing yields every grid that has g's cells.
func (g *Grid) sharing(yield func(*Grid) bool) {
	for g.base != nil {
		g = g.base
	}
	g.andViews(yield)
}
