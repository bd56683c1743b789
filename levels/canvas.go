package levels

import "github.com/archenav/arche-nav/nav"

// ground is what a cell is made of. The zero value is open, at cost 1.
type ground struct {
	wall  bool
	extra uint8 // The cost beyond 1. A wall keeps it for the day it is opened.
}

// groundOf takes a valid cost or [Wall].
func groundOf(cost int) ground {
	if cost == Wall {
		return ground{wall: true}
	}
	return ground{extra: uint8(cost - 1)}
}

func (g ground) cost() int { return int(g.extra) + 1 }

// canvas is a level being read. It is far smaller than the grid, which
// is only made once the whole file has proved sound.
type canvas struct {
	width, height int
	cells         []ground
}

func newCanvas(width, height int) *canvas {
	return &canvas{width, height, make([]ground, width*height)}
}

func (c *canvas) row(y int) []ground { return c.cells[y*c.width : (y+1)*c.width] }

// grid returns the canvas as a grid, not yet baked. The size in config is ignored.
func (c *canvas) grid(config nav.GridConfig) (*nav.Grid, error) {
	config.Width, config.Height = c.width, c.height
	grid, err := nav.NewGrid(config)
	if err != nil {
		return nil, err
	}
	for y := range c.height {
		row := c.row(y)
		for start, end := 0, 0; start < len(row); start = end {
			for end < len(row) && row[end] == row[start] {
				end++
			}
			run := nav.Rect{Min: nav.Cell{X: start, Y: y}, Max: nav.Cell{X: end, Y: y + 1}}
			if err := row[start].lay(grid, run); err != nil {
				return nil, err
			}
		}
	}
	return grid, nil
}

func (c *canvas) level(config nav.GridConfig) (*Level, error) {
	grid, err := c.grid(config)
	if err != nil {
		return nil, err
	}
	return &Level{Grid: grid}, nil
}

// lay puts g on an untouched area of a grid.
func (g ground) lay(grid *nav.Grid, area nav.Rect) error {
	if g.extra > 0 {
		if err := grid.SetCostRect(area, g.cost()); err != nil {
			return err
		}
	}
	if g.wall {
		return grid.SetBlockedRect(area, true)
	}
	return nil
}
