package fields

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

const side = 12

type move struct {
	from, to int
	cost     float64
}

func cellOf(i int) nav.Cell { return nav.Cell{X: i % side, Y: i / side} }

// linkedMaze returns a four-way grid with walls and one-way links, and every move on it.
func linkedMaze(t *testing.T, rng *rand.Rand) (grid *nav.Grid, moves []move) {
	grid, err := nav.NewGrid(nav.GridConfig{Width: side, Height: side, FourWay: true})
	if err != nil {
		t.Fatal(err)
	}
	for range side * side / 2 {
		grid.SetBlocked(cellOf(1+rng.IntN(side*side-1)), true)
	}
	for range rng.IntN(30) {
		m := move{rng.IntN(side * side), rng.IntN(side * side), float64(1 + rng.IntN(5))}
		if grid.AddLink(nav.Link{From: cellOf(m.from), To: cellOf(m.to), Cost: m.cost}) == nil {
			moves = append(moves, m)
		}
	}
	for i := range side * side {
		for _, j := range []int{i + 1, i + side} {
			if a, b := cellOf(i), cellOf(j); b.X >= a.X && !grid.Blocked(a) && !grid.Blocked(b) {
				moves = append(moves, move{i, j, 1}, move{j, i, 1})
			}
		}
	}
	return grid, moves
}

func TestAFleeMapEqualsPlainRelaxation(t *testing.T) {
	for seed := range uint64(100) {
		grid, moves := linkedMaze(t, rand.New(rand.NewPCG(seed, 0)))
		set, field := NewSet(pool.New(1), 1), NewDistance(1, 0, 1, DistanceOptions{FleeFactor: -2})
		set.Add(field)
		set.Reset(body.Grids{grid})
		set.Begin(1)
		set.Feed(&Source{fixture.Entity(1), obstacle.PointAt(grid.Center(nav.Cell{})), components.FieldSource{Fields: 1}})
		refresh(set, grid)

		var danger, flee [side * side]float64
		for i := 1; i < len(danger); i++ {
			danger[i] = math.Inf(1)
		}
		for range danger {
			for _, m := range moves {
				danger[m.to] = min(danger[m.to], danger[m.from]+m.cost)
			}
		}
		for i := range flee {
			flee[i] = -2 * danger[i]
		}
		for range flee {
			for _, m := range moves {
				flee[m.from] = min(flee[m.from], flee[m.to]+m.cost)
			}
		}
		var guide Guide
		field.Guide(&guide, &components.FieldFollower{Flee: true})
		for i, want := range flee {
			c := cellOf(i)
			if _, leads := guide.Next(grid, c); guide.Distance.At(c) != danger[i] || !leads && want < -2*danger[i] ||
				guide.Reaches(c) == math.IsInf(want, -1) || guide.Reaches(c) && guide.Height(c) != want {
				t.Fatalf("seed %d, %v: danger %v and safety %v, want %v and %v", seed, c, guide.Distance.At(c), guide.Height(c), danger[i], want)
			}
		}
	}
}
