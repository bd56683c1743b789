package art

import (
	"bytes"
	"image"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/levels"
)

func TestPiecesOfLandJoinWithoutASeam(t *testing.T) {
	for _, name := range levels.BuiltinNames() {
		level, err := levels.Builtin(name)
		if err != nil {
			t.Fatal(err)
		}
		land := NewLand(level)
		whole, piece := image.NewRGBA(image.Rect(0, 0, 400, 300)), image.NewRGBA(image.Rect(130, 70, 400, 200))
		land.Paint(whole, 2)
		land.Paint(piece, 2)
		for p := range piece.Rect.Dx() * piece.Rect.Dy() {
			x, y := piece.Rect.Min.X+p%piece.Rect.Dx(), piece.Rect.Min.Y+p/piece.Rect.Dx()
			if got, want := piece.RGBAAt(x, y), whole.RGBAAt(x, y); got != want || got.A != 255 {
				t.Fatalf("%s: pixel %d,%d is %v in a piece and %v in the whole", name, x, y, got, want)
			}
		}
	}
}

func TestWallsOfAnUnnamedLevelAreDarkerThanItsFloor(t *testing.T) {
	grid, _, _ := fixture.Grid(t, "S.#/..#/G.#")
	picture := image.NewRGBA(image.Rect(0, 0, 24, 24))
	NewLand(&levels.Level{Grid: grid}).Paint(picture, 8)
	if floor, wall := picture.RGBAAt(3, 11), picture.RGBAAt(19, 11); int(floor.G)-int(wall.G) < 25 {
		t.Errorf("the floor is %v and the wall %v", floor, wall)
	}
}

func TestEverySpriteHasItsOwnPicture(t *testing.T) {
	seen := [][]byte{make([]byte, 4*16*16)}
	for s := range Sprites {
		pixels := s.Paint(16).Pix
		for i, other := range seen {
			if bytes.Equal(pixels, other) {
				t.Errorf("sprite %d looks like sprite %d (-1 is blank)", s, i-1)
			}
		}
		seen = append(seen, pixels)
	}
}
