package nav

import (
	"math"
	"math/bits"

	"github.com/archenav/arche-nav/nav/internal/queue"
)

// The ring has buckets of a 74th of a cell of distance, which seldom hold more than a few entries, for 27 cells.
const bucketShift, ringSize = 6, 2048

// mostAside bounds the entries that are sorted at one go.
const mostAside = 1 << 12

// openList gives entries back in the exact order of their keys, though most never enter a heap. One that is as
// good as the node being expanded would come straight out again, so it goes on a stack; that also breaks ties
// towards the goal. One that is a little worse waits in a ring of buckets, and only the lowest bucket is sorted.
// One that is far worse will seldom be needed, so it waits unsorted.
type openList struct {
	stack []queue.Entry
	heap  queue.Heap // of the buckets up to the current one
	key   uint64     // of the latest entry from there

	current  uint64
	heads    [ringSize]uint32 // of lists in ringed, counted from 1; of use only if occupied
	occupied [ringSize / 64]uint64
	words    uint32 // of occupied, a bit for each that is not 0
	ringed   []ringed
	free     uint32

	aside   []queue.Entry
	beyond  queue.Heap // what lay past the ring when aside was sorted, or full
	nextFar uint64     // the lowest bucket of either
}

type ringed struct {
	queue.Entry
	next uint32
}

func (o *openList) reset() {
	o.heap.Clear()
	o.beyond.Clear()
	o.stack, o.aside, o.ringed, o.occupied = o.stack[:0], o.aside[:0], o.ringed[:0], [ringSize / 64]uint64{}
	o.key, o.current, o.words, o.free, o.nextFar = 0, 0, 0, 0, math.MaxUint64
}

func (o *openList) push(e queue.Entry) {
	switch bucket := e.Key >> bucketShift; {
	case e.Key == o.key:
		o.stack = append(o.stack, e)
	case bucket <= o.current:
		o.heap.Push(e)
	case bucket-o.current >= ringSize:
		if o.nextFar = min(o.nextFar, bucket); len(o.aside) < mostAside {
			o.aside = append(o.aside, e)
		} else {
			o.beyond.Push(e)
		}
	default:
		id, slot := o.free, bucket%ringSize
		if id == 0 {
			o.ringed = append(o.ringed, ringed{})
			id = uint32(len(o.ringed))
		}
		r, word := &o.ringed[id-1], &o.occupied[slot/64]
		o.free, r.Entry, r.next = r.next, e, o.heads[slot]&-uint32(*word>>(slot%64)&1)
		o.heads[slot], *word, o.words = id, *word|1<<(slot%64), o.words|1<<(slot/64)
	}
}

func (o *openList) pop() (e queue.Entry, ok bool) {
	if last := len(o.stack) - 1; last >= 0 {
		e, o.stack = o.stack[last], o.stack[:last]
		return e, true
	}
	for o.heap.Len() == 0 {
		if o.current = o.nextBucket(); o.current == math.MaxUint64 {
			o.current = 0
			return e, false
		}
		if o.current == o.nextFar {
			o.bringNear()
		}
		slot := o.current % ringSize
		word := &o.occupied[slot/64]
		id := o.heads[slot] & -uint32(*word>>(slot%64)&1)
		if *word &^= 1 << (slot % 64); *word == 0 {
			o.words &^= 1 << (slot / 64)
		}
		for id != 0 {
			r := &o.ringed[id-1]
			if id, r.next, o.free = r.next, o.free, id; id == 0 && o.heap.Len() == 0 {
				o.key = r.Key
				return r.Entry, true
			}
			o.heap.Push(r.Entry)
		}
	}
	e = o.heap.Pop()
	o.key = e.Key
	return e, true
}

// nextBucket returns the lowest that holds any entry, or MaxUint64.
func (o *openList) nextBucket() uint64 {
	if o.words == 0 {
		return o.nextFar
	}
	slot := o.current % ringSize
	if rest := o.occupied[slot/64] >> (slot % 64); rest != 0 {
		return min(o.current+uint64(bits.TrailingZeros64(rest)), o.nextFar)
	}
	words := uint64(1 + bits.TrailingZeros32(bits.RotateLeft32(o.words, -int(slot/64+1))))
	first := o.current&^63 + 64*words
	return min(first+uint64(bits.TrailingZeros64(o.occupied[first%ringSize/64])), o.nextFar)
}

// bringNear moves into the ring what has come within its reach.
func (o *openList) bringNear() {
	o.key, o.nextFar = math.MaxUint64, math.MaxUint64
	for _, e := range o.aside {
		if e.Key>>bucketShift-o.current < ringSize {
			o.push(e)
		} else {
			o.beyond.Push(e)
		}
	}
	for o.aside = o.aside[:0]; o.beyond.Len() > 0; o.push(o.beyond.Pop()) {
		if bucket := o.beyond.MinKey() >> bucketShift; bucket-o.current >= ringSize {
			o.nextFar = bucket
			break
		}
	}
}
