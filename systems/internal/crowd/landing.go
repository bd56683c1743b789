package crowd

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/internal/portable"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

const (
	// landingRings is how many radii from a link's exit an agent may land: enough for a crowd to keep flowing.
	landingRings = 8
	// ringPlaces is the number of places on the first ring: a radius apart, about.
	ringPlaces = 6
	// mostLandings is how many of a tick's latest landings a new one keeps clear of, which bounds its cost.
	mostLandings = 256
)

// disc is the place that an agent takes.
type disc struct {
	at     nav.Vec
	radius float64
}

// EndLanding ends a tick's calls of Land and Rescue.
func (c *Crowd) EndLanding() {
	c.landed, c.hasLanded, c.rescuer.work = c.landed[:0], true, 0
	for i := range c.floors {
		c.floors[i].version, c.floors[i].read = c.floors[i].grid.Version(), false
	}
}

// Land takes an agent off its link and returns where it now stands: at the exit or the nearest vacant
// place in sight of it. It reports false, and leaves the agent on the link, if there is no such place.
// Those at the exit then make room.
func (c *Crowd) Land(agent *components.Agent, from nav.Vec) (nav.Vec, bool) {
	c.rescuer.floor = c.floorOf(agent.Kind)
	radius, m := body.Radius(agent, c.rescuer.grid), memory.Open(&agent.Memory)
	exit := agent.Crossing.To
	if !exit.Finite() || !c.rescuer.grid.Fits(exit, radius) {
		// A wall has come down on the exit. The agent lands beside that if it can, and else goes back.
		var ok bool
		if exit, ok, _ = c.wayOutOfExit(exit, radius); !ok {
			exit = from
		}
	}
	for ring := range landingRings {
		places := max(1, ringPlaces*ring)
		for i := range places {
			sin, cos := portable.Sincos(2 * math.Pi * float64(i) / float64(places))
			at := exit.Add(nav.Vec{X: cos, Y: sin}.Scale(float64(ring) * radius))
			if c.vacant(at, radius, from) && (ring == 0 || c.rescuer.grid.LineOfSight(exit, at, radius)) {
				agent.State, agent.Velocity, m.Tries = components.Moving, nav.Vec{}, 0
				c.landed = append(c.landed, disc{at, radius})
				return at, true
			}
		}
	}
	m.Tries = 1
	return nav.Vec{}, false
}

func (c *Crowd) wayOutOfExit(exit nav.Vec, radius float64) (to nav.Vec, found, covered bool) {
	if _, inside := c.rescuer.grid.CellAt(exit); !inside {
		return exit, false, false
	}
	return c.wayOut(exit, radius)
}

// vacant reports whether a disc will be clear of all agents once they have taken their step, but for the
// one that comes from a point.
func (c *Crowd) vacant(at nav.Vec, radius float64, from nav.Vec) bool {
	for _, other := range c.landed[max(0, len(c.landed)-mostLandings):] {
		if way, radii := other.at.Sub(at), other.radius+radius; way.Dot(way) < radii*radii {
			return false
		}
	}
	return !c.someone(at, radius+c.rescuer.grid.CellSize(), func(j int) bool {
		b := c.solver.Agent(j)
		next := b.Position.Add(c.velocities[j].Scale(c.DT))
		return next.Dist(at) < radius+b.Radius && next != from
	})
}
