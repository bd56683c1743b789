package scenes

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/demo/internal/art"
	"github.com/archenav/arche-nav/demo/internal/lab"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/nav"
)

const (
	floorColor ui.Color = 0x131722ff
	wallColor  ui.Color = 0x737f9aff
	swampColor ui.Color = 0x2f5a3cff
	firstColor ui.Color = 0x2478c8ff
	lastColor  ui.Color = 0xd85cb4ff
)

// records are the extremes among trials, which each is compared with.
type records struct {
	leastCost float64
	mostNodes int
	mostTime  time.Duration
}

func recordsOf(trials []lab.Trial) records {
	r := records{leastCost: math.Inf(1), mostTime: 1}
	for _, t := range trials {
		r.mostNodes, r.mostTime = max(r.mostNodes, len(t.Expanded)), max(r.mostTime, t.Time)
		if t.Status == nav.Found {
			r.leastCost = min(r.leastCost, t.Cost)
		}
	}
	return r
}

func drawCard(s ui.Screen, card ui.Box, t *lab.Trial, r records, shown int) {
	s.RoundRect(card, 8, ui.Slate)
	text := card.Inset(10)
	s.Text(t.Name, text.X, text.Y+7, ui.Strong)
	s.Text(brief(t.Time), text.Right(), text.Y+7, ui.Strong.In(ui.Gold).Aligned(ui.Right))
	s.Text(grouped(min(shown, len(t.Expanded)))+" nodes", text.X, text.Y+26, ui.Small)
	verdict, color := t.Status.String(), ui.Red
	if excess := t.Cost - r.leastCost; t.Status == nav.Found && excess < 1e-6 {
		verdict, color = fmt.Sprintf("cost %.1f, the best", t.Cost), ui.Green
	} else if t.Status == nav.Found {
		verdict = fmt.Sprintf("cost %.1f, %.1f%% over", t.Cost, 100*excess/r.leastCost)
	}
	s.Text(verdict, text.Right(), text.Y+26, ui.Small.In(color).Aligned(ui.Right))
	s.Meter(ui.Box{X: text.X, Y: text.Y + 38, W: text.W, H: 4}, max(float64(t.Time)/float64(r.mostTime), 0.01), ui.Gold)
}

// pane draws a trial's map. The cells in view are a picture, which is repainted only when it changes.
type pane struct {
	shows   paneContent
	pixels  *image.RGBA
	texture *ebiten.Image
}

type paneContent struct {
	lab             *lab.Lab
	revision, nodes int
	cells           nav.Rect
	stride          int // cells to a pixel, each way
}

func (p *pane) draw(c *ui.Canvas, camera *ui.Camera, l *lab.Lab, t *lab.Trial, shown int) {
	seen, cell := camera.Visible(), camera.Zoom*l.Grid.CellSize()
	content := paneContent{
		lab: l, revision: l.Revision, nodes: min(shown, len(t.Expanded)),
		cells: l.Grid.CellsIn(seen.At(0, 0), seen.At(1, 1)), stride: int(math.Ceil(1 / cell)),
	}
	if content.cells.Empty() {
		return
	}
	if content != p.shows {
		p.shows = content
		p.paint(t)
	}
	c.Image(p.texture, camera.Project(ui.Area(l.Grid, content.cells)), ebiten.FilterPixelated)
	drawGridLines(c, camera, l.Grid, content.cells)

	at := func(c nav.Cell) nav.Vec { return camera.ToScreen(l.Grid.Center(c)) }
	for i := 1; i < len(t.Route) && shown >= len(t.Expanded); i++ {
		c.Line(at(t.Route[i-1]), at(t.Route[i]), 2.2, ui.Gold)
	}
	// A few nodes would be lost among the cells, so they get dots.
	for i := 0; i < content.nodes && len(t.Expanded) < max(l.Grid.Width()*l.Grid.Height()/100, 60) && i < 2000; i++ {
		c.Sprite(art.Disc, at(t.Expanded[i]), max(0.9*cell, 3.5), nodeColor(t, i).Mix(ui.White, 0.3))
	}
	drawEnd(c, at(l.Start), "S", ui.Green)
	drawEnd(c, at(l.Goal), "G", ui.Red)
}

func nodeColor(t *lab.Trial, i int) ui.Color {
	return firstColor.Mix(lastColor, float64(i)/float64(len(t.Expanded)))
}

func (p *pane) paint(t *lab.Trial) {
	grid, cells, stride := p.shows.lab.Grid, p.shows.cells, p.shows.stride
	size := image.Pt(cells.Max.X-cells.Min.X+stride-1, cells.Max.Y-cells.Min.Y+stride-1).Div(stride)
	if p.pixels == nil || p.pixels.Rect.Size() != size {
		if p.texture != nil {
			p.texture.Deallocate()
		}
		p.pixels, p.texture = image.NewRGBA(image.Rectangle{Max: size}), ebiten.NewImage(size.X, size.Y)
	}
	set := func(c nav.Cell, to ui.Color) {
		p.pixels.SetRGBA((c.X-cells.Min.X)/stride, (c.Y-cells.Min.Y)/stride,
			color.RGBA{R: uint8(to >> 24), G: uint8(to >> 16), B: uint8(to >> 8), A: 0xff})
	}
	for y := cells.Min.Y; y < cells.Max.Y; y += stride {
		for x := cells.Min.X; x < cells.Max.X; x += stride {
			set(nav.Cell{X: x, Y: y}, cellColor(grid, nav.Cell{X: x, Y: y}))
		}
	}
	for i, c := range t.Expanded[:p.shows.nodes] {
		if cells.Contains(c) && !grid.Blocked(c) {
			set(c, nodeColor(t, i).Mix(cellColor(grid, c), 0.3+0.1*float64(min(grid.Cost(c)-1, 3))))
		}
	}
	p.texture.WritePixels(p.pixels.Pix)
}

func cellColor(grid *nav.Grid, c nav.Cell) ui.Color {
	if grid.Blocked(c) {
		return wallColor
	}
	if cost := grid.Cost(c); cost > 1 {
		return floorColor.Mix(swampColor, float64(min(cost, swampCost))/swampCost)
	}
	return floorColor
}

func drawGridLines(c *ui.Canvas, camera *ui.Camera, grid *nav.Grid, cells nav.Rect) {
	if camera.Zoom*grid.CellSize() < 5 {
		return
	}
	box, color := camera.Project(ui.Area(grid, cells)), ui.Slate.Faded(0.55)
	columns, rows := cells.Max.X-cells.Min.X, cells.Max.Y-cells.Min.Y
	for i := range columns {
		c.Rect(ui.Box{X: box.At(float64(i)/float64(columns), 0).X - 0.5, Y: box.Y, W: 1, H: box.H}, color)
	}
	for i := range rows {
		c.Rect(ui.Box{X: box.X, Y: box.At(0, float64(i)/float64(rows)).Y - 0.5, W: box.W, H: 1}, color)
	}
}

func drawEnd(c *ui.Canvas, at nav.Vec, letter string, color ui.Color) {
	c.Sprite(art.Disc, at, 21, ui.Night)
	c.Sprite(art.Disc, at, 17, color)
	c.Text(letter, at.X, at.Y, ui.Style{Size: 12, Bold: true, Color: ui.Night, Align: ui.Center})
}
