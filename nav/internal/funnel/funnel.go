// Package funnel pulls a route of cells tight round the walls that it passes, by the funnel algorithm
// (Lee and Preparata, "Euclidean Shortest Paths in the Presence of Rectilinear Barriers", 1984).
//
// Between two rows a route goes through a portal: a stretch of columns that is open in both. The portals,
// in order, make a corridor, and the shortest line through it is found in about one pass.
// The agent is a square, which holds its disc.
package funnel

import (
	"math"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav/internal/bitmap"
	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Point is a position in cells.
type Point struct{ X, Y float64 }

// leg is some portals in a row that all lead down, or all up.
type leg struct {
	first, end int // in Corridor.portals
	border     int // the Y of the first
	dy         int
}

// gate is a portal as the centre of the agent must cross it: narrowed by the inset, and moved that far
// before or behind the border of the rows.
type gate struct{ y, left, right float64 }

// Corridor is the portals of one route at a time. The zero value is ready for Reset.
type Corridor struct {
	// Fences, unless nil, narrow the portals too.
	Fences *graph.Fences

	left, right int
	portals     []bitmap.Span
	legs        []leg
	corners     []int32
	gates       []gate
}

// Reset starts a route that keeps to the columns from left to right. So does its shortest line, and walls
// farther out are not looked for.
func (c *Corridor) Reset(left, right int) {
	c.left, c.right, c.portals, c.legs = left, right, c.portals[:0], c.legs[:0]
}

// AddRun extends the route from cell (x, y) by a straight or 45° run to cell (toX, toY).
func (c *Corridor) AddRun(walls *bitmap.Bitmap, x, y, toX, toY int) {
	dx, dy := min(max(toX-x, -1), 1), min(max(toY-y, -1), 1)
	// A route that goes back through the portal it came by need not go through at all.
	for ; y != toY && len(c.legs) > 0 && c.legs[len(c.legs)-1].dy != dy; x, y = x+dx, y+dy {
		last := &c.legs[len(c.legs)-1]
		if came := c.portals[last.end-1]; x < int(came.Lo) || x >= int(came.Hi) {
			break
		}
		last.end--
		if c.portals = c.portals[:last.end]; last.end == last.first {
			c.legs = c.legs[:len(c.legs)-1]
		}
	}
	if y == toY {
		return
	}
	first := len(c.portals)
	if len(c.legs) == 0 || c.legs[len(c.legs)-1].dy != dy {
		c.legs = append(c.legs, leg{first: first, border: max(y, y+dy), dy: dy})
	}
	c.portals = buffer.Extend(c.portals, first+(toY-y)*dy)
	c.legs[len(c.legs)-1].end = len(c.portals)
	walls.Gaps(c.portals[first:], x, y, dx, dy, c.left, c.right)
	for k := first; c.Fences != nil && k < len(c.portals); k, x, y = k+1, x+dx, y+dy {
		c.portals[k] = c.Fences.Narrow(c.portals[k], x, y, dy)
	}
}

// Pull appends to dst the corners of the shortest line along the route, then its end. The line keeps
// inset, which is at most half a cell, from the walls. Its ends must lie that far inside the route's
// first and last cell.
func (c *Corridor) Pull(dst []Point, from, to Point, inset float64) []Point {
	// With a little less than half a cell, no two gates or ends have the same Y, so every slope is finite.
	inset -= 1e-7
	for i, l := range c.legs {
		c.placeGates(l, inset)
		if i > 0 {
			c.gates = c.gates[:copy(c.gates, c.gates[1:])] // from lies on the first
		}
		if i+1 == len(c.legs) {
			return c.pullThrough(dst, from, to)
		}
		// The route turns back, round the wall between its last portal and the next.
		last, next := c.gates[len(c.gates)-1], c.portals[l.end]
		leave, enter := Point{last.right, last.y}, Point{float64(next.Lo) + inset, last.y}
		if next.Lo < c.portals[l.end-1].Lo {
			leave.X, enter.X = last.left, float64(next.Hi)-inset
		}
		c.gates = c.gates[:len(c.gates)-1]
		dst, from = append(c.pullThrough(dst, from, leave), enter), enter
	}
	return append(dst, to)
}

// placeGates lists the first and last gate of a leg, and those at which the line may bend: where a wall
// stands out past the portal before or behind it, and past the line between those two.
func (c *Corridor) placeGates(l leg, inset float64) {
	portals := c.portals[l.first:l.end]
	c.corners = buffer.Resize(c.corners, 2*len(portals)+2)
	// A corner is twice the index of a portal, plus 1 for the gate behind it. The loop does not branch,
	// since walls are too ragged to predict: each test is true where its number is negative.
	corners, n := c.corners, 1
	corners[0] = 0
	if len(portals) > 1 {
		corners[1], n = 1, 2
		before, here := portals[0], portals[1]
		for i, behind := range portals[2:] {
			loIn, loOut, hiIn, hiOut := before.Lo-here.Lo, behind.Lo-here.Lo, here.Hi-before.Hi, here.Hi-behind.Hi
			// Between portals that share no column, one wall may bend the line into a notch of the other.
			staggered := (min(before.Hi, behind.Hi) - here.Lo - 1) | (here.Hi - max(before.Lo, behind.Lo) - 1)
			loBends, hiBends := (loIn+loOut)|staggered, (hiIn+hiOut)|staggered
			corners[n] = int32(2*i + 2)
			n += int(uint32(loIn&loBends|hiIn&hiBends) >> 31)
			corners[n] = int32(2*i + 3)
			n += int(uint32(loOut&loBends|hiOut&hiBends) >> 31)
			before, here = here, behind
		}
		corners[n] = int32(2*len(portals) - 2)
		n++
	}
	corners[n] = int32(2*len(portals) - 1)

	c.gates = buffer.Resize(c.gates, n+1)
	across := [2]float64{-float64(float64(l.dy) * inset), float64(float64(l.dy) * inset)}
	for k := range c.gates {
		i := int(corners[k] >> 1)
		c.gates[k] = gate{float64(l.border+i*l.dy) + across[corners[k]&1], float64(portals[i].Lo) + inset, float64(portals[i].Hi) - inset}
	}
}

// pullThrough appends the corners of the shortest line through the gates, then its end.
func (c *Corridor) pullThrough(dst []Point, apex, end Point) []Point {
	c.gates = append(c.gates, gate{end.Y, end.X, end.X})
	gates := c.gates
	// The funnel is the range of slopes, X over Y, that passes every gate since the apex.
	low, high, lowAt, highAt := math.Inf(-1), math.Inf(1), 0, 0
	for i := 0; i < len(gates) && len(gates) > 1; i++ {
		perRise := 1 / math.Abs(gates[i].y-apex.Y)
		left, right := (gates[i].left-apex.X)*perRise, (gates[i].right-apex.X)*perRise
		if left > high || right < low {
			if left > high {
				i, apex = highAt, Point{gates[highAt].right, gates[highAt].y}
			} else {
				i, apex = lowAt, Point{gates[lowAt].left, gates[lowAt].y}
			}
			dst = append(dst, apex)
			low, high = math.Inf(-1), math.Inf(1)
			continue
		}
		if left >= low {
			low, lowAt = left, i
		}
		if right <= high {
			high, highAt = right, i
		}
	}
	return append(dst, end)
}
