package nav

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Corners tells which walls a diagonal step may pass. The numbers are stored in saved grids and never change.
type Corners uint8

// The rules for corners.
const (
	KeepCorners    Corners = iota // both cells beside the step must be open
	CutCorners                    // one may be a wall
	SqueezeCorners                // both may
)

// Hex is a layout of hexagons in Tiled's offset coordinates: the named rows are shifted right, or the named
// columns down, by half a cell. Hexagons in rows have a tip at the top, and those in columns a side.
// The numbers are stored in saved grids and never change.
type Hex uint8

// The layouts.
const (
	Squares Hex = iota
	HexOddRows
	HexEvenRows
	HexOddColumns
	HexEvenColumns
)

func cornersNames() []string { return []string{"keep", "cut", "squeeze"} }

func hexNames() []string {
	return []string{"squares", "odd-rows", "even-rows", "odd-columns", "even-columns"}
}

// String returns the rule's short name, such as "cut".
func (c Corners) String() string { return nameOf(c, cornersNames(), "Corners") }

// MarshalText returns the short name.
func (c Corners) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText reads a short name in any letter case.
func (c *Corners) UnmarshalText(text []byte) error {
	return readName(c, text, cornersNames(), "rule for corners")
}

// String returns the layout's short name, such as "odd-rows".
func (h Hex) String() string { return nameOf(h, hexNames(), "Hex") }

// MarshalText returns the short name.
func (h Hex) MarshalText() ([]byte, error) { return []byte(h.String()), nil }

// UnmarshalText reads a short name in any letter case.
func (h *Hex) UnmarshalText(text []byte) error {
	return readName(h, text, hexNames(), "layout of hexagons")
}

func nameOf[T ~uint8](value T, names []string, kind string) string {
	if int(value) < len(names) {
		return names[value]
	}
	return kind + "(" + strconv.Itoa(int(value)) + ")"
}

func readName[T ~uint8](into *T, text []byte, names []string, what string) error {
	for value, name := range names {
		if strings.EqualFold(string(text), name) {
			*into = T(value)
			return nil
		}
	}
	return fmt.Errorf("nav: unknown %s %q: use one of %s", what, text, strings.Join(names, ", "))
}

func (c GridConfig) checkRules() error {
	switch {
	case c.Corners > SqueezeCorners:
		return fmt.Errorf("nav: unknown rule for corners %d: use KeepCorners, CutCorners or SqueezeCorners", c.Corners)
	case c.Hex > HexEvenColumns:
		return fmt.Errorf("nav: unknown layout of hexagons %d: use HexOddRows, HexEvenRows, HexOddColumns or HexEvenColumns", c.Hex)
	case c.Hex != Squares && c.FourWay:
		return errors.New("nav: hexagons have six ways, so a grid of them cannot be FourWay")
	case c.Hex == Squares && c.HexSide != 0:
		return errors.New("nav: HexSide is for hexagons; set Hex too")
	}
	return nil
}

// rules returns the description of the grid's moves.
func (c GridConfig) rules() graph.Rules {
	lattice := [...]graph.Lattice{graph.EightWay, graph.OddRows, graph.EvenRows, graph.OddColumns, graph.EvenColumns}[c.Hex]
	if c.FourWay {
		lattice = graph.FourWay
	}
	return graph.NewRules(lattice, [...]graph.Corners{graph.Keep, graph.Cut, graph.Squeeze}[c.Corners], c.EqualSteps, c.PayOnEntry)
}

// Hex reports whether the cells are hexagons.
func (g *Grid) Hex() bool { return g.config.Hex != Squares }
