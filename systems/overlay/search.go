package overlay

import (
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// search is a query, with what it did when it was last run.
type search struct {
	query nav.Query

	finder   *nav.Finder
	grid     *nav.Grid
	version  uint64 // of the grid
	fresh    bool
	route    nav.Route
	expanded []nav.Cell
	run      []nav.Cell // scratch
}

func (s *search) ask(query nav.Query) { s.query, s.fresh = query, false }

// askFor asks for a search between the ends of a path, unless that is the present one.
func (s *search) askFor(path *components.Path, grid *nav.Grid) {
	request, old := &path.Request, &s.query
	q := nav.Query{Radius: request.Radius, Algorithm: request.Algorithm, Weight: request.Weight}
	q.From, _ = grid.CellFor(path.Points[0], q.Radius)
	q.To, _ = grid.CellFor(path.Points[len(path.Points)-1], q.Radius)
	if q.From != old.From || q.To != old.To || q.Radius != old.Radius || q.Algorithm != old.Algorithm || q.Weight != old.Weight {
		s.ask(q)
	}
}

// refresh runs the query again if it or the grid has changed.
func (s *search) refresh(grid *nav.Grid) {
	if s.grid != grid {
		s.grid, s.finder, s.fresh = grid, nav.NewFinder(grid), false
	}
	if s.fresh && s.version == grid.Version() {
		return
	}
	query := s.query
	s.expanded = s.expanded[:0]
	query.Trace = func(c nav.Cell) { s.expanded = append(s.expanded, c) }
	s.route = s.finder.Search(query)
	s.version, s.fresh = grid.Version(), true
}

func (f *frame) paintExpanded(s *search) {
	for order, cell := range s.expanded {
		if i, ok := f.raster.index(cell); ok {
			f.raster.paint(i, searchRamp.at(float64(order)/float64(len(s.expanded))))
		}
	}
}

func (f *frame) drawSearch(s *search) {
	// The few nodes of a jump point search would be lost among small cells.
	const fewNodes, smallCell = 2000, 6
	if len(s.expanded) <= fewNodes && f.cellPixels < smallCell {
		for order, cell := range s.expanded {
			f.diamond(f.center(cell), 4, searchRamp.at(float64(order)/float64(len(s.expanded))))
		}
	}
	cells := s.route.Cells
	for i := 1; i < len(cells); i++ {
		switch {
		case slices.Contains(s.route.Links, i-1):
			f.line(f.center(cells[i-1]), f.center(cells[i]), 2, linkInk)
		case f.grid.Hex(): // where a run may be a zigzag
			s.run = nav.Route{Cells: cells[i-1 : i+1]}.AppendSteps(s.run[:0])
			for k, cell := range s.run[1:] {
				f.line(f.center(s.run[k]), f.center(cell), 2, textInk)
			}
		default:
			f.line(f.center(cells[i-1]), f.center(cells[i]), 2, textInk)
		}
	}
	f.panel.note(s.query.Algorithm.String(), ": ", s.route.Status.String())
	f.panel.figure("expanded", float64(len(s.expanded)), 0, "")
}
