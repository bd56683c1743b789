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
	flags.StringVar(&opts.Level, "level", "", "the `name` of a level in an LDtk project")
	flags.IntVar(&opts.Subdivide, "subdivide", 0, "cut each Tiled or LDtk tile into `n`×n cells")
	flags.BoolVar(&opts.InWorld, "in-world", false, "place an LDtk level where it lies in its world")
	flags.Float64Var(&opts.CellSize, "cell", 0, "the cell `size` for files that state none")
	flags.BoolVar(&opts.FourWay, "four-way", false, "forbid diagonal moves")
	flags.Func("legend", "`symbol=cost` or symbol=wall, for text, .map, CSV and PNG; may be repeated", func(entry string) error {
		split := strings.LastIndexByte(entry, '=')
		if split < 0 {
			return errors.New("expected symbol=cost or symbol=wall")
		}
		cost, err := parseCost(entry[split+1:])
		opts.Legend[entry[:split]] = cost
		return err
	})
	flags.Func("rule", "a Tiled or LDtk rule as `key=value,…`; may be repeated. Keys: "+ruleKeys, func(text string) error {
		var rule levels.Rule
		for part := range strings.SplitSeq(text, ",") {
			key, value, _ := strings.Cut(part, "=")
			if err := setRule(&rule, strings.TrimSpace(key), value); err != nil {
				return err
			}
		}
		opts.Rules = append(opts.Rules, rule)
		return nil
	})
	return opts
}

const ruleKeys = "layer, tileset, id, name, tag, property, value, shapes, cost, cost-property, open"

func setRule(rule *levels.Rule, key, value string) (err error) {
	texts := map[string]*string{
		"layer": &rule.Layer, "tileset": &rule.Tileset, "name": &rule.Name, "tag": &rule.Tag,
		"property": &rule.Property, "value": &rule.Value, "cost-property": &rule.CostProperty,
	}
	switches := map[string]*bool{"shapes": &rule.Shapes, "open": &rule.Open}
	switch {
	case switches[key] != nil && value == "":
		*switches[key] = true
	case switches[key] != nil:
		return fmt.Errorf("%s takes no value", key)
	case texts[key] != nil && value == "":
		return fmt.Errorf("%s needs a value", key)
	case texts[key] != nil:
		*texts[key] = value
	case key == "cost":
		rule.Cost, err = parseCost(value)
	case key == "id":
		id, err := strconv.Atoi(value)
		if err != nil {
			return fmt.Errorf("id %q is not a whole number", value)
		}
		rule.IDs = append(rule.IDs, id)
	default:
		return fmt.Errorf("%q is none of %s", key, ruleKeys)
	}
	return err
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

// openLevel loads a file or, if there is no file of that name, a built-in level.
func openLevel(name string, opts levels.Options) (*levels.Level, error) {
	if info, err := os.Stat(name); (errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir()) && slices.Contains(levels.BuiltinNames(), name) {
		return openBuiltin(name, opts)
	}
	level, err := levels.Load(name, opts)
	var choice *levels.ChoiceError
	if errors.As(err, &choice) {
		return nil, fmt.Errorf("%w\nPick one with -%s NAME", err, choice.What)
	}
	return level, err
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
	if widest := nav.MaxRadius * level.Grid.CellSize(); !(radius >= 0 && radius <= widest) {
		return nav.Cell{}, usagef("-radius must be from 0 to %g for this level", widest)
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
	if !inside {
		return nav.Cell{}, fmt.Errorf("point %q lies outside the grid", place)
	}
	return cell, nil
}
