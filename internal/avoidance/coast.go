package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// An agent that nobody can reach for some steps coasts through them: it keeps its swerve, and minds only
// the walls. So does one that stands among others who stand or will not push, since standing is always safe.
const (
	// mostCoasting is in steps. Steering at a quarter of the rate is still smooth.
	mostCoasting = 3
	// coastReactions is the same in reaction times, for an agent that goes its own width in a few steps.
	coastReactions = 0.4
	// district is the side, in cells, of the squares that take turns.
	district = 32
	// surprise is how many times its last reach, or its longest step, an agent must have grown or moved for
	// others not to have reckoned with it.
	surprise = 1.001
	// manySurprises is the share of the agents from which it is cheaper to end all coasting than to look round each.
	manySurprises = 8
)

// planCoasting notes for how many steps the agent may keep to the velocity that it has just chosen.
func (s *Solver) planCoasting(v nav.Vec) {
	me, m := s.me, &s.memory
	steps := min(mostCoasting, coastReactions*me.reaction/s.dt)
	if !s.coasts || m.Pressure > 0 || m.Escaping > 0 || m.Strain > pressingStrain || me.Manual || s.config.Method != ORCA || me.idle && v != (nav.Vec{}) {
		return
	}
	steps = min(steps, float64(mostCoasting-s.turn()))
	if me.idle {
		for _, i := range s.close[:s.closeCount] {
			if n := &s.near[i]; (!n.idle || n.Velocity != nav.Vec{}) && !(me.Gentle && n.Gentle && n.Memory.Pressure == 0) {
				return
			}
		}
		m.Coasting = uint8(steps)
		return
	}
	stride := me.reach - me.Radius
	steps = min(steps, (s.unseen-me.Radius)/(stride+s.longestStride)-1)
	for i := range s.near[:s.neighbors] {
		n := &s.near[i]
		if gap, closing := n.dist-n.radii, stride+n.reach-n.Radius; gap < (steps+1)*closing {
			steps = gap/closing - 1
		}
	}
	if steps >= 1 {
		swerve := v.Sub(me.Preferred)
		m.Coasting, m.Swerve = uint8(steps), [2]float32{float32(swerve.X), float32(swerve.Y)}
	}
}

// turn returns how many steps ago all in the agent's district looked round. Two who meet must do so in the
// same step, or the first would do all the avoiding; districts take turns, to spread the work.
func (s *Solver) turn() uint64 {
	c, _ := s.walls.grid.CellAt(s.me.Position)
	return (s.tick + uint64(c.X/district+2*(c.Y/district))) % (mostCoasting + 1)
}

// coast returns the velocity of an agent that is coasting.
func (s *Solver) coast() nav.Vec {
	me, m, old := s.me, &s.memory, &s.me.Memory
	if m.Coasting = old.Coasting - 1; me.idle {
		return nav.Vec{}
	}
	m.Swerve, m.Sway, s.aheadCount = old.Swerve, old.Sway, 0
	s.constrainByWalls()
	solid := s.planeCount
	s.constrainByGround()
	m.Intent = me.Preferred
	v := s.choose(me.Preferred.Add(nav.Vec{X: float64(old.Swerve[0]), Y: float64(old.Swerve[1])}), solid)
	if s.fourWay() {
		return s.alongAxis(v, s.planes[:s.planeCount])
	}
	return v
}

// surprises reports whether a body has come, grown or sped up beyond what others have reckoned with.
// It also ends its own coasting if its wish has changed much.
func (b *body) surprises() bool {
	past := &b.Memory
	if past.Coasting > 0 && (b.Manual || math.Abs(b.speed-float64(past.Pace)) > float64(past.Pace)/2 ||
		past.Swerve != [2]float32{} && b.heading.Dot(past.Intent) < inLine*float64(past.Pace)) {
		past.Coasting = 0
	}
	moved, stride := b.Position.Sub(past.Position), float64(surprise*(float64(past.Reach)-b.Radius))+float64((surprise-1)*b.Radius)
	return b.reach > surprise*float64(past.Reach) || moved.Dot(moved) > stride*stride
}

// endCoasting makes those look round who may be about to meet a body that surprises them.
func (c *Crowd) endCoasting(surprises int) {
	if surprises > len(c.bodies)/manySurprises {
		for i := range c.bodies {
			c.bodies[i].Memory.Coasting, c.coasting[i] = 0, false
		}
		return
	}
	for i := 0; surprises > 0; i++ {
		d := &c.discs[i]
		if !d.surprising {
			continue
		}
		surprises--
		for l := range c.hash.Levels {
			level := &c.hash.Levels[l]
			within := float64((mostCoasting + 1) * (d.reach + level.Reach()))
			for lo, hi := range level.Runs(d.at, within) {
				for k := lo; k < min(hi, lo+mostLooks); k++ {
					if way := c.points[k].Sub(d.at); way.Dot(way) < within*within {
						j := c.hash.Order[k]
						c.bodies[j].Memory.Coasting, c.coasting[j] = 0, false
					}
				}
			}
		}
	}
}
