package nav

import (
	"math"

	"github.com/archenav/arche-nav/nav/internal/landmark"
)

const (
	// exactRestarts is how often a sliced search starts again for the sake of an edit. On a grid that
	// changes more often it would never end, so it then carries on, and mends its route at the end.
	exactRestarts = 2
	// patientRestarts is how often it starts again in all before each further time doubles its slices.
	patientRestarts = exactRestarts + 2
)

// slicedSearch is a search that Start has begun.
type slicedSearch struct {
	query         Query
	starts, goals []Cell
	areas         []Area
	occupied      Occupied

	active, begun bool
	edited        bool // under the present attempt
	restarts      int
	repairs       int // slices that found the hierarchy behind new edits
	earlier       int // the work of baking, and of the attempts before this one

	// The grid at the latest slice.
	version  uint64
	loads    int
	rewrites [landmark.Most]uint32
}

// Start begins a search that [Finder.Continue] carries out a slice at a time, so that a long one can be
// spread over ticks. Any other search of this finder ends it. The query's Penalty must not change meanwhile.
func (f *Finder) Start(q Query) {
	f.needGrid()
	s := &f.slices
	s.starts, s.goals, s.areas = append(s.starts[:0], q.Starts...), append(s.goals[:0], q.Goals...), append(s.areas[:0], q.Areas...)
	s.query, s.active, s.begun, s.restarts, s.repairs, s.earlier = q, true, false, 0, 0, 0
	s.version = f.grid.Version()
	s.query.Starts, s.query.Goals, s.query.Areas = s.starts, s.goals, s.areas
	s.occupied = Occupied{append(s.occupied.Blocking[:0], q.Occupied.Blocking...), append(s.occupied.Passable[:0], q.Occupied.Passable...)}
	s.query.Occupied, f.rangeLimit = s.occupied, -1
	f.route = Route{Cells: f.route.Cells[:0], Links: f.route.Links[:0]}
}

// Continue does about the given work at most, in the units of [Route.Work], on the search that Start began;
// a negative one is no limit. That includes any baking that the search needs. The route's Status is Pending
// until the search has ended, and its Work is that of all slices so far.
//
// The grid may be edited between calls, and the route is legal on the grid as it is at the end. After the
// first two edits the search starts again, so it gives what [Finder.Search] would. After more it carries on,
// and leads the route round what was built meanwhile; that need not be the cheapest way. If even that keeps
// failing, it takes more work than it is given.
//
// On a grid that is baked and not edited, how far a search has got depends only on its Work. To restore
// one, start it again and continue it with that.
func (f *Finder) Continue(work int) Route {
	s := &f.slices
	if !s.active {
		return f.route
	}
	if shape, ok := f.grid.footprintOf(s.query.Radius); ok {
		cs, did := f.grid.spaceWithin(shape.size, work)
		if s.earlier, work = s.earlier+did, remainder(work, did); cs == nil {
			work = 0
		} else if !f.awaitHierarchy(cs, &work) {
			work = 0
		}
	}
	if work != 0 && f.slice(work) {
		s.active, f.route.Work = false, f.route.Work+s.earlier
		return f.route
	}
	return Route{Work: f.route.Work + s.earlier}
}

// awaitHierarchy spends some of the work on the hierarchy if the search needs that, and reports whether it may go on.
func (f *Finder) awaitHierarchy(cs *configSpace, work *int) bool {
	s := &f.slices
	if cs.clusters.current.Load() || !f.wantsHierarchy(&s.query) {
		return true
	}
	if version := f.grid.Version(); version != s.version {
		if s.repairs, s.version = s.repairs+1, version; s.begun {
			f.restart()
		}
	}
	did := f.grid.updateHierarchy(cs, *work)
	s.earlier, *work = s.earlier+did, remainder(*work, did)
	return cs.clusters.current.Load()
}

// setbacks counts the times that edits have held up the search.
func (s *slicedSearch) setbacks() int { return max(s.restarts, s.repairs) }

// slice works on the search with the tables baked, and reports whether it has ended.
func (f *Finder) slice(work int) (ended bool) {
	s, g := &f.slices, f.grid
	if s.begun && !f.bearsChanges() {
		f.restart()
	}
	limit := int64(math.MaxInt)
	if work >= 0 && work < math.MaxInt32 {
		limit = min(int64(f.route.Work)+int64(work)<<s.doublings(), math.MaxInt)
	}
	if !s.begun {
		if !f.beginSearch(&s.query) {
			return true
		}
		s.active, s.begun = true, true
	}
	f.progress.limit, s.version, s.loads, s.rewrites = int(limit), g.Version(), g.loads, g.tables.landmarks.Rewrites()
	result := f.advance(&s.query)
	if result == spoilt || result == complete && s.edited && len(f.route.Cells) == 0 {
		f.restart() // a failure too must be that of the grid as it is
		return work < 0 && f.slice(work)
	}
	return result == complete
}

func (s *slicedSearch) doublings() int {
	const most = 24
	return min(max(s.restarts-patientRestarts, 0), most)
}

func (f *Finder) restart() {
	s := &f.slices
	s.begun, s.edited, s.restarts, s.earlier = false, false, s.restarts+1, s.earlier+f.route.Work
	f.route = Route{Cells: f.route.Cells[:0], Links: f.route.Links[:0]}
}

// bearsChanges adapts the search to what has happened to the grid since its latest slice, or reports false
// if it is to start again.
func (f *Finder) bearsChanges() bool {
	s, g := &f.slices, f.grid
	if g.loads != s.loads {
		return false
	}
	if p := &f.progress; p.stage == connecting && p.algorithm == Hierarchical {
		return g.Version() == s.version && f.space.clusters.table.Version() == p.clustersVersion
	}
	changed, table := g.Version() != s.version, g.tables.landmarks
	if f.progress.stage == connecting && f.estimate.distances != nil {
		rewrites := table.Rewrites()
		for k := range landmark.BankSize << f.estimate.shift {
			if (rewrites[k] != s.rewrites[k] || !table.Valid(k)) && f.estimate.drop(k) {
				changed = true
			}
		}
	}
	if !changed {
		return true
	}
	s.edited = true
	if f.progress.stage != connecting {
		f.reach.Reset(f.space.regions) // they may have other numbers now
		for _, start := range f.starts {
			if f.space.open(start) {
				f.reach.Add(f.space.region(start))
			}
		}
	}
	return s.restarts >= exactRestarts
}
