package nav

import "github.com/archenav/arche-nav/nav/internal/graph"

// straightest returns the step from hexagon i that is as good as best, and keeps the walk nearest to a line.
//
// Where two neighbouring headings tie, the lengths for which the field keeps falling along each are the legs of the line to
// the next corner. The steps are shared out in that ratio by the golden-ratio sequence, which needs no memory of the walk.
func (f *Field) straightest(i int, best descent) descent {
	cs := f.space
	c, moves := cs.cell(i), f.moves(i)
	ties := func(h graph.Heading) bool {
		d := cs.Course(c.point(), cs.Dir(h))
		return moves.Has(d) && f.height(i+cs.Step[d]) == f.height(best.to) && f.grid.Cost(c.step(d)) == f.grid.Cost(c.step(best.dir))
	}
	h := cs.HeadingInto(c.step(best.dir).point(), best.dir)
	if ties(h.Left()) {
		h = h.Left()
	} else if !ties(h.Right()) {
		return best
	}
	const golden = 0x9e3779b9 // of 1<<32
	fall := f.height(best.to) - f.height(i)
	left, right := f.evenRun(c, h, fall), f.evenRun(c, h.Right(), fall)
	if all := uint32(left + right); uint64(right)<<32 > uint64(all)*uint64(all*golden) {
		h = h.Right()
	}
	best.dir = cs.Course(c.point(), cs.Dir(h))
	best.to = i + cs.Step[best.dir]
	return best
}

// evenRun returns for about how many steps with one heading the field falls by as much as in the first. It looks at only
// a few cells, so it may overlook a wall.
func (f *Field) evenRun(c Cell, h graph.Heading, fall int64) int {
	cs := f.space
	here, reached, beyond := f.height(cs.index(c)), 1, 2*MaxSide
	for next := 2; reached+1 < beyond; next = min(2*reached, (reached+beyond)/2) {
		if end := Cell(cs.Walk(c.point(), h, next)); f.has(end) && f.height(cs.index(end)) == here+int64(next)*fall {
			reached = next
		} else {
			beyond = next
		}
	}
	return reached
}
