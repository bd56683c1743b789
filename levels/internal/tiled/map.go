// Package tiled reads the maps and worlds of the Tiled editor, in XML and JSON.
package tiled

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// farthestChunk, in tiles, keeps the extent of all chunks within a 32-bit int.
const farthestChunk = 1 << 29

// reader is the state of reading one map.
type reader struct {
	*Library
	geometry
	scene *scene.Scene
	file  *mapFile
	scope scope
	area  nav.Rect // Of all chunks so far.
}

// Read reads the map in text, which came from the file called name.
func (l *Library) Read(name, text string) (*scene.Scene, error) {
	file, err := source.Decode[mapFile](text, l.limits)
	if err != nil {
		return nil, err
	}
	r := &reader{Library: l, file: file}
	if err := r.readHeader(); err != nil {
		return nil, err
	}
	if r.scope, err = r.scopeOf(name, file.Tilesets); err != nil {
		return nil, err
	}
	if err := r.readLayers(file.Layers, group{}); err != nil {
		return nil, err
	}
	return r.scene, r.setArea()
}

func (r *reader) readHeader() (err error) {
	file := r.file
	if file.kind() == "" && file.Orientation == "" && file.Layers == nil {
		return errors.New("this JSON is neither a Tiled map nor an LDtk project")
	}
	if err := expect("map", file.kind()); err != nil {
		return err
	}
	if r.geometry, err = geometryOf(file); err != nil {
		return err
	}
	if r.scene = (&scene.Scene{Lattice: r.lattice, Projection: r.projection}); file.Infinite {
		return nil
	}
	return source.CheckSize(file.Width, file.Height)
}

// expect refuses a file of another kind.
func expect(kind, found string) error {
	if found != "" && source.Fold(found) != kind {
		return fmt.Errorf("the file holds %s, not a Tiled %s", source.Quote(found), kind)
	}
	return nil
}

// group is what a layer inherits from the groups that hold it.
type group struct {
	path       string
	offset     nav.Vec // On the screen.
	classes    []string
	properties *scene.Properties
}

func (r *reader) readLayers(files []*layerFile, parent group) error {
	for file := range drain(files) {
		own := group{path: parent.path + file.Name, offset: parent.offset.Add(nav.Vec{X: file.OffsetX, Y: file.OffsetY}), classes: parent.classes}
		if file.Class != "" {
			own.classes = append(slices.Clip(own.classes), source.Fold(file.Class))
		}
		var err error
		if own.properties, err = r.classProperties(file.propertiesFile, file.Class, "layer", parent.properties); err == nil {
			err = cmp.Or(scene.CheckNames(own.path, file.Class), r.readLayer(file, own))
		}
		if err != nil {
			return fmt.Errorf("layer %s: %w", source.Quote(own.path), err)
		}
		if file.kind() == "group" {
			own.path += "/"
			if err := r.readLayers(file.Layers, own); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) readLayer(file *layerFile, own group) error {
	layer := &scene.Layer{Path: own.path, Class: file.Class, Classes: own.classes, Properties: own.properties, Lattice: r.lattice}
	var err error
	switch file.kind() {
	case "layer", "tilelayer":
		layer.Kind, layer.Tile = scene.Tiles, r.tileItem
		layer.Lattice.Origin = r.lattice.Origin.Add(r.projection.FromScreen().Direction(own.offset))
		layer.Chunks, err = r.readChunks(file)
	case "objectgroup":
		layer.Kind = scene.Objects
		layer.Objects, err = r.readObjects(file.Objects, own.offset)
	case "group", "imagelayer":
		return nil
	default:
		if file.XMLName.Local != "" {
			return nil // Any other XML element, such as <editorsettings>.
		}
		err = fmt.Errorf("type %s is none of tilelayer, objectgroup, imagelayer and group", source.Quote(file.Type))
	}
	if err != nil {
		return err
	}
	return r.scene.Add(layer)
}

func (r *reader) readChunks(file *layerFile) ([]scene.Chunk, error) {
	data := dataFile{tilesFile{Data: file.Data}, file.Encoding, file.Compression, file.Chunks}
	if file.XMLData != nil {
		data = *file.XMLData
	}
	position := nav.Vec{X: file.X, Y: file.Y} // In tiles. Only old and generated files have one.
	if len(data.Chunks) == 0 {
		if r.file.Infinite && len(data.Data) == 0 && len(data.Tiles) == 0 && strings.TrimSpace(data.Text) == "" {
			return nil, nil
		}
		whole := chunkFile{tilesFile: data.tilesFile, Width: cmp.Or(file.Width, r.file.Width), Height: cmp.Or(file.Height, r.file.Height)}
		chunk, err := r.readChunk(whole, data, position)
		return []scene.Chunk{chunk}, err
	}
	if !r.file.Infinite {
		return nil, errors.New("the layer has chunks, but the map is not infinite")
	}
	chunks := make([]scene.Chunk, len(data.Chunks))
	for i, file := range data.Chunks {
		var err error
		if chunks[i], err = r.readChunk(file, data, position); err != nil {
			return nil, fmt.Errorf("chunk at (%d, %d): %w", file.X, file.Y, err)
		}
	}
	return chunks, nil
}

func (r *reader) readChunk(file chunkFile, data dataFile, position nav.Vec) (scene.Chunk, error) {
	if err := r.files.CountTiles(file.Width, file.Height); err != nil {
		return scene.Chunk{}, err
	}
	position = position.Add(nav.Vec{X: float64(file.X), Y: float64(file.Y)})
	if !(max(math.Abs(position.X), math.Abs(position.Y)) <= farthestChunk) {
		return scene.Chunk{}, fmt.Errorf("its position is past the limit of ±%d tiles", farthestChunk)
	}
	corner := nav.Cell{X: int(position.X), Y: int(position.Y)}
	r.area = scene.Union(r.area, nav.Rect{Min: corner, Max: nav.Cell{X: corner.X + file.Width, Y: corner.Y + file.Height}})
	gids, err := r.gids(file, data.Encoding, data.Compression)
	for i, gid := range gids {
		if gid&^flagBits == 0 {
			gids[i] = 0 // Flags on an empty cell do not make a tile.
		}
	}
	return scene.Chunk{Min: corner, Width: file.Width, Values: gids}, err
}
