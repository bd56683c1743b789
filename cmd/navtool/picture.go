package main

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// rgb is a colour as 0xRRGGBB.
type rgb uint32

const (
	wallColour      rgb = 0x2b2d3a
	groundColour    rgb = 0xf3efe4
	costlyColour    rgb = 0x7d8f4e
	nearColour      rgb = 0xffe08a
	middleColour    rgb = 0x6cc3a8
	farColour       rgb = 0x5570b8
	unreachedColour rgb = 0xb9b9b9
	routeColour     rgb = 0xd62f3c
	startColour     rgb = 0x1c9c4a
	ledgeColour     rgb = 0xc9741a
	linkColour      rgb = 0x9b4fd1
	pointColour     rgb = 0x1f6fd6
)

// towards returns the colour a share t of the way from c to d.
func (c rgb) towards(d rgb, t float64) rgb {
	var mixed rgb
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(c>>shift&0xff), float64(d>>shift&0xff)
		mixed |= rgb(math.Round(from+(to-from)*t)) << shift
	}
	return mixed
}

func (c rgb) rgba() color.RGBA {
	return color.RGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 0xff}
}

// picture is a grid drawn with square cells, or with hexagons in their true shape.
type picture struct {
	image *image.RGBA
	grid  *nav.Grid
	scale int     // pixels a cell
	unit  nav.Vec // the lengths in the world that get so many
}

func newPicture(grid *nav.Grid, scale int) (*picture, error) {
	const usualSide, usualScale, maxPixels = 1024, 64, 1 << 26
	if scale == 0 {
		scale = min(max(usualSide/max(grid.Width(), grid.Height()), 1), usualScale)
	}
	config := grid.Config()
	unit, size := nav.Vec{X: config.CellSize, Y: config.CellHeight}, nav.Vec{X: float64(config.Width), Y: float64(config.Height)}
	if grid.Hex() {
		// Very oblong hexagons are squeezed, or the picture would have no bounds.
		const mostStretch = 2
		unit = nav.Vec{X: max(grid.CellSize(), unit.X/mostStretch), Y: max(grid.CellSize(), unit.Y/mostStretch)}
		lo, hi := grid.Box(grid.Bounds())
		size = nav.Vec{X: (hi.X - lo.X) / unit.X, Y: (hi.Y - lo.Y) / unit.Y}
	}
	if largest := max(int(math.Sqrt(maxPixels/(size.X*size.Y))), 1); scale < 1 || scale > largest {
		return nil, usagef("-scale must be from 1 to %d for this level", largest)
	}
	size = size.Scale(float64(scale))
	return &picture{image.NewRGBA(image.Rect(0, 0, int(math.Ceil(size.X)), int(math.Ceil(size.Y)))), grid, scale, unit}, nil
}

// cells shades open cells by a field or, if it is nil, by their cost.
func (p *picture) cells(field *nav.Field) {
	value := func(c nav.Cell) float64 { return math.Log(float64(p.grid.Cost(c))) }
	shade := func(share float64) rgb { return groundColour.towards(costlyColour, share) }
	if field != nil {
		value, shade = field.At, distanceShade
	}
	highest := math.Log(4)
	p.eachCell(func(c nav.Cell) {
		if v := value(c); !p.grid.Blocked(c) && !math.IsInf(v, 0) {
			highest = max(highest, v)
		}
	})
	p.fill(func(c nav.Cell) rgb {
		if p.grid.Blocked(c) {
			return wallColour
		}
		return shade(value(c) / highest)
	})
	const outlinesFrom = 8 // pixels a cell
	if p.grid.Hex() && p.scale >= outlinesFrom {
		p.outlines()
	}
}

// cellAt returns the cell at the middle of a pixel, which lies outside the grid where there is none.
func (p *picture) cellAt(x, y int) nav.Cell {
	if !p.grid.Hex() {
		return nav.Cell{X: x / p.scale, Y: y / p.scale}
	}
	offset := nav.Vec{X: (float64(x) + 0.5) * p.unit.X, Y: (float64(y) + 0.5) * p.unit.Y}
	c, _ := p.grid.CellAt(p.grid.Config().Origin.Add(offset.Scale(1 / float64(p.scale))))
	return c
}

func (p *picture) fill(colourOf func(nav.Cell) rgb) {
	last, colour := nav.Cell{}, colourOf(nav.Cell{})
	for y := range p.image.Rect.Dy() {
		for x := range p.image.Rect.Dx() {
			if c := p.cellAt(x, y); c != last {
				last, colour = c, colourOf(c)
			}
			p.image.SetRGBA(x, y, colour.rgba())
		}
	}
}

// outlines darkens the pixels at which one cell gives way to another.
func (p *picture) outlines() {
	for y := range p.image.Rect.Dy() {
		for x := range p.image.Rect.Dx() {
			if c := p.cellAt(x, y); c != p.cellAt(x+1, y) || c != p.cellAt(x, y+1) {
				old := p.image.RGBAAt(x, y)
				p.image.SetRGBA(x, y, (rgb(old.R)<<16|rgb(old.G)<<8|rgb(old.B)).towards(wallColour, 0.25).rgba())
			}
		}
	}
}

// fences draws thin walls, and ledges with a tick on the side that they drop to.
func (p *picture) fences() {
	for side := range p.grid.Fences(p.grid.Bounds()) {
		if p.grid.Fence(side.To, side.From) {
			p.stroke(side.A, side.B, 0.7, wallColour)
			continue
		}
		middle := side.A.Lerp(side.B, 0.5)
		p.stroke(side.A, side.B, 0.7, ledgeColour)
		p.stroke(middle, middle.Lerp(p.grid.Center(side.From), 0.5), 0.5, ledgeColour)
	}
}

// distanceShade runs from warm to cool, in bands that show the contours.
func distanceShade(share float64) rgb {
	const bands = 24
	if math.IsInf(share, 0) {
		return unreachedColour
	}
	colour := nearColour.towards(middleColour, min(2*share, 1)).towards(farColour, max(2*share-1, 0))
	return colour.towards(0, 0.07*float64(int(share*bands)%2))
}

func (p *picture) eachCell(visit func(nav.Cell)) {
	for y := range p.grid.Height() {
		for x := range p.grid.Width() {
			visit(nav.Cell{X: x, Y: y})
		}
	}
}

// markers draws the grid's links and the level's points.
func (p *picture) markers(points []levels.Point) {
	for link := range p.grid.Links() {
		p.stroke(p.grid.Center(link.From), p.grid.Center(link.To), 0.5, linkColour)
		p.stroke(p.grid.Center(link.To), p.grid.Center(link.To), 2, linkColour)
	}
	for _, point := range points {
		if _, inside := p.grid.CellAt(point.Position); inside {
			p.stroke(point.Position, point.Position, 2, pointColour)
		}
	}
}

func (p *picture) route(line nav.Line) {
	if len(line.Points) == 0 {
		return
	}
	for i, next := range line.Points[1:] {
		colour := routeColour
		if slices.Contains(line.Links, i) {
			colour = linkColour
		}
		p.stroke(line.Points[i], next, 1, colour)
	}
	start, end := line.Points[0], line.Points[len(line.Points)-1]
	p.stroke(start, start, 3.5, startColour)
	p.stroke(end, end, 3.5, routeColour)
}

// stroke draws a line with round ends between world points. Weight 1 is a route's.
func (p *picture) stroke(from, to nav.Vec, weight float64, colour rgb) {
	a, b := p.pixel(from), p.pixel(to)
	radius := weight * max(1.5, float64(p.scale)/12)
	steps := int(a.Dist(b)) + 1
	for step := range steps + 1 {
		centre := a.Lerp(b, float64(step)/float64(steps))
		for y := int(centre.Y - radius); y <= int(centre.Y+radius); y++ {
			for x := int(centre.X - radius); x <= int(centre.X+radius); x++ {
				if centre.Dist(nav.Vec{X: float64(x) + 0.5, Y: float64(y) + 0.5}) <= radius {
					p.image.SetRGBA(x, y, colour.rgba())
				}
			}
		}
	}
}

func (p *picture) pixel(world nav.Vec) nav.Vec {
	offset := world.Sub(p.grid.Config().Origin)
	return nav.Vec{X: offset.X / p.unit.X, Y: offset.Y / p.unit.Y}.Scale(float64(p.scale))
}
