package queue

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// waiting is the plain counterpart of a queue.
type waiting []Entry

// take removes e, which must be there, and must be the lowest once keys are shifted down.
func (w *waiting) take(t *testing.T, e Entry, shift int) {
	t.Helper()
	i := slices.Index(*w, e)
	if i < 0 || slices.ContainsFunc(*w, func(other Entry) bool { return other.Key>>shift < e.Key>>shift }) {
		t.Fatalf("popped %v from %v", e, *w)
	}
	*w = slices.Delete(*w, i, i+1)
}

func TestHeapPopsTheLowest(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var heap Heap
	var want waiting
	for i := range uint32(20000) {
		if len(want) > rng.IntN(80) {
			want.take(t, heap.Pop(), 0)
		} else {
			want = append(want, Entry{rng.Uint64N(50), i, ^i})
			heap.Push(want[len(want)-1])
		}
		if heap.Len() != len(want) {
			t.Fatalf("the heap has %d entries, want %d", heap.Len(), len(want))
		}
	}
}

// Keys reach round the ring and far past it, and half the rounds leave entries for Clear.
func TestBucketsPopFromTheLowestBucket(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var buckets Buckets
	for round := range 200 {
		buckets.Clear()
		var want waiting
		var latest uint64
		for i := uint32(0); i < 300 || round%2 == 0 && len(want) > 0; i++ {
			if i < 300 && len(want) <= rng.IntN(1+round%20) {
				ahead := rng.Uint64N([]uint64{2, 70, bucketCount + 2, 1 << 30}[rng.IntN(4)] << bucketShift)
				want = append(want, Entry{latest + ahead, i, ^i})
				buckets.Push(want[len(want)-1])
				continue
			}
			e, _ := buckets.Pop()
			want.take(t, e, bucketShift)
			latest = e.Key
		}
		if _, ok := buckets.Pop(); ok != (len(want) > 0) {
			t.Fatalf("round %d: Pop reports %v with %d entries left", round, ok, len(want))
		}
	}
}
