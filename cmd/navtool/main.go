// Navtool inspects levels, finds and draws routes, and checks scenario files.
// Run "navtool help" for its commands.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
)

// command is one subcommand.
type command struct {
	name    string
	args    string // The positional arguments, for the usage line.
	summary string
	run     func(c *call) error
}

func commands() []command {
	return []command{
		{"info", "LEVEL", "describe a level: size, layers, regions, points", runInfo},
		{"route", "LEVEL FROM TO", "find a route and print its corners", runRoute},
		{"draw", "LEVEL OUT.png", "draw a level, with a route or a field", runDraw},
		{"text", "LEVEL", "print a level in the text format", runText},
		{"scen", "FILE.scen [LEVEL]", "run Moving AI scenarios and report wrong rows", runScen},
		{"bench", "[FOLDER or FILE ...]", "measure speed against plain A* and Dijkstra, on built-in or Moving AI maps", runBench},
	}
}

// Exit codes.
const (
	exitOK = iota
	exitFailed
	exitUsage
)

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

func run(args []string, stdout, stderr io.Writer) int {
	out, log := &printer{to: stdout}, &printer{to: stderr}
	if len(args) == 0 {
		printHelp(log)
		return exitUsage
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 {
			printHelp(out)
			return exitOK
		}
		args = []string{args[1], "-h"}
	}
	for _, cmd := range commands() {
		if cmd.name == args[0] {
			return cmd.execute(args[1:], out, log)
		}
	}
	log.printf("navtool: unknown command %q\n\n", args[0])
	printHelp(log)
	return exitUsage
}

func (cmd command) execute(args []string, out, log *printer) int {
	c := &call{flags: flag.NewFlagSet(cmd.name, flag.ContinueOnError), args: args, out: out, log: log}
	c.flags.SetOutput(io.Discard)
	var misuse usageError
	switch err := cmd.run(c); {
	case errors.Is(err, flag.ErrHelp):
		out.printf("navtool %s: %s\n\nUsage: navtool %s [flags] %s\n\n", cmd.name, cmd.summary, cmd.name, cmd.args)
		c.flags.SetOutput(out)
		c.flags.PrintDefaults()
	case errors.As(err, &misuse):
		log.printf("navtool: %v\nUsage: navtool %s [flags] %s\nRun \"navtool help %s\" for the flags.\n", err, cmd.name, cmd.args, cmd.name)
		return exitUsage
	case err != nil:
		log.printf("navtool: %v\n", err)
		return exitFailed
	case out.err != nil:
		log.printf("navtool: %v\n", out.err)
		return exitFailed
	}
	return exitOK
}

func printHelp(out *printer) {
	out.printf("Usage: navtool COMMAND [flags] ARGUMENTS\n\n")
	for _, cmd := range commands() {
		out.printf("  %-24s %s\n", fmt.Sprint(cmd.name, " ", cmd.args), cmd.summary)
	}
	out.printf(`
LEVEL is a file, or a built-in level: town, caves or fortress.
FROM and TO are cells, as in 12,7, or names of the level's points.
Run "navtool help COMMAND" for its flags. The exit code is 1 on failure and 2 on wrong usage.
`)
}
