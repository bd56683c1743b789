package skirmish

import (
	"slices"
	"testing"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func start(t *testing.T) *Battle {
	b, err := New()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

func (b *Battle) blues() []*Unit {
	return slices.DeleteFunc(slices.Clone(b.Units), func(u *Unit) bool { return u.Team != Blue })
}

// play fails if anyone gets into a wall or the other team's fort.
func (b *Battle) play(t *testing.T, seconds int) {
	t.Helper()
	for range seconds * 10 {
		b.Advance(0.1)
		for _, u := range b.Units {
			at := b.at(u)
			if !b.Plugin.Grid(u.Team).Fits(at, u.Class.Traits().Radius-0.02) || u.Team == Red && at.X < 16 && at.Y > 29 || u.Team == Blue && at.X > 56 && at.Y < 19 {
				t.Fatalf("tick %d: %+v is at %v", b.Ticks, u, at)
			}
		}
	}
}

func TestAGateLetsOnlyItsTeamThrough(t *testing.T) {
	b := start(t)
	b.Attack(b.garrison, systems.GroupOrder{Goal: nav.Vec{X: 4, Y: 32}})
	b.Move(b.blues(), systems.GroupOrder{Goal: nav.Vec{X: 8, Y: 43}})
	b.play(t, 35)
	for _, u := range b.garrison {
		if b.at(u).X > 45 {
			t.Errorf("%+v has only got to %v", u, b.at(u))
		}
	}
}

func TestAnAttackMoveFightsAndGoesOn(t *testing.T) {
	b, goal := start(t), nav.Vec{X: 62, Y: 30}
	blues, reds := b.Count(Blue), b.Count(Red)
	b.Attack(b.blues(), systems.GroupOrder{Goal: nav.Vec{X: 30, Y: 34}, Formation: systems.Box})
	b.Attack(b.blues(), systems.GroupOrder{Goal: goal, Append: true})
	b.play(t, 50)
	if b.Count(Red) != reds-9 || b.Count(Blue) < blues/2 {
		t.Errorf("%d of Blue and %d of Red are left", b.Count(Blue), b.Count(Red))
	}
	for _, u := range b.blues() {
		if b.Agent(u).State != components.Arrived || b.at(u).Dist(goal) > 9 {
			t.Errorf("%+v is %v at %v", u, b.Agent(u).State, b.at(u))
		}
	}
}

func TestAnExplosionThrowsTheSmallFarther(t *testing.T) {
	b := start(t)
	b.play(t, 1)
	soldier, giant := b.muster(Blue, Soldier, 1, 1, nav.Vec{X: 24, Y: 29})[0], b.muster(Blue, Giant, 1, 1, nav.Vec{X: 28, Y: 29})[0]
	b.Explode(nav.Vec{X: 26, Y: 29})
	b.play(t, 1)
	if small, large := 24-b.at(soldier).X, b.at(giant).X-28; small < 3 || large < 1 || large > small/2 {
		t.Errorf("a soldier is thrown %.1f cells, and a giant %.1f", small, large)
	}
}
