// Package queue holds the open lists of the searches.
package queue

// Entry is a cell that waits to be expanded.
type Entry struct {
	Key  uint64 // lowest first
	Cell uint32 // in whatever form the caller likes
	Tag  uint32 // the caller's
}

// Heap is a binary min-heap. The zero value is empty.
type Heap struct{ entries []Entry }

// Len returns the number of entries.
func (h *Heap) Len() int { return len(h.entries) }

// Clear empties the heap and keeps its memory.
func (h *Heap) Clear() { h.entries = h.entries[:0] }

// MinKey returns the lowest key of a heap that is not empty.
func (h *Heap) MinKey() uint64 { return h.entries[0].Key }

// Push adds an entry.
func (h *Heap) Push(e Entry) {
	h.entries = append(h.entries, e)
	rise(h.entries, len(h.entries)-1, e)
}

// Pop removes and returns the lowest entry of a heap that is not empty.
func (h *Heap) Pop() Entry {
	entries := h.entries
	last := len(entries) - 1
	top := entries[0]
	// The hole sinks to the bottom with no unpredictable branch; the last entry seldom rises far from there.
	hole := 0
	for child := 1; child < last; child = 2*hole + 1 {
		right := 0
		if entries[child+1].Key < entries[child].Key {
			right = 1
		}
		entries[hole] = entries[child+right]
		hole = child + right
	}
	if hole < last {
		rise(entries, hole, entries[last])
	}
	h.entries = entries[:last]
	return top
}

func rise(entries []Entry, hole int, e Entry) {
	for hole > 0 {
		parent := (hole - 1) >> 1
		if entries[parent].Key <= e.Key {
			break
		}
		entries[hole] = entries[parent]
		hole = parent
	}
	entries[hole] = e
}
