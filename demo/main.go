// Command demo is a small game built on arche-nav, with a search lab, galleries of steering and
// avoidance, and a skirmish. Run it with -h for its flags, and see docs/demo.md.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
)

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

// run returns the exit code: 2 for bad flags, and 1 for any other failure.
func run(args []string, stdout, stderr io.Writer) int {
	s, err := parse(args, stdout)
	if errors.Is(err, flag.ErrHelp) {
		return 0
	}
	if err != nil {
		fmt.Fprintf(stderr, "demo: %v\nRun with -h to list the flags.\n", err)
		return 2
	}
	if err := play(s, stdout, stderr); err != nil {
		fmt.Fprintf(stderr, "demo: %v\n", err)
		return 1
	}
	return 0
}

func play(s settings, stdout, stderr io.Writer) (err error) {
	if s.game.Level, err = loadLevel(s.level, s.levelOptions); err != nil {
		return err
	}
	for _, warning := range s.game.Level.Warnings {
		fmt.Fprintf(stderr, "demo: warning: %s\n", warning)
	}
	if s.headless {
		return runHeadless(s, stdout)
	}
	return runWindow(s)
}
