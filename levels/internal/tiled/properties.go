package tiled

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
)

var errProperties = errors.New("its properties are not a list of names and values")

// properties returns the custom properties of some elements, later ones winning, or nil if they have none.
func (l *Library) properties(files ...propertiesFile) (*scene.Properties, error) {
	var set *scene.Properties
	for _, file := range files {
		if len(file.XMLProperties) == 0 && len(file.Properties) == 0 {
			continue
		}
		set = cmp.Or(set, &scene.Properties{})
		if err := (slot{project: l.project, set: set}).read(file); err != nil {
			return nil, err
		}
	}
	return set, nil
}

// classProperties returns an element's properties, on top of the defaults of its class and then parent.
func (l *Library) classProperties(file propertiesFile, class, use string, parent *scene.Properties) (*scene.Properties, error) {
	set, err := l.properties(file)
	defaults := l.project.defaults(class, use)
	if set == nil && defaults == nil {
		return parent, err
	}
	set = cmp.Or(set, &scene.Properties{})
	set.Defaults, set.Parent = defaults, parent
	return set, err
}

// slot is where a value goes. A member of a class is called "property.member".
// Lists are flat: lists within one, and the members of classes within one, are appended to the list of their name.
type slot struct {
	project *project
	set     *scene.Properties
	name    string
	custom  string // The name of its class or enum.
	listed  bool
}

func (s slot) member(name, custom string) slot {
	if s.name != "" {
		name, custom = s.name+"."+name, cmp.Or(custom, s.project.memberType(s.custom, name))
	}
	s.name, s.custom = name, custom
	return s
}

func (s slot) item(custom string) slot {
	s.custom, s.listed = custom, true
	return s
}

func (s slot) read(file propertiesFile) error {
	switch {
	case len(file.Properties) == 0:
		return s.xmlMembers(file.XMLProperties)
	case file.Properties[0] == '{':
		return s.jsonMembers(file.Properties)
	}
	var list []jsonProperty
	if json.Unmarshal(file.Properties, &list) != nil {
		return errProperties
	}
	return s.jsonList(list)
}

func (s slot) xmlMembers(list []xmlProperty) error {
	for i := range list {
		if err := s.member(list[i].Name, list[i].CustomType).xml(&list[i]); err != nil {
			return err
		}
	}
	return nil
}

func (s slot) xml(property *xmlProperty) error {
	if err := scene.CheckNames(s.name); err != nil {
		return err
	}
	switch {
	case property.Type == "class" || len(property.Members) > 0:
		s.setClass()
		return s.xmlMembers(property.Members)
	case property.Type == "list":
		s.set.List(s.name)
		for i := range property.Items {
			if err := s.item(property.Items[i].CustomType).xml(&property.Items[i]); err != nil {
				return err
			}
		}
	case property.Value != nil:
		s.setText(*property.Value)
	default:
		s.setText(property.Text)
	}
	return nil
}

func (s slot) jsonList(list []jsonProperty) error {
	for _, property := range list {
		if err := s.member(property.Name, property.CustomType).json(property.Value); err != nil {
			return err
		}
	}
	return nil
}

func (s slot) jsonMembers(object json.RawMessage) error {
	var members map[string]json.RawMessage
	if json.Unmarshal(object, &members) != nil {
		return errProperties
	}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if err := s.member(name, "").json(members[name]); err != nil {
			return err
		}
	}
	return nil
}

func (s slot) json(value json.RawMessage) error {
	if err := scene.CheckNames(s.name); err != nil || len(value) == 0 {
		return err
	}
	switch text, isScalar := source.Scalar(value); {
	case isScalar:
		s.setText(text)
	case value[0] == '{':
		s.setClass()
		return s.jsonMembers(value)
	case value[0] == '[':
		return s.jsonItems(value)
	}
	return nil
}

// jsonItems reads a list. The editor writes each item with its type, and scripts write bare values.
func (s slot) jsonItems(array json.RawMessage) error {
	// The count of elements passes over arrays that look like tile data.
	if err := s.project.library.limits.Count(bytes.Count(array, []byte(",")) / 4); err != nil {
		return err
	}
	var items []json.RawMessage
	if json.Unmarshal(array, &items) != nil {
		return errProperties
	}
	s.set.List(s.name)
	for _, raw := range items {
		item := jsonProperty{Value: raw}
		if raw[0] == '{' {
			if item.Value = nil; json.Unmarshal(raw, &item) != nil {
				return errProperties
			}
		}
		if err := s.item(item.CustomType).json(item.Value); err != nil {
			return err
		}
	}
	return nil
}

func (s slot) setClass() {
	if s.listed {
		s.set.List(s.name).Append(cmp.Or(s.custom, "class"))
	} else if members := s.project.defaults(s.custom, ""); members != nil {
		s.set.Set(s.name, scene.Value{Members: members})
	}
}

func (s slot) setText(text string) {
	names := s.project.enumNames(s.custom, text)
	if !s.listed {
		s.set.Set(s.name, scene.Value{Text: text, List: names})
		return
	}
	list := s.set.List(s.name)
	if names == nil {
		list.Append(text)
		return
	}
	for _, name := range names.Items {
		list.Append(name)
	}
}
