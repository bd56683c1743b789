package plan

import (
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// This file is the paths that go from cell to cell: those on hexagons, and those that list every cell.

func (e *errand) listsCells() bool { return e.Request.Smoothing == components.EveryCell }

// keepsToCenters reports whether the errand's path must not bend or join another between its points.
func (s *searcher) keepsToCenters() bool { return s.errand.listsCells() || s.ground.Grid.Hex() }

// cellLine appends a route's every cell to a line, and for an agent the points by which its disc rounds corners.
func (s *searcher) cellLine(line nav.Line, route *nav.Route) nav.Line {
	grid, radius, first, links := s.ground.Grid, s.errand.Request.Radius, len(line.Points), route.Links
	line.Points = append(line.Points, grid.PointFor(route.Cells[0], radius))
	for i, corner := range route.Cells[1:] {
		if len(links) > 0 && links[0] == i {
			line.Links, links = append(line.Links, len(line.Points)-1-first), links[1:]
			line.Points = append(line.Points, grid.PointFor(corner, radius))
			continue
		}
		s.run = nav.Route{Cells: route.Cells[i : i+2]}.AppendSteps(s.run[:0])
		for k, to := range s.run[1:] {
			switch passage, via := s.ground.Passage(s.run[k], to, radius); {
			case !s.errand.Walks:
			case passage == nav.Rounding:
				line.Points = append(line.Points, via)
			case passage == nav.Squeeze:
				line.Squeezes = append(line.Squeezes, len(line.Points)-1-first)
			}
			line.Points = append(line.Points, grid.PointFor(to, radius))
		}
	}
	return line
}

// addSqueezes adds those of the line just drawn to the links from first on, as which they are crossed.
func (s *searcher) addSqueezes(points []nav.Vec, first int) {
	radius := s.errand.Request.Radius
	for _, i := range s.line.Squeezes {
		link := nav.Link{From: startCell(&s.ground, points[i], radius), To: startCell(&s.ground, points[i+1], radius)}
		link.Cost, _ = s.ground.StepCost(link.From, link.To, radius)
		s.links = append(s.links, components.PathLink{Index: i, Link: link})
	}
	slices.SortFunc(s.links[first:], func(a, b components.PathLink) int { return a.Index - b.Index })
}

// breaksRules reports whether a stretch of a path that lists every cell is a step that is no longer legal. Sight does
// not tell: a ray may graze the corner that a step must not cut.
func breaksRules(ground *nav.Ground, request *components.PathRequest, from, to nav.Vec) bool {
	if request.Smoothing != components.EveryCell {
		return false
	}
	a, b := startCell(ground, from, request.Radius), startCell(ground, to, request.Radius)
	_, legal := ground.StepCost(a, b, request.Radius)
	return a != b && !legal
}

// needsSight reports whether a request's route must end in sight of its goal.
func needsSight(request *components.PathRequest, grid *nav.Grid) bool {
	return request.InSight || (!request.Target.IsZero() || request.Nearest != 0) && obstacle.TouchNeedsSight(grid, request.Within)
}

func (p *Planner) mustSee(request *components.PathRequest) bool {
	return request.InSight || int(request.Kind) < len(p.edits) && p.edits[request.Kind].grid != nil &&
		needsSight(request, p.edits[request.Kind].grid)
}
