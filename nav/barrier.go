package nav

import (
	"iter"
	"math"
)

// This file is what a disc meets besides square walls: fences, and the sides of blocked hexagons.

// Barriers yields the sides within some distance of a point that keep a disc there from moving on, but for those
// of blocked squares: each fence that it would cross in a closed direction, and on hexagons each side of a wall.
// It may yield a few that are farther away.
func (g *Grid) Barriers(p Vec, within float64) iter.Seq[Side] {
	return func(yield func(Side) bool) {
		if !p.Finite() || !(within >= 0) {
			return
		}
		g.barriersIn(g.cellsNear(p, p, within), nil, func(side Side, _ bool) bool { return side.depth(p) < 0 || yield(side) })
	}
}

// Clearance returns how far the centre of a disc keeps from walls and fences: its radius. But on hexagons a disc
// that is no wider than a cell must take every step, and so counts as no wider than the side that it steps over.
func (g *Grid) Clearance(radius float64) float64 {
	if g.Hex() && radius > g.hex.slim && radius <= g.MaxRadius() {
		return g.hex.slim
	}
	return radius
}

// cellsNear returns cells that hold all within some distance of a line, as far as the ring outside the grid.
func (g *Grid) cellsNear(a, b Vec, within float64) Rect {
	reach := Vec{within, within}
	lo, hi := Vec{min(a.X, b.X), min(a.Y, b.Y)}.Sub(reach), Vec{max(a.X, b.X), max(a.Y, b.Y)}.Add(reach)
	if g.Hex() {
		return g.hex.cellsIn(lo, hi, -tolerance).Intersect(g.Bounds().grown(1))
	}
	lo, hi = g.toCells(lo), g.toCells(hi)
	floor := func(x float64) int { return int(clamp(x, -1, MaxSide)+1) - 1 }
	return Rect{Cell{floor(lo.X - tolerance), floor(lo.Y - tolerance)}, Cell{floor(hi.X+tolerance) + 1, floor(hi.Y+tolerance) + 1}}
}

// barriersIn yields the barriers of some cells, and whether each is a ledge. It reports whether it got through.
func (g *Grid) barriersIn(cells Rect, own *Rect, yield func(side Side, ledge bool) bool) bool {
	for side := range g.Fences(cells) {
		if !yield(side, !g.Fence(side.To, side.From)) {
			return false
		}
	}
	if !g.walledHexagons(cells) {
		return true
	}
	for c := range cells.cells {
		if !g.blockedBut(c, own) {
			continue
		}
		for side := range g.Sides(c) {
			if !g.blockedBut(side.To, own) && !yield(Side{side.To, c, side.B, side.A}, false) {
				return false
			}
		}
	}
	return true
}

func (g *Grid) walledHexagons(cells Rect) bool {
	return g.Hex() && g.solid.Any(cells.Min.X, cells.Min.Y, cells.Max.X-1, cells.Max.Y-1)
}

// passesBarriers reports whether a disc that starts on open ground can move straight between two points of the
// grid. A ledge holds it back only while its centre is behind that, and only from coming nearer.
func (g *Grid) passesBarriers(a, b Vec, radius float64, own *Rect) bool {
	const shortLine = 3 // cells; a longer one is taken in halves, whose boxes hold fewer
	cells := g.cellsNear(a, b, radius)
	if !g.Fenced(cells) && !g.walledHexagons(cells) {
		return true
	}
	if a.Dist(b) > float64(shortLine*max(g.config.CellSize, g.config.CellHeight))+radius {
		middle := a.Lerp(b, 0.5)
		return g.passesBarriers(a, middle, radius, own) && g.passesBarriers(middle, b, radius, own)
	}
	return g.barriersIn(cells, own, func(side Side, ledge bool) bool {
		end := b
		if ledge {
			from, to := side.depth(a), side.depth(b)
			if from < 0 || from-to <= tolerance*g.CellSize() {
				return true
			}
			end = a.Lerp(b, min(from/(from-to), 1))
		}
		return segmentGap(a, end, side.A, side.B) >= radius
	})
}

// nearestBarrier returns the nearest point of a barrier that faces p, if that is within some distance.
func (g *Grid) nearestBarrier(p Vec, within float64) (nearest Vec, found bool) {
	for reach := 2 * g.CellSize(); ; reach *= 2 {
		least := min(reach, within)
		for side := range g.Barriers(p, least) {
			if point := p.OnSegment(side.A, side.B); point.Dist(p) <= least {
				nearest, found, least = point, true, point.Dist(p)
			}
		}
		if found || reach >= within || g.cellsNear(p, p, reach).Intersect(g.Bounds()) == g.Bounds() && !g.Hex() {
			return nearest, found
		}
	}
}

// nearestFreeHexagon is NearestFree on hexagons, for a disc that does not fit at p.
func (g *Grid) nearestFreeHexagon(p Vec, radius float64) (free Vec, found bool) {
	free = p
	const margin = 1e-3 // cells
	lo, hi := g.Box(g.Bounds())
	from := Vec{clamp(p.X, lo.X, hi.X), clamp(p.Y, lo.Y, hi.Y)}
	inset, least := g.Clearance(radius)+float64(margin*g.hex.slim), math.Inf(1)
	for reach := g.CellSize(); ; reach *= 2 {
		cells := g.cellsNear(from, from, reach).Intersect(g.Bounds())
		for c := range cells.cells {
			if g.Blocked(c) {
				continue
			}
			if point := g.hex.inside(c, from, inset); point.Dist(from) < least {
				free, found, least = point, true, point.Dist(from)
			}
		}
		if least <= reach || cells == g.Bounds() {
			return free, found
		}
	}
}

// raycastHexagons is raycast on hexagons. Lines between centres often run along sides, so a ray is tried a hair to
// the left and to the right, and gets as far as the better of the two.
func (g *Grid) raycastHexagons(from, to Vec, own *Rect) (Hit, bool) {
	c, _ := g.CellAt(from)
	if g.blockedBut(c, own) || !to.Finite() {
		return Hit{Point: from, Cell: c}, true
	}
	// Halved, the difference of two finite points is finite; and no line within the grid is longer than its box.
	half := to.Scale(0.5).Sub(from.Scale(0.5))
	lo, hi := g.Box(g.Bounds())
	way := half.Scale(min(2, 2*lo.Dist(hi)/max(math.Abs(half.X), math.Abs(half.Y))))
	aside := way.Unit().Perp().Scale(tolerance / 10 * g.CellSize())
	left, leftShare := g.walkHexagons(c, from.Sub(aside), way, own)
	if leftShare >= 1 {
		return Hit{}, false
	}
	right, rightShare := g.walkHexagons(c, from.Add(aside), way, own)
	if rightShare >= 1 {
		return Hit{}, false
	}
	if rightShare > leftShare {
		left, leftShare = right, rightShare
	}
	normal := left.B.Sub(left.A).Unit().Perp()
	return Hit{Point: from.Add(way.Scale(max(leftShare, 0))), Normal: normal, Cell: left.To, Fence: g.Fence(left.From, left.To)}, true
}

// walkHexagons follows a line from cell to cell, and returns the side that stops it and at what share of its way.
// That is at least 1 if none does.
func (g *Grid) walkHexagons(c Cell, from, way Vec, own *Rect) (Side, float64) {
	h := &g.hex
	for {
		centre, exit, share := h.center(c), 0, math.Inf(1)
		for k, corner := range h.corners {
			along, start := h.corners[(k+1)%6].Sub(corner), centre.Add(corner).Sub(from)
			closing := way.Cross(along)
			if closing <= 0 {
				continue
			}
			// The line leaves by the side whose ends it parts. It may miss its first cell by a hair, and then any does.
			parts := way.Cross(start) <= 0 && way.Cross(start)+closing > 0
			if at := start.Cross(along) / closing; at < share || parts {
				exit, share = k, at
			}
			if parts {
				break
			}
		}
		side := h.side(c, centre, exit)
		if share >= 1 || g.blockedBut(side.To, own) || g.Fence(c, side.To) {
			return side, share
		}
		c = side.To
	}
}
