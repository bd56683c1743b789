package systems

import (
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/crowd"
)

// Push knocks an agent back: it slides by a way in world units over some seconds, fast at first, whatever
// its MaxSpeed. Walls stop it, and those it runs into share the slide by their Mass. Then it carries on with
// its orders. Pushes add up, and may be given inside a query.
//
// A slide takes a tick at least, and a tick for each two cells. Nothing happens to an entity that is dead,
// has no Agent, is Pinned or on a link, or if a number is not finite.
func (p *Plugin) Push(entity ecs.Entity, by nav.Vec, seconds float64) {
	p.ready("Push")
	e := p.env
	if !has(e.world, entity, e.ids.agent) || !by.Finite() || by == (nav.Vec{}) || !formula.Finite(seconds) {
		return
	}
	agent := e.agent(entity)
	if grid := e.board.Grids.Of(agent.Kind); grid != nil && !agent.Pinned && agent.State != components.OnLink {
		crowd.Push(agent, grid, by, max(1, seconds*e.config.TPS))
	}
}
