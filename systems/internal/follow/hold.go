package follow

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// A traveller keeps to its Aim until its next survey, unless that would bring it near. Meanwhile it only
// checks that its orders are the same.

// heldUpAim is the ticks between two aims of one who is held up.
const heldUpAim = 4

// holdAim has the agent keep to its Aim for at most some way.
func (f *Follower) holdAim(way float64) {
	every := uint64(body.SurveyEvery)
	if f.strained() {
		every = heldUpAim
	}
	if ticks := every - 1 - f.orders.Turn%every; way >= float64(ticks)*f.stride {
		f.memory.Aiming = uint8(ticks)
	} else if way > 0 {
		f.memory.Aiming = uint8(way / f.stride)
	}
	f.memory.Course = course(f.memory, f.orders.Path, f.orders.Follower)
}

// HoldsAim leads a traveller whose aim still serves, in place of Lead, and reports whether it does. It must have no
// request waiting. Its path and its follower may be nil.
func (f *Follower) HoldsAim(agent *components.Agent, at nav.Vec, grid *nav.Grid, path *components.Path, follower *components.FieldFollower) bool {
	m := memory.Open(&agent.Memory)
	if m.Aiming == 0 || m.Phase != memory.Travelling || m.Advice != memory.Proceed || agent.State != components.Moving ||
		agent.Pinned || agent.Manual || m.Parked || m.Sliding > 0 || m.Shove != (nav.Vec{}) || m.Brink != [2]float32{} || body.Inert(agent) ||
		!sameLead(m, path, follower) || m.Course != course(m, path, follower) || !body.Valid(agent, at, grid) {
		return false
	}
	if f.TerrainSpeed {
		m.Drag = uint8(body.CostFor(agent, grid, at))
	}
	speed, moved, way := body.Speed(agent), at.Sub(m.Last), m.Aim.Sub(at)
	stride := float64(speed * f.DT)
	if moved.Dot(moved) > leapSteps*leapSteps*stride*stride || way.Dot(way) <= stride*stride || stride == 0 || m.Lost > 0 || moved.Dot(agent.Preferred) < 0 {
		return false
	}
	m.Last, m.Aiming = at, m.Aiming-1
	if f.passTime(m); m.ToGo > float32(2*stride) {
		m.ToGo -= float32(stride)
	}
	if body.AnyAngle(grid) && !grid.Fenced(grid.Bounds()) {
		agent.Preferred = way.Scale(speed / way.Len())
		return true
	}
	f.take(agent, at, grid)
	f.head(m.Aim)
	return true
}

// sameLead reports whether the route or field that an agent has its aim from still leads it.
func sameLead(m *memory.Agent, path *components.Path, follower *components.FieldFollower) bool {
	if m.Lead == memory.Field {
		return follower != nil && (path == nil || path.Serial == m.Serial && path.Done() && path.Status != nav.Pending)
	}
	return path != nil && path.Serial == m.Serial && path.Walkable() && !path.Done()
}

// course returns a digest of what the game may edit of the orders that lead an agent.
func course(m *memory.Agent, path *components.Path, follower *components.FieldFollower) uint32 {
	var first, second uint64
	if m.Lead == memory.Field {
		if first, second = uint64(follower.Field), math.Float64bits(follower.Within); follower.Flee {
			second = ^second
		}
	} else if next := path.Next; uint(next) < uint(len(path.Points)) {
		first, second = math.Float64bits(path.Points[next].X), math.Float64bits(path.Points[next].Y)
	}
	return uint32(formula.Mix(first*formula.Golden + second))
}
