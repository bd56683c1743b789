package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/demo/internal/scenes"
	"github.com/archenav/arche-nav/demo/internal/siege"
	"github.com/archenav/arche-nav/levels"
)

const (
	defaultLevel          = "town"
	mostAgents            = 100_000
	mostWorkers           = 256
	headlessTicks         = 600
	ticksBeforeScreenshot = 240
)

// settings are what the flags ask for.
type settings struct {
	game         siege.Config
	level        string
	levelOptions levels.Options
	scene        string
	headless     bool
	ticks        int
	screenshot   string
}

// parse reads the flags. For -h it prints them and returns flag.ErrHelp.
func parse(args []string, help io.Writer) (settings, error) {
	var s settings
	flags := s.declare()
	err := flags.Parse(args)
	if errors.Is(err, flag.ErrHelp) {
		fmt.Fprint(help, "Usage: demo [flags]\n\nA game, a search lab, two galleries and a skirmish. Press H in the window for the keys.\n\n")
		flags.SetOutput(help)
		flags.PrintDefaults()
	}
	if err != nil {
		return s, err
	}
	if flags.NArg() > 0 {
		return s, fmt.Errorf("unexpected argument %q; a level goes after -level", flags.Arg(0))
	}
	ticksGiven := false
	flags.Visit(func(f *flag.Flag) { ticksGiven = ticksGiven || f.Name == "ticks" })
	if !ticksGiven && s.headless {
		s.ticks = headlessTicks
	} else if !ticksGiven && s.screenshot != "" {
		s.ticks = ticksBeforeScreenshot
	}
	s.scene = strings.ToLower(s.scene)
	return s, s.check()
}

func (s *settings) declare() *flag.FlagSet {
	flags := flag.NewFlagSet("demo", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.StringVar(&s.level, "level", defaultLevel, "a level `file`, or one of "+strings.Join(levels.BuiltinNames(), ", "))
	flags.StringVar(&s.levelOptions.Layer, "layer", "", "the `name` of the Tiled or LDtk layer that holds the walls")
	flags.StringVar(&s.levelOptions.Level, "ldtk-level", "", "the `name` of an LDtk level or world, or of one map of a Tiled world")
	flags.BoolVar(&s.levelOptions.InWorld, "world", false, "load all levels of an LDtk project as one")
	flags.IntVar(&s.game.Agents, "agents", 500, fmt.Sprintf("the size of the crowd, up to %d or as many as fit", mostAgents))
	flags.Uint64Var(&s.game.Seed, "seed", 1, "the seed of the game's random numbers")
	flags.IntVar(&s.game.Workers, "workers", 0, "goroutines that share a tick (default one a core, up to 8); never changes the result")
	flags.BoolVar(&s.game.Endless, "endless", false, "repeat the raids and replace lost villagers")
	flags.StringVar(&s.scene, "scene", scenes.Names()[0], "the `name` of the first scene: "+strings.Join(scenes.Names(), ", "))
	flags.BoolVar(&s.headless, "headless", false, "run the game with no display, and print a report")
	flags.IntVar(&s.ticks, "ticks", 0, fmt.Sprintf(
		"ticks to run, %d a second, with -headless (default %d), or before the first frame (default %d with -screenshot)",
		siege.TPS, headlessTicks, ticksBeforeScreenshot))
	flags.StringVar(&s.screenshot, "screenshot", "", "save the first frame to a PNG `file`, and exit")
	return flags
}

func (s *settings) check() error {
	switch {
	case s.game.Agents < 1 || s.game.Agents > mostAgents:
		return fmt.Errorf("-agents is %d; it must be from 1 to %d", s.game.Agents, mostAgents)
	case s.game.Workers < 0 || s.game.Workers > mostWorkers:
		return fmt.Errorf("-workers is %d; it must be from 0 to %d", s.game.Workers, mostWorkers)
	case s.ticks < 0:
		return fmt.Errorf("-ticks is %d; it must not be negative", s.ticks)
	case !slices.Contains(scenes.Names(), s.scene):
		return fmt.Errorf("-scene is %q; it must be one of %s", s.scene, strings.Join(scenes.Names(), ", "))
	case s.headless && s.screenshot != "":
		return errors.New("-screenshot needs a display, so it cannot go with -headless")
	case s.headless && s.scene != scenes.Names()[0]:
		return fmt.Errorf("-headless runs only the game, not the scene %q", s.scene)
	}
	return nil
}
