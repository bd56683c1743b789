package trip

import (
	"math"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/formation"
)

// A crowd that made for one point would jam there, however early each turned away. So those who set off for a
// waypoint together keep their places in the crowd: each makes for its own point beside every waypoint.
const (
	// looseness is the radius of such a crowd, over that of a disc which it would fill with no gaps.
	looseness = 1.55
	// together is the most seconds between the orders of such a crowd.
	together = 0.5
	// shrink is by how much the crowd is drawn in at each try to fit it between the walls at a waypoint.
	shrink = 0.7
)

// cohort sums up those who set off for a waypoint together.
type cohort struct {
	first, sum    nav.Vec // the sums are of the ways from the first
	squares, bulk float64
	count         float64
}

// walker returns the radius and grid of an agent that can move, and else nil.
func (t *Trip) walker(scene Scene) (float64, *nav.Grid) {
	if agent := t.mover.Agent; agent != nil && t.mover.Placed && body.Valid(agent, t.mover.At, scene.Grid(agent.Kind)) {
		return body.Radius(agent, scene.Grid(agent.Kind)), scene.Grid(agent.Kind)
	}
	return 0, nil
}

// spreadOut gives those who have just set off their places in their crowds.
func (b *Book) spreadOut() {
	if b.cohorts == nil {
		b.cohorts = map[nav.Vec]cohort{}
	}
	clear(b.cohorts)
	for _, t := range b.solo {
		if t.Began == 0 {
			t.Began, b.cohorts[t.Stops[t.Leg]] = b.tick, cohort{}
		}
	}
	if len(b.cohorts) == 0 {
		return
	}
	b.members = b.members[:0]
	for _, t := range b.solo {
		c, ok := b.cohorts[t.Stops[t.Leg]]
		radius, grid := t.walker(b.Scene)
		if !ok || grid == nil || float64(b.tick-t.Began)*b.Scene.TickSeconds() > together {
			continue
		}
		if c.count++; c.count == 1 {
			c.first = t.mover.At
		} else {
			c.bulk += float64(radius * radius) // one alone takes no room
		}
		way := t.mover.At.Sub(c.first)
		c.sum, c.squares = c.sum.Add(way), c.squares+way.Dot(way)
		b.cohorts[t.Stops[t.Leg]], b.members = c, append(b.members, t)
	}
	for _, t := range b.members {
		c := b.cohorts[t.Stops[t.Leg]]
		// A disc that is evenly filled has √2 times the root mean square for its radius.
		mean := c.sum.Scale(1 / c.count)
		rim := math.Sqrt(2 * max(c.squares/c.count-mean.Dot(mean), 0))
		if t.Spread = min(rim, looseness*math.Sqrt(c.bulk)); t.Spread > 0 {
			t.Offset = t.mover.At.Sub(c.first).Sub(mean).Scale(1 / rim).Limit(1)
			t.aim(b.Scene)
		}
	}
}

// aim moves the goal of a leg from its waypoint to the entity's own point there.
func (t *Trip) aim(scene Scene) {
	radius, grid := t.walker(scene)
	stop, request := t.Stops[t.Leg], t.Asked
	if t.Room = 0; grid == nil || !t.leadsOn() || request != toPoint(request, request.Goal) {
		return
	}
	for room := t.Spread; room > radius; room *= shrink {
		// Beside a wall the crowd passes on the open side.
		middle := stop
		if wall, ok := grid.NearestWall(stop, room+radius); ok {
			middle = wall.Add(stop.Sub(wall).Unit().Scale(room + radius))
		}
		request.Goal = middle.Add(t.Offset.Scale(room))
		if grid.Fits(middle, room+float64(radius/2)) && formation.Level(grid, request.Goal, radius) &&
			grid.LineOfSight(stop, request.Goal, 0) && grid.LineOfSight(request.Goal, stop, 0) &&
			body.CostAt(grid, request.Goal) <= body.MuchDearer*body.CostAt(grid, stop) {
			t.Room, t.Due = room, true
			t.ask(request)
			return
		}
	}
}
