package levels_test

import (
	"fmt"
	"log"
	"os"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

func ExampleLoad() {
	level, err := levels.Load("testdata/village.tmx", levels.Options{Layer: "Clôtures"})
	if err != nil {
		log.Fatal(err)
	}
	spawn, _ := level.Point("spawn")
	fmt.Println(level.Grid.Width(), "×", level.Grid.Height(), "cells of", level.Grid.CellSize(), "pixels; spawn at", spawn)
	// Output: 6 × 3 cells of 16 pixels; spawn at {8 40}
}

func ExampleRule() {
	level, err := levels.LoadFS(os.DirFS("testdata"), "village.tmx", levels.Options{Rules: []levels.Rule{
		{Property: "solid"},                       // Rocks block,
		{Property: "ground.kind", Value: "water"}, // and so does water,
		{Name: "bridge", Open: true},              // except under a bridge.
		{CostProperty: "cost"},                    // Mud is slow.
	}})
	if err != nil {
		log.Fatal(err)
	}
	level.Points = nil
	if err := level.WriteText(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// arche-nav level 1
	// size 6 3
	// cell 16
	// map
	// .#.#..
	// 33....
	// ...#.#
}

func Example_world() {
	level, err := levels.Load("testdata/realm/realm.world", levels.Options{
		Layer:      "Collisions",
		SideBySide: true,                                      // The cellar touches no other map,
		Rules:      []levels.Rule{{Link: "to", TwoWay: true}}, // but a trapdoor leads to it.
	})
	if err != nil {
		log.Fatal(err)
	}
	guard, _ := level.Object("guard")
	chest, _ := level.Object("chest")
	route := nav.NewFinder(level.Grid).Find(guard.Cell, chest.Cell)
	fmt.Println("from", guard.Map, "to", chest.Map, "by", len(route.Links), "link")
	fmt.Println("on patrol:", guard.WaypointsIn("patrol"))
	// Output:
	// from field_0_0 to cellar by 1 link
	// on patrol: [{40 8} {8 8} {8 24}]
}

func ExampleLegend() {
	level, err := levels.Parse([]byte("..~\n.%~\n"), levels.Options{Legend: levels.Legend{"~": levels.Wall, "%": 4}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(level.Grid.Blocked(nav.Cell{X: 2, Y: 0}), level.Grid.Cost(nav.Cell{X: 1, Y: 1}))
	// Output: true 4
}

func ExampleBuiltin() {
	town, err := levels.Builtin("town")
	if err != nil {
		log.Fatal(err)
	}
	gate, _ := town.Point("west gate")
	market, _ := town.Point("market")
	from, _ := town.Grid.CellAt(gate)
	to, _ := town.Grid.CellAt(market)
	fmt.Printf("%.1f cells to the %s\n", nav.NewFinder(town.Grid).Find(from, to).Cost, town.Terrain(to))
	// Output: 58.1 cells to the plaza
}
