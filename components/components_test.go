package components_test

import (
	"encoding/json"
	"reflect"
	"strings"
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
	case kind <= reflect.Float64:
	case kind == reflect.Array:
		checkPlain(t, name, typ.Elem())
	case kind == reflect.Struct:
		for _, field := range reflect.VisibleFields(typ) {
			if !field.IsExported() && !typ.Implements(reflect.TypeFor[json.Marshaler]()) {
				t.Errorf("%s.%s is not exported", name, field.Name)
			}
			checkPlain(t, name+"."+field.Name, field.Type)
		}
	default:
		t.Errorf("%s is a %v", name, kind)
	}
}

func TestMemoryLoadsFromOtherReleasesAndIsSavedAgain(t *testing.T) {
	var agent components.Agent
	if err := json.Unmarshal([]byte(`{"Memory":{"Serial":7,"Dropped":1,"Crowd":{"Stalled":2.5,"Dropped":1}}}`), &agent); err != nil {
		t.Fatal(err)
	}
	data, err := json.Marshal(agent)
	if err != nil || !strings.Contains(string(data), `"Serial":7`) || !strings.Contains(string(data), `"Stalled":2.5`) {
		t.Errorf("saved %s, %v", data, err)
	}
}
