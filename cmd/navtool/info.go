package main

import (
	"fmt"
	"iter"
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
	return c.openLevel(args[0], *opts)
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
	printRules(c.out, config)
	if level.Isometric() {
		c.out.printf("view     isometric\n")
	}
	if level.Oblique() {
		c.out.printf("view     oblique\n")
	}
	printCensus(c.out, level.Grid)
	for _, m := range level.Maps {
		c.out.printf("map      %q at %.7g, %.7g, cells %d,%d to %d,%d\n", m.Name, m.Origin.X, m.Origin.Y, m.Area.Min.X, m.Area.Min.Y, m.Area.Max.X-1, m.Area.Max.Y-1)
	}
	for _, layer := range level.Layers {
		class, note := "", ""
		if layer.Class != "" {
			class = fmt.Sprintf(" of class %q", layer.Class)
		}
		if layer.Used {
			note = ", used"
		}
		c.out.printf("layer    %q%s %s, %d items%s\n", layer.Name, class, layer.Kind, layer.Items, note)
	}
	printPoints(c.out, level)
	return nil
}

// printRules prints those that are not the default.
func printRules(out *printer, config nav.GridConfig) {
	if config.Hex != nav.Squares {
		out.printf("hex      %v, side %.7g\n", config.Hex, config.HexSide)
	}
	for _, rule := range []struct {
		holds bool
		name  string
	}{
		{config.FourWay, "four-way"}, {config.Corners != nav.KeepCorners, "corners " + config.Corners.String()},
		{config.EqualSteps, "equal-steps"}, {config.PayOnEntry, "pay-on-entry"},
	} {
		if rule.holds {
			out.printf("rule     %s\n", rule.name)
		}
	}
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
	closed, ledges := 0, 0
	for side := range grid.Fences(grid.Bounds()) {
		if closed++; !grid.Fence(side.To, side.From) {
			ledges++
		}
	}
	if closed > 0 {
		out.printf("fences   %d closed both ways, %d one way\n", (closed-ledges)/2, ledges)
	}
}

// printPoints prints a line for each point. That of an editor's object also has its waypoints and, if that is in another cell, its pivot.
func printPoints(out *printer, level *levels.Level) {
	next, stop := iter.Pull(level.Objects())
	defer stop()
	for _, point := range level.Points {
		object, isObject := next()
		for isObject && object.Name == "" && object.Class == "" {
			object, isObject = next()
		}
		out.printf("point    %q", point.Name)
		if point.Class != "" && point.Class != point.Name {
			out.printf(" of class %q", point.Class)
		}
		if point.Map != "" {
			out.printf(" in %q", point.Map)
		}
		cell, _ := level.Grid.CellAt(point.Position)
		printPlace(out, level.Grid, point.Position, cell)
		if isObject {
			if object.Cell != cell {
				out.printf("; pivot")
				printPlace(out, level.Grid, object.Pivot, object.Cell)
			}
			if waypoints := object.Waypoints(); waypoints != nil {
				out.printf("; %d waypoints", len(waypoints))
			}
		}
		out.printf("\n")
	}
}

func printPlace(out *printer, grid *nav.Grid, position nav.Vec, cell nav.Cell) {
	out.printf(" at %.7g, %.7g", position.X, position.Y)
	switch {
	case !grid.Bounds().Contains(cell):
		out.printf(", outside the grid")
	case grid.Blocked(cell):
		out.printf(", cell %d,%d, blocked", cell.X, cell.Y)
	default:
		out.printf(", cell %d,%d, region %d", cell.X, cell.Y, grid.Region(cell))
	}
}
