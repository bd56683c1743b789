package nav

import (
	"image"
	"math"

	"github.com/archenav/arche-nav/nav/internal/bitmap"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/region"
)

// layer is the grid as agents of one size see it: a cell is open where their whole footprint is.
// On its layer every agent is one cell wide, so the same algorithms serve all sizes.
type layer struct {
	*graph.Graph
	size    int
	solid   *bitmap.Bitmap
	regions *region.Map

	areas []image.Rectangle
}

func newLayer(g *Grid, size int) *layer {
	l := &layer{Graph: graph.New(g.Width(), g.Height(), g.FourWay()), size: size, solid: &g.solid}
	if size > 1 {
		solid := bitmap.New(g.Width(), g.Height())
		l.solid = &solid
	}
	l.regions = region.New(l.Graph)
	return l
}

func (l *layer) build(g *Grid) {
	l.areas = append(l.areas[:0], l.Bounds())
	l.copyCells(g)
	l.copyLinks(g)
	l.Build()
	l.regions.Repair(l.areas)
}

func (l *layer) repair(g *Grid, edited []image.Rectangle, linksChanged bool) {
	l.areas = l.areas[:0]
	for _, area := range edited {
		l.areas = append(l.areas, area.Inset(-l.size/2).Intersect(l.Bounds()))
	}
	l.copyCells(g)
	if linksChanged {
		l.copyLinks(g)
	}
	l.Repair(l.areas)
	l.regions.Repair(l.areas)
}

func (l *layer) copyCells(g *Grid) {
	for _, area := range l.areas {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			row, costs := l.Index(0, y), g.costs[y*g.Width():]
			for x := area.Min.X; x < area.Max.X; x++ {
				if l.size > 1 {
					l.solid.Set(x, y, !g.roomFor(Cell{x, y}, l.size))
				}
				cost := costs[x]
				if l.solid.Get(x, y) {
					cost = 0
				}
				l.SetCost(row+x, cost)
			}
		}
	}
}

func (l *layer) copyLinks(g *Grid) {
	l.Arcs = l.Arcs[:0]
	for _, link := range g.links {
		from, to, cost := l.index(link.From), l.index(link.To), max(toUnits(link.Cost), 1)
		l.AddLink(from, to, int(cost))
		if link.TwoWay {
			l.AddLink(to, from, int(cost))
		}
	}
	l.SortArcs()
}

func (l *layer) index(c Cell) int { return l.Index(c.X, c.Y) }

func (l *layer) cell(i int) Cell {
	x, y := l.Coords(i)
	return Cell{x, y}
}

func (l *layer) open(c Cell) bool { return !l.solid.Get(c.X, c.Y) }

func (l *layer) region(c Cell) int { return l.regions.At(c.X, c.Y) }

// toUnits converts a distance in cells to the whole units that searches count in.
func toUnits(cells float64) int64 { return int64(math.Round(cells * graph.Straight)) }

func fromUnits(units int64) float64 { return float64(units) / graph.Straight }
