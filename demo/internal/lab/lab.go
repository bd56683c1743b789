// Package lab is the demo's search lab, with no drawing: one query on one grid, put to every algorithm.
package lab

import (
	"time"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// timings is how often a search is timed; the best time counts.
const timings = 8

// Trial is one algorithm's answer.
type Trial struct {
	Name   string
	Status nav.Status
	Cost   float64
	// Route holds the route's corners, and Expanded the nodes in the order of their expansion.
	Route, Expanded []nav.Cell
	// Time is 0 until the search has been timed.
	Time time.Duration

	query  nav.Query
	finder *nav.Finder
}

// Lab keeps its Trials up to date with the start, the goal and the grid.
type Lab struct {
	Grid        *nav.Grid
	Start, Goal nav.Cell
	Trials      []Trial
	// Revision changes whenever the grid or a trial's nodes do.
	Revision int

	indexed *nav.Grid // has the same cells, and a static index
	steps   int       // taken since the latest change
}

// New returns a lab on a copy of a level, with the level's "start" and "goal", or else far-apart ones.
func New(level *levels.Level) *Lab {
	l := &Lab{Grid: level.Grid.Clone(), indexed: level.Grid.Clone()}
	finder := nav.NewFinder(l.Grid)
	l.Start, l.Goal = ends(level)
	textbook := func(name string, algorithm nav.Algorithm) Trial {
		return Trial{Name: name, query: nav.Query{Algorithm: algorithm, NoLandmarks: true}, finder: finder}
	}
	l.Trials = []Trial{
		textbook("Breadth-first", nav.BreadthFirst),
		textbook("Dijkstra", nav.Dijkstra),
		textbook("Greedy best-first", nav.Greedy),
		textbook("A*", nav.AStar),
		textbook("Weighted A*", nav.WeightedAStar),
		textbook("JPS", nav.JPS),
		textbook("JPS+", nav.JPSPlus),
		{Name: "JPS+ with landmarks", query: nav.Query{Algorithm: nav.JPSPlus}, finder: finder},
		{Name: "Hierarchical", query: nav.Query{Algorithm: nav.Hierarchical}, finder: finder},
		{Name: "Static index", finder: nav.NewFinder(l.indexed)},
	}
	if l.indexed.BakeIndex() != nil {
		l.Trials[len(l.Trials)-1].Name = "No index for this map"
	}
	return l
}

func ends(level *levels.Level) (start, goal nav.Cell) {
	grid := level.Grid
	named := func(name string) (nav.Cell, bool) {
		at, ok := level.Point(name)
		cell, _ := grid.CellAt(at)
		return cell, ok && !grid.Blocked(cell)
	}
	start, hasStart := named("start")
	if goal, hasGoal := named("goal"); hasStart && hasGoal {
		return start, goal
	}
	middle, _ := grid.NearestFree(grid.Center(nav.Cell{X: grid.Width() / 2, Y: grid.Height() / 2}), grid.CellSize()/4)
	start, _ = grid.CellAt(middle)
	start = farthest(grid, start)
	return start, farthest(grid, start)
}

func farthest(grid *nav.Grid, from nav.Cell) nav.Cell {
	const anyWalk = 1e6
	if reached := nav.NewFinder(grid).MoveRange(from, anyWalk, 0); len(reached) > 0 {
		return reached[len(reached)-1].Cell
	}
	return from
}

// Move puts the start and the goal on two cells, if both are open.
func (l *Lab) Move(start, goal nav.Cell) {
	if !l.Grid.Blocked(start) && !l.Grid.Blocked(goal) && (start != l.Start || goal != l.Goal) {
		l.Start, l.Goal, l.steps = start, goal, 0
	}
}

// Paint gives a cell a cost, or makes it a [levels.Wall]. It spares the start and the goal.
func (l *Lab) Paint(c nav.Cell, cost int) {
	before := l.Grid.Version()
	for _, grid := range [...]*nav.Grid{l.Grid, l.indexed} {
		if c == l.Start || c == l.Goal || grid.SetBlocked(c, cost == levels.Wall) != nil {
			return
		}
		_ = grid.SetCost(c, max(cost, 1)) // the cell is on the grid
	}
	if l.Grid.Version() != before {
		l.steps = 0
		l.Revision++
	}
}

// Step does one search's worth of bringing the trials up to date, and reports whether more is left.
func (l *Lab) Step() bool {
	round, trial := l.steps/len(l.Trials), &l.Trials[l.steps%len(l.Trials)]
	if round > timings {
		return false
	}
	if !trial.query.NoLandmarks && (l.Grid.Refine() || l.indexed.Refine()) {
		return true
	}
	trial.query.From, trial.query.To = l.Start, l.Goal
	if round == 0 {
		l.trace(trial)
	} else if took := trial.time(); round == 1 || took < trial.Time {
		trial.Time = took
	}
	l.steps++
	return true
}

// Timed reports whether every trial has its nodes, its route and a time, if not yet its best.
func (l *Lab) Timed() bool { return l.steps >= 2*len(l.Trials) }

func (l *Lab) trace(trial *Trial) {
	query := trial.query
	trial.Expanded = trial.Expanded[:0]
	query.Trace = func(c nav.Cell) { trial.Expanded = append(trial.Expanded, c) }
	route := trial.finder.Search(query)
	trial.Status, trial.Cost, trial.Route = route.Status, route.Cost, append(trial.Route[:0], route.Cells...)
	l.Revision++
}

// time repeats a search for long enough that a browser's coarse clock can measure it.
func (t *Trial) time() time.Duration {
	began := time.Now()
	for runs := 1; ; runs++ {
		t.finder.Search(t.query)
		if took := time.Since(began); took > 2*time.Millisecond {
			return took / time.Duration(runs)
		}
	}
}
