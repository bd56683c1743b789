package nav

import (
	"github.com/archenav/arche-nav/nav/internal/hierarchy"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// exactClusters is how near a goal must be for Hierarchical to search exactly, in sides of a cluster. The way to
// the first node and from the last would be too large a share of a shorter route.
const exactClusters = 2

// wantsHierarchy reports whether a query may be answered by the hierarchy, wherever it leads. A sliced search
// on a grid that keeps changing might wait for that for ever.
func (f *Finder) wantsHierarchy(q *Query) bool {
	return q.Algorithm == Hierarchical && q.onBareGrid() && (!f.slices.active || f.slices.setbacks() <= exactRestarts)
}

// endsApart returns the gap between a search's starts and its goals, in cells.
func (f *Finder) endsApart() int {
	var goals Rect
	for _, goal := range f.goals {
		goals = goals.union(goal.rect())
	}
	return f.startBounds().gap(goals)
}

// suitsHierarchy reports whether the ends that a search has chosen are far enough apart for the hierarchy.
func (f *Finder) suitsHierarchy() bool {
	near := exactClusters * hierarchy.Side(f.space.Graph)
	if f.endsApart() <= near {
		return false
	}
	if f.space.ArcCount > 0 { // one may bring the goal near
		f.estimate.aim(f, false)
		for _, start := range f.starts {
			if f.estimate.at(start, f.space.index(start)) <= int64(near)*f.estimate.long {
				return false
			}
		}
	}
	f.grid.updateHierarchy(f.space, work.Unlimited) // a sliced search has done that
	return f.space.clusters.table.Usable()
}

// searchHierarchy searches until it has found the route.
func (f *Finder) searchHierarchy() outcome {
	s, p := &f.abstract, &f.progress
	for {
		p.grains, s.Grains = p.grains+s.Grains<<(f.space.remoteness/2), 0
		if f.countGrains(); f.outOfWork() {
			return paused
		}
		if k := p.seeded - len(f.goals); k < 0 {
			s.AddGoal(f.goals[p.seeded].point())
			p.seeded++
		} else if k < len(f.starts) {
			s.AddStart(f.starts[k].point(), f.departure.startCost(f.starts[k]))
			p.seeded++
		} else if node, ok := s.Expand(); !ok {
			break
		} else if f.trace != nil {
			f.trace(Cell(node))
		}
	}
	if !s.Found() {
		return spoilt // chooseEnds kept only goals that could be reached
	}
	return complete
}

// retraceHierarchy builds the route that searchHierarchy has found.
func (f *Finder) retraceHierarchy() {
	found, r := f.abstract.Route(), &f.route
	at, exits := f.space.cell(found.Start), found.Exits
	r.Cells, r.Cost = append(r.Cells, at), fromUnits(f.departure.startCost(at)+found.Cost)
	for _, run := range found.Runs {
		if run == 0 {
			at, exits = f.space.cell(exits[0]), exits[1:]
			r.linkTo(at)
		} else {
			at = Cell{at.X + run.Steps()*run.Dir().DX(), at.Y + run.Steps()*run.Dir().DY()}
			r.runTo(at)
		}
	}
	r.Work, f.abstract.Grains = r.Work+f.abstract.Grains/work.Unit, 0
}
