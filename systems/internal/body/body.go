// Package body answers the questions about an agent that several rooms ask.
package body

import (
	"math"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
)

const (
	defaultRadius = 0.3 // cells
	// graze is how far, in cells, a disc may reach into a wall and still count as clear of it.
	graze = 0.012
	// HeldUp is the strain from which an agent counts as being in a crowd.
	HeldUp = 0.25
	// Exact is the distance, in cells, within which two points count as one. It allows for positions
	// that are kept as float32.
	Exact = 2e-3
	// MuchDearer is how many times the cost of its own way other ground may cost for an agent to step or
	// stand there. Grass beside a road is fair; a swamp is not.
	MuchDearer = 5
	// SurveyEvery is the number of ticks between the looks round that cost too much for every tick.
	SurveyEvery = 8
)

// Grids holds the grid of each kind of mover, and nil where a kind has none.
type Grids []*nav.Grid

// Of returns the grid of a kind, or nil.
func (g Grids) Of(kind components.Kind) *nav.Grid {
	if int(kind) >= len(g) {
		return nil
	}
	return g[kind]
}

// Radius returns the radius that an agent plans and moves with.
func Radius(agent *components.Agent, grid *nav.Grid) float64 {
	if agent.Radius == 0 && grid != nil {
		return defaultRadius * grid.CellSize()
	}
	return agent.Radius
}

// Clearance returns the radius with which to ask a grid whether an agent is clear of walls. It is a
// little less than the agent's own, since avoidance lets one who is held up press into a wall.
func Clearance(radius float64, grid *nav.Grid) float64 {
	radius = grid.Clearance(radius)
	return max(radius-float64(graze*grid.CellSize()), radius/2)
}

// Valid reports whether an agent at a position can take part at all.
func Valid(agent *components.Agent, at nav.Vec, grid *nav.Grid) bool {
	return grid != nil && agent.Radius >= 0 && agent.Radius <= grid.MaxRadius() &&
		agent.MaxSpeed >= 0 && agent.MaxSpeed+math.Abs(at.X)+math.Abs(at.Y) < 1e15
}

// Fixed reports whether an agent never gives way.
func Fixed(agent *components.Agent) bool {
	m := memory.Open(&agent.Memory)
	return agent.Pinned || agent.MaxSpeed == 0 && m.Sliding == 0 || m.Parked
}

// Speed returns the most at which an agent can walk on the ground that it is on.
func Speed(agent *components.Agent) float64 {
	if drag := memory.Open(&agent.Memory).Drag; drag > 1 {
		return agent.MaxSpeed / float64(drag)
	}
	return agent.MaxSpeed
}

// Inert reports whether an agent's velocity can change only gradually.
func Inert(agent *components.Agent) bool { return agent.MaxAccel > 0 || agent.TurnRate > 0 }

// Away reports whether an agent is off the ground, where others neither avoid nor push it.
func Away(agent *components.Agent) bool {
	return agent.State == components.OnLink && agent.Crossing.Seconds != 0
}

// Ticks returns the whole number of ticks nearest to a time, and at least one.
func Ticks(seconds, ticksASecond float64) int { return max(1, int(math.Round(seconds*ticksASecond))) }

// Mass returns the mass that an agent of some radius pushes and yields with.
func Mass(agent *components.Agent, radius float64, grid *nav.Grid) float64 {
	if agent.Mass > 0 && agent.Mass <= math.MaxFloat32 {
		return agent.Mass
	}
	size := radius / (defaultRadius * grid.CellSize())
	return size * size
}

// Turn returns a count of ticks that differs from entity to entity, so that what each does only now and
// then is spread over the ticks.
func Turn(entity ecs.Entity, tick uint64) uint64 { return tick + uint64(entity.ID()) }

// CostAt returns the cost of the cell at a point, and 0 off the grid.
func CostAt(grid *nav.Grid, p nav.Vec) int {
	cell, _ := grid.CellAt(p)
	return grid.Cost(cell)
}

// CostFor returns what the ground costs an agent at a point. Routes and fields lead one that is an even number of
// cells wide from corner to corner, and have it pay for the cell below and to the right of each.
func CostFor(agent *components.Agent, grid *nav.Grid, p nav.Vec) int {
	if memory.Open(&agent.Memory).OnCorners {
		p = p.Add(grid.Center(nav.Cell{}).Sub(grid.Corner(nav.Cell{})))
	}
	return CostAt(grid, p)
}
