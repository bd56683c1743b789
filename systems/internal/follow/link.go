package follow

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// boardingRange is how near its entrance, in radii, an agent in a crowd boards a link: the next in line.
const boardingRange = 2

// facesIt is the cosine of the angle within which a vehicle can drive onto a point.
const facesIt = 0.5

// atEntrance reports whether the agent is near enough to a link's entrance to take it.
// In a crowd touching it is enough, and so it is for a vehicle, which may be unable to turn onto the very point.
func (f *Follower) atEntrance(entrance nav.Vec) bool {
	return f.reached(entrance) || (f.strained() || f.agent.TurnRate > 0 && f.agent.Facing.Dot(entrance.Sub(f.at).Unit()) < facesIt) &&
		f.at.Dist(entrance) < boardingRange*f.radius && f.sees(entrance)
}

// takeLink puts the agent on a link.
func (f *Follower) takeLink(link nav.Link, exit nav.Vec) {
	crossing := components.Crossing{From: f.at, To: exit, Tag: link.Tag}
	if body.Squeezes(&nav.Ground{Grid: f.grid}, link.From, link.To, f.radius) {
		crossing.Seconds = min(f.at.Dist(exit)/f.speed, longestTime)
	} else if f.LinkSeconds != nil {
		if seconds := f.LinkSeconds(link); math.IsInf(seconds, 0) {
			crossing.Seconds = -1
		} else if !math.IsNaN(seconds) {
			crossing.Seconds = seconds
		}
	}
	f.board(crossing)
}

// cross advances the agent's passage over a link. If the game has moved it away, that is off.
func (f *Follower) cross() {
	c := &f.agent.Crossing
	placed := f.jumped && f.memory.Phase != memory.New
	f.stayAboard()
	switch {
	case placed && c.Seconds >= 0:
		f.wait()
	case c.Seconds == 0:
		c.Progress = 1
	case c.Seconds > 0:
		c.Progress = min(1, c.Progress+f.DT/c.Seconds)
	}
}
