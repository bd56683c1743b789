package crowd

import (
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/avoidance"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// insistentReturns is how often an agent asks for room on the way back to its post. After that it would
// only be undoing the return of others.
const insistentReturns = 2

// topPriority is that of an agent who is clearing the way: it has no choice.
const topPriority = 99

// load hands members to the solver. Those that coast get their velocity at once, while they are in the cache.
func (c *Crowd) load(worker, lo, hi int) {
	var coasting [grain]int32
	n := 0
	members, roles := c.members[lo:hi], c.roles[lo:hi]
	for k := range members {
		i := lo + k
		member, b := &members[k], c.solver.Agent(i)
		agent, m := member.Agent, member.memory()
		r, grid := role{phase: m.Phase}, c.Grids.Of(agent.Kind)
		if member.Holds || body.Valid(agent, member.At, grid) {
			radius := body.Radius(agent, grid)
			b.Position, b.Velocity, b.Preferred = member.At, agent.Velocity, agent.Preferred
			b.Radius, b.MaxSpeed, b.ToGo, b.Mass = radius, body.Speed(agent), float64(m.ToGo), body.Mass(agent, radius, grid)
			b.ID, b.Priority, b.Chases, b.Grid = member.Entity.ID(), avoidance.Rank(agent.Priority), 0, uint8(agent.Kind)
			b.MaxCost, b.OnCorners, b.Pinned, b.Gentle = body.MuchDearer*int16(m.Ground), m.OnCorners, false, false
			b.Manual, b.Leaps, m.Threading, m.Leaping = m.Threading, m.Leaping, false, false
			if !member.Holds || m.Slid {
				r.flags = c.cast(member, b)
			}
		} else {
			*b, r.flags = avoidance.Agent{Radius: -1}, absent
		}
		if roles[k] = r; !c.solver.Prepare(i, &m.Crowd) {
			c.keep(i, agent, nav.Vec{})
		}
		if coasting[n] = int32(i); c.solver.Coasting(i) {
			n++
		}
	}
	solver := &c.workers[worker].Solver
	for _, i := range coasting[:n] {
		agent := c.members[i].Agent
		c.keep(int(i), agent, solver.Coast(int(i), &memory.Open(&agent.Memory).Crowd))
	}
}

// cast amends what the solver is told of a member that may be more than a plain traveller, and returns its role.
func (c *Crowd) cast(member *Member, b *avoidance.Agent) (role flags) {
	agent, m := member.Agent, member.memory()
	b.Pinned, b.Manual = agent.Pinned || m.Parked, b.Manual || agent.Manual
	if m.Shove != (nav.Vec{}) {
		b.Priority, b.Manual = topPriority, true
	} else {
		b.Gentle = m.Phase.Settled() || m.Advice == memory.GoRound || m.Advice == memory.CloseUp ||
			m.Phase == memory.Returning && m.Tries > insistentReturns
	}
	if m.Advice == memory.Barred { // that lasts one tick
		m.Advice = memory.Proceed
	}
	if m.Phase == memory.Yielding && c.turnOfMember(member) {
		m.Crowd.Coasting = 0 // it looks round for advice
	}
	if !m.Goal.Entity.IsZero() && m.Goal.Wanted() && (m.Phase.LastLeg() || m.Goal.Kind == memory.Sighted) {
		b.Chases = m.Goal.Entity.ID()
	}
	if agent.State == components.Stuck && b.MaxCost > 0 {
		b.MaxCost = nav.MaxCost // any ground is better than none
	}
	if m.Drag > 1 && agent.Manual {
		b.Preferred = b.Preferred.Scale(1 / float64(m.Drag))
	}
	if m.Slid {
		b.Velocity, m.Slid = nav.Vec{}, false
	}
	if body.Inert(agent) {
		keepMomentum(b, m)
	} else if m.Phase == memory.Holding && m.Time == 0 && b.Preferred == (nav.Vec{}) {
		b.Velocity, b.Pinned = nav.Vec{}, true // so that it is in range when it reports its arrival
	}
	switch {
	case agent.State == components.OnLink:
		b.Velocity, b.Preferred, b.Pinned = nav.Vec{}, nav.Vec{}, true
		if m.Tries > 0 {
			role = waits
		}
		if body.Away(agent) {
			b.Radius, role = -1, role|absent
		}
	case body.Fixed(agent):
		role = fixed
	case m.Sliding > 0:
		c.loadSlide(b, m)
		role = slides
	case m.Goal.Wanted() && wantsPlace(m, member.At, b.Radius) && c.turnOf(&m.Goal, b.Radius):
		role = asks
	}
	return role
}

// solveAll has the sites give advice, and all who must look round do so. Neither reads what the other writes, so
// a large site does not hold up the other workers. Each grain of the loop's first items is one turn at the sites.
func (c *Crowd) solveAll() {
	for i := range c.workers {
		c.workers[i].surveyors = slices.Grow(c.workers[i].surveyors[:0], len(c.members))
	}
	c.Pool.Run(c.sites.sort()*grain+len(c.solver.Order()), grain, c.solveJob)
	all := c.workers[0].surveyors
	for i := range c.workers[1:] {
		all = append(all, c.workers[1+i].surveyors...)
	}
	c.workers[0].surveyors = all
	c.Pool.Run(len(all), grain, c.surveyJob)
}

func (c *Crowd) solve(worker, lo, hi int) {
	first := c.sites.turns * grain
	for turn := (lo + grain - 1) / grain; turn*grain < min(hi, first); turn++ {
		c.sites.advise(worker, turn)
	}
	if hi <= first {
		return
	}
	w, order := &c.workers[worker], c.solver.Order()
	looking := c.solver.Looking(make([]int32, 0, grain), max(lo-first, 0), hi-first)
	sum := 0.0
	for _, place := range looking {
		i := order[place]
		agent, m := c.members[i].Agent, c.members[i].memory()
		sum += c.solver.Prefetch(int(i)) + agent.MaxAccel + agent.Facing.Y + m.Shove.X + m.Crowd.Position.X + m.Crowd.Intent.X + m.Crowd.Escape.Y
	}
	w.fetched += sum
	for len(looking) > 0 {
		n := w.Look(looking)
		for k, place := range looking[:n] {
			c.steer(worker, k, int(order[place]))
		}
		looking = looking[n:]
	}
}

// steer gives member i its velocity. It is the kth of the worker's latest Look.
func (c *Crowd) steer(worker, k, i int) {
	w, member := &c.workers[worker], &c.members[i]
	m := member.memory()
	v := w.Step(k, &m.Crowd)
	if body.Inert(member.Agent) && m.Sliding == 0 {
		v = c.drive(worker, member, v)
	}
	if c.keep(i, member.Agent, v); c.roles[i].flags&(absent|fixed) == 0 && c.surveyDue(member) {
		w.surveyors = append(w.surveyors, int32(i))
	}
}

// keep makes a velocity that of member i. A shove lasts one tick.
func (c *Crowd) keep(i int, agent *components.Agent, v nav.Vec) {
	m := memory.Open(&agent.Memory)
	if agent.Velocity, c.velocities[i] = v, v; m.Asleep && v != (nav.Vec{}) {
		m.Asleep = false
	}
	if c.roles[i].flags&shoved == 0 && m.Shove != (nav.Vec{}) {
		m.Shove = nav.Vec{}
	}
}
