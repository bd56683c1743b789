package art

import "math"

// structures paints whatever stands on the ground.
func (b *brush) structures(c rgb) rgb {
	switch {
	case b.here&house != 0:
		c = b.roof()
	case b.here&masonry != 0:
		c = b.masonry()
	case b.here&stall != 0:
		c = b.awning()
	case b.here&fence != 0:
		c = b.fence(c)
	}
	if b.near.any&rampart != 0 {
		c = b.rampart(c)
	}
	if b.near.any&rock != 0 {
		c = b.rock(c)
	}
	if b.near.any&well != 0 {
		c = b.well(c)
	}
	if b.here&underTree != 0 {
		c = b.canopy(c)
	}
	return c
}

func (s side) light() float64 {
	return [...]float64{north: 1.16, west: 1.05, east: 0.84, south: 0.74}[s]
}

// roof tiles the walls of a house, which leaves its rooms in view.
func (b *brush) roof() rgb {
	tiles := [...]uint32{0xc8603f, 0xb44c3c, 0xd4814a, 0xc8603f, 0x5f7f9f, 0xa9593f}
	inset, from := b.inset(house)
	along := b.x
	if from == west || from == east {
		along = b.y
	}
	n, u := split(along * 3)
	c := hex(tiles[int(b.building[b.index(b.col, b.row)])%len(tiles)]).lit(from.light())
	c = c.lit(1 + b.detail*(0.1*(chance(n, int(inset*4))-0.5)+0.3*(0.25-math.Abs(u-0.5))))
	c = c.mix(hex(0xf2c9a0), 0.35*b.beyond(0.44, inset))
	return c.lit(0.6).mix(c, b.beyond(0.07, inset))
}

func (b *brush) masonry() rgb {
	inset, from := b.inset(masonry | rampart)
	if !b.is(b.col, b.row+1, masonry|rampart) && b.v > 0.5 {
		return b.bricks(hex(0x55566a), 0.5, 0.25, 0.25).lit(1.35 - 0.55*b.v)
	}
	c := b.bricks(hex(0x747990), 1, 0.5, 0.1)
	return c.lit(from.light()*1.08).mix(c, b.beyond(0.12, inset))
}

func (b *brush) awning() rgb {
	cloths := [...]uint32{0xd9483b, 0x3f86c6, 0xe6a92f, 0x4da167}
	stripe, _ := split(b.x * 2)
	c := hex(0xf8f0dc)
	if stripe&1 == 0 {
		c = hex(cloths[int(b.building[b.index(b.col, b.row)])%len(cloths)])
	}
	if !b.is(b.col, b.row+1, stall) {
		c = c.shaded(0.12 + 0.25*b.beyond(0.7, b.v))
	}
	inset, _ := b.inset(stall)
	return c.lit(0.65 + 0.35*b.beyond(0.06, inset))
}

func (b *brush) fence(c rgb) rgb {
	dx, dy := b.u-0.5, b.v-0.5
	rail := 1.0
	if b.is(b.col+int(math.Copysign(1, dx)), b.row, fence) {
		rail = math.Abs(dy)
	}
	if b.is(b.col, b.row+int(math.Copysign(1, dy)), fence) {
		rail = min(rail, math.Abs(dx))
	}
	c = c.shaded(0.3 * ramp(0.45, 0.1, rail))
	c = hex(0xa67a48).mix(c, b.beyond(0.11, rail))
	return hex(0x6e4b2b).mix(c, b.beyond(0.19, max(math.Abs(dx), math.Abs(dy))))
}

// rampart has a walkway between battlements, and a face towards the viewer.
func (b *brush) rampart(c rgb) rgb {
	const edge, height = 0.4, 0.6
	below := b.cornersAt(b.x, b.y+height)
	foot := b.near.cover(rampart)
	top := min(foot, below.cover(rampart))

	face := b.bricks(hex(0x6a6a7c), 0.6, 0.3, 0.22).lit(0.7 + 0.35*foot)
	merlon, _ := split(b.x*1.5 + 0.25)
	course, _ := split(b.y*1.5 + 0.25)
	parapet := hex(0xd0ccc6).lit(1 - (0.08+0.14*b.detail)*float64((merlon+course)&1))
	walkway := b.bricks(hex(0x9d9ca4), 1, 0.5, 0.12).lit(0.85 + 0.15*ramp(0.85, 1, top))
	stone := face.mix(parapet.mix(walkway, b.beyond(0.85, top)), b.beyond(edge, top))
	return c.mix(hex(0x3d3d4e).mix(stone, b.beyond(edge+0.07, foot)), b.beyond(edge, foot))
}

// rock is a plateau with a cliff towards the viewer.
func (b *brush) rock(c rgb) rgb {
	const edge, height = 0.45, 0.75
	below, ragged := b.cornersAt(b.x, b.y+height), 0.25*b.grain(1.6)
	foot := b.near.cover(rock) + ragged
	top := min(foot, below.cover(rock)+ragged)

	rim, heart := hex(0xa39e94), hex(0x66686f)
	if b.underground {
		rim, heart = hex(0x6b6480), hex(0x242233)
	}
	strata := noise(b.x*0.13, b.y*0.13) + 0.4*b.grain(0.5)
	terrace, _ := split(strata * 5)
	plateau := rim.mix(heart, ramp(0.45, 1, b.deepness())).lit(1 + 0.05*float64(terrace) + 0.08*b.grain(2.5))
	plateau = plateau.lit(1 + 0.2*ramp(0.7, edge, top))
	cliff := rim.lit(0.45 + 0.2*foot + 0.25*b.detail*noise(b.x*3.5, b.y*0.7))
	return c.mix(cliff.mix(plateau, b.beyond(edge, top)), b.beyond(edge, foot))
}

// well is a stone basin of water.
func (b *brush) well(c rgb) rgb {
	cover := b.near.cover(well)
	pool := hex(0x4aa5cf).mix(hex(0xd4f1f8), 0.6*ramp(0.1, 0.4, b.grain(2.2)))
	basin := hex(0x77788a).mix(hex(0xe4e0d8), b.beyond(0.55, cover)).mix(pool, b.beyond(0.92, cover))
	return c.mix(basin, b.beyond(0.42, cover))
}

// canopy paints the highest of the balls of leaves that grow on the cells around.
func (b *brush) canopy(c rgb) rgb {
	highest, ragged := math.Inf(-1), 0.2*b.grain(3.2)+0.08*b.grain(7)
	leaves, cover := c, 0.0
	for n := range 9 {
		col, row := b.col+n%3-1, b.row+n/3-1
		if !b.is(col, row, tree) {
			continue
		}
		radius := 0.62 + 0.36*chance(col, row+71) + ragged
		dx, dy := b.x-float64(col)-0.3-0.4*chance(col+13, row), b.y-float64(row)-0.25-0.4*chance(col, row+29)
		distance := math.Sqrt(dx*dx + dy*dy)
		cover = max(cover, 1-b.beyond(radius, distance))
		if height := 0.5*float64(row) + chance(col+3, row+8); distance < radius+b.pixel && height > highest {
			highest = height
			sun := 0.5 - 0.45*(dx+1.2*dy)/radius + 1.2*ragged
			leaves = hex(0x1f5238).mix(hex(0x58a046).mix(hex(0x86a83e), chance(col/3, row/3)), upTo(sun, 1))
		}
	}
	return c.mix(leaves, cover)
}
