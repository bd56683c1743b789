package siege

import (
	"flag"
	"math"
	"testing"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

var balance = flag.Bool("balance", false, "play whole games on every built-in level, idly and well")

// playWell acts every two seconds. It sends each squad after a raider that is near it, near the
// centre, and not another squad's.
func playWell(g *Game) {
	if g.tally.Ticks%(2*TPS) != 0 {
		return
	}
	var chosen []nav.Vec
	for i, squad := range g.Squads() {
		chosen = append(chosen, quarry(g, squad.Banner, chosen))
		g.Order(i, chosen[i])
	}
}

func quarry(g *Game, from nav.Vec, taken []nav.Vec) nav.Vec {
	target, least := from, math.Inf(1)
	for figure := range g.People() {
		cost := figure.At.Dist(from) + figure.At.Dist(g.Center())
		for _, other := range taken {
			cost += max(0, 20*g.cell-other.Dist(figure.At))
		}
		if figure.Role == Raider && cost < least {
			target, least = figure.At, cost
		}
	}
	return target
}

func playOut(t *testing.T, config Config, player func(*Game)) Tally {
	g := start(t, config)
	for g.tally.Outcome == Playing && g.tally.Ticks < 10*60*TPS {
		player(g)
		g.Tick()
	}
	t.Logf("%s, %d agents: %+v", config.Level.Name, config.Agents, g.tally)
	return g.tally
}

func TestIdlingLosesAndPlayingHelps(t *testing.T) {
	if !*balance {
		t.Skip("takes a minute; run with -balance")
	}
	for _, name := range levels.BuiltinNames() {
		t.Run(name, func(t *testing.T) {
			config := Config{Level: builtin(t, name), Agents: 500, Seed: 1, Workers: 1}
			idle, good := playOut(t, config, func(*Game) {}), playOut(t, config, playWell)
			if idle.Outcome != Defeat || idle.Ticks < 90*TPS || idle.Ticks > 300*TPS {
				t.Errorf("doing nothing ends in %v after %d s", idle.Outcome, idle.Ticks/TPS)
			}
			if good.Score < 1.3*idle.Score {
				t.Errorf("playing well scores %.0f, and doing nothing %.0f", good.Score, idle.Score)
			}
		})
	}
}
