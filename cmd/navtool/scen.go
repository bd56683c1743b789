package main

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// scenarioRun is the state of running one scenario file.
type scenarioRun struct {
	*call
	file, levelName string
	opts            *levels.Options
	algorithm       nav.Algorithm

	mapName string // As the rows spell the map that is loaded.
	grid    *nav.Grid
	finder  *nav.Finder
	times   []time.Duration
	wrong   int
}

func runScen(c *call) error {
	r := &scenarioRun{call: c, opts: levelFlags(c.flags)}
	algorithmFlag(c.flags, &r.algorithm)
	interval := c.flags.Duration("progress", 2*time.Second, "how often to report progress; 0 for never")
	args, err := c.parse(1, 2)
	if err != nil {
		return err
	}
	if r.file = args[0]; len(args) == 2 {
		r.levelName = args[1]
	}
	scenarios, err := levels.LoadScenarios(r.file)
	if err != nil {
		return err
	}
	if len(scenarios) == 0 {
		return fmt.Errorf("%s has no rows", r.file)
	}
	reported := time.Now()
	for i, scenario := range scenarios {
		if err := r.check(scenario); err != nil {
			return fmt.Errorf("%s: line %d: %w", r.file, scenario.Line, err)
		}
		if *interval > 0 && time.Since(reported) >= *interval {
			c.log.printf("%d of %d rows, %d wrong\n", i+1, len(scenarios), r.wrong)
			reported = time.Now()
		}
	}
	return r.report()
}

func (r *scenarioRun) check(s levels.Scenario) error {
	if r.grid == nil || r.levelName == "" && s.Map != r.mapName {
		if err := r.loadMap(s.Map); err != nil {
			return err
		}
	}
	if s.Width != r.grid.Width() || s.Height != r.grid.Height() {
		return fmt.Errorf("the row is for a map of %d×%d, but this one is %d×%d", s.Width, s.Height, r.grid.Width(), r.grid.Height())
	}
	start := time.Now()
	route := r.finder.Search(nav.Query{From: s.From, To: s.To, Algorithm: r.algorithm})
	r.times = append(r.times, time.Since(start))
	if route.Status != nav.Found || !s.Matches(route.Cost) {
		r.wrong++
		r.out.printf("line %d: %d,%d to %d,%d: %v, cost %.4f, want %g\n",
			s.Line, s.From.X, s.From.Y, s.To.X, s.To.Y, route.Status, route.Cost, s.Length)
	}
	return nil
}

func (r *scenarioRun) loadMap(named string) (err error) {
	name := r.levelName
	if name == "" {
		if name, err = findMap(r.file, named); err != nil {
			return err
		}
	}
	level, err := r.openLevel(name, *r.opts)
	if err != nil {
		return err
	}
	r.mapName, r.grid, r.finder = named, level.Grid, nav.NewFinder(level.Grid)
	return nil
}

// findMap looks beside the scenario file: for the map that a row names, then for the file's own name less ".scen".
func findMap(file, named string) (string, error) {
	named = strings.ReplaceAll(named, `\`, "/")
	dir, stem := filepath.Dir(file), strings.TrimSuffix(file, filepath.Ext(file))
	for _, name := range []string{filepath.Join(dir, named), filepath.Join(dir, path.Base(named)), stem, stem + ".map"} {
		if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
			return name, nil
		}
	}
	return "", fmt.Errorf("the map %q is not beside the scenario file: give its path as a second argument", named)
}

func (r *scenarioRun) report() error {
	var total time.Duration
	for _, took := range r.times {
		total += took
	}
	slices.Sort(r.times)
	rows := len(r.times)
	r.out.printf("rows     %d\nwrong    %d\n", rows, r.wrong)
	r.out.printf("total    %v\nmean     %v\nmedian   %v\nslowest  %v\n", total, total/time.Duration(rows), r.times[rows/2], r.times[rows-1])
	if r.wrong > 0 {
		return fmt.Errorf("%d of %d rows are wrong", r.wrong, rows)
	}
	return nil
}
