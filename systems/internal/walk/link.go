package walk

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

// atEntrance reports whether the agent is near enough to a link's entrance to take it.
// In a throng, touching it is enough.
func (w *Walker) atEntrance(entrance nav.Vec) bool {
	return w.reached(entrance) || w.strained() && w.at.Dist(entrance) < 2*w.radius && w.sees(entrance)
}

// enter puts the agent on a link.
func (w *Walker) enter(link nav.Link, exit nav.Vec) {
	crossing := components.Crossing{From: w.at, To: exit, Tag: link.Tag}
	if w.LinkSeconds != nil {
		if seconds := w.LinkSeconds(link); math.IsInf(seconds, 0) {
			crossing.Seconds = -1
		} else if !math.IsNaN(seconds) {
			crossing.Seconds = seconds
		}
	}
	w.agent.State, w.agent.Crossing, w.memory.Pause = components.OnLink, crossing, 0
}

// cross advances the agent's passage over a link. If the game has moved it away, that is off.
func (w *Walker) cross() {
	c := &w.agent.Crossing
	switch {
	case w.jumped && c.Seconds >= 0:
		w.stop(components.Waiting)
	case c.Seconds == 0:
		c.Progress = 1
	case c.Seconds > 0:
		c.Progress = min(1, c.Progress+w.DT/c.Seconds)
	}
}

// Away reports whether an agent is off the ground, where others neither avoid nor push it.
func Away(agent *components.Agent) bool {
	return agent.State == components.OnLink && agent.Crossing.Seconds != 0
}

// Land takes an agent off its link and returns where it now stands: at the exit or the nearest
// place in sight of it for which vacant holds. It reports false, and leaves the agent on the link,
// if there is no such place.
func Land(agent *components.Agent, grid *nav.Grid, vacant func(at nav.Vec, radius float64) bool) (nav.Vec, bool) {
	const rings = 8
	radius := Radius(agent, grid)
	exit, ok := grid.NearestFree(agent.Crossing.To, radius)
	if !ok {
		exit = agent.Crossing.From
	}
	for ring := range rings {
		places := max(1, 6*ring)
		for i := range places {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(places))
			at := exit.Add(nav.Vec{X: cos, Y: sin}.Scale(float64(ring) * radius))
			if vacant(at, radius) && (ring == 0 || grid.LineOfSight(exit, at, radius)) {
				agent.State, agent.Velocity, memory.Open(&agent.Memory).Landed = components.Moving, nav.Vec{}, true
				return at, true
			}
		}
	}
	return nav.Vec{}, false
}

// Rescue returns the nearest free place to an agent that is on the grid and in a wall,
// and otherwise its own.
func Rescue(at nav.Vec, radius float64, grid *nav.Grid) nav.Vec {
	if grid.Fits(at, max(radius-graze*grid.CellSize(), radius/2)) {
		return at
	}
	if _, inside := grid.CellAt(at); inside {
		if free, ok := grid.NearestFree(at, radius); ok {
			return free
		}
	}
	return at
}
