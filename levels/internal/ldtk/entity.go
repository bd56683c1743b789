package ldtk

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

func (r *reader) addEntities(layer scene.Layer, file *layerFile) error {
	layer.Kind, layer.Objects = scene.Objects, make([]scene.Object, len(file.Entities))
	for i := range file.Entities {
		var err error
		if layer.Objects[i], err = r.readEntity(&file.Entities[i], layer.Lattice.Origin); err != nil {
			return fmt.Errorf("entity %d, %s: %w", i+1, source.Quote(cmp.Or(layer.Objects[i].Name, file.Entities[i].Identifier)), err)
		}
	}
	return r.scene.Add(&layer)
}

func (r *reader) readEntity(file *entityFile, origin nav.Vec) (scene.Object, error) {
	size := nav.Vec{X: file.Width, Y: file.Height}
	corner := nav.Vec{X: file.Position[0] - float64(file.Pivot[0]*size.X), Y: file.Position[1] - float64(file.Pivot[1]*size.Y)}
	box := scene.Box(origin.Add(corner), size)
	o := scene.Object{
		Item:     scene.Item{ID: scene.NoID, Class: file.Identifier, Tags: file.Tags},
		Key:      file.IID,
		Outline:  scene.Shape{Form: scene.Rectangle, Place: box},
		Position: box.Apply(nav.Vec{X: 0.5, Y: 0.5}),
		Pivot:    origin.Add(nav.Vec{X: file.Position[0], Y: file.Position[1]}),
	}
	if o.Foot = scene.Nudge(o.Pivot, o.Position); file.Tags == nil {
		o.Tags, o.Missing = r.entityTags[file.DefUID], r.missing(scene.FactTags)
	}
	if !o.Position.Finite() || !o.Pivot.Finite() {
		return o, errors.New("its position or size is out of range")
	}
	fields, err := readFields(file.Fields)
	name, _ := fields.Get("name")
	o.Name, o.Properties[scene.Own] = name.Text, fields
	return o, cmp.Or(err, checkTags(file.Tags), scene.CheckNames(o.Name, o.Class, o.Key))
}

func readFields(files []fieldFile) (*scene.Properties, error) {
	if len(files) == 0 {
		return nil, nil
	}
	fields := &scene.Properties{}
	for _, file := range files {
		if err := cmp.Or(scene.CheckNames(file.Identifier), readField(fields, file)); err != nil {
			return nil, fmt.Errorf("field %s: %w", source.Quote(file.Identifier), err)
		}
	}
	return fields, nil
}

// readField sets a field, unless it is null. Null items of an array are left out.
func readField(fields *scene.Properties, file fieldFile) error {
	if len(file.Value) == 0 || file.Value[0] != '[' {
		text, cells, ok := readValue(file.Value)
		if value := (scene.Value{Text: text}); ok {
			if cells != nil {
				value.List = &scene.List{Items: []string{text}, Cells: cells}
			}
			fields.Set(file.Identifier, value)
		}
		return nil
	}
	var items []json.RawMessage
	if err := json.Unmarshal(file.Value, &items); err != nil {
		return err
	}
	list := fields.List(file.Identifier)
	for _, item := range items {
		if text, cells, ok := readValue(item); ok {
			list.Append(text)
			list.Cells = append(list.Cells, cells...)
		}
	}
	return nil
}

// readValue returns a value as text and, if it is a point, as one cell.
func readValue(raw json.RawMessage) (text string, cells []nav.Vec, ok bool) {
	if len(raw) == 0 || raw[0] != '{' {
		text, ok = source.Scalar(raw)
		return text, nil, ok
	}
	var value compoundFile
	switch err := json.Unmarshal(raw, &value); {
	case err != nil:
		return string(raw), nil, true
	case value.Column != nil:
		return fmt.Sprintf("%g,%g", *value.Column, value.Row), []nav.Vec{{X: *value.Column, Y: value.Row}}, true
	case value.Entity != "":
		return value.Entity, nil, true
	}
	return fmt.Sprintf("%g,%g,%g,%g", value.X, value.Y, value.Width, value.Height), nil, true
}
