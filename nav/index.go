package nav

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/archenav/arche-nav/nav/internal/bitmap"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/index"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// ErrIndexTooLarge is wrapped by the error of [Grid.BakeIndex] for a grid whose index would pass its limit of
// memory: 128 bytes a cell, but at least 16 MB and at most 1 GB.
var ErrIndexTooLarge = index.ErrTooLarge

const indexBytesPerCell, leastIndexBytes, mostIndexBytes = 128, 16 << 20, 1 << 30

// indexCalm is the calls of Refine after an opening before the index is rebuilt: half a second, at one a tick.
// Openings tend to come together, and each would start the rebuilding again.
const indexCalm = 30

// indexShare is the progress of BakeIndexContext once only the grid's own tables are left to bake.
const indexShare = 0.95

// IndexStatus tells whether searches use a grid's static index.
type IndexStatus uint8

// The states of an index.
const (
	NoIndex       IndexStatus = iota // none was baked, or it was dropped
	IndexInUse                       // searches try it first
	IndexResting                     // a wall has opened since; [Grid.Refine] rebuilds it
	IndexTooLarge                    // rebuilding it has passed the limit; it is tried again after the next opening
)

// String returns the status in words, such as "in use".
func (s IndexStatus) String() string {
	if s <= IndexTooLarge {
		return [...]string{"none", "in use", "resting", "too large"}[s]
	}
	return "IndexStatus(" + strconv.Itoa(int(s)) + ")"
}

// staticIndex is a grid's index, and its rebuilding. It outlasts a load, which often brings the same walls.
type staticIndex struct {
	status  IndexStatus
	table   *index.Index   // while it is in use; views share it
	builder *index.Builder // while it is being rebuilt
	quiet   int            // calls of Refine since the latest opening

	// What the table or the builder was made from, or what proved too large.
	walls  *bitmap.Bitmap
	config GridConfig
}

// BakeIndex builds a static index of the walls, from which [Finder.Find] and other plain queries between two
// cells are then answered with no search, several times faster. They stay exact. It takes from milliseconds to
// seconds and some 40 bytes a cell, and suits levels of rooms, streets and open ground, most of which has the
// lowest cost. On terrain and clutter, use [Hierarchical].
//
// The index stays in use under covers, new walls, costs, fences and links: a route that those spoil is searched for
// as usual. Once one of its own walls opens it rests, until [Grid.Refine] has rebuilt it or it is baked again.
//
// The error wraps [ErrIndexTooLarge], or names a rule that an index cannot serve: hexagons, cut corners or equal
// steps. The grid is then as it was. Like an edit, BakeIndex applies to views too, and must not overlap with
// any other use. Neither [Grid.Clone] nor a saved grid includes the index.
func (g *Grid) BakeIndex() error { return g.BakeIndexContext(context.Background(), nil) }

// BakeIndexContext is [Grid.BakeIndex] for a loading screen. Every few milliseconds, or as long as it takes to get
// memory for a table, it returns the context's error if that is done, and calls progress, unless that is nil, with
// a share that rises to 1. So too in the [Grid.Bake] with which it ends, whose rest is then left to Bake and [Grid.Refine].
func (g *Grid) BakeIndexContext(ctx context.Context, progress func(done float64)) error {
	if progress == nil {
		progress = func(float64) {}
	}
	x := g.index
	var err error
	if x.status != IndexInUse || !x.shows(g) {
		x, err = g.buildIndex(ctx, progress)
	}
	if err == nil {
		err = g.bakeInSlices(func() error { progress(indexShare); return ctx.Err() })
	}
	if err != nil {
		return fmt.Errorf("nav: baking the index: %w", err)
	}
	for each := range g.sharing {
		each.index = x
	}
	progress(1)
	return nil
}

func (g *Grid) buildIndex(ctx context.Context, progress func(float64)) (x staticIndex, err error) {
	if err := g.checkIndexable(); err != nil {
		return x, err
	}
	var meter work.Meter
	for x.begin(g); x.builder != nil && err == nil; {
		if err = ctx.Err(); err == nil {
			progress(indexShare * x.builder.Progress())
			err = x.build(meter.Start(refineWork))
		}
	}
	return x, err
}

func (g *Grid) checkIndexable() error {
	switch {
	case len(g.costs) == 0:
		return errors.New("the grid has no cells")
	case g.rules.Hex():
		return errors.New("an index cannot serve hexagons; use Hierarchical")
	case g.rules.Corners != graph.Keep:
		return fmt.Errorf("an index cannot serve a grid whose Corners are %q; use Hierarchical", g.config.Corners)
	case g.rules.EqualSteps:
		return errors.New("an index cannot serve a grid with EqualSteps; use Hierarchical")
	}
	return nil
}

// Index tells whether searches use the grid's static index: see [Grid.BakeIndex].
func (g *Grid) Index() IndexStatus { return g.index.status }

// DropIndex frees the static index, and ends its rebuilding.
func (g *Grid) DropIndex() {
	for each := range g.sharing {
		each.index = staticIndex{}
	}
}

// shows reports whether x was made from the grid's walls as they are.
func (x *staticIndex) shows(g *Grid) bool {
	return x.walls != nil && x.config == g.config && x.walls.Equal(&g.walls)
}

func (x *staticIndex) begin(g *Grid) {
	walls := g.walls.Clone()
	limit := min(max(int64(len(g.costs))*indexBytesPerCell, leastIndexBytes), mostIndexBytes)
	*x = staticIndex{
		status: IndexResting, quiet: indexCalm, walls: &walls, config: g.config,
		builder: index.NewBuilder(graph.New(g.Width(), g.Height(), g.rules), &walls, limit),
	}
}

// build runs the builder, which is nil once that has ended.
func (x *staticIndex) build(m *work.Meter) error {
	table, err := x.builder.Run(m)
	if err != nil {
		x.status, x.builder = IndexTooLarge, nil
	} else if table != nil {
		x.status, x.builder, x.table = IndexInUse, nil, table
	}
	return err
}

// noteOpening rests the index if one of its walls is among the cells of an area that have opened.
func (x *staticIndex) noteOpening(g *Grid, area Rect, uncovered bool) {
	switch {
	case x.status == NoIndex:
	case x.config != g.config && g.checkIndexable() != nil:
		*x = staticIndex{}
	case x.walls == nil && uncovered:
	case x.walls == nil || x.config != g.config || x.opened(g, area):
		*x = staticIndex{status: IndexResting, config: g.config}
	}
}

func (x *staticIndex) opened(g *Grid, area Rect) bool {
	for c := range area.cells {
		if x.walls.Get(c.X, c.Y) && !g.Blocked(c) {
			return true
		}
	}
	return false
}

// refine works on an index that rests, and reports whether more is left.
func (x *staticIndex) refine(g *Grid, m *work.Meter) (more bool) {
	if x.status != IndexResting {
		return false
	}
	if x.quiet == indexCalm && m.Left() > 0 {
		if x.builder == nil {
			x.begin(g)
			m.Spend(freshGrains * len(g.costs))
		}
		_ = x.build(m) // the status tells
	}
	return x.status == IndexResting
}

// rebake makes the index that of the walls as they are.
func (x *staticIndex) rebake(g *Grid) {
	if x.status == IndexResting || x.status != NoIndex && !x.shows(g) {
		x.begin(g)
		_ = x.build(new(work.Meter).Start(work.Unlimited)) // the status tells
	}
}

// forView returns the index that a new view of the grid starts with.
func (x staticIndex) forView() staticIndex {
	if x.status == IndexResting {
		return staticIndex{status: IndexResting, config: x.config}
	}
	return x
}
