// Package formation is the geometry of a group that moves as one: its shape, a free place for each unit at
// the goal, and lanes beside one route that narrow where the walls do.
package formation

import (
	"cmp"
	"math"
	"slices"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
)

// Shape is how a group stands. The numbers are those of systems.Formation, and are saved.
type Shape uint8

// The shapes.
const (
	Kept Shape = iota
	Line
	Column
	Box
	Wedge
)

const (
	// roomy is the usual distance between two units over their summed radii: enough for a third to slip between.
	roomy = 1.7
	// snug is the least such ratio at which all get to their places, and heaped that below which they have no shape.
	snug, heaped = 1.1, 0.8
	// Two units stand together if the gap between them is within the more of so many cells and radii.
	togetherCells, togetherRadii = 2.5, 6
	// Units trade places to shorten their walks in so many rounds, each of which looks at about so many pairs.
	tradeRounds, tradedPairs = 3, 1 << 15
)

// Unit is a member of a group.
type Unit struct {
	At     nav.Vec
	Radius float64
	Grid   *nav.Grid
	// Offset is its place from the middle of the group, and Place the one in the world.
	Offset, Place nav.Vec
}

// pitch returns the width that a unit takes in a rank with a gap between neighbours, or the usual one for 0.
func (u *Unit) pitch(gap float64) float64 {
	if gap > 0 {
		return float64(2*u.Radius) + gap
	}
	return float64(2 * roomy * u.Radius)
}

// Layout is the scratch memory for laying a group out.
type Layout struct {
	// Work grows by what each call costs, in the units of nav.Route.Work.
	Work int

	taken    discs
	order    []int
	clusters []int
	sizes    []int
	ratios   []float64
	ground   flood
	room     [][2]float64
}

// Middle returns the mean position of some units.
func Middle(units []Unit) (sum nav.Vec) {
	for i := range units {
		sum = sum.Add(units[i].At)
	}
	return sum.Scale(1 / float64(len(units)))
}

// Span returns the side of a square that holds the units in close order.
func Span(units []Unit) float64 {
	area := 0.0
	for i := range units {
		area += float64(units[i].Radius * units[i].Radius)
	}
	return float64(2 * roomy * math.Sqrt(area))
}

// Narrowest returns the first of the units with the least radius.
func Narrowest(units []Unit) Unit {
	return slices.MinFunc(units, func(a, b Unit) int { return cmp.Compare(a.Radius, b.Radius) })
}

func widest(units []Unit) (radius float64) {
	for i := range units {
		radius = max(radius, units[i].Radius)
	}
	return radius
}

// Keep gives the units the offsets at which they stand. If most stand together, the others close up on those.
// If they are scattered or heaped, they make a box, each on the side that it came from, and Keep reports false.
func (l *Layout) Keep(units []Unit, cell float64) bool {
	l.Work += 20 * len(units)
	main, ratio := l.cluster(units, cell)
	if 2*l.sizes[main] <= len(units) || ratio < heaped {
		l.Arrange(units, Box, nav.Vec{X: 1}, 0, 1)
		return false
	}
	inBody := func(i int) bool { return l.root(i) == main }
	middle, rim := nav.Vec{}, 0.0
	for i := range units {
		if inBody(i) {
			middle = middle.Add(units[i].At.Scale(1 / float64(l.sizes[main])))
		}
	}
	for i := range units {
		if u := &units[i]; inBody(i) {
			u.Offset = u.At.Sub(middle).Scale(max(snug/ratio, 1))
			rim += u.Offset.Dot(u.Offset)
		}
	}
	// A disc that is evenly filled has √2 times the root mean square for its radius.
	rim = math.Sqrt(2 * rim / float64(l.sizes[main]))
	l.sortBy(units, func(i, j int) int {
		return cmp.Or(compareBools(inBody(j), inBody(i)), cmp.Compare(units[j].Radius, units[i].Radius))
	})
	l.taken.reset(2 * spaced * widest(units))
	outskirts := spiral{way: nav.Vec{X: 1}}
	for _, i := range l.order {
		u := &units[i]
		if !inBody(i) {
			u.Offset = l.vacancy(u.At.Sub(middle).Limit(rim), u.Radius, &outskirts)
		} else if l.taken.hits(u.Offset, u.Radius, 1/snug) {
			u.Offset = l.vacancy(u.Offset, u.Radius, &outskirts)
		}
		l.taken.add(u.Offset, u.Radius)
	}
	recenter(units)
	return true
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// sortBy fills order with the units' indices.
func (l *Layout) sortBy(units []Unit, compare func(i, j int) int) {
	l.order = l.order[:0]
	for i := range units {
		l.order = append(l.order, i)
	}
	slices.SortFunc(l.order, func(i, j int) int { return cmp.Or(compare(i, j), i-j) })
}

// cluster joins the units that stand together. It returns the largest cluster, and how closely a usual unit
// stands to its nearest, over their summed radii.
func (l *Layout) cluster(units []Unit, cell float64) (largest int, ratio float64) {
	radius := widest(units)
	l.taken.reset(float64(2*radius) + max(togetherCells*cell, togetherRadii*radius))
	l.clusters, l.sizes, l.ratios = buffer.Resize(l.clusters, len(units)), buffer.Resize(l.sizes, len(units)), buffer.Resize(l.ratios, len(units))
	for i := range units {
		u := &units[i]
		l.clusters[i], l.sizes[i], l.ratios[i] = i, 1, math.Inf(1)
		for j := range l.taken.near(u.At) {
			apart, radii := u.At.Dist(units[j].At), u.Radius+units[j].Radius
			l.ratios[i], l.ratios[j] = min(l.ratios[i], apart/radii), min(l.ratios[j], apart/radii)
			if a, b := l.root(i), l.root(j); a != b && apart-radii <= max(togetherCells*cell, togetherRadii*radii/2) {
				l.clusters[a], l.sizes[b] = b, l.sizes[b]+l.sizes[a]
			}
			if apart < heaped*radii {
				break // it is in a heap, whose others tell no more
			}
		}
		l.taken.add(u.At, u.Radius)
	}
	for i := range units {
		if l.sizes[i] > l.sizes[largest] {
			largest = i
		}
	}
	slices.Sort(l.ratios)
	return l.root(largest), l.ratios[len(units)/2]
}

func (l *Layout) root(i int) int {
	for l.clusters[i] != i {
		l.clusters[i] = l.clusters[l.clusters[i]]
		i = l.clusters[i]
	}
	return i
}

// spiral yields points that fill the plane evenly, from the middle out: each turns by the golden angle.
type spiral struct {
	way    nav.Vec
	square float64 // of its distance
}

// next returns the next point, about a radius from the others.
func (s *spiral) next(radius float64) nav.Vec {
	const sin, cos = 0.6754902942615238, -0.7373688780783197
	p := s.way.Scale(math.Sqrt(s.square))
	s.way, s.square = Turned(nav.Vec{X: cos, Y: sin}, s.way), s.square+float64(radius*radius)
	return p
}

// vacancy returns a point where a disc has room among those taken: near a given one, or else next on the outskirts.
func (l *Layout) vacancy(near nav.Vec, radius float64, outskirts *spiral) nav.Vec {
	const nearTries = 64
	around := spiral{way: nav.Vec{X: 1}}
	for try := 0; ; try, l.Work = try+1, l.Work+2 {
		p := near.Add(around.next(radius))
		if try >= nearTries {
			p = outskirts.next(radius)
		}
		if !l.taken.hits(p, radius, spaced) {
			return p
		}
	}
}

func recenter(units []Unit) {
	var sum nav.Vec
	for i := range units {
		sum = sum.Add(units[i].Offset)
	}
	for i := range units {
		units[i].Offset = units[i].Offset.Sub(sum.Scale(1 / float64(len(units))))
	}
}

// Turned returns an offset whose X is ahead and whose Y is to the right, for a group that faces some way.
func Turned(offset, facing nav.Vec) nav.Vec {
	return facing.Scale(offset.X).Add(facing.Perp().Scale(offset.Y))
}

// Arrange gives the units the offsets of a shape that faces along X, with a gap between neighbours, or the usual
// one for 0. They fill its ranks as they stand when they face some way, so that their walks seldom cross.
// A Line has the given number of ranks.
func (l *Layout) Arrange(units []Unit, shape Shape, facing nav.Vec, gap float64, ranks int) {
	l.Work += 10 * len(units)
	pitch := func(i int) float64 { return units[i].pitch(gap) }
	area, length := 0.0, 0.0
	for i := range units {
		area, length = area+float64(pitch(i)*pitch(i)), length+pitch(i)
	}
	// Large units would leave holes among the small, so they take the last ranks, or the first if they are ahead.
	middle, least, ahead := Middle(units), Narrowest(units).Radius, 0.0
	for i := range units {
		ahead += float64(float64(sizeClass(units[i].Radius, least)) * units[i].At.Sub(middle).Dot(facing))
	}
	l.sortBy(units, func(i, j int) int {
		bySize := sizeClass(units[i].Radius, least) - sizeClass(units[j].Radius, least)
		if ahead > 0 {
			bySize = -bySize
		}
		return cmp.Or(bySize, cmp.Compare(units[j].At.Dot(facing), units[i].At.Dot(facing)))
	})
	back := 0.0
	for rest := l.order; len(rest) > 0; {
		limit := [...]float64{Line: length / float64(ranks), Column: 0, Box: math.Sqrt(area), Wedge: back + float64(pitch(rest[0])/2)}[shape]
		n, width, depth := 0, 0.0, 0.0
		for ; n < len(rest) && (n == 0 || width+float64(pitch(rest[n])/100) < limit); n++ {
			width, depth = width+pitch(rest[n]), max(depth, pitch(rest[n]))
		}
		slices.SortStableFunc(rest[:n], func(i, j int) int { return cmp.Compare(facing.Cross(units[i].At), facing.Cross(units[j].At)) })
		side := float64(-width / 2)
		for _, i := range rest[:n] {
			units[i].Offset = nav.Vec{X: -back - float64(depth/2), Y: side + float64(pitch(i)/2)}
			side += pitch(i)
		}
		rest, back = rest[n:], back+depth
	}
	recenter(units)
	for i := range units {
		units[i].Place = Turned(units[i].Offset, facing)
	}
	l.trade(units, l.order, func(u *Unit) nav.Vec { return u.At }, func(a, b *Unit) { a.Offset, b.Offset = b.Offset, a.Offset })
}

// sizeClass returns how often the least radius must be doubled to come within a factor of two of another.
func sizeClass(radius, least float64) int {
	_, exponent := math.Frexp(radius / least)
	return exponent - 1
}

// trade lets some units of one size swap their Places while that lowers the summed squares of their walks there,
// which uncrosses those.
func (l *Layout) trade(units []Unit, some []int, from func(*Unit) nav.Vec, also func(a, b *Unit)) {
	for part := range slices.Chunk(some, 1+2*tradedPairs/max(len(some), 1)) {
		for round, again := 0, true; again && round < tradeRounds; round++ {
			again, l.Work = false, l.Work+len(part)*len(part)/12
			for k, i := range part {
				for _, j := range part[:k] {
					a, b := &units[i], &units[j]
					if a.Radius == b.Radius && a.Grid == b.Grid && from(a).Sub(from(b)).Dot(a.Place.Sub(b.Place)) < 0 {
						a.Place, b.Place, again = b.Place, a.Place, true
						also(a, b)
					}
				}
			}
		}
	}
}
