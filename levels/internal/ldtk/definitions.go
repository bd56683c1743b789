package ldtk

import (
	"cmp"
	"fmt"

	"github.com/archenav/arche-nav/levels/internal/scene"
)

// definitions is what a project says about values and tiles, for all its levels.
type definitions struct {
	values     map[valueKey]valueNames
	tilesets   map[int]*scene.Tileset
	entityTags map[int][]string // Before LDtk 1.0, entities did not repeat them.
	tags       map[tileKey][]string
	data       map[tileKey]*scene.Properties
	// absent is why a level's own file has no project.
	absent error
}

// maxTags bounds the tags of an entity. Many may share them, and each is compared on its own.
const maxTags = 256

func checkTags(tags []string) error {
	if len(tags) > maxTags {
		return fmt.Errorf("past the limit of %d tags", maxTags)
	}
	return scene.CheckNames(tags...)
}

type valueKey struct {
	layer int
	value uint32
}

type valueNames struct{ own, group string }

type tileKey struct{ tileset, id int }

func define(file *projectFile) (definitions, error) {
	d := definitions{
		values: map[valueKey]valueNames{}, tilesets: map[int]*scene.Tileset{}, entityTags: map[int][]string{},
		tags: map[tileKey][]string{}, data: map[tileKey]*scene.Properties{},
	}
	var err error
	for _, entity := range file.Defs.Entities {
		d.entityTags[entity.UID], err = entity.Tags, cmp.Or(err, checkTags(entity.Tags))
	}
	for _, layer := range file.Defs.Layers {
		groups := map[int]string{}
		for _, group := range layer.Groups {
			groups[group.UID] = group.Identifier
		}
		for i, value := range layer.Values {
			names := valueNames{value.Identifier, groups[value.GroupUID]}
			// Early projects number their values by position.
			d.values[valueKey{layer.UID, cmp.Or(value.Value, uint32(i+1))}] = names
			err = cmp.Or(err, scene.CheckNames(names.own, names.group))
		}
	}
	for _, tileset := range file.Defs.Tilesets {
		d.tilesets[tileset.UID] = &scene.Tileset{Name: tileset.Identifier}
		err = cmp.Or(err, scene.CheckNames(tileset.Identifier))
		for _, tag := range tileset.EnumTags {
			err = cmp.Or(err, scene.CheckNames(tag.Tag))
			for _, id := range tag.Tiles {
				key := tileKey{tileset.UID, id}
				d.tags[key] = append(d.tags[key], tag.Tag)
			}
		}
		for _, custom := range tileset.CustomData {
			properties := &scene.Properties{}
			properties.Set("data", scene.Value{Text: custom.Data})
			d.data[tileKey{tileset.UID, custom.Tile}] = properties
		}
	}
	return d, err
}

func (d definitions) value(layer int, value uint32) scene.Item {
	names := d.values[valueKey{layer, value}]
	return scene.Item{ID: int(value), Name: names.own, Class: names.group, Missing: d.missing(scene.FactNames | scene.FactTags)}
}

func (d definitions) tile(tileset, id int) scene.Item {
	key := tileKey{tileset, id}
	return scene.Item{
		Tileset: d.tilesets[tileset], ID: id, Tags: d.tags[key], Properties: scene.Inheritance{scene.FromTile: d.data[key]},
		Missing: d.missing(scene.FactTileset | scene.FactTags),
	}
}

func (d definitions) missing(facts scene.Facts) *scene.Missing {
	if d.absent == nil {
		return nil
	}
	return &scene.Missing{Err: d.absent, Hides: facts}
}
