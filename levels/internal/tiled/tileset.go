package tiled

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// The top bits of a global tile ID say how the tile is flipped.
const (
	flipAcross   = 1 << 31
	flipDown     = 1 << 30
	flipDiagonal = 1 << 29
	turn60       = flipDiagonal // On a hexagonal map.
	turn120      = 1 << 28
	flagBits     = 0xf << 28
)

type tileset struct {
	scene.Tileset
	missing    *scene.Missing
	plain      tileDetail // For tiles that the file says nothing about.
	details    map[uint32]tileDetail
	offset     nav.Vec
	alignment  string
	fitsGrid   bool // Tiles on layers are drawn at the map's tile size.
	keepAspect bool
}

type tileDetail struct {
	size       nav.Vec
	class      string
	properties *scene.Properties
	parts      []scene.Part // In the pixels of the tile's image.
}

func (l *Library) readTileset(name string, file *tilesetFile) (*tileset, error) {
	set := &tileset{
		Tileset:    scene.Tileset{Name: file.Name, Class: file.Class},
		plain:      tileDetail{size: nav.Vec{X: file.TileWidth, Y: file.TileHeight}},
		details:    map[uint32]tileDetail{},
		offset:     nav.Vec{X: file.Offset.X, Y: file.Offset.Y},
		alignment:  file.Alignment,
		fitsGrid:   file.RenderSize == "grid",
		keepAspect: file.FillMode == "preserve-aspect-fit",
	}
	var err error
	if set.Properties, err = l.classProperties(file.propertiesFile, file.Class, "tileset", nil); err != nil {
		return nil, err
	}
	tiles, err := file.tiles()
	if err != nil {
		return nil, err
	}
	for tile := range drain(tiles) {
		if set.details[tile.ID], err = l.readTile(name, file, tile, set.plain); err != nil {
			return nil, fmt.Errorf("tile %d: %w", tile.ID, err)
		}
	}
	return set, scene.CheckNames(set.Name, set.Class)
}

func (f *tilesetFile) tiles() ([]*tileFile, error) {
	list, byID := f.XMLTiles, map[uint32]tileFile{}
	var err error
	if len(f.Tiles) > 0 && f.Tiles[0] == '{' {
		err = json.Unmarshal(f.Tiles, &byID)
	} else if len(f.Tiles) > 0 {
		err = json.Unmarshal(f.Tiles, &list)
	}
	var mismatch *json.UnmarshalTypeError
	if errors.As(err, &mismatch) {
		return nil, fmt.Errorf("tiles: %w", source.Mismatch(mismatch))
	}
	for id, properties := range f.TileProperties {
		tile := byID[id]
		tile.Properties = properties
		byID[id] = tile
	}
	for _, id := range slices.Sorted(maps.Keys(byID)) {
		tile := byID[id]
		tile.ID = id
		list = append(list, &tile)
	}
	return list, err
}

func (l *Library) readTile(name string, set *tilesetFile, file *tileFile, plain tileDetail) (tileDetail, error) {
	detail := tileDetail{class: cmp.Or(file.Class, file.Type), size: nav.Vec{
		X: cmp.Or(file.Width, file.XMLImage.Width, file.ImageWidth, plain.size.X),
		Y: cmp.Or(file.Height, file.XMLImage.Height, file.ImageHeight, plain.size.Y),
	}}
	var err error
	// Before Tiled 1.1 the collision editor showed the properties of its own layer, which the tile has since taken over.
	if detail.properties, err = l.properties(file.propertiesFile, file.Collision.propertiesFile); err != nil {
		return detail, err
	}
	detail.parts, err = l.readParts(name, set, file, detail.size)
	return detail, cmp.Or(err, scene.CheckNames(detail.class))
}

// readParts reads a tile's collision shapes. Those that have nothing to be told apart by are one part.
func (l *Library) readParts(name string, set *tilesetFile, file *tileFile, size nav.Vec) ([]scene.Part, error) {
	// The shapes of an isometric tileset are drawn on a diamond at the foot of the image.
	var projection scene.Projection
	var foot nav.Vec
	if grid := set.Grid; grid.Orientation == "isometric" && grid.Width > 0 && grid.Height > 0 {
		projection.Isometric = scene.Isometric{Tile: nav.Vec{X: grid.Width, Y: grid.Height}, Left: grid.Width / 2}
		foot.Y = size.Y - grid.Height
	}
	var parts []scene.Part
	var plain scene.Part
	for file := range drain(file.Collision.Objects) {
		o, err := l.readObject(scope{name: name}, file)
		switch {
		case err != nil:
			return nil, err
		case o.missing != nil:
			return nil, o.missing.Err
		}
		shape := o.outline(projection).Then(scene.Move(foot))
		switch {
		case shape.Form == scene.Point:
		case o.name == "" && o.class == "" && o.own == nil && o.inherited == nil:
			plain.Shapes = append(plain.Shapes, shape)
		default:
			properties := cmp.Or(o.own, &scene.Properties{})
			properties.Parent = &scene.Properties{Defaults: o.inherited, Parent: &scene.Properties{Defaults: l.project.defaults(o.class, "object")}}
			parts = append(parts, scene.Part{Name: o.name, Class: o.class, Properties: properties, Shapes: []scene.Shape{shape}})
		}
	}
	if plain.Shapes != nil {
		parts = append(parts, plain)
	}
	return parts, nil
}

// tile is one use of a tileset's tile.
type tile struct {
	tileDetail
	set   *tileset
	id    uint32
	flags uint32
}

// tile looks up a global tile ID. One that no tileset claims is a plain tile.
func (s scope) tile(gid uint32) *tile {
	number := gid &^ flagBits
	owner := numberedTileset{&tileset{}, 1}
	if after := sort.Search(len(s.tilesets), func(i int) bool { return s.tilesets[i].firstGID > number }); after > 0 {
		owner = s.tilesets[after-1]
	}
	detail, ok := owner.details[number-owner.firstGID]
	if !ok {
		detail = owner.plain
	}
	return &tile{detail, owner.tileset, number - owner.firstGID, gid & flagBits}
}

func (t *tile) item() scene.Item {
	item := scene.Item{Tileset: &t.set.Tileset, ID: int(t.id), Class: t.class, Missing: t.set.missing}
	item.Properties[scene.FromTile] = t.properties
	if len(t.parts) > 0 && t.size.X > 0 && t.size.Y > 0 {
		item.Collision = &scene.Collision{Parts: t.parts}
	}
	return item
}

// into maps the tile's image, flipped and offset, into a box of the given size at (0, 0).
func (t *tile) into(box nav.Vec) scene.Affine {
	place, size := scene.Scale(1/t.size.X, 1/t.size.Y), t.drawnSize()
	if t.flags&flipDiagonal != 0 {
		place = place.Then(scene.Affine{X: nav.Vec{Y: 1}, Y: nav.Vec{X: 1}})
	}
	if t.flags&flipAcross != 0 {
		place = place.Then(scene.Box(nav.Vec{X: 1}, nav.Vec{X: -1, Y: 1}))
	}
	if t.flags&flipDown != 0 {
		place = place.Then(scene.Box(nav.Vec{Y: 1}, nav.Vec{X: 1, Y: -1}))
	}
	drawn := box
	if t.set.keepAspect {
		drawn = size.Scale(min(box.X/size.X, box.Y/size.Y))
	}
	offset := nav.Vec{X: t.set.offset.X * drawn.X / size.X, Y: t.set.offset.Y * drawn.Y / size.Y}
	return place.Then(scene.Box(box.Sub(drawn).Scale(0.5).Add(offset), drawn))
}

func (t *tile) drawnSize() nav.Vec {
	if t.flags&flipDiagonal != 0 {
		return nav.Vec{X: t.size.Y, Y: t.size.X}
	}
	return t.size
}

// tileItem explains a value of a tile layer. A tile's image stands on the bottom left corner of its cell.
func (r *reader) tileItem(gid uint32) scene.Item {
	t, degrees := r.scope.tile(gid), 0.0
	if r.lattice.Tiling == scene.Hexagons {
		degrees = float64(60*(t.flags/turn60&1) + 120*(t.flags/turn120&1))
		t.flags &^= turn60 | turn120
	}
	item := t.item()
	item.Properties[scene.FromClass] = r.project.defaults(t.class, "tile")
	box := t.drawnSize()
	if t.set.fitsGrid {
		box = r.cell
	}
	item.Oversize = r.orthogonal && (box.X > r.cell.X || box.Y > r.cell.Y)
	if item.Collision != nil {
		corner := r.foot.Sub(nav.Vec{Y: box.Y})
		image := t.into(box)
		if middle := box.Scale(0.5); degrees != 0 {
			image = image.Then(scene.Move(middle.Scale(-1))).Then(scene.Rotate(degrees)).Then(scene.Move(middle))
		}
		item.Collision.Place = image.Then(scene.Move(corner)).Then(r.scene.Projection.FromScreen())
	}
	return item
}
