package nav

import "math"

// Fits reports whether a disc lies inside the grid and overlaps no blocked cell or thin wall. It may touch one.
// On hexagons it has the radius that [Grid.Clearance] gives.
func (g *Grid) Fits(p Vec, radius float64) bool {
	// Most discs have no wall in the square of cells that they lie on.
	at, reach := g.toCells(p), radius/g.CellSize()
	if g.onlySquareWalls() && reach >= 0 && at.X >= reach && at.Y >= reach && at.X < MaxSide && at.Y < MaxSide {
		left, right, top, bottom := int(at.X-reach), int(at.X+reach), int(at.Y-reach), int(at.Y+reach)
		if !g.solid.Any(left, top, right, bottom) {
			return true
		}
	}
	return g.LineOfSight(p, p, radius)
}

// LineOfSight reports whether a disc can move straight from a to b and fit all the way. With radius 0 it
// is the line of a [Grid.Raycast]. It passes a ledge only in the open direction. It is false for NaN and for
// a negative radius.
func (g *Grid) LineOfSight(a, b Vec, radius float64) bool { return g.lineOfSight(a, b, radius, nil) }

func (g *Grid) onlySquareWalls() bool { return !g.Hex() && g.fences.Count == 0 }

// lineOfSight passes over one cover on the own cells, if there are any.
func (g *Grid) lineOfSight(a, b Vec, radius float64, own *Rect) bool {
	if !(radius >= 0) {
		return false
	}
	if radius = g.Clearance(radius) - float64(tolerance*g.CellSize()); radius <= 0 {
		_, hit := g.raycast(a, b, own)
		return !hit
	}
	if g.Hex() {
		c, _ := g.CellAt(a)
		_, onGrid := g.CellAt(b)
		return onGrid && !g.blockedBut(c, own) && g.passesBarriers(a, b, radius, own)
	}
	top, bottom := g.toCells(a), g.toCells(b)
	if top.Y > bottom.Y {
		top, bottom = bottom, top
	}
	rx, ry := radius/g.config.CellSize, radius/g.config.CellHeight
	width := float64(g.config.Width)
	if !(top.Y >= ry && bottom.Y < float64(g.config.Height)-ry &&
		top.X >= rx && bottom.X >= rx && top.X < width-rx && bottom.X < width-rx) {
		return false
	}
	left, right := top.X, bottom.X
	if left > right {
		left, right = right, left
	}
	// Each row is scanned as far as the disc's bounding box sweeps it, and only walls there are measured.
	// That stretch is [x, x+span], clamped to the ends of the line.
	x, span, slope := left, right-left, 0.0
	firstRow, lastRow := int(top.Y-ry), int(bottom.Y+ry)
	if rise := bottom.Y - top.Y; rise > tolerance {
		slope = (bottom.X - top.X) / rise
		x, span = top.X+float64((float64(firstRow)-ry-top.Y)*slope), float64((1+float64(2*ry))*slope)
		if span < 0 {
			x, span = x+span, -span
		}
	}
	for y := firstRow; y <= lastRow; y, x = y+1, x+slope {
		first, last := int(clamp(x, left, right)-rx), int(clamp(x+span, left, right)+rx)
		for wall := g.solid.NextSet(first, last, y); wall <= last; wall = g.solid.NextSet(wall+1, last, y) {
			if g.sweepHits(a, b, radius, Cell{wall, y}) && !g.onlyOwn(Cell{wall, y}, own) {
				return false
			}
		}
	}
	return g.fences.Count == 0 || g.passesBarriers(a, b, radius, own)
}

// sweepHits reports whether a disc that moves from a to b overlaps a cell.
func (g *Grid) sweepHits(a, b Vec, radius float64, c Cell) bool {
	half := Vec{g.config.CellSize, g.config.CellHeight}.Scale(0.5)
	middle := g.toWorld(c.middle())
	a, b = a.Sub(middle), b.Sub(middle)
	within := func(v Vec) bool { return v.Dot(v) < radius*radius }
	outside := func(p Vec) Vec { return p.Sub(Vec{clamp(p.X, -half.X, half.X), clamp(p.Y, -half.Y, half.Y)}) }
	if within(outside(a)) || within(outside(b)) {
		return true
	}
	if a == b {
		return false
	}
	way, centre := b.Sub(a), a.Lerp(b, 0.5)
	if math.Abs(way.Cross(a)) <= float64(half.X*math.Abs(way.Y))+float64(half.Y*math.Abs(way.X)) &&
		math.Abs(centre.X) <= half.X+float64(math.Abs(way.X)/2) && math.Abs(centre.Y) <= half.Y+float64(math.Abs(way.Y)/2) {
		return true // the line crosses the cell, by the separating axis test
	}
	for _, corner := range [...]Vec{half, {-half.X, half.Y}, {half.X, -half.Y}, {-half.X, -half.Y}} {
		if within(corner.OnSegment(a, b).Sub(corner)) {
			return true
		}
	}
	return false
}
