package systems

import "github.com/mlange-42/arche/ecs"

// GridSystem puts every Obstacle on the grids, and repairs the grids' tables after those and
// the game's own edits.
type GridSystem struct {
	system
	obstacles ecs.Mask
}

func newGridSystem(e *env) *GridSystem {
	s := &GridSystem{}
	s.system = newSystem(e, "grids", s)
	return s
}

func (s *GridSystem) bind() { s.obstacles = ecs.All(s.env.ids.obstacle, s.env.position.id) }

func (s *GridSystem) step() {
	e := s.env
	q := e.world.Query(&s.obstacles)
	for q.Next() {
		e.covers.put(q.Entity(), e.placeAt(&q), e.grids)
	}
	e.covers.sweep()
	for _, grid := range e.grids {
		if grid != nil {
			grid.Bake()
			grid.Refine()
		}
	}
}
