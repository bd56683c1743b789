package crowd

import (
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// floor is the grid of one kind, and how it has changed since the last landing.
type floor struct {
	kind    components.Kind
	grid    *nav.Grid
	version uint64
	changes []nav.Change
	read    bool // changes is up to date
}

func (c *Crowd) floorOf(kind components.Kind) *floor {
	return &c.floors[slices.IndexFunc(c.floors, func(f floor) bool { return f.kind == kind })]
}

// Edited reports whether a grid has changed since the last tick's landing, or may have before the crowd was made.
func (c *Crowd) Edited() bool {
	return !c.hasLanded || slices.ContainsFunc(c.floors, func(f floor) bool { return f.grid.Version() != f.version })
}
