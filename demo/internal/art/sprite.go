package art

import (
	"image"
	"math"
)

// Sprite is a small square picture. People face right, and stand at [Feet].
type Sprite uint8

// The sprites. Those from Disc on are white, to be tinted.
const (
	Villager Sprite = iota // the first of VillagerLooks
	Guard    Sprite = iota + VillagerLooks - 1
	Raider
	Captor
	BlueArcher
	RedArcher
	Tent
	Stakes
	Door
	Pole
	Coin
	Alarm
	Disc
	Ring
	Glow
	Spark
	Dart
	Cloth
	Sprites // how many there are
)

// VillagerLooks is the number of sprites from Villager on that show villagers.
const VillagerLooks = 8

// Feet is how far down its sprite a standing thing meets the ground, from 0 to 1.
const Feet = 0.84

const white, steel, wood = 0xffffff, 0xdfe6ee, 0x8a5c34

// Paint returns the sprite, size pixels a side.
func (s Sprite) Paint(size int) *image.RGBA {
	e := easel{image.NewRGBA(image.Rect(0, 0, size, size)), 2 / float64(size)}
	switch {
	case s < Guard:
		e.villager(int(s))
	case s == Guard:
		e.guard()
	case s <= Captor:
		e.raider(s == Captor)
	case s == BlueArcher:
		e.archer(0x4aa3ff, 0x1f57b0)
	case s == RedArcher:
		e.archer(0xf0564a, 0x8f1f28)
	case s < Disc:
		e.prop(s)
	default:
		e.mark(s)
	}
	return e.image
}

// person paints a shadow, a body and a face.
func (e easel) person(clothes, skin uint32, girth float64) {
	e.flat(ellipse(0.06, 0.72, girth+0.3, 0.2), 0x101828, 0.3)
	e.solid(polygon(-0.6*girth, 0.1, 0.6*girth, 0.1, girth, 0.56, -girth, 0.56).grown(0.15), clothes)
	e.flat(box(-0.85*girth-0.13, 0.38, 0.85*girth+0.13, 0.46), 0x3a2a24, 0.55)
	e.solid(circle(0.02, -0.28, 0.3), skin)
	e.flat(circle(0.04, -0.22, 0.04), 0x241c28, 1)
	e.flat(circle(0.2, -0.22, 0.04), 0x241c28, 1)
}

func (e easel) villager(look int) {
	clothes := [VillagerLooks]uint32{0xfaf1dc, 0xf6cf57, 0xffffff, 0xf3e2b3, 0xf7d879, 0xd9ecc6, 0xfaf1dc, 0xf9dcc8}
	skins := [...]uint32{0xf7cfa6, 0xdca878, 0xa9714b}
	hairs := [...]uint32{0x6b4226, 0xe3b04b, 0x35282a, 0xa8552c, 0xd8d4cc}
	e.person(clothes[look], skins[look%len(skins)], 0.25)
	if look%4 == 3 {
		e.solid(ellipse(0.02, -0.46, 0.44, 0.1), 0xeccb72)
		e.flat(circle(0.02, -0.46, 0.22).above(-0.48), 0xdcb257, 1)
	} else {
		e.flat(circle(0, -0.3, 0.31).above(-0.36), hairs[look%len(hairs)], 1)
		e.flat(circle(-0.19, -0.3, 0.12), hairs[look%len(hairs)], 1)
	}
	if look%3 == 1 {
		e.solid(stick(0.36, 0.4, 0.48, 0.4, 0.12), 0xb9803f)
	}
}

func (e easel) guard() {
	e.solid(stick(0.56, 0.68, 0.56, -0.6, 0.025), wood)
	e.solid(polygon(0.56, -0.92, 0.66, -0.58, 0.46, -0.58), steel)
	e.person(0x2f7df0, 0xf7cfa6, 0.28)
	e.solid(circle(0.02, -0.32, 0.33).above(-0.35), steel)
	e.solid(stick(0, -0.72, -0.2, -0.72, 0.08), 0x4aa3ff)
	e.solid(polygon(-0.54, 0.08, -0.1, 0.08, -0.1, 0.42, -0.32, 0.64, -0.54, 0.42), 0x69b7ff)
	e.flat(circle(-0.32, 0.3, 0.08), white, 1)
}

func (e easel) raider(carrying bool) {
	if carrying {
		e.solid(circle(-0.5, -0.62, 0.2), 0xf7cfa6)
		e.solid(ellipse(-0.46, -0.08, 0.42, 0.44), 0xf6cf57)
	} else {
		e.solid(stick(0.42, 0.5, 0.62, -0.36, 0.03), wood)
		e.solid(polygon(0.6, -0.3, 0.88, -0.44, 0.88, 0.04, 0.57, -0.14), steel)
	}
	e.person(0xe0302e, 0xe0a87e, 0.3)
	e.solid(polygon(-0.22, -0.5, -0.44, -0.84, -0.36, -0.4), 0xf5ecd7)
	e.solid(polygon(0.26, -0.5, 0.48, -0.84, 0.4, -0.4), 0xf5ecd7)
	e.solid(circle(0.02, -0.32, 0.33).above(-0.35), 0x8f1f28)
	e.flat(ellipse(0.1, -0.04, 0.2, 0.12), 0x5a2a1c, 1)
}

func (e easel) archer(clothes, hood uint32) {
	e.person(clothes, 0xf7cfa6, 0.22)
	e.solid(polygon(-0.34, -0.34, -0.3, -0.82, 0.36, -0.38), hood)
	e.flat(stick(0.46, -0.42, 0.46, 0.58, 0.015), white, 1)
	for _, tip := range []float64{-0.42, 0.58} {
		e.solid(stick(0.46, tip, 0.72, 0.08+0.4*(tip-0.08), 0.03), wood)
	}
	e.solid(stick(0.72, -0.12, 0.72, 0.28, 0.03), wood)
}

func (e easel) prop(s Sprite) {
	switch s {
	case Tent:
		e.flat(ellipse(0.1, 0.68, 0.88, 0.2), 0x101828, 0.3)
		e.solid(stick(0, -0.4, 0, -0.88, 0.005), wood)
		e.solid(polygon(0.04, -0.88, 0.42, -0.76, 0.04, -0.64), 0xe0302e)
		e.solid(polygon(0, -0.5, 0.62, 0.1, 0.8, 0.66, -0.8, 0.66, -0.62, 0.1), 0xa8322f)
		e.flat(polygon(0, -0.5, 0.32, 0.1, 0.42, 0.66, -0.42, 0.66, -0.32, 0.1), 0xe9d8b8, 1)
		e.flat(polygon(0, 0, 0.22, 0.66, -0.22, 0.66), 0x2c1a1e, 1)
	case Stakes:
		e.flat(box(-0.5, 0.3, 0.75, 0.85), 0x101828, 0.28)
		for _, x := range []float64{-0.4, 0, 0.4} {
			e.solid(polygon(x, -0.85, x+0.16, -0.5, x+0.16, 0.62, x-0.16, 0.62, x-0.16, -0.5), 0xc08c4e)
		}
		e.flat(box(-0.6, 0.1, 0.6, 0.22), 0x5a3a22, 1)
	case Door:
		e.flat(box(-2, -2, 2, 2), 0x96602f, 1)
		for _, x := range []float64{-1, -0.33, 0.33, 1} {
			e.flat(stick(x, -2, x, 2, 0.05), 0x54341c, 1)
		}
		for _, y := range []float64{-0.55, 0.55} {
			e.flat(stick(-2, y, 2, y, 0.14), 0x3b3c48, 1)
			e.flat(circle(0, y, 0.08), steel, 1)
		}
	case Pole:
		e.flat(ellipse(0.04, 0.7, 0.22, 0.08), 0x101828, 0.4)
		e.solid(stick(0, 0.68, 0, -0.8, 0.015), 0xe9d8b8)
		e.solid(circle(0, -0.85, 0.05), 0xffd35a)
	case Coin:
		e.solid(circle(0, 0, 0.8), 0xffcf45)
		e.flat(circle(0, 0, 0.5).outline(0.07), 0xc98a1c, 1)
	case Alarm:
		e.solid(stick(0, -0.7, 0, 0.1, 0.2), 0xffe14a)
		e.solid(circle(0, 0.68, 0.2), 0xffe14a)
	}
}

func (e easel) mark(s Sprite) {
	switch s {
	case Disc:
		e.flat(circle(0, 0, 1), white, 1)
	case Ring:
		e.flat(circle(0, 0, 0.9).outline(0.06), white, 1)
	case Glow:
		e.wash(func(x, y float64) (rgb, float64) {
			t := ramp(1, 0, math.Hypot(x, y))
			return hex(white), t * t * (3 - 2*t)
		})
	case Spark:
		e.flat(polygon(0, -1, 0.2, -0.2, 1, 0, 0.2, 0.2, 0, 1, -0.2, 0.2, -1, 0, -0.2, -0.2), white, 1)
	case Dart:
		e.flat(polygon(0.85, 0, -0.65, 0.6, -0.3, 0, -0.65, -0.6).grown(0.08), white, 1)
	case Cloth:
		e.solid(polygon(0.06, -0.76, 0.9, -0.76, 0.68, -0.48, 0.9, -0.2, 0.06, -0.2), white)
	}
}
