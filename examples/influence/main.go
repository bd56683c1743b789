// Influence is an AI that reads influence maps. A guard finds the front between two camps and
// holds it, while a courier takes the safe way round the enemy.
package main

import (
	"fmt"
	"log"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

const (
	ours components.FieldID = 1 << iota
	theirs
	control // positive on our ground, negative on theirs
	front   // high where both are strong
)

var fields = []systems.Field{
	systems.InfluenceField{ID: ours, Range: 14},
	systems.InfluenceField{ID: theirs, Range: 14, HalfLife: 1},
	systems.SumField{ID: control, Terms: []systems.Term{{Field: ours, Weight: 1}, {Field: theirs, Weight: -1}}},
	systems.TensionField{ID: front, A: ours, B: theirs},
}

type battle struct {
	world  ecs.World
	grid   *nav.Grid
	plugin *systems.Plugin
	finder *nav.Finder
}

// holdFront sends an agent to the most contested cell within a short walk.
func (b *battle) holdFront(guard ecs.Entity) {
	at, _ := b.plugin.Position(guard)
	from, _ := b.grid.CellAt(at)
	if best, ok := b.finder.Best(b.plugin.Fields.Values(front).Influence, from, 12, 0); ok && best != from {
		b.plugin.Request(guard, components.PathRequest{Goal: b.grid.Center(best)})
	}
}

func main() {
	grid, err := nav.NewGrid(nav.GridConfig{Width: 48, Height: 32})
	if err != nil {
		log.Fatal(err)
	}
	b := &battle{ecs.NewWorld(), grid, systems.New(grid, systems.Config{Fields: fields}), nav.NewFinder(grid)}
	b.plugin.Initialize(&b.world)
	defer b.plugin.Finalize(&b.world)

	camps := generic.NewMap2[components.Position, components.FieldSource](&b.world)
	camps.NewWith(&components.Position{X: 8.5, Y: 16.5}, &components.FieldSource{Fields: ours})
	camps.NewWith(&components.Position{X: 26.5, Y: 16.5}, &components.FieldSource{Fields: theirs})

	agents := generic.NewMap2[components.Position, components.Agent](&b.world)
	guard := agents.NewWith(&components.Position{X: 9.5, Y: 10.5}, &components.Agent{MaxSpeed: 4})
	courier := agents.NewWith(&components.Position{X: 8.5, Y: 17.5}, &components.Agent{MaxSpeed: 8})
	b.plugin.Request(courier, components.PathRequest{Goal: nav.Vec{X: 45.5, Y: 16.5}, Penalty: theirs, PenaltyWeight: 50})

	risk := 0.0
	for tick := range 600 {
		b.plugin.Update(&b.world)
		if tick%60 == 0 {
			b.holdFront(guard)
		}
		at, _ := b.plugin.Position(courier)
		risk = max(risk, b.plugin.Fields.Sample(theirs, at))
	}

	at, _ := b.plugin.Position(guard)
	fmt.Printf("the guard holds %.1f, where control is %.1f\n", at, b.plugin.Fields.Sample(control, at))
	at, _ = b.plugin.Position(courier)
	fmt.Printf("the courier reached %.1f and met at most %.1f of the enemy's strength\n", at, risk)
}
