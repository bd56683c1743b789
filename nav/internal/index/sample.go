package index

import (
	"math"
	"math/bits"

	"github.com/archenav/arche-nav/nav/internal/queue"
	"github.com/archenav/arche-nav/nav/internal/work"
)

const (
	// treesPerCorner is in how many sampled trees a corner lies, in the mean. More give slightly shorter
	// labels for a longer build.
	treesPerCorner = 12
	// renewal is the factor by which hubs shrink the trees before new ones are drawn.
	renewal = 4
	// vertexGrains is what it costs to update a vertex of a tree.
	vertexGrains = 8
)

// samples is some trees of the shortest routes that no hub lies on yet. The corner that lies on most of those
// makes the best next hub (Delling, Goldberg, Pajor and Werneck, "Robust Distance Queries on Massive Networks", 2014).
type samples struct {
	vertices []vertex
	latest   []int32 // by corner: its latest vertex
	score    []int64 // by corner: the sizes of its vertices
	best     queue.Heap
	stack    []int32

	cursor, tried int // in the order of roots; since the trees were discarded
	trees, alive  int
	drawn         bool
	ranking       work.Steps
}

// vertex is a corner in a tree. Its links are −1 for none.
type vertex struct {
	corner, size           int32 // of its subtree, less what hubs have covered
	parent, child, sibling int32
	earlier                int32 // of the same corner
}

func (s *samples) reset(corners int) {
	s.vertices = make([]vertex, 0, (treesPerCorner+1)*corners)
	s.latest, s.score = make([]int32, corners), make([]int64, corners)
	s.discard()
}

func (s *samples) discard() (grains int) {
	for i := range s.latest {
		s.latest[i], s.score[i] = -1, 0
	}
	s.best.Clear()
	s.vertices, s.tried, s.trees, s.alive, s.drawn, s.ranking = s.vertices[:0], 0, 0, 0, false, work.Steps{}
	return 1 + len(s.latest)
}

// drawing reports whether more trees are wanted.
func (s *samples) drawing() bool {
	s.drawn = s.drawn || len(s.vertices) >= treesPerCorner*len(s.latest) || s.exhaustive()
	return !s.drawn
}

func (s *samples) orderBits() int { return bits.Len(uint(len(s.latest))) }

// exhaustive reports whether every corner has been a root.
func (s *samples) exhaustive() bool { return s.tried == 1<<s.orderBits() }

// nextRoot returns the next corner of an order that spreads them over the map, unless that is a hub.
func (s *samples) nextRoot(isHub []bool) (root int32, ok bool) {
	const scatter = 2654435761 // any odd number gives each corner its turn
	s.cursor, s.tried = s.cursor+1, s.tried+1
	root = int32(uint32(s.cursor) * scatter & (1<<s.orderBits() - 1))
	return root, int(root) < len(isHub) && !isHub[root]
}

// add adds a vertex after its parent, and returns its index.
func (s *samples) add(corner, parent int32) uint32 {
	own := int32(len(s.vertices))
	v := vertex{corner: corner, size: 1, parent: parent, child: -1, sibling: -1, earlier: s.latest[corner]}
	if parent >= 0 {
		v.sibling, s.vertices[parent].child = s.vertices[parent].child, own
	} else {
		s.trees++
	}
	s.vertices, s.latest[corner], s.alive = append(s.vertices, v), own, s.alive+1
	return uint32(own)
}

// rank scores the corners by the trees, and reports whether that is complete.
func (s *samples) rank(m *work.Meter) bool {
	r := &s.ranking
	return r.Resume(m) &&
		r.Ranges(len(s.vertices), func(from, to int) int {
			for k := len(s.vertices) - 1 - from; k >= len(s.vertices)-to; k-- {
				v := &s.vertices[k]
				if s.score[v.corner] += int64(v.size); v.parent >= 0 {
					s.vertices[v.parent].size += v.size
				}
			}
			return vertexGrains / 2 * (to - from)
		}) &&
		r.Ranges(len(s.score), func(from, to int) int {
			for corner := from; corner < to; corner++ {
				s.offer(int32(corner))
			}
			return vertexGrains * (to - from)
		})
}

func (s *samples) offer(corner int32) {
	if score := s.score[corner]; score > 0 {
		s.best.Push(queue.Entry{Key: uint64(math.MaxInt64 - score), Cell: uint32(corner)})
	}
}

// spent reports whether too little is left of the trees to choose by.
func (s *samples) spent() bool {
	return s.best.Len() == 0 || !s.exhaustive() && s.alive*renewal < len(s.vertices)
}

// covered returns how far the trees have shrunk, from 0 for the whole map to 1 for single corners.
func (s *samples) covered() float64 {
	return 1 - float64(bits.Len(uint(len(s.vertices)/max(s.trees, 1)/renewal)))/float64(s.orderBits())
}

// take returns the corner with the highest score, and takes its routes out of the trees. It returns −1 if
// the corner that it tried has lost some of its score.
func (s *samples) take() (corner int32, grains int) {
	top := s.best.Pop()
	if corner = int32(top.Cell); s.score[corner] != math.MaxInt64-int64(top.Key) {
		s.offer(corner)
		return -1, popGrains
	}
	for k := s.latest[corner]; k >= 0; k = s.vertices[k].earlier {
		size := s.vertices[k].size
		for up := s.vertices[k].parent; up >= 0 && size > 0; up, grains = s.vertices[up].parent, grains+vertexGrains {
			s.vertices[up].size -= size
			s.score[s.vertices[up].corner] -= int64(size)
		}
		s.cover(k)
		s.alive, grains = s.alive-int(size), grains+vertexGrains*int(1+size)
	}
	return corner, grains + popGrains
}

// cover takes a subtree out.
func (s *samples) cover(k int32) {
	for s.stack = append(s.stack[:0], k); len(s.stack) > 0; {
		last := len(s.stack) - 1
		v := &s.vertices[s.stack[last]]
		s.stack = s.stack[:last]
		for child := v.child; child >= 0 && v.size > 0; child = s.vertices[child].sibling {
			s.stack = append(s.stack, child)
		}
		s.score[v.corner] -= int64(v.size)
		v.size = 0
	}
}
