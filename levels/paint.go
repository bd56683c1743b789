package levels

import (
	"fmt"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// painter lays the marked items on a canvas, one map and one rule after another.
type painter struct {
	*source.Warnings
	opts    Options
	canvas  *canvas
	fences  fences
	lattice scene.Lattice
	raster  *scene.Raster
	walled  bool // Whether any rule has made a wall or a fence, if only along the border.

	// The brush.
	rule          Rule
	blocks, opens bool
	cost          int

	// What the present layer leaves to warn of.
	outside, empty, oversize int
}

func (b *builder) paint(grid scene.Lattice) (*painter, error) {
	size := grid.Area.Max
	p := &painter{
		Warnings: b.Warnings, opts: b.opts, canvas: newCanvas(size.X, size.Y), fences: fences{size: size},
		lattice: grid, raster: scene.NewRaster(grid),
	}
	p.raster.Fill = p.fill
	for _, m := range b.maps {
		if err := p.paintMap(m); err != nil {
			return nil, err
		}
	}
	if b.world || b.maps[0].Extent.Tiling == scene.Diamonds {
		p.blockGaps(b.maps)
	}
	return p, nil
}

func (p *painter) paintMap(m *editorMap) error {
	p.raster.Clip = m.area
	for i, rule := range m.rules {
		if rule.Link != "" {
			continue
		}
		if p.rule, p.raster.Fence = rule, nil; rule.blocks() || rule.Open && !rule.costs() {
			p.raster.Fence = p.fence
		}
		for _, layer := range m.layers {
			if !layer.follows[i] {
				continue
			}
			if err := p.layer(layer, i); err != nil {
				return fmt.Errorf("%s: %w", m.place(layer.Layer), err)
			}
			p.warnOf(m, layer.Layer)
		}
		if rule.Open {
			p.fences.removeBetweenOpened(m.area)
		}
	}
	return nil
}

func (p *painter) warnOf(m *editorMap, layer *scene.Layer) {
	warn := func(count *int, what string) {
		if *count > 0 {
			p.Warn("%s: %s: %d", m.place(layer), what, *count)
		}
		*count = 0
	}
	warn(&p.outside, "items that are skipped, since they lie outside the map")
	warn(&p.empty, "objects that are skipped, since they have no area")
	warn(&p.oversize, "tiles that are drawn larger than their cell, but cover only that")
	if layer.Kind != scene.Objects && !p.lattice.Holds(layer.Lattice) {
		p.Warn("%s: its tiles do not line up with the grid, so %s", m.place(layer), p.misfit(m, layer.Lattice))
	}
}

// misfit says what becomes of tiles that do not line up with the grid, and what would help.
func (p *painter) misfit(m *editorMap, tiles scene.Lattice) string {
	if p.lattice.Tiling == scene.Hexagons {
		return "each covers the nearest hexagon"
	}
	const mostCuts = 8
	text := "they cover all cells under them"
	for cuts := 2; cuts <= mostCuts; cuts++ {
		if p.lattice.Cells(cuts).Holds(tiles) {
			text += fmt.Sprintf("; Subdivide %d would line them up", cuts*max(p.opts.Subdivide, 1))
			break
		}
	}
	if m.inWorld && !p.opts.SideBySide {
		text += "; SideBySide moves maps into line"
	}
	return text
}

// layer paints the items that follow one rule.
func (p *painter) layer(layer *matchedLayer, rule int) error {
	for i, marks := range layer.objects {
		object := &layer.Objects[i]
		for _, m := range marks {
			if m.rule != rule {
				continue
			}
			if err := p.object(object, m); err != nil {
				return fmt.Errorf("object at (%g, %g): %w", object.Position.X, object.Position.Y, err)
			}
		}
	}
	var tile matchedTile
	var last uint32
	for cell, value := range layer.Values() {
		if value != last {
			tile, last = layer.tiles[value], value
		}
		for _, m := range tile.marks {
			if m.rule != rule {
				continue
			}
			if err := p.tile(&layer.Lattice, cell, &tile, m); err != nil {
				return fmt.Errorf("tile at (%d, %d): %w", cell.X, cell.Y, err)
			}
		}
	}
	return nil
}

func (p *painter) dip(m mark) {
	p.opens = m.wall && p.rule.Open
	p.blocks, p.cost = m.wall && !p.opens, m.cost
}

func (p *painter) object(object *scene.Object, m mark) error {
	if p.dip(m); m.part != nil {
		return p.shapes(m.part.Shapes, object.Collision.Place)
	}
	err := p.shape(object.Outline)
	if object.Outline.Form == scene.Point {
		p.empty++
	} else if !p.raster.Touched {
		p.outside++
	}
	return err
}

func (p *painter) tile(lattice *scene.Lattice, cell nav.Cell, tile *matchedTile, m mark) error {
	if p.dip(m); m.part != nil {
		return p.shapes(m.part.Shapes, tile.place.Then(scene.Move(lattice.Corner(cell))))
	}
	err := p.raster.Tile(lattice, cell)
	if p.noteWall(); !p.raster.Touched {
		p.outside++
	} else if tile.oversize {
		p.oversize++
	}
	return err
}

func (p *painter) shapes(shapes []scene.Shape, place scene.Affine) error {
	for _, shape := range shapes {
		if err := p.shape(shape.Then(place)); err != nil {
			return err
		}
	}
	return nil
}

func (p *painter) shape(shape scene.Shape) error {
	err := p.raster.Shape(shape)
	p.noteWall()
	return err
}

func (p *painter) noteWall() { p.walled = p.walled || p.blocks && p.raster.Touched }

func (p *painter) fill(y, x0, x1 int) {
	run := p.canvas.row(y)[x0:x1]
	for i := range run {
		if p.blocks || p.opens {
			run[i].wall = p.blocks
		}
		if p.cost > 0 {
			run[i].extra = uint8(p.cost - 1)
		}
	}
	if p.opens {
		p.fences.markOpened(y, x0, x1)
	}
}

func (p *painter) fence(a, b nav.Cell) {
	if p.blocks || p.opens {
		p.fences.set(a, b, p.blocks)
	}
}

// blockGaps makes walls of the cells that are on no map.
func (p *painter) blockGaps(maps []*editorMap) {
	onMap := make([]bool, len(p.canvas.cells))
	for _, m := range maps {
		for area := range p.lattice.AllUnder(m.Extent) {
			area = area.Intersect(p.lattice.Area)
			for y := area.Min.Y; y < area.Max.Y; y++ {
				for x := area.Min.X; x < area.Max.X; x++ {
					onMap[y*p.canvas.width+x] = true
				}
			}
		}
	}
	for i, on := range onMap {
		if !on {
			p.canvas.cells[i] = groundOf(Wall)
		}
	}
}

// grid returns what has been painted as a grid, not yet baked.
func (p *painter) grid(config nav.GridConfig) (*nav.Grid, error) {
	grid, err := p.canvas.grid(config)
	if err != nil {
		return nil, err
	}
	return grid, p.fences.addTo(grid)
}
