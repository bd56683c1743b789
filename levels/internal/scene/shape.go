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

// Rotate turns clockwise on the screen, about (0, 0).
func Rotate(degrees float64) Affine {
	sin, cos := portable.Sincos(degrees * math.Pi / 180)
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
	Polygon
	Polyline
)

// Shape is a form, and the map that puts it in its place.
type Shape struct {
	Form   Form
	Points []nav.Vec // Of a polygon or polyline; at least one.
	Place  Affine
}

// Then returns the shape mapped by a.
func (s Shape) Then(a Affine) Shape {
	s.Place = s.Place.Then(a)
	return s
}

// AppendOutline appends the shape's corners. An ellipse gets enough of them to be true to a hundredth of a unit or so.
func (s Shape) AppendOutline(dst []nav.Vec) []nav.Vec {
	points := s.Points
	switch s.Form {
	case Rectangle:
		points = []nav.Vec{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}}
	case Ellipse:
		corners := 1024
		if quarter := 4 * math.Sqrt(s.Place.X.Len()+s.Place.Y.Len()); quarter < 256 {
			corners = 4 * (2 + int(quarter))
		}
		for i := range corners {
			sin, cos := portable.Sincos(2 * math.Pi * float64(i) / float64(corners))
			dst = append(dst, s.Place.Apply(nav.Vec{X: (1 + cos) / 2, Y: (1 + sin) / 2}))
		}
	case Point, Polygon, Polyline:
	}
	for _, p := range points {
		dst = append(dst, s.Place.Apply(p))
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
