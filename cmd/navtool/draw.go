package main

import (
	"bytes"
	"errors"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"strings"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

func runDraw(c *call) error {
	opts, s := levelFlags(c.flags), searchFlags(c.flags)
	from := c.flags.String("from", "", "the `place` where a route starts")
	to := c.flags.String("to", "", "the `place` where it ends")
	scale := c.flags.Int("scale", 0, "`pixels` a cell; by default the picture is about 1000 wide or high")
	var sources []string
	c.flags.Func("field", "shade by walking distance to this `place`; may be repeated", func(place string) error {
		sources = append(sources, place)
		return nil
	})
	args, err := c.parse(2, 2)
	if err != nil {
		return err
	}
	if (*from == "") != (*to == "") {
		return usagef("a route needs both -from and -to")
	}
	if err := checkOutput(args[0], args[1]); err != nil {
		return err
	}
	level, err := c.openLevel(args[0], *opts)
	if err != nil {
		return err
	}
	field, err := computeField(level, sources, s.query.Radius)
	if err != nil {
		return err
	}
	p, err := newPicture(level.Grid, *scale)
	if err != nil {
		return err
	}
	p.cells(field)
	p.fences()
	p.markers(level.Points)
	// The picture is written even without a route: it shows why there is none.
	var noRoute error
	if *from != "" {
		var line nav.Line
		_, line, noRoute = s.run(level, *from, *to)
		p.route(line)
	}
	return errors.Join(noRoute, writePNG(args[1], p))
}

// checkOutput keeps swapped or repeated arguments from overwriting a level.
func checkOutput(level, output string) error {
	if !strings.EqualFold(filepath.Ext(output), ".png") {
		return usagef("the picture's name must end in .png, unlike %q", output)
	}
	in, errIn := os.Stat(level)
	out, errOut := os.Stat(output)
	if errIn == nil && errOut == nil && os.SameFile(in, out) {
		return usagef("the picture would overwrite the level %s", level)
	}
	return nil
}

// computeField returns nil if there are no places.
func computeField(level *levels.Level, places []string, radius float64) (*nav.Field, error) {
	if len(places) == 0 {
		return nil, nil
	}
	var sources []nav.Source
	for _, place := range places {
		cell, err := locate(level, place, radius)
		if err != nil {
			return nil, err
		}
		if !level.Grid.Reachable(cell, cell, radius) {
			return nil, fmt.Errorf("the field's source %s is blocked, too tight for the radius, or outside the grid", place)
		}
		sources = append(sources, nav.Source{Cell: cell})
	}
	field := nav.NewField(level.Grid)
	field.Radius = radius
	return field, field.Compute(sources...)
}

func writePNG(name string, p *picture) error {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, p.image); err != nil {
		return err
	}
	return os.WriteFile(name, encoded.Bytes(), 0o666)
}
