package skirmish

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// assault is an attack-move: a group order that its units leave to fight, and take up again together.
type assault struct {
	units  []*Unit
	order  systems.GroupOrder
	leg    int
	broken bool // some have left the group
}

func entities(units []*Unit) (list []ecs.Entity) {
	for _, u := range units {
		list = append(list, u.Entity)
	}
	return list
}

// Move sends some units as a group, past any enemy.
func (b *Battle) Move(units []*Unit, order systems.GroupOrder) {
	for _, u := range units {
		u.foe, u.assault, u.passive = nil, nil, true
	}
	b.Plugin.MoveGroup(entities(units), order)
}

// Attack is Move for units that fight whoever they meet, and then go on.
func (b *Battle) Attack(units []*Unit, order systems.GroupOrder) {
	b.Move(units, order)
	a := &assault{units: slices.Clone(units), order: order}
	if len(units) > 0 && order.Append {
		points, _ := b.Plugin.Waypoints(units[0].Entity)
		a.order.Via, a.order.Append = slices.Clone(points[:max(len(points)-1, 0)]), false
	}
	for _, u := range units {
		u.assault, u.passive = a, false
	}
	b.assaults = append(b.assaults, a)
}

// Halt stops some units.
func (b *Battle) Halt(units []*Unit) {
	for _, u := range units {
		u.foe, u.assault, u.passive = nil, nil, false
		b.Plugin.Stop(u.Entity)
	}
}

// pressOn sends on the assaults whose fights are over, and ends those that have arrived.
func (b *Battle) pressOn() {
	b.assaults = slices.DeleteFunc(b.assaults, func(a *assault) bool {
		a.units = slices.DeleteFunc(a.units, func(u *Unit) bool { return u.Dead() || u.assault != a })
		switch {
		case len(a.units) == 0:
			return true
		case slices.ContainsFunc(a.units, func(u *Unit) bool { return u.foe != nil }):
			a.broken = true
		case a.broken:
			if a.broken = false; a.order.Repeat == systems.Once {
				a.order.Via = a.order.Via[min(a.leg, len(a.order.Via)):]
			}
			a.leg = 0
			b.Plugin.MoveGroup(entities(a.units), a.order)
		case !slices.ContainsFunc(a.units, func(u *Unit) bool { return b.Agent(u).State != components.Arrived }):
			for _, u := range a.units {
				u.assault = nil
			}
			return true
		default:
			_, a.leg = b.Plugin.Waypoints(a.units[0].Entity)
		}
		return false
	})
}

// Route returns the waypoints that a unit has yet to pass, and whether it will fight on the way.
func (b *Battle) Route(u *Unit) (points []nav.Vec, attacks bool) {
	points, leg := b.Plugin.Waypoints(u.Entity)
	return points[leg:], u.assault != nil
}
