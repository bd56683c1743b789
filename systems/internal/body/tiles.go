package body

import "github.com/archenav/arche-nav/nav"

// Squeezes reports whether a stretch that a path or a field takes as a link is none of the grid's, but a legal step
// between two walls. A disc has no room there, so it crosses that as it would a link.
func Squeezes(ground *nav.Ground, from, to nav.Cell, radius float64) bool {
	if _, linked := ground.Grid.LinkBetween(from, to); linked || ground.Grid.Config().Corners != nav.SqueezeCorners {
		return false
	}
	_, legal := ground.StepCost(from, to, radius)
	return legal
}

// AnyAngle reports whether agents walk in any direction. On a four-way grid they keep to the axes, and on
// hexagons they go from centre to centre.
func AnyAngle(grid *nav.Grid) bool { return !grid.FourWay() && !grid.Hex() }
