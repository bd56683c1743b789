package main

import (
	"cmp"
	"slices"

	"github.com/archenav/arche-nav/nav"
)

// A goblin with no more than scared health runs away, at a limp.
const scared, limp = 1, 2

type unit struct {
	cell                         nav.Cell
	health, moves, reach, damage int
	enemy                        bool

	points float64 // of movement, left in this turn
	struck bool
}

func (u *unit) flees() bool { return u.enemy && u.health <= scared }

// battle is the rules of the game. It knows nothing of the screen.
type battle struct {
	grid                 *nav.Grid
	finder               *nav.Finder
	hunt, danger, escape *nav.Field
	units                []*unit
}

func newBattle(hexagons bool) (*battle, error) {
	grid, units, err := newBoard(hexagons)
	if err != nil {
		return nil, err
	}
	b := &battle{grid, nav.NewFinder(grid), nav.NewField(grid), nav.NewField(grid), nav.NewField(grid), units}
	b.danger.Outward = true // how far the player's units have to walk, which ledges and forests make differ
	return b, b.beginTurn(false)
}

func (b *battle) side(enemy bool) []*unit {
	return slices.DeleteFunc(slices.Clone(b.units), func(u *unit) bool { return u.enemy != enemy })
}

func (b *battle) unitAt(c nav.Cell) *unit {
	if i := slices.IndexFunc(b.units, func(u *unit) bool { return u.cell == c }); i >= 0 {
		return b.units[i]
	}
	return nil
}

// beginTurn readies one side, and the three fields that lead all goblins.
func (b *battle) beginTurn(enemy bool) error {
	for _, u := range b.side(enemy) {
		if u.points, u.struck = float64(u.moves), false; u.flees() {
			u.points = limp
		}
	}
	var sources []nav.Source
	for _, u := range b.side(false) {
		sources = append(sources, nav.Source{Cell: u.cell})
	}
	return cmp.Or(b.hunt.Compute(sources...), b.danger.Compute(sources...), b.escape.Flee(b.danger, -1.6))
}

// moveRange returns where a unit can go: past its friends, and not through its foes.
// Until the next call, the finder has the route to each of those cells.
func (b *battle) moveRange(u *unit) []nav.Reached {
	var others nav.Occupied
	for _, other := range b.units {
		if other.enemy == u.enemy {
			others.Passable = append(others.Passable, other.cell)
		} else {
			others.Blocking = append(others.Blocking, other.cell)
		}
	}
	return b.finder.MoveRangeAmong(u.cell, u.points, 0, others)
}

// move takes a unit to a cell of its range, and returns the cells on its way. For any other cell there are none.
func (b *battle) move(u *unit, to nav.Cell) []nav.Cell {
	b.moveRange(u)
	route := b.finder.RouteTo(to)
	if route.Status == nav.Found {
		u.cell, u.points = to, u.points-route.Cost
	}
	return route.AppendSteps(nil)
}

// canStrike reports whether a unit on some cell would hit another. Nobody strikes through a wall or up a ledge.
func (b *battle) canStrike(u *unit, from nav.Cell, target *unit) bool {
	return !u.struck && target.enemy != u.enemy && b.grid.Distance(from, target.cell) <= u.reach &&
		b.grid.LineOfSight(b.grid.Center(from), b.grid.Center(target.cell), 0)
}

func (b *battle) strike(u, target *unit) {
	u.points, u.struck, target.health = 0, true, target.health-u.damage
	b.units = slices.DeleteFunc(b.units, func(u *unit) bool { return u.health <= 0 })
}

// victim returns whom a goblin would strike from a cell, or nil.
func (b *battle) victim(u *unit, from nav.Cell) (weakest *unit) {
	for _, target := range b.units {
		if !u.flees() && b.canStrike(u, from, target) && (weakest == nil || target.health < weakest.health) {
			weakest = target
		}
	}
	return weakest
}

// choose returns where a goblin goes: the first cell of its range from which it can strike, or else the lowest of its field.
func (b *battle) choose(u *unit) nav.Cell {
	field, best := b.hunt, u.cell
	if u.flees() {
		field = b.escape
	}
	for _, r := range b.moveRange(u) {
		if b.victim(u, r.Cell) != nil {
			return r.Cell
		}
		if field.At(r.Cell) < field.At(best) {
			best = r.Cell
		}
	}
	return best
}
