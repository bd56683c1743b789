package crowd

import (
	"math"
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/avoidance"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// An agent that is knocked back slides, and slows evenly to a stop. The way that it has left to slide stands
// for its momentum: it shares that by mass with those it runs into, as in an inelastic collision.
const (
	// fastestSlide is the mean speed, in cells a tick, beyond which a slide takes longer than it was meant to.
	fastestSlide = 2
	// faintSlide is the way, in radii, that is not worth handing on.
	faintSlide = 0.02
)

// Push makes an agent on a grid slide by a way in some ticks, on top of any slide that it is in.
func Push(agent *components.Agent, grid *nav.Grid, by nav.Vec, ticks float64) {
	m, cell := memory.Open(&agent.Memory), grid.CellSize()
	if scale := max(math.Abs(by.X), math.Abs(by.Y)) / (2 * nav.MaxSide * cell); scale > 1 {
		by = by.Scale(1 / scale)
	}
	m.Slide, m.Asleep = m.Slide.Add(by), false
	ticks = max(math.Round(ticks), math.Ceil(m.Slide.Len()/(fastestSlide*cell)), float64(m.Sliding))
	m.Sliding = uint16(min(ticks, math.MaxUint16))
}

// slideStep returns how far an agent slides in the next tick.
func slideStep(m *memory.Agent) nav.Vec { return m.Slide.Scale(2 / (float64(m.Sliding) + 1)) }

// loadSlide makes an agent go by its slide alone. It steers round nobody, and asks nobody for room.
func (c *Crowd) loadSlide(b *avoidance.Agent, m *memory.Agent) {
	b.Preferred = slideStep(m).Scale(1 / c.DT)
	b.MaxSpeed, b.ToGo, b.MaxCost, b.Chases = b.Preferred.Len(), 0, 0, 0
	b.Priority, b.Manual, b.Gentle, b.Pinned = topPriority, true, true, false
	m.Crowd.Forget()
}

// slideOn takes this tick's step off each slide, and then hands on what runs into others.
func (c *Crowd) slideOn() {
	slices.SortFunc(c.sliding, c.compare)
	for _, i := range c.sliding {
		m, b := c.members[i].memory(), c.solver.Agent(i)
		meant, taken := slideStep(m), c.velocities[i].Scale(c.DT)
		m.Slide, m.Sliding = m.Slide.Sub(taken), m.Sliding-1
		// What it waits behind another is kept. What a wall takes is lost.
		if lost := meant.Sub(taken).Unit(); !c.clear(i, meant) && m.Slide.Dot(lost) > 0 {
			m.Slide = m.Slide.Sub(lost.Scale(m.Slide.Dot(lost) - float64(max(0, taken.Dot(lost))*float64(m.Sliding)/2)))
		}
		m.Crowd.Forget()
		if m.Sliding == 0 || m.Slide.Len() < 1e-9*b.Radius {
			m.Slide, m.Sliding, m.Slid = nav.Vec{}, 0, body.Inert(c.members[i].Agent)
		}
	}
	for _, i := range c.sliding {
		if m, b := c.members[i].memory(), c.solver.Agent(i); m.Sliding > 0 && c.Avoidance.Method != avoidance.None {
			hits := 0
			c.solver.Near(b.Position, float64((1+against)*b.Radius)+float64(2*b.MaxSpeed*c.DT), func(j int) bool {
				if j != i {
					c.collide(i, j)
				}
				hits++
				return hits < avoidance.MaxNeighbors
			})
		}
	}
}

// clear reports whether no wall is in the way of a step of member i.
func (c *Crowd) clear(i int, step nav.Vec) bool {
	b, grid := c.solver.Agent(i), c.grid(i)
	return grid.LineOfSight(b.Position, b.Position.Add(step), body.Clearance(b.Radius, grid))
}

// collide shares the slide of member i with member j, if it is up against that after this step.
func (c *Crowd) collide(i, j int) {
	a, b, mine, theirs := c.solver.Agent(i), c.solver.Agent(j), c.members[i].memory(), c.members[j].memory()
	way := b.Position.Sub(a.Position).Add(c.velocities[j].Sub(c.velocities[i]).Scale(c.DT))
	slide, radii := mine.Slide.Sub(theirs.Slide), a.Radius+b.Radius
	along := slide.Unit()
	beside := along.Cross(way)
	if math.Abs(beside) >= radii {
		return
	}
	untilContact := max(0, along.Dot(way)-math.Sqrt(float64(radii*radii)-float64(beside*beside)))
	normal := way.Sub(along.Scale(untilContact)).Unit()
	closing := slide.Dot(normal)
	if closing < faintSlide*a.Radius || untilContact > slideStep(mine).Len()/2 || !c.grid(i).LineOfSight(a.Position, b.Position, 0) {
		return
	}
	pusher, other := c.members[i].Agent, c.members[j].Agent
	share := 1.0 // of the closing that it loses
	if c.roles[j].flags&fixed == 0 && other.State != components.OnLink && (!other.Manual || other.Priority <= pusher.Priority) {
		share = b.Mass / (a.Mass + b.Mass)
		theirs.Slide = theirs.Slide.Add(normal.Scale(closing * (1 - share)))
		theirs.Sliding, theirs.Asleep = max(theirs.Sliding, mine.Sliding), false
	}
	mine.Slide = mine.Slide.Sub(normal.Scale(closing * share))
}
