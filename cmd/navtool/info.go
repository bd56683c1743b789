package main

import (
	"slices"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// onlyLevel parses the command line of a command that takes just a level, and loads it.
func onlyLevel(c *call) (*levels.Level, error) {
	opts := levelFlags(c.flags)
	args, err := c.parse(1, 1)
	if err != nil {
		return nil, err
	}
	return openLevel(args[0], *opts)
}

func runText(c *call) error {
	level, err := onlyLevel(c)
	if err != nil {
		return err
	}
	return level.WriteText(c.out)
}

func runInfo(c *call) error {
	level, err := onlyLevel(c)
	if err != nil {
		return err
	}
	config := level.Grid.Config()
	c.out.printf("name     %q\n", level.Name)
	c.out.printf("size     %d x %d\n", config.Width, config.Height)
	c.out.printf("cell     %g x %g\n", config.CellSize, config.CellHeight)
	c.out.printf("origin   %g, %g\n", config.Origin.X, config.Origin.Y)
	if level.Isometric() {
		c.out.printf("view     isometric\n")
	}
	printCensus(c.out, level.Grid)
	for _, layer := range level.Layers {
		note := ""
		if layer.Used {
			note = ", used"
		}
		c.out.printf("layer    %q %s, %d items%s\n", layer.Name, layer.Kind, layer.Items, note)
	}
	for _, point := range level.Points {
		printPoint(c.out, level.Grid, point)
	}
	return nil
}

func printCensus(out *printer, grid *nav.Grid) {
	var byCost [nav.MaxCost + 1]int
	byRegion, blocked, largest := map[int]int{}, 0, 0
	for y := range grid.Height() {
		for x := range grid.Width() {
			if cell := (nav.Cell{X: x, Y: y}); grid.Blocked(cell) {
				blocked++
			} else {
				byCost[grid.Cost(cell)]++
				byRegion[grid.Region(cell)]++
			}
		}
	}
	out.printf("blocked  %d\n", blocked)
	for cost, cells := range byCost {
		if cells > 0 {
			out.printf("open     %d at cost %d\n", cells, cost)
		}
	}
	for _, cells := range byRegion {
		largest = max(largest, cells)
	}
	out.printf("regions  %d, the largest of %d cells\n", grid.Regions(), largest)
	out.printf("links    %d\n", len(slices.Collect(grid.Links())))
}

func printPoint(out *printer, grid *nav.Grid, point levels.Point) {
	out.printf("point    %q", point.Name)
	if point.Class != "" && point.Class != point.Name {
		out.printf(" of class %q", point.Class)
	}
	out.printf(" at %.7g, %.7g", point.Position.X, point.Position.Y)
	switch cell, inside := grid.CellAt(point.Position); {
	case !inside:
		out.printf(", outside the grid\n")
	case grid.Blocked(cell):
		out.printf(", cell %d,%d, blocked\n", cell.X, cell.Y)
	default:
		out.printf(", cell %d,%d, region %d\n", cell.X, cell.Y, grid.Region(cell))
	}
}
