package main

import (
	"flag"
	"fmt"
	"io"
)

// call is one run of a command. The command declares its flags, then calls parse.
type call struct {
	flags *flag.FlagSet
	args  []string
	out   *printer // For results.
	log   *printer // For progress.
}

// parse returns the positional arguments, of which there must be from least to most.
// Flags may stand before, between and after them.
func (c *call) parse(least, most int) ([]string, error) {
	var positional []string
	for rest := c.args; ; rest = c.flags.Args()[1:] {
		if err := c.flags.Parse(rest); err != nil {
			return nil, usageError{err}
		}
		if c.flags.NArg() == 0 {
			break
		}
		positional = append(positional, c.flags.Arg(0))
	}
	if len(positional) < least {
		return nil, usagef("too few arguments")
	}
	if len(positional) > most {
		return nil, usagef("unexpected argument %q", positional[most])
	}
	return positional, nil
}

// usageError is a mistake on the command line.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// printer keeps the first error of a stream, so that a command need not check each line.
type printer struct {
	to  io.Writer
	err error
}

func (p *printer) Write(data []byte) (n int, err error) {
	if p.err == nil {
		n, p.err = p.to.Write(data)
	}
	return n, p.err
}

func (p *printer) printf(format string, args ...any) { _, _ = fmt.Fprintf(p, format, args...) }
