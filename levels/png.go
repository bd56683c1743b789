package levels

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/source"
)

const (
	pngSignature = "\x89PNG"
	// maxDeflate is the most bytes that one compressed byte can stand for.
	maxDeflate = 1032
)

// shade is a pixel as 0xRRGGBB, or transparent.
type shade int32

const transparent shade = -1

func (s shade) String() string {
	if s == transparent {
		return "transparent"
	}
	return fmt.Sprintf("#%06x", int32(s))
}

func (s shade) dark() bool {
	return s != transparent && 299*(s>>16)+587*(s>>8&0xff)+114*(s&0xff) < 128*1000
}

// readPNG reads a mask: a pixel is a cell.
func readPNG(data string, opts Options) (*Level, error) {
	colours, err := colourLegend(opts.Legend)
	if err != nil {
		return nil, err
	}
	picture, err := decodePNG(data)
	if err != nil {
		return nil, err
	}
	c := newCanvas(picture.Bounds().Dx(), picture.Bounds().Dy())
	other, hasOther := opts.Legend.ground(Other)
	walled := false
	for i := range c.cells {
		pixel := shadeAt(picture, i%c.width, i/c.width)
		meaning, known := colours[pixel]
		switch {
		case len(opts.Legend) == 0:
			meaning.wall = pixel.dark()
		case !known && hasOther:
			meaning = other
		case !known:
			return nil, fmt.Errorf("pixel (%d, %d): %q is not in the legend", i%c.width, i/c.width, pixel)
		}
		c.cells[i], walled = meaning, walled || meaning.wall
	}
	if !walled && len(opts.Legend) == 0 {
		return nil, errors.New("the image has no dark pixel, so nothing would block: give a legend of its colours")
	}
	return c.level(opts.config())
}

func decodePNG(data string) (image.RGBA64Image, error) {
	header, err := png.DecodeConfig(strings.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("the image's header is damaged or cut short: %w", err)
	}
	if err := source.CheckSize(header.Width, header.Height); err != nil {
		return nil, err
	}
	if header.Width*header.Height/8/maxDeflate > len(data) {
		return nil, fmt.Errorf("the file is cut short: %d bytes cannot hold %d×%d pixels", len(data), header.Width, header.Height)
	}
	picture, err := png.Decode(strings.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("the image's pixels are damaged or cut short: %w", err)
	}
	direct, ok := picture.(image.RGBA64Image)
	if !ok {
		return nil, fmt.Errorf("unsupported pixel format %T", picture)
	}
	return direct, nil
}

func shadeAt(picture image.RGBA64Image, x, y int) shade {
	pixel := picture.RGBA64At(x, y)
	if pixel.A < 0x8000 {
		return transparent
	}
	return straight(pixel, pixel.R)<<16 | straight(pixel, pixel.G)<<8 | straight(pixel, pixel.B)
}

// straight returns a channel as the 8-bit value that a paint program shows.
func straight(pixel color.RGBA64, channel uint16) shade {
	return shade((uint32(channel)*0xff + uint32(pixel.A)/2) / uint32(pixel.A))
}

func colourLegend(legend Legend) (map[shade]ground, error) {
	colours := map[shade]ground{}
	for _, key := range legend.keys() {
		digits := strings.TrimPrefix(key, "#")
		rgb, err := strconv.ParseUint(digits, 16, 24)
		switch {
		case key == Other:
		case strings.EqualFold(key, transparent.String()):
			colours[transparent] = groundOf(legend[key])
		case err == nil && len(digits) == len("rrggbb"):
			colours[shade(rgb)] = groundOf(legend[key])
		default:
			return nil, fmt.Errorf(`legend: %q is neither a colour such as "#2040ff" nor "transparent"`, key)
		}
	}
	return colours, nil
}
