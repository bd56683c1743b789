package obstacle

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
)

// Three kinds share a grid and one has its own. Whatever happens, each sees just its own footprints.
func TestEachKindSeesTheFootprintsThatStopIt(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	shared, _ := nav.NewGrid(nav.GridConfig{Width: 8, Height: 8})
	blank, _ := shared.MarshalBinary()
	var b Board
	for kind, grid := range []*nav.Grid{shared, shared, shared.Clone(), shared} {
		b.SetGrid(components.Kind(kind), grid)
	}
	places := map[int]Place{}
	for round := range 400 {
		box := components.Obstacle{Width: float64(rng.IntN(5)), Height: 2, Except: components.KindSet(rng.IntN(1 + min(round/5, 15)))}
		places[1+rng.IntN(6)] = Place{Center: nav.Vec{X: 8 * rng.Float64(), Y: 8 * rng.Float64()}, Obstacle: box}
		switch rng.IntN(12) {
		case 0:
			_ = shared.UnmarshalBinary(blank)
		case 1:
			state := b.State()
			b.Clear()
			b.Restore(state)
		case 2, 3, 4, 5:
			delete(places, 1+rng.IntN(6))
		}
		var items []Item
		for id := range 7 {
			if place, ok := places[id]; ok {
				items = append(items, Item{Entity: fixture.Entity(id), Place: place})
			}
		}
		b.Split(items)
		b.Update(items)
		for i := range 4 * 64 {
			kind, c := components.Kind(i/64), nav.Cell{X: i % 8, Y: i / 8 % 8}
			want := slices.ContainsFunc(items, func(item Item) bool { return item.Place.Footprint(kind, shared).Contains(c) })
			if b.Grids[kind].Blocked(c) != want {
				t.Fatalf("round %d: for kind %d, %v is blocked: %v", round, kind, c, !want)
			}
		}
	}
}
