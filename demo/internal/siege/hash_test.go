package siege

import (
	"slices"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
)

// goldenHash is the same on every platform. It changes only with a deliberate change of behaviour.
const goldenHash uint64 = 0x8da49b98f2f57190

func TestGoldenHash(t *testing.T) {
	g := start(t, Config{Level: hamlet(t), Agents: 150, Seed: 1, Endless: true})
	for tick := range 15 * TPS {
		var err error
		switch tick {
		case 0:
			err = g.BuildGate(hamletDoor)
		case TPS:
			err = g.BuildWall(nav.Cell{X: 17, Y: 15})
			g.Order(0, g.Grid.Center(nav.Cell{X: 26, Y: 16}))
		case 3 * TPS:
			g.ToggleGate(hamletDoor)
		}
		if err != nil {
			t.Fatal(err)
		}
		g.Tick()
	}
	if tally := g.Tally(); tally.Errands == 0 || tally.Defeated == 0 {
		t.Errorf("too little has happened: %+v", tally)
	}
	if got := g.Hash(); got != goldenHash {
		t.Errorf("the hash is %#016x, not %#016x; if the behaviour was meant to change, update goldenHash", got, goldenHash)
	}
}

func TestDecisionsAndHashIgnoreTheOrderOfQueries(t *testing.T) {
	type marker struct{}
	play := func(reorder bool) uint64 {
		g := start(t, Config{Level: hamlet(t), Agents: 100, Seed: 1})
		if mark := ecs.ComponentID[marker](&g.World); reorder {
			for _, figure := range slices.Collect(g.People())[:50] {
				g.World.Add(figure.Entity, mark)
			}
		}
		for ; g.tally.Ticks < 3*TPS; g.tally.Ticks++ {
			g.letPeopleThink()
		}
		return g.Hash()
	}
	if plain, reordered := play(false), play(true); plain != reordered {
		t.Errorf("the hash is %x, but %x with people in other archetypes", plain, reordered)
	}
}
