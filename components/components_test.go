package components_test

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/archenav/arche-nav/components"
)

// Arche hides moved pointers from the garbage collector, and arche-serde drops unexported fields.
func TestComponentsArePlainExportedData(t *testing.T) {
	for _, component := range []any{
		components.Position{}, components.PathRequest{}, components.PathLink{}, components.Destination{},
		components.Agent{}, components.Steering{}, components.Obstacle{},
		components.FieldSource{}, components.FieldFollower{},
	} {
		checkPlain(t, reflect.TypeOf(component).Name(), reflect.TypeOf(component))
	}
}

func checkPlain(t *testing.T, name string, typ reflect.Type) {
	switch kind := typ.Kind(); {
	case kind <= reflect.Float64, typ.Implements(reflect.TypeFor[json.Marshaler]()):
	case kind == reflect.Array:
		checkPlain(t, name, typ.Elem())
	case kind == reflect.Struct:
		for _, field := range reflect.VisibleFields(typ) {
			if !field.IsExported() {
				t.Errorf("%s.%s is not exported", name, field.Name)
			}
			checkPlain(t, name+"."+field.Name, field.Type)
		}
	default:
		t.Errorf("%s is a %v", name, kind)
	}
}
