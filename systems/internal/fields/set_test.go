package fields

import (
	"testing"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// corridor returns a distance field, a fading influence and twice that, on one row of cells.
func corridor(t *testing.T) *Set {
	grid, _, _ := fixture.Grid(t, "............")
	s := NewSet(pool.New(1), 0.25)
	s.Add(NewDistance(1, 0, 3, DistanceOptions{}))
	s.Add(NewInfluence(2, 0, 2, InfluenceOptions{Range: 4, HalfLife: 1}))
	s.Add(NewSum(4, []*Field{s.Find(2)}, []float64{2}))
	s.Reset(body.Grids{grid})
	return s
}

func at(x int) nav.Vec { return nav.Vec{X: float64(x) + 0.5, Y: 0.5} }

// tick runs a tick with one source, and returns the number of refreshes.
func (s *Set) tickWithSourceAt(x int) int {
	s.Begin(1)
	s.Feed(&Source{fixture.Entity(1), obstacle.PointAt(at(x)), components.FieldSource{Fields: 3}})
	return refresh(s, s.Find(1).Grid)
}

func refresh(s *Set, grid *nav.Grid) (refreshed int) {
	s.Start()
	s.Advance(budget.NewTables(body.Grids{grid}), budget.Unlimited, false)
	refreshed, _ = s.Publish()
	return refreshed
}

func TestAFieldFollowsItsSourceAtItsInterval(t *testing.T) {
	s := corridor(t)
	for tick, want := range []float64{0, 0, 0, 3, 3, 3, 6} {
		s.tickWithSourceAt(tick)
		if got := s.Find(1).Sample(at(0)); got != want || s.Find(4).Sample(at(0)) != 2*s.Find(2).Sample(at(0)) {
			t.Fatalf("tick %d: the distance is %v, want %v; or the sum lags", tick, got, want)
		}
	}
	if source, _ := s.Find(1).Nearest(at(0), at(0)); source != fixture.Entity(1) || s.Find(1).Direction(true, at(2)).X >= 0 {
		t.Error("the source or the way to flee is wrong")
	}
}

func TestARestoredSetCarriesOnAlike(t *testing.T) {
	s := corridor(t)
	for tick := range 30 {
		restored := corridor(t)
		restored.Restore(s.State())
		if s.tickWithSourceAt(min(tick, 9)) != restored.tickWithSourceAt(min(tick, 9)) {
			t.Fatalf("tick %d: the refreshes differ", tick)
		}
		for i := range 3 * 12 {
			if id := components.FieldID(1 << (i / 12)); s.Find(id).Sample(at(i%12)) != restored.Find(id).Sample(at(i%12)) {
				t.Fatalf("tick %d: field %d differs", tick, id)
			}
		}
	}
}
