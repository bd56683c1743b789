package components

import "github.com/archenav/arche-nav/nav"

// Position is where an entity stands, in world units.
// A game with a position type of its own uses that instead: see systems.UsePosition.
type Position struct{ X, Y float64 }

// Vec returns the position as a point.
func (p Position) Vec() nav.Vec { return nav.Vec(p) }
