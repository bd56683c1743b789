package scene

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/archenav/arche-nav/nav"
)

// Plot is the upright box that a map takes in its world.
type Plot struct {
	Lo, Hi nav.Vec
	Anchor nav.Vec // A corner of one of its tiles.
	World  string
	Depth  int
}

// Layout is where the maps of a world go in one grid.
type Layout struct {
	Shifts []nav.Vec // By plot.
	Size   nav.Vec   // Of the box round all plots.
	// Overlaps are, for each plot that shares ground with an earlier one on its floor, the two of them.
	Overlaps [][2]int
}

// Arrange lays the floors of a world side by side and, if pack is set, also the groups of maps that do not touch.
// The first group stays where it is. The others keep a step apart, and their tiles line up with its own.
func Arrange(plots []Plot, step nav.Vec, pack bool) Layout {
	earlier := earlierNear(plots, step.X)
	floors := floorsOf(plots, earlier)
	layout := Layout{Shifts: make([]nav.Vec, len(plots))}
	leaders := make([]int, len(plots)) // A union-find forest, whose roots are the first plots of the groups.
	find := func(i int) int {
		for leaders[i] != i {
			i, leaders[i] = leaders[i], leaders[leaders[i]]
		}
		return i
	}
	firsts := map[int]int{} // By floor.
	for i := range plots {
		if first, ok := firsts[floors[i]]; ok && !pack {
			leaders[i] = first
		} else {
			leaders[i], firsts[floors[i]] = i, i
		}
		alone := true
		for j := range earlier(i) {
			if floors[i] != floors[j] {
				continue
			}
			shared := plots[i].shared(&plots[j])
			if alone && shared.X > 0 && shared.Y > 0 {
				layout.Overlaps, alone = append(layout.Overlaps, [2]int{j, i}), false
			}
			// Maps touch across a gap of less than half a tile, which holds no cell.
			if 2*shared.X > -step.X && 2*shared.Y > -step.Y && max(shared.X, shared.Y) > 0 {
				a, b := find(i), find(j)
				leaders[max(a, b)] = min(a, b)
			}
		}
	}
	var groups []*plotGroup
	byLeader := make([]*plotGroup, len(plots))
	for i, plot := range plots {
		if find(i) == i {
			byLeader[i] = &plotGroup{Plot: plot}
			groups = append(groups, byLeader[i])
		}
		group := byLeader[find(i)]
		group.Lo, group.Hi = Bounds([]nav.Vec{group.Lo, group.Hi, plot.Lo, plot.Hi})
	}
	// The ground floor comes first, and so keeps its place.
	slices.SortStableFunc(groups, func(a, b *plotGroup) int { return cmp.Compare(max(a.Depth, -a.Depth), max(b.Depth, -b.Depth)) })
	layout.Size = shelve(groups, step)
	for i := range plots {
		layout.Shifts[i] = byLeader[find(i)].shift
	}
	return layout
}

// earlierNear returns a function that yields, from left to right, at least the plots before a given one that come within reach of it.
func earlierNear(plots []Plot, reach float64) func(int) iter.Seq[int] {
	order, widest := make([]int, len(plots)), 0.0
	for i, plot := range plots {
		order[i], widest = i, max(widest, plot.Hi.X-plot.Lo.X)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(plots[a].Lo.X, plots[b].Lo.X) })
	from := func(x float64) int {
		return sort.Search(len(order), func(k int) bool { return plots[order[k]].Lo.X >= x })
	}
	return func(i int) iter.Seq[int] {
		return func(yield func(int) bool) {
			for k, end := from(plots[i].Lo.X-widest-reach), from(plots[i].Hi.X+reach); k < end; k++ {
				if order[k] < i && !yield(order[k]) {
					return
				}
			}
		}
	}
}

// plotGroup is plots that move together: the first of them, grown to the box round all.
type plotGroup struct {
	Plot
	shift nav.Vec
}

// shared returns the size of the box that two plots have in common. Where they are apart, it is minus the gap.
func (p *Plot) shared(q *Plot) nav.Vec {
	return nav.Vec{X: min(p.Hi.X, q.Hi.X) - max(p.Lo.X, q.Lo.X), Y: min(p.Hi.Y, q.Hi.Y) - max(p.Lo.Y, q.Lo.Y)}
}

func (p *Plot) area() float64 { return float64((p.Hi.X - p.Lo.X) * (p.Hi.Y - p.Lo.Y)) }

// floorsOf numbers the floors. Tiled has no depth, so a map is also on another floor
// than an earlier one if more than half of the smaller lies on the other.
func floorsOf(plots []Plot, earlier func(int) iter.Seq[int]) []int {
	type storey struct {
		world        string
		depth, above int
	}
	numbers := map[storey]int{}
	number := func(s storey) int {
		if _, ok := numbers[s]; !ok {
			numbers[s] = len(numbers)
		}
		return numbers[s]
	}
	floors := make([]int, len(plots))
	takenFor := make([]int, len(plots)+1) // By floor: 1 + the last plot that found no room there.
	for i := range plots {
		for j := range earlier(i) {
			shared := plots[i].shared(&plots[j])
			if shared.X > 0 && shared.Y > 0 && 2*shared.X*shared.Y > min(plots[i].area(), plots[j].area()) {
				takenFor[floors[j]] = i + 1
			}
		}
		s := storey{world: plots[i].World, depth: plots[i].Depth}
		for takenFor[number(s)] == i+1 {
			s.above++
		}
		floors[i] = number(s)
	}
	return floors
}

// shelve puts groups in rows about twice as wide as a square of their area, and returns the size of it all.
func shelve(groups []*plotGroup, step nav.Vec) nav.Vec {
	area := 0.0
	for _, group := range groups {
		size := group.Hi.Sub(group.Lo).Add(step)
		area += float64(size.X * size.Y)
	}
	first := groups[0]
	end := first.Lo.X + float64(2*math.Sqrt(area))
	next, hi := nav.Vec{X: first.Hi.X + step.X, Y: first.Lo.Y}, first.Hi
	// atLeast returns the least shift from the given one on that brings an anchor into line with the first.
	atLeast := func(shift, offset, step float64) float64 {
		return float64(math.Ceil((shift+offset)/step)*step) - offset
	}
	for _, group := range groups[1:] {
		if next.X+group.Hi.X-group.Lo.X > end {
			next = nav.Vec{X: first.Lo.X, Y: hi.Y + step.Y}
		}
		shift, offset := next.Sub(group.Lo), group.Anchor.Sub(first.Anchor)
		group.shift = nav.Vec{X: atLeast(shift.X, offset.X, step.X), Y: atLeast(shift.Y, offset.Y, step.Y)}
		corner := group.Hi.Add(group.shift)
		next.X, hi = corner.X+step.X, nav.Vec{X: max(hi.X, corner.X), Y: max(hi.Y, corner.Y)}
	}
	return hi.Sub(first.Lo)
}
