package nav

import "github.com/archenav/arche-nav/nav/internal/queue"

// successors is the jump points that JPS+ has found from one node. They lie far apart in memory, so all are
// fetched before any is judged, and the cache misses overlap.
type successors struct {
	count int
	// Each of four sweeps gives two for each of its jump points and its own end, and each run one.
	list [4*(2*sweepLimit+1) + 4]successor
}

type successor struct {
	cost  int64
	index int
	at    packedCell
	from  origin
}

// addSuccessor notes a way to a cell whose index is i.
func (f *Finder) addSuccessor(at packedCell, i int, cost int64, from origin) {
	s, h := &f.successors, &f.estimate
	s.list[s.count] = successor{cost, i, at, from}
	s.count++
	f.fetched += int16(f.nodes.states[i]) + f.space.Jumps[i][0]
	if i <<= h.shift & 1; uint(i) < uint(len(h.distances)) {
		f.fetched += int16(h.distances[i][0])
	}
}

// relaxSuccessors is relaxPacked for all that were added.
func (f *Finder) relaxSuccessors() {
	list := f.successors.list[:f.successors.count]
	f.successors.count = 0
	f.route.Work += len(list) * (1 + f.space.remoteness)
	for k := range list {
		s := &list[k]
		if f.progress.rough && !f.blocks.has(s.at) {
			f.fetchBlock(s.at)
		}
		if f.nodes.improve(s.index, s.cost) {
			f.open.push(queue.Entry{Key: uint64(s.cost + f.estimate.at(s.at.cell(), s.index)), Cell: uint32(s.at), Tag: uint32(s.from)})
		}
	}
}
