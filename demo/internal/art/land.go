package art

import (
	"image"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// stuff is what a cell is made of. Each has a bit, so that a mask asks for several at once.
type stuff uint32

const (
	grass stuff = 1 << iota
	road
	earth
	marsh
	water
	crops
	cobbles
	flagstones
	planks
	bridge
	rock
	rampart
	masonry
	house
	tree
	stall
	well
	fence
	underTree // a canopy may reach this cell

	tall = rock | rampart | masonry | house | tree | stall | well
)

// Land is the look of a level.
type Land struct {
	width, height int
	cells         []stuff
	depth         []uint8 // how much of the cell's surroundings is of the same water or rock, of 255
	building      []uint8 // a random number shared by the cells of a house
	rails         []uint8 // the sides of the cell that are fenced; nil if none is
	underground   bool
}

// NewLand works out the look of a level from its terrain names, or from its walls and costs.
func NewLand(level *levels.Level) *Land {
	grid := level.Grid
	l := &Land{width: grid.Width(), height: grid.Height()}
	l.cells = make([]stuff, l.width*l.height)
	names := map[string]bool{}
	for i := range l.cells {
		if name := level.Terrain(l.cell(i)); name != "" {
			names[name] = true
		}
	}
	l.underground = names["rock"] && names["floor"] && !names["grass"]
	legend := legendFor(names, l.underground)
	const outdoorSide = 128 // an unnamed level smaller than this is taken for a dungeon
	outdoors := len(names) > 0 || max(l.width, l.height) >= outdoorSide
	for i := range l.cells {
		c := l.cell(i)
		s, named := legend[level.Terrain(c)]
		if solid := s&(tall|water|fence) != 0; !named || solid != grid.Blocked(c) {
			s = plain(grid, c, outdoors)
		}
		l.cells[i] = s
	}
	l.spreadCanopies()
	l.soundDepths()
	l.numberBuildings()
	l.findRails(grid)
	return l
}

func legendFor(names map[string]bool, underground bool) map[string]stuff {
	floor := flagstones
	if underground {
		floor = earth
	} else if names["house"] {
		floor = planks
	}
	return map[string]stuff{
		"grass": grass, "ground": grass, "road": road, "gate": cobbles | road, "plaza": cobbles | road,
		"marsh": marsh, "swamp": marsh, "field": crops, "floor": floor, "door": flagstones, "bridge": bridge,
		"water": water, "rock": rock, "rampart": rampart, "wall": masonry, "pillar": masonry | flagstones,
		"house": house, "tree": tree, "stall": stall | cobbles, "well": well | cobbles, "fence": fence,
	}
}

// plain returns the stuff of a cell that has no terrain name.
func plain(grid *nav.Grid, c nav.Cell, outdoors bool) stuff {
	switch {
	case grid.Blocked(c) && outdoors:
		return rock
	case grid.Blocked(c):
		return masonry
	case grid.Cost(c) > 1:
		return marsh
	case outdoors:
		return grass
	}
	return flagstones
}

func (l *Land) cell(i int) nav.Cell { return nav.Cell{X: i % l.width, Y: i / l.width} }

// index returns the index of a cell. Beyond the edge, the land goes on as it ends.
func (l *Land) index(x, y int) int {
	return min(max(y, 0), l.height-1)*l.width + min(max(x, 0), l.width-1)
}

func (l *Land) is(x, y int, mask stuff) bool { return l.cells[l.index(x, y)]&mask != 0 }

func (l *Land) spreadCanopies() {
	for i, s := range l.cells {
		for n := 0; n < 9 && s&tree != 0; n++ {
			c := l.cell(i)
			l.cells[l.index(c.X+n%3-1, c.Y+n/3-1)] |= underTree
		}
	}
}

func (l *Land) soundDepths() {
	l.depth = make([]uint8, len(l.cells))
	for i, s := range l.cells {
		if s &= water | rock; s == 0 {
			continue
		}
		c, alike := l.cell(i), 0
		for n := range 25 {
			if l.is(c.X+n%5-2, c.Y+n/5-2, s) {
				alike++
			}
		}
		l.depth[i] = uint8(alike * 255 / 25)
	}
}

func (l *Land) numberBuildings() {
	const parts = house | planks | stall
	l.building = make([]uint8, len(l.cells))
	var todo []nav.Cell
	for i, s := range l.cells {
		if s&parts == 0 || l.building[i] != 0 {
			continue
		}
		number := 1 + uint8(254*chance(i, 7))
		for todo = append(todo, l.cell(i)); len(todo) > 0; {
			c := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			if j := l.index(c.X, c.Y); l.cells[j]&parts != 0 && l.building[j] == 0 {
				l.building[j] = number
				todo = append(todo, nav.Cell{X: c.X + 1, Y: c.Y}, nav.Cell{X: c.X - 1, Y: c.Y},
					nav.Cell{X: c.X, Y: c.Y + 1}, nav.Cell{X: c.X, Y: c.Y - 1})
			}
		}
	}
}

// Paint fills dst with its part of a picture of the whole land that has the given pixels to a cell.
func (l *Land) Paint(dst *image.RGBA, pixelsPerCell float64) {
	b := brush{Land: l, pixel: 1 / pixelsPerCell, detail: ramp(2, 14, pixelsPerCell)}
	for y := dst.Rect.Min.Y; y < dst.Rect.Max.Y; y++ {
		for x := dst.Rect.Min.X; x < dst.Rect.Max.X; x++ {
			b.moveTo((float64(x)+0.5)*b.pixel, (float64(y)+0.5)*b.pixel)
			b.railings(b.structures(b.shadows(b.ground()))).store(dst.Pix[dst.PixOffset(x, y):], 255)
		}
	}
}

// brush finds the colour of one point. Lengths are in cells.
type brush struct {
	*Land
	pixel  float64 // the size of one
	detail float64 // from 0, when fine patterns would flicker, to 1

	x, y     float64
	col, row int
	u, v     float64 // the place within the cell
	here     stuff
	near     corners
}

func (b *brush) moveTo(x, y float64) {
	b.x, b.y = x, y
	b.col, b.u = split(x)
	b.row, b.v = split(y)
	b.here, b.near = b.cells[b.index(b.col, b.row)], b.cornersAt(x, y)
}

// corners are the four cells whose middles surround a point.
type corners struct {
	index [4]int
	stuff [4]stuff
	any   stuff
	u, v  float64
}

func (l *Land) cornersAt(x, y float64) (c corners) {
	var col, row int
	col, c.u = split(x - 0.5)
	row, c.v = split(y - 0.5)
	for n := range 4 {
		c.index[n] = l.index(col+n&1, row+n>>1)
		c.stuff[n] = l.cells[c.index[n]]
		c.any |= c.stuff[n]
	}
	return c
}

// cover returns how much of the point's surroundings is of some stuff. Its outline lies at a half.
func (c *corners) cover(mask stuff) float64 {
	if c.any&mask == 0 {
		return 0
	}
	var has [4]float64
	for n, s := range c.stuff {
		if s&mask != 0 {
			has[n] = 1
		}
	}
	return blend(has[0], has[1], has[2], has[3], c.u, c.v)
}

func (b *brush) deepness() float64 {
	i := &b.near.index
	return blend(float64(b.depth[i[0]]), float64(b.depth[i[1]]), float64(b.depth[i[2]]), float64(b.depth[i[3]]),
		b.near.u, b.near.v) / 255
}

// beyond is 1 where a distance is past an edge and 0 before it, with a pixel of blur.
func (b *brush) beyond(edge, distance float64) float64 {
	return upTo(0.5+(distance-edge)/b.pixel, 1)
}

// grain is noise with the given number of features to a cell, faded out where pixels are too large for it.
func (b *brush) grain(frequency float64) float64 {
	strength := ramp(0.9, 0.4, frequency*b.pixel)
	if strength == 0 {
		return 0
	}
	return strength * noise((0.8*b.x+0.6*b.y)*frequency, (0.8*b.y-0.6*b.x)*frequency)
}

// side is one of the four ways in which a slope can face.
type side uint8

const (
	north side = iota
	west
	east
	south
)

// inset returns how far, up to 1, the point lies within the cells of some stuff, and from which side.
func (b *brush) inset(mask stuff) (float64, side) {
	least, from := 1.0, north
	across, down := [3]float64{b.u, 0, 1 - b.u}, [3]float64{b.v, 0, 1 - b.v}
	for n := range 9 {
		dx, dy := across[n%3], down[n/3]
		if n == 4 || max(dx, dy) >= least || b.is(b.col+n%3-1, b.row+n/3-1, mask) {
			continue
		}
		least, from = dy, [3]side{north, north, south}[n/3]
		if dx > dy {
			least, from = dx, [3]side{west, west, east}[n%3]
		}
	}
	return least, from
}
