package crowd

import (
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
)

// A room ends where the way narrows to half of what it has been, and to a door's width.
const (
	// widestDoor is in cells, or in an agent's widths if those are more.
	widestDoor = 4
	// roomToDoor is how many times wider than a door its room is. Less is only a bend in a corridor.
	roomToDoor = 2
	// widestRoom, in cells, is as far as widths are measured.
	widestRoom = 255
)

// doors tells where a walk away from a goal leaves its room.
type doors struct {
	grid   *nav.Grid
	area   nav.Rect
	door   int     // the widest, in cells
	widths []uint8 // by cell of the area; 0 until measured
	widest []uint8 // by sample: of the way there
}

func (d *doors) reset(grid *nav.Grid, area nav.Rect, samples int, radius float64) {
	d.grid, d.area, d.door = grid, area, int(widestDoor*max(1, 2*radius/grid.CellSize()))
	d.widths = buffer.Resize(d.widths, max(0, area.Max.X-area.Min.X)*max(0, area.Max.Y-area.Min.Y))
	d.widest = buffer.Resize(d.widest, samples)
	clear(d.widths)
}

// narrows reports whether the way has come to a door at sample i, and notes how wide it has been.
func (d *doors) narrows(i int, p nav.Vec) bool {
	width := d.widthAt(p)
	d.widest[i] = max(d.widest[i], width)
	return width > 0 && int(width) <= d.door && roomToDoor*int(width) <= int(d.widest[i])
}

// widthAt returns the number of open cells across a point, along the axis where they are fewer.
func (d *doors) widthAt(p nav.Vec) uint8 {
	c, _ := d.grid.CellAt(p)
	if !d.area.Contains(c) {
		return 0
	}
	width := &d.widths[(c.Y-d.area.Min.Y)*(d.area.Max.X-d.area.Min.X)+c.X-d.area.Min.X]
	if *width == 0 {
		*width = uint8(min(d.run(c, 1, 0)+d.run(c, -1, 0), d.run(c, 0, 1)+d.run(c, 0, -1), widestRoom-1) + 1)
	}
	return *width
}

// run counts the open cells beyond one, as far as it matters.
func (d *doors) run(c nav.Cell, dx, dy int) (n int) {
	for ; n < roomToDoor*d.door; n++ {
		next := nav.Cell{X: c.X + dx, Y: c.Y + dy}
		if d.grid.Blocked(next) || d.grid.Fence(c, next) {
			break
		}
		c = next
	}
	return n
}
