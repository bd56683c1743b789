package ui

import (
	"image"
	"math"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/demo/internal/art"
	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

const (
	pieceSide    = 128 // pixels
	keptPieces   = 600
	overviewSide = 512 // pixels, at most
	paintingTime = 6 * time.Millisecond
)

// Backdrop draws the land of a level, sharp at any zoom and whatever its size. It paints the pieces
// in view a few each frame, and meanwhile shows coarser ones.
type Backdrop struct {
	grid     *nav.Grid
	land     *art.Land
	overview *ebiten.Image
	pieces   map[pieceKey]*piece
	scratch  *image.RGBA
	frame    int
}

// pieceKey names a square of the picture that has 2^level pixels to a cell.
type pieceKey struct{ level, x, y int }

type piece struct {
	image *ebiten.Image
	drawn int // the latest frame
}

// NewBackdrop returns the backdrop of a level.
func NewBackdrop(level *levels.Level) *Backdrop {
	b := &Backdrop{
		grid: level.Grid, land: art.NewLand(level), pieces: map[pieceKey]*piece{},
		scratch: image.NewRGBA(image.Rect(0, 0, pieceSide+2, pieceSide+2)),
	}
	scale := overviewSide / float64(max(b.grid.Width(), b.grid.Height()))
	overview := image.NewRGBA(image.Rectangle{Max: b.size(scale)})
	b.land.Paint(overview, scale)
	b.overview = ebiten.NewImageFromImage(overview)
	return b
}

// size returns the size of a picture of the whole land.
func (b *Backdrop) size(pixelsPerCell float64) image.Point {
	return image.Pt(int(math.Ceil(float64(b.grid.Width())*pixelsPerCell)), int(math.Ceil(float64(b.grid.Height())*pixelsPerCell)))
}

// DrawOverview draws a small picture of the whole land.
func (b *Backdrop) DrawOverview(c *Canvas, camera *Camera) {
	c.Image(b.overview, camera.Project(Area(b.grid, b.grid.Bounds())), ebiten.FilterLinear)
}

// Draw draws what a camera sees. The first frame takes the time to paint all of it.
func (b *Backdrop) Draw(c *Canvas, camera *Camera) {
	b.frame++
	const leeway = 0.25 // of a level: a picture is stretched a little before a finer one is painted
	level := int(math.Ceil(math.Log2(camera.Zoom*b.grid.CellSize()*c.scale) - leeway))
	deadline, complete := time.Now().Add(paintingTime), true
	b.visit(camera, level, func(key pieceKey) {
		if b.pieces[key] == nil && (b.frame == 1 || time.Now().Before(deadline)) {
			b.paint(key)
		}
		complete = complete && b.pieces[key] != nil
	})
	if !complete {
		b.DrawOverview(c, camera)
		b.drawLevel(c, camera, level-2)
		b.drawLevel(c, camera, level+1)
		b.drawLevel(c, camera, level-1)
	}
	b.drawLevel(c, camera, level)
	b.forget()
}

// visit calls do for each piece in view.
func (b *Backdrop) visit(camera *Camera, level int, do func(pieceKey)) {
	seen := camera.Visible()
	cells := b.grid.CellsIn(seen.At(0, 0), seen.At(1, 1))
	perCell := math.Exp2(float64(level)) / pieceSide
	for y := int(float64(cells.Min.Y) * perCell); float64(y) < float64(cells.Max.Y)*perCell; y++ {
		for x := int(float64(cells.Min.X) * perCell); float64(x) < float64(cells.Max.X)*perCell; x++ {
			do(pieceKey{level, x, y})
		}
	}
}

// pixels returns a piece's part of the whole picture, and that picture's size.
func (b *Backdrop) pixels(key pieceKey) (image.Rectangle, image.Point) {
	whole := b.size(math.Exp2(float64(key.level)))
	square := image.Rect(key.x*pieceSide, key.y*pieceSide, (key.x+1)*pieceSide, (key.y+1)*pieceSide)
	return square.Intersect(image.Rectangle{Max: whole}), whole
}

// paint paints a piece with a border of one pixel, which lets it blend into its neighbours.
func (b *Backdrop) paint(key pieceKey) {
	part, _ := b.pixels(key)
	b.scratch.Rect = b.scratch.Rect.Sub(b.scratch.Rect.Min).Add(part.Min.Sub(image.Pt(1, 1)))
	b.land.Paint(b.scratch, math.Exp2(float64(key.level)))
	img := ebiten.NewImage(pieceSide+2, pieceSide+2)
	img.WritePixels(b.scratch.Pix)
	b.pieces[key] = &piece{image: img}
}

func (b *Backdrop) drawLevel(c *Canvas, camera *Camera, level int) {
	c.Flush()
	land := camera.Project(Area(b.grid, b.grid.Bounds()))
	b.visit(camera, level, func(key pieceKey) {
		p := b.pieces[key]
		if p == nil {
			return
		}
		p.drawn = b.frame
		part, whole := b.pixels(key)
		onScreen := func(pixel image.Point) nav.Vec {
			return land.At(float64(pixel.X)/float64(whole.X), float64(pixel.Y)/float64(whole.Y))
		}
		source := image.Rectangle{Max: part.Size()}.Add(image.Pt(1, 1))
		c.stretch(source, Between(onScreen(part.Min), onScreen(part.Max)), White)
		c.flushFrom(p.image)
	})
}

// forget frees the pieces that are out of view, once there are too many.
func (b *Backdrop) forget() {
	if len(b.pieces) <= keptPieces {
		return
	}
	for key, p := range b.pieces {
		if p.drawn != b.frame {
			p.image.Deallocate()
			delete(b.pieces, key)
		}
	}
}
