package lab

import (
	"math"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

func settle(l *Lab) map[string]Trial {
	for !l.Timed() {
		l.Step()
	}
	trials := map[string]Trial{}
	for _, trial := range l.Trials {
		trials[trial.Name] = trial
	}
	return trials
}

func TestRoomsShowHowTheAlgorithmsDiffer(t *testing.T) {
	level, err := Rooms()
	if err != nil {
		t.Fatal(err)
	}
	l := New(level)
	trials := settle(l)
	best, most := trials["Dijkstra"].Cost, len(trials["Dijkstra"].Expanded)
	for _, name := range []string{"A*", "JPS", "JPS+", "JPS+ with landmarks"} {
		trial := trials[name]
		if trial.Status != nav.Found || math.Abs(trial.Cost-best) > 1e-9 || len(trial.Expanded) > most {
			t.Errorf("%s: %v at cost %v after %d nodes; want %v after at most %d",
				name, trial.Status, trial.Cost, len(trial.Expanded), best, most)
		}
		most = len(trial.Expanded)
	}
	if greedy := trials["Greedy best-first"].Cost; greedy <= best {
		t.Errorf("the greedy route costs %v, and the best %v", greedy, best)
	}
	if index := trials["Static index"]; index.Cost != best || len(index.Expanded) == 0 || l.indexed.Index() != nav.IndexInUse {
		t.Errorf("the index is %v, and gives %+v", l.indexed.Index(), index)
	}
	if got := trials["Hierarchical"]; got.Cost < best || got.Cost > 1.12*best || !l.Grid.HierarchyBaked(0) {
		t.Errorf("the hierarchy gives %+v", got)
	}
	for l.Step() {
		continue
	}
	for _, trial := range l.Trials {
		if trial.Time <= 0 {
			t.Errorf("%s was not timed", trial.Name)
		}
	}
}

func TestEditsChangeTheAnswersButNotTheLevel(t *testing.T) {
	grid, start, goal := fixture.Grid(t, "S...G")
	l, middle := New(&levels.Level{Grid: grid}), nav.Cell{X: 2}
	l.Move(start, goal)
	for _, edit := range []struct {
		cell   nav.Cell
		cost   int
		status nav.Status
		total  float64
	}{
		{middle, 5, nav.Found, 8},
		{middle, levels.Wall, nav.Unreachable, 0},
		{middle, 1, nav.Found, 4},
		{goal, levels.Wall, nav.Found, 4},
		{nav.Cell{X: -1}, levels.Wall, nav.Found, 4},
	} {
		l.Paint(edit.cell, edit.cost)
		for name, got := range settle(l) {
			if got.Status != edit.status || got.Status == nav.Found && got.Cost != edit.total {
				t.Errorf("%s after %+v: %v at cost %v", name, edit, got.Status, got.Cost)
			}
		}
		if grid.Blocked(middle) {
			t.Fatal("the level was edited")
		}
	}
}
