package scene

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/archenav/arche-nav/nav"
)

// Margin is how far, in cells, a shape may reach into a cell without covering it.
// Shapes drawn by hand miss the grid lines by a little, and would otherwise close doors.
const Margin = 1.0 / 32

const (
	farthest     = 1 << 30 // Cells from the grid's corner.
	edgeWork     = 4       // The work of an edge or one row of it, against 1 for filling a cell.
	hexWork      = 8       // The work of holding an edge against a hexagon.
	maxCrossings = 1 << 22
)

var (
	errFar     = errors.New("a coordinate is not a number, or lies absurdly far from the map")
	errTooMuch = errors.New("past the limit of how often shapes and tiles may cover the map")
)

// Raster finds the cells that shapes cover. Its total work is bounded by the size of the grid.
type Raster struct {
	// Clip is the part of the grid that can be covered.
	Clip nav.Rect
	// Fill is called for runs of covered cells, from x0 up to x1. Runs may overlap.
	Fill func(y, x0, x1 int)
	// Fence is called for two cells of the grid whose common side a line runs along. Where
	// it is nil, such a line covers the square to its right or below it, or both hexagons.
	Fence func(a, b nav.Cell)
	// Touched reports whether the last tile or shape reached the clip.
	Touched bool

	grid      Lattice
	toCells   Affine // To unit squares, or to the regular plane of hexagons.
	work      int
	outline   []nav.Vec
	crossings []crossing
	stamps    []uint32 // By hexagon: the last shape that covered it.
	stamp     uint32
}

// crossing is where an edge passes the middle of a row.
type crossing struct {
	y int
	x float64
}

// NewRaster returns a raster for a grid of squares or hexagons whose area starts at (0, 0).
func NewRaster(grid Lattice) *Raster {
	r := &Raster{
		Clip: grid.Area, grid: grid,
		toCells: Move(grid.Origin.Scale(-1)).Then(Scale(1/grid.Tile.X, 1/grid.Tile.Y)),
		work:    1<<26 + 256*min(grid.Area.Max.X*grid.Area.Max.Y, 1<<22),
	}
	if grid.Tiling == Hexagons {
		r.toCells = grid.toRegular()
	}
	return r
}

// Tile covers the cells under a tile.
func (r *Raster) Tile(of *Lattice, tile nav.Cell) error {
	r.Touched = false
	corner := of.Corner(tile)
	lo, hi := r.toCells.Apply(corner), r.toCells.Apply(corner.Add(of.Tile))
	switch {
	case !near(lo) || !near(hi):
		return errFar
	case r.grid.Tiling == Hexagons:
		c := r.grid.hexagonAt(lo.Lerp(hi, 0.5))
		r.box(nav.Vec{X: float64(c.X), Y: float64(c.Y)}, nav.Vec{X: float64(c.X + 1), Y: float64(c.Y + 1)})
	default:
		r.box(lo, hi)
	}
	return r.err()
}

// Shape covers a shape of the world. A line covers each cell that it passes through.
func (r *Raster) Shape(s Shape) error {
	if r.Touched = false; s.Form == Point {
		r.work--
		return r.err()
	}
	r.outline = s.Then(r.toCells).AppendOutline(r.outline[:0])
	r.work -= edgeWork * len(r.outline)
	for i, p := range r.outline {
		if !near(p) {
			return errFar
		}
		r.outline[i] = nav.Vec{X: snap(p.X), Y: snap(p.Y)}
	}
	switch lo, hi := Bounds(r.outline); {
	case r.grid.Tiling == Hexagons:
		r.hexShape(s.Form == Polyline)
	case s.Form == Polyline:
		for i := 1; i < len(r.outline) && r.work >= 0; i++ {
			r.line(r.outline[i-1], r.outline[i])
		}
	case lo != hi && (lo.X == hi.X || lo.Y == hi.Y) && r.alongSides(lo, hi):
	case thin(lo.X, hi.X) || thin(lo.Y, hi.Y):
		r.box(lo, hi)
	default:
		r.polygon()
	}
	return r.err()
}

// line fences the sides that a segment runs along, or else covers the cells that it passes through.
func (r *Raster) line(a, b nav.Vec) {
	if r.Fence != nil {
		a, b = toGridLines(a), toGridLines(b)
	}
	if !r.alongSides(a, b) {
		r.edge(a, b, 0)
	}
}

// toGridLines moves a point onto the grid lines that it misses by no more than the margin.
func toGridLines(p nav.Vec) nav.Vec {
	onto := func(x float64) float64 {
		if line := math.Round(x); math.Abs(x-line) <= Margin {
			return line
		}
		return x
	}
	return nav.Vec{X: onto(p.X), Y: onto(p.Y)}
}

// alongSides fences a segment that lies on a grid line, and reports whether it is one.
func (r *Raster) alongSides(a, b nav.Vec) bool {
	a, b = toGridLines(a), toGridLines(b)
	switch {
	case r.Fence == nil:
		return false
	case a.Y == b.Y && a.Y == math.Round(a.Y):
		x0, x1 := span(min(a.X, b.X), max(a.X, b.X), 0)
		for x := max(x0, r.Clip.Min.X); x < min(x1, r.Clip.Max.X); x++ {
			r.fence(nav.Cell{X: x, Y: int(a.Y) - 1}, nav.Cell{X: x, Y: int(a.Y)})
		}
	case a.X == b.X && a.X == math.Round(a.X):
		y0, y1 := span(min(a.Y, b.Y), max(a.Y, b.Y), 0)
		for y := max(y0, r.Clip.Min.Y); y < min(y1, r.Clip.Max.Y); y++ {
			r.fence(nav.Cell{X: int(a.X) - 1, Y: y}, nav.Cell{X: int(a.X), Y: y})
		}
	default:
		return false
	}
	return true
}

func (r *Raster) fence(a, b nav.Cell) {
	if r.work -= edgeWork; !r.Clip.Contains(a) && !r.Clip.Contains(b) {
		return
	}
	if r.Touched = true; r.grid.Area.Contains(a) && r.grid.Area.Contains(b) {
		r.Fence(a, b)
	}
}

func (r *Raster) err() error {
	if r.work < 0 {
		return errTooMuch
	}
	return nil
}

func near(p nav.Vec) bool { return math.Abs(p.X) < farthest && math.Abs(p.Y) < farthest }

// snap removes the noise that rotation leaves on a coordinate that lies on a grid line.
func snap(x float64) float64 { return float64(math.Round(x*(1<<20)) / (1 << 20)) }

// span returns the cells, from first up to end, that lo to hi reaches into by more than margin.
func span(lo, hi, margin float64) (first, end int) {
	return int(math.Floor(lo + margin)), int(math.Ceil(hi - margin))
}

// thin reports whether lo to hi hides within the margins of a grid line.
func thin(lo, hi float64) bool {
	first, end := span(lo, hi, Margin)
	return first >= end
}

// box covers at least one cell, however thin it is: a wall must not vanish.
func (r *Raster) box(lo, hi nav.Vec) {
	x0, x1 := span(lo.X, hi.X, Margin)
	y0, y1 := span(lo.Y, hi.Y, Margin)
	for y := max(y0, r.Clip.Min.Y); y < min(max(y1, y0+1), r.Clip.Max.Y); y++ {
		r.run(y, x0, max(x1, x0+1))
	}
}

func (r *Raster) run(y, x0, x1 int) {
	r.work--
	if x0, x1 = max(x0, r.Clip.Min.X), min(x1, r.Clip.Max.X); x0 < x1 {
		r.work, r.Touched = r.work-(x1-x0), true
		r.Fill(y, x0, x1)
	}
}

// polygon covers the cells that an edge enters, and those whose centre is inside.
func (r *Raster) polygon() {
	a := r.outline[len(r.outline)-1]
	for _, b := range r.outline {
		if r.edge(a, b, Margin); r.work < 0 {
			return
		}
		a = b
	}
	r.scan(Scale(1, 1), r.Clip.Min.Y, r.Clip.Max.Y, func(y int, from, to float64) {
		x0, x1 := span(from, to, 0.5)
		r.run(y, x0, x1)
	})
}

// scan finds where the middle of each row, from first up to end, is inside the outline.
// Rows are 1 high once toRows is applied.
func (r *Raster) scan(toRows Affine, first, end int, inside func(y int, from, to float64)) {
	r.crossings = r.crossings[:0]
	a := toRows.Apply(r.outline[len(r.outline)-1])
	for _, b := range r.outline {
		b = toRows.Apply(b)
		top, bottom := int(math.Ceil(min(a.Y, b.Y)-0.5)), int(math.Ceil(max(a.Y, b.Y)-0.5))
		for y := max(top, first); y < min(bottom, end); y++ {
			r.crossings = append(r.crossings, crossing{y, xAt(a, b, float64(y)+0.5)})
		}
		if len(r.crossings) > maxCrossings {
			r.work = -1
			return
		}
		a = b
	}
	slices.SortFunc(r.crossings, func(a, b crossing) int { return cmp.Or(a.y-b.y, cmp.Compare(a.x, b.x)) })
	for i := 0; i+1 < len(r.crossings); i += 2 {
		inside(r.crossings[i].y, r.crossings[i].x, r.crossings[i+1].x)
	}
}

// edge covers the cells that a segment enters by more than margin. With no margin, touching is enough.
func (r *Raster) edge(a, b nav.Vec, margin float64) {
	if a.Y > b.Y {
		a, b = b, a
	}
	top, bottom := span(a.Y, b.Y, margin)
	if margin == 0 {
		bottom = max(bottom, top+1)
	}
	for y := max(top, r.Clip.Min.Y); y < min(bottom, r.Clip.Max.Y); y++ {
		enter, leave := a.X, b.X
		if a.Y < b.Y {
			enter = xAt(a, b, max(a.Y, float64(y)+margin))
			leave = xAt(a, b, min(b.Y, float64(y+1)-margin))
		}
		x0, x1 := span(snap(min(enter, leave)), snap(max(enter, leave)), margin)
		if margin == 0 {
			x1 = max(x1, x0+1)
		}
		r.work -= edgeWork
		r.run(y, x0, x1)
	}
}

func xAt(a, b nav.Vec, y float64) float64 { return a.X + (b.X-a.X)*(y-a.Y)/(b.Y-a.Y) }
