package nav

import (
	"cmp"
	"fmt"

	"github.com/archenav/arche-nav/nav/internal/flood"
	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/work"
)

// Flee replaces the field with a flee map: the values of threat times a negative factor, relaxed again.
// Downhill then leads away from the threat, and past it to an exit rather than into a corner.
// The idea is from Walker, "The Incredible Power of Dijkstra Maps".
//
// The factor is from −100 to below 0, and −1.6 unless set. The lower it is, the more an agent dares in
// order to get far away. The map has values where threat has. If threat has a Range, all that lies past
// it counts as equally safe. The radius is threat's; f's own Range, Radius and Outward are not used.
// Threat must be another field of the same grid. If the grid has one-way links or ledges, or pays on entry,
// compute it with Outward: danger is how far the threat has to walk, while the flee map leads as those who flee walk.
func (f *Field) Flee(threat *Field, factor float64) error {
	begun, err := f.beginFlee(threat, factor)
	if begun {
		f.flee(f.grid.space(f.shape.size), threat, factor, f.meter.Start(work.Unlimited))
	}
	return err
}

// What the parts of a flee map cost, in grains.
const (
	scanGrains   = 1 // to pass over a cell
	refugeGrains = 5 // to test one that has a value
)

// beginFlee readies the field for flee, unless it reports false.
func (f *Field) beginFlee(threat *Field, factor float64) (begun bool, err error) {
	f.needGrid()
	if threat == nil || threat == f || threat.grid != f.grid {
		panic("nav: Flee needs another Field of the same grid as its threat; make one with NewField")
	}
	if !(factor >= -100 && factor <= 0) {
		return false, fmt.Errorf("nav: flee factor %g must be from -100 to below 0", factor)
	}
	f.prepare(threat.shape, graph.Backward)
	f.ranged = threat.ranged
	return f.grid.holds(threat.space), nil // if threat has no values on this grid, f has none
}

// flee works on what beginFlee began, and reports whether the field is complete.
func (f *Field) flee(cs *configSpace, threat *Field, factor float64, m *work.Meter) bool {
	if factor = cmp.Or(factor, -1.6); threat.isWide {
		return fleeMap[int64]{f, cs, &threat.wide, threat.top, factor}.compute(m)
	}
	return fleeMap[int32]{f, cs, &threat.narrow, threat.top, factor}.compute(m)
}

// fleeMap computes a flee map from a threat with heights of type H.
type fleeMap[H flood.Height] struct {
	field  *Field
	space  *configSpace
	threat *flood.Flood[H]
	top    int64
	factor float64
}

func (f fleeMap[H]) scaled(height H) int64 { return int64(f.factor * float64(f.top-int64(height))) }

// outweighs returns a difference of heights that, when scaled, exceeds the cost of any step of some length.
func (f fleeMap[H]) outweighs(length int) int64 {
	return int64(min((float64(length*f.space.HighestCost)+2)/-f.factor, unlimited)) + 1
}

func (f fleeMap[H]) compute(m *work.Meter) bool {
	field, p := f.field, &f.field.progress
	s, rimSpans, rimRows := &p.steps, 0, 0
	if field.ranged {
		rimSpans, rimRows = f.threat.SpanCount(), f.space.Height
	}
	return s.Resume(m) &&
		s.Each(f.threat.SpanCount(), f.seedRefuges) &&
		s.Each(rimSpans, f.seedSurroundings) &&
		s.Each(rimRows, f.seedLinkExits) &&
		s.Do(func() int {
			if p.limit = f.scaled(H(p.nearest)); p.nearest == 0 {
				field.seeds, p.limit = field.seeds[:0], 0
			}
			return 0
		}) &&
		s.Until(func() bool { return field.spread(f.space, m) }) &&
		s.Each(field.spanCount(), func(k int) int {
			from, to := field.span(k)
			if field.isWide {
				keepWithin(field.wide.Heights[from:to], f.threat.Heights[from:to])
			} else {
				keepWithin(field.narrow.Heights[from:to], f.threat.Heights[from:to])
			}
			return scanGrains * (to - from)
		}) &&
		s.Do(func() int { field.seeds, field.space = field.seeds[:0], f.space; return 0 }) &&
		s.Finish()
}

// seedRefuges seeds the cells of a span that no neighbour improves on, since only they can keep their
// scaled value.
func (f fleeMap[H]) seedRefuges(span int) (grains int) {
	cs, heights, p := f.space, f.threat.Heights, &f.field.progress
	// Neighbouring cells mostly fall away in the same direction, so the last that did is tried first.
	away, nearest := p.away, H(p.nearest)
	// A neighbour that is so much farther from the threat is sure to improve on a cell, whatever the step costs.
	sure := [2]int64{f.outweighs(graph.Straight), f.outweighs(graph.Diagonal)}
	from, to := f.threat.Span(span)
	for i := from; i < to; i++ {
		if heights[i] == 0 || cs.Tiles[i].Cost == 0 {
			continue
		}
		nearest, grains = max(nearest, heights[i]), grains+refugeGrains
		moves := cs.Tiles[i].Moves
		if beside := heights[i+cs.Step[away&7]]; moves.Has(away) && beside != 0 && int64(heights[i]-beside) >= sure[away&1] {
			continue
		}
		value := f.scaled(heights[i])
		for d := away; moves != 0; d = moves.First() {
			beside := heights[i+cs.Step[d&7]]
			if moves.Has(d) && beside != 0 && f.scaled(beside)+int64(cs.StepCost(i, d)) <= value {
				away = d
				break
			}
			moves, grains = moves&^d.Set(), grains+refugeGrains
		}
		if moves == 0 {
			f.field.seeds = append(f.field.seeds, seed{value: value, cell: int32(i)})
		}
	}
	p.away, p.nearest = away, int64(nearest)
	return grains + scanGrains*(to-from)
}

// seedSurroundings seeds the cells just past the threat's range, and puts barriers behind them.
func (f fleeMap[H]) seedSurroundings(span int) (grains int) {
	cs, heights := f.space, f.threat.Heights
	rim := H(cs.HighestCost) * graph.Diagonal
	from, to := f.threat.Span(span)
	for i := from; i < to; i++ {
		// A ledge may lead out of the range from anywhere.
		if heights[i] > 0 && (heights[i] <= rim || cs.Fences.Ledges > 0 && cs.Tiles[i].Junction()) {
			for moves := cs.Tiles[i].Moves; moves != 0; moves = moves.Rest() {
				f.seedOutside(i + cs.Step[moves.First()])
				grains += refugeGrains
			}
		}
	}
	return grains + scanGrains*(to-from)
}

// seedLinkExits does the same where the links of a row lead out of the range.
func (f fleeMap[H]) seedLinkExits(y int) (grains int) {
	arcs := f.space.ArcsInRow(y)
	for _, arc := range arcs {
		if f.space.Usable(arc, graph.Forward) && f.threat.Heights[arc.At] != 0 {
			f.seedOutside(arc.To)
		}
	}
	return refugeGrains * len(arcs)
}

func (f fleeMap[H]) seedOutside(i int) {
	field, heights := f.field, f.threat.Heights
	if heights[i] != 0 {
		return
	}
	field.seeds = append(field.seeds, seed{value: f.scaled(1), cell: int32(i)})
	for moves := f.space.MovesBy(i, graph.Backward); moves != 0; moves = moves.Rest() {
		if next := i + f.space.Step[moves.First()]; heights[next] == 0 {
			field.barriers = append(field.barriers, int32(next))
		}
	}
}

// keepWithin takes the value from each cell that has none in the threat.
func keepWithin[H, T flood.Height](flee []H, threat []T) {
	for i, height := range threat {
		if height == 0 {
			flee[i] = 0
		}
	}
}
