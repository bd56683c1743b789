package baseline

// The two heaps are written out, since a shared generic one would slow the baselines.

// costHeap holds a cost in the high half of each entry and a cell in the low half.
type costHeap []uint64

func (h *costHeap) push(e uint64) {
	*h = append(*h, e)
	entries, i := *h, len(*h)-1
	for ; i > 0 && entries[(i-1)/2] > e; i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i] = e
}

func (h *costHeap) pop() uint64 {
	top, last := (*h)[0], (*h)[len(*h)-1]
	if *h = (*h)[:len(*h)-1]; len(*h) > 0 {
		h.sink(0, last)
	}
	return top
}

func (h *costHeap) order() {
	for i := len(*h)/2 - 1; i >= 0; i-- {
		h.sink(i, (*h)[i])
	}
}

func (h *costHeap) sink(i int, e uint64) {
	entries := *h
	for child := 2*i + 1; child < len(entries); i, child = child, 2*child+1 {
		if child+1 < len(entries) {
			child += lower(entries[child+1], entries[child])
		}
		if e <= entries[child] {
			break
		}
		entries[i] = entries[child]
	}
	entries[i] = e
}

// openEntry has the estimated total in the high half of its key, and the inverted cost in the low half.
type openEntry struct {
	key  uint64
	x, y int32
}

type openHeap []openEntry

func (h *openHeap) push(e openEntry) {
	*h = append(*h, e)
	entries, i := *h, len(*h)-1
	for ; i > 0 && entries[(i-1)/2].key > e.key; i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i] = e
}

func (h *openHeap) pop() openEntry {
	entries := *h
	size := len(entries) - 1
	top, e, i := entries[0], entries[size], 0
	for child := 1; child < size; i, child = child, 2*child+1 {
		child += lower(entries[child+1].key, entries[child].key)
		if e.key <= entries[child].key {
			break
		}
		entries[i] = entries[child]
	}
	entries[i] = e
	*h = entries[:size]
	return top
}

// lower compiles to no branch, which matters where the outcome is a coin toss.
func lower(a, b uint64) int {
	if a < b {
		return 1
	}
	return 0
}
