package formation

import (
	"iter"
	"math"

	"github.com/archenav/arche-nav/nav"
)

// mostInBin is the most discs of one bin that a query looks at, so that a heap on one point takes no quadratic time.
const mostInBin = 256

// discs is a spatial hash that grows a disc at a time.
type discs struct {
	side   float64
	latest map[int64]int // by bin: 1 + the index of the last added
	all    []disc
}

type disc struct {
	at     nav.Vec
	radius float64
	before int // as in latest
}

// reset empties the set, for queries that reach so far.
func (d *discs) reset(reach float64) {
	if d.latest == nil {
		d.latest = map[int64]int{}
	}
	clear(d.latest)
	d.side, d.all = reach, d.all[:0]
}

// row is the difference between the keys of a bin and the one below it.
const row = 1 << 32

func (d *discs) bin(p nav.Vec) int64 {
	index := func(x float64) int64 { return int64(math.Floor(max(-row/4, min(x/d.side, row/4)))) }
	return index(p.X) + row*index(p.Y)
}

func (d *discs) add(at nav.Vec, radius float64) {
	bin := d.bin(at)
	d.all = append(d.all, disc{at, radius, d.latest[bin]})
	d.latest[bin] = len(d.all)
}

// near yields the indices of the discs within reach of a point, and some more.
func (d *discs) near(p nav.Vec) iter.Seq[int] {
	return func(yield func(int) bool) {
		bin := d.bin(p)
		for k := range int64(9) { // its own first
			next := d.latest[bin+(k+1)%3-1+row*((k/3+1)%3-1)]
			for looks := 0; next != 0 && looks < mostInBin; next, looks = d.all[next-1].before, looks+1 {
				if !yield(next - 1) {
					return
				}
			}
		}
	}
}

// hits reports whether a disc is nearer to any than some times their summed radii.
func (d *discs) hits(p nav.Vec, radius, times float64) bool {
	for i := range d.near(p) {
		if p.Dist(d.all[i].at) < times*(radius+d.all[i].radius) {
			return true
		}
	}
	return false
}
