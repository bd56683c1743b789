package main

import (
	"flag"
	"fmt"
	"slices"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// search is a route as the command line asks for it.
type search struct {
	query  nav.Query
	smooth bool
}

func searchFlags(flags *flag.FlagSet) *search {
	s := &search{}
	algorithmFlag(flags, &s.query.Algorithm)
	flags.Float64Var(&s.query.Radius, "radius", 0, "the agent's radius, in world units")
	flags.BoolVar(&s.query.Partial, "partial", false, "go as near as possible to a goal that cannot be reached")
	flags.BoolVar(&s.smooth, "smooth", false, "pull the route taut, giving world points")
	return s
}

func algorithmFlag(flags *flag.FlagSet, algorithm *nav.Algorithm) {
	names := []nav.Algorithm{nav.JPSPlus, nav.JPS, nav.AStar, nav.WeightedAStar, nav.Dijkstra, nav.Greedy, nav.BreadthFirst, nav.Hierarchical}
	flags.TextVar(algorithm, "algorithm", nav.Auto, fmt.Sprintf("the `name` of a search: one of %v", names))
}

// run returns the route between two places and its line, or an error if there is none.
func (s *search) run(level *levels.Level, from, to string) (route nav.Route, line nav.Line, err error) {
	query, grid := s.query, level.Grid
	if query.From, err = locate(level, from, query.Radius); err != nil {
		return route, line, err
	}
	if query.To, err = locate(level, to, query.Radius); err != nil {
		return route, line, err
	}
	finder := nav.NewFinder(grid)
	if route = finder.Search(query); route.Status != nav.Found && route.Status != nav.Partial {
		return route, line, fmt.Errorf("no route from %s to %s: %v", from, to, route.Status)
	}
	start, end := grid.PointFor(query.From, query.Radius), grid.PointFor(query.To, query.Radius)
	if s.smooth {
		return route, finder.AppendSmoothLine(line, start, end), nil
	}
	return route, finder.AppendLine(line, start, end), nil
}

func runRoute(c *call) error {
	opts, s := levelFlags(c.flags), searchFlags(c.flags)
	args, err := c.parse(3, 3)
	if err != nil {
		return err
	}
	level, err := c.openLevel(args[0], *opts)
	if err != nil {
		return err
	}
	route, line, err := s.run(level, args[1], args[2])
	if err != nil {
		return err
	}
	c.out.printf("status   %v\ncost     %.4f\n", route.Status, route.Cost)
	if s.smooth {
		for i, point := range line.Points {
			c.out.printf("point    %.7g,%.7g%s\n", point.X, point.Y, linkNote(line.Links, i))
		}
		return nil
	}
	for i, cell := range route.Cells {
		// On hexagons a run between corners is no straight line, so its cells are listed too.
		if level.Grid.Hex() && i > 0 && linkNote(route.Links, i-1) == "" {
			steps := nav.Route{Cells: route.Cells[i-1 : i+1]}.AppendSteps(nil)
			for _, step := range steps[1 : len(steps)-1] {
				c.out.printf("cell     %d,%d\n", step.X, step.Y)
			}
		}
		c.out.printf("cell     %d,%d%s\n", cell.X, cell.Y, linkNote(route.Links, i))
	}
	return nil
}

func linkNote(links []int, i int) string {
	if _, found := slices.BinarySearch(links, i); found {
		return " link"
	}
	return ""
}
