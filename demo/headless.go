package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/archenav/arche-nav/demo/internal/siege"
)

// runHeadless plays the game with nobody at the controls, and reports on it.
func runHeadless(s settings, stdout io.Writer) error {
	game, err := siege.New(s.game)
	if err != nil {
		return err
	}
	defer game.Close()
	var total, slowest time.Duration
	for range s.ticks {
		began := time.Now()
		game.Tick()
		took := time.Since(began)
		total, slowest = total+took, max(slowest, took)
	}

	var report strings.Builder
	line := func(label, format string, values ...any) {
		fmt.Fprintf(&report, "%-18s%s\n", label+":", fmt.Sprintf(format, values...))
	}
	stats, tally := game.Plugin.Stats(), game.Tally()
	name := strconv.QuoteToGraphic(s.game.Level.Name) // It comes from a file, and may hold anything.
	line("level", "%s, %d x %d cells", name[1:len(name)-1], game.Grid.Width(), game.Grid.Height())
	if game.Crowd() < s.game.Agents {
		line("agents", "%d (the level has no room for %d)", game.Crowd(), s.game.Agents)
	} else {
		line("agents", "%d", game.Crowd())
	}
	line("ticks", "%d", s.ticks)
	line("requests served", "%d", stats.Served)
	line("routes replanned", "%d", stats.Replanned)
	line("fields refreshed", "%d", stats.Refreshed)
	line("arrivals", "%d (%d ended an errand)", stats.Arrivals, tally.Errands)
	line("game", "%v, score %d, raid %d; %d villagers, %d guards, %d raiders; %d lost", tally.Outcome, int(tally.Score),
		tally.Raid, tally.Alive[siege.Villager], tally.Alive[siege.Guard], tally.Alive[siege.Raider], tally.Lost)
	line("time per tick", "%.3f ms (slowest %.3f ms)", 1000*total.Seconds()/float64(max(s.ticks, 1)), 1000*slowest.Seconds())
	line("state hash", "%016x", game.Hash())
	_, err = io.WriteString(stdout, report.String())
	return err
}
