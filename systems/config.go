package systems

import (
	"fmt"
	"runtime"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/budget"
)

// DefaultBudget is the [Config.Budget] of the zero Config: one or two thousand routes across a
// large game map, or half as many that are smoothed.
const DefaultBudget = 140_000

// Config sets up a [Plugin]. The zero value works.
type Config struct {
	// TPS is the number of ticks, that is calls of Update, in a second of game time. Zero means 60.
	TPS float64
	// Workers is the number of goroutines that share a tick's work, the caller included.
	// Zero means GOMAXPROCS, up to 8. It never changes a result.
	Workers int
	// Budget is the work that a tick spends on searches, fields and the grids' tables, in the units of
	// nav.Route.Work. What takes more is spread over ticks. However low it is, a tick answers a short
	// request and does about a millisecond of each long job. Zero means [DefaultBudget], and a negative
	// value no limit.
	Budget int
	// Algorithm serves the requests that leave theirs at nav.Auto. Set nav.Hierarchical for large maps of
	// terrain or clutter. No request waits for the hierarchy: while that is being built or repaired, searches are exact.
	Algorithm nav.Algorithm

	// LongestFrame is the most game time, in seconds, that one [Plugin.Advance] makes up; the rest is dropped, so
	// a game that cannot keep up slows down. It always allows for a tick. Zero means 0.25.
	LongestFrame float64
	// EachTick, unless nil, is the game's own part of each tick that [Plugin.Advance] runs, called after the plugin's.
	EachTick func(*ecs.World)

	// Position is the game's own position component: see [UsePosition].
	// Nil means components.Position.
	Position PositionAccess
	// Grids gives a grid to each further kind of mover.
	Grids map[components.Kind]*nav.Grid
	// Fields declares the fields to keep.
	Fields []Field
	// Crowd tunes how agents move.
	Crowd CrowdConfig
	// Steering holds the tracks and the game's own behaviours that steered agents refer to.
	Steering SteeringConfig
}

// withDefaults fills in what is zero, and panics at what can only be a mistake in the program.
func (c Config) withDefaults() Config {
	if c.TPS < 0 || !formula.Finite(c.TPS) {
		misuse("Config.TPS is %v; use a positive number, or 0 for 60", c.TPS)
	}
	if c.Workers < 0 {
		misuse("Config.Workers is %d; use a positive number, or 0 for the default", c.Workers)
	}
	if c.LongestFrame < 0 || !formula.Finite(c.LongestFrame) {
		misuse("Config.LongestFrame is %v; use a positive number of seconds, or 0 for the default", c.LongestFrame)
	}
	if c.Algorithm > nav.Hierarchical {
		misuse("Config.Algorithm is %v; use one of package nav's constants", c.Algorithm)
	}
	if c.LongestFrame == 0 {
		c.LongestFrame = 0.25
	}
	if c.TPS == 0 {
		c.TPS = 60
	}
	if c.Workers == 0 {
		c.Workers = min(runtime.GOMAXPROCS(0), 8)
	}
	switch {
	case c.Budget == 0:
		c.Budget = DefaultBudget
	case c.Budget < 0 || c.Budget > budget.Unlimited:
		c.Budget = budget.Unlimited
	}
	return c
}

func misuse(format string, args ...any) { panic("systems: " + fmt.Sprintf(format, args...)) }
