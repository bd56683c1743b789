package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/cmd/navtool/internal/bench"
)

func runBench(c *call) error {
	var options bench.Options
	known := strings.Join(bench.Parts(), ",")
	c.flags.BoolVar(&options.Quick, "quick", false, "use small sizes: checks that all works, but its figures mean little")
	c.flags.Func("only", "the `parts` to run, of "+known, func(list string) error {
		options.Parts = strings.Split(list, ",")
		for _, name := range options.Parts {
			if !slices.Contains(bench.Parts(), name) {
				return fmt.Errorf("no part is called %q: use some of %s", name, known)
			}
		}
		return nil
	})
	args, err := c.parse(0, 1)
	if err != nil {
		return err
	}
	if len(args) == 0 {
		options.Maps, err = bench.Builtin()
	} else {
		options.Maps, err = bench.Folder(args[0])
	}
	if err != nil {
		return err
	}
	return bench.Run(c.out, options)
}
