package hierarchy

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// dearShare says when ground is dear: so many steps there cost more than the whole route might.
const dearShare = 32

// isDear reports whether a few steps on ground of some cost may be much of the route's.
func (s *Search) isDear(ground int) bool {
	lowest := s.table.graph.LowestCost
	return ground > lowest && dearShare*ground > s.apart*lowest
}

// AddGoal adds an open cell as a goal.
func (s *Search) AddGoal(cell image.Point) {
	t := s.table
	s.entries(cell, graph.Backward, func(at image.Point, run Run, cost int64) {
		c, place := t.home(at.X, at.Y)
		cl := &t.clusters[c]
		for k, id := range cl.nodes {
			w := cl.outward[k*t.places+place]
			if st := s.state(id); w != noWay && (st.goal == 0 || cost+w.distance() < int64(st.toGoal)) {
				st.goal, st.exit, st.toGoal = int32(t.graph.Index(at.X, at.Y)), run, uint32(cost+w.distance())
				rest := int32(st.toGoal >> coarseness)
				for k, distance := range &t.landmarks.distances[id] {
					s.lo[k], s.hi[k] = min(s.lo[k], distance+rest), max(s.hi[k], distance-rest)
				}
				s.Grains += queueGrains
			}
		}
		s.Grains += tryGrains * len(cl.nodes)
	})
}

// AddStart adds an open cell as a start that has cost so much already.
func (s *Search) AddStart(cell image.Point, before int64) {
	t := s.table
	s.entries(cell, graph.Forward, func(at image.Point, run Run, cost int64) {
		c, place := t.home(at.X, at.Y)
		cl := &t.clusters[c]
		for k, id := range cl.nodes {
			if w := cl.homeward[k*t.places+place]; w != noWay {
				s.relax(id, before+cost+w.distance(), ^int32(t.graph.Index(at.X, at.Y)), uint32(run))
			}
		}
		s.Grains += tryGrains * len(cl.nodes)
	})
}

// entries visits the cells at which an end of a route may take to a cluster's ways, with the run between the
// two and its cost. The first is the end itself. On dear ground, a step aside to a node may cost as much as a long
// road, so the end also goes straight into the clusters around it.
func (s *Search) entries(end image.Point, way graph.Way, visit func(at image.Point, run Run, cost int64)) {
	visit(end, 0, 0)
	t, g := s.table, s.table.graph
	first := g.Index(end.X, end.Y)
	ground := int(g.Tiles[first].Cost)
	if !s.isDear(ground) {
		return
	}
	home, _ := t.home(end.X, end.Y)
	for d := range graph.Anywhere {
		at, i, last, run, cost := end, first, home, Run(d), int64(0)
		if way == graph.Backward {
			run = Run(d.Turn(4))
		}
		// Much cheaper ground has nodes of its own.
		for run.Steps() < min(t.side, longestRun) && g.MovesBy(i, way).Has(d) && 2*int(g.Tiles[i].Cost) > ground {
			cost += int64(g.StepCostBy(i, d, way))
			at, i, run = at.Add(image.Pt(d.DX(), d.DY())), i+g.Step[d], run+oneStep
			if c, _ := t.home(at.X, at.Y); c != last {
				visit(at, run, cost)
				last = c
			}
		}
		s.Grains += 2 * endStepGrains * run.Steps()
	}
}
