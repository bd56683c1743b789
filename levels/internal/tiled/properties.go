package tiled

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
)

var errProperties = errors.New("its properties are not a list of names and values")

// properties returns the custom properties on top of parent's.
// A member of a property of class type is called "property.member".
func (p propertiesFile) properties(parent *scene.Properties) (*scene.Properties, error) {
	if len(p.XMLProperties) == 0 && len(p.Properties) == 0 {
		return parent, nil
	}
	set := &scene.Properties{Parent: parent}
	switch {
	case len(p.Properties) == 0:
		return set, setXML(set, "", p.XMLProperties)
	case p.Properties[0] == '{':
		return set, setMembers(set, "", p.Properties)
	}
	var list []struct {
		Name  string          `json:"name"`
		Value json.RawMessage `json:"value"`
	}
	if json.Unmarshal(p.Properties, &list) != nil {
		return nil, errProperties
	}
	for _, property := range list {
		if err := setJSON(set, property.Name, property.Value); err != nil {
			return nil, err
		}
	}
	return set, nil
}

func setXML(set *scene.Properties, prefix string, list []xmlProperty) error {
	for _, property := range list {
		name := prefix + property.Name
		if err := scene.CheckNames(name); err != nil {
			return err
		}
		switch {
		case len(property.Members) > 0:
			if err := setXML(set, name+".", property.Members); err != nil {
				return err
			}
		case property.Value != nil:
			set.Set(name, *property.Value)
		default:
			set.Set(name, property.Text)
		}
	}
	return nil
}

func setJSON(set *scene.Properties, name string, value json.RawMessage) error {
	if err := scene.CheckNames(name); err != nil {
		return err
	}
	if text, ok := source.Scalar(value); ok {
		set.Set(name, text)
	} else if len(value) > 0 && value[0] == '{' {
		return setMembers(set, name+".", value)
	}
	return nil
}

func setMembers(set *scene.Properties, prefix string, object json.RawMessage) error {
	var members map[string]json.RawMessage
	if json.Unmarshal(object, &members) != nil {
		return errProperties
	}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if err := setJSON(set, prefix+name, members[name]); err != nil {
			return err
		}
	}
	return nil
}
