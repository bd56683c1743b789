package systems

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/trip"
)

// Mover implements trip.Scene.
func (e *env) Mover(entity ecs.Entity) (m trip.Mover, ok bool) {
	if !alive(e.world, entity) {
		return m, false
	}
	m.Agent, m.Path, m.Request = e.agent(entity), e.path(entity), e.resource.orders.waiting(e, entity)
	if m.Placed = e.world.HasUnchecked(entity, e.position.id); m.Placed {
		m.At = e.position.of(entity)
	}
	return m, true
}

// Agent implements trip.Scene.
func (e *env) Agent(entity ecs.Entity) *components.Agent {
	if !alive(e.world, entity) {
		return nil
	}
	return e.agent(entity)
}

// Resting implements trip.Scene.
func (e *env) Resting(dst []trip.Stander) []trip.Stander {
	agents := e.agentsNow()
	for _, i := range e.roster.byID {
		m := &agents[i]
		phase := memory.Open(&m.Agent.Memory).Phase
		unled := phase == memory.New && m.Agent.State == components.Idle && e.follower(m.Entity) == nil
		if body.Fixed(m.Agent) || (phase.AtPost() || phase.Settled() || unled) && e.request(m.Entity) == nil {
			dst = append(dst, trip.Stander{Entity: m.Entity, Agent: m.Agent, At: m.At})
		}
	}
	return dst
}

// Grid implements trip.Scene.
func (e *env) Grid(kind components.Kind) *nav.Grid { return e.board.Grids.Of(kind) }

// Collide implements trip.Scene.
func (e *env) Collide(a, b components.Kind) bool { return e.solids.With(a).Has(b) }

// TickSeconds implements trip.Scene.
func (e *env) TickSeconds() float64 { return e.dt }

// TerrainSpeed implements trip.Scene.
func (e *env) TerrainSpeed() bool { return e.config.Crowd.TerrainSpeed }
