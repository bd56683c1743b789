package scene

import (
	"math"

	"github.com/archenav/arche-nav/internal/portable"
	"github.com/archenav/arche-nav/nav"
)

// Affine maps a point p to Offset + p.X×X + p.Y×Y.
type Affine struct{ X, Y, Offset nav.Vec }

// Box maps the unit square to the box with the given corner and size.
func Box(corner, size nav.Vec) Affine {
	return Affine{X: nav.Vec{X: size.X}, Y: nav.Vec{Y: size.Y}, Offset: corner}
}

// Move shifts by an offset.
func Move(offset nav.Vec) Affine { return Box(offset, nav.Vec{X: 1, Y: 1}) }

// Scale stretches away from (0, 0).
func Scale(x, y float64) Affine { return Box(nav.Vec{}, nav.Vec{X: x, Y: y}) }

// Rotate turns clockwise on the screen, about (0, 0). Quarter turns are exact.
func Rotate(degrees float64) Affine {
	sin, cos := portable.Sincos(degrees * math.Pi / 180)
	if quarters := degrees / 90; quarters == math.Trunc(quarters) {
		sin, cos = math.Round(sin), math.Round(cos)
	}
	return Affine{X: nav.Vec{X: cos, Y: sin}, Y: nav.Vec{X: -sin, Y: cos}}
}

// Apply maps a point.
func (a Affine) Apply(p nav.Vec) nav.Vec { return a.Direction(p).Add(a.Offset) }

// Direction maps a difference between points.
func (a Affine) Direction(d nav.Vec) nav.Vec { return a.X.Scale(d.X).Add(a.Y.Scale(d.Y)) }

// Then returns the map that applies a, then b.
func (a Affine) Then(b Affine) Affine {
	return Affine{b.Direction(a.X), b.Direction(a.Y), b.Apply(a.Offset)}
}

// Form is the kind of a shape.
type Form uint8

// The forms of a shape.
const (
	Point     Form = iota // Covers nothing.
	Rectangle             // The unit square.
	Ellipse               // The circle within the unit square.
	Capsule               // The unit square with round corners.
	Polygon
	Polyline
)

// Shape is a form, and the map that puts it in its place.
type Shape struct {
	Form   Form
	aspect float32   // Of a capsule: its width for each unit of its height, before it is mapped.
	Points []nav.Vec // Of a polygon or polyline; at least one.
	Place  Affine
}

// Stretched returns a form that has no points, with its corner at (0, 0) and the given size.
func Stretched(form Form, size nav.Vec) Shape {
	shape := Shape{Form: form, Place: Scale(size.X, size.Y)}
	switch {
	case size == nav.Vec{}:
		shape.Form = Point
	case form == Capsule:
		shape.aspect = float32(math.Abs(size.X / size.Y))
	}
	return shape
}

// Then returns the shape mapped by a.
func (s Shape) Then(a Affine) Shape {
	s.Place = s.Place.Then(a)
	return s
}

// AppendOutline appends the shape's corners. A curve gets enough of them to be true to a hundredth of a unit or so.
func (s Shape) AppendOutline(dst []nav.Vec) []nav.Vec {
	points := s.Points
	switch s.Form {
	case Rectangle:
		points = []nav.Vec{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}}
	case Ellipse:
		return s.appendRounded(dst, nav.Vec{X: 0.5, Y: 0.5})
	case Capsule:
		return s.appendRounded(dst, nav.Vec{X: min(0.5/float64(s.aspect), 0.5), Y: min(float64(s.aspect)/2, 0.5)})
	case Point, Polygon, Polyline:
	}
	for _, p := range points {
		dst = append(dst, s.Place.Apply(p))
	}
	return dst
}

// appendRounded appends the unit square with a quarter of an ellipse for each corner.
func (s Shape) appendRounded(dst []nav.Vec, radius nav.Vec) []nav.Vec {
	steps := 256
	if enough := 4 * math.Sqrt(s.Place.X.Len()+s.Place.Y.Len()); enough < 256 {
		steps = 2 + int(enough)
	}
	far := nav.Vec{X: 1, Y: 1}.Sub(radius)
	middles := [...]nav.Vec{far, {X: radius.X, Y: far.Y}, radius, {X: far.X, Y: radius.Y}}
	for quarter, middle := range middles {
		end := (quarter + 1) * steps
		if middle != middles[(quarter+1)%4] {
			end++ // A straight side follows.
		}
		for i := quarter * steps; i < end; i++ {
			sin, cos := portable.Sincos(2 * math.Pi * float64(i) / float64(4*steps))
			dst = append(dst, s.Place.Apply(middle.Add(nav.Vec{X: float64(cos * radius.X), Y: float64(sin * radius.Y)})))
		}
	}
	return dst
}

// Bounds returns the corners of the box round at least one point.
func Bounds(points []nav.Vec) (lo, hi nav.Vec) {
	lo, hi = points[0], points[0]
	for _, p := range points[1:] {
		lo = nav.Vec{X: min(lo.X, p.X), Y: min(lo.Y, p.Y)}
		hi = nav.Vec{X: max(hi.X, p.X), Y: max(hi.Y, p.Y)}
	}
	return lo, hi
}
