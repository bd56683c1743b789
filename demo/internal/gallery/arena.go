// Package gallery is the demo's gallery, with no drawing: small worlds that each show one steering
// behaviour ([Behaviors]) or one method of avoidance at one task ([Avoidance]).
package gallery

import (
	"math"
	"math/rand/v2"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
	"github.com/archenav/arche-nav/nav/steer"
	"github.com/archenav/arche-nav/systems"
)

const (
	width         = 24
	tps           = 60
	trailInterval = 4 // ticks between the points of a trail
)

// Exhibit describes a small world.
type Exhibit struct {
	Name, About string

	method  avoid.Method
	height  int // in cells
	trail   int // in points
	seconds int // after which it starts again; 0 is never
	build   func(*Arena)
}

// Team says how to tell an actor from the others.
type Team uint8

// The teams.
const (
	Main    Team = iota // shows the behaviour
	Other               // is reacted to
	Scenery             // never moves
)

// Actor is an agent of an arena.
type Actor struct {
	Team        Team
	Radius      float64
	At, Heading nav.Vec
	// Trail is where it has lately been, oldest first.
	Trail []nav.Vec

	entity ecs.Entity
}

// Arena is an exhibit in motion.
type Arena struct {
	Exhibit
	Grid   *nav.Grid
	Actors []Actor
	// Lure is the point that the actors are drawn to or scared of, if HasLure.
	Lure    nav.Vec
	HasLure bool
	// Track is the road to follow, if it has points.
	Track steer.Track
	// Pen is half the side of the square that the actors keep to, or 0.
	Pen float64

	world  *ecs.World
	plugin *systems.Plugin
	agents generic.Map2[components.Position, components.Agent]
	rng    *rand.Rand
	middle nav.Vec
	ticks  int
	lure   ecs.Entity
	script script
}

// script says where the lure is after some seconds.
type script func(a *Arena, seconds float64) nav.Vec

// Open starts an exhibit.
func (e Exhibit) Open() *Arena {
	world := ecs.NewWorld()
	a := &Arena{Exhibit: e, world: &world, rng: rand.New(rand.NewPCG(1, 2))}
	a.Grid, _ = nav.NewGrid(nav.GridConfig{Width: width, Height: e.height}) // a valid size
	a.middle = nav.Vec{X: width / 2, Y: float64(e.height) / 2}
	a.agents = generic.NewMap2[components.Position, components.Agent](a.world)
	e.build(a)
	a.plugin = systems.New(a.Grid, systems.Config{
		TPS: tps, Workers: 1,
		Crowd:    systems.CrowdConfig{Method: e.method},
		Steering: systems.SteeringConfig{Tracks: []steer.Track{a.Track}, Custom: []func(systems.Situation) nav.Vec{orbit}},
	})
	a.plugin.Initialize(a.world)
	return a
}

// Tick advances the arena by a sixtieth of a second. A hand, unless nil, holds the lure.
func (a *Arena) Tick(hand *nav.Vec) {
	if a.ticks++; a.ticks == a.seconds*tps {
		*a = *a.Open()
	}
	if a.HasLure {
		if a.Lure = a.script(a, float64(a.ticks)/tps); hand != nil {
			a.Lure = *hand
		}
		position, _ := a.agents.Get(a.lure)
		*position = components.Position(a.Lure)
	}
	a.plugin.Update(a.world)
	for i := range a.Actors {
		a.observe(&a.Actors[i])
	}
}

func (a *Arena) observe(actor *Actor) {
	position, agent := a.agents.Get(actor.entity)
	actor.At = position.Vec()
	if agent.Velocity.Len() > agent.MaxSpeed/20 {
		actor.Heading = agent.Velocity.Unit()
	}
	if a.ticks%trailInterval != 0 {
		return
	}
	if len(actor.Trail) == a.trail {
		actor.Trail = append(actor.Trail[:0], actor.Trail[1:]...)
	}
	actor.Trail = append(actor.Trail, actor.At)
}

func (a *Arena) add(team Team, at nav.Vec, agent components.Agent) ecs.Entity {
	position := components.Position(at)
	e := a.agents.NewWith(&position, &agent)
	a.Actors = append(a.Actors, Actor{Team: team, Radius: agent.Radius, At: at, Heading: nav.Vec{X: 1}, entity: e})
	return e
}

// steered adds n agents on free ground, or on the track if there is one, and returns the last.
func (a *Arena) steered(n int, team Team, speed float64, steering components.Steering) (last ecs.Entity) {
	const radius = 0.42
	steerings := generic.NewMap1[components.Steering](a.world)
	for range n {
		at, _ := a.Grid.NearestFree(a.around(a.rng.Float64(), 3+6*a.rng.Float64(), 2+3*a.rng.Float64()), radius)
		if points := a.Track.Points; len(points) > 0 {
			stretch := a.rng.IntN(len(points) - 1)
			at = points[stretch].Lerp(points[stretch+1], a.rng.Float64())
		}
		last = a.add(team, at, components.Agent{Radius: radius, MaxSpeed: speed})
		steerings.Assign(last, &steering)
	}
	return last
}

// traveller adds an agent that walks from one point to another.
func (a *Arena) traveller(team Team, from, to nav.Vec) {
	requests := generic.NewMap1[components.PathRequest](a.world)
	requests.Assign(a.add(team, from, components.Agent{Radius: 0.42, MaxSpeed: 3.5}), &components.PathRequest{Goal: to})
}

func (a *Arena) addLure(moves script) ecs.Entity {
	positions := generic.NewMap1[components.Position](a.world)
	a.lure, a.HasLure, a.script, a.Lure = positions.New(), true, moves, moves(a, 0)
	return a.lure
}

// wall blocks a rectangle, which lies within the arena.
func (a *Arena) wall(x, y, w, h int) {
	_ = a.Grid.SetBlockedRect(nav.Rect{Min: nav.Cell{X: x, Y: y}, Max: nav.Cell{X: x + w, Y: y + h}}, true)
}

// around returns the point at a share of a full turn on an ellipse round the middle.
func (a *Arena) around(turns, rx, ry float64) nav.Vec {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return a.middle.Add(nav.Vec{X: rx * cos, Y: ry * sin})
}
