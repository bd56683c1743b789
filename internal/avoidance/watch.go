package avoidance

import (
	"slices"

	"github.com/archenav/arche-nav/nav"
)

// What makes an agent that has coasted look round after all: its step would touch another, or another has
// come by surprise.
const (
	// surprise is how many times its last reach, or its longest step, an agent must have grown or moved for
	// others not to have reckoned with it.
	surprise = 1.001
	// unsurprising is more than such growth can add up to in a coast.
	unsurprising = 1.04
	// manySurprises is the share of the agents from which it is cheaper to end all coasting than to look round each.
	manySurprises = 8
)

// Looking appends those places from lo up to hi in the Order whose agents need a Step: all but those who
// have coasted at a velocity that is safe.
func (c *Crowd) Looking(dst []int32, lo, hi int) []int32 {
	first, moves := len(dst), c.moves[lo:hi]
	dst = slices.Grow(dst, len(moves))[:first+len(moves)]
	n := first
	for k := range moves {
		dst[n] = int32(lo + k)
		n += count(moves[k].gait == wary)
	}
	for _, place := range dst[first:n] {
		if c.touches(place) {
			c.moves[place].gait = looking
		}
	}
	n = first
	for k := range moves {
		dst[n] = int32(lo + k)
		n += count(moves[k].gait < wary)
	}
	return dst[:n]
}

// touches reports whether the step of the agent at a place takes more than its share of the gap to another.
func (c *Crowd) touches(place int32) bool {
	at, move := c.points[place], &c.moves[place]
	step := nav.Vec{X: float64(move.step[0]), Y: float64(move.step[1])}
	for l := range c.hash.Levels {
		level := &c.hash.Levels[l]
		if level.Empty() {
			continue
		}
		// Only one whom the step brings it near counts, and its own point is not ahead of it.
		to, within := at.Add(step), float64(move.radius)+level.Reach()
		for lo, hi := range level.Runs(to, within) {
			if hi-lo > mostLooks {
				return true
			}
			for k, other := range c.points[lo:hi] {
				if way := other.Sub(to); count(way.Dot(way) < within*within)&count(other.Sub(at).Dot(step) > 0) != 0 &&
					c.bodies[c.hash.Order[place]].encroaches(&c.bodies[c.hash.Order[int(lo)+k]], step) {
					return true
				}
			}
		}
	}
	return false
}

// encroaches reports whether a step takes more than a body's share of the gap to another.
func (b *body) encroaches(other *body, step nav.Vec) bool {
	way := b.Position.Sub(other.Position)
	dist := way.Len()
	away := way.Scale(1 / dist)
	return !(-step.Dot(away) <= (dist-b.Radius-other.Radius)*b.gapShare(other, away))
}

// surprises reports whether a body has come, changed its grid, grown or sped up beyond what others have reckoned with.
func (b *body) surprises(m *Memory, moved nav.Vec) bool {
	stride := float64(surprise*(float64(m.Reach)-b.Radius)) + float64((surprise-1)*b.Radius)
	return b.Grid != m.Grid || b.reach > surprise*float64(m.Reach) || moved.Dot(moved) > stride*stride
}

// endCoasting makes those look round who may be about to meet a body that surprises them.
func (c *Crowd) endCoasting(surprises int) {
	if surprises > len(c.bodies)/manySurprises {
		clear(c.moves)
		return
	}
	for i := 0; surprises > 0; i++ {
		d := &c.discs[i]
		if d.gait != sudden {
			continue
		}
		surprises--
		for l := range c.hash.Levels {
			level := &c.hash.Levels[l]
			within := d.reach + level.Reach() + float64(2*lookEvery*c.longestStride)
			for lo, hi := range level.Runs(d.at, within) {
				for k := lo; k < min(hi, lo+mostLooks); k++ {
					if way := c.points[k].Sub(d.at); way.Dot(way) < within*within {
						c.moves[k].gait = looking
					}
				}
			}
		}
	}
}
