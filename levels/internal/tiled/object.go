package tiled

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// object is an object with its template filled in.
type object struct {
	name, class    string
	position, size nav.Vec
	rotation       float64
	form           scene.Form
	points         []nav.Vec
	anchor         nav.Vec // The point that stands for the shape, in the shape's own coordinates.
	tile           *tile
	own, inherited *scene.Properties
	missing        *scene.Missing // Its template.
}

func (r *reader) readObjects(files []*objectFile, offset nav.Vec) ([]scene.Object, error) {
	objects := make([]scene.Object, 0, len(files))
	toWorld := scene.Move(offset).Then(r.scene.Projection.FromScreen())
	for file := range drain(files) {
		o, err := r.readObject(r.scope, file)
		if err != nil {
			return nil, err
		}
		placed := r.place(o, toWorld)
		if !placed.Position.Finite() || !placed.Pivot.Finite() {
			return nil, fmt.Errorf("object %d: its position, size or rotation is not a finite number", file.ID)
		}
		if file.ID != 0 {
			placed.Key = strconv.Itoa(file.ID)
		}
		objects = append(objects, placed)
	}
	return objects, nil
}

func (l *Library) readObject(within scope, file *objectFile) (*object, error) {
	o := object{form: scene.Rectangle, anchor: nav.Vec{X: 0.5, Y: 0.5}}
	if file.Template != "" {
		template, err := l.template(within.name, file.Template)
		if err != nil {
			return nil, fmt.Errorf("object %d: %w", file.ID, err)
		}
		o = *template
		o.inherited = cmp.Or(template.own, template.inherited)
	}
	o.position = nav.Vec{X: file.X, Y: file.Y}
	o.class = cmp.Or(file.Class, file.Type, o.class)
	o.name = cmp.Or(file.Name, o.name)
	o.size = nav.Vec{X: cmp.Or(file.Width, o.size.X), Y: cmp.Or(file.Height, o.size.Y)}
	if file.Rotation != nil {
		o.rotation = *file.Rotation
	}
	if file.GID&^flagBits != 0 {
		o.tile = within.tile(file.GID)
	}
	var err error
	o.own, err = l.properties(file.propertiesFile)
	if err = cmp.Or(err, o.readForm(file), scene.CheckNames(o.name, o.class)); err != nil {
		return nil, fmt.Errorf("object %d: %w", file.ID, err)
	}
	return &o, nil
}

func (o *object) readForm(file *objectFile) (err error) {
	switch {
	case file.Ellipse || file.XMLEllipse != nil:
		o.form, o.points, o.anchor = scene.Ellipse, nil, nav.Vec{X: 0.5, Y: 0.5}
		return nil
	case file.Capsule || file.XMLCapsule != nil:
		o.form, o.points, o.anchor = scene.Capsule, nil, nav.Vec{X: 0.5, Y: 0.5}
		return nil
	case file.Point || file.XMLPoint != nil || file.Text != nil:
		o.form, o.points, o.anchor = scene.Point, nil, nav.Vec{X: 0.5, Y: 0.5}
		return nil
	case file.Polygon != nil || file.XMLPolygon != nil:
		o.form = scene.Polygon
		o.points, err = file.XMLPolygon.or(file.Polygon)
	case file.Polyline != nil || file.XMLPolyline != nil:
		o.form = scene.Polyline
		o.points, err = file.XMLPolyline.or(file.Polyline)
	default:
		return nil
	}
	if err != nil {
		return err
	}
	if len(o.points) == 0 {
		return errors.New("the shape has no points")
	}
	if o.anchor = o.points[0]; o.form == scene.Polygon {
		lo, hi := scene.Bounds(o.points)
		o.anchor = lo.Lerp(hi, 0.5)
	}
	return nil
}

// or returns the points of an XML shape, or those of a JSON shape if p is nil.
func (p *pointsFile) or(points []nav.Vec) ([]nav.Vec, error) {
	if p == nil {
		return points, nil
	}
	points = make([]nav.Vec, 0, strings.Count(p.Points, ","))
	for pair := range strings.FieldsSeq(p.Points) {
		first, second, _ := strings.Cut(pair, ",")
		x, errX := strconv.ParseFloat(first, 64)
		y, errY := strconv.ParseFloat(second, 64)
		point := nav.Vec{X: x, Y: y}
		if errX != nil || errY != nil || !point.Finite() {
			return nil, fmt.Errorf("%s is not a point such as 1.5,2", source.Quote(pair))
		}
		points = append(points, point)
	}
	return points, nil
}

// pin maps screen offsets from the object's position to the screen.
// Objects turn on the screen, even those that lie in an isometric map's plane.
func (o *object) pin(projection scene.Projection) scene.Affine {
	return scene.Rotate(o.rotation).Then(scene.Move(projection.ToScreen().Apply(o.position)))
}

// outline returns, on the screen, the shape of an object that is not a tile.
func (o *object) outline(projection scene.Projection) scene.Shape {
	shape := scene.Shape{Form: o.form, Points: o.points, Place: scene.Scale(1, 1)}
	if o.points == nil {
		shape = scene.Stretched(o.form, o.size)
	}
	slant := projection.ToScreen()
	slant.Offset = nav.Vec{}
	return shape.Then(slant).Then(o.pin(projection))
}

// place puts an object in the world.
func (r *reader) place(o *object, toWorld scene.Affine) scene.Object {
	placed := scene.Object{Item: scene.Item{ID: scene.NoID}, Outline: o.outline(r.plane).Then(toWorld)}
	placed.Position, placed.Pivot = placed.Outline.Place.Apply(o.anchor), o.pin(r.plane).Then(toWorld).Offset
	if placed.Foot = placed.Position; o.tile != nil {
		r.placeTile(o, &placed, toWorld)
	}
	placed.Name, placed.Class, placed.Missing = o.name, cmp.Or(o.class, placed.Class), cmp.Or(o.missing, placed.Missing)
	placed.Properties[scene.Own], placed.Properties[scene.FromTemplate] = o.own, o.inherited
	placed.Properties[scene.FromClass] = r.project.defaults(placed.Class, "object")
	if o.class == "" && placed.Properties[scene.FromClass] == nil {
		placed.Properties[scene.FromClass] = r.project.defaults(placed.Class, "tile")
	}
	return placed
}

func (r *reader) placeTile(o *object, placed *scene.Object, toWorld scene.Affine) {
	standing := r.plane.Isometric != scene.Isometric{}
	size := nav.Vec{X: cmp.Or(o.size.X, o.tile.size.X), Y: cmp.Or(o.size.Y, o.tile.size.Y)}
	held := alignment(o.tile.set.alignment, standing)
	toPin, pin := scene.Move(nav.Vec{X: -held.X * size.X, Y: -held.Y * size.Y}), o.pin(r.plane).Then(toWorld)
	fromBox := toPin.Then(pin)

	placed.Item = o.tile.item()
	if missing := placed.Missing; missing != nil && (size.X == 0 || size.Y == 0) {
		placed.Missing = &scene.Missing{Err: missing.Err, Hides: scene.FactOutline}
	}
	image := scene.Scale(size.X, size.Y)
	if o.tile.size.X > 0 && o.tile.size.Y > 0 {
		image = scene.Scale(o.tile.size.X, o.tile.size.Y).Then(o.tile.into(size))
	}
	if placed.Collision != nil {
		placed.Collision.Place = o.tile.into(size).Then(fromBox)
	}
	if r.plane.Shear != (nav.Vec{}) {
		// The image is drawn upright, but the box that the editor selects it by lies on the ground.
		fromBox = toPin.Then(r.plane.ToScreen()).Then(pin)
	}
	placed.Outline = scene.Shape{Form: scene.Rectangle, Place: image.Then(fromBox)}
	placed.Position = fromBox.Apply(size.Scale(0.5))
	placed.Foot = fromBox.Apply(nav.Vec{X: size.X / 2, Y: size.Y - float64(min(size.Y, r.cell.Y)/2)})
	if standing {
		// The middle of a sprite that stands on an isometric map is up in the air.
		placed.Position, placed.Foot = placed.Pivot, scene.Nudge(placed.Pivot, placed.Position)
	}
}

// alignment returns the point of a tile object's box that its position refers to, as shares of its size.
func alignment(name string, isometric bool) nav.Vec {
	if name == "" || name == "unspecified" {
		if name = "bottomleft"; isometric {
			name = "bottom"
		}
	}
	held := nav.Vec{X: 0.5, Y: 0.5}
	if strings.HasSuffix(name, "left") {
		held.X = 0
	} else if strings.HasSuffix(name, "right") {
		held.X = 1
	}
	if strings.HasPrefix(name, "top") {
		held.Y = 0
	} else if strings.HasPrefix(name, "bottom") {
		held.Y = 1
	}
	return held
}
