package levels

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// Options says how to read a level. The zero value reads text levels, Moving AI
// maps, PNG masks, saved grids, and editor files with an evident collision layer.
type Options struct {
	// Layer names a Tiled or LDtk layer, or a group, on which everything blocks.
	// It is short for a first Rule{Layer: …}. Formats without layers ignore it.
	//
	// If it is empty and no rule blocks, the layers called collision or collider do, or failing
	// those the ones called wall, obstacle or solid, in any letter case, singular or plural.
	// A name such as "Collision Layer" counts as the first. If there is none, the error is a [*ChoiceError].
	Layer string
	// Level picks one level of an LDtk project, by name, as "World/Name" or by IID, or one map of a Tiled world.
	// The name of an LDtk world picks all its levels.
	Level string
	// Rules say what blocks and what costs in a Tiled or LDtk level.
	Rules []Rule
	// Subdivide cuts each Tiled or LDtk tile into this many cells a side, for
	// shapes that are finer than a tile. 0 means 1.
	Subdivide int
	// InWorld places the map that Level picks where it lies in its world, not at (0, 0).
	// Without Level, it loads all levels of an LDtk project as one grid.
	InWorld bool
	// Maps picks the part of a world to load, by the maps' names or by patterns as in [path.Match].
	// One that starts with "!" leaves maps out.
	Maps []string
	// SideBySide loads a world with the gaps between its maps closed up. Maps that touch stay together,
	// and only links join the others. It also puts all worlds of an LDtk project in one grid.
	SideBySide bool
	// Project is the Tiled project that holds the defaults of classes, as a path from the level's folder.
	// If it is empty, the nearest in that folder or above is taken.
	Project string

	// Legend says what blocks and what costs in a text level, Moving AI map, CSV file or PNG.
	Legend Legend
	// CellSize is the cell size for files that state none. 0 means 1.
	CellSize float64

	// The rules of movement are those of [nav.GridConfig]. A saved grid keeps the ones that it was saved with,
	// and a text level those that it states.
	FourWay    bool
	Corners    nav.Corners
	EqualSteps bool
	PayOnEntry bool
	// Hex reads the rows of a text level, Moving AI map, CSV file or PNG as hexagons. An editor's map tells its own shape.
	Hex nav.Hex

	// Index bakes the grid's static index: see [nav.Grid.BakeIndex]. A level that can have none still loads, and
	// its Warnings say why. To show progress or cancel, call [nav.Grid.BakeIndexContext] yourself instead.
	Index bool
}

// Legend gives symbols a cost from 1 to [nav.MaxCost], or makes them a [Wall].
// Its entries replace those that the format or the file has for the same symbol.
//
// A symbol is one character of a text level or Moving AI map ("S" is swamp there),
// a number in a CSV file ("17"), or a colour in a PNG ("#2040ff", or "transparent").
type Legend map[string]int

const (
	// Wall takes the place of a cost, and blocks.
	Wall = -1
	// Other is the key of a [Legend] for every symbol that neither
	// the legend, the file nor the format explains.
	// Without it, such a symbol is an error.
	Other = "other"
)

// ChoiceError reports that a layer or a level has to be named, or that the file has none of that name.
type ChoiceError struct {
	What    string   // "layer" or "level".
	Name    string   // The name asked for, if any.
	Choices []string // The names that the file has.
}

func (e *ChoiceError) Error() string {
	problem := fmt.Sprintf("no %s is called %s", e.What, source.Quote(e.Name))
	if e.Name == "" && e.What == "layer" {
		problem = "no layer evidently holds the walls: name one, or give rules"
	} else if e.Name == "" {
		problem = "the project has several levels: name one"
	}
	return fmt.Sprintf("%s; the %ss are: %s", problem, e.What, source.List(e.Choices))
}

func (o Options) validate() error {
	if o.CellSize < 0 || math.IsNaN(o.CellSize) || math.IsInf(o.CellSize, 0) {
		return fmt.Errorf("cell size %v is not a positive number", o.CellSize)
	}
	if o.Subdivide < 0 || o.Subdivide > nav.MaxSide {
		return fmt.Errorf("subdivision %d is not from 1 to %d", o.Subdivide, nav.MaxSide)
	}
	for _, key := range o.Legend.keys() {
		if cost := o.Legend[key]; cost != Wall && !validCost(cost) {
			return fmt.Errorf("legend: %q has cost %d, which is neither Wall nor from 1 to %d", key, cost, nav.MaxCost)
		}
	}
	for i, rule := range o.Rules {
		if err := rule.validate(); err != nil {
			return fmt.Errorf("rule %d: %w", i+1, err)
		}
	}
	return nil
}

// config returns the grid settings for a file that states none.
func (o Options) config() nav.GridConfig {
	return nav.GridConfig{
		CellSize: o.CellSize, FourWay: o.FourWay, Corners: o.Corners, EqualSteps: o.EqualSteps, PayOnEntry: o.PayOnEntry, Hex: o.Hex,
	}
}

// keys returns the symbols in order, so that the same legend always gives the same error.
func (l Legend) keys() []string { return slices.Sorted(maps.Keys(l)) }

// ground returns what a symbol stands for, falling back on [Other].
func (l Legend) ground(key string) (ground, bool) {
	cost, ok := l[key]
	if !ok {
		cost, ok = l[Other]
	}
	return groundOf(cost), ok
}

func validCost(cost int) bool { return cost >= 1 && cost <= nav.MaxCost }
