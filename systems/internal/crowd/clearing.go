package crowd

import (
	"cmp"
	"math"

	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// Ground that must be clear is left by the shortest way. Those who leave it are travellers to the others,
// who make room for them as at a door.
const (
	// leeway is the room, in its radii, that an agent leaves beside such ground.
	leeway = 0.5
	// wayOutTries is how often the length of a way out is doubled, from a radius.
	wayOutTries = 6
)

// clearExit shoves those who stand where member i waits to land.
func (c *Crowd) clearExit(i int) {
	agent := c.members[i].Agent
	exit, radius := agent.Crossing.To, body.Radius(agent, c.grid(i))
	c.solver.Near(exit, (1+leeway)*radius, func(j int) bool {
		reach := radius + float64((1+leeway)*c.solver.Agent(j).Radius)
		if phase := c.roles[j].phase; phase.AtPost() || phase.LastLeg() || phase == memory.Waiting {
			// It keeps to the way that it has begun, which beside a wall may lead across the exit.
			way := cmp.Or(c.members[j].memory().Shove, c.solver.Agent(j).Position.Sub(exit))
			c.shove(j, way, func(p nav.Vec) bool { return p.Dist(exit) < reach })
		}
		return true
	})
}

// shove sends member j out of some ground if it is inside: in the given direction, or as near to that as walls allow.
func (c *Crowd) shove(j int, direction nav.Vec, inside func(nav.Vec) bool) {
	b := c.solver.Agent(j)
	if c.roles[j].flags&(fixed|shoved|slides) != 0 || b.Pinned || !inside(b.Position) {
		return
	}
	if direction = direction.Unit(); direction == (nav.Vec{}) {
		direction.X = 1
	}
	compass := compassPoints()
	nearest := 0
	for i, way := range compass {
		if way.Dot(direction) > compass[nearest].Dot(direction) {
			nearest = i
		}
	}
	for i := -1; i < len(compass); i++ {
		way := direction
		if i >= 0 { // to each side in turn, and along the walls too
			way = compass[(nearest+len(compass)+(i+1)/2*(1-2*(i%2)))%len(compass)]
		}
		for try := range wayOutTries {
			if to := b.Position.Add(way.Scale(b.Radius * float64(int(1)<<try))); !inside(to) {
				if c.grid(j).LineOfSight(b.Position, to, body.Clearance(b.Radius, c.grid(j))) {
					c.roles[j].flags |= shoved
					m := c.members[j].memory()
					m.Shove, m.Asleep = way.Scale(b.MaxSpeed), false
					return
				}
				break
			}
		}
	}
}

// compassPoints returns sixteen unit vectors in order, the axes among them.
func compassPoints() (points [16]nav.Vec) {
	const sin, cos = 0.3826834323650898, 0.9238795325112867 // of a sixteenth of a turn
	points[0], points[1], points[2], points[3] = nav.Vec{X: 1}, nav.Vec{X: cos, Y: sin}, nav.Vec{X: math.Sqrt2 / 2, Y: math.Sqrt2 / 2}, nav.Vec{X: sin, Y: cos}
	for i := 4; i < len(points); i++ {
		points[i] = points[i-4].Perp()
	}
	return points
}
