package fields

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// Guide is a field to follow. The zero value leads nowhere.
type Guide struct {
	// Downhill is a distance field or a flee map to descend.
	Downhill *nav.Field
	// Distance is what Within is measured in: the walk to the sources, or theirs to one who flees.
	Distance *nav.Field
	// Slope, if there is no Downhill, is an influence map to climb when Sign is 1, or descend when -1.
	Slope *nav.Influence
	Sign  float64

	Flee   bool
	Within float64 // in world units
}

// Leads reports whether there is a field to follow.
func (g *Guide) Leads() bool { return g.Downhill != nil || g.Slope != nil }

// Next returns the step to take from a cell, or false where the field ends.
func (g *Guide) Next(grid *nav.Grid, from nav.Cell) (nav.Step, bool) {
	if g.Downhill != nil {
		return g.Downhill.Next(from)
	}
	best, here, steepest := from, g.Slope.At(from), 0.0
	for step := range grid.Steps(from, 0) {
		to := step.Cell
		rise := g.Sign * (g.Slope.At(to) - here)
		if to.X != from.X && to.Y != from.Y && !grid.Hex() {
			rise /= math.Sqrt2
		}
		// Of equal ones, the first in reading order wins.
		if !step.Link && (rise > steepest || rise == steepest && rise > 0 && (to.Y < best.Y || to.Y == best.Y && to.X < best.X)) {
			best, steepest = to, rise
		}
	}
	step := nav.Step{Cell: best}
	for exit, cost := range grid.Exits(from) {
		if rise := g.Sign * (g.Slope.At(exit) - here) / cost; rise > steepest {
			step, steepest = nav.Step{Cell: exit, Link: true}, rise
		}
	}
	return step, step.Cell != from
}

// Direction returns the smooth way on from a point, or zero.
func (g *Guide) Direction(at nav.Vec) nav.Vec {
	if g.Downhill != nil {
		return g.Downhill.Direction(at)
	}
	return g.Slope.Direction(at).Scale(g.Sign)
}

// Reaches reports whether the field has anything to say at a cell.
func (g *Guide) Reaches(cell nav.Cell) bool {
	if g.Downhill != nil {
		return !math.IsInf(g.Downhill.At(cell), 0)
	}
	return g.Slope.At(cell) != 0
}

// Cut reports whether the field ends at a cell only because of a wall built since its last refresh.
func (g *Guide) Cut(grid *nav.Grid, cell nav.Cell) bool {
	switch {
	case g.Downhill == nil:
		return false
	case !g.Flee:
		_, source := g.Downhill.Nearest(cell)
		return !source
	}
	for side := range grid.Sides(cell) {
		if g.Downhill.At(side.To) < g.Downhill.At(cell) && !grid.Fence(cell, side.To) {
			return true
		}
	}
	return false
}

// Radius returns the radius that the field was computed for, which decides how cells and points match.
func (g *Guide) Radius() float64 {
	if g.Downhill != nil {
		return g.Downhill.Radius
	}
	return 0
}

// Height returns a value that falls with every step that the field leads.
func (g *Guide) Height(cell nav.Cell) float64 {
	if g.Downhill != nil {
		return g.Downhill.At(cell)
	}
	return -g.Sign * g.Slope.At(cell)
}

// Ahead returns the cell that some steps on foot lead to, or the last if they end sooner.
func (g *Guide) Ahead(grid *nav.Grid, cell nav.Cell, steps int) nav.Cell {
	for range steps {
		step, more := g.Next(grid, cell)
		if !more || step.Link {
			break
		}
		cell = step.Cell
	}
	return cell
}
