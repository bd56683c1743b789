package scene

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func TestEarlierNearFindsAllNeighboursAndFewOthers(t *testing.T) {
	const reach = 4
	rng := rand.New(rand.NewPCG(1, 2))
	plots := make([]Plot, 300)
	for i := range plots {
		lo := nav.Vec{X: float64(rng.IntN(1000))}
		plots[i] = Plot{Lo: lo, Hi: lo.Add(nav.Vec{X: float64(rng.IntN(30)), Y: 1})}
	}
	earlier, visits := earlierNear(plots, reach), 0
	for i := range plots {
		found := slices.Collect(earlier(i))
		visits += len(found)
		for j := range plots {
			if near, has := plots[i].shared(&plots[j]).X > -reach, slices.Contains(found, j); j < i && near && !has || j >= i && has {
				t.Fatalf("plot %d has the neighbours %v, which is wrong for %d", i, found, j)
			}
		}
	}
	if pairs := len(plots) * len(plots) / 2; visits > pairs/10 {
		t.Errorf("%d visits for %d pairs", visits, pairs)
	}
}
