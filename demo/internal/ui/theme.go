package ui

// Color is 0xRRGGBBAA, not premultiplied.
type Color uint32

// The demo's colours.
const (
	White  Color = 0xffffffff
	Night  Color = 0x11141cff
	Slate  Color = 0x1b202cff
	Steel  Color = 0x2e3648ff
	Mist   Color = 0x9ea9bfff
	Paper  Color = 0xeef1f7ff
	Gold   Color = 0xffcd55ff
	Red    Color = 0xff5d55ff
	Blue   Color = 0x58aaffff
	Green  Color = 0x6fdc8cff
	Violet Color = 0xc792ffff
)

// The demo's styles of text.
var (
	Small   = Style{Size: 12, Color: Mist}
	Body    = Style{Size: 14, Color: Paper}
	Strong  = Style{Size: 14, Color: Paper, Bold: true}
	Heading = Style{Size: 20, Color: Paper, Bold: true}
	Title   = Style{Size: 32, Color: Paper, Bold: true}
)

// Faded returns the colour with a share of its opacity.
func (c Color) Faded(share float64) Color {
	return c&^0xff | Color(float64(c&0xff)*min(max(share, 0), 1))
}

// Mix returns the colour a share of the way to another.
func (c Color) Mix(other Color, share float64) (mixed Color) {
	for shift := 0; shift < 32; shift += 8 {
		from, to := float64(c>>shift&0xff), float64(other>>shift&0xff)
		mixed |= Color(from+(to-from)*share) << shift
	}
	return mixed
}

// RGBA implements color.Color.
func (c Color) RGBA() (r, g, b, a uint32) {
	a = uint32(c&0xff) * 0x101
	return uint32(c>>24) * a / 0xff, uint32(c>>16&0xff) * a / 0xff, uint32(c>>8&0xff) * a / 0xff, a
}

func (c Color) parts() (r, g, b, a float32) {
	return float32(c>>24) / 255, float32(c>>16&0xff) / 255, float32(c>>8&0xff) / 255, float32(c&0xff) / 255
}
