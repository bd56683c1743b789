package formation

import (
	"cmp"
	"math"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

const (
	// taper is the most by which a lane moves sideways, for each unit of its way, before and after a narrow place.
	taper = 0.7
	// margin is the room, in cells, that the outer lanes leave to a wall. They are straight to within most of that.
	margin, straightTo = 0.3, 0.2
	// leastTurn is the least way, in cells, before and after a corner over which a group turns.
	leastTurn = 2
	// leastAgreement is the cosine of the widest angle between a group's heading and its route.
	leastAgreement = 0.3
	// outline is the number of directions in which a shape's outermost units stand for all.
	outline = 16
	// slowerBy is the part of its time that a lane may take longer than the route, where costs slow the units.
	slowerBy = 4
)

// Corridor is the ground beside a route that a group covers.
type Corridor struct {
	Stations []Station `json:",omitempty"`
	// Turning says that the shape turns with the route. The X of an offset is then ahead, and its Y to the right.
	Turning bool `json:",omitempty"`
	// Slowing says that costs slow the units, so that a lane beside a road would hold the whole group back.
	Slowing bool `json:",omitempty"`
}

// dearest returns the most that a lane's ground may cost beside a route on ground of some cost.
func (c *Corridor) dearest(cost int) int {
	if c.Slowing {
		return cost + cost/slowerBy
	}
	return body.MuchDearer * cost
}

// Station is a cross-section of a corridor. They lie up to a cell apart, and on every corner.
type Station struct {
	At, Heading nav.Vec
	// Way is the distance along the route.
	Way float64
	// A lane lies Shift, plus its place in the shape less the share Squeeze, to the right of the route.
	Shift, Squeeze float64 `json:",omitempty"`
	// Bend says that lanes are not straight here.
	Bend bool `json:",omitempty"`
}

// Length returns that of a line.
func Length(points []nav.Vec) (length float64) {
	for i := 1; i < len(points); i++ {
		length += points[i-1].Dist(points[i])
	}
	return length
}

// Headings returns the directions of a route over some way at its start and at its end. It must have a point.
func Headings(route []nav.Vec, way float64) (first, last nav.Vec) {
	heading := func(i, step int) nav.Vec {
		from, at := route[i], route[i]
		for left := way; left > 0 && i+step >= 0 && i+step < len(route); i += step {
			at, left = at.Add(route[i+step].Sub(at).Limit(left)), left-at.Dist(route[i+step])
		}
		return cmp.Or(at.Sub(from).Scale(float64(step)).Unit(), nav.Vec{X: 1})
	}
	return heading(0, 1), heading(len(route)-1, -1)
}

// local returns how far ahead and to the right a place in the shape lies at a station.
func (c *Corridor) local(s *Station, offset nav.Vec) nav.Vec {
	if c.Turning {
		return offset
	}
	return nav.Vec{X: offset.Dot(s.Heading), Y: s.Heading.Cross(offset)}
}

// lane returns the point of a lane at a station.
func (c *Corridor) lane(j int, offset nav.Vec) nav.Vec {
	s := &c.Stations[j]
	return s.At.Add(s.Heading.Perp().Scale(s.Shift + float64((1-s.Squeeze)*c.local(s, offset).Y)))
}

// Survey makes a corridor beside a route, for the Offsets of some units. Its Turning and Slowing must be set.
func (l *Layout) Survey(c *Corridor, units []Unit, grid *nav.Grid, route []nav.Vec, radius float64) {
	cell, edges := grid.CellSize(), outermost(units)
	c.place(route, cell)
	width := 0.0
	for _, edge := range edges {
		if c.Turning {
			edge.X = 0
		}
		width = max(width, edge.Len())
	}
	width = min(width, float64(float64(grid.Width()+grid.Height())*cell))
	c.turn(max(width, leastTurn*cell))
	l.room = buffer.Resize(l.room, len(c.Stations))
	clearance := radius + float64(margin*cell)
	for j := range c.Stations {
		for side, sign := range [...]float64{-1, 1} {
			l.room[j][side] = c.free(grid, c.Stations[j].At, c.Stations[j].Heading.Perp().Scale(sign), float64(2*width)+clearance) - clearance
		}
	}
	l.narrow(c, clearance+cell)
	for j := range c.Stations {
		s := &c.Stations[j]
		lo, hi, left, right := 0.0, 0.0, max(l.room[j][0], 0), max(l.room[j][1], 0)
		for _, edge := range edges {
			lo, hi = min(lo, c.local(s, edge).Y), max(hi, c.local(s, edge).Y)
		}
		if hi-lo > left+right {
			s.Squeeze = 1 - (left+right)/(hi-lo)
		}
		s.Shift = min(max(0, -left-float64(lo*(1-s.Squeeze))), right-float64(hi*(1-s.Squeeze)))
	}
	c.markBends(&edges, straightTo*cell)
	l.Work += len(units) + len(c.Stations)*(4+int(width/cell)/4)
}

// outermost returns the offsets that reach farthest in each direction.
func outermost(units []Unit) (edges [outline]nav.Vec) {
	const sin, cos = 0.3826834323650898, 0.9238795325112867 // of a sixteenth of a turn
	way := nav.Vec{X: 1}
	for k := range edges {
		for i := range units {
			if units[i].Offset.Dot(way) > edges[k].Dot(way) {
				edges[k] = units[i].Offset
			}
		}
		way = Turned(nav.Vec{X: cos, Y: sin}, way)
	}
	return edges
}

// place makes the stations, headed along their stretches.
func (c *Corridor) place(route []nav.Vec, cell float64) {
	c.Stations = append(c.Stations[:0], Station{At: route[0], Heading: nav.Vec{X: 1}})
	for i, to := range route[1:] {
		from, way := route[i], c.Stations[len(c.Stations)-1].Way
		length, heading := from.Dist(to), to.Sub(from).Unit()
		if length < body.Exact*cell {
			continue
		}
		if len(c.Stations) == 1 {
			c.Stations[0].Heading = heading
		}
		parts := math.Ceil(length / cell)
		for k := 1.0; k < parts; k++ {
			c.Stations = append(c.Stations, Station{At: from.Lerp(to, k/parts), Heading: heading, Way: way + length*k/parts})
		}
		c.Stations = append(c.Stations, Station{At: to, Heading: heading, Way: way + length, Bend: i+2 < len(route)})
	}
}

// turn heads each station along the chord from some way before it to as far after, so that a group wheels.
func (c *Corridor) turn(way float64) {
	all, before, after := c.Stations, 0, 0
	for j := range all {
		for all[before].Way < all[j].Way-way {
			before++
		}
		for after+1 < len(all) && all[after+1].Way <= all[j].Way+way {
			after++
		}
		if chord := all[after].At.Sub(all[before].At).Unit(); chord.Dot(all[j].Heading) > leastAgreement {
			all[j].Heading = chord
		}
	}
}

// free returns how far, up to a limit, the ground in a direction is open and not much dearer.
func (c *Corridor) free(grid *nav.Grid, from, direction nav.Vec, limit float64) float64 {
	if hit, ok := grid.Raycast(from, from.Add(direction.Scale(limit))); ok {
		limit = from.Dist(hit.Point)
	}
	return cheap(grid, from, direction, limit, c.dearest(body.CostAt(grid, from)))
}

// cheap returns how far, up to a limit, the ground in a direction costs no more than so much.
func cheap(grid *nav.Grid, from, direction nav.Vec, limit float64, dearest int) float64 {
	step := float64(grid.CellSize() / 2)
	for way := step; way < limit && dearest < grid.CostBound(); way += step {
		if body.CostAt(grid, from.Add(direction.Scale(way))) > dearest {
			return way - step
		}
	}
	return limit
}

// narrow spreads each lack of room: unchanged for some way, since a body is no point, and then by the taper.
func (l *Layout) narrow(c *Corridor, level float64) {
	n := len(c.Stations)
	for side := range 2 {
		for _, step := range [...]int{1, -1} {
			// The tightest station so far, and how far back it lies.
			least, since := math.Inf(1), 0.0
			for k := range n {
				j := k
				if step < 0 {
					j = n - 1 - k
				}
				if k > 0 {
					since += math.Abs(c.Stations[j].Way - c.Stations[j-step].Way)
				}
				room := &l.room[j][side]
				if allowed := least + float64(taper*max(since-level, 0)); *room > allowed {
					*room = allowed
				} else {
					least, since = *room, 0
				}
			}
		}
	}
}

// markBends notes the stations beyond which some lane leaves the straight line that it has followed.
func (c *Corridor) markBends(edges *[outline]nav.Vec, tolerance float64) {
	var from, way [outline]nav.Vec
	for j := 1; j < len(c.Stations); j++ {
		last := &c.Stations[j-1]
		for k := 0; k < outline && j > 1 && !last.Bend; k++ {
			last.Bend = math.Abs(way[k].Cross(c.lane(j, edges[k]).Sub(from[k]))) > tolerance
		}
		for k := 0; k < outline && (j == 1 || last.Bend); k++ {
			from[k] = c.lane(j-1, edges[k])
			way[k] = c.lane(j, edges[k]).Sub(from[k]).Unit()
		}
	}
}

// Track returns the last station that a point has passed, looking from a given one, and the point's way along
// the route. That goes on past both ends.
func (c *Corridor) Track(j int, at nav.Vec) (station int, way float64) {
	all := c.Stations
	past := func(j int) float64 { return at.Sub(all[j].At).Dot(all[j].Heading) }
	j = min(max(j, 0), len(all)-1)
	for j+1 < len(all) && past(j+1) >= 0 {
		j++
	}
	for j > 0 && past(j) < 0 {
		j--
	}
	if j+1 == len(all) || past(j) < 0 {
		return j, all[j].Way + past(j)
	}
	return j, all[j].Way + (all[j+1].Way-all[j].Way)*past(j)/(past(j)-past(j+1))
}

// Lead returns how far ahead of the group's middle a place in the shape lies at a station.
func (c *Corridor) Lead(j int, offset nav.Vec) float64 { return c.local(&c.Stations[j], offset).X }

// Frame returns how far ahead and to the right of the route a unit is, given the result of Track, and the same
// of a place in the shape from the group's middle.
func (c *Corridor) Frame(j int, way float64, at, offset nav.Vec) (stands, place nav.Vec) {
	s := &c.Stations[j]
	return nav.Vec{X: way, Y: s.Heading.Cross(at.Sub(s.At)) - s.Shift}, c.local(s, offset)
}

// Near reports whether a unit at a point, whose last station is given, is with the others.
func (c *Corridor) Near(j int, offset, at nav.Vec, cell float64) bool {
	return at.Dist(c.lane(j, offset)) < math.Abs(c.Lead(j, offset))+float64(astrayCells*cell) || at.Dist(c.Stations[j].At) < offset.Len()+float64(astrayCells*cell)
}

// aside returns how far a point lies beside a lane at a station.
func (c *Corridor) aside(j int, offset, at nav.Vec) float64 {
	return math.Abs(c.Stations[j].Heading.Cross(at.Sub(c.lane(j, offset))))
}
