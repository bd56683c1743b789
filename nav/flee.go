package nav

import (
	"cmp"
	"fmt"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Flee replaces the field with a flee map: the values of threat times a negative factor, relaxed again.
// Downhill then leads away from the threat, and past it to an exit rather than into a corner.
//
// The factor is from −100 to below 0, and −1.2 unless set. The lower it is, the more an agent dares in
// order to get far away. The map has values where threat has, and takes its radius; f's own Range,
// Radius and Outward are not used. Threat must be another field of the same grid.
func (f *Field) Flee(threat *Field, factor float64) error {
	if threat == nil || threat == f || threat.grid != f.grid {
		panic("nav: Flee needs another Field of the same grid as its threat; make one with NewField")
	}
	if factor = cmp.Or(factor, -1.2); !(factor >= -100 && factor < 0) {
		return fmt.Errorf("nav: flee factor %g must be from -100 to below 0", factor)
	}
	if err := f.prepare(threat.shape.radius(f.grid), graph.Backward); err != nil {
		return err
	}
	if threat.layer != f.layer { // it was never computed
		f.spread(0, true)
		return nil
	}
	f.spread(f.seedRefuges(threat, factor), threat.Range > 0)
	f.seeds = f.seeds[:0]
	f.keepWithin(threat)
	return nil
}

// seedRefuges seeds the cells that no neighbour improves on, since only they can keep their scaled value.
// It returns the highest scaled value.
func (f *Field) seedRefuges(threat *Field, factor float64) int64 {
	l := f.layer
	scaled := func(height int64) int64 { return int64(factor * float64(threat.top-height)) }
	var nearest int64
	// Neighbouring cells mostly fall away in the same direction, so the last that did is tried first.
	away := graph.N
	for from, to := range threat.spans {
		for i := from; i < to; i++ {
			height := threat.height(i)
			if height == 0 || l.Tiles[i].Cost == 0 {
				continue
			}
			nearest = max(nearest, height)
			value := scaled(height)
			improves := func(d graph.Dir) bool {
				beside := threat.height(i + l.Step[d&7])
				return beside != 0 && scaled(beside)+int64(l.StepCost(i, d)) <= value
			}
			moves := l.Tiles[i].Moves
			if moves.Has(away) && improves(away) {
				continue
			}
			for moves != 0 && !improves(moves.First()) {
				moves = moves.Rest()
			}
			if moves != 0 {
				away = moves.First()
			} else {
				f.seeds = append(f.seeds, seed{value: value, cell: int32(i)})
			}
		}
	}
	if nearest == 0 {
		return 0
	}
	return scaled(nearest)
}

// keepWithin takes the value from each cell that has none in the other field.
func (f *Field) keepWithin(other *Field) {
	for from, to := range f.spans {
		for i := from; i < to; i++ {
			switch {
			case other.height(i) != 0:
			case f.wide.Heights != nil:
				f.wide.Heights[i] = 0
			default:
				f.narrow.Heights[i] = 0
			}
		}
	}
}
