package gallery

import (
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func TestEveryActorMovesAndKeepsOutOfWalls(t *testing.T) {
	for _, exhibit := range slices.Concat(Behaviors(), Avoidance()) {
		arena := exhibit.Open()
		before := slices.Clone(arena.Actors)
		moved := make([]bool, len(before))
		for range 3 * tps {
			arena.Tick(nil)
			for i, actor := range arena.Actors {
				moved[i] = moved[i] || actor.At != before[i].At
				if !arena.Grid.Fits(actor.At, actor.Radius-0.02) {
					t.Fatalf("%s: actor %d is in a wall at %v", exhibit.Name, i, actor.At)
				}
			}
		}
		for i, actor := range arena.Actors {
			if moved[i] == (actor.Team == Scenery) {
				t.Errorf("%s: actor %d of team %d: moved is %v", exhibit.Name, i, actor.Team, moved[i])
			}
		}
	}
}

func TestAHandHoldsTheLure(t *testing.T) {
	exhibits := Behaviors()
	arena := exhibits[slices.IndexFunc(exhibits, func(e Exhibit) bool { return e.Name == "Arrive" })].Open()
	hand := nav.Vec{X: 4, Y: 4}
	for range 8 * tps {
		arena.Tick(&hand)
	}
	for _, actor := range arena.Actors {
		if actor.At.Dist(hand) > 2 {
			t.Errorf("an actor is at %v, far from the hand", actor.At)
		}
	}
}

func TestATaskStartsAgain(t *testing.T) {
	arena := Avoidance()[0].Open()
	start := arena.Actors[0].At
	for range arena.seconds*tps - 1 {
		arena.Tick(nil)
	}
	end := arena.Actors[0].At
	arena.Tick(nil)
	if again := arena.Actors[0].At; end.Dist(start) < 17 || again.Dist(start) > 0.5 {
		t.Errorf("it went from %v to %v, and began again at %v", start, end, again)
	}
}
