package nav

import "github.com/archenav/arche-nav/nav/internal/queue"

// openList is a heap with a stack in front of it. An entry that is no worse than the one being expanded
// would come straight out of the heap again, so it skips it; that also breaks ties towards the goal.
type openList struct {
	heap  queue.Heap
	stack []queue.Entry
	key   uint64 // of the latest entry from the heap
}

func (o *openList) reset() {
	o.heap.Clear()
	o.stack, o.key = o.stack[:0], 0
}

func (o *openList) push(e queue.Entry) {
	if e.Key == o.key {
		o.stack = append(o.stack, e)
	} else {
		o.heap.Push(e)
	}
}

func (o *openList) pop() (e queue.Entry, ok bool) {
	if last := len(o.stack) - 1; last >= 0 {
		e, o.stack = o.stack[last], o.stack[:last]
		return e, true
	}
	if o.heap.Len() == 0 {
		return e, false
	}
	e = o.heap.Pop()
	o.key = e.Key
	return e, true
}
