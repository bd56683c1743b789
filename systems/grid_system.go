package systems

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// GridSystem puts every Obstacle on the grids, and repairs the grids' tables after those and
// the game's own edits. After the first tick, a repair that is larger than its share of
// [Config.Budget] takes several ticks: agents heed the new walls at once, and searches and fields wait.
type GridSystem struct {
	system
	*obstacleList
}

type obstacleList struct {
	obstacles selection
	items     []obstacle.Item
}

func newGridSystem(e *env) *GridSystem {
	s := &GridSystem{obstacleList: &obstacleList{}}
	s.system = newSystem(e, "grids", s)
	return s
}

func (s *GridSystem) bind() { s.obstacles = selecting(s.env.ids.obstacle, s.env.position.id) }

func (s *GridSystem) step() {
	e := s.env
	s.items = s.items[:0]
	for _, entity := range s.obstacles.gather(e.world) {
		s.items = append(s.items, obstacle.Item{Entity: entity, Place: e.placeOf(entity)})
	}
	e.tracker.Update(s.items, e.dt, e.board.Grids[0].CellSize())
	for i := range s.items {
		s.parkOrLift(&s.items[i])
	}
	if e.board.Split(s.items) {
		e.regrid()
	}
	e.board.Update(s.items)
	if e.clock.Grids++; e.clock.Grids == 1 {
		e.rebake() // so that the edits which set a level up do not tell a game from its load
	}
	work := e.ledger.Open(budget.Grids)
	did, behind := e.tables.Repair(work)
	clustering, unclustered := e.tables.RepairHierarchies(work, did)
	did += clustering
	// Landmarks and an index only make searches faster, so they get half a slice at most, whatever the limit.
	refining, blunt := e.tables.Refine(min(max(work-did, budget.Slice/4), budget.Slice/2))
	e.stats.Backlog.Grids, e.stats.Backlog.Landmarks = behind, blunt
	e.stats.Backlog.Hierarchies = unclustered
	e.spend(did+refining, behind > 0)
}

// parkOrLift handles an obstacle that is also an agent. While that has somewhere to go, its footprint is
// off its own kind's grid, where it would stop it. At other times the footprint holds it fast.
func (s *GridSystem) parkOrLift(item *obstacle.Item) {
	e, entity := s.env, item.Entity
	agent := e.agent(entity)
	if agent == nil || e.board.Grids.Of(agent.Kind) == nil {
		return
	}
	m := memory.Open(&agent.Memory)
	if m.Parked = false; item.Place.Footprint(agent.Kind, e.board.Grids[agent.Kind]).Empty() {
		return
	}
	underWay := agent.Manual || m.Sliding > 0 || e.request(entity) != nil || e.follower(entity) != nil || e.world.HasUnchecked(entity, e.ids.steering)
	if path := e.path(entity); path != nil && !underWay {
		underWay = path.Replan != components.NoReplan || path.Walkable() && !path.Done() || agent.State == components.OnLink
	}
	underWay = underWay || body.Inert(agent) && agent.Velocity != nav.Vec{}
	if m.Parked = !underWay || body.Fixed(agent); !m.Parked {
		item.Place.Obstacle.Except |= components.Kinds(agent.Kind)
	}
}
