package main

import (
	"errors"
	"strings"

	"github.com/archenav/arche-nav/nav"
)

const tile, forestCost = 48, 3

// # is a rock, f a forest, ^ a hill, which has ledges round it but for its ramps (r), and p a pen,
// which has thin walls but for its gate (o). K is a knight, A an archer, G a goblin and H one on the hill.
const drawing = `
.....ff.....^^^^..
.K...fff....^^H^..
......f..#..r^^^..
..A......#........
.K...##......ff...
.....#.......fff.G
.........ff.......
..ppp....ff...##..
..pppo..........G.
..ppp..#....G.....
.......#..........`

func newBoard(hexagons bool) (grid *nav.Grid, units []*unit, err error) {
	rows := strings.Fields(drawing)
	config := nav.GridConfig{
		Width: len(rows[0]), Height: len(rows), CellSize: tile,
		Corners: nav.CutCorners, EqualSteps: true, PayOnEntry: true,
	}
	if hexagons {
		config.Hex = nav.HexOddRows
	}
	if grid, err = nav.NewGrid(config); err != nil {
		return nil, nil, err
	}
	symbolAt := func(c nav.Cell) byte { return rows[c.Y][c.X] }
	hill := func(c nav.Cell) bool { return symbolAt(c) == '^' || symbolAt(c) == 'H' }
	for y, row := range rows {
		for x := range row {
			c := nav.Cell{X: x, Y: y}
			switch symbolAt(c) {
			case '#':
				err = errors.Join(err, grid.SetBlocked(c, true))
			case 'f':
				err = errors.Join(err, grid.SetCost(c, forestCost))
			case 'K':
				units = append(units, &unit{cell: c, health: 6, moves: 5, reach: 1, damage: 2})
			case 'A':
				units = append(units, &unit{cell: c, health: 4, moves: 4, reach: 4, damage: 1})
			case 'G', 'H':
				units = append(units, &unit{cell: c, health: 4, moves: 4, reach: 1, damage: 1, enemy: true})
			}
			for side := range grid.Sides(c) {
				switch to := side.To; {
				case !grid.Bounds().Contains(to):
				case hill(c) && !hill(to) && symbolAt(to) != 'r':
					err = errors.Join(err, grid.SetFence(to, c, true))
				case symbolAt(c) == 'p' && symbolAt(to) == '.':
					err = errors.Join(err, grid.SetFence(to, c, true), grid.SetFence(c, to, true))
				}
			}
		}
	}
	return grid, units, err
}
