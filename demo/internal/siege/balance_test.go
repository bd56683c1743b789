package siege

import (
	"flag"
	"testing"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

var balance = flag.Bool("balance", false, "play whole games on every built-in level, idly and well")

// playWell does every two seconds what an attentive player would: it sends each squad after the
// nearest raider that no other squad is after, captors first.
func playWell(g *Game) {
	if g.tally.Ticks%(2*TPS) != 0 {
		return
	}
	var chosen []nav.Vec
	for i, squad := range g.Squads() {
		target, least := squad.Banner, 1e18
		for figure := range g.People() {
			cost := figure.At.Dist(squad.Banner) / g.cell
			if figure.Task != Carrying {
				cost += 30
			}
			for _, taken := range chosen {
				cost += max(0, 20-taken.Dist(figure.At)/g.cell)
			}
			if figure.Role == Raider && cost < least {
				target, least = figure.At.Add(figure.Velocity), cost
			}
		}
		chosen = append(chosen, target)
		g.Order(i, target)
	}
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
