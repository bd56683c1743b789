package skirmish

import (
	"math"
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

const (
	// A unit attacks an enemy whom it sees within so many cells, and gives up on one who is lostCells away.
	sightCells, lostCells = 8, 14
	// lookEvery is the ticks between a unit's looks for the nearest enemy.
	lookEvery = 20
	// BlastRadius is how far an explosion reaches, in cells.
	BlastRadius = 5
	// At its middle it does so much damage, and throws a soldier so many cells in so many seconds.
	blastDamage, blastThrow, throwSeconds = 30, 5, 0.45
)

// What names a kind of event.
type What uint8

// The events.
const (
	Blow What = iota
	Shot
	Blast
	Fell
)

// Event is something to show.
type Event struct {
	What     What
	From, At nav.Vec
	Tick     int
}

func (b *Battle) nearestFoe(u *Unit, fair func(*Unit) bool) (nearest *Unit) {
	least := math.Inf(1)
	for _, other := range b.Units {
		if other.Team == u.Team || other.Dead() {
			continue
		}
		if way := b.at(u).Dist(b.at(other)); way < least && fair(other) {
			nearest, least = other, way
		}
	}
	return nearest
}

// fight has a unit look for an enemy, close on it and strike.
func (b *Battle) fight(u *Unit) {
	agent, traits := b.Agent(u), u.Class.Traits()
	if u.passive = u.passive && (agent.State != components.Arrived || b.ordered(u)); u.passive || u.Dead() {
		return
	}
	had := u.foe
	if had != nil && (had.Dead() || b.at(u).Dist(b.at(had)) > lostCells || agent.State == components.Idle && !b.ordered(u)) {
		u.foe = nil
	}
	if u.foe != had || (u.foe == nil || !agent.InRange) && (b.Ticks+int(u.Entity.ID()))%lookEvery == 0 {
		if seen := b.nearestFoe(u, func(other *Unit) bool { return b.notices(u, other) }); seen != nil {
			u.foe = seen
		}
	}
	switch {
	case u.foe == nil && had != nil:
		b.Plugin.Stop(u.Entity)
	case u.foe != had:
		b.Plugin.Request(u.Entity, components.PathRequest{Target: u.foe.Entity, Within: traits.Reach, InSight: true})
	case u.foe != nil && agent.InRange && b.Ticks-u.Struck >= traits.Reload:
		b.strike(u, &traits)
	}
}

// ordered reports whether a unit has a request that is still to be answered.
func (b *Battle) ordered(u *Unit) bool { return b.requests.Has(u.Entity) }

// notices reports whether a unit sees an enemy, or one of its assault is fighting that.
func (b *Battle) notices(u, enemy *Unit) bool {
	from, to := b.at(u), b.at(enemy)
	if from.Dist(to) > lostCells {
		return false
	}
	called := u.assault != nil && slices.ContainsFunc(u.assault.units, func(mate *Unit) bool { return mate.foe == enemy })
	return called || from.Dist(to) <= sightCells && b.Plugin.Grid(u.Team).LineOfSight(from, to, 0)
}

func (b *Battle) strike(u *Unit, traits *Traits) {
	from, at, what := b.at(u), b.at(u.foe), Blow
	if u.Class == Archer {
		what = Shot
	}
	u.Struck, b.Events = b.Ticks, append(b.Events, Event{what, from, at, b.Ticks})
	b.hurt(u.foe, traits.Damage, at.Sub(from).Unit().Scale(traits.Throw))
}

// hurt wounds a unit, and throws it: the larger, the less far.
func (b *Battle) hurt(u *Unit, damage int, throw nav.Vec) {
	u.Health -= damage
	b.Plugin.Push(u.Entity, throw.Scale(Soldier.Traits().Radius/u.Class.Traits().Radius), throwSeconds)
}

// Explode sets off an explosion, which hurts and throws both teams. Walls give shelter.
func (b *Battle) Explode(at nav.Vec) {
	b.Events = append(b.Events, Event{Blast, at, at, b.Ticks})
	for _, u := range b.Units {
		way := b.at(u).Sub(at)
		if share := 1 - way.Len()/BlastRadius; share > 0 && b.Plugin.Grid(u.Team).LineOfSight(at, b.at(u), 0) {
			b.hurt(u, int(blastDamage*share), way.Unit().Scale(blastThrow*math.Sqrt(share)))
		}
	}
	b.bury()
}

func (b *Battle) bury() {
	b.Units = slices.DeleteFunc(b.Units, func(u *Unit) bool {
		if u.Dead() {
			b.Events = append(b.Events, Event{Fell, b.at(u), b.at(u), b.Ticks})
			b.world.RemoveEntity(u.Entity)
		}
		return u.Dead()
	})
}
