package overlay

import (
	"image"

	"github.com/hajimehoshi/ebiten/v2"
)

// screen is the target that draws with Ebiten. It makes its textures at first use.
type screen struct {
	image   *ebiten.Image
	atlas   *ebiten.Image
	cells   *ebiten.Image
	indices []uint32
}

func (s *screen) drawQuads(vertices []ebiten.Vertex) {
	if s.atlas == nil {
		s.atlas = ebiten.NewImageFromImage(paintAtlas())
		for first := uint32(0); first < 4*batchQuads; first += 4 {
			s.indices = append(s.indices, first, first+1, first+2, first, first+2, first+3)
		}
	}
	s.image.DrawTriangles32(vertices, s.indices[:len(vertices)/4*6], s.atlas, nil)
}

func (s *screen) drawPicture(picture *image.RGBA, place ebiten.GeoM) {
	if s.cells == nil {
		bounds := image.Rect(0, 0, rasterSide, rasterSide)
		s.cells = ebiten.NewImageWithOptions(bounds, &ebiten.NewImageOptions{Unmanaged: true})
	}
	part := s.cells.RecyclableSubImage(picture.Rect)
	defer part.Recycle()
	part.WritePixels(picture.Pix)
	s.image.DrawImage(part, &ebiten.DrawImageOptions{GeoM: place})
}
