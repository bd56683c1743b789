package main

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels"
)

// loadLevel loads a built-in level or a file. Its errors name the flag that would help.
func loadLevel(name string, options levels.Options) (*levels.Level, error) {
	if slices.Contains(levels.BuiltinNames(), name) {
		if options.Layer != "" || options.Level != "" {
			return nil, fmt.Errorf("-layer and -ldtk-level are for a -level file, and %q is built in", name)
		}
		return levels.Builtin(name)
	}
	level, err := levels.Load(name, options)
	var choice *levels.ChoiceError
	switch {
	case errors.As(err, &choice) && choice.What == "layer":
		return nil, fmt.Errorf("%w\nName the layer that holds the walls with -layer", err)
	case choice != nil:
		return nil, fmt.Errorf("%w\nName a level with -ldtk-level", err)
	case errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`):
		return nil, fmt.Errorf("%w\nThe built-in levels are %s", err, strings.Join(levels.BuiltinNames(), ", "))
	case err == nil && level.Grid.Regions() == 0:
		return nil, fmt.Errorf("%s: every cell is a wall; is -layer the layer that holds the walls?", name)
	}
	return level, err
}
