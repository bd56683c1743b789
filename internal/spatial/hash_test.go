package spatial

import (
	"math/rand/v2"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func TestRunsHoldEveryNearItemOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var h Hash
	for _, spread := range []float64{0, 3, 50, 1e4, 1e12} {
		anywhere := func() nav.Vec { return nav.Vec{X: rng.Float64() - 0.5, Y: rng.Float64() - 0.5}.Scale(spread) }
		points := make([]nav.Vec, 1+rng.IntN(300))
		h.Reset(len(points), 1, 2)
		var halves [2]Reaches
		for i := range points {
			if points[i] = anywhere(); i%7 == 6 {
				h.Skip(i)
			} else {
				h.Put(i, points[i], float64(1+i%5), &halves[i%2])
			}
		}
		h.Include(halves[0])
		h.Include(halves[1])
		h.Sort(nil)
		for range 50 {
			p, within, seen := anywhere(), 20*rng.Float64(), make([]int, len(points))
			for l := range h.Levels {
				for lo, hi := range h.Levels[l].Runs(p, within) {
					for _, i := range h.Order[lo:hi] {
						if seen[i]++; float64(1+i%5) > h.Levels[l].Reach() {
							t.Fatalf("item %d reaches past its level's %v", i, h.Levels[l].Reach())
						}
					}
				}
			}
			for i, times := range seen {
				if skipped := i%7 == 6; times > 1 || skipped && times > 0 || !skipped && times == 0 && points[i].Dist(p) <= within {
					t.Fatalf("spread %v: item %d was seen %d times", spread, i, times)
				}
			}
		}
	}
}
