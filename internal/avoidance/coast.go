package avoidance

import (
	"math"

	"github.com/archenav/arche-nav/nav"
)

// An agent that nobody presses on looks round only now and then, and coasts in between: it keeps its swerve, and
// minds the walls. While another could reach it, it also checks that its step touches nobody, and looks
// round at once if it does.
const (
	// lookEvery is in steps. Steering ten times a second is as smooth as in every step.
	lookEvery = 6
	// coastReactions bounds a coast in reaction times, for an agent that goes its own width in a few steps.
	coastReactions = 0.6
	// unhindered is the share of its wish that an agent must get.
	unhindered = 0.73
	// lastStretch is the way, in radii, before a stop or a turn, on which one who is among others does not coast.
	lastStretch = 8
	// district is the side, in cells, of the squares that take turns.
	district = 32
	// veer is the share of its speed by which the velocity of one who is alone may change in a step, and
	// veered what that adds up to, in the mean over a coast.
	veer   = 0.03
	veered = veer * lookEvery / 2
)

// gait is what an agent does in a step.
type gait uint8

const (
	looking gait = iota
	sudden       // it looks round, and surprises the others
	wary         // it coasts, if that touches nobody
	free
)

// planCoasting notes for how many steps the agent may keep to the velocity that it has just chosen.
func (s *Solver) planCoasting(v nav.Vec) {
	me, m := s.me, &s.memory
	if !s.coasts || s.pressed(v) {
		return
	}
	steps := min(lookEvery-1-s.turn(), int(coastReactions*s.rate/me.alertness))
	stride, swerve := me.reach-me.Radius, v.Sub(me.Preferred)
	if swerve != (nav.Vec{}) && me.ToGo > 0 && me.ToGo < lookEvery*stride {
		steps = min(steps, int(me.ToGo/stride)-1) // its wish is about to change
	}
	if steps < 1 {
		return
	}
	m.Coasting, m.Swerve = uint8(steps), [2]float32{float32(swerve.X), float32(swerve.Y)}
	if me.idle {
		return
	}
	alone, step := (s.unseen-me.Radius)/(stride+s.longestStride), v.Scale(s.dt)
	for i := s.first; i < s.end; i++ {
		n := &s.near[i]
		closing := positive(n.reach-n.Radius-step.Dot(n.away)) + float64(veered*stride)
		alone = min(alone, (n.dist-n.radii)/closing)
	}
	if m.Alone = m.Coasting; alone < float64(steps+1) {
		m.Alone = uint8(max(int(alone), 1) - 1)
	}
	m.Cleared = m.InOpen && s.walls.clearOf(me.Position, unsurprising*(me.reach+float64(float64(steps)*stride)))
}

// pressed reports whether the agent, which has chosen a velocity, is too hard among others to coast.
func (s *Solver) pressed(v nav.Vec) bool {
	me, m := s.me, &s.memory
	if m.Pressure > 0 || m.Escaping > 0 || m.Strain > pressingStrain || me.Manual || s.config.Method != ORCA || me.idle && v != (nav.Vec{}) {
		return true
	}
	closing := me.Gentle || me.Chases != 0 || me.ToGo > 0 && me.ToGo < lastStretch*me.Radius
	if v.Dot(me.heading) < unhindered*me.speed || m.Among && !me.idle && (closing || s.fourWay()) {
		return true
	}
	for _, i := range s.close[:s.closeCount] {
		n := &s.near[i]
		if n.Manual || n.Pinned && !n.idle || !me.idle && (n.idle || n.dist < n.radii) ||
			me.idle && (!n.idle || n.Velocity != nav.Vec{}) && !(me.Gentle && n.Gentle && n.past.Pressure == 0) {
			return true
		}
	}
	return false
}

// turn returns how many steps ago all in the agent's district looked round. Two who meet must do so in the
// same step, or the first would do all the avoiding; districts take turns, to spread the work.
func (s *Solver) turn() int {
	p, w := s.me.Position.Sub(s.walls.origin), s.walls
	x, _ := span(p.X*w.perUnit.X, 0, w.size.X+1)
	y, _ := span(p.Y*w.perUnit.Y, 0, w.size.Y+1)
	return int((s.tick + uint64(x/district+lookEvery/2*(y/district))) % lookEvery)
}

// Coasting reports whether agent i, which is prepared, may Coast.
func (c *Crowd) Coasting(i int) bool { return c.discs[i].gait >= wary }

// Coast returns the next velocity of an agent that is Coasting, and brings its memory up to date.
// It may be called before Sort. After that, Looking tells whether it holds.
func (s *Solver) Coast(i int, m *Memory) nav.Vec {
	me := &s.bodies[i]
	if m.Coasting--; me.idle {
		m.InOpen = false
		return nav.Vec{}
	}
	v := me.Preferred.Add(nav.Vec{X: float64(m.Swerve[0]), Y: float64(m.Swerve[1])})
	if v = v.Scale(me.MaxSpeed / math.Sqrt(max(v.Dot(v), me.MaxSpeed*me.MaxSpeed))); !s.grids[me.Grid].stillClear(m, me) {
		v = s.coastByWalls(me, m, v)
	}
	if v.Dot(me.heading) < unhindered*me.speed {
		m.Coasting = 0
	}
	change, d := v.Sub(me.Velocity), &s.discs[i]
	alone := count(m.Alone > 0) & count(change.Dot(change) <= veer*veer*me.MaxSpeed*me.MaxSpeed)
	m.Alone, d.gait = (m.Alone-1)*uint8(alone), wary+gait(alone)
	d.step = [2]float32{float32(v.X * s.dt), float32(v.Y * s.dt)}
	return v
}

// coastByWalls returns what the grid leaves of the velocity that a body wants.
func (s *Solver) coastByWalls(me *body, m *Memory, want nav.Vec) nav.Vec {
	s.begin(me)
	s.memory, s.coasting, s.aheadCount = *m, true, 0
	s.constrainByWalls()
	solid := s.planeCount
	s.constrainByGround()
	m.InOpen, m.Cleared = s.memory.InOpen, false
	v := s.choose(want, solid)
	if s.fourWay() {
		return s.alongAxis(v, s.planes[:s.planeCount])
	}
	return v
}

// mayCoast returns 1 if nothing has changed for a body that was to coast, and else 0. It is written not to branch.
func (b *body) mayCoast(m *Memory) int {
	pace := float64(m.Pace)
	return count(m.Coasting > 0) & count(!b.Manual) & count(!b.Pinned) & count(math.Abs(b.speed-pace) <= pace/2) &
		(count(b.heading.Dot(m.Intent) >= inLine*pace) | count(math.Float32bits(m.Swerve[0])|math.Float32bits(m.Swerve[1]) == 0))
}
