package art

import "math"

func (b *brush) ground() rgb {
	switch {
	case b.here&cobbles != 0:
		return b.cobbles()
	case b.here&flagstones != 0:
		return b.bricks(hex(0xb3ab98), 1, 1, 0.09)
	case b.here&planks != 0:
		return b.floor()
	case b.here&bridge != 0:
		return b.bridge()
	case b.here&crops != 0:
		return b.crops()
	}
	c := b.soil()
	if b.near.any&(road|marsh|water) == 0 {
		return c
	}
	ragged := 0.3*b.grain(1.1) + 0.16*b.grain(3.5)
	if cover := b.near.cover(marsh); cover > 0 {
		c = c.mix(b.marsh(), ramp(0.2, 0.8, cover+ragged))
	}
	if cover := b.near.cover(road); cover > 0 {
		cover += ragged
		c = c.lit(1-0.1*ramp(0.15, 0.45, cover)).mix(b.road(cover), b.beyond(0.45, cover))
	}
	if b.near.any&water != 0 {
		c = b.shore(c, b.near.cover(water|bridge)+0.6*ragged)
	}
	return c
}

// soil is what lies where nothing else does.
func (b *brush) soil() rgb {
	broad := noise(b.x*0.07, b.y*0.07) + 0.6*b.grain(0.23)
	if b.underground {
		c := hex(0x8a7660).mix(hex(0xa89070), 0.5+broad).lit(1 + 0.07*b.grain(2.5))
		return c.mix(hex(0x6c5c50), b.speck(1.3, 0.2, 0.14))
	}
	c := hex(0x62954f).mix(hex(0x93b662), 0.5+0.75*broad).lit(1 + 0.05*b.grain(1.3) + 0.07*b.grain(5))
	c = c.mix(hex(0x4c8542), 0.8*b.tuft())
	if broad > 0.12 {
		c = c.mix(hex(0xfff3c9), b.speck(1.7, 0.1, 0.11))
	}
	return c
}

// speck is 1 on scattered dots. A share of the squares, perCell to a cell, have one of that radius.
func (b *brush) speck(perCell, share, radius float64) float64 {
	i, u := split(b.x * perCell)
	j, v := split(b.y * perCell)
	if b.detail == 0 || chance(i, j+911) > share {
		return 0
	}
	dx, dy := u-0.25-0.5*chance(i+37, j), v-0.25-0.5*chance(i, j+53)
	return b.detail * (1 - b.beyond(radius/perCell, math.Sqrt(dx*dx+dy*dy)/perCell))
}

// tuft is 1 on scattered sprigs of three blades.
func (b *brush) tuft() float64 {
	if b.detail == 0 || chance(b.col+5, b.row+17) > 0.22 {
		return 0
	}
	dx, up := math.Abs(b.u-0.3-0.4*chance(b.col+9, b.row)), 0.45+0.5*chance(b.col, b.row+3)-b.v
	if up < 0 || up > 0.32-0.5*dx {
		return 0
	}
	return b.detail * (1 - b.beyond(0.035-0.07*up, min(dx, math.Abs(dx-0.06-0.5*up))))
}

func (b *brush) road(cover float64) rgb {
	c := hex(0xbfa072).mix(hex(0xd8bf92), ramp(0.4, 1.1, cover)).lit(1 + 0.06*b.grain(0.5) + 0.05*b.grain(4))
	return c.mix(hex(0xa48c6c), 0.8*b.speck(2, 0.13, 0.16))
}

func (b *brush) marsh() rgb {
	wet := b.grain(0.6) + 0.4*b.grain(2)
	c := hex(0x5a8050).lit(1+0.12*b.grain(3)).mix(hex(0x4f8585), b.beyond(0.08, wet))
	return c.mix(hex(0x33573a), b.tuft())
}

func (b *brush) shore(land rgb, cover float64) rgb {
	sand := hex(0xd3c08e)
	if b.underground {
		sand = hex(0x655a52)
	}
	c := hex(0x62b8c9).mix(hex(0x2f74ad), ramp(0.45, 1, b.deepness()+0.2*b.grain(0.35)))
	ripple := noise(b.x*0.9, b.y*3.2+2*noise(b.x*0.6, b.y*0.6))
	c = c.mix(hex(0xbfe6f0), 0.3*b.detail*ramp(0.3, 0.38, ripple)).mix(hex(0xe6f6f2), 0.7*ramp(0.72, 0.55, cover))
	return land.mix(sand, ramp(0.12, 0.25, cover)).mix(c, b.beyond(0.5, cover))
}

// bricks lays stones of a size in staggered rows, each a little lighter or darker.
func (b *brush) bricks(c rgb, width, height, variety float64) rgb {
	row, v := split(b.y / height)
	col, u := split(b.x/width + 0.5*float64(row&1))
	joint := 1 - b.beyond(0.025, min(min(u, 1-u)*width, min(v, 1-v)*height))
	return c.lit(1 + (0.4+0.6*b.detail)*variety*(chance(col, row)-0.5) + 0.04*b.grain(3) - 0.17*b.detail*joint)
}

func (b *brush) cobbles() rgb {
	c := b.bricks(hex(0xcfc6b2).lit(1+0.07*b.grain(0.25)), 0.8, 0.5, 0.13)
	inset, _ := b.inset(cobbles)
	return c.lit(0.86 + 0.14*b.beyond(0.4, inset))
}

// floor is planks, with a rug away from the walls.
func (b *brush) floor() rgb {
	if !b.roomy(1.4) {
		return b.bricks(hex(0xb68c5c), 2.4, 1.0/3, 0.12)
	}
	if !b.roomy(1.6) {
		return hex(0xead9ae)
	}
	rugs := [...]uint32{0x7d9a8c, 0xb5705c, 0x8e86a8, 0x94a266, 0xc99a4e}
	weave := math.Abs(b.u-0.5) + math.Abs(b.v-0.5)
	return hex(rugs[int(b.building[b.index(b.col, b.row)])%len(rugs)]).lit(1.1 - 0.1*b.beyond(0.28, weave))
}

// roomy reports whether there are planks at a distance on all sides.
func (b *brush) roomy(distance float64) bool {
	for n := range 9 {
		if !b.is(int(b.x+distance*float64(n%3-1)), int(b.y+distance*float64(n/3-1)), planks) {
			return false
		}
	}
	return true
}

func (b *brush) bridge() rgb {
	b.x, b.y = b.y, b.x // the planks lie across the way
	c := b.bricks(hex(0xb08350), 6, 0.5, 0.22)
	b.x, b.y = b.y, b.x
	inset, _ := b.inset(^water &^ underTree)
	return hex(0x6b4a2e).mix(c, b.beyond(0.28, inset))
}

func (b *brush) crops() rgb {
	ripe := hex(0xe2be55).mix(hex(0xb7bd50), 0.4+1.3*noise(b.x*0.05, b.y*0.05)).lit(1 + 0.16*b.grain(5) + 0.06*b.grain(0.6))
	furrow := math.Abs(b.v-0.5) + 0.14*b.grain(4)
	return ripe.mix(hex(0x93703f), (0.35+0.55*b.detail)*b.beyond(0.33, furrow))
}

// shadows darkens the ground beside tall things, most of all to their lower right.
func (b *brush) shadows(c rgb) rgb {
	caster := b.cornersAt(b.x-0.55, b.y-0.65)
	return c.shaded(0.3*ramp(0.25, 0.6, caster.cover(tall)) + 0.22*b.near.cover(tall))
}
