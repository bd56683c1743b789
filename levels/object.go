package levels

import (
	"cmp"
	"iter"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/nav"
)

// Object is a Tiled object or an LDtk entity, with all that the editor says about it.
// Its [Item] has its name, class, layer, tags and properties.
type Object struct {
	Item
	Map      string  // The name of its map, if the level is a world.
	Position nav.Vec // That of its [Point]: the middle of an area, or the start of a line.
	// Pivot is the position that the editor shows: an entity's pivot, the anchor of a tile object,
	// the top left corner of a rectangle. It often lies on the edge of the object.
	Pivot nav.Vec
	// Cell is where it stands: the cell of an entity's pivot, of the foot of a tile object,
	// or else of Position. It is (-1, -1) outside the grid.
	Cell nav.Cell

	object *scene.Object
	on     *objectLayer
}

// objectLayer is a layer of objects, kept for [Level.Objects].
type objectLayer struct {
	*scene.Layer
	mapName string
	scope   string // Where its keys hold: the name of its map, or "" for everywhere.
	area    nav.Rect
	index   *objectIndex
}

// objectRef is one object of a layer.
type objectRef struct {
	on *objectLayer
	i  int
}

// Objects yields all objects of a Tiled or LDtk level, named or not, in the file's order.
func (l *Level) Objects() iter.Seq[Object] {
	return func(yield func(Object) bool) {
		for _, layer := range l.objects {
			for i := range layer.Objects {
				if !yield(objectRef{layer, i}.get()) {
					return
				}
			}
		}
	}
}

// Object returns the object of the point that [Level.Point] finds, and whether there is one.
func (l *Level) Object(name string) (Object, bool) {
	query, best := newPointQuery(name), noFit
	var found objectRef
	for _, layer := range l.objects {
		for i := 0; i < len(layer.Objects) && best != byName; i++ {
			if point, ok := layer.point(i); ok {
				if fit := query.fit(point); fit < best {
					best, found = fit, objectRef{layer, i}
				}
			}
		}
	}
	if best == noFit {
		return Object{}, false
	}
	return found.get(), true
}

// point returns the point of an object that has a name or a class.
func (l *objectLayer) point(i int) (Point, bool) {
	o := &l.Objects[i]
	return Point{Name: cmp.Or(o.Name, o.Class), Class: o.Class, Position: o.Position, Map: l.mapName}, o.Name != "" || o.Class != ""
}

func (r objectRef) get() Object {
	o := &r.on.Objects[r.i]
	cell, _ := r.on.index.grid.CellAt(o.Foot)
	return Object{Item: objectItem(r.on.Layer, o), Map: r.on.mapName, Position: o.Position, Pivot: o.Pivot, Cell: cell, object: o, on: r.on}
}

// Waypoints returns the corners of a Tiled polyline or polygon, or the points of an LDtk
// entity's first array of points, in world units. Other objects have none.
func (o Object) Waypoints() []nav.Vec {
	switch {
	case o.object == nil:
		return nil
	case o.object.Outline.Points != nil:
		return o.object.Outline.AppendOutline(nil)
	}
	return o.on.middles(o.from.Properties[scene.Own].FirstCells())
}

// WaypointsIn returns the places that a property holds, in world units: the middles of LDtk points, and for each
// object that it refers to or names, the corners of a polyline or polygon, or else its position.
func (o Object) WaypointsIn(property string) []nav.Vec {
	value, _ := o.value(property)
	if value.List != nil && len(value.List.Cells) > 0 {
		return o.on.middles(value.List.Cells)
	}
	var places []nav.Vec
	for _, reference := range value.Items() {
		if target, ok := o.resolve(reference); ok && target.object.Outline.Points != nil {
			places = target.object.Outline.AppendOutline(places)
		} else if ok {
			places = append(places, target.Position)
		}
	}
	return places
}

// middles returns where LDtk points lie in the world.
func (l *objectLayer) middles(cells []nav.Vec) []nav.Vec {
	var places []nav.Vec
	for _, cell := range cells {
		places = append(places, scene.Box(l.Lattice.Origin, l.Lattice.Tile).Apply(cell.Add(nav.Vec{X: 0.5, Y: 0.5})))
	}
	return places
}

// addObjects gives a level the objects of all maps, and a point for each that has a name or a class.
func (b *builder) addObjects(level *Level) {
	index, outside := &objectIndex{grid: level.Grid}, 0
	for _, m := range b.maps {
		for _, layer := range m.layers {
			if len(layer.Objects) == 0 {
				continue
			}
			layer.kept = &objectLayer{Layer: layer.Layer, mapName: m.name(), area: m.area, index: index}
			if !m.SharedKeys {
				layer.kept.scope = m.name()
			}
			level.objects = append(level.objects, layer.kept)
		}
	}
	index.layers = level.objects
	for _, layer := range level.objects {
		for i := range layer.Objects {
			point, ok := layer.point(i)
			if !ok {
				continue
			}
			if len(level.Points) == cap(level.Points) {
				level.Points = slices.Grow(level.Points, len(layer.Objects)-i)
			}
			level.Points = append(level.Points, point)
			if cell, _ := level.Grid.CellAt(point.Position); !layer.area.Contains(cell) {
				outside++
			}
		}
	}
	if outside > 0 {
		b.Warn("points that lie outside their map: %d", outside)
	}
}
