package scene

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

const side = 12

func unitSquares(width, height int) Lattice {
	return Lattice{Tile: nav.Vec{X: 1, Y: 1}, Area: nav.Rect{Max: nav.Cell{X: width, Y: height}}}
}

func covered(t *testing.T, shape Shape) (cells [side][side]bool) {
	t.Helper()
	r := NewRaster(unitSquares(side, side))
	r.Fill = func(y, x0, x1 int) {
		for x := x0; x < x1; x++ {
			cells[y][x] = true
		}
	}
	if err := r.Shape(shape); err != nil {
		t.Fatal(err)
	}
	return cells
}

// meets reports whether a segment meets a square: no axis of either separates them.
func meets(a, b, centre nav.Vec, half float64) bool {
	lo, hi := Bounds([]nav.Vec{a.Sub(centre), b.Sub(centre)})
	along := b.Sub(a)
	return lo.X < half && hi.X > -half && lo.Y < half && hi.Y > -half &&
		math.Abs(along.Cross(centre.Sub(a))) < half*(math.Abs(along.X)+math.Abs(along.Y))
}

// covers is the plain definition of what a shape covers, for the square about a centre.
func covers(shape Shape, centre nav.Vec, half float64) bool {
	turned := 0.0
	for i, a := range shape.Points {
		if shape.Form == Polyline && i == len(shape.Points)-1 {
			return false
		}
		b := shape.Points[(i+1)%len(shape.Points)]
		if meets(a, b, centre, half) {
			return true
		}
		turned += math.Atan2(a.Sub(centre).Cross(b.Sub(centre)), a.Sub(centre).Dot(b.Sub(centre)))
	}
	return int(math.Round(turned/(2*math.Pi)))%2 != 0
}

func TestRasterAgreesWithGeometry(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for trial := range 600 {
		shape, half := Shape{Form: Polygon, Place: Scale(1, 1)}, 0.5-Margin
		if trial%2 == 1 {
			shape.Form, half = Polyline, 0.5
		}
		for range 3 + rng.IntN(5) {
			shape.Points = append(shape.Points, nav.Vec{X: rng.Float64()*20 - 4, Y: rng.Float64()*20 - 4})
		}
		for y, row := range covered(t, shape) {
			for x, got := range row {
				centre := nav.Vec{X: float64(x) + 0.5, Y: float64(y) + 0.5}
				if got != covers(shape, centre, half-1e-5) && got != covers(shape, centre, half+1e-5) {
					t.Fatalf("cell (%d, %d) covered = %v by %+v", x, y, got, shape)
				}
			}
		}
	}
}

func TestRasterWorkIsBounded(t *testing.T) {
	r := NewRaster(unitSquares(4096, 16))
	r.Fill = func(int, int, int) {}
	var err error
	for i := 0; i < 10000 && err == nil; i++ {
		err = r.Tile(&Lattice{Tile: nav.Vec{X: 4096, Y: 16}}, nav.Cell{})
	}
	if !errors.Is(err, errTooMuch) {
		t.Errorf("got %v", err)
	}
}
