package nav_test

import (
	"math"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
)

func TestFieldIsZeroAtASourceAndTakesTheNearer(t *testing.T) {
	grid, a, b := fixture.Grid(t, "S......G")
	field := nav.NewField(grid)
	if !math.IsInf(field.At(a), 1) {
		t.Error("a new field has a value")
	}
	field.Compute(nav.Source{Cell: a}, nav.Source{Cell: b})
	if nearest, _ := field.Nearest(cell(5, 0)); field.At(a) != 0 || field.At(cell(5, 0)) != 2 || nearest != 1 {
		t.Errorf("got %v, %v and source %d", field.At(a), field.At(cell(5, 0)), nearest)
	}
	if !math.IsInf(field.At(cell(-1, 0)), 1) || !math.IsInf(field.Sample(vec(math.NaN(), 0)), 1) || field.Sample(vec(1.9, 0.1)) != 1 {
		t.Error("sampling is wrong")
	}
}

func TestFieldReportsBadInputAndKeepsTheRest(t *testing.T) {
	grid, a, b := fixture.Grid(t, "S..G")
	field := nav.NewField(grid)
	for want, bad := range map[string]nav.Source{"outside": {Cell: cell(9, 0)}, "start value": {Cell: b, Start: math.NaN()}} {
		if err := field.Compute(bad, nav.Source{Cell: a}); err == nil || !strings.Contains(err.Error(), want) || field.At(b) != 3 {
			t.Errorf("%v: error %v, value %v", bad, err, field.At(b))
		}
	}
	for _, settings := range [][2]float64{{-1, 0}, {math.NaN(), 0}, {0, -1}, {0, 17}} {
		field.Range, field.Radius = settings[0], settings[1]
		if err := field.Compute(nav.Source{Cell: b}); err == nil || field.At(b) != 3 {
			t.Errorf("range and radius %v: error %v, value %v", settings, err, field.At(b))
		}
	}
	if err := nav.NewField(grid).Flee(field, 1); err == nil {
		t.Error("a positive flee factor is accepted")
	}
}

func TestFieldHoldsStartValuesFarApart(t *testing.T) {
	grid, a, b := fixture.Grid(t, "S.#.G")
	field := nav.NewField(grid)
	field.Compute(nav.Source{Cell: a, Start: -nav.MaxStart}, nav.Source{Cell: b, Start: nav.MaxStart})
	if field.At(cell(1, 0)) != 1-nav.MaxStart || field.At(cell(3, 0)) != 1+nav.MaxStart {
		t.Errorf("got %v and %v", field.At(cell(1, 0)), field.At(cell(3, 0)))
	}
}

func TestStaleFieldDoesNotLeadIntoAClosedDoor(t *testing.T) {
	grid, start, goal := fixture.Grid(t, "..#../S...G/..#../.....")
	field := nav.NewField(grid)
	field.Compute(nav.Source{Cell: goal})
	grid.Cover(rect(2, 1, 3, 2))
	for c, ok := start, true; ok; {
		var step nav.Step
		if step, ok = field.Next(c); grid.Blocked(step.Cell) {
			t.Fatalf("the field leads from %v into the door", c)
		}
		c = step.Cell
	}
	if way := field.Direction(vec(1.9, 1.5)); way.X > 0 {
		t.Errorf("the direction at the door is %v", way)
	}
}

func TestFollowingTheDirectionReachesASource(t *testing.T) {
	t.Parallel()
	for seed := range seeds(300) {
		w := scaledWorld(t, seed)
		field := nav.NewField(w.Grid)
		_, field.Radius = w.size()
		field.Compute(sourcesAt(w.cells(2))...)
		for range 5 {
			start := w.point()
			if math.IsInf(field.Sample(start), 1) {
				continue
			}
			p := start
			for steps := 0; field.Sample(p) > 0; steps++ {
				c, _ := w.CellFor(p, field.Radius)
				if step, _ := field.Next(c); step.Link {
					p = w.PointFor(step.Cell, field.Radius)
					continue
				}
				way := field.Direction(p)
				p = p.Add(way.Scale(w.CellSize() / 10))
				if !near(way.Len(), 1) || !w.Fits(p, 0) || float64(steps) > 22*field.Sample(start)+60 {
					t.Fatalf("seed %d, radius %v: from %v, step %d goes %v to %v%v", seed, field.Radius, start, steps, way, p, w)
				}
			}
		}
	}
}

func TestDirectionTurnsSmoothlyOnOpenGround(t *testing.T) {
	grid := newGrid(t, nav.GridConfig{Width: 40, Height: 40})
	field := nav.NewField(grid)
	field.Compute(nav.Source{Cell: cell(20, 20)})
	var before nav.Vec
	for angle := 0.0; angle < 2*math.Pi; angle += 0.002 {
		inward := vec(-math.Cos(angle), -math.Sin(angle))
		way := field.Direction(vec(20.5, 20.5).Sub(inward.Scale(15)))
		if way.Dot(inward) < math.Cos(0.45) || angle > 0 && way.Dot(before) < math.Cos(0.05) {
			t.Fatalf("at angle %v the direction is %v, after %v", angle, way, before)
		}
		before = way
	}
}

func TestFleeingLeavesByTheOtherDoor(t *testing.T) {
	grid, start, threatAt := fixture.Grid(t, `
		####################################
		#.........##########################
		#......S..##########################
		#.........##########################
		G.........##########################
		#.........##########################
		#.........##########################
		####.###############################
		####................................`)
	threat, flee := nav.NewField(grid), nav.NewField(grid)
	threat.Compute(nav.Source{Cell: threatAt})
	if err := flee.Flee(threat, 0); err != nil {
		t.Fatal(err)
	}
	c := start
	for step, ok := flee.Next(c); ok; step, ok = flee.Next(c) {
		c = step.Cell
	}
	if c != cell(35, 8) {
		t.Errorf("the flight ends at %v", c)
	}
}

func TestFleeingAFieldThatWasNeverComputedGivesNoValues(t *testing.T) {
	grid, start, _ := fixture.Grid(t, "S..G")
	flee := nav.NewField(grid)
	flee.Compute(nav.Source{Cell: start})
	if err := flee.Flee(nav.NewField(grid), 0); err != nil || !math.IsInf(flee.At(start), 1) {
		t.Errorf("got %v, %v", flee.At(start), err)
	}
}
