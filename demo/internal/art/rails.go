package art

import "github.com/archenav/arche-nav/nav"

// sideSteps returns the steps across a cell's sides: left, right, up and down.
func sideSteps() [4]nav.Cell { return [...]nav.Cell{{X: -1}, {X: 1}, {Y: -1}, {Y: 1}} }

// findRails notes the grid's fences, which lie between cells.
func (l *Land) findRails(grid *nav.Grid) {
	for i := range l.cells {
		from := l.cell(i)
		for side, step := range sideSteps() {
			if !grid.Fence(from, nav.Cell{X: from.X + step.X, Y: from.Y + step.Y}) {
				continue
			}
			if l.rails == nil {
				l.rails = make([]uint8, len(l.cells))
			}
			l.rails[i] |= 1 << side
		}
	}
}

// railings paints the half of each fence that lies in the brush's cell.
func (b *brush) railings(c rgb) rgb {
	const halfWidth, wood = 0.08, 0x4a3320
	if b.rails == nil {
		return c
	}
	fenced, edge := b.rails[b.index(b.col, b.row)], max(halfWidth, b.pixel/2)
	for side, distance := range [...]float64{b.u, 1 - b.u, b.v, 1 - b.v} {
		if fenced&(1<<side) != 0 {
			c = c.mix(hex(wood), ramp(edge+b.pixel/2, edge-b.pixel/2, distance))
		}
	}
	return c
}
