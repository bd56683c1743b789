package nav

import (
	"cmp"
	"math"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/hierarchy"
	"github.com/archenav/arche-nav/nav/internal/index"
	"github.com/archenav/arche-nav/nav/internal/region"
)

// Finder searches a grid. It holds scratch memory, 8 bytes a cell from its first search on, and
// allocates nothing once warm. Use one for each goroutine; any number may share a grid.
type Finder struct {
	grid *Grid

	// The latest search.
	space         *configSpace
	shape         footprint
	penalty       penalty
	trace         func(Cell)
	way           graph.Way
	starts, goals []Cell
	route         Route
	ground        Ground
	ends          ends
	horizon       horizon
	departure     departure
	occupancy     occupancy
	progress      searchProgress
	slices        slicedSearch

	nodes        nodes
	open         openList
	estimate     heuristic
	lookup       index.Query
	abstract     hierarchy.Search
	blocks       fetchedBlocks
	prices       prices
	successors   successors
	reach        region.Reach
	nearest      region.Nearest
	reached      []Reached
	smoother     smoother
	mender       mender
	straightener straightener
	rangeLimit   int64  // of the move range that the nodes hold, or −1
	rangeVersion uint64 // of the grid then
	fetched      int16  // keeps the compiler from dropping the reads of prefetch
}

// NewFinder returns a finder for a grid.
func NewFinder(grid *Grid) *Finder {
	if grid == nil {
		panic("nav: NewFinder needs a grid; make one with NewGrid")
	}
	return &Finder{grid: grid, rangeLimit: -1}
}

// Reserve takes the scratch memory now, which on a large grid would make the first search some milliseconds
// late. Call it while a level loads.
func (f *Finder) Reserve() {
	f.needGrid()
	if cells := graph.Len(f.grid.Width(), f.grid.Height()); len(f.nodes.states) != cells {
		f.nodes.reset(cells)
		clear(f.nodes.states) // the system hands out pages only as they are touched
	}
}

// Find returns the cheapest route between two cells for an agent no wider than a cell.
func (f *Finder) Find(from, to Cell) Route {
	f.search(&Query{From: from, To: to})
	return f.route
}

// Search is [Finder.Find] with every option.
func (f *Finder) Search(q Query) Route {
	f.search(&q)
	return f.route
}

// searchProgress is how far a search has got. It can stop between any two nodes or rows of goals.
type searchProgress struct {
	stage       stage
	limit       int // of Route.Work, at which to stop
	algorithm   Algorithm
	seeded      int    // of the starts
	singleSteps int    // that JPS+ has yet to take
	grains      int    // of work, not yet in Route.Work
	pushed      uint64 // by BreadthFirst

	// On rough ground a search fetches whole blocks, with their jumps if it reads any. JPS+ then steps around
	// each junction.
	rough, jumps, stepsAround bool

	clustersVersion uint64 // of the hierarchy that it reads
}

type stage uint8

const (
	choosingStarts stage = iota
	listingGoals
	listingNearest
	connecting
)

// outcome is how a stage of a search has ended for now.
type outcome uint8

const (
	complete outcome = iota
	paused
	spoilt // by edits since it began
)

func (f *Finder) outOfWork() bool { return f.route.Work >= f.progress.limit }

func (f *Finder) search(q *Query) {
	if f.beginSearch(q) {
		f.advance(q)
		f.grid.tables.upkeep.repay(f.route.Work)
	}
}

// beginSearch readies the finder for advance, unless it has the answer at once and reports false.
func (f *Finder) beginSearch(q *Query) bool {
	if !f.prepare(q.Radius) || !q.valid() {
		f.route.Status = Invalid
		return false
	}
	if f.walkStraight(q) || f.lookUp(q) {
		return false
	}
	f.fetchEnds(q.From, q.To)
	f.penalty, f.trace = penalty{q.Penalty, cmp.Or(q.PenaltyWeight, 1)}, q.Trace
	f.ground.Own = q.Own.Intersect(f.grid.Bounds())
	f.occupy(q)
	return true
}

// advance searches until the route is complete or the work is out.
func (f *Finder) advance(q *Query) outcome {
	for p := &f.progress; ; p.stage = choosingStarts {
		if p.stage != connecting {
			switch f.route.Status = f.chooseEnds(q); f.route.Status {
			case Found, Partial:
				f.beginConnecting(q)
			case Pending:
				return paused
			default:
				return complete
			}
		}
		if result := f.connectEnds(q); result == spoilt && f.shutOut() {
			continue
		} else if result != complete {
			return result
		}
		if p.algorithm == Hierarchical {
			f.retraceHierarchy()
		} else {
			f.retrace()
		}
		// If a goal past the horizon may be nearer, the ends must be chosen and connected again.
		if !f.widen(f.route.Cost) {
			return f.conclude(q)
		}
		f.route, f.way = Route{Cells: f.route.Cells[:0], Links: f.route.Links[:0], Work: f.route.Work}, graph.Forward
	}
}

// conclude completes the route that a search has retraced.
func (f *Finder) conclude(q *Query) outcome {
	edited := f.slices.edited
	if edited && !f.mend(q) {
		return spoilt
	}
	if f.departure.active {
		f.prependDeparture()
	}
	f.straighten()
	if len(q.Areas) > 0 && !f.settle(q) && edited {
		return spoilt
	}
	return complete
}

func (f *Finder) beginConnecting(q *Query) {
	p := &f.progress
	*p = searchProgress{stage: connecting, limit: p.limit, algorithm: f.chooseAlgorithm(q)}
	if p.algorithm == Hierarchical {
		f.abstract.Begin(f.space.clusters.table, f.endsApart())
		f.estimate.distances, p.clustersVersion = nil, f.space.clusters.table.Version()
		return
	}
	if p.algorithm == JPSPlus && f.fasterBackward(q) {
		f.starts, f.goals, f.way = f.goals, f.starts, graph.Backward
	}
	f.begin()
	f.closeOccupied()
	f.estimate.aim(f, !q.NoLandmarks && !f.ends.covered && p.algorithm != Dijkstra && p.algorithm != BreadthFirst)
	if cs := f.space; p.algorithm == stepping || p.algorithm == JPSPlus && cs.Rough() && !cs.Hex() {
		p.rough, p.jumps, f.prices = true, p.algorithm == JPSPlus, stepPrices(cs)
		p.stepsAround = !cs.Plain() && (f.way == graph.Forward || !cs.Directed())
		clear(f.blocks[:])
	}
	if p.algorithm == JPSPlus {
		p.singleSteps = f.singleSteps(q)
	} else {
		f.sortGoals()
	}
}

// connectEnds searches from the starts until it has expanded a goal.
func (f *Finder) connectEnds(q *Query) outcome {
	switch f.progress.algorithm {
	case JPSPlus:
		return f.searchJPSPlus()
	case stepping:
		return f.searchSteps()
	case Hierarchical:
		return f.searchHierarchy()
	}
	return f.searchBestFirst(cmp.Or(q.Weight, 1.5))
}

func (f *Finder) needGrid() {
	if f.grid == nil {
		panic("nav: this Finder has no grid; make it with NewFinder")
	}
}

// prepare forgets the latest search, and reports whether the radius is valid.
func (f *Finder) prepare(radius float64) (ok bool) {
	f.needGrid()
	f.route = Route{Cells: f.route.Cells[:0], Links: f.route.Links[:0], Work: 1}
	f.penalty, f.trace, f.way = penalty{}, nil, graph.Forward
	f.progress, f.slices.active, f.slices.edited = searchProgress{limit: math.MaxInt}, false, false
	f.ground, f.ends.approach.count = Ground{Grid: f.grid}, 0
	f.horizon.steps, f.horizon.cut, f.departure.active, f.departure.last = 0, false, false, 0
	f.occupancy.active, f.occupancy.explored, f.rangeLimit = false, false, -1
	if f.shape, ok = f.grid.footprintOf(radius); ok {
		f.space = f.grid.space(f.shape.size)
	}
	return ok
}

func (f *Finder) begin() {
	f.nodes.reset(len(f.space.Tiles))
	f.open.reset()
}

func (f *Finder) chooseAlgorithm(q *Query) Algorithm {
	algorithm := cmp.Or(q.Algorithm, JPSPlus)
	if algorithm == Hierarchical && (!f.wantsHierarchy(q) || !f.suitsHierarchy()) {
		algorithm = JPSPlus
	}
	switch {
	case algorithm == JPSPlus && q.Algorithm.chooses() && f.suitsSteps():
		return stepping
	case (algorithm == JPSPlus || algorithm == JPS) && (q.Penalty != nil || f.occupancy.active):
		return AStar
	case algorithm == JPSPlus && f.manyToMany():
		return JPS
	}
	return algorithm
}

func (f *Finder) manyToMany() bool {
	return (len(f.starts) > 1 || f.departure.active) && len(f.goals) > 1
}

// fasterBackward reports whether JPS+ should run from the goals to the start. It must if there are
// several, since jumps aim at one cell. Otherwise it searches towards the landmark that gives the highest
// bound. That way few cells tie for the best estimate; away from the landmark, all on its shortest routes do.
func (f *Finder) fasterBackward(q *Query) bool {
	if len(f.starts) > 1 || len(f.goals) > 1 || q.NoLandmarks || f.departure.active {
		return len(f.goals) > 1
	}
	table := f.grid.tables.landmarks
	if !table.AnyValid() {
		return false
	}
	start, unfit := table.Of(f.space.index(f.starts[0])), table.Unfit(false)
	var rise, fall int32
	for bank, goal := range table.Of(f.space.index(f.goals[0])) {
		for k, distance := range &start[bank] {
			gain := (goal[k] - distance) & int32(unfit&1-1)
			rise, fall, unfit = max(rise, gain), max(fall, -gain), unfit>>1
		}
	}
	return fall-rise > graph.Straight // less than a cell is a tie
}
