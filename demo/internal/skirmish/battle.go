// Package skirmish is a small battle that shows the plugin's orders: group moves, waypoints, attack-moves, units of
// several sizes, gates that let one team through, and explosions. It imports no graphics.
package skirmish

import (
	_ "embed"
	"slices"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// TPS is the number of ticks in a second.
const TPS = 60

// The teams, each a kind of mover. The player leads Blue.
const (
	Blue components.Kind = iota
	Red
)

//go:embed field.txt
var field []byte

// Gate is a doorway that only one team can pass.
type Gate struct {
	Team components.Kind
	At   nav.Vec
	Size nav.Vec
}

// Gates returns that of each fort.
func Gates() []Gate {
	size := nav.Vec{X: 2, Y: 5}
	return []Gate{{Blue, nav.Vec{X: 16, Y: 37.5}, size}, {Red, nav.Vec{X: 56, Y: 10.5}, size}}
}

// Battle is one game.
type Battle struct {
	Level  *levels.Level
	Plugin *systems.Plugin
	// Units holds the living, and Events what has happened in the last second.
	Units  []*Unit
	Events []Event
	Ticks  int

	world    ecs.World
	agents   generic.Map[components.Agent]
	paths    generic.Map[components.Path]
	requests generic.Map[components.PathRequest]
	assaults []*assault
	garrison []*Unit
}

// New returns a battle at its start.
func New() (*Battle, error) {
	level, err := levels.Parse(field, levels.Options{})
	if err != nil {
		return nil, err
	}
	b := &Battle{Level: level, world: ecs.NewWorld()}
	b.Plugin = systems.New(level.Grid, systems.Config{
		TPS: TPS, EachTick: func(*ecs.World) { b.tick() },
		Grids: map[components.Kind]*nav.Grid{Red: level.Grid},
		Crowd: systems.CrowdConfig{Collide: []components.KindSet{components.Kinds(Blue, Red)}, TerrainSpeed: true},
	})
	b.Plugin.Initialize(&b.world)
	b.agents, b.paths = generic.NewMap[components.Agent](&b.world), generic.NewMap[components.Path](&b.world)
	b.requests = generic.NewMap[components.PathRequest](&b.world)
	gates := generic.NewMap2[components.Position, components.Obstacle](&b.world)
	for _, gate := range Gates() {
		at := components.Position(gate.At)
		gates.NewWith(&at, &components.Obstacle{Width: gate.Size.X, Height: gate.Size.Y, Except: components.Kinds(gate.Team)})
	}
	b.deploy()
	return b, nil
}

func (b *Battle) deploy() {
	b.muster(Blue, Soldier, 24, 4, nav.Vec{X: 9.5, Y: 34.5})
	b.muster(Blue, Archer, 12, 2, nav.Vec{X: 6.5, Y: 34.5})
	b.muster(Blue, Giant, 2, 1, nav.Vec{X: 3, Y: 35.5})

	north := slices.Concat(b.muster(Red, Soldier, 9, 3, nav.Vec{X: 32, Y: 6}), b.muster(Red, Archer, 3, 1, nav.Vec{X: 36, Y: 6}))
	b.Attack(north, systems.GroupOrder{
		Via: []nav.Vec{{X: 20, Y: 11}, {X: 34, Y: 13}}, Goal: nav.Vec{X: 36, Y: 5}, Repeat: systems.Loop, Formation: systems.Wedge,
	})
	south := slices.Concat(b.muster(Red, Soldier, 8, 4, nav.Vec{X: 56, Y: 32}), b.muster(Red, Giant, 1, 1, nav.Vec{X: 62, Y: 32}))
	b.Attack(south, systems.GroupOrder{
		Via: []nav.Vec{{X: 52, Y: 33}}, Goal: nav.Vec{X: 64, Y: 27}, Repeat: systems.BackAndForth, Formation: systems.Box,
	})
	b.garrison = slices.Concat(b.muster(Red, Soldier, 12, 3, nav.Vec{X: 61, Y: 9}),
		b.muster(Red, Archer, 4, 1, nav.Vec{X: 65, Y: 9}), b.muster(Red, Giant, 1, 1, nav.Vec{X: 68, Y: 10.5}))
}

// Close frees the plugin's workers.
func (b *Battle) Close() { b.Plugin.Finalize(&b.world) }

// Advance plays some seconds of game time.
func (b *Battle) Advance(seconds float64) { b.Plugin.Advance(&b.world, seconds) }

// Count returns how many of a team are alive.
func (b *Battle) Count(team components.Kind) (n int) {
	for _, u := range b.Units {
		if u.Team == team {
			n++
		}
	}
	return n
}

// tick is the game's part of a tick.
func (b *Battle) tick() {
	b.Ticks++
	b.Events = slices.DeleteFunc(b.Events, func(e Event) bool { return b.Ticks-e.Tick > TPS })
	for _, u := range b.Units {
		b.fight(u)
	}
	b.bury()
	b.pressOn()
	b.sally()
}

// sally sends the garrison, whom Blue cannot get at, after the nearest enemy once it is all that Red has left.
func (b *Battle) sally() {
	b.garrison = slices.DeleteFunc(b.garrison, (*Unit).Dead)
	if len(b.garrison) == 0 || b.Count(Red) > len(b.garrison) || b.garrison[0].assault != nil || b.Ticks%TPS != 0 {
		return
	}
	if foe := b.nearestFoe(b.garrison[0], func(*Unit) bool { return true }); foe != nil {
		b.Attack(b.garrison, systems.GroupOrder{Goal: b.at(foe), Formation: systems.Box})
	}
}
