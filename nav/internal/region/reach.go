package region

import (
	"image"
	"math"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Reach is the set of regions that can be reached from some starts, links included.
// The zero value is ready for Reset.
type Reach struct {
	m       *Map
	reached []bool // by region
	list    []int32
}

// Reset empties the set.
func (r *Reach) Reset(m *Map) {
	for _, region := range r.list {
		r.reached[region] = false
	}
	if len(r.reached) < m.Count() {
		r.reached = make([]bool, 2*m.Count())
	}
	r.m, r.list = m, r.list[:0]
}

// Add adds a start's region, and those that links lead to from there.
func (r *Reach) Add(region int) {
	next := len(r.list)
	r.mark(int32(region))
	for l := &r.m.links; len(l.bridges) > 0 && next < len(r.list); next++ {
		for k := l.latest[r.list[next]]; k != 0; k = l.bridges[k-1].previous {
			r.mark(l.bridges[k-1].to)
		}
	}
}

func (r *Reach) mark(region int32) {
	if !r.reached[region] {
		r.reached[region] = true
		r.list = append(r.list, region)
	}
}

// Has reports whether a region, or −1 for a wall, is in the set.
func (r *Reach) Has(region int) bool { return region >= 0 && r.reached[region] }

// Size returns the number of cells in the set.
func (r *Reach) Size() (cells int) {
	for _, region := range r.list {
		cells += r.m.Size(int(region))
	}
	return cells
}

// Nth returns the nth cell of the set, for n below Size.
func (r *Reach) Nth(n int) image.Point {
	c := 0
	for ; n >= r.cellsIn(c); c++ {
		n -= r.cellsIn(c)
	}
	area := r.m.chunkArea(c)
	for k := 0; ; k++ {
		p := area.Min.Add(image.Pt(k%area.Dx(), k/area.Dx()))
		if r.Has(r.m.At(p.X, p.Y)) {
			if n--; n < 0 {
				return p
			}
		}
	}
}

func (r *Reach) cellsIn(c int) (cells int) {
	ch := &r.m.chunks[c]
	for patch, size := range ch.sizes {
		if r.reached[r.m.regions[int(ch.first)+patch]] {
			cells += int(size)
		}
	}
	return cells
}

// Nearest collects the cells that lie nearest to some goals in a straight line.
type Nearest struct {
	Cells   []image.Point // all at the same distance
	Work    int           // chunks and rows looked at
	lattice graph.Lattice
	squared int // their Gap
}

// Reset forgets the goals so far.
func (n *Nearest) Reset(lattice graph.Lattice) {
	*n = Nearest{Cells: n.Cells[:0], lattice: lattice, squared: math.MaxInt32}
}

// Search looks for cells of the set that lie as near to the goal as the best so far, or nearer.
// It takes the chunks in rings round the goal, and passes over the cells that admits refuses.
func (n *Nearest) Search(r *Reach, goal image.Point, admits func(image.Point) bool) {
	columns, rows := r.m.columns, len(r.m.chunks)/r.m.columns
	cx, cy := goal.X>>chunkShift, goal.Y>>chunkShift
	for ring := range max(columns, rows) {
		if gap := max(ring-1, 0) * chunkSide; min(n.lattice.LeastGap(gap, 0), n.lattice.LeastGap(0, gap)) > n.squared {
			return
		}
		for y := max(cy-ring, 0); y <= min(cy+ring, rows-1); y++ {
			stride := 2 * ring
			if y == cy-ring || y == cy+ring {
				stride = 1
			}
			for x := cx - ring; x <= cx+ring; x += stride {
				if x >= 0 && x < columns {
					n.searchChunk(r, y*columns+x, goal, admits)
				}
			}
		}
	}
}

func (n *Nearest) searchChunk(r *Reach, c int, goal image.Point, admits func(image.Point) bool) {
	n.Work++
	if r.cellsIn(c) == 0 {
		return
	}
	area := r.m.chunkArea(c)
	gapX := max(area.Min.X-goal.X, goal.X-area.Max.X+1, 0)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		dy := y - goal.Y
		if n.lattice.LeastGap(gapX, dy) > n.squared {
			continue
		}
		n.Work++
		for x := area.Min.X; x < area.Max.X; x++ {
			if n.lattice.LeastGap(x-goal.X, dy) <= n.squared && r.Has(r.m.At(x, y)) && admits(image.Pt(x, y)) {
				n.Offer(image.Pt(x, y), goal)
			}
		}
	}
}

// Offer takes a cell if it lies as near to the goal as the best so far, or nearer.
func (n *Nearest) Offer(cell, goal image.Point) {
	if squared := n.lattice.Gap(cell, goal); squared < n.squared {
		n.Cells, n.squared = append(n.Cells[:0], cell), squared
	} else if squared == n.squared {
		n.Cells = append(n.Cells, cell)
	}
}
