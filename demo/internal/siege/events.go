package siege

import "github.com/archenav/arche-nav/nav"

// Happening is a kind of [Event].
type Happening uint8

// What can happen.
const (
	Paid   Happening = iota // a villager ended an errand
	Blow                    // someone or something was struck
	Fell                    // a guard or a raider died
	Seized                  // a raider caught a villager
	Freed                   // a captive was rescued
	Lost                    // a captive reached a camp
	Broken                  // raiders broke a barrier
)

// Event is something worth showing.
type Event struct {
	What Happening
	At   nav.Vec
}

// Events returns what happened in the latest tick. The next tick overwrites it.
func (g *Game) Events() []Event { return g.events }

func (g *Game) report(what Happening, at nav.Vec) { g.events = append(g.events, Event{what, at}) }
