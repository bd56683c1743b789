package crowd

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// An agent that sleeps at its post takes part in a step only if something stirs near it.
const (
	// stirSquare is the side, in cells, of the squares in which that is noted, on a table of stirSide
	// squares a side that wraps round.
	stirSquare, stirSide = 4, 256
	// stirRange is how far round it, in radii, an agent stirs others: as far as any rule looks.
	stirRange = 12
	// heavySleeper is the radius, in cells, above which an agent always takes part, so that nobody else's
	// range need allow for it.
	heavySleeper = 1
	// fewSleepers is the share of the agents below which it is cheaper to let them all take part.
	fewSleepers = 8
)

// stirring is the squares in which something stirs.
type stirring struct {
	rows    [stirSide][stirSide / 64]uint64
	perUnit float64
	marked  bool // some square is
	awake   []Member
	changes []nav.Change
}

// square returns the column or row of squares at x, before wrapping.
func (s *stirring) square(x float64) int {
	const far = 1 << 29
	if x = float64(x*s.perUnit) + far; x > 0 && x < 2*far {
		return int(x)
	} else if x > 0 {
		return 2 * far
	}
	return 0
}

// mark notes a box with some room round it.
func (s *stirring) mark(lo, hi nav.Vec, room float64) {
	if !lo.Finite() || !hi.Finite() || !(room >= 0) {
		return
	}
	s.marked = true
	left, top := s.square(lo.X-room), s.square(lo.Y-room)
	right, bottom := min(s.square(hi.X+room), left+stirSide-1), min(s.square(hi.Y+room), top+stirSide-1)
	for y := top; y <= bottom; y++ {
		for x := left; x <= right; x++ {
			s.rows[y&(stirSide-1)][x&(stirSide-1)/64] |= 1 << (x & 63)
		}
	}
}

func (s *stirring) at(p nav.Vec) bool {
	x := s.square(p.X)
	return s.rows[s.square(p.Y)&(stirSide-1)][x&(stirSide-1)/64]>>(x&63)&1 != 0
}

// MaySleep reports whether an agent on a grid, as it is now, may be left out of a step.
func MaySleep(agent *components.Agent, grid *nav.Grid) bool {
	return memory.Open(&agent.Memory).Asleep && agent.Preferred == nav.Vec{} && agent.Velocity == nav.Vec{} &&
		grid != nil && agent.Radius <= heavySleeper*grid.CellSize()
}

// takingPart returns the members less those that sleep through this step, and their order.
func (c *Crowd) takingPart(byID []int32, sleepers int, movers []obstacle.Item) ([]Member, []int32) {
	s, cell := &c.stirring, 0.0
	for i := range c.floors {
		cell = max(cell, c.floors[i].grid.CellSize())
	}
	if sleepers <= len(c.members)/fewSleepers {
		for i := 0; sleepers > 0; i++ {
			if c.members[i].Sleeps {
				c.members[i].Sleeps, sleepers = false, sleepers-1
			}
		}
		return c.members, byID
	}
	s.rows, s.perUnit, s.marked = [stirSide][stirSide / 64]uint64{}, 1/(stirSquare*cell), false
	for i := 0; i < len(c.members) && sleepers < len(c.members); i++ {
		if c.members[i].Sleeps {
			continue
		}
		member := &c.members[i]
		agent, m := member.Agent, member.memory()
		room := float64(stirRange*body.Radius(agent, c.Grids.Of(agent.Kind))) + float64(2*heavySleeper*cell) + float64(agent.MaxSpeed*c.DT)
		if m.Sliding > 0 {
			room += float64(2 * slideStep(m).Len())
		}
		if s.mark(member.At, member.At, room); agent.State == components.OnLink {
			s.mark(agent.Crossing.To, agent.Crossing.To, room)
		} else if m.Phase == memory.Yielding {
			s.mark(m.Aim, m.Aim, room)
		}
	}
	for i := range movers {
		place := &movers[i].Place
		half := nav.Vec{X: place.Obstacle.Width, Y: place.Obstacle.Height}.Scale(0.5)
		s.mark(place.Center.Sub(half), place.Center.Add(half), (farthestWarning+stirSquare)*cell)
	}
	for i := range c.floors {
		grid := c.floors[i].grid
		s.changes = grid.AppendChanges(s.changes[:0], c.floors[i].version)
		for _, change := range s.changes {
			if change.Closed { // one who is rescued from there must not be put on a sleeper
				s.mark(grid.Corner(change.Area.Min), grid.Corner(change.Area.Max), 2*seekVacancy*cell)
			}
		}
	}
	if s.awake = s.awake[:0]; !s.marked && sleepers == len(c.members) {
		return s.awake, nil
	}
	for i := range c.members {
		if byID != nil {
			i = int(byID[i])
		}
		if !c.members[i].Sleeps || s.at(c.members[i].At) {
			c.members[i].Sleeps, s.awake = false, append(s.awake, c.members[i])
		}
	}
	return s.awake, nil
}

// Sleepers returns how many members sleep.
func Sleepers(members []Member) (n int) {
	for i := range members {
		if members[i].Sleeps {
			n++
		}
	}
	return n
}
