package main

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// levelFlags declares the flags that say how to read a level.
func levelFlags(flags *flag.FlagSet) *levels.Options {
	opts := &levels.Options{Legend: levels.Legend{}}
	flags.StringVar(&opts.Layer, "layer", "", "the Tiled or LDtk `layer` on which everything blocks")
	flags.StringVar(&opts.Level, "level", "", "the `name` of an LDtk level or world, or of one map of a Tiled world")
	flags.IntVar(&opts.Subdivide, "subdivide", 0, "cut each Tiled or LDtk tile into `n`×n cells")
	flags.BoolVar(&opts.InWorld, "in-world", false, "load all levels of an LDtk project; with -level, place that where it lies in its world")
	flags.BoolVar(&opts.SideBySide, "side-by-side", false, "load a world with the gaps between its maps closed up")
	flags.Func("map", "a `name` or pattern of the maps of a world to load, or after ! to leave out; may be repeated", func(name string) error {
		opts.Maps = append(opts.Maps, name)
		return nil
	})
	flags.StringVar(&opts.Project, "project", "", "the Tiled project, as a `path` from the level's folder; by default the nearest")
	flags.Float64Var(&opts.CellSize, "cell", 0, "the cell `size` for files that state none")
	flags.BoolVar(&opts.FourWay, "four-way", false, "forbid diagonal moves")
	flags.TextVar(&opts.Corners, "corners", nav.KeepCorners, "the `rule` for diagonal steps: keep, cut (past one wall) or squeeze (between two)")
	flags.BoolVar(&opts.EqualSteps, "equal-steps", false, "a diagonal step costs the same as a straight one")
	flags.BoolVar(&opts.PayOnEntry, "pay-on-entry", false, "a step costs by the cell that it enters")
	flags.TextVar(&opts.Hex, "hex", nav.Squares, "the `layout` of hexagons for text, .map, CSV and PNG: odd-rows, even-rows, odd-columns or even-columns")
	flags.BoolVar(&opts.Index, "index", false, "bake the static index")
	flags.Func("legend", "`symbol=cost` or symbol=wall, for text, .map, CSV and PNG; may be repeated", func(entry string) error {
		split := strings.LastIndexByte(entry, '=')
		if split < 0 {
			return errors.New("expected symbol=cost or symbol=wall")
		}
		cost, err := parseCost(entry[split+1:])
		opts.Legend[entry[:split]] = cost
		return err
	})
	flags.Func("rule", "a Tiled or LDtk rule as `key=value,…`; may be repeated. Quote a value that holds a comma. Keys: "+ruleKeys, func(text string) error {
		rule, err := parseRule(text)
		opts.Rules = append(opts.Rules, rule)
		return err
	})
	return opts
}

func parseCost(text string) (int, error) {
	if strings.EqualFold(text, "wall") {
		return levels.Wall, nil
	}
	cost, err := strconv.Atoi(text)
	if err != nil || cost < 1 || cost > nav.MaxCost {
		return 0, fmt.Errorf("cost %q is neither wall nor a whole number from 1 to %d", text, nav.MaxCost)
	}
	return cost, nil
}

// openLevel loads a file and prints its warnings or, if there is no file of that name, loads a built-in level.
func (c *call) openLevel(name string, opts levels.Options) (*levels.Level, error) {
	if info, err := os.Stat(name); (errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir()) && slices.Contains(levels.BuiltinNames(), name) {
		return openBuiltin(name, opts)
	}
	level, err := levels.Load(name, opts)
	var choice *levels.ChoiceError
	if errors.As(err, &choice) {
		hint := fmt.Sprintf("Pick one with -%s NAME", choice.What)
		if choice.What == "level" && opts.Level == "" {
			hint += ", or load all with -in-world or -side-by-side"
		}
		return nil, fmt.Errorf("%w\n%s", err, hint)
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range level.Warnings {
		c.log.printf("navtool: warning: %s\n", warning)
	}
	return level, nil
}

// openBuiltin passes a built-in level through its text, so that the flags apply to it too.
func openBuiltin(name string, opts levels.Options) (*levels.Level, error) {
	level, err := levels.Builtin(name)
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	if err := level.WriteText(&text); err != nil {
		return nil, err
	}
	if level, err = levels.Parse([]byte(text.String()), opts); err == nil {
		level.Name = name
	}
	return level, err
}

// locate returns the cell for an agent at a place: "x,y", or the name of a point.
func locate(level *levels.Level, place string, radius float64) (nav.Cell, error) {
	if widest := level.Grid.MaxRadius(); !(radius >= 0 && radius <= widest) {
		return nav.Cell{}, usagef("-radius must be from 0 to %.6g for this level", widest)
	}
	first, second, _ := strings.Cut(place, ",")
	x, errX := strconv.Atoi(strings.TrimSpace(first))
	y, errY := strconv.Atoi(strings.TrimSpace(second))
	if errX == nil && errY == nil {
		return nav.Cell{X: x, Y: y}, nil
	}
	point, ok := level.Point(place)
	if !ok {
		return nav.Cell{}, fmt.Errorf(`%q is neither a cell such as 12,7 nor one of the points that "navtool info" lists`, place)
	}
	cell, inside := level.Grid.CellFor(point, radius)
	if object, ok := level.Object(place); ok && level.Grid.Blocked(cell) && !level.Grid.Blocked(object.Cell) {
		// The middle of a tall figure is in the wall behind it.
		cell, inside = level.Grid.CellFor(level.Grid.Center(object.Cell), radius)
	}
	if !inside {
		return nav.Cell{}, fmt.Errorf("point %q lies outside the grid", place)
	}
	return cell, nil
}
