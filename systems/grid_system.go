package systems

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// GridSystem puts every Obstacle on the grids, and repairs the grids' tables after those and
// the game's own edits. After the first tick, a repair that is larger than its share of
// [Config.Budget] takes several ticks: agents heed the new walls at once, and searches and fields wait.
type GridSystem struct {
	system
	*gridWork
}

type gridWork struct {
	obstacles selection
	items     []obstacle.Item

	repair            leftJob
	allowed, searched int // work: for the repair, and of the latest searches
	backlog           Backlog
}

func newGridSystem(e *env) *GridSystem {
	s := &GridSystem{gridWork: &gridWork{}}
	s.system, s.repair = newSystem(e, "grids", s), leftJob{writes: plan.Tables, run: s.repairTables, finish: s.account}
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
	s.allowed, s.searched = e.ledger.Open(budget.Grids), e.ledger.Searched
	e.do(&s.repair, e.mayLeave(&s.repair))
}

func (s *GridSystem) repairTables() {
	tables, left := s.env.tables, &s.backlog
	var did, clustering, refining int
	did, left.Grids = tables.Repair(s.allowed)
	clustering, left.Hierarchies = tables.RepairHierarchies(s.allowed, did)
	did += clustering
	refining, left.Landmarks = tables.Refine(budget.Refining(s.allowed-did, s.searched, did > 0))
	s.repair.work = did + refining
}

func (s *GridSystem) account() {
	backlog := &s.env.stats.Backlog
	backlog.Grids, backlog.Hierarchies, backlog.Landmarks = s.backlog.Grids, s.backlog.Hierarchies, s.backlog.Landmarks
	s.env.spend(s.repair.work, backlog.Grids > 0)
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
