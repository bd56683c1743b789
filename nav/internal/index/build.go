package index

import (
	"errors"
	"fmt"
	"image"

	"github.com/archenav/arche-nav/nav/internal/bitmap"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// ErrTooLarge is wrapped by the error of a builder that has given up.
var ErrTooLarge = errors.New("too large")

// usualHubs is the size of label by which a builder judges, before it makes any, whether they will fit.
// Maps with few corners have about half as many, and cluttered ones several times more.
const usualHubs = 32

// Builder makes an index a slice at a time.
type Builder struct {
	index *Index
	graph *graph.Graph // of the walls alone
	walls *bitmap.Bitmap
	limit int64 // in bytes
	err   error
	steps work.Steps

	corners  corners
	labeller labeller
	offsets  []uint32 // by corner: that of its first label in the index's entries
	size     int      // of the entries, then of the lists
}

// NewBuilder returns a builder for some walls, which must not change. The graph is a new one of their size,
// for the builder's own use. The index may take so many bytes.
func NewBuilder(g *graph.Graph, walls *bitmap.Bitmap, limit int64) *Builder {
	x := &Index{width: g.Width, metric: metric{long: graph.Straight, short: graph.Diagonal - graph.Straight}}
	if x.fourWay = !g.Legal.Has(graph.NE); x.fourWay {
		x.short = x.long
	}
	return &Builder{index: x, graph: g, walls: walls, limit: limit}
}

// Run builds until the meter runs out. It returns the index once that is complete, or why it has given up.
func (b *Builder) Run(m *work.Meter) (*Index, error) {
	s, g, c := &b.steps, b.graph, &b.corners
	whole := func(int) image.Rectangle { return g.Bounds() }
	done := s.Resume(m) &&
		s.Bands(1, whole, b.copyWalls) &&
		s.Until(func() bool { return g.Repair([]graph.Edit{{Area: g.Bounds()}}, m) }) &&
		s.Do(func() int { return c.reset(g, &b.index.metric) }) &&
		s.Bands(1, whole, c.find) &&
		b.fits(int64(len(c.at))*usualHubs) &&
		s.Each(len(c.at), c.join) &&
		s.Do(func() int { return b.labeller.reset(c) }) &&
		s.Until(func() bool { return b.label(m) }) &&
		s.Each(len(c.at), b.placeLabels) &&
		s.Do(b.allocateLabels) &&
		s.Each(len(c.at), b.writeLabels) &&
		s.Do(b.allocateSteps) &&
		s.Each(len(b.labeller.steps.pages), b.writeSteps) &&
		s.Do(b.allocateCells) &&
		s.Each(2*g.Height, b.measureRow) &&
		s.Do(b.allocateLists) &&
		s.Each(4*g.Height, b.listRow)
	if !done {
		return nil, b.err
	}
	return b.index, nil
}

// Progress returns about how much of the work is done, from 0 to 1. It never falls.
func (b *Builder) Progress() float64 {
	const beforeLabels, labels = 0.1, 0.8
	if len(b.labeller.labels) == 0 {
		return 0
	}
	return beforeLabels + float64(labels*b.labeller.progress)
}

func (b *Builder) copyWalls(band image.Rectangle) (grains int) {
	for y := band.Min.Y; y < band.Max.Y; y++ {
		for x := band.Min.X; x < band.Max.X; x++ {
			if !b.walls.Get(x, y) {
				b.graph.SetCost(b.graph.Index(x, y), 1)
			}
		}
	}
	return cellGrains * work.Cells(band)
}

// label makes the labels, and reports whether they are complete.
func (b *Builder) label(m *work.Meter) bool {
	l := &b.labeller
	for l.hubs < len(l.labels) || l.searching() {
		if m.Left() <= 0 || !b.fits(int64(l.steps.length)) {
			return false
		}
		if l.advance(m); l.overflow {
			b.err = fmt.Errorf("%w: its routes are longer than %d cells", ErrTooLarge, longest/graph.Straight)
		}
	}
	return b.err == nil
}

// fits reports whether the index stays within its limit with so many hubs in all labels together.
// If not, the builder gives up.
func (b *Builder) fits(hubs int64) bool {
	const listsPerCell = 2 // on game maps; 8 at the most
	bytes := int64(b.graph.Width*b.graph.Height)*(cellBytes+listsPerCell*listBytes) + hubs*(entryBytes+stepBytes)
	if bytes > b.limit && b.err == nil {
		b.err = fmt.Errorf("%w: %d×%d cells with %d corners of walls need more than the limit of %d MB",
			ErrTooLarge, b.graph.Width, b.graph.Height, len(b.corners.at), b.limit>>20)
	}
	return b.err == nil
}
