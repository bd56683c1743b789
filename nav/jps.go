package nav

import "github.com/archenav/arche-nav/nav/internal/graph"

// shortestScan is how many cells a scan passes, at least, before it is put off.
const shortestScan = 8

// What it costs to scan a cell, and after how much a sweep is put off too, so that a sliced search can stop.
const scannedGrains, sweepGrains = 2, 1 << 16

// jumpFrom is Jump Point Search (Harabor and Grastien, "Online Graph Pruning for Pathfinding on Grid
// Maps", 2011): it finds the jump points after c by scanning the cells. A scan that grows longer than the
// whole route is expected to be queues the cell that it has reached, to go on only if it must.
func (s *bestFirst) jumpFrom(c Cell, cost int64, arrival graph.Dir) {
	cs := s.space
	i := cs.index(c)
	limit := int(min((cost+s.estimate.at(c, i))/s.estimate.long, MaxSide)) + shortestScan
	for dirs := cs.Successors(i, arrival); dirs != 0; dirs = dirs.Rest() {
		d := dirs.First()
		if stepCost := int64(cs.StepCost(i, d)); cs.Sweeps.Has(d) {
			s.scanSweep(c, cost, stepCost, d, limit)
		} else {
			s.scanRun(c, cost, stepCost, d, limit)
		}
	}
}

func (s *bestFirst) scanRun(c Cell, cost, stepCost int64, d graph.Dir, limit int) {
	steps, stops := scan(s.space.Tiles, s.space.index(c), s.space.Step[d&7], d.Set(), limit)
	dx, dy, h := d.DX(), d.DY(), &s.estimate
	if dx != 0 && c.Y >= h.lo.Y && c.Y <= h.hi.Y || dy != 0 && c.X >= h.lo.X && c.X <= h.hi.X {
		for k := 1; k <= steps; k++ {
			if s.isGoal(Cell{c.X + k*dx, c.Y + k*dy}) {
				steps, stops = k, true
			}
		}
	}
	if stops {
		s.relax(Cell{c.X + steps*dx, c.Y + steps*dy}, cost+int64(steps)*stepCost, d)
	}
	s.progress.grains += scannedGrains * (steps + 1)
}

func (s *bestFirst) scanSweep(c Cell, cost, stepCost int64, d graph.Dir, limit int) {
	cs, enough := s.space, s.progress.grains+sweepGrains
	for steps := 1; cs.Tiles[cs.index(c)].Moves.Has(d); steps++ {
		c, cost = c.step(d), cost+stepCost
		tile := cs.Tiles[cs.index(c)]
		if tile.JumpMask.Has(d) || steps == limit || s.progress.grains > enough || s.isGoal(c) {
			s.relax(c, cost, d)
			return
		}
		runCost := int64(tile.Cost) * graph.Straight
		s.scanRun(c, cost, runCost, d.Turn(-cs.Branch), limit)
		s.scanRun(c, cost, runCost, d.Turn(cs.Branch), limit)
	}
}

// scan returns the steps from cell i to the next jump point or to the limit, or else false and those to a wall.
func scan(tiles []graph.Tile, i, step int, way graph.Dirs, limit int) (steps int, stops bool) {
	for moves := tiles[i].Moves; moves&way != 0; moves = tiles[i].Moves {
		if i, steps = i+step, steps+1; tiles[i].JumpMask&way != 0 || steps == limit {
			return steps, true
		}
	}
	return steps, false
}
