package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/cmd/navtool/internal/bench"
	"github.com/archenav/arche-nav/nav"
)

func runBench(c *call) error {
	var options bench.Options
	c.flags.BoolVar(&options.Quick, "quick", false, "use small sizes: checks that all works, but its figures mean little")
	pick := func(flag, noun string, names []string, picked *[]string) {
		known := strings.Join(names, ",")
		c.flags.Func(flag, "the `"+noun+"s` to run, of "+known, func(list string) error {
			*picked = strings.Split(list, ",")
			for _, name := range *picked {
				if !slices.Contains(names, name) {
					return fmt.Errorf("no %s is called %q: use some of %s", noun, name, known)
				}
			}
			return nil
		})
	}
	pick("only", "part", bench.Parts(), &options.Parts)
	pick("scene", "scene", bench.Scenes(), &options.Scenes)
	c.flags.Func("side", "the `sides` of the maps of the part frames, in cells (default 512,1024,2048)", func(list string) error {
		for text := range strings.SplitSeq(list, ",") {
			side, err := strconv.Atoi(text)
			if err != nil || side < bench.MinSide || side > nav.MaxCells/side {
				return fmt.Errorf("%q is no side from %d to %.0f", text, bench.MinSide, math.Sqrt(nav.MaxCells))
			}
			options.Sides = append(options.Sides, side)
		}
		return nil
	})
	c.flags.Func("trips", "search a sample of at most this `number` of routes on each map", func(text string) (err error) {
		if options.Trips, err = strconv.Atoi(text); err != nil || options.Trips < 1 {
			return fmt.Errorf("%q is no number from 1 up", text)
		}
		return nil
	})
	args, err := c.parse(0, math.MaxInt)
	if err != nil {
		return err
	}
	if len(options.Parts) == 0 && len(options.Scenes) > 0 {
		options.Parts = []string{"frames", "crowds"}
	}
	if len(args) == 0 {
		if options.Maps, err = bench.Builtin(); err != nil {
			return err
		}
	}
	for _, path := range args {
		if err := options.Add(path); err != nil {
			return err
		}
	}
	return bench.Run(c.out, options)
}
