package formation

import (
	"iter"
	"math"

	"github.com/archenav/arche-nav/nav"
)

// mostInBin is the most discs of one bin that a query looks at, so that a heap on one point takes no quadratic time.
const mostInBin = 512

// discs is a spatial hash that grows a disc at a time.
type discs struct {
	side   float64
	latest map[[2]float64]int // by bin: 1 + the index of the last added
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
		d.latest = map[[2]float64]int{}
	}
	clear(d.latest)
	d.side, d.all = reach, d.all[:0]
}

func (d *discs) bin(p nav.Vec) [2]float64 {
	return [2]float64{math.Floor(p.X / d.side), math.Floor(p.Y / d.side)}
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
		for k := range 9 {
			next := d.latest[[2]float64{bin[0] + float64(k%3-1), bin[1] + float64(k/3-1)}]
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
