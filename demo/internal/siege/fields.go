package siege

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// The fields that lead everyone.
const (
	Prey   components.FieldID = 1 << iota // distance to a villager: raiders hunt by it
	Escape                                // distance to a camp: raiders carry captives off by it
	Threat                                // distance to a raider: villagers flee it, guards charge by it
	Menace                                // the raiders' influence: wary villagers plan round it
	Watch                                 // the guards' influence
	Front                                 // where Menace and Watch meet: squads hold it
)

// Breaching is the kind of mover that the raiders' fields are made for. The raiders themselves walk
// on the common grid, so such a field leads them up against the barrier that is worth breaking.
const Breaching components.Kind = 1

func (g *Game) pluginConfig(workers int) systems.Config {
	wholeMap := max(10, g.town.area/12_000) // ticks between refreshes of a field with no Range
	return systems.Config{
		TPS:     TPS,
		Workers: workers,
		Grids:   map[components.Kind]*nav.Grid{Breaching: g.breach},
		Fields: []systems.Field{
			systems.DistanceField{ID: Prey, Kind: Breaching, Interval: wholeMap},
			systems.DistanceField{ID: Escape, Kind: Breaching, Interval: 3 * wholeMap},
			systems.DistanceField{ID: Threat, Range: 2 * calmRange, FleeFactor: -1.3},
			systems.InfluenceField{ID: Menace, Range: 14, Interval: 30},
			systems.InfluenceField{ID: Watch, Range: squadRange, Interval: 30},
			systems.TensionField{ID: Front, A: Menace, B: Watch},
		},
	}
}
