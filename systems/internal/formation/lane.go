package formation

import (
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

const (
	// merging is the way over which a unit joins or leaves its lane, for each unit that it has to go sideways.
	merging = 1.5
	// astrayCells is how far from its lane a unit is on a way of its own.
	astrayCells = 8
	// cellsPerWork is the length of a line of sight that takes a unit of work.
	cellsPerWork = 4
)

// Walker is a unit that needs its lane.
type Walker struct {
	Ground        *nav.Ground
	From, Place   nav.Vec
	Offset        nav.Vec
	Radius        float64
	Station, Work int // the last that it has passed, and what Lane has cost

	corridor *Corridor
	points   []nav.Vec
	last     int // the station of the last point
}

// Lane appends the way from a walker along its lane to its place, or nothing if there is none. If the walker
// sees no point of the route, the way starts at a near one, and if none sees its place, it ends at one.
func (c *Corridor) Lane(dst []nav.Vec, w *Walker) []nav.Vec {
	all, cell := c.Stations, w.Ground.Grid.CellSize()
	first, start := c.Track(w.Station, w.From)
	if !c.Near(first, w.Offset, w.From, cell) {
		return dst
	}
	final, end := c.Track(len(all)-1, w.Place)
	joining, leaving := c.aside(first, w.Offset, w.From), c.aside(final, w.Offset, w.Place)
	start, end = start+float64(merging*joining), end-float64(merging*leaving)
	w.corridor, w.points, w.last = c, dst, min(first, final)
	w.points = append(w.points, w.From)
	for j := first + 1; j <= final && all[j].Way <= end; j++ {
		joins := joining > straightTo*cell && len(w.points) == len(dst)+1
		leaves := leaving > straightTo*cell && (j == final || all[j+1].Way > end)
		if all[j].Way < start || !all[j].Bend && !joins && !leaves {
			continue
		}
		// On the inside of a turn a lane may run backwards.
		if p := c.lane(j, w.Offset); p.Sub(w.at()).Dot(all[j].Heading) > 0 && w.Ground.LineOfSight(p, p, w.Radius) && !w.goTo(p, j, len(dst)) {
			return dst
		}
	}
	w.Work += (final - first) / (4 * cellsPerWork)
	if !w.goTo(w.Place, len(all)-1, len(dst)) && !w.goTo(all[final].At, final, len(dst)) {
		return dst
	}
	return w.points
}

func (w *Walker) at() nav.Vec { return w.points[len(w.points)-1] }

// goTo leads the way on to a point at a station: straight, or else along the route, which is known to be clear.
func (w *Walker) goTo(p nav.Vec, station, first int) bool {
	all, count, start := w.corridor.Stations, len(w.points), w.points[first]
	dearest := max(body.CostAt(w.Ground.Grid, w.at()), body.CostAt(w.Ground.Grid, p))
	for j := w.last; j <= station && w.corridor.dearest(dearest) < w.Ground.Grid.CostBound(); j++ {
		dearest = max(dearest, body.CostAt(w.Ground.Grid, all[j].At))
	}
	for next := w.last; !w.sees(w.at(), p, dearest); {
		seen := -1
		for j := next; j <= station && (seen >= 0 || j <= next+astrayCells); j++ {
			if w.sees(w.at(), all[j].At, dearest) {
				if seen = j; w.sees(all[j].At, p, dearest) {
					break
				}
			} else if seen >= 0 {
				break
			}
		}
		switch {
		case seen >= 0:
			w.points, next = append(w.points, all[seen].At), seen+1
		case len(w.points) == first+1 && w.at() == w.From && next <= station && all[next].At != w.From:
			w.points[first], next = all[next].At, next+1
		default:
			w.points[first], w.points = start, w.points[:count]
			return false
		}
	}
	if p != w.at() {
		w.points = append(w.points, p)
	}
	w.last = station
	return true
}

func (w *Walker) sees(from, to nav.Vec, dearest int) bool {
	grid, length := w.Ground.Grid, from.Dist(to)
	if w.Work++; !w.Ground.LineOfSight(from, to, w.Radius) {
		return false
	}
	w.Work += int(length/grid.CellSize()) / cellsPerWork
	return cheap(grid, from, to.Sub(from).Unit(), length, w.corridor.dearest(dearest)) == length
}
