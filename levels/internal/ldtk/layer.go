package ldtk

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// reader is the state of reading one level.
type reader struct {
	definitions
	scene *scene.Scene
	files *source.Files
}

func (r *reader) readLayer(file *layerFile) error {
	if err := source.CheckSize(file.Width, file.Height); err != nil {
		return err
	}
	if file.GridSize < 1 {
		return fmt.Errorf("the grid size is %d, but must be at least 1", file.GridSize)
	}
	layer := scene.Layer{Path: file.Identifier, Lattice: scene.Lattice{
		Origin: nav.Vec{X: file.OffsetX, Y: file.OffsetY},
		Tile:   nav.Vec{X: float64(file.GridSize), Y: float64(file.GridSize)},
		Area:   nav.Rect{Max: nav.Cell{X: file.Width, Y: file.Height}},
	}}
	switch file.Type {
	case "IntGrid":
		if err := r.addIntGrid(layer, file); err != nil || len(file.AutoTiles) == 0 {
			return err
		}
		layer.Path, layer.Decoration = layer.Path+"/tiles", true
		return r.addTiles(layer, file, file.AutoTiles)
	case "Tiles":
		return r.addTiles(layer, file, file.Tiles)
	case "AutoLayer":
		return r.addTiles(layer, file, file.AutoTiles)
	case "Entities":
		return r.addEntities(layer, file)
	}
	return fmt.Errorf("type %s is none of IntGrid, Tiles, AutoLayer and Entities", source.Quote(file.Type))
}

func (r *reader) addIntGrid(layer scene.Layer, file *layerFile) error {
	if !bytes.HasPrefix(file.IntGrid, []byte("[")) {
		return errors.New("the layer has no intGridCsv: save the project with LDtk 0.8 or later")
	}
	if err := r.files.CountTiles(file.Width, file.Height); err != nil {
		return err
	}
	values, err := source.Numbers(string(file.IntGrid[1:len(file.IntGrid)-1]), file.Width, file.Height)
	if err != nil {
		return err
	}
	layer.Kind, layer.Chunks = scene.IntGrid, []scene.Chunk{{Width: file.Width, Values: values}}
	layer.Tile = func(value uint32) scene.Item { return r.value(file.DefUID, value) }
	return r.scene.Add(&layer)
}

// addTiles gives each tile a chunk of its own, because tiles may be stacked in one cell.
func (r *reader) addTiles(layer scene.Layer, file *layerFile, tiles []tileFile) error {
	// Auto-layer rules may nudge a tile off the grid: it counts for the nearest cell.
	nearest := func(pixel int32) int { return int(math.Ceil(float64(pixel)/float64(file.GridSize) - 0.5)) }
	values := make([]uint32, len(tiles))
	layer.Chunks = make([]scene.Chunk, 0, len(tiles))
	for i, tile := range tiles {
		if tile.ID < 0 {
			return fmt.Errorf("the tile at pixel (%d, %d) has ID %d", tile.Position[0], tile.Position[1], tile.ID)
		}
		values[i] = uint32(tile.ID) + 1 // Tile 0 is a real tile.
		cell := nav.Cell{X: nearest(tile.Position[0]), Y: nearest(tile.Position[1])}
		layer.Chunks = append(layer.Chunks, scene.Chunk{Min: cell, Width: 1, Values: values[i : i+1]})
	}
	layer.Kind = scene.Tiles
	layer.Tile = func(value uint32) scene.Item { return r.tile(file.TilesetUID, int(value-1)) }
	return r.scene.Add(&layer)
}
