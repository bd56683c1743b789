package levels

import (
	"sync"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// objectIndex finds the objects that properties refer to. A name that several have gives the zero objectRef.
type objectIndex struct {
	grid   *nav.Grid
	layers []*objectLayer
	once   sync.Once
	byKey  map[scopedName]objectRef
	byName map[scopedName]objectRef // In each map, and in the scope "" across a world.
}

type scopedName struct{ scope, name string }

// resolve finds the object with an ID or IID; or the only one of a name in the
// same map, in the map of "map/name", or in the whole world.
func (o Object) resolve(reference string) (Object, bool) {
	if len(reference) > 2*scene.MaxName {
		return Object{}, false
	}
	index, query := o.on.index.complete(), newPointQuery(reference)
	found, ok := index.byKey[scopedName{o.on.scope, query.whole}]
	if !ok {
		found, ok = index.byName[scopedName{source.Fold(o.Map), query.whole}]
	}
	for _, scope := range query.maps() {
		if !ok && scope != "" {
			found, ok = index.byName[scopedName{scope, query.own}]
		}
	}
	if !ok {
		found = index.byName[scopedName{"", query.whole}]
	}
	if found.on == nil {
		return Object{}, false
	}
	return found.get(), true
}

// complete fills the index on its first use, since most levels have no references.
func (x *objectIndex) complete() *objectIndex {
	x.once.Do(func() {
		x.byKey, x.byName = map[scopedName]objectRef{}, map[scopedName]objectRef{}
		for _, layer := range x.layers {
			for i := range layer.Objects {
				x.add(objectRef{layer, i})
			}
		}
	})
	return x
}

func (x *objectIndex) add(ref objectRef) {
	put := func(into map[scopedName]objectRef, scope, name string) {
		key := scopedName{scope, source.Fold(name)}
		if known, ok := into[key]; ok && known != ref {
			into[key] = objectRef{}
		} else if name != "" {
			into[key] = ref
		}
	}
	o := &ref.on.Objects[ref.i]
	put(x.byKey, ref.on.scope, o.Key)
	for _, scope := range mapNames(ref.on.mapName) {
		put(x.byName, scope, o.Name)
	}
	put(x.byName, "", o.Name)
}
