package nav

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav/internal/queue"
)

func TestTheOpenListGivesKeysInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 8))
	var open openList
	for range 300 {
		open.reset()
		var waiting []uint64
		least, spread := rng.Uint64N(1<<40), uint64(1)<<rng.IntN(24)
		for step := 0; step < 400 || len(waiting) > 0 && step < 900; step++ {
			for n := rng.IntN(4); n > 0 && step < 400; n-- {
				key := least + rng.Uint64N(spread)>>rng.IntN(12)
				open.push(queue.Entry{Key: key})
				waiting = append(waiting, key)
			}
			e, ok := open.pop()
			if ok != (len(waiting) > 0) || ok && e.Key != slices.Min(waiting) {
				t.Fatalf("got %v, %v of %v", e.Key, ok, waiting)
			}
			if k := slices.Index(waiting, e.Key); ok {
				least, waiting = e.Key, slices.Delete(waiting, k, k+1)
			}
		}
	}
}

func TestTheOpenListSortsFewFarEntriesAtOneGo(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 8))
	var open openList
	open.reset()
	keys := make([]uint64, 3*mostAside)
	for i := range keys {
		keys[i] = 1<<20 + rng.Uint64N(1<<24)
		open.push(queue.Entry{Key: keys[i]})
	}
	if len(open.aside) > mostAside {
		t.Errorf("%d wait unsorted", len(open.aside))
	}
	slices.Sort(keys)
	for _, key := range keys {
		if e, _ := open.pop(); e.Key != key {
			t.Fatalf("got %v, want %v", e.Key, key)
		}
	}
}
