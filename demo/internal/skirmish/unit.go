package skirmish

import (
	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// Class is a type of unit.
type Class uint8

// The classes.
const (
	Soldier Class = iota
	Archer
	Giant
)

// Traits is what the units of a class share. Lengths are in cells.
type Traits struct {
	Radius, Speed, Accel float64
	Health, Damage       int
	// Reach is the range of its blows, and Throw how far they knock a soldier back.
	Reach, Throw float64
	Reload       int // ticks
}

// Traits returns those of a class.
func (c Class) Traits() Traits {
	return [...]Traits{
		Soldier: {Radius: 0.35, Speed: 4.5, Health: 100, Damage: 9, Reach: 0.7, Reload: 45},
		Archer:  {Radius: 0.3, Speed: 5.5, Health: 60, Damage: 8, Reach: 6, Reload: 70},
		Giant:   {Radius: 0.9, Speed: 3.2, Accel: 8, Health: 600, Damage: 24, Reach: 1.5, Throw: 2.5, Reload: 90},
	}[c]
}

// Unit is a fighter.
type Unit struct {
	Entity ecs.Entity
	Team   components.Kind
	Class  Class
	Health int
	Struck int // the tick of its latest blow

	foe     *Unit
	assault *assault
	passive bool // it is on a plain move, and picks no fight
}

// Dead reports whether the unit has fallen.
func (u *Unit) Dead() bool { return u.Health <= 0 }

// muster adds units of a class in rows.
func (b *Battle) muster(team components.Kind, class Class, count, row int, corner nav.Vec) (units []*Unit) {
	builder, traits := generic.NewMap2[components.Position, components.Agent](&b.world), class.Traits()
	for i := range count {
		at := components.Position(corner.Add(nav.Vec{X: float64(i % row), Y: float64(i / row)}.Scale(max(1.15, 3.5*traits.Radius))))
		agent := components.Agent{
			Kind: team, Radius: traits.Radius, MaxSpeed: traits.Speed, MaxAccel: traits.Accel, Facing: nav.Vec{X: 1 - 2*float64(team)},
		}
		units = append(units, &Unit{Entity: builder.NewWith(&at, &agent), Team: team, Class: class, Health: traits.Health, Struck: -TPS})
	}
	b.Units = append(b.Units, units...)
	return units
}

func (b *Battle) at(u *Unit) nav.Vec {
	at, _ := b.Plugin.Position(u.Entity)
	return at
}

// Agent returns that of a living unit.
func (b *Battle) Agent(u *Unit) *components.Agent { return b.agents.Get(u.Entity) }

// Place returns where a living unit that is marching will stop or turn.
func (b *Battle) Place(u *Unit) (nav.Vec, bool) {
	if u.foe != nil || !b.paths.Has(u.Entity) {
		return nav.Vec{}, false
	}
	path := b.paths.Get(u.Entity)
	return path.Request.Goal, path.Walkable() && !path.Done() && !path.Via
}
