package scene

import "github.com/archenav/arche-nav/nav"

// Isometric is the diamond that a tile is drawn as. The zero value is a map that is not isometric.
type Isometric struct {
	Tile nav.Vec // The diamond's width and height.
	Left float64 // The screen x of the world's (0, 0).
}

// Projection is how the editor draws the world. The zero value draws it as it is.
type Projection struct {
	Isometric Isometric
	// Shear is of an oblique map: how far right a point is drawn for each unit of y, and how far down for each of x.
	Shear nav.Vec
}

// ToScreen maps the world to pixels. In an isometric world a tile is a square of the diamond's height.
func (p Projection) ToScreen() Affine {
	if i := p.Isometric; i != (Isometric{}) {
		across := i.Tile.X / (2 * i.Tile.Y)
		return Affine{nav.Vec{X: across, Y: 0.5}, nav.Vec{X: -across, Y: 0.5}, nav.Vec{X: i.Left}}
	}
	return Affine{X: nav.Vec{X: 1, Y: p.Shear.Y}, Y: nav.Vec{X: p.Shear.X, Y: 1}}
}

// FromScreen is the inverse of ToScreen.
func (p Projection) FromScreen() Affine {
	if i := p.Isometric; i != (Isometric{}) {
		along := i.Tile.Y / i.Tile.X
		return Move(nav.Vec{X: -i.Left}).Then(Affine{X: nav.Vec{X: along, Y: -along}, Y: nav.Vec{X: 1, Y: 1}})
	}
	scale := 1 / (1 - float64(p.Shear.X*p.Shear.Y))
	return Affine{X: nav.Vec{X: 1, Y: -p.Shear.Y}.Scale(scale), Y: nav.Vec{X: -p.Shear.X, Y: 1}.Scale(scale)}
}

// Invertible reports whether the world is drawn with an area, and not as a line.
func (p Projection) Invertible() bool {
	inverse := p.FromScreen()
	return inverse.X.Finite() && inverse.Y.Finite() && inverse.X != nav.Vec{}
}
