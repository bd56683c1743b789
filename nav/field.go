package nav

import (
	"fmt"
	"math"

	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav/internal/flood"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// MaxStart is the limit on the start value of a [Source], either side of zero.
const MaxStart = 1e9

// Source is a cell from which a [Field] measures.
type Source struct {
	Cell  Cell
	Start float64 // the field's value there, in cells; a lower one draws from farther away
}

// Field is a map of the walking distance to the nearest of some sources, computed by Canonical Dijkstra.
// Any number of agents can follow one. It is also known as a flow field or a Dijkstra map.
//
// It takes 4 bytes a cell, or 8 where distances may pass some 400,000, and allocates nothing once warm.
// Its values stay as they are when the grid is edited, until the next Compute. Any number of goroutines
// may read a field at once, and different fields of one grid may be computed at once.
type Field struct {
	// Range, unless 0, is the highest value that Compute writes. Its cost then follows the area reached.
	Range float64
	// Radius is that of the agents who follow the field, as in [Query].
	Radius float64
	// Outward measures from the sources to each cell, not from each cell to the sources. Only one-way
	// links, ledges and [GridConfig.PayOnEntry] make that differ: downhill then leads against their direction.
	Outward bool

	grid   *Grid
	space  *configSpace // nil while there are no values
	shape  footprint
	way    graph.Way // in which the flood took steps and links
	ranged bool

	// A cell's value is top less its height, in whichever flood is in use.
	top      int64
	narrow   flood.Flood[int32]
	wide     flood.Flood[int64]
	isWide   bool
	seeds    []seed
	barriers []int32 // cells at which a flee map's flood stops

	progress fieldProgress
	meter    work.Meter // for what is not sliced
}

// seed is an open source, in units.
type seed struct {
	value        int64
	cell, source int32
}

// NewField returns a field that no source reaches yet.
func NewField(grid *Grid) *Field {
	if grid == nil {
		panic("nav: NewField needs a grid; make one with NewGrid")
	}
	return &Field{grid: grid}
}

// Compute replaces the field with the distances from the given sources.
//
// A source that is blocked, or too tight for Radius, reaches nothing. Nor does one that lies outside the
// grid or has a bad Start; the others are computed all the same, and the error names the first such.
// A bad Range or Radius leaves the field as it was.
func (f *Field) Compute(sources ...Source) error {
	begun, err := f.beginCompute(sources)
	if begun {
		f.compute(f.grid.space(f.shape.size), f.meter.Start(work.Unlimited))
	}
	return err
}

// beginCompute readies the field for compute, unless it reports false.
func (f *Field) beginCompute(sources []Source) (begun bool, firstError error) {
	f.needGrid()
	if !(f.Range >= 0) {
		return false, fmt.Errorf("nav: field range %g must not be negative or NaN", f.Range)
	}
	way := graph.Backward
	if f.Outward {
		way = graph.Forward
	}
	shape, ok := f.grid.footprintOf(f.Radius)
	if !ok {
		return false, f.grid.radiusError(f.Radius)
	}
	f.prepare(shape, way)
	for i, source := range sources {
		if err := f.addSource(i, source); firstError == nil {
			firstError = err
		}
	}
	f.progress.limit = unlimited
	if f.ranged = f.Range > 0 && formula.Finite(f.Range); f.ranged {
		f.progress.limit = unitsWithin(f.Range)
	}
	return true, firstError
}

// compute works on what beginCompute began, and reports whether the field is complete.
func (f *Field) compute(cs *configSpace, m *work.Meter) bool {
	s := &f.progress.steps
	return s.Resume(m) &&
		s.Until(func() bool { return f.spread(cs, m) }) &&
		s.Do(func() int {
			f.space = cs
			f.indexSeeds()
			return indexGrains * len(f.seeds)
		}) &&
		s.Finish()
}

func (f *Field) needGrid() {
	if f.grid == nil {
		panic("nav: this Field has no grid; make it with NewField")
	}
}

func (f *Field) prepare(shape footprint, way graph.Way) {
	f.shape, f.space, f.way, f.progress = shape, nil, way, fieldProgress{}
	f.seeds, f.barriers = f.seeds[:0], f.barriers[:0]
}

func (f *Field) addSource(i int, source Source) error {
	switch {
	case !f.grid.contains(source.Cell):
		return fmt.Errorf("%w (source %d)", f.grid.checkCell(source.Cell), i)
	case !(math.Abs(source.Start) <= MaxStart):
		return fmt.Errorf("nav: start value %g must be within ±%g (source %d)", source.Start, MaxStart, i)
	}
	cell := graph.Index(f.grid.Width(), source.Cell.X, source.Cell.Y)
	f.seeds = append(f.seeds, seed{toUnits(source.Start), int32(cell), int32(i)})
	return nil
}

// height returns how far below the field's top the value of cell i lies, or 0 if it has none.
func (f *Field) height(i int) int64 {
	if f.isWide {
		return f.wide.Heights[i]
	}
	return int64(f.narrow.Heights[i])
}

// spanCount returns how many spans there are: ranges of indices that together hold every cell with a value.
func (f *Field) spanCount() int {
	if f.isWide {
		return f.wide.SpanCount()
	}
	return f.narrow.SpanCount()
}

func (f *Field) span(k int) (from, to int) {
	if f.isWide {
		return f.wide.Span(k)
	}
	return f.narrow.Span(k)
}

// has reports whether c is a cell of the grid as it was computed.
func (f *Field) has(c Cell) bool {
	return f.space != nil && uint(c.X) < uint(f.space.Width) && uint(c.Y) < uint(f.space.Height)
}

// At returns the field's value at a cell: the walking distance in cells plus the source's start value.
// It is +Inf where no source reaches, in walls and outside the grid.
func (f *Field) At(c Cell) float64 {
	if f.has(c) {
		if height := f.height(f.space.index(c)); height > 0 {
			return fromUnits(f.top - height)
		}
	}
	return math.Inf(1)
}

// Sample is [Field.At] for a point in the world.
func (f *Field) Sample(p Vec) float64 { return f.At(f.cellFor(p)) }

func (f *Field) cellFor(p Vec) Cell {
	if f.space == nil {
		return Cell{-1, -1}
	}
	c, _ := f.grid.cellFor(p, f.shape)
	return c
}
