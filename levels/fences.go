package levels

import (
	"errors"
	"slices"

	"github.com/archenav/arche-nav/nav"
)

// fences are the thin walls of a level being read. They take no memory until there is one.
type fences struct {
	size nav.Cell
	// cells has a bit for each of a cell's onwardSteps that is closed, and the bit opened.
	cells []uint8
}

// opened marks a cell that the present rule has opened.
const opened = 1 << 7

// onwardSteps returns the steps to all later cells that a square or hexagon may share a side with.
func onwardSteps() [4]nav.Cell { return [...]nav.Cell{{X: 1}, {X: -1, Y: 1}, {Y: 1}, {X: 1, Y: 1}} }

func (f *fences) at(c nav.Cell) *uint8 { return &f.cells[c.Y*f.size.X+c.X] }

// set closes or opens the side between two neighbours.
func (f *fences) set(a, b nav.Cell, closed bool) {
	if f.cells == nil {
		f.cells = make([]uint8, f.size.X*f.size.Y)
	}
	if b.Y < a.Y || b.Y == a.Y && b.X < a.X {
		a, b = b, a
	}
	steps := onwardSteps()
	bit := uint8(1) << slices.Index(steps[:], nav.Cell{X: b.X - a.X, Y: b.Y - a.Y})
	if *f.at(a) &^= bit; closed {
		*f.at(a) |= bit
	}
}

func (f *fences) markOpened(y, x0, x1 int) {
	for x := x0; x < x1 && f.cells != nil; x++ {
		*f.at(nav.Cell{X: x, Y: y}) |= opened
	}
}

// removeBetweenOpened takes down the fences with an opened cell on both sides, and forgets which those are.
func (f *fences) removeBetweenOpened(area nav.Rect) {
	for y := area.Min.Y; y < area.Max.Y && f.cells != nil; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			bits := f.at(nav.Cell{X: x, Y: y})
			for i, step := range onwardSteps() {
				if *bits&opened != 0 && *bits&(1<<i) != 0 && *f.at(nav.Cell{X: x + step.X, Y: y + step.Y})&opened != 0 {
					*bits &^= 1 << i
				}
			}
			*bits &^= opened
		}
	}
}

func (f *fences) addTo(grid *nav.Grid) error {
	for i, bits := range f.cells {
		for bit, step := range onwardSteps() {
			if bits&(1<<bit) == 0 {
				continue
			}
			a := nav.Cell{X: i % f.size.X, Y: i / f.size.X}
			b := nav.Cell{X: a.X + step.X, Y: a.Y + step.Y}
			if err := errors.Join(grid.SetFence(a, b, true), grid.SetFence(b, a, true)); err != nil {
				return err
			}
		}
	}
	return nil
}
