package main

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// loadLevel loads a built-in level or a file. Its errors name the flag that would help.
func loadLevel(name string, options levels.Options) (*levels.Level, error) {
	if slices.Contains(levels.BuiltinNames(), name) {
		if options.Layer != "" || options.Level != "" || options.InWorld {
			return nil, fmt.Errorf("-layer, -ldtk-level and -world are for a -level file, and %q is built in", name)
		}
		return levels.Builtin(name)
	}
	level, err := levels.Load(name, options)
	var choice *levels.ChoiceError
	switch {
	case errors.As(err, &choice) && choice.What == "layer":
		return nil, fmt.Errorf("%w\nName the layer that holds the walls with -layer", err)
	case choice != nil:
		return nil, fmt.Errorf("%w\nName a level or a world with -ldtk-level, or load all levels with -world", err)
	case errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`):
		return nil, fmt.Errorf("%w\nThe built-in levels are %s", err, strings.Join(levels.BuiltinNames(), ", "))
	case err == nil && level.Grid.Config().Hex != nav.Squares:
		return nil, fmt.Errorf("%s: the map is hexagonal, but the demo's art and crowds are made for squares\n"+
			"See it with \"go run ./cmd/navtool draw\", or play on hexagons in examples/tactics", name)
	case err == nil && level.Grid.Regions() == 0:
		return nil, fmt.Errorf("%s: every cell is a wall; is -layer the layer that holds the walls?", name)
	}
	return level, err
}
